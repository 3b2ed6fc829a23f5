//! A grid of which only a band of rows is in memory.

use std::ops::{Index, Range};

use rayon::prelude::*;

/// Cores share a row in runs of at least so many entries, so that none waits for the last row of a band.
const LEAST_TASK: usize = 32;

pub struct BandedGrid<T> {
    /// Columns and rows in the whole grid.
    size: [usize; 2],
    /// The number of the first row held.
    first: usize,
    rows: Vec<Vec<T>>,
}

impl<T> BandedGrid<T> {
    pub fn new(size: [usize; 2]) -> Self {
        Self {
            size,
            first: 0,
            rows: Vec::new(),
        }
    }

    /// Moves down to hold the rows within `margin` of `band`. `make` gives each new entry from
    /// its column and row, on all cores. Bands must come from the top down, with no gaps.
    pub fn advance(
        &mut self,
        band: &Range<usize>,
        margin: usize,
        make: impl Fn([usize; 2]) -> T + Sync,
    ) where
        T: Send,
    {
        let first = band.start.saturating_sub(margin);
        self.rows.drain(..first - self.first);
        self.first = first;
        let [columns, rows] = self.size;
        let missing = first + self.rows.len()..(band.end + margin).min(rows);
        let make_row = |y| {
            let entries = (0..columns).into_par_iter().with_min_len(LEAST_TASK);
            entries.map(|x| make([x, y])).collect()
        };
        // Rows differ in cost, so each is a task of its own.
        self.rows
            .par_extend(missing.into_par_iter().with_max_len(1).map(make_row));
    }

    /// `None` outside the rows held and outside the grid, so an index that wrapped below 0 is safe.
    #[inline]
    pub fn get(&self, [x, y]: [usize; 2]) -> Option<&T> {
        self.rows.get(y.wrapping_sub(self.first))?.get(x)
    }

    /// Columns and rows in the whole grid.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// A row that is held.
    #[inline]
    pub fn row(&self, y: usize) -> &[T] {
        &self.rows[y - self.first]
    }

    /// Visits the entries within `reach` of `[x, y]`, itself included, each with its distance along both
    /// axes. Their rows must be held.
    #[inline]
    pub fn for_each_around(
        &self,
        [x, y]: [usize; 2],
        reach: usize,
        mut visit: impl FnMut(&T, [usize; 2]),
    ) {
        let [columns, rows] = self.size;
        let left = x.saturating_sub(reach);
        let right = columns.min(x + reach + 1);
        for row in y.saturating_sub(reach)..rows.min(y + reach + 1) {
            for (entry, column) in self.row(row)[left..right].iter().zip(left..) {
                visit(entry, [column.abs_diff(x), row.abs_diff(y)]);
            }
        }
    }
}

impl<T> Index<[usize; 2]> for BandedGrid<T> {
    type Output = T;

    #[inline]
    fn index(&self, [x, y]: [usize; 2]) -> &T {
        &self.row(y)[x]
    }
}
