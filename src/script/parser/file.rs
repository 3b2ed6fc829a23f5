//! Parses the top level of a script: rules, declarations, and the statements outside any rule.

use rustc_hash::FxHashSet;

use super::{BRACES, Kind, OwnRule, PARENTHESES, Parsed, Parser, Problem};
use crate::script::syntax::{
    Argument, Declaration, Expression, File, Rule, Seed, SpannedTerm, StatementKind, Term, Type,
};

impl<'a> Parser<'a> {
    /// Looks ahead for what changes the meaning of words: the script's own rules, and `adjust`.
    pub(super) fn survey(&mut self) {
        // Rules come first, since a rule called `shape` stops that word from being a keyword.
        for keyword in ["rule", "shape"] {
            self.each_token(|parser| {
                if parser.sees_definition(keyword)
                    && let Some(name) = parser.name_at(1)
                {
                    let takes_arguments = parser.sees(2, "(") && !parser.sees(3, ")");
                    parser.own_rules.insert(name, OwnRule { takes_arguments });
                }
            });
        }
        self.each_token(|parser| {
            if parser.sees_keyword("adjust") && parser.sees(1, "(") {
                parser.uses_adjust = true;
            }
        });
    }

    /// Calls `look` with each token in turn as the next, and then goes back to the first.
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

    /// Parses the whole script. A `let` outside any rule becomes a constant, which every rule can
    /// read, if it is known before running and never changes.
    pub(super) fn file(mut self) -> Parsed<File> {
        let mut file = File::default();
        let mut constants = FxHashSet::default();
        let assigned = self.assigned_outside_rules();
        while self.peek(0).kind != Kind::End {
            if self.sees_keyword("rule") || self.sees_definition("shape") {
                file.rules.push(self.rule()?);
            } else if self.sees_definition("shader") {
                self.skip_shader()?;
            } else if self.sees_keyword("param")
                && let Some(name) = self.name_at(1)
            {
                constants.insert(name.to_lowercase());
                file.declarations.push(self.parameter()?);
            } else if self.sees_keyword("view") && self.sees(1, "(") {
                file.declarations.push(self.view()?);
            } else if self.sees_seed() {
                let seed = self.seed()?;
                if file.seed.replace(seed).is_some() {
                    return Err(Problem::at(seed.span, "the script states its seed twice")
                        .hint("keep one `seed`"));
                }
            } else if let Some(statement) = self.statement()? {
                if let StatementKind::Let { name, value } = &statement.kind {
                    let lower_case = name.of(self.text).to_lowercase();
                    let never_changes =
                        !assigned.contains(&lower_case) && !constants.contains(&lower_case);
                    if never_changes && self.is_constant(value, &constants) {
                        constants.insert(lower_case);
                        file.declarations.push(Declaration::Constant {
                            name: *name,
                            value: value.clone(),
                        });
                        continue;
                    }
                }
                file.loose.push(statement);
            }
        }
        file.first_skipped = self.first_skipped;
        Ok(file)
    }

    /// The names, in lower case, that statements outside any rule change or declare twice. A `let`
    /// of such a name is a variable of `main` and not a constant.
    fn assigned_outside_rules(&mut self) -> FxHashSet<String> {
        let mut declared = FxHashSet::default();
        let mut assigned = FxHashSet::default();
        let mut open_braces = 0;
        let mut in_rule = false;
        let mut after_let = false;
        let mut is_component = false;
        self.each_token(|parser| {
            if parser.sees_definition("rule") || parser.sees_definition("shape") {
                in_rule = true;
            } else if parser.sees(0, "{") {
                open_braces += 1;
            } else if parser.sees(0, "}") {
                open_braces -= 1;
                in_rule = in_rule && open_braces > 0;
            }
            // In `name.x += 1`, the operator comes two tokens later than in `name += 1`.
            let operator_ahead = if parser.sees(1, ".") { 3 } else { 1 };
            if !in_rule
                && !is_component
                && parser.sees_assignment(operator_ahead)
                && let Some(name) = parser.name_at(0)
            {
                let name = name.to_lowercase();
                if !after_let {
                    assigned.insert(name);
                } else if open_braces <= 0 {
                    // Only a `let` outside every block counts. One inside a block makes another
                    // variable, and changes nothing outside.
                    let is_first_declaration = declared.insert(name.clone());
                    if !is_first_declaration {
                        assigned.insert(name);
                    }
                }
            }
            after_let = parser.sees_keyword("let");
            is_component = parser.sees(0, ".");
        });
        assigned
    }

