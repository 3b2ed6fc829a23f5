//! The file formats.

// What the writers share.
mod image;
mod inking;
pub(super) mod rasteriser;
mod shared;

mod eps;
mod pdf;
pub(super) mod png;
mod svg;

use std::io::{BufWriter, Write};

pub(crate) use pdf::write as write_pdf;

use super::sheets::Canvas;
use super::{Error, Options, Page};
use crate::keyword::keywords;

/// Enough that a file of many megabytes takes few calls to the system.
const BUFFER_BYTES: usize = 1 << 16;

keywords! {
    /// A kind of file that holds a [`Drawing`](super::Drawing).
    pub enum Format {
        Svg = "svg": "SVG 1.1, sized in millimetres",
        Pdf = "pdf": "PDF with a TrimBox and a BleedBox, and PDF/X for a press",
        Eps = "eps": "Encapsulated PostScript 3.0",
        Png = "png": "Anti-aliased 8-bit sRGB, with its resolution recorded",
    }
}

impl Format {
    /// The usual extension of a file's name, without the dot. A format parses from it.
    pub fn extension(self) -> &'static str {
        crate::Keyword::name(self)
    }

    pub(super) fn has_transparency(self, options: &Options) -> bool {
        match self {
            Self::Svg | Self::Png => true,
            Self::Pdf => options.press().is_none(),
            Self::Eps => false,
        }
    }

    /// Writes a canvas that holds `page`, or a piece of it.
    pub(super) fn write(
        self,
        canvas: Canvas,
        page: &Page,
        options: &Options,
        out: impl Write,
    ) -> Result<(), Error> {
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
        match self {
            Self::Svg if canvas.picture.is_some() => return Err(Error::NotVector),
            Self::Svg => svg::write(&canvas, options, &mut out)?,
            Self::Pdf => pdf::write([canvas], options, &mut out)?,
            Self::Eps => eps::write(&canvas, options, &mut out)?,
            Self::Png => {
                png::write_canvas(&canvas, page.pixels()?, page.pixel(), options, &mut out)?
            }
        }
        Ok(out.flush()?)
    }
}
