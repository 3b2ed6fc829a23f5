//! Dividing a page among smaller sheets, which are trimmed and glued together into a poster.
//!
//! Each sheet shows a *window* of the page, at its true size. The windows start at the page's top left
//! corner, and each shares a strip with the next. Round the window is a band of marks, and round that
//! the sheet's bare margin. Lengths are in millimetres.

use super::error::Error;
use super::limits::{MAX_PAGE_MM, MAX_SHEETS};
use super::options::Options;
use super::paper::{Orientation, Paper};
use crate::range;

/// The usual margin along a sheet's long edges, and along its short ones. Home printers leave a quarter
/// of an inch bare, but DeskJets leave up to 14.5 mm at the end of the sheet.
const HOME_MARGINS: [f64; 2] = [7., 15.];

/// The width of the band that holds the marks.
pub const MARK_BAND: f64 = 4.;

/// Wide enough for a stick of glue.
const DEFAULT_OVERLAP: f64 = 10.;

/// The shortest side of a sheet, which is a postcard's. A smaller one has no room for its label.
const LEAST_SIDE: f64 = 100.;

/// The most of a sheet's shorter side that one margin may take.
const MOST_MARGIN_FRACTION: f64 = 1. / 4.;

/// The most of a window's shorter side that neighbours may share.
const MOST_OVERLAP_FRACTION: f64 = 1. / 3.;

/// A page that passes the end of a window by less than this does so only by rounding.
const ROUNDING: f64 = 1e-6;

/// How a page is divided among smaller sheets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Poster {
    page_size: [f64; 2],
    tiling: Tiling,
}

/// One sheet of a [`Poster`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PosterSheet {
    /// Counted from 1, at the top.
    pub row: usize,
    /// Counted from 1, at the left.
    pub column: usize,
}

/// Sheets that lie one way up, and how they join. Each pair is across and then down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tiling {
    sheet_size: [f64; 2],
    margins: [f64; 2],
    overlap: f64,
}

impl Tiling {
    /// The sheets upright, and on their sides.
    pub fn both_ways(paper: Paper, options: &Options) -> Result<[Self; 2], Error> {
        let sheet_size @ [short, long] = paper.turned(Orientation::Portrait, [1.; 2]);
        for side in sheet_size {
            range::check("a side of --tile", side, LEAST_SIDE..=MAX_PAGE_MM, "mm")?;
        }
        let mut margins = HOME_MARGINS;
        if let Some(margin) = options.tile_margin {
            let widest = (short * MOST_MARGIN_FRACTION).floor();
            margins = [range::check("--tile-margin", margin, 0.0..=widest, "mm")?; 2];
        }
        let upright = Self {
            sheet_size,
            margins,
            overlap: options.overlap.unwrap_or(DEFAULT_OVERLAP),
        };
        let [width, height] = upright.window_size();
        let most_overlap = (width.min(height) * MOST_OVERLAP_FRACTION).floor();
        range::check("--overlap", upright.overlap, 0.0..=most_overlap, "mm")?;
        let on_its_side = Self {
            sheet_size: [long, short],
            margins: [margins[1], margins[0]],
            ..upright
        };
        Ok([upright, on_its_side])
    }

    /// The page that fills so many columns and rows.
    pub fn filled(&self, counts: [u32; 2]) -> [f64; 2] {
        [0, 1].map(|axis| f64::from(counts[axis]) * self.step(axis) + self.overlap)
    }

    fn inset(&self) -> [f64; 2] {
        self.margins.map(|margin| margin + MARK_BAND)
    }

    fn window_size(&self) -> [f64; 2] {
        [0, 1].map(|axis| self.sheet_size[axis] - 2. * self.inset()[axis])
    }

    /// How far each window starts past the one before.
    fn step(&self, axis: usize) -> f64 {
        self.window_size()[axis] - self.overlap
    }
}

impl Poster {
    /// Takes whichever tiling needs fewer sheets, and the first if both need as many.
    pub(super) fn new(page_size: [f64; 2], tilings: [Tiling; 2]) -> Result<Self, Error> {
        let [first, second] = tilings.map(|tiling| Self { page_size, tiling });
        let poster = std::cmp::min_by_key(first, second, Self::sheet_count);
        if poster.sheet_count() > MAX_SHEETS {
            return Err(Error::TooManySheets {
                sheets: poster.sheet_count(),
                fixes: Vec::new(),
            });
        }
        Ok(poster)
    }

    /// The width and height of each sheet, in millimetres.
    pub fn sheet_size(&self) -> [f64; 2] {
        self.tiling.sheet_size
    }

    /// The bare edge at the left and right of each sheet, and at its top and bottom, in millimetres.
    pub fn margins(&self) -> [f64; 2] {
        self.tiling.margins
    }

    /// The width of the strip that neighbours share, in millimetres.
    pub fn overlap(&self) -> f64 {
        self.tiling.overlap
    }

    /// How many sheets lie side by side.
    pub fn columns(&self) -> usize {
        self.count_along(0)
    }

    /// How many sheets lie one above another.
    pub fn rows(&self) -> usize {
        self.count_along(1)
    }

    /// Every sheet, row by row.
    pub fn sheets(&self) -> impl Iterator<Item = PosterSheet> + use<> {
        let columns = self.columns();
        (1..=self.rows())
            .flat_map(move |row| (1..=columns).map(move |column| PosterSheet { row, column }))
    }

    /// How far the picture starts right of and below the top left corner of each sheet, in millimetres.
    pub fn inset(&self) -> [f64; 2] {
        self.tiling.inset()
    }

    /// The width and height of the piece of the page that a full sheet shows, in millimetres.
    pub fn full_window(&self) -> [f64; 2] {
        self.tiling.window_size()
    }

    /// How far a sheet's piece starts right of and below the page's top left corner, in millimetres.
    pub fn window_start(&self, sheet: PosterSheet) -> [f64; 2] {
        [
            (sheet.column - 1) as f64 * self.tiling.step(0),
            (sheet.row - 1) as f64 * self.tiling.step(1),
        ]
    }

    /// The width and height of a sheet's piece. The last of a row or column ends with the page.
    pub fn window_size(&self, sheet: PosterSheet) -> [f64; 2] {
        let start = self.window_start(sheet);
        [0, 1].map(|axis| self.full_window()[axis].min(self.page_size[axis] - start[axis]))
    }

    fn sheet_count(&self) -> usize {
        self.rows() * self.columns()
    }

    fn count_along(&self, axis: usize) -> usize {
        // A row of `n` windows covers `n` steps and one overlap.
        let length = self.page_size[axis] - self.overlap() - ROUNDING;
        (length / self.tiling.step(axis)).ceil().max(1.) as usize
    }
}
