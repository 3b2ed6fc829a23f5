//! Statements in the two older spellings: function style and adjust style.

use super::expression::Terms;
use super::{Kind, PARENTHESES, Parsed, Parser, Problem};
use crate::script::compiler::unknown;
use crate::script::syntax::{Expression, Operator, Statement, StatementKind, Target, Term};

/// What `adjust` can change: its name there, the variable, and the component.
const TARGETS: [(&str, &str, Option<usize>); 28] = [
    ("x", "pos", Some(0)),
    ("y", "pos", Some(1)),
    ("z", "pos", Some(2)),
    ("rx", "rx", None),
    ("ry", "ry", None),
    ("rz", "rz", None),
    ("scale", "scale", None),
    ("scalex", "scale", Some(0)),
    ("scaley", "scale", Some(1)),
    ("scalez", "scale", Some(2)),
    ("diff", "diff", None),
    ("diffr", "diff", Some(0)),
    ("diffg", "diff", Some(1)),
    ("diffb", "diff", Some(2)),
    ("refl", "refl", None),
    ("reflr", "refl", Some(0)),
    ("reflg", "refl", Some(1)),
    ("reflb", "refl", Some(2)),
    ("emi", "emi", None),
    ("emir", "emi", Some(0)),
    ("emig", "emi", Some(1)),
    ("emib", "emi", Some(2)),
    ("spec", "spec", None),
    ("specr", "spec", Some(0)),
    ("specg", "spec", Some(1)),
    ("specb", "spec", Some(2)),
    ("power", "power", None),
    ("recursions", "recursions", None),
];

const VECTOR_TARGETS: [&str; 5] = ["scale", "diff", "refl", "emi", "spec"];

const OPERATORS: [(&str, Option<Operator>); 5] = [
    ("=", None),
    ("+", Some(Operator::Add)),
    ("-", Some(Operator::Subtract)),
    ("*", Some(Operator::Multiply)),
    ("/", Some(Operator::Divide)),
];

impl Parser<'_> {
    /// `None` if the next statement is not in an older spelling.
    pub(super) fn older_statement(&mut self) -> Parsed<Option<StatementKind>> {
        let (start, word) = (self.peek(0).span, self.name_at(0).unwrap_or_default());
        // A rule of the script's own called `branch` wins wherever this could be a call of it.
        let is_own = self
            .own_rules
            .get(word)
            .is_some_and(|&takes_values| takes_values || self.sees(2, ")"));
        if !self.sees(1, "(") || is_own {
            return Ok(None);
        }
        let (parse, restores): (fn(&mut Self) -> Parsed<StatementKind>, _) =
            match &*word.to_lowercase() {
                "call" => (|parser| parser.call().map(StatementKind::Call), true),
                "finalcall" => (|parser| parser.call().map(StatementKind::FinalCall), true),
                "repeat" if self.name_at(2).is_some() && self.sees(3, ",") => {
                    (Self::repeat_call, self.uses_adjust)
                }
                "branch" => (Self::branch, !self.uses_adjust),
                "adjust" => (Self::adjust, false),
                _ => return Ok(None),
            };
        self.advance();
        let kind = self.within(PARENTHESES, parse)?;
        Ok(Some(match restores {
            true => StatementKind::Block(vec![Statement {
                span: self.since(start),
                kind,
            }]),
            false => kind,
        }))
    }

    fn repeat_call(&mut self) -> Parsed<StatementKind> {
        let (site, call) = (self.site(), self.call()?);
        self.expect(",")?;
        Ok(StatementKind::RepeatCall {
            call,
            count: self.expression()?,
            site,
        })
    }

    fn branch(&mut self) -> Parsed<StatementKind> {
        let (site, mut arms) = (self.site(), Vec::new());
        while arms.is_empty() || self.eat(",") {
            let call = self.call()?;
            if !self.eat(",") {
                return Err(self.expected("`,` and the rule's weight"));
            }
            arms.push((call, self.expression()?));
        }
        Ok(StatementKind::Branch(arms, site))
    }

    fn adjust(&mut self) -> Parsed<StatementKind> {
        let name = self.name("what to adjust")?;
        let written = name.of(self.text);
        let Some(&(key, variable, component)) = TARGETS
            .iter()
            .find(|(key, ..)| key.eq_ignore_ascii_case(written))
        else {
            return Err(
                unknown("target of `adjust`", written, TARGETS.map(|(key, ..)| key)).or_at(name),
            );
        };
        let mut changes = Vec::new();
        while changes.is_empty() || self.sees(0, ",") {
            self.expect(",")?;
            changes.push(self.change(VECTOR_TARGETS.contains(&key))?);
        }
        let span = self.since(name);
        let assign = |component, (operator, terms)| StatementKind::Assign {
            target: Target {
                name,
                alias: Some(variable),
                component,
            },
            operator,
            value: Expression { span, terms },
        };
        match changes.len() {
            1 => Ok(assign(component, changes.remove(0))),
            3 => {
                let each = |(index, change)| Statement {
                    span,
                    kind: assign(Some(index), change),
                };
                Ok(StatementKind::Sequence(
                    changes.into_iter().enumerate().map(each).collect(),
                ))
            }
            _ => Err(Problem::at(
                span,
                format!("`{written}` is adjusted by one value or three"),
            )),
        }
    }

    /// An operator and its value. A comma offers a choice, unless it starts a vector's next value.
    fn change(&mut self, of_vector: bool) -> Parsed<(Option<Operator>, Terms)> {
        let start = self.peek(0).span;
        let Some((_, operator)) = OPERATORS.into_iter().find(|(symbol, _)| self.eat(symbol)) else {
            return Err(self.expected("`+`, `-`, `*`, `/` or `=` before the value"));
        };
        let (mut terms, mut count) = (Vec::new(), 1);
        self.terms(&mut terms)?;
        while !(of_vector && matches!(self.peek(1).kind, Kind::Symbol(next) if next != "("))
            && self.eat(",")
        {
            self.terms(&mut terms)?;
            count += 1;
        }
        if count > 1 {
            terms.push((
                Term::Choice {
                    count,
                    site: self.site(),
                },
                self.since(start),
            ));
        }
        Ok((operator, terms))
    }
}
