//! Splits a script's text into tokens. This never fails. A script may hold shaders for a ray tracer,
//! which the parser skips whatever is in them, so only the parser can tell what is a mistake.

use super::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    /// Text in quotes. The span includes them.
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

/// The longer symbols come first, so that `+=` is not read as `+` and `=`.
const SYMBOLS: [&str; 30] = [
    "+=", "-=", "*=", "/=", "<=", ">=", "==", "!=", "&&", "||", "..", "{", "}", "(", ")", ",", ";",
    ".", ":", "+", "-", "*", "/", "%", "<", ">", "=", "!", "&", "|",
];

/// Undoes what a web page or word processor does to typed text: typographic dashes, quotes, times
/// signs and spaces become ASCII. Single quotes, even ASCII's, become `"`. Any other character is
/// returned as it is.
pub(super) fn plain(c: char) -> char {
    match c {
        // Hyphens, dashes and minus signs.
        '\u{2010}'..='\u{2015}' | '−' | '\u{fe63}' | '\u{ff0d}' => '-',
        '“' | '”' | '„' | '″' | '«' | '»' | '‘' | '’' | '\'' => '"',
        '×' | '∗' => '*',
        // Invisible characters: those of zero width, the soft hyphen, and DOS's end-of-file mark.
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' | '\u{1a}' => ' ',
        _ if c.is_whitespace() && c != '\n' => ' ',
        _ => c,
    }
}

/// Splits `text` into tokens, without spaces and comments. The last token is [`Kind::End`], whose
/// empty span lies at the end of the token before it.
pub(super) fn tokens(text: &str) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut start = 0;
    while let Some(Lexeme { kind, length }) = first_lexeme(&text[start..]) {
        let span = Span {
            start: start as u32,
            end: (start + length) as u32,
        };
        if let Some(kind) = kind {
            tokens.push(Token { kind, span });
        }
        start += length;
    }
    let end = tokens.last().map_or(0, |token| token.span.end);
    tokens.push(Token {
        kind: Kind::End,
        span: Span { start: end, end },
    });
    tokens
}

/// A token, or the space or comment between two.
struct Lexeme {
    /// `None` for space and comments.
    kind: Option<Kind>,
    /// In bytes.
    length: usize,
}

impl Lexeme {
    fn token(kind: Kind, length: usize) -> Self {
        Self {
            kind: Some(kind),
            length,
        }
    }

    fn blank(length: usize) -> Self {
        Self { kind: None, length }
    }
}

/// The lexeme that `rest` starts with, or `None` if `rest` is empty.
fn first_lexeme(rest: &str) -> Option<Lexeme> {
    let mut characters = rest.chars();
    let first = characters.next()?;
    let second = characters.next().map(plain);
    Some(match (plain(first), second) {
        (' ' | '\n', _) => Lexeme::blank(first.len_utf8()),
        ('/', Some('/')) => Lexeme::blank(prefix_length(rest, |c| c != '\n')),
        _ if rest.starts_with("/*") => block_comment(rest),
        ('0'..='9', _) | ('.', Some('0'..='9')) => Lexeme::token(Kind::Number, number_length(rest)),
        ('"', _) => quoted(rest, first),
        (c, _) if c.is_alphabetic() || c == '_' => Lexeme::token(
            Kind::Name,
            prefix_length(rest, |c| c.is_alphanumeric() || c == '_'),
        ),
        _ => symbol(rest, first),
    })
}

fn block_comment(rest: &str) -> Lexeme {
    match rest["/*".len()..].find("*/") {
        Some(inner_length) => Lexeme::blank(inner_length + "/**/".len()),
        None => Lexeme::token(Kind::Stray, rest.len()),
    }
}

/// The text from the `opening` quote to the next quote on its line. If there is no such quote, the
/// opening one alone is a stray.
fn quoted(rest: &str, opening: char) -> Lexeme {
    let start = opening.len_utf8();
    let end = start + prefix_length(&rest[start..], |c| !matches!(plain(c), '"' | '\n'));
    match rest[end..].chars().next() {
        None | Some('\n') => Lexeme::token(Kind::Stray, start),
        Some(closing) => Lexeme::token(Kind::Text, end + closing.len_utf8()),
    }
}

/// The longest symbol that `rest` starts with, or else its `first` character as a stray.
fn symbol(rest: &str, first: char) -> Lexeme {
    for symbol in SYMBOLS {
        let written = rest.chars().take(symbol.len());
        if written.clone().map(plain).eq(symbol.chars()) {
            return Lexeme::token(Kind::Symbol(symbol), written.map(char::len_utf8).sum());
        }
    }
    Lexeme::token(Kind::Stray, first.len_utf8())
}

/// The length of the longest prefix whose characters are all `wanted`.
fn prefix_length(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|c| !wanted(c)).unwrap_or(text.len())
}

/// The length of `12`, `1.`, `.5` or `1.5e-3`. The point of `1..5` is not part of it.
fn number_length(text: &str) -> usize {
    let digits_from = |from: usize| prefix_length(&text[from..], |c| c.is_ascii_digit());
    let mut end = digits_from(0);
    if text[end..].starts_with('.') && !text[end..].starts_with("..") {
        end += 1 + digits_from(end + 1);
    }
    if text[end..].starts_with(['e', 'E']) {
        let mut exponent = end + 1;
        if let Some(sign) = text[exponent..].chars().next()
            && matches!(plain(sign), '+' | '-')
        {
            exponent += sign.len_utf8();
        }
        if digits_from(exponent) > 0 {
            end = exponent + digits_from(exponent);
        }
    }
    end
}
