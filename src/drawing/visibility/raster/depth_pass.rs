//! Filling a depth buffer, by casting a ray through the centre of each sample.
//!
//! Each part in turn is tried at the samples in its rectangle. Parts and subtrees go in front to
//! back, and a subtree is opened only if its bounding ball would show at some sample. So most of a
//! dense tree is found hidden, or between samples, without ever being opened.
//!
//! A greater z is nearer the viewer.

use super::depth_buffer::{DepthBuffer, Hit};
use super::grid::SampleGrid;
use crate::drawing::convex::{self, Rect};
use crate::drawing::tolerance::CONTACT;
use crate::drawing::visibility::level_of_detail::{Ordered, footprint};
use crate::drawing::visibility::opening::{self, OpeningBudget, Verdict};
use crate::geometry::{Ball, Implicit, Point, Ray, Vector, greater, hash};
use crate::scene::{Node, Part, Subtree};

/// A subtree whose radius is less than this fraction of a sample counts as a solid ball. That ends
/// the descent in a tree of any depth, and the ball lies within a hundredth of a sample of a part.
const SOLID_RADIUS: f64 = 1. / 256.;

/// The bound to give on the z of a surface that may be as near as any other.
const ANY_DEPTH: f64 = f64::MAX;

/// A subtree that has yet to be looked at.
struct Waiting<'a> {
    order: u64,
    subtree: Subtree<'a>,
    ball: Ball,
}

impl<'a> Waiting<'a> {
    fn new(order: u64, subtree: Subtree<'a>) -> Self {
        let ball = subtree.ball();
        Self {
            order,
            subtree,
            ball,
        }
    }
}

impl<'a> DepthBuffer<'a> {
    /// Finds what is seen of some large parts and some fine parts or subtrees, at each sample of
    /// `grid`.
    pub fn new(grid: SampleGrid, large: &[Ordered<Part<'a>>], fine: &[Ordered<Node<'a>>]) -> Self {
        let mut buffer = Self::empty(grid);
        let mut waiting = Vec::new();
        for number in roughly_nearest_first(large, fine) {
            // The large parts are numbered first, and the fine nodes after them.
            if let Some(Ordered { order, item: part }) = large.get(number) {
                let hit = Hit {
                    material: part.material,
                    large: Some(number),
                    order: *order,
                };
                buffer.add_part(part, hit);
                continue;
            }
            let Ordered { order, item: node } = &fine[number - large.len()];
            match node {
                Node::Part(part) => buffer.add_part(part, fine_hit(*order, part)),
                Node::Subtree(subtree) => {
                    waiting.push(Waiting::new(*order, *subtree));
                    buffer.add_subtrees(&mut waiting);
                }
            }
        }
        buffer.fine = buffer.map(false, |hit| hit.large.is_none());
        buffer
    }

    /// Adds all the fine parts in a stack of subtrees, depth first.
    fn add_subtrees(&mut self, waiting: &mut Vec<Waiting<'a>>) {
        let mut budget = OpeningBudget::default();
        while let Some(Waiting {
            order,
            subtree,
            ball,
        }) = waiting.pop()
        {
            if !self.exposes(&ball) {
                continue;
            }
            if ball.radius < SOLID_RADIUS * self.grid.size {
                if let Some(first) = subtree.parts().next() {
                    let hit = fine_hit(order, &first);
                    self.add(&square(&ball), ANY_DEPTH, hit, |point| {
                        ball_depth(&ball, point)
                    });
                }
                continue;
            }
            match budget.judge(&subtree) {
                Verdict::Open => self.open(order, &subtree, waiting),
                Verdict::Skip => {}
                Verdict::Sample => self.add_representatives(order, &subtree),
            }
        }
    }

    /// Adds the parts directly in a subtree, and stacks the subtrees in it with the nearest on top.
    fn open(&mut self, mut order: u64, subtree: &Subtree<'a>, waiting: &mut Vec<Waiting<'a>>) {
        let start = waiting.len();
        for child in subtree.children() {
            match child {
                Node::Part(part) => {
                    self.add_part(&part, fine_hit(order, &part));
                    order = order.saturating_add(1);
                }
                Node::Subtree(inner) => {
                    let next = Waiting::new(order, inner);
                    if self.exposes(&next.ball) {
                        waiting.push(next);
                    }
                    order = order.saturating_add(inner.part_count());
                }
            }
        }
        waiting[start..].sort_by(|a, b| a.ball.centre.z.total_cmp(&b.ball.centre.z));
    }

    /// Adds only a few parts of a subtree that has too many to visit. Each takes the whole of the
    /// sample that it lies in.
    fn add_representatives(&mut self, order: u64, subtree: &Subtree<'a>) {
        self.is_crowded = true;
        for part in opening::representatives(subtree, self.grid.size) {
            let centre = Point::from(part.centre());
            let rect = convex::rect_around([centre], self.grid.size / 2.);
            self.add(&rect, ANY_DEPTH, fine_hit(order, &part), |_| Some(centre.z));
        }
    }

