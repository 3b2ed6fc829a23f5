//! The three ways to keep a document with its buffer: in a GLB, beside it, or inside it.

use std::io::{self, BufWriter, Write};

use base64::{prelude::BASE64_STANDARD, write::EncoderWriter};

use crate::mesh::{Companion, Error, Format};

const DATA_URI: &str = "data:application/gltf-buffer;base64,";

/// The base64 encoder writes a kilobyte at a time, so its text is gathered into blocks that fill a
/// pipe.
const BASE64_BLOCK: usize = 1 << 16;

/// The most bytes that a file may have.
pub(super) fn most_bytes(format: Format) -> u64 {
    match format {
        Format::Glb => u32::MAX.into(),
        Format::Gltf | Format::Obj => u64::MAX,
    }
}

/// Writes the document and its buffer. `write_buffer` must write `length` bytes, a multiple of 4.
pub(super) fn write(
    json_with_uri: impl FnOnce(Option<String>) -> io::Result<Vec<u8>>,
    length: u64,
    format: Format,
    out: &mut dyn Write,
    companion: Option<Companion>,
    write_buffer: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    match (format, companion) {
        (Format::Glb, _) => {
            out.write_all(&glb_head(json_with_uri(None)?, length)?)?;
            write_buffer(out)?;
        }
        (_, Some(companion)) => {
            out.write_all(&json_with_uri(Some(percent_encoded(companion.name)))?)?;
            write_buffer(companion.out)?;
        }
        (_, None) => write_embedded(&json_with_uri(Some(DATA_URI.into()))?, out, write_buffer)?,
    }
    Ok(())
}

/// Writes `json`, with the buffer streamed into its data URI, which is still empty.
fn write_embedded(
    json: &[u8],
    out: &mut dyn Write,
    write_buffer: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    // Quotes in names are escaped, so this can only match the buffer's own key.
    let key = format!(r#""uri":"{DATA_URI}"#);
    let start = json
        .windows(key.len())
        .position(|text| text == key.as_bytes());
    let (head, tail) = json.split_at(start.expect("the buffer has a URI") + key.len());
    out.write_all(head)?;
    let buffered = BufWriter::with_capacity(BASE64_BLOCK, out);
    let mut base64 = EncoderWriter::new(buffered, &BASE64_STANDARD);
    write_buffer(&mut base64)?;
    let mut out = base64.finish()?;
    out.write_all(tail)?;
    out.flush()
}

/// All of a GLB that comes before the buffer: the file's header, the JSON chunk, and the header of
/// the binary chunk.
fn glb_head(mut json: Vec<u8>, buffer_length: u64) -> Result<Vec<u8>, Error> {
    const VERSION: u32 = 2;
    const FILE_HEADER: u64 = 12;
    const CHUNK_HEADER: u64 = 8;

    json.resize(json.len().next_multiple_of(4), b' ');
    let total = FILE_HEADER + CHUNK_HEADER + json.len() as u64 + CHUNK_HEADER + buffer_length;
    let total = u32::try_from(total).or(Err(Error::TooLarge))?;

    let mut head = Vec::new();
    head.extend(b"glTF");
    head.extend(VERSION.to_le_bytes());
    head.extend(total.to_le_bytes());
    head.extend((json.len() as u32).to_le_bytes());
    head.extend(b"JSON");
    head.extend(json);
    head.extend((buffer_length as u32).to_le_bytes());
    head.extend(b"BIN\0");
    Ok(head)
}

/// A file's path as a relative URI.
fn percent_encoded(path: &str) -> String {
    let mut uri = String::new();
    for byte in path.bytes() {
        if byte.is_ascii_alphanumeric() || b"-._~/".contains(&byte) {
            uri.push(byte.into());
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    uri
}
