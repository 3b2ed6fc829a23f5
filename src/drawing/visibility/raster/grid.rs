//! The page as rows and columns of samples.

use std::ops::Range;

use crate::drawing::Page;
use crate::drawing::convex::Rect;

/// Samples are counted from the top left corner of the page, as pixels are.
#[derive(Clone, Copy)]
pub struct SampleGrid {
    /// The side of a sample.
    pub sample_size: f64,
    pub columns: usize,
    pub rows: usize,
    top: f64,
}

impl SampleGrid {
    pub fn new(page: &Page, sample_size: f64) -> Self {
        let [columns, rows] = page.size().map(|side| (side / sample_size).ceil() as usize);
        Self {
            sample_size,
            columns,
            rows,
            top: page.size()[1],
        }
    }

    /// The columns and rows of the samples whose centres are in `rect`.
    #[inline]
    pub fn centred_in(&self, rect: &Rect) -> [Range<usize>; 2] {
        self.spans(rect)
            .map(|[from, to]| (from + 0.5) as usize..(to + 0.5) as usize)
    }

    /// The columns and rows of the samples that `rect` touches.
    pub fn touched_by(&self, rect: &Rect) -> [Range<usize>; 2] {
        self.spans(rect)
            .map(|[from, to]| from as usize..(to + 1.) as usize)
    }

    #[inline]
    fn spans(&self, rect: &Rect) -> [[f64; 2]; 2] {
        let ([left, bottom], [right, top]) = (rect.lower(), rect.upper());
        let per_mm = self.sample_size.recip();
        [[left, right], [self.top - top, self.top - bottom]].map(|span| span.map(|mm| mm * per_mm))
    }

    /// The point of the page that is so many samples right and down.
    #[inline]
    pub fn point(&self, column: f64, row: f64) -> [f64; 2] {
        [column * self.sample_size, self.top - row * self.sample_size]
    }
}
