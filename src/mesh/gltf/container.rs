//! The three ways to keep a document with its buffer: in a GLB, beside it, or inside it.

use std::fmt::Write as _;
use std::io::{self, BufWriter, Write};

use base64::{prelude::BASE64_STANDARD, write::EncoderWriter};
use gltf_json::Root;

use crate::mesh::{Companion, Error, Format};

const DATA_URI: &str = "data:application/gltf-buffer;base64,";

/// The most bytes that a file may have.
pub(super) fn largest(format: Format) -> u64 {
    match format {
        Format::Glb => u32::MAX.into(),
        Format::Gltf | Format::Obj => u64::MAX,
    }
}

/// `buffer` must write `length` bytes, a multiple of 4.
pub(super) fn write(
    mut root: Root,
    length: u64,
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
            // Quotes in names are escaped, so this can only match the buffer's own key.
            let json = json(Some(DATA_URI.into()))?;
            let key = format!(r#""uri":"{DATA_URI}"#);
            let start = json
                .windows(key.len())
                .position(|text| text == key.as_bytes());
            let (head, tail) = json.split_at(start.expect("the buffer has a URI") + key.len());
            out.write_all(head)?;
            let mut base64 =
                EncoderWriter::new(BufWriter::with_capacity(1 << 16, out), &BASE64_STANDARD);
            buffer(&mut base64)?;
            let mut out = base64.finish()?;
            out.write_all(tail)?;
            out.flush()?;
        }
    }
    Ok(())
}

/// All of a GLB that comes before the buffer.
fn glb_head(mut json: Vec<u8>, buffer: u64) -> Result<Vec<u8>, Error> {
    json.resize(json.len().next_multiple_of(4), b' ');
    let length = json.len() as u64;
    let total = u32::try_from(12 + 8 + length + 8 + buffer).or(Err(Error::TooLarge))?;
    let [version, total, length, buffer] =
        [2, total, length as u32, buffer as u32].map(u32::to_le_bytes);
    let (before, after) = (
        [*b"glTF", version, total, length, *b"JSON"],
        [buffer, *b"BIN\0"],
    );
    Ok([before.as_flattened(), &json, after.as_flattened()].concat())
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
