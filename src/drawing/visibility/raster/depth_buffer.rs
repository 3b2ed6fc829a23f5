//! Finding what is seen through the centre of each sample of a tile.

use std::cell::{Cell, RefCell};

use rstar::Envelope;

use super::grid::SampleGrid;
use crate::drawing::convex::{self, Rect};
use crate::drawing::tolerance::{CONTACT, SAME_LINE};
use crate::drawing::visibility::level_of_detail::{OPENING_BUDGET, Ordered, footprint, walk};
use crate::geometry::{Ball, Implicit, Ray, Vector};
use crate::scene::{Material, Node, Part, Subtree};

/// A subtree whose radius is less than this fraction of a sample counts as a solid ball.
const SOLID_RADIUS: f64 = 1. / 256.;

/// A corner may show up to this many samples past the last one at which its part is seen.
const OVERHANG: f64 = 1.5;

/// Stands for the hit of a sample at which nothing is seen.
const NOTHING: u32 = u32::MAX;

/// What is seen at a sample.
#[derive(Clone, Copy)]
pub struct Hit<'a> {
    pub material: &'a Material,
    /// Where the part is in the list of large ones, unless it is fine.
    pub large: Option<usize>,
    /// Of coplanar parts, the one with the greater order shows.
    order: u64,
}

pub struct DepthBuffer<'a> {
    pub grid: SampleGrid,
    /// The z of the nearest surface at each sample.
    pub depths: Vec<f64>,
    /// Where each sample's hit is in `hits`.
    numbers: Vec<u32>,
    hits: Vec<Hit<'a>>,
}

impl<'a> DepthBuffer<'a> {
    /// Parts go in front to back, so that most are found hidden, and most subtrees never opened.
    pub fn new(grid: SampleGrid, large: &[Ordered<Part<'a>>], fine: &[Ordered<Node<'a>>]) -> Self {
        let count = grid.columns.len() * grid.rows.len();
        let (mut depths, mut numbers) = (vec![f64::NEG_INFINITY; count], vec![NOTHING; count]);
        let pass = DepthPass {
            grid: &grid,
            depths: Cell::from_mut(&mut depths[..]).as_slice_of_cells(),
            numbers: Cell::from_mut(&mut numbers[..]).as_slice_of_cells(),
            hits: RefCell::default(),
        };
        let of_large = large.iter().map(|(_, part)| &part.transform);
        let transforms = of_large.chain(fine.iter().map(|(_, node)| match node {
            Node::Part(part) => &part.transform,
            Node::Subtree(subtree) => &subtree.transform,
        }));
        let depth_keys = transforms.map(|at| (-at.origin.z / CONTACT) as i64);
        let mut queue: Vec<_> = depth_keys.zip(0_usize..).collect();
        queue.sort_unstable();
        for (_, number) in queue {
            match large.get(number) {
                Some(part) => pass.add_part(part, Some(number)),
                None => pass.add_fine(fine[number - large.len()]),
            }
        }
        let hits = pass.hits.into_inner();
        Self {
            grid,
            depths,
            numbers,
            hits,
        }
    }

    #[inline]
    pub fn hit(&self, sample: [usize; 2]) -> Option<&Hit<'a>> {
        self.hits
            .get(self.numbers[self.grid.index(sample)] as usize)
    }

    #[inline]
    pub fn is_fine(&self, sample: [usize; 2]) -> bool {
        self.hit(sample).is_some_and(|hit| hit.large.is_none())
    }

    /// Whether fine parts are seen at all the samples that a rectangle touches.
    pub fn covers(&self, rect: &Rect) -> bool {
        let touched = self.grid.touching(rect);
        touched.samples().all(|sample| self.is_fine(sample))
    }

    /// For each sample, whether something is seen at it and at the eight around it. It then lies
    /// inside the tree's outline.
    pub fn interior(&self) -> Vec<bool> {
        let eroded = |mask: Vec<bool>, step: usize| {
            let mut result = vec![false; mask.len()];
            let threes = mask.iter().zip(mask.iter().skip(step));
            let threes = threes.zip(mask.iter().skip(2 * step));
            for (all, ((a, b), c)) in result.iter_mut().skip(step).zip(threes) {
                *all = a & b & c;
            }
            result
        };
        let width = self.grid.columns.len();
        let seen = self.numbers.iter().map(|&hit| hit != NOTHING).collect();
        let mut interior = eroded(eroded(seen, 1), width);
        for row in interior.chunks_mut(width) {
            (row[0], row[width - 1]) = (false, false);
        }
        interior
    }

    /// Each of the large parts that shows at some sample, with the rectangle round all of it that does.
    /// One so thin that it may pass between samples stays whole, unless it is behind all those near it.
    pub fn visible(&self, large: Vec<Ordered<Part<'a>>>) -> Vec<(Ordered<Part<'a>>, Rect)> {
        let mut seen: Vec<Option<Rect>> = vec![None; large.len()];
        let rows = self.numbers.chunks(self.grid.columns.len());
        for (row, numbers) in self.grid.rows.clone().zip(rows) {
            let mut column = self.grid.columns.start;
            for run in numbers.chunk_by(|a, b| a == b) {
                if let Some(number) = self.hits.get(run[0] as usize).and_then(|hit| hit.large) {
                    let [first, last] = [column, column + run.len() - 1]
                        .map(|column| self.grid.centre([column, row]));
                    let run = Rect::from_bounds(first, last);
                    seen[number].get_or_insert(run).merge(&run);
                }
                column += run.len();
            }
        }
        let window = |part: &Part, seen: Option<Rect>| {
            if part.sides()[0] >= self.grid.size {
                return Some(convex::grown(&seen?, OVERHANG * self.grid.size));
            }
            let rect = convex::grown(&footprint(part), SAME_LINE);
            let (block, near) = (self.grid.touching(&rect), part.support(Vector::z()));
            let is_behind = |sample| self.depths[self.grid.index(sample)] <= near;
            block.samples().any(is_behind).then_some(rect)
        };
        let pairs = large.into_iter().zip(seen);
        let windows = pairs.filter_map(|(part, seen)| Some((part, window(&part.1, seen)?)));
        windows.collect()
    }
}

