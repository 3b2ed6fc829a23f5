//! The page as rows and columns of grains.

use std::ops::Range;

use crate::drawing::Page;
use crate::drawing::convex::Rect;

/// Grains are counted from the top left corner of the page, as pixels are.
#[derive(Clone, Copy)]
pub struct Grid {
    /// The side of a grain.
    pub grain: f64,
    pub columns: usize,
    pub rows: usize,
    top: f64,
}

impl Grid {
    pub fn new(page: &Page, grain: f64) -> Self {
        let [columns, rows] = page.size().map(|side| (side / grain).ceil() as usize);
        Self {
            grain,
            columns,
            rows,
            top: page.size()[1],
        }
    }

    /// The columns and rows of the grains whose centres are in `rect`.
    #[inline]
    pub fn centred_in(&self, rect: &Rect) -> [Range<usize>; 2] {
        self.spans(rect)
            .map(|[from, to]| (from + 0.5) as usize..(to + 0.5) as usize)
    }

    /// The columns and rows of the grains that `rect` touches.
    pub fn touched_by(&self, rect: &Rect) -> [Range<usize>; 2] {
        self.spans(rect)
            .map(|[from, to]| from as usize..(to + 1.) as usize)
    }

    #[inline]
    fn spans(&self, rect: &Rect) -> [[f64; 2]; 2] {
        let ([left, bottom], [right, top]) = (rect.lower(), rect.upper());
        let per_mm = self.grain.recip();
        [[left, right], [self.top - top, self.top - bottom]].map(|span| span.map(|mm| mm * per_mm))
    }

    /// The point of the page that is so many grains right and down.
    #[inline]
    pub fn point(&self, column: f64, row: f64) -> [f64; 2] {
        [column * self.grain, self.top - row * self.grain]
    }
}
