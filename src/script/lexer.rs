//! Text to tokens. It never fails: a skipped shader may hold anything, so the parser decides what
//! is a mistake.

use super::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    /// In quotes, which the span includes.
    Text,
    /// One of [`SYMBOLS`].
    Symbol(&'static str),
    /// A character that starts no token, or a quote or `/*` that is never closed.
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// Longer ones first.
const SYMBOLS: [&str; 30] = [
    "+=", "-=", "*=", "/=", "<=", ">=", "==", "!=", "&&", "||", "..", "{", "}", "(", ")", ",", ";",
    ".", ":", "+", "-", "*", "/", "%", "<", ">", "=", "!", "&", "|",
];

/// The character that was typed before a web page or word processor improved it.
pub(super) fn plain(c: char) -> char {
    match c {
        '\u{2010}'..='\u{2015}' | '−' | '\u{fe63}' | '\u{ff0d}' => '-',
        '“' | '”' | '„' | '″' | '«' | '»' | '‘' | '’' | '\'' => '"',
        '×' | '∗' => '*',
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' | '\u{1a}' => ' ',
        _ if c.is_whitespace() && c != '\n' => ' ',
        _ => c,
    }
}

/// The last token is [`Kind::End`], placed just after the one before it.
pub(super) fn tokens(text: &str) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut start = 0;
    while let Some((kind, length)) = next(&text[start..]) {
        let span = Span {
            start: start as u32,
            end: (start + length) as u32,
        };
        tokens.extend(kind.map(|kind| Token { kind, span }));
        start += length;
    }
    let end = tokens.last().map_or(0, |token| token.span.end);
    tokens.push(Token {
        kind: Kind::End,
        span: Span { start: end, end },
    });
    tokens
}

/// The kind (none for space and comments) and length in bytes of what `rest` starts with.
fn next(rest: &str) -> Option<(Option<Kind>, usize)> {
    let first = rest.chars().next()?;
    let after = &rest[first.len_utf8()..];
    let second = after.chars().next().map(plain);
    Some(match (plain(first), second) {
        (' ' | '\n', _) => (None, first.len_utf8()),
        ('/', Some('/')) => (None, run(rest, |c| c != '\n')),
        _ if rest.starts_with("/*") => match rest[2..].find("*/") {
            Some(end) => (None, end + 4),
            None => (Some(Kind::Stray), rest.len()),
        },
        ('0'..='9', _) | ('.', Some('0'..='9')) => (Some(Kind::Number), number(rest)),
        ('"', _) => {
            let open = first.len_utf8() + run(after, |c| !matches!(plain(c), '"' | '\n'));
            match rest[open..].chars().next().filter(|&c| c != '\n') {
                Some(quote) => (Some(Kind::Text), open + quote.len_utf8()),
                None => (Some(Kind::Stray), first.len_utf8()),
            }
        }
        (c, _) if c.is_alphabetic() || c == '_' => (
            Some(Kind::Name),
            run(rest, |c| c.is_alphanumeric() || c == '_'),
        ),
        _ => {
            let matches = |symbol: &&str| {
                symbol
                    .chars()
                    .eq(rest.chars().map(plain).take(symbol.len()))
            };
            let symbol = SYMBOLS.into_iter().find(matches);
            let length = rest
                .chars()
                .take(symbol.map_or(1, str::len))
                .map(char::len_utf8)
                .sum();
            (Some(symbol.map_or(Kind::Stray, Kind::Symbol)), length)
        }
    })
}

/// The length of the longest prefix whose characters are all `wanted`.
fn run(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|c| !wanted(c)).unwrap_or(text.len())
}

/// The length of `12`, `1.`, `.5` or `1.5e-3`. The point of `1..5` is not part of it.
fn number(text: &str) -> usize {
    let digits = |from: usize| run(&text[from..], |c| c.is_ascii_digit());
    let mut end = digits(0);
    if text[end..].starts_with('.') && !text[end..].starts_with("..") {
        end += 1 + digits(end + 1);
    }
    if text[end..].starts_with(['e', 'E']) {
        let sign = text[end + 1..]
            .chars()
            .next()
            .filter(|&c| matches!(plain(c), '+' | '-'));
        let exponent = end + 1 + sign.map_or(0, char::len_utf8);
        if digits(exponent) > 0 {
            end = exponent + digits(exponent);
        }
    }
    end
}
