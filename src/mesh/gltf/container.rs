//! The three ways to keep a document with its buffer: in a GLB, beside it, or inside it.

use std::fmt::Write as _;
use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use gltf_json::Root;

use super::{Companion, Error, Format};

/// The most bytes that a file may have.
pub(super) fn largest(format: Format) -> u64 {
    if format == Format::Glb {
        u32::MAX.into()
    } else {
        u64::MAX
    }
}

/// `buffer` must write `length` bytes, a multiple of 4.
pub(super) fn write(
    mut root: Root,
    length: usize,
    format: Format,
    out: &mut dyn Write,
    companion: Option<Companion>,
    buffer: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let mut json = |uri| {
        root.push(gltf_json::Buffer {
            byte_length: length.into(),
            uri,
            name: None,
            extensions: None,
            extras: Default::default(),
        });
        root.to_vec().map_err(io::Error::from)
    };
    match (format, companion) {
        (Format::Glb, _) => {
            out.write_all(&glb_head(json(None)?, length)?)?;
            buffer(out)?;
        }
        (_, Some(companion)) => {
            out.write_all(&json(Some(percent_encoded(companion.name)))?)?;
            buffer(companion.out)?;
        }
        (_, None) => {
            let (mut bytes, mut uri) = (
                Vec::new(),
                String::from("data:application/gltf-buffer;base64,"),
            );
            buffer(&mut bytes)?;
            BASE64_STANDARD.encode_string(bytes, &mut uri);
            out.write_all(&json(Some(uri))?)?;
        }
    }
    Ok(())
}

/// All of a GLB that comes before the buffer.
fn glb_head(mut json: Vec<u8>, buffer: usize) -> Result<Vec<u8>, Error> {
    json.resize(json.len().next_multiple_of(4), b' ');
    let word = |value: usize| {
        u32::try_from(value)
            .map(u32::to_le_bytes)
            .or(Err(Error::TooLarge))
    };
    let header = [*b"glTF", word(2)?, word(12 + 8 + json.len() + 8 + buffer)?];
    let (json_chunk, buffer_chunk) = ([word(json.len())?, *b"JSON"], [word(buffer)?, *b"BIN\0"]);
    Ok([
        header.as_flattened(),
        json_chunk.as_flattened(),
        &json,
        buffer_chunk.as_flattened(),
    ]
    .concat())
}

fn percent_encoded(path: &str) -> String {
    path.bytes().fold(String::new(), |mut uri, byte| {
        match byte.is_ascii_alphanumeric() || b"-._~/".contains(&byte) {
            true => uri.push(byte.into()),
            false => _ = write!(uri, "%{byte:02X}"),
        }
        uri
    })
}
