//! The file formats, and what their writers share.

mod eps;
mod pdf;
pub(super) mod png;
mod rasteriser;
mod svg;

use std::io::{BufWriter, Write};

use super::page::MM_PER_POINT;
use super::paths::Srgb8;
use super::{Drawing, Error, Options};
use crate::keyword::keywords;

/// The program named in each file.
const CREATOR: &str = concat!("boxwood ", env!("CARGO_PKG_VERSION"));

keywords! {
    /// A kind of file that holds a [`Drawing`].
    pub enum Format {
        Svg = "svg": "SVG 1.1, sized in millimetres",
        Pdf = "pdf": "One page of PDF 1.4, with a TrimBox and a BleedBox",
        Eps = "eps": "Encapsulated PostScript 3.0",
        Png = "png": "Anti-aliased 8-bit sRGB, with its resolution recorded",
    }
}

impl Format {
    /// The usual extension of a file's name, without the dot. A format parses from it.
    pub fn extension(self) -> &'static str {
        crate::Keyword::name(self)
    }

    pub(super) fn write(self, drawing: &Drawing, out: impl Write) -> Result<(), Error> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        match self {
            Self::Svg => svg::write(drawing, &mut out)?,
            Self::Pdf => pdf::write(drawing, &mut out)?,
            Self::Eps => eps::write(drawing, &mut out)?,
            Self::Png => {
                let pixels = drawing.page.pixels()?;
                let rows = rasteriser::rows(drawing, pixels);
                png::write(pixels, &drawing.options, rows, &mut out)?;
            }
        }
        Ok(out.flush()?)
    }
}

/// The title without the characters that some format forbids, unless nothing is left of it.
fn title(options: &Options) -> Option<String> {
    let allowed = |c: &char| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}');
    let title: String = options.name.chars().filter(allowed).take(200).collect();
    Some(title).filter(|title| !title.is_empty())
}

fn points(mm: f64) -> f64 {
    mm / MM_PER_POINT
}

/// A colour as PDF and PostScript take it, each number from 0 to 1.
enum DeviceColour {
    Rgb([f32; 3]),
    Cmyk([f32; 4]),
}

impl DeviceColour {
    /// In CMYK, black ink replaces all the grey in a colour, so no colour takes more than 300% ink.
    fn new(colour: Srgb8, options: &Options) -> Self {
        // Rounding up keeps the 8-bit value even in a reader that truncates.
        let short = |fraction: f64| ((fraction * 1e4).ceil() / 1e4) as f32;
        let [r, g, b] = colour.map(|channel| f64::from(channel) / 255.);
        if !options.cmyk {
            return Self::Rgb([r, g, b].map(short));
        }
        let brightest = r.max(g).max(b);
        let ink = |channel| {
            if brightest > 0. {
                1. - channel / brightest
            } else {
                0.
            }
        };
        Self::Cmyk([ink(r), ink(g), ink(b), 1. - brightest].map(short))
    }
}
