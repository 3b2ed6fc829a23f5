//! The one place where the bytes of a user's file become text.

use std::borrow::Cow;

/// Reads UTF-8, or what a byte order mark says. A stray byte becomes [`char::REPLACEMENT_CHARACTER`].
pub(crate) fn decode(bytes: &[u8]) -> Decoded<'_> {
    let (text, _, has_stray_bytes) = encoding_rs::UTF_8.decode(bytes);
    Decoded {
        text,
        has_stray_bytes,
    }
}

pub(crate) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    pub has_stray_bytes: bool,
}