    /// Whether `value` is not random, and names nothing but `constants`.
    fn is_constant(&self, value: &Expression, constants: &FxHashSet<String>) -> bool {
        value
            .terms
            .iter()
            .all(|SpannedTerm { term, span }| match term {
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
        let mut arguments = Vec::new();
        if self.sees(0, "(") {
            arguments = self.list(Self::argument)?;
        }
        // Each rule numbers its sites from the start, and
        // the statements outside rules go on counting afterwards.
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

    /// `float name` or `vec name`.
    fn argument(&mut self) -> Parsed<Argument> {
        let kind = if self.eat_keyword("float") {
            Type::Number
        } else if self.eat_keyword("vec") {
            Type::Vector
        } else {
            return Err(self.expected("`float` or `vec` before the argument's name"));
        };
        let name = self.name("the argument's name")?;
        Ok(Argument { name, kind })
    }

    /// `param name = default in least..most // help`.
    fn parameter(&mut self) -> Parsed<Declaration> {
        // The count of sites is put back afterwards, so that a
        // parameter never changes the numbers, and so the random values, of the statements after it.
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
        let declaration_end = self.since(name).end as usize;
        let help = self.comment_after(declaration_end).into();
        Ok(Declaration::Parameter {
            name,
            default,
            range,
            help,
        })
    }

    /// The text of the `//` comment that follows byte `offset` on its line. It is empty if anything
    /// else comes first.
    fn comment_after(&self, offset: usize) -> &'a str {
        let rest = self.text[offset..].trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
        let comment = rest
            .strip_prefix("//")
            .and_then(|comment| comment.lines().next());
        comment.unwrap_or_default().trim()
    }

    /// `view(azimuth, elevation)`.
    fn view(&mut self) -> Parsed<Declaration> {
        let name = self.advance();
        let arguments = self.list(Self::expression)?;
        let Ok(angles) = <[Expression; 2]>::try_from(arguments) else {
            let problem = Problem::at(name, "`view` takes an azimuth and an elevation");
            return Err(problem.hint("as in `view(30, 15)`"));
        };
        Ok(Declaration::View(angles))
    }

    /// Whether `seed(n)` is next, and cannot be a call of the script's own rule in any letter case.
    pub(super) fn sees_seed(&self) -> bool {
        let is_seed = |name: &str| name.eq_ignore_ascii_case("seed");
        if !self.name_at(0).is_some_and(is_seed) || !self.sees(1, "(") {
            return false;
        }
        let has_arguments = !self.sees(2, ")");
        let mut rules = self.own_rules.iter();
        !rules.any(|(name, rule)| is_seed(name) && (rule.takes_arguments || !has_arguments))
    }

    /// `seed(n)`.
    fn seed(&mut self) -> Parsed<Seed> {
        self.advance();
        self.within(PARENTHESES, |parser| {
            let span = parser.advance();
            match span.of(parser.text).parse() {
                Ok(value) if parser.sees(0, ")") => Ok(Seed { value, span }),
                _ => {
                    let message = format!("a seed is a whole number from 0 to {}", u64::MAX);
                    Err(Problem::at(span, message).hint("as in `seed(7)`"))
                }
            }
        })
    }

    /// Passes over `shader name(…) {…}`.
    fn skip_shader(&mut self) -> Parsed<()> {
        let keyword = self.advance();
        self.first_skipped.get_or_insert(keyword);
        // The shader's name.
        self.advance();
        if self.sees(0, "(") {
            self.skip(PARENTHESES)?;
        }
        self.skip(BRACES)
    }
}
