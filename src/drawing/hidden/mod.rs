//! Exact removal of hidden surfaces and lines.
//!
//! What shows of a body is what lies outside the shadows of all the others. No body is sorted
//! before another, so they may pierce each other or overlap in cycles, and each is a job of its own.

mod faces;
mod lines;

use std::ops::ControlFlow;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::body::{Body, Facet};
use super::convex::Segment;
use super::tolerance::CONTACT;
use crate::scene::Point;

/// How many hiders are gathered before checking whether anything is left to hide. It then doubles.
const FIRST_BATCH: usize = 32;

/// Bodies in the order they were placed, indexed by where they are.
pub struct Crowd<'a> {
    bodies: &'a [Body<'a>],
    index: RTree<GeomWithData<Rectangle<[f64; 3]>, usize>>,
}

/// A body that may hide some of the one being looked at.
#[derive(Clone, Copy)]
struct Hider<'a> {
    body: &'a Body<'a>,
    /// Whether it was placed later, and so wins where the two are coplanar.
    later: bool,
}

/// One body, and the bodies in its way.
pub struct Sight<'a> {
    body: &'a Body<'a>,
    hiders: Vec<Hider<'a>>,
    /// How many of the hiders have been cut out of `faces`.
    cut: usize,
    faces: Vec<Remains<'a>>,
}

/// What is left of a face, as convex polygons. There is at least one.
pub struct Remains<'a> {
    pub facet: Facet<'a>,
    pub polygons: Vec<Vec<Point>>,
}

impl<'a> Crowd<'a> {
    pub fn new(bodies: &'a [Body<'a>]) -> Self {
        let entry = |(index, body): (usize, &Body)| {
            GeomWithData::new(column(body, body.depths).into(), index)
        };
        let index = RTree::bulk_load(bodies.iter().enumerate().map(entry).collect());
        Self { bodies, index }
    }

    /// Most bodies of a dense crowd are hidden by the first hiders found, and never meet the rest.
    pub fn sight(&self, index: usize) -> Sight<'a> {
        let body = &self.bodies[index];
        let mut sight = Sight::clear(body);
        let in_front = column(body, [body.depths[0] - CONTACT, f64::MAX]);
        let _ = self
            .index
            .locate_in_envelope_intersecting_int(in_front, |entry| {
                let (other, later) = (&self.bodies[entry.data], entry.data > index);
                if entry.data != index && other.may_hide(body) {
                    sight.hiders.push(Hider { body: other, later });
                    if sight.hiders.len() == FIRST_BATCH.max(2 * sight.cut)
                        && sight.faces().is_empty()
                    {
                        return ControlFlow::Break(());
                    }
                }
                ControlFlow::Continue(())
            });
        sight
    }
}

impl<'a> Sight<'a> {
    fn clear(body: &'a Body<'a>) -> Self {
        let whole = |facet: Facet<'a>| Remains {
            facet,
            polygons: vec![facet.corners.to_vec()],
        };
        Self {
            body,
            hiders: Vec::with_capacity(FIRST_BATCH),
            cut: 0,
            faces: body.facets().map(whole).collect(),
        }
    }

    /// What shows of the body's faces.
    pub fn faces(&mut self) -> &[Remains<'a>] {
        let batch = &mut self.hiders[self.cut..];
        batch.sort_by(|a, b| b.body.breadth.total_cmp(&a.body.breadth));
        self.faces.retain_mut(|face| {
            face.polygons = faces::outside(std::mem::take(&mut face.polygons), batch);
            !face.polygons.is_empty()
        });
        self.cut = self.hiders.len();
        &self.faces
    }

    /// What shows of the body's edges, and of the lines where it pierces broader bodies. A stretch
    /// may come more than once.
    pub fn lines(&self) -> Vec<Segment> {
        let mut found = Vec::new();
        for face in &self.faces {
            lines::on(&face.facet, self.body, &self.hiders, &mut found);
        }
        found
    }
}

/// The box over a body's rectangle, between two depths.
fn column(body: &Body, [far, near]: [f64; 2]) -> AABB<[f64; 3]> {
    let ([left, bottom], [right, top]) = (body.rect.lower(), body.rect.upper());
    AABB::from_corners([left, bottom, far], [right, top, near])
}
