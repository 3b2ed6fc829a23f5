//! Parses statements in the current spelling. The two older spellings are in [`super::older`].

use super::{BRACES, Brackets, Kind, PARENTHESES, Parsed, Parser, Problem, never_closed};
use crate::script::syntax::{Call, Expression, IfArm, Operator, Statement, StatementKind, Target};

/// Calls that only matter to a ray tracer.
const SKIPPED_CALLS: [&str; 7] = [
    "materialfunction",
    "distancefunction",
    "directionallight",
    "pointlight",
    "worldlight",
    "ambientlight",
    "background",
];

const ASSIGNMENTS: [(&str, Option<Operator>); 5] = [
    ("=", None),
    ("+=", Some(Operator::Add)),
    ("-=", Some(Operator::Subtract)),
    ("*=", Some(Operator::Multiply)),
    ("/=", Some(Operator::Divide)),
];

impl Parser<'_> {
    pub(super) fn block(&mut self) -> Parsed<Vec<Statement>> {
        let opening = self.peek(0).span;
        self.within(BRACES, |parser| {
            let mut statements = Vec::new();
            while !parser.sees(0, "}") && parser.peek(0).kind != Kind::End {
                // A rule cannot stand in a block, so the block's `}` must be missing.
                if parser.sees_definition("rule") {
                    return Err(never_closed(opening, BRACES));
                }
                if let Some(statement) = parser.statement()? {
                    statements.push(statement);
                }
            }
            Ok(statements)
        })
    }

    /// Parses one statement. Returns `None` for a lone `;` and for one of the [`SKIPPED_CALLS`].
    pub(super) fn statement(&mut self) -> Parsed<Option<Statement>> {
        let start = self.peek(0).span;
        if self.eat(";") {
            return Ok(None);
        }
        if self.sees(1, "(") && SKIPPED_CALLS.iter().any(|call| self.sees_keyword(call)) {
            self.first_skipped.get_or_insert(start);
            self.advance();
            self.skip(PARENTHESES)?;
            return Ok(None);
        }
        let kind = self.statement_kind()?;
        Ok(Some(Statement {
            span: self.since(start),
            kind,
        }))
    }

    fn statement_kind(&mut self) -> Parsed<StatementKind> {
        let start = self.peek(0).span;
        if self.sees(0, "{") {
            Ok(StatementKind::Block(self.block()?))
        } else if self.name_at(0).is_none() {
            Err(self.expected("a statement"))
        } else if self.sees(1, ".") || self.sees_assignment(1) {
            self.assignment()
        } else if let Some(kind) = self.older_statement()? {
            Ok(kind)
        } else if self.eat_keyword("if") {
            self.conditional()
        } else if self.eat_keyword("repeat") {
            let site = self.new_site();
            let count = self.within(PARENTHESES, Self::expression)?;
            Ok(StatementKind::Repeat {
                count,
                body: self.block()?,
                site,
            })
        } else if self.eat_keyword("let") {
            let name = self.name("a name")?;
            self.expect("=")?;
            Ok(StatementKind::Let {
                name,
                value: self.expression()?,
            })
        } else if self.eat_keyword("mengerpattern") {
            self.within(PARENTHESES, Self::menger_pattern)
        } else if self.sees_keyword("else") {
            Err(Problem::at(start, "this `else` follows no `if`"))
        } else if self.sees_declaration() {
            Err(Problem::at(
                start,
                format!(
                    "`{}` belongs outside any rule or block",
                    start.of(self.text)
                ),
            ))
        } else {
            Ok(StatementKind::Call(self.call()?))
        }
    }

    /// Whether `param name =`, `view(` or `seed(` is next.
    fn sees_declaration(&self) -> bool {
        let is_parameter =
            self.sees_keyword("param") && self.name_at(1).is_some() && self.sees(2, "=");
        let is_view = self.sees_keyword("view") && self.sees(1, "(");
        is_parameter || is_view || self.sees_seed()
    }

    /// Whether one of the [`ASSIGNMENTS`] is `ahead` places after the next token.
    pub(super) fn sees_assignment(&self, ahead: usize) -> bool {
        ASSIGNMENTS
            .iter()
            .any(|(symbol, _)| self.sees(ahead, symbol))
    }

    fn assignment(&mut self) -> Parsed<StatementKind> {
        let name = self.advance();
        let component = if self.eat(".") {
            Some(self.component()?)
        } else {
            None
        };
        let operator = self.assignment_operator()?;
        Ok(StatementKind::Assign {
            target: Target {
                name,
                alias: None,
                component,
            },
            operator,
            value: self.expression()?,
        })
    }

    /// Takes `=`, for which it returns `None`, or a symbol such as `+=`.
    fn assignment_operator(&mut self) -> Parsed<Option<Operator>> {
        for (symbol, operator) in ASSIGNMENTS {
            if self.eat(symbol) {
                return Ok(operator);
            }
        }
        Err(self.expected("`=`, `+=`, `-=`, `*=` or `/=`"))
    }

    /// `name` or `name(arguments)`.
    pub(super) fn call(&mut self) -> Parsed<Call> {
        let name = self.name("a rule or shape")?;
        let site = self.new_site();
        let arguments = if self.sees(0, "(") {
            self.list(Self::expression)?
        } else {
            Vec::new()
        };
        Ok(Call {
            name,
            arguments,
            site,
        })
    }

    /// What follows the keyword `if`, with every `else if` and the `else`.
    fn conditional(&mut self) -> Parsed<StatementKind> {
        let mut arms = Vec::new();
        loop {
            let condition = self.condition()?;
            let body = self.block()?;
            arms.push(IfArm { condition, body });
            if !self.eat_keyword("else") {
                return Ok(StatementKind::If(arms, Vec::new()));
            }
            if !self.eat_keyword("if") {
                return Ok(StatementKind::If(arms, self.block()?));
            }
        }
    }

    /// The condition of an `if`, with its parentheses. In it, `|` means "or" and not a random choice.
    fn condition(&mut self) -> Parsed<Expression> {
        self.in_condition = true;
        let condition = self.within(PARENTHESES, Self::expression);
        self.in_condition = false;
        condition
    }

    /// The inside of `mengerpattern("…")`: a digit for each cell of a 3 × 3 × 3 sponge.
    fn menger_pattern(&mut self) -> Parsed<StatementKind> {
        if self.peek(0).kind != Kind::Text {
            return Err(self.expected("27 digits in quotes"));
        }
        let span = self.advance();
        let mut quoted = span.of(self.text).chars();
        // The quotes may be curly, and so longer than a byte.
        quoted.next();
        quoted.next_back();
        let digits: Option<Vec<u32>> = quoted
            .filter(|c| !c.is_whitespace())
            .map(|c| c.to_digit(10))
            .collect();
        let Some(digits) = digits.filter(|digits| digits.len() == 27) else {
            let hint = "digit number x + 3z + 9y is 0 for an empty cell and 1 for a filled one";
            return Err(Problem::at(span, "a Menger pattern has exactly 27 digits").hint(hint));
        };
        let mut cells = 0;
        for (cell, digit) in digits.into_iter().enumerate() {
            if digit > 0 {
                cells |= 1 << cell;
            }
        }
        Ok(StatementKind::MengerPattern(cells))
    }

    /// Passes over a pair of brackets, whatever is between them.
    pub(super) fn skip(&mut self, brackets: Brackets) -> Parsed<()> {
        let Brackets { open, close } = brackets;
        self.within(brackets, |parser| {
            let mut depth = 0;
            while parser.peek(0).kind != Kind::End && (depth > 0 || !parser.sees(0, close)) {
                if parser.sees(0, open) {
                    depth += 1;
                } else if parser.sees(0, close) {
                    depth -= 1;
                }
                parser.advance();
            }
            Ok(())
        })
    }
}
