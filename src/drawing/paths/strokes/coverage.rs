//! The lines drawn so far, and where there is room for more.
//!
//! Lines are kept in a uniform grid, in which each cell has a linked list of the lines near it. A
//! *chain* is a series of lines, each of which starts where the one before ends. Lengths are in
//! millimetres, or in *widths*. Between two lines, a width is the mean of their two widths.

use super::line::Line;
use super::proximity::portion_within;
use crate::drawing::convex::{self, Portion, Rect, Segment};
use crate::drawing::visibility::raster::SampleGrid;

/// A line that comes within this many widths of another has run into it, and stops. The inks meet
/// at one width, so a line that stops a little nearer leaves no paper between them.
const TOUCH: f64 = 0.75;

/// A line goes on across other ink for up to this many widths, or half as many to reach its own end,
/// so that it is not broken at every crossing.
const CROSSING: f64 = 3.5;

/// The link that ends a cell's list. With this value for "none", a link is half the size of an
/// `Option`.
const END: u32 = u32::MAX;

/// The grid has about this many cells for each line, unless they would be under [`LEAST_CELL_WIDTHS`].
/// Fewer cells have longer lists to search, and more take more memory.
const CELLS_PER_LINE: f64 = 8.;

/// The least side of a cell, in widths of the finest line. In smaller cells, a dot would be in many.
const LEAST_CELL_WIDTHS: f64 = 5.;

/// A long line is looked up in pieces of at most this many cells, since a slanting line misses most of
/// the rectangle round it.
const PIECE_CELLS: f64 = 3.;

/// A link in a cell's list of lines. A line is listed in every cell within its own width of it.
struct Entry {
    /// The index of the line.
    line: u32,
    /// The index of the entry before this one in the cell, or [`END`].
    previous: u32,
}

/// Where a chain meets the lines that are drawn already. Spans are distances along the chain.
struct Encounters {
    /// The stretches that run into other lines.
    touching: Vec<Portion>,
    /// The stretches that are nearer to other lines than the clearance given to
    /// [`Coverage::room_for`].
    crowded: Vec<Portion>,
    /// The length of the whole chain.
    length: f64,
}

/// Lines, in a uniform grid.
pub struct Coverage {
    pub lines: Vec<Line>,
    grid: SampleGrid,
    /// For each cell, the index of its last entry, or [`END`].
    cells: Vec<u32>,
    entries: Vec<Entry>,
}

impl Coverage {
    /// Bare paper, for about `count` lines, none finer than `finest`.
    pub fn new(page: &Rect, finest: f64, count: usize) -> Self {
        // The side of a cell that gives a square page about `CELLS_PER_LINE` cells for each line.
        let by_count = convex::extent(page) / (CELLS_PER_LINE * count as f64 + 1.).sqrt();
        let grid = SampleGrid::new(page, by_count.max(LEAST_CELL_WIDTHS * finest));
        let cells = grid.samples().map(|_| END).collect();
        Self {
            lines: Vec::new(),
            grid,
            cells,
            entries: Vec::new(),
        }
    }

    /// Records a line as drawn.
    pub fn add(&mut self, line: Line) {
        for cell in cells_near(&self.grid, line.segment, line.width.mm()) {
            let previous = std::mem::replace(&mut self.cells[cell], self.entries.len() as u32);
            self.entries.push(Entry {
                line: self.lines.len() as u32,
                previous,
            });
        }
        self.lines.push(line);
    }

    /// The index of each line that may be near a segment, in order. A line is sure to be among them if
    /// it is no farther from the segment than `distance` plus the line's own width.
    pub fn near(&self, segment: Segment, distance: f64) -> impl Iterator<Item = usize> + use<> {
        let mut found = Vec::new();
        for cell in cells_near(&self.grid, segment, distance) {
            let mut entry = self.cells[cell];
            while entry != END {
                let Entry { line, previous } = self.entries[entry as usize];
                found.push(line);
                entry = previous;
            }
        }
        found.sort_unstable();
        found.dedup();
        found.into_iter().map(|line| line as usize)
    }

