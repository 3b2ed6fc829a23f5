//! How PDF and PostScript colour each path: in sRGB, or in the inks of a press.

use crate::Colour;
use crate::drawing::Options;
use crate::drawing::convex;
use crate::drawing::paths::{self, Contour, Opacity, Paint, Path, Srgb8};
use crate::drawing::press::Press;
use crate::drawing::sheets::Canvas;

const BLACK: Srgb8 = [0; 3];

/// Black ink alone looks washed out over more square millimetres than this. On smaller shapes, the
/// other inks would show as a fringe wherever the plates are out of register.
const LARGE_BLACK: f64 = 25.;

/// Each number is from 0 to 1.
#[derive(Clone, Copy)]
pub enum DeviceColour {
    Rgb([f32; 3]),
    Cmyk([f32; 4]),
    /// So much black ink, printed over the other inks and not in their place.
    Overprint(f32),
    /// On every plate.
    Registration,
}

/// The colours of one canvas.
#[derive(Clone, Copy)]
pub struct Inking<'a> {
    press: Option<Press<'a>>,
    /// All the black fills of a page are printed alike, or a seam would show between them.
    has_rich_black: bool,
    /// Crop marks also serve to line up the plates. Those of a poster are for a home printer.
    marks_register: bool,
}

impl<'a> Inking<'a> {
    pub fn new(canvas: &Canvas, options: &'a Options) -> Self {
        let is_large = |contour: &Contour| {
            let corners: Vec<_> = contour.vertices.iter().map(paths::point).collect();
            convex::area(&corners).abs() > LARGE_BLACK
        };
        let is_large_and_black =
            |path: &Path| is_black_fill(path) && path.contours.iter().any(is_large);
        let press = options.press();
        Self {
            press,
            has_rich_black: press.is_some() && canvas.paths.iter().any(is_large_and_black),
            marks_register: press.is_some() && options.crop_marks,
        }
    }

    pub fn of_area(self, colour: Colour) -> DeviceColour {
        let [red, green, blue] = colour.bytes().map(|channel| f64::from(channel) / 255.);
        match self.press {
            // Rounding up gives a reader the same 8 bits back, even if it truncates.
            None => {
                DeviceColour::Rgb([red, green, blue].map(|it| ((it * 1e4).ceil() / 1e4) as f32))
            }
            Some(press) => DeviceColour::Cmyk(press.inks(colour).map(short)),
        }
    }

    /// A path's opacity is left to the caller, unless this is a shadow for a press.
    pub fn of_path(self, path: &Path) -> DeviceColour {
        if self.press.is_some() && path.colour == BLACK {
            if let Opacity::Shadow(alpha) = path.opacity {
                return DeviceColour::Overprint(short(f64::from(alpha) / 255.));
            }
            if path.paint != Paint::Fill || !self.has_rich_black {
                return DeviceColour::Overprint(1.);
            }
        }
        let [red, green, blue] = path.colour.map(|channel| f64::from(channel) / 255.);
        self.of_area(Colour::new(red, green, blue))
    }

    pub fn of_mark(self, mark: &Path) -> DeviceColour {
        if self.marks_register {
            DeviceColour::Registration
        } else {
            self.of_path(mark)
        }
    }
}

fn is_black_fill(path: &Path) -> bool {
    path.colour == BLACK && path.paint == Paint::Fill && path.opacity == Opacity::Opaque
}

/// A tenth of a percent is finer than any plate holds.
fn short(ink: f64) -> f32 {
    ((ink * 1e3).round() / 1e3) as f32
}
