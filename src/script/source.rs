//! A script's text.

use super::lexer::Token;
use super::span::Span;
use super::{MAX_SCRIPT_BYTES, Problem};
use crate::text;

const SAVE_AS_UTF_8: &str = "save the script as plain text in UTF-8";

#[derive(Clone, Debug)]
pub(super) struct Source {
    pub name: String,
    /// Lines end in `\n` alone.
    pub text: String,
    has_stray_bytes: bool,
}

impl Source {
    /// A source with no text, for a problem that has no place.
    pub fn empty(name: &str) -> Self {
        Self {
            name: name.into(),
            text: String::new(),
            has_stray_bytes: false,
        }
    }

    pub fn decode(name: &str, bytes: &[u8]) -> Result<Self, Problem> {
        if bytes.len() > MAX_SCRIPT_BYTES {
            let message = format!(
                "the script is larger than the limit of {} MiB",
                MAX_SCRIPT_BYTES >> 20
            );
            return Err(Problem::new(message).hint("use rules and `repeat` for what recurs"));
        }
        let decoded = text::decode(bytes);
        let text = decoded.text.trim_end_matches('\0');
        if text.contains('\0') {
            return Err(Problem::new("this file is not UTF-8 text").hint(SAVE_AS_UTF_8));
        }
        // The last two are Unicode's "next line" and "line separator".
        let text = text
            .replace("\r\n", "\n")
            .replace(['\r', '\u{85}', '\u{2028}'], "\n");
        Ok(Self {
            name: name.into(),
            text,
            has_stray_bytes: decoded.has_stray_bytes,
        })
    }

    /// The error for the first stray byte outside the comments.
    pub fn stray_byte_among(&self, tokens: &[Token]) -> Option<Problem> {
        let is_stray = |token: &&Token| {
            token
                .span
                .of(&self.text)
                .contains(char::REPLACEMENT_CHARACTER)
        };
        let token = tokens.iter().find(is_stray)?;
        Some(Problem::at(token.span, "this character is not UTF-8").hint(SAVE_AS_UTF_8))
    }

    /// The warning for stray bytes in a script that could be read all the same.
    pub fn stray_byte_warning(&self) -> Option<Problem> {
        if !self.has_stray_bytes {
            return None;
        }
        let start = self.text.find(char::REPLACEMENT_CHARACTER)?;
        let span = Span {
            start: start as u32,
            end: (start + char::REPLACEMENT_CHARACTER.len_utf8()) as u32,
        };
        let message = "this character is not UTF-8, which makes no difference to the tree";
        Some(Problem::at(span, message).hint(SAVE_AS_UTF_8))
    }

    /// The line and column at which `span` starts, both counted from 1, the column in characters.
    pub fn position(&self, span: Span) -> (usize, usize) {
        let before = &self.text[..span.start as usize];
        let before_on_line = before.rsplit('\n').next().unwrap_or_default();
        let line = before.matches('\n').count() + 1;
        let column = before_on_line.chars().count() + 1;
        (line, column)
    }
}
