//! What stands outside any rule.

use rustc_hash::FxHashSet;

use super::{BRACES, Kind, PARENTHESES, Parsed, Parser, Problem};
use crate::script::syntax::{Declaration, Expression, File, Rule, StatementKind, Term, Type};

impl<'a> Parser<'a> {
    /// Looks ahead for what changes the meaning of words: the script's own rules, and `adjust`.
    pub(super) fn survey(&mut self) {
        for keyword in ["rule", "shape"] {
            self.each_token(|parser| {
                if parser.sees_definition(keyword) {
                    let takes_values = parser.sees(2, "(") && !parser.sees(3, ")");
                    parser
                        .own_rules
                        .extend(parser.name_at(1).map(|name| (name, takes_values)));
                }
            });
        }
        self.each_token(|parser| {
            parser.uses_adjust |= parser.sees_keyword("adjust") && parser.sees(1, "(")
        });
    }

    fn each_token(&mut self, mut look: impl FnMut(&mut Self)) {
        for next in 0..self.tokens.len() {
            self.next = next;
            look(self);
        }
        self.next = 0;
    }

    /// Whether `keyword name {` or `keyword name(` is next.
    pub(super) fn sees_definition(&self, keyword: &str) -> bool {
        self.sees_keyword(keyword)
            && self.name_at(1).is_some()
            && (self.sees(2, "{") || self.sees(2, "("))
    }

    pub(super) fn file(mut self) -> Parsed<File> {
        let mut file = File::default();
        let mut constants = FxHashSet::default();
        let assigned = self.assigned_outside_rules();
        while self.peek(0).kind != Kind::End {
            if self.sees_keyword("rule") || self.sees_definition("shape") {
                file.rules.push(self.rule()?);
            } else if self.sees_definition("shader") {
                self.skip_shader()?;
            } else if self.sees_keyword("param") && self.name_at(1).is_some() {
                constants.extend(self.name_at(1).map(str::to_lowercase));
                file.declarations.push(self.parameter()?);
            } else if self.sees_keyword("view") && self.sees(1, "(") {
                file.declarations.push(self.view()?);
            } else if let Some(statement) = self.statement()? {
                match statement.kind {
                    StatementKind::Let { name, value }
                        if self.is_constant(&value, &constants)
                            && !assigned.contains(&name.of(self.text).to_lowercase())
                            && constants.insert(name.of(self.text).to_lowercase()) =>
                    {
                        file.declarations
                            .push(Declaration::Constant { name, value });
                    }
                    _ => file.loose.push(statement),
                }
            }
        }
        file.first_skipped = self.first_skipped;
        Ok(file)
    }

    /// The names, in lower case, that statements outside any rule change or declare twice. A `let`
    /// of such a name is a variable of `main` and not a constant.
    fn assigned_outside_rules(&mut self) -> FxHashSet<String> {
        let (mut declared, mut assigned) = (FxHashSet::default(), FxHashSet::default());
        let (mut braces, mut in_rule, mut after_let) = (0, false, false);
        self.each_token(|parser| {
            in_rule |= parser.sees_definition("rule") || parser.sees_definition("shape");
            braces += i32::from(parser.sees(0, "{")) - i32::from(parser.sees(0, "}"));
            in_rule &= braces > 0 || !parser.sees(0, "}");
            let operator = if parser.sees(1, ".") { 3 } else { 1 };
            if let Some(name) = parser
                .name_at(0)
                .filter(|_| !in_rule && parser.sees_assignment(operator))
            {
                let declares = after_let && (braces > 0 || declared.insert(name.to_lowercase()));
                assigned.extend((!declares).then(|| name.to_lowercase()));
            }
            after_let = parser.sees_keyword("let");
        });
        assigned
    }

    fn is_constant(&self, value: &Expression, constants: &FxHashSet<String>) -> bool {
        value.terms.iter().all(|(term, span)| match term {
            Term::Variable => constants.contains(&span.of(self.text).to_lowercase()),
            Term::Function { .. } => !span.of(self.text).eq_ignore_ascii_case("random"),
            Term::Range(_) | Term::Choice { .. } => false,
            _ => true,
        })
    }

    fn rule(&mut self) -> Parsed<Rule> {
        let is_shape = self.sees_keyword("shape");
        self.advance();
        let name = self.name("the rule's name")?;
        let argument = |parser: &mut Self| {
            let kind = match () {
                () if parser.eat_keyword("float") => Type::Number,
                () if parser.eat_keyword("vec") => Type::Vector,
                () => return Err(parser.expected("`float` or `vec` before the argument's name")),
            };
            Ok((parser.name("the argument's name")?, kind))
        };
        let arguments = if self.sees(0, "(") {
            self.list(argument)?
        } else {
            Vec::new()
        };
        let loose_sites = std::mem::take(&mut self.sites);
        let body = self.block()?;
        self.sites = loose_sites;
        Ok(Rule {
            name,
            is_shape,
            arguments,
            body,
        })
    }

    fn parameter(&mut self) -> Parsed<Declaration> {
        let sites = self.sites;
        self.advance();
        let name = self.advance();
        self.expect("=")?;
        let default = self.expression()?;
        let mut range = None;
        if self.eat_keyword("in") {
            let least = self.expression()?;
            self.expect("..")?;
            range = Some([least, self.expression()?]);
        }
        self.eat(";");
        self.sites = sites;
        let rest = self.text[self.since(name).end as usize..]
            .trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
        let comment = rest
            .strip_prefix("//")
            .and_then(|comment| comment.lines().next());
        let help = comment.unwrap_or_default().trim().into();
        Ok(Declaration::Parameter {
            name,
            default,
            range,
            help,
        })
    }

    fn view(&mut self) -> Parsed<Declaration> {
        let name = self.advance();
        let angles = self.list(Self::expression)?.try_into().map_err(|_| {
            Problem::at(name, "`view` takes an azimuth and an elevation")
                .hint("as in `view(30, 15)`")
        })?;
        Ok(Declaration::View(angles))
    }

    fn skip_shader(&mut self) -> Parsed<()> {
        let keyword = self.advance();
        self.first_skipped.get_or_insert(keyword);
        self.advance();
        if self.sees(0, "(") {
            self.skip(PARENTHESES)?;
        }
        self.skip(BRACES)
    }
}
