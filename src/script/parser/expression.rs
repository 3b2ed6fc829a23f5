//! Expressions, written out in postfix order.

use super::{Kind, PARENTHESES, Parsed, Parser, Problem};
use crate::script::lexer::plain;
use crate::script::source::Span;
use crate::script::syntax::{Expression, Operator, Term};

pub(super) type Terms = Vec<(Term, Span)>;

/// How tightly a prefix `!` binds: `!a < b` is `!(a < b)`.
const NOT: u8 = 3;

/// A binary operator, and how tightly it binds.
fn binary(symbol: &str) -> Option<(Operator, u8)> {
    Some(match symbol {
        "|" | "||" => (Operator::Or, 1),
        "&" | "&&" => (Operator::And, 2),
        "<" => (Operator::Less, 4),
        "<=" => (Operator::LessOrEqual, 4),
        ">" => (Operator::Greater, 4),
        ">=" => (Operator::GreaterOrEqual, 4),
        "==" => (Operator::Equal, 4),
        "!=" => (Operator::NotEqual, 4),
        "+" => (Operator::Add, 5),
        "-" => (Operator::Subtract, 5),
        "*" => (Operator::Multiply, 6),
        "/" => (Operator::Divide, 6),
        "%" => (Operator::Remainder, 6),
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        let (start, mut terms) = (self.peek(0).span, Vec::new());
        self.terms(&mut terms)?;
        Ok(Expression {
            span: self.since(start),
            terms,
        })
    }

    /// Dijkstra's shunting yard. Operators of equal binding associate to the left.
    pub(super) fn terms(&mut self, out: &mut Terms) -> Parsed<()> {
        let mut waiting = Vec::new();
        loop {
            while self.sees(0, "!") {
                waiting.push(((Term::Not, self.advance()), NOT));
            }
            self.choice(out)?;
            let Kind::Symbol(symbol) = self.peek(0).kind else {
                break;
            };
            let Some((operator, binding)) = binary(symbol) else {
                break;
            };
            while let Some((term, _)) = waiting.pop_if(|(_, earlier)| *earlier >= binding) {
                out.push(term);
            }
            waiting.push(((Term::Binary(operator), self.advance()), binding));
        }
        out.extend(waiting.into_iter().rev().map(|(term, _)| term));
        Ok(())
    }

    /// `1|2|3` and `-45:45` are single numbers: they bind tighter than any binary operator.
    fn choice(&mut self, out: &mut Terms) -> Parsed<()> {
        let (start, mut count) = (self.peek(0).span, 0);
        while count == 0 || !self.in_condition && self.eat("|") {
            let least = self.peek(0).span;
            self.signed(out)?;
            if self.eat(":") {
                self.signed(out)?;
                out.push((Term::Range(self.site()), self.since(least)));
            }
            count += 1;
        }
        if count > 1 {
            out.push((
                Term::Choice {
                    count,
                    site: self.site(),
                },
                self.since(start),
            ));
        }
        Ok(())
    }

    fn signed(&mut self, out: &mut Terms) -> Parsed<()> {
        let (start, mut negative) = (self.peek(0).span, false);
        while self.sees(0, "-") || self.sees(0, "+") {
            negative ^= self.sees(0, "-");
            self.advance();
        }
        self.operand(out)?;
        while self.eat(".") {
            out.push((Term::Component(self.component()?), self.since(start)));
        }
        if negative {
            out.push((Term::Negate, start));
        }
        Ok(())
    }

    fn operand(&mut self, out: &mut Terms) -> Parsed<()> {
        let span = self.peek(0).span;
        let term = match self.peek(0).kind {
            Kind::Symbol("(") => return self.within(PARENTHESES, |parser| parser.terms(out)),
            Kind::Number => Term::Number(self.number()?),
            Kind::Name if self.sees(1, "(") => {
                let random = self.advance().of(self.text).eq_ignore_ascii_case("random");
                let count = self.list(|parser| parser.terms(out))?.len();
                Term::Function {
                    count,
                    site: if random { self.site() } else { 0 },
                }
            }
            Kind::Name => {
                self.advance();
                Term::Variable
            }
            _ => return Err(self.expected("a value")),
        };
        out.push((term, span));
        Ok(())
    }

    fn number(&mut self) -> Parsed<f64> {
        let span = self.advance();
        let digits: String = span.of(self.text).chars().map(plain).collect();
        let number = digits
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| Problem::at(span, "this number is too large to be finite"))
    }

    /// The letter after a `.`, as an index.
    pub(super) fn component(&mut self) -> Parsed<usize> {
        let index = self.name_at(0).and_then(|name| {
            ["x", "y", "z", "r", "g", "b"]
                .iter()
                .position(|c| c.eq_ignore_ascii_case(name))
        });
        let index =
            index.ok_or_else(|| self.expected("a component: `x`, `y`, `z`, `r`, `g` or `b`"))?;
        self.advance();
        Ok(index % 3)
    }
}