/// A [`DepthBuffer`] while it is filled.
struct DepthPass<'b, 'a> {
    grid: &'b SampleGrid,
    depths: &'b [Cell<f64>],
    numbers: &'b [Cell<u32>],
    hits: RefCell<Vec<Hit<'a>>>,
}

impl<'a> DepthPass<'_, 'a> {
    fn add_fine(&self, node: Ordered<Node<'a>>) {
        let (mut opened, solid) = (0, Cell::new(None));
        let open = |subtree: &Subtree<'a>| {
            let ball = subtree.ball();
            let exposed = self.exposes(&ball);
            opened += usize::from(exposed);
            let whole = ball.radius < SOLID_RADIUS * self.grid.size || opened > OPENING_BUDGET;
            solid.set((exposed && whole).then_some(ball));
            exposed && !whole
        };
        for (order, node) in walk(node, open) {
            match node {
                Node::Part(part) => self.add_part(&(order, part), None),
                Node::Subtree(subtree) => {
                    if let Some(ball) = solid.take()
                        && let Some(Part { material, .. }) = subtree.parts().next()
                    {
                        let hit = Hit {
                            material,
                            large: None,
                            order,
                        };
                        self.add(&square(&ball), f64::MAX, hit, |point| {
                            ball_depth(&ball, point)
                        });
                    }
                }
            }
        }
    }

    fn add_part(&self, (order, part): &Ordered<Part<'a>>, large: Option<usize>) {
        let (rect, near) = (footprint(part), part.support(Vector::z()) + CONTACT);
        if !self.any(&rect, |index, _| self.depths[index].get() <= near) {
            return;
        }
        let (shape, to_cell) = (Implicit::new(part.polyhedron), part.transform.inverse());
        let hit = Hit {
            material: part.material,
            large,
            order: *order,
        };
        self.add(&rect, near, hit, |[x, y]| {
            let origin = to_cell.origin + to_cell.axis(0) * x + to_cell.axis(1) * y;
            let direction = to_cell.axis(2);
            Some(shape.clip(&Ray { origin, direction })?.exit)
        });
    }

    /// Adds a surface that lies within `rect` and behind `near`, given its z wherever it has one.
    fn add(&self, rect: &Rect, near: f64, hit: Hit<'a>, depth: impl Fn([f64; 2]) -> Option<f64>) {
        let mut hits = self.hits.borrow_mut();
        let (number, mut seen) = (hits.len() as u32, false);
        self.any(rect, |index, sample| {
            let (old, owner) = (self.depths[index].get(), &self.numbers[index]);
            let later = || {
                hits.get(owner.get() as usize)
                    .is_none_or(|other| hit.order > other.order)
            };
            if old <= near
                && let Some(z) = depth(self.grid.centre(sample))
                && (z > old + CONTACT || z >= old - CONTACT && later())
            {
                self.depths[index].set(z);
                owner.set(number);
                seen = true;
            }
            false
        });
        hits.extend(seen.then_some(hit));
    }

    /// Whether a ball would show at any sample.
    fn exposes(&self, ball: &Ball) -> bool {
        self.any(&square(ball), |index, sample| {
            let old = self.depths[index].get();
            old < ball.centre.z + ball.radius
                && ball_depth(ball, self.grid.centre(sample)).is_some_and(|z| z > old)
        })
    }

    /// Tries `test` on the index and place of each sample in `rect`, until it is true of one.
    #[inline]
    fn any(&self, rect: &Rect, mut test: impl FnMut(usize, [usize; 2]) -> bool) -> bool {
        let [columns, mut rows] = self.grid.centred_in(rect);
        !columns.is_empty()
            && rows.any(|row| {
                let indices = self.grid.index([columns.start, row])..;
                let mut samples = columns.clone().zip(indices);
                samples.any(|(column, index)| test(index, [column, row]))
            })
    }
}

/// The rectangle that a ball covers on the page.
#[inline]
pub fn square(&Ball { centre, radius }: &Ball) -> Rect {
    convex::rect_around([centre], radius)
}

#[inline]
fn ball_depth(ball: &Ball, [x, y]: [f64; 2]) -> Option<f64> {
    let rise = ball.radius.powi(2) - (x - ball.centre.x).powi(2) - (y - ball.centre.y).powi(2);
    (rise >= 0.).then(|| ball.centre.z + rise.sqrt())
}
