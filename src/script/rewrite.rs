//! Writing a depth, a seed and parameters into a script's text, as its own values.

use super::machine::STARTING_DEPTH;
use super::program::{Instruction, Operation, Variable, register};
use super::span::Span;
use super::syntax::{Declaration, Expression, SpannedTerm, Statement, StatementKind, Term};
use super::{Diagnostic, Problem, Script, Value, lexer};

impl Script {
    /// The script's text, with its present parameters and seed, and with `depth` if there is one, as
    /// its own values. It grows the same tree with nothing set. Only those values are replaced, and a
    /// line is added for one that the script did not state.
    ///
    /// ```
    /// let mut script = boxwood::Script::parse("a.woo", "param n = 3 // floors\nrepeat (n) { box }")?;
    /// script.set("n", 5.)?;
    /// script.set_seed(7);
    /// assert_eq!(script.rewritten(None)?, "seed(7)\nparam n = 5 // floors\nrepeat (n) { box }");
    /// # Ok::<(), boxwood::script::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the script has taken the name `seed` or `recursions` for something else, and needs it.
    pub fn rewritten(&self, depth: Option<u32>) -> Result<String, Diagnostic> {
        let mut rewrite = Rewrite {
            script: self,
            replacements: Vec::new(),
            new_lines: String::new(),
        };
        rewrite.parameters();
        let written = rewrite.seed().and_then(|()| match depth {
            Some(depth) => rewrite.depth(depth),
            None => Ok(()),
        });
        written.map_err(|problem| Diagnostic::error(&self.source, problem))?;
        Ok(rewrite.finish())
    }
}

struct Rewrite<'a> {
    script: &'a Script,
    replacements: Vec<(Span, String)>,
    /// What goes after the opening comments.
    new_lines: String,
}

impl<'a> Rewrite<'a> {
    fn parameters(&mut self) {
        let script = self.script;
        let declarations = script.syntax.declarations.iter();
        let defaults = declarations.filter_map(|declaration| match declaration {
            Declaration::Parameter { default, .. } => Some(default),
            _ => None,
        });
        for (default, parameter) in defaults.zip(script.parameters()) {
            if script.settings.contains_key(&parameter.name) {
                let literal = match parameter.value {
                    Value::Number(number) => number.to_string(),
                    Value::Vector([x, y, z]) => format!("vec({x}, {y}, {z})"),
                };
                self.replace(default, literal);
            }
        }
    }

    fn seed(&mut self) -> Result<(), Problem> {
        let seed = self.script.seed();
        let syntax = &self.script.syntax;
        match syntax.seed {
            Some(own) if own.value != seed => self.replacements.push((own.span, seed.to_string())),
            None if seed != 0 => {
                for rule in &syntax.rules {
                    if !rule.arguments.is_empty() {
                        self.check_is_not(rule.name, "seed")?;
                    }
                }
                self.new_lines += &format!("seed({seed})\n");
            }
            _ => {}
        }
        Ok(())
    }

    /// Does in the text what [`Options::depth`](super::Options::depth) does in the machine.
    fn depth(&mut self, depth: u32) -> Result<(), Problem> {
        let Script {
            syntax, program, ..
        } = self.script;
        let main = syntax.rules.get(program.main);
        let body = main.map_or(&syntax.loose, |main| &main.body);
        for (instruction, &span) in program.code.iter().zip(&program.spans) {
            if let Instruction::SetDepth(_) = instruction {
                let statement = body.iter().find(|statement| statement.span == span);
                self.assign(statement.expect("`main` sets the depth"), depth);
            }
        }

        if program.starting_depth.is_some() {
            for statement in &syntax.loose {
                self.assign(statement, depth);
            }
        } else if depth != STARTING_DEPTH && self.starting_depth_matters() {
            for declaration in &syntax.declarations {
                if let Declaration::Parameter { name, .. } | Declaration::Constant { name, .. } =
                    declaration
                {
                    self.check_is_not(*name, "recursions")?;
                }
            }
            self.new_lines += &format!("recursions = {depth}\n");
            // The first rule is called for the script only while no statement stands outside a rule.
            if main.is_none() && body.is_empty() {
                let rules = &syntax.rules;
                if let Some(first) = rules.iter().find(|rule| !rule.is_shape).or(rules.first()) {
                    self.new_lines += &format!("{}\n", first.name.of(self.text()));
                }
            }
        }
        Ok(())
    }

    /// Whether `main` may use `recursions` before it sets it.
    fn starting_depth_matters(&self) -> bool {
        let is_depth = |variable| matches!(variable, Variable::Register(register::RECURSIONS, _));
        let program = &self.script.program;
        for instruction in &program.code[program.rules[program.main].entry..] {
            match instruction {
                Instruction::SetDepth(_) => return false,
                Instruction::Assign {
                    variable, value, ..
                } if !is_depth(*variable) => {
                    for step in &value.operations {
                        if matches!(step.operation, Operation::Read(read, _) if is_depth(read)) {
                            return true;
                        }
                    }
                }
                _ => break,
            }
        }
        true
    }

    fn assign(&mut self, statement: &Statement, depth: u32) {
        let StatementKind::Assign { value, .. } = &statement.kind else {
            unreachable!("only an assignment sets the depth");
        };
        if value.terms.iter().any(has_site) {
            // Without it, the sites after it would have other numbers, and so other random values.
            let old = value.span.of(self.text());
            let new = format!("{depth} + 0 * ({old})");
            self.replacements.push((value.span, new));
        } else {
            self.replace(value, depth.to_string());
        }
    }

    /// Puts `literal` in place of an expression, and after it any comments that were inside.
    fn replace(&mut self, expression: &Expression, mut literal: String) {
        let old = expression.span.of(self.text());
        for pair in lexer::tokens(old).windows(2) {
            let gap = &old[pair[0].span.end as usize..pair[1].span.start as usize];
            if gap.contains('/') {
                literal += gap;
            }
        }
        self.replacements.push((expression.span, literal));
    }

    fn check_is_not(&self, name: Span, needed: &str) -> Result<(), Problem> {
        if !name.of(self.text()).eq_ignore_ascii_case(needed) {
            return Ok(());
        }
        let message =
            format!("the script's own `{needed}` hides the one that would keep this tree");
        Err(Problem::at(name, message).hint("give it another name"))
    }

    fn text(&self) -> &'a str {
        self.script.text()
    }

    fn finish(mut self) -> String {
        let text = self.text();
        let lines = text.split_inclusive('\n');
        let comments = lines.take_while(|line| line.starts_with("//") && line.ends_with('\n'));
        let mut copied: usize = comments.map(str::len).sum();
        let mut rewritten = text[..copied].to_owned();
        if !self.new_lines.is_empty() && text[copied..].starts_with('\n') {
            rewritten.push('\n');
        }
        rewritten += &self.new_lines;

        self.replacements.sort_by_key(|(span, _)| span.start);
        for (span, new) in &self.replacements {
            rewritten += &text[copied..span.start as usize];
            rewritten += new;
            copied = span.end as usize;
        }
        rewritten + &text[copied..]
    }
}

fn has_site(term: &SpannedTerm) -> bool {
    matches!(
        term.term,
        Term::Range(_) | Term::Choice { .. } | Term::Function { site: Some(_), .. }
    )
}