    /// What is worth drawing of a chain.
    ///
    /// The chain is divided where it runs into other lines. A stretch is drawn only if some point of it
    /// is `clearance` widths from them all, and short breaks between drawn stretches are filled in.
    /// `clearance` must be less than 2, since lines that are farther off are not looked at. It must be
    /// at least [`TOUCH`], since only the lines within it are tested for touching.
    pub fn room_for(&self, chain: &[Line], clearance: f64) -> Vec<Line> {
        let Encounters {
            touching,
            crowded,
            length,
        } = self.encounters(chain, clearance);
        if crowded.is_empty() {
            return chain.to_vec();
        }

        let clear: Vec<_> = convex::gaps(crowded, length).collect();
        let longest_break = CROSSING * chain[0].width.mm();
        let mut drawn: Vec<Portion> = Vec::new();
        for [mut from, mut to] in convex::gaps(touching, length) {
            let is_clear_somewhere = overlapping(&clear, [from, to]).next().is_some();
            if !is_clear_somewhere {
                continue;
            }
            // A stretch that stops just short of either end of the chain goes on to the end.
            if drawn.is_empty() && from < longest_break / 2. {
                from = 0.;
            }
            if length - to < longest_break / 2. {
                to = length;
            }
            if let Some([_, previous_end]) = drawn.last_mut()
                && from - *previous_end < longest_break
            {
                *previous_end = to;
            } else {
                drawn.push([from, to]);
            }
        }
        stretches(chain, &drawn)
    }

    /// Finds where a chain touches other lines, and where it is within `clearance` widths of them.
    fn encounters(&self, chain: &[Line], clearance: f64) -> Encounters {
        let mut touching = Vec::new();
        let mut crowded = Vec::new();
        let mut length = 0.;
        for line in chain {
            let start = length;
            let own_length = line.segment.length();
            length += own_length;
            for number in self.near(line.segment, line.width.mm()) {
                let other = &self.lines[number];
                let width = (line.width.mm() + other.width.mm()) / 2.;
                let within = |widths: f64| {
                    let portion = portion_within(&line.segment, &other.segment, widths * width)?;
                    Some(portion.map(|fraction| start + fraction * own_length))
                };
                if let Some(portion) = within(clearance) {
                    crowded.push(portion);
                    touching.extend(within(TOUCH));
                }
            }
        }
        Encounters {
            touching,
            crowded,
            length,
        }
    }
}

/// The portions that overlap the stretch between `from` and `to`. `portions` must be in order, and apart.
fn overlapping(portions: &[Portion], [from, to]: Portion) -> impl Iterator<Item = Portion> {
    let first = portions.partition_point(|&[_, end]| end <= from);
    let ahead = portions[first..].iter().copied();
    ahead.take_while(move |&[start, _]| start < to)
}

/// The pieces of a chain that lie within `portions`, which are distances along it, in order. A line of no
/// length gives no piece.
fn stretches(chain: &[Line], portions: &[Portion]) -> Vec<Line> {
    let mut pieces = Vec::new();
    let mut end = 0.;
    for line in chain {
        let start = end;
        let own_length = line.segment.length();
        end += own_length;
        if own_length == 0. {
            continue;
        }
        let fraction = |at: f64| ((at - start) / own_length).clamp(0., 1.);
        for portion in overlapping(portions, [start, end]) {
            pieces.push(line.along(line.segment.part(portion.map(fraction))));
        }
    }
    pieces
}

/// The index of each cell within `distance` of a segment. A cell may come twice.
fn cells_near(grid: &SampleGrid, segment: Segment, distance: f64) -> impl Iterator<Item = usize> {
    let piece_count = (segment.length() / (PIECE_CELLS * grid.size)) as u32 + 1;
    (0..piece_count).flat_map(move |number| {
        let portion = [number, number + 1].map(|end| f64::from(end) / f64::from(piece_count));
        let piece = segment.part(portion);
        let [columns, rows] = grid.touched_by(&convex::rect_around(piece.0, distance));
        rows.flat_map(move |row| columns.clone().map(move |column| grid.index([column, row])))
    })
}
