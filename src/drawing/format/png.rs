//! PNG, written as its rows arrive so that no picture is ever whole in memory.

use std::io::{self, Write};

use png::ColorType::{Rgb, Rgba};
use png::{Compression, Encoder, PixelDimensions, SrgbRenderingIntent, Unit};
use png::{ScaledFloat, SourceChromaticities};

use super::rasteriser;
use super::shared::{CREATOR, title};
use crate::drawing::Options;
use crate::drawing::paper::MM_PER_INCH;
use crate::drawing::sheets::Canvas;

/// The size of the encoder's buffer, and so of each chunk of image data in the file.
const CHUNK_BYTES: usize = 1 << 16;

/// Writes a canvas at this `size` in pixels, whose side is `pixel` millimetres. A picture on it is moved
/// only by whole pixels, so it stays as sharp as it was made.
pub fn write_canvas(
    canvas: &Canvas,
    size: [u32; 2],
    pixel: f64,
    options: &Options,
    out: &mut impl Write,
) -> io::Result<()> {
    let bands = rasteriser::rows(canvas, size, pixel);
    let Some(picture) = &canvas.picture else {
        return write(size, options, bands, out);
    };
    if let Some(png) = picture.whole_png()
        && canvas.marks.is_empty()
    {
        return out.write_all(png);
    }
    let [left, top] = canvas
        .printed_start()
        .map(|mm| (mm / pixel).round() as usize);
    let mut sources = std::iter::repeat_n(Vec::new(), top).chain(picture.rows());
    let with_picture = bands.map(|mut band| {
        for (row, source) in band.chunks_mut(size[0] as usize).zip(&mut sources) {
            for (pixel, new) in row.iter_mut().skip(left).zip(source) {
                *pixel = new;
            }
        }
        band
    });
    write(size, options, with_picture, out)
}

/// Each item of `rows` is some whole rows, from the top down, of sRGB bytes with straight alpha.
/// With a background the picture is taken to be opaque, and the file has no alpha channel.
pub fn write(
    [width, height]: [u32; 2],
    options: &Options,
    rows: impl Iterator<Item = Vec<[u8; 4]>>,
    out: &mut impl Write,
) -> io::Result<()> {
    let opaque = options.background.is_some();
    let mut out = ErrorKeeper { out, error: None };
    let mut encoder = Encoder::new(&mut out, width, height);
    encoder.set_color(if opaque { Rgb } else { Rgba });
    encoder.set_compression(Compression::Balanced);
    declare_srgb(&mut encoder);
    let per_metre = (options.dpi * 1000. / MM_PER_INCH).round() as u32;
    encoder.set_pixel_dims(Some(PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: Unit::Meter,
    }));
    let encode = || {
        encoder.add_text_chunk("Software".into(), CREATOR.into())?;
        if let Some(title) = title(options) {
            encoder.add_itxt_chunk("Title".into(), title)?;
        }
        let mut file = encoder.write_header()?;
        let mut stream = file.stream_writer_with_size(CHUNK_BYTES)?;
        for pixels in rows {
            if opaque {
                let rgb: Vec<_> = pixels.iter().map(|&[r, g, b, _]| [r, g, b]).collect();
                stream.write_all(rgb.as_flattened())?;
            } else {
                stream.write_all(pixels.as_flattened())?;
            }
        }
        stream.finish()?;
        file.finish()
    };
    let outcome = encode().map_err(io::Error::other);
    match out.error {
        Some(error) => Err(error),
        None => outcome,
    }
}

/// Records in the file that its colours are sRGB.
fn declare_srgb<W: Write>(encoder: &mut Encoder<'_, W>) {
    encoder.set_source_srgb(SrgbRenderingIntent::RelativeColorimetric);
    // The gamma and primaries of sRGB, in units of 1/100,000, for readers that ignore the sRGB chunk.
    encoder.set_source_gamma(ScaledFloat::from_scaled(45_455));
    let point = |x, y| (ScaledFloat::from_scaled(x), ScaledFloat::from_scaled(y));
    encoder.set_source_chromaticities(SourceChromaticities {
        white: point(31_270, 32_900),
        red: point(64_000, 33_000),
        green: point(30_000, 60_000),
        blue: point(15_000, 6_000),
    });
}

/// Keeps the first error of a writer. The encoder passes on only an error's text, and a caller needs
/// the error's kind to tell a closed pipe from a full disk.
struct ErrorKeeper<W> {
    out: W,
    error: Option<io::Error>,
}

impl<W: Write> ErrorKeeper<W> {
    /// Keeps a failure if it is the first, and passes on an error of the first failure's kind.
    fn note(&mut self, outcome: io::Result<()>) -> io::Result<()> {
        let Err(error) = outcome else {
            return Ok(());
        };
        let first = self.error.get_or_insert(error);
        Err(first.kind().into())
    }
}

impl<W: Write> Write for ErrorKeeper<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let outcome = self.out.write_all(bytes);
        self.note(outcome)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let outcome = self.out.flush();
        self.note(outcome)
    }
}
