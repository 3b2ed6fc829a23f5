//! Exact removal of hidden surfaces and lines.
//!
//! What shows of a body is what lies outside the shadows of all the others. No body is sorted
//! before another, so they may pierce each other or overlap in cycles, and each is a job of its own.

mod faces;
mod lines;
mod stack;

use std::cmp::Reverse;

use rstar::Envelope;

use super::body::{Body, Facet};
use super::convex::{self, Plane, Rect, Segment};
use super::tolerance::CONTACT;
use crate::geometry::Point;
use stack::Stack;

/// How many hiders are gathered before checking whether anything is left to hide. It then doubles.
const FIRST_BATCH: usize = 24;

/// When no more polygons than this are left of a body, only hiders that reach them are gathered.
const GLIMPSES: usize = 256;

/// Bodies in the order they were placed, indexed by where they are.
pub struct Crowd<'a> {
    bodies: &'a [Body<'a>],
    stack: Stack,
}

/// A body that may hide some of the one being looked at.
#[derive(Clone, Copy)]
struct Hider<'a> {
    body: &'a Body<'a>,
    /// Whether it was placed later, and so wins where the two are coplanar.
    later: bool,
}

impl Hider<'_> {
    /// False only if the shadow is sure to miss all between some points, which lie in `rect`.
    fn may_hide(&self, rect: &Rect, points: &[Point]) -> bool {
        let reached = |plane: &Plane| {
            points.iter().any(|p| plane.distance(p) <= CONTACT)
                && (self.later || points.iter().any(|p| plane.distance(p).abs() > CONTACT))
        };
        self.body.rect.intersects(rect) && self.body.shadow_over(rect).all(reached)
    }
}

/// One body, and the bodies in its way.
pub struct Sight<'a> {
    body: &'a Body<'a>,
    hiders: Vec<Hider<'a>>,
    /// How many of the hiders have been cut out of `faces`.
    cut: usize,
    faces: Vec<Remains<'a>>,
    /// The polygons of `faces`, once they are few, each with its rectangle.
    glimpses: Option<Vec<(Rect, Vec<Point>)>>,
}

/// What is left of a face, as convex polygons. There is at least one.
pub struct Remains<'a> {
    pub facet: Facet<'a>,
    pub polygons: Vec<Vec<Point>>,
}

impl<'a> Crowd<'a> {
    pub fn new(bodies: &'a [Body<'a>]) -> Self {
        let stack = Stack::new(bodies);
        Self { bodies, stack }
    }

    /// Most bodies of a dense crowd are hidden by the nearest few hiders, and never meet the rest.
    pub fn sight(&self, index: usize) -> Sight<'a> {
        let body = &self.bodies[index];
        let mut sight = Sight::clear(body);
        for other in self.stack.over(body).filter(|&other| other != index) {
            let hider = Hider {
                body: &self.bodies[other],
                later: other > index,
            };
            if !sight.survives(hider) {
                break;
            }
        }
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
            glimpses: None,
            faces: body.facets().map(whole).collect(),
        }
    }

    /// Notes a hider if it matters, and says whether anything may still show.
    fn survives(&mut self, hider: Hider<'a>) -> bool {
        let reaches = match &self.glimpses {
            Some(glimpses) => glimpses
                .iter()
                .any(|(rect, corners)| hider.may_hide(rect, corners)),
            None => hider.may_hide(&self.body.rect, &self.body.corners),
        };
        if reaches {
            self.hiders.push(hider);
        }
        if self.hiders.len() == FIRST_BATCH.max(2 * self.cut) {
            let polygons = self.faces().iter().flat_map(|face| &face.polygons);
            let glimpse =
                |polygon: &Vec<Point>| (convex::rect_around(polygon, CONTACT), polygon.clone());
            let few = polygons.clone().count() <= GLIMPSES;
            self.glimpses = few.then(|| polygons.map(glimpse).collect());
        }
        !self.faces.is_empty()
    }

    /// What shows of the body's faces.
    pub fn faces(&mut self) -> &[Remains<'a>] {
        let batch = &mut self.hiders[self.cut..];
        // Broadest first, but among those of about one breadth still nearest first.
        batch.sort_by_key(|hider| Reverse(libm::ilogb(hider.body.breadth) / 2));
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
