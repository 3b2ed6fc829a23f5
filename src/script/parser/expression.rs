//! Expressions, written out in postfix order.

use super::{Kind, PARENTHESES, Parsed, Parser, Problem};
use crate::script::lexer::plain;
use crate::script::span::Span;
use crate::script::syntax::{Expression, Operator, SpannedTerm, Term};

pub(super) type Terms = Vec<SpannedTerm>;

/// How tightly a prefix `!` binds, on the scale of [`binary`]: `!a < b` is `!(a < b)`.
const NOT_BINDING: u8 = 3;

/// The binary operator that `symbol` stands for, and how tightly it binds. A higher number is
/// tighter.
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

/// An operator whose right side is still being read.
struct Waiting {
    term: Term,
    span: Span,
    /// How tightly the operator binds, on the scale of [`binary`].
    binding: u8,
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        let start = self.peek(0).span;
        let mut terms = Vec::new();
        self.terms(&mut terms)?;
        Ok(Expression {
            span: self.since(start),
            terms,
        })
    }

    /// Appends an expression's terms, by Dijkstra's shunting yard: an operator waits until one that binds
    /// no tighter follows it. So operators of equal binding associate to the left.
    pub(super) fn terms(&mut self, out: &mut Terms) -> Parsed<()> {
        let mut waiting = Vec::new();
        loop {
            while self.sees(0, "!") {
                waiting.push(Waiting {
                    term: Term::Not,
                    span: self.advance(),
                    binding: NOT_BINDING,
                });
            }
            self.choice(out)?;
            let Kind::Symbol(symbol) = self.peek(0).kind else {
                break;
            };
            let Some((operator, binding)) = binary(symbol) else {
                break;
            };
            while let Some(earlier) = waiting.pop_if(|earlier| earlier.binding >= binding) {
                out.push(SpannedTerm {
                    term: earlier.term,
                    span: earlier.span,
                });
            }
            waiting.push(Waiting {
                term: Term::Binary(operator),
                span: self.advance(),
                binding,
            });
        }
        while let Some(operator) = waiting.pop() {
            out.push(SpannedTerm {
                term: operator.term,
                span: operator.span,
            });
        }
        Ok(())
    }

    /// A value, or a random choice among several, as in `1|2|3`. A choice and a range bind tighter
    /// than any binary operator.
    fn choice(&mut self, out: &mut Terms) -> Parsed<()> {
        let start = self.peek(0).span;
        self.range(out)?;
        let mut count = 1;
        while !self.in_condition && self.eat("|") {
            self.range(out)?;
            count += 1;
        }
        if count > 1 {
            let site = self.new_site();
            out.push(SpannedTerm {
                term: Term::Choice { count, site },
                span: self.since(start),
            });
        }
        Ok(())
    }

    /// A value, or a random one between two, as in `-45:45`.
    fn range(&mut self, out: &mut Terms) -> Parsed<()> {
        let start = self.peek(0).span;
        self.signed(out)?;
        if self.eat(":") {
            self.signed(out)?;
            out.push(SpannedTerm {
                term: Term::Range(self.new_site()),
                span: self.since(start),
            });
        }
        Ok(())
    }

    /// An operand, with any signs before it and components after it.
    fn signed(&mut self, out: &mut Terms) -> Parsed<()> {
        let start = self.peek(0).span;
        let mut negative = false;
        loop {
            if self.eat("-") {
                negative = !negative;
            } else if !self.eat("+") {
                break;
            }
        }
        self.operand(out)?;
        while self.eat(".") {
            out.push(SpannedTerm {
                term: Term::Component(self.component()?),
                span: self.since(start),
            });
        }
        if negative {
            out.push(SpannedTerm {
                term: Term::Negate,
                span: start,
            });
        }
        Ok(())
    }

    /// A number, a variable, a function call, or an expression in parentheses.
    fn operand(&mut self, out: &mut Terms) -> Parsed<()> {
        let span = self.peek(0).span;
        let term = match self.peek(0).kind {
            Kind::Symbol("(") => return self.within(PARENTHESES, |parser| parser.terms(out)),
            Kind::Number => Term::Number(self.number()?),
            Kind::Name if self.sees(1, "(") => {
                let name = self.advance();
                let is_random = name.of(self.text).eq_ignore_ascii_case("random");
                let count = self.list(|parser| parser.terms(out))?.len();
                Term::Function {
                    count,
                    site: if is_random {
                        Some(self.new_site())
                    } else {
                        None
                    },
                }
            }
            Kind::Name => {
                self.advance();
                Term::Variable
            }
            _ => return Err(self.expected("a value")),
        };
        out.push(SpannedTerm { term, span });
        Ok(())
    }

    fn number(&mut self) -> Parsed<f64> {
        let span = self.advance();
        // The sign of an exponent may be a typographic dash, which `plain` turns into `-`.
        let digits: String = span.of(self.text).chars().map(plain).collect();
        match digits.parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(number),
            _ => Err(Problem::at(span, "this number is too large to be finite")),
        }
    }

    /// The letter after a `.`, as an index.
    pub(super) fn component(&mut self) -> Parsed<usize> {
        let index = match self.name_at(0).unwrap_or_default() {
            "x" | "X" | "r" | "R" => 0,
            "y" | "Y" | "g" | "G" => 1,
            "z" | "Z" | "b" | "B" => 2,
            _ => return Err(self.expected("a component: `x`, `y`, `z`, `r`, `g` or `b`")),
        };
        self.advance();
        Ok(index)
    }
}
