//! A picture as PDF and PostScript hold one: its samples, deflated after PNG's "up" filter.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use rayon::prelude::*;

use crate::Colour;
use crate::drawing::backdrop::Backdrop;
use crate::drawing::press::PictureInks;
use crate::drawing::sheets::Excerpt;

/// The number by which both formats ask a reader to undo PNG's filters.
pub const PNG_PREDICTOR: i32 = 15;

/// The byte that starts a row from which the one above has been subtracted.
const UP_FILTER: u8 = 2;

/// So many pixels are enough work for a thread.
const TASK_PIXELS: usize = 512;

pub struct Image {
    pub size: [usize; 2],
    /// Samples in a pixel.
    pub channels: usize,
    pub deflated: Vec<u8>,
}

impl Image {
    /// The colours, without their opacity.
    pub fn colours(picture: &Excerpt) -> io::Result<Self> {
        Self::new(picture, |[red, green, blue, _]| [red, green, blue])
    }

    pub fn opacity(picture: &Excerpt) -> io::Result<Self> {
        Self::new(picture, |[.., alpha]| [alpha])
    }

    /// The picture on white paper: in these inks, or else in sRGB.
    pub fn opaque(picture: &Excerpt, inks: Option<&PictureInks>) -> io::Result<Self> {
        let paper = Backdrop::new(Colour::WHITE);
        let seen = |[red, green, blue, alpha]: [u8; 4]| {
            paper.under([red, green, blue], f64::from(alpha) / 255.)
        };
        match inks {
            Some(inks) => Self::new(picture, |pixel| inks.of(seen(pixel))),
            None => Self::new(picture, seen),
        }
    }

    fn new<const N: usize>(
        picture: &Excerpt,
        samples: impl Fn([u8; 4]) -> [u8; N] + Sync,
    ) -> io::Result<Self> {
        let size @ [width, _] = picture.size();
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
        let mut above = vec![[0; N]; width];
        for pixels in picture.rows() {
            let pixels = pixels.par_iter().with_min_len(TASK_PIXELS);
            let row: Vec<[u8; N]> = pixels.map(|&pixel| samples(pixel)).collect();
            let pairs = row.as_flattened().iter().zip(above.as_flattened());
            let mut filtered = vec![UP_FILTER];
            filtered.extend(pairs.map(|(own, over)| own.wrapping_sub(*over)));
            encoder.write_all(&filtered)?;
            above = row;
        }
        Ok(Self {
            size,
            channels: N,
            deflated: encoder.finish()?,
        })
    }
}
