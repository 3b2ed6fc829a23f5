//! The page, or a piece of it, as rows and columns of samples.
//!
//! A *sample* is one square of the grid, given as `[column, row]`. Lengths are millimetres. The
//! page's y runs up, and rows run down.

use std::ops::Range;

use crate::drawing::convex::{self, Clipping, Polygon, Rect, Side};
use crate::geometry::{Plane, Point, Vector, centroid, cycle, extremes};

/// Samples are counted from the top left corner of the whole grid, as pixels are.
#[derive(Clone)]
pub struct SampleGrid {
    /// The side of a sample.
    pub size: f64,
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    /// The x and y of the whole grid's top left corner.
    top_left: [f64; 2],
}

/// What is added to the ends of a span, in samples, before they are rounded down to whole samples.
#[derive(Clone, Copy)]
struct Rounding {
    start: f64,
    end: f64,
}

impl SampleGrid {
    /// Covers `rect` with square samples of side `size`. The last row and column may overhang it.
    pub fn new(rect: &Rect, size: f64) -> Self {
        let [left, bottom] = rect.lower();
        let [right, top] = rect.upper();
        let covering = |length: f64| 0..(length / size).ceil() as usize;
        Self {
            size,
            columns: covering(right - left),
            rows: covering(top - bottom),
            top_left: [left, top],
        }
    }

    /// The block of the grid that lies within some columns and rows.
    pub fn cropped(&self, spans: [Range<usize>; 2]) -> Self {
        let [columns, rows] = self.clamped(spans);
        Self {
            columns,
            rows,
            ..*self
        }
    }

    /// The samples that `rect` touches.
    pub fn touching(&self, rect: &Rect) -> Self {
        self.cropped(self.touched_by(rect))
    }

    /// Narrows ranges of columns and rows to the ones that the grid has.
    #[inline]
    fn clamped(&self, [columns, rows]: [Range<usize>; 2]) -> [Range<usize>; 2] {
        let within = |span: Range<usize>, limits: &Range<usize>| {
            span.start.max(limits.start)..span.end.min(limits.end)
        };
        [within(columns, &self.columns), within(rows, &self.rows)]
    }

    /// The rectangle of the page that the samples cover.
    pub fn rect(&self) -> Rect {
        let corner = |column: usize, row: usize| self.point(column as f64, row as f64);
        let first = corner(self.columns.start, self.rows.start);
        Rect::from_corners(first, corner(self.columns.end, self.rows.end))
    }

    /// The column and row of each sample, in the order of their [`index`](Self::index).
    pub fn samples(&self) -> impl Iterator<Item = [usize; 2]> {
        let samples_in = |row| self.columns.clone().map(move |column| [column, row]);
        self.rows.clone().flat_map(samples_in)
    }

    /// Where a sample is in a list of all the grid's, row by row.
    #[inline]
    pub fn index(&self, [column, row]: [usize; 2]) -> usize {
        (row - self.rows.start) * self.columns.len() + column - self.columns.start
    }

    /// The column and row of the sample that holds a point, if the grid has it.
    #[inline]
    pub fn locate(&self, point: &Point) -> Option<[usize; 2]> {
        let x = point.x - self.top_left[0];
        let y = self.top_left[1] - point.y;
        let [column, row] = [x, y].map(|mm| (mm / self.size) as usize);
        let inside =
            x >= 0. && y >= 0. && self.columns.contains(&column) && self.rows.contains(&row);
        if inside { Some([column, row]) } else { None }
    }

    /// The columns and rows of the samples whose centres are in `rect`.
    #[inline]
    pub fn centred_in(&self, rect: &Rect) -> [Range<usize>; 2] {
        self.spans(
            rect,
            Rounding {
                start: 0.5,
                end: 0.5,
            },
        )
    }

    /// The columns and rows of the samples that `rect` touches.
    #[inline]
    pub fn touched_by(&self, rect: &Rect) -> [Range<usize>; 2] {
        self.spans(rect, Rounding { start: 0., end: 1. })
    }

    /// The columns and rows that `rect` spans, within the grid.
    #[inline]
    fn spans(&self, rect: &Rect, rounding: Rounding) -> [Range<usize>; 2] {
        let [left, bottom] = rect.lower();
        let [right, top] = rect.upper();
        let [x, y] = self.top_left;
        let per_mm = self.size.recip();
        // Converting through `u32` takes fewer instructions than straight to `usize`.
        let count = |mm: f64, added: f64| (mm * per_mm + added) as u32 as usize;
        self.clamped([
            count(left - x, rounding.start)..count(right - x, rounding.end),
            count(y - top, rounding.start)..count(y - bottom, rounding.end),
        ])
    }

    /// The point of the page that is so many samples right and down.
    #[inline]
    pub fn point(&self, column: f64, row: f64) -> [f64; 2] {
        let [left, top] = self.top_left;
        [left + column * self.size, top - row * self.size]
    }

    #[inline]
    pub fn centre(&self, [column, row]: [usize; 2]) -> [f64; 2] {
        self.point(f64::from(column as u32) + 0.5, f64::from(row as u32) + 0.5)
    }

    /// Visits each row that a convex polygon crosses, with the columns of the samples centred in it.
    pub fn scan(&self, polygon: &[Point], mut visit: impl FnMut(usize, Range<usize>)) {
        let [_, rows] = self.centred_in(&convex::bounding_rect(polygon));
        for row in rows {
            let [_, y] = self.centre([0, row]);
            let crosses_row = |[from, to]: &[Point; 2]| (from.y < y) != (to.y < y);
            let crossing_x =
                |[from, to]: [Point; 2]| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
            let [left, right] = extremes(cycle(polygon).filter(crosses_row).map(crossing_x));
            if left < right {
                let [columns, _] = self.centred_in(&Rect::from_bounds([left, y], [right, y]));
                visit(row, columns);
            }
        }
    }

    /// Cuts a polygon that lies in `plane` along the grid's lines, until `test` is the same at all
    /// the samples of each piece. Gives `found` each piece and the answer of `test` there. A piece
    /// with no sample centred in it is judged by its centroid.
    pub fn split(
        &self,
        polygon: Polygon,
        plane: &Plane,
        test: &dyn Fn(&Point) -> bool,
        found: &mut dyn FnMut(Polygon, bool),
    ) {
        let mut waiting = vec![polygon];
        while let Some(piece) = waiting.pop() {
            let block = self.cropped(self.centred_in(&convex::bounding_rect(&piece)));
            let walls: Vec<_> = convex::walls(&piece).collect();
            let points = block
                .samples()
                .map(|sample| plane.lift(self.centre(sample)));
            let inside = points.filter(|point| walls.iter().all(|wall| wall.distance(point) <= 0.));
            let mut answers = inside.map(|point| test(&point));
            let first_answer = answers.next().unwrap_or_else(|| test(&centroid(&piece)));
            let is_mixed = answers.any(|answer| answer != first_answer);
            if is_mixed {
                let cut = block.bisector();
                if cut.side(&piece) == Side::Both {
                    waiting.extend(cut.split(&piece));
                    continue;
                }
            }
            found(piece, first_answer);
        }
    }

    /// The plane along the line of sight that runs between two columns or rows, and most nearly
    /// halves the grid's longer sides.
    fn bisector(&self) -> Plane {
        let middle = |span: &Range<usize>| span.start.midpoint(span.end) as f64;
        let [x, y] = self.point(middle(&self.columns), middle(&self.rows));
        let normal = if self.rows.len() > self.columns.len() {
            Vector::y()
        } else {
            Vector::x()
        };
        Plane::through(Point::new(x, y, 0.), normal)
    }
}
