//! Tokens to syntax, by recursive descent that [`MAX_NESTING`] keeps shallow.

mod expression;
mod file;
mod older;
mod statement;

use rustc_hash::FxHashMap;

use super::Problem;
use super::lexer::{Kind, Token};
use super::limits::MAX_NESTING;
use super::span::Span;
use super::syntax::{File, Site};

type Parsed<T> = Result<T, Problem>;

pub(super) fn parse(text: &str, tokens: &[Token]) -> Parsed<File> {
    let mut parser = Parser {
        text,
        tokens,
        next: 0,
        nesting: 0,
        sites: 0,
        in_condition: false,
        own_rules: FxHashMap::default(),
        uses_adjust: false,
        first_skipped: None,
    };
    parser.survey();
    parser.file()
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    /// The index of the next token.
    next: usize,
    /// How many brackets are open.
    nesting: usize,
    /// How many [`Site`]s the current rule has so far.
    sites: Site,
    /// Whether the parser is in an `if`'s condition, where `|` means "or" and not a random choice.
    in_condition: bool,
    /// The rules that the script defines, by name. They win over any keyword that could start a
    /// call.
    own_rules: FxHashMap<&'a str, OwnRule>,
    /// Whether the script calls `adjust` anywhere. That changes which of `repeat(rule, n)` and
    /// `branch` restores the state: see [`older`].
    uses_adjust: bool,
    /// The first shader or light.
    first_skipped: Option<Span>,
}

/// What a look ahead tells about a rule that the script defines.
struct OwnRule {
    takes_arguments: bool,
}

impl<'a> Parser<'a> {
    /// The token `ahead` places after the next one, so `peek(0)` is the next. Past the end, it is the
    /// [`Kind::End`] token.
    fn peek(&self, ahead: usize) -> Token {
        self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    /// Takes the next token.
    fn advance(&mut self) -> Span {
        let span = self.peek(0).span;
        self.next += 1;
        span
    }

    /// From `start` to the end of the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.next.min(self.tokens.len()) - 1].span)
    }

    /// Whether `symbol` is `ahead` places after the next token.
    fn sees(&self, ahead: usize, symbol: &str) -> bool {
        matches!(self.peek(ahead).kind, Kind::Symbol(seen) if seen == symbol)
    }

    /// The text of the token `ahead` places after the next one, if that token is a name.
    fn name_at(&self, ahead: usize) -> Option<&'a str> {
        let token = self.peek(ahead);
        if token.kind != Kind::Name {
            return None;
        }
        Some(token.span.of(self.text))
    }

    /// Whether the next token is `word`, in any letter case, and no rule of the script's own.
    fn sees_keyword(&self, word: &str) -> bool {
        self.name_at(0).is_some_and(|name| {
            name.eq_ignore_ascii_case(word) && !self.own_rules.contains_key(name)
        })
    }

    /// Takes the next token if it is `symbol`, and says whether it was.
    fn eat(&mut self, symbol: &str) -> bool {
        let seen = self.sees(0, symbol);
        if seen {
            self.next += 1;
        }
        seen
    }

    /// Takes the next token if it is the keyword `word`, and says whether it was.
    fn eat_keyword(&mut self, word: &str) -> bool {
        let seen = self.sees_keyword(word);
        if seen {
            self.next += 1;
        }
        seen
    }

    /// Takes the next token, which must be `symbol`.
    fn expect(&mut self, symbol: &str) -> Parsed<()> {
        if !self.eat(symbol) {
            return Err(self.expected(&format!("`{symbol}`")));
        }
        Ok(())
    }

    /// Takes a name. `what` says what it is for, should it be missing.
    fn name(&mut self, what: &str) -> Parsed<Span> {
        match self.name_at(0) {
            Some(_) => Ok(self.advance()),
            None => Err(self.expected(what)),
        }
    }

    /// Uses up the next [`Site`], the number of a random value, a call or a loop within the current
    /// rule. The sites count from 1. The order of these calls decides which random values a seed gives,
    /// so it must never change.
    fn new_site(&mut self) -> Site {
        self.sites += 1;
        self.sites
    }

    /// Parses `inside` between a pair of brackets.
    fn within<T>(
        &mut self,
        brackets: Brackets,
        inside: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let opening = self.peek(0).span;
        self.expect(brackets.open)?;
        if self.nesting == MAX_NESTING {
            let message =
                format!("blocks and brackets nest deeper than the limit of {MAX_NESTING}");
            return Err(
                Problem::at(opening, message).hint("move the inner part into a rule or a `let`")
            );
        }
        self.nesting += 1;
        let parsed = inside(self)?;
        self.nesting -= 1;
        if self.peek(0).kind == Kind::End {
            return Err(never_closed(opening, brackets));
        }
        self.expect(brackets.close)?;
        Ok(parsed)
    }

    /// Parses `(item, item, …)`.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.within(PARENTHESES, |parser| {
            let mut items = Vec::new();
            if !parser.sees(0, ")") {
                items.push(item(parser)?);
                while parser.eat(",") {
                    items.push(item(parser)?);
                }
            }
            Ok(items)
        })
    }

    /// The complaint that the next token is not `what`.
    fn expected(&self, what: &str) -> Problem {
        let Token { kind, span } = self.peek(0);
        let found = span.of(self.text);
        let digit = |c: char| c.is_ascii_digit();
        let between_digits = self.text[..span.start as usize].ends_with(digit)
            && self.text[span.end as usize..].starts_with(digit);
        match kind {
            Kind::End => Problem::at(span, format!("expected {what}, but the script ends here")),
            Kind::Symbol(",") if between_digits => {
                Problem::at(span, "a decimal comma is not part of a number")
                    .hint("write a point, as in `0.5`, or a vector as `vec(1, 2, 3)`")
            }
            Kind::Stray if found.starts_with("/*") => {
                Problem::at(span, "this comment is never closed")
            }
            Kind::Stray if found == "#" => Problem::at(span, "unexpected character `#`")
                .hint("a comment starts with `//`, and a colour is written `vec(0.2, 0.6, 0)`"),
            Kind::Stray => Problem::at(
                span,
                format!("unexpected character `{}`", found.escape_debug()),
            ),
            _ => Problem::at(span, format!("expected {what}, found `{found:.40}`")),
        }
    }
}

#[derive(Clone, Copy)]
struct Brackets {
    open: &'static str,
    close: &'static str,
}

const PARENTHESES: Brackets = Brackets {
    open: "(",
    close: ")",
};
const BRACES: Brackets = Brackets {
    open: "{",
    close: "}",
};

fn never_closed(opening: Span, Brackets { open, close }: Brackets) -> Problem {
    Problem::at(opening, format!("this `{open}` is never closed")).hint(format!("add a `{close}`"))
}