    /// Records `hit` at each sample where the part is in front.
    fn add_part(&mut self, part: &Part<'a>, hit: Hit<'a>) {
        let rect = footprint(part);
        let nearest = part.support(Vector::z()) + CONTACT;
        if !self.any_sample(&rect, |depth, _| depth <= nearest) {
            return;
        }
        let shape = Implicit::new(part.polyhedron);
        let to_cell = part.transform.inverse();
        // The ray runs towards the viewer, so it leaves the part at the face that is seen.
        let opacity = f64::from(part.material.opacity);
        self.add(&rect, nearest, hit, |[x, y]| {
            // A part that can be seen through takes only that share of its samples (screen-door
            // transparency).
            if opacity < 1. && chance([x, y], hit.order) >= opacity {
                return None;
            }
            let origin = to_cell.origin + to_cell.axis(0) * x + to_cell.axis(1) * y;
            let direction = to_cell.axis(2);
            Some(shape.clip(&Ray { origin, direction })?.exit)
        });
    }

    /// Adds a surface that lies within `rect`, and whose z is at most `nearest`. `depth` gives its
    /// z at a point of the page, or `None` if it does not cover the point.
    fn add(
        &mut self,
        rect: &Rect,
        nearest: f64,
        hit: Hit<'a>,
        depth: impl Fn([f64; 2]) -> Option<f64>,
    ) {
        let number = self.hits.len() as u32;
        let mut is_seen = false;
        let [columns, rows] = self.grid.centred_in(rect);
        if columns.is_empty() {
            return;
        }
        for row in rows {
            let start = self.grid.index([columns.start, row]);
            let depths = &mut self.depths[start..start + columns.len()];
            let numbers = &mut self.hit_numbers[start..start + columns.len()];
            for (column, (old, seen)) in columns.clone().zip(depths.iter_mut().zip(numbers)) {
                // Of coplanar surfaces, the later shows.
                let wins_tie = || {
                    self.hits
                        .get(*seen as usize)
                        .is_none_or(|rival| hit.order > rival.order)
                };
                if *old <= nearest
                    && let Some(z) = depth(self.grid.centre([column, row]))
                    && (z > *old + CONTACT || (z >= *old - CONTACT && wins_tie()))
                {
                    *old = z;
                    *seen = number;
                    is_seen = true;
                }
            }
        }
        if is_seen {
            self.hits.push(hit);
        }
    }

    /// Whether a ball would show at any sample.
    fn exposes(&self, ball: &Ball) -> bool {
        let Ball { centre, radius } = ball;
        self.any_sample(&square(ball), |depth, sample| {
            // The ball shows if it holds some point of the ray that is in front of `depth`.
            let [x, y] = self.grid.centre(sample);
            let nearest = Point::new(x, y, greater(depth, centre.z));
            (nearest - centre).norm_squared() <= radius * radius
        })
    }

    /// Whether `test` is true of the depth and the place of any sample centred in `rect`.
    #[inline]
    fn any_sample(&self, rect: &Rect, test: impl Fn(f64, [usize; 2]) -> bool) -> bool {
        let [columns, rows] = self.grid.centred_in(rect);
        if columns.is_empty() {
            return false;
        }
        for row in rows {
            let depths = &self.depths[self.grid.index([columns.start, row])..];
            // A row is tested whole, since the processor could not predict where to stop.
            let mut is_found = false;
            for (column, &depth) in columns.clone().zip(depths) {
                is_found |= test(depth, [column, row]);
            }
            if is_found {
                return true;
            }
        }
        false
    }
}

/// The numbers of some nodes, counting the large parts first and then the fine nodes. They are
/// sorted by their origins, which gives only a rough order by depth, but enough to hide most of
/// what comes later.
fn roughly_nearest_first(large: &[Ordered<Part>], fine: &[Ordered<Node>]) -> Vec<usize> {
    let large_depths = large.iter().map(|part| part.item.transform.origin.z);
    let fine_depths = fine.iter().map(|node| match &node.item {
        Node::Part(part) => part.transform.origin.z,
        Node::Subtree(subtree) => subtree.transform.origin.z,
    });
    // Negated, the nearest sorts first. Whole steps of `CONTACT` can be sorted as integers.
    let distances = large_depths
        .chain(fine_depths)
        .map(|z| (-z / CONTACT) as i64);
    let mut numbered: Vec<(i64, usize)> = distances.zip(0..).collect();
    numbered.sort_unstable();
    numbered.into_iter().map(|(_, number)| number).collect()
}

/// A number from 0 to 1 that looks random, for one part at one point of the page.
fn chance([x, y]: [f64; 2], order: u64) -> f64 {
    hash::fraction(hash::split_mix(
        hash::split_mix(x.to_bits(), order),
        y.to_bits(),
    ))
}

fn fine_hit<'a>(order: u64, part: &Part<'a>) -> Hit<'a> {
    Hit {
        material: part.material,
        large: None,
        order,
    }
}

/// The rectangle that a ball covers on the page.
#[inline]
pub fn square(&Ball { centre, radius }: &Ball) -> Rect {
    convex::rect_around([centre], radius)
}

/// The z of the front of a ball at a point of the page, if it covers the point.
#[inline]
fn ball_depth(ball: &Ball, [x, y]: [f64; 2]) -> Option<f64> {
    let rise_squared =
        ball.radius.powi(2) - (x - ball.centre.x).powi(2) - (y - ball.centre.y).powi(2);
    if rise_squared >= 0. {
        Some(ball.centre.z + rise_squared.sqrt())
    } else {
        None
    }
}
