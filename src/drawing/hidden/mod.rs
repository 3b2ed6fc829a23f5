//! Exact removal of hidden surfaces and lines.
//!
//! What shows of a body is what lies outside the shadows of all the others. No body is sorted
//! before another, so they may pierce each other or overlap in cycles, and each is a job of its own.

mod faces;
mod lines;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::body::{Body, Facet};
use super::convex::Segment;
use super::tolerance::CONTACT;
use crate::scene::Point;

/// How many neighbours are tried before checking whether anything is left to hide. It then doubles.
const FIRST_BATCH: usize = 24;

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

/// What shows of one body.
pub struct Sight<'a> {
    body: &'a Body<'a>,
    hiders: Vec<Hider<'a>>,
    /// Each face that shows at all, with what shows of it as convex polygons.
    pub faces: Vec<(Facet<'a>, Vec<Vec<Point>>)>,
}

impl<'a> Crowd<'a> {
    pub fn new(bodies: &'a [Body<'a>]) -> Self {
        let entry = |(index, body): (usize, &Body)| {
            GeomWithData::new(column(body, body.depths).into(), index)
        };
        let index = RTree::bulk_load(bodies.iter().enumerate().map(entry).collect());
        Self { bodies, index }
    }

    /// Most bodies of a dense crowd are hidden by the first few neighbours tried, and never meet
    /// the rest.
    pub fn sight(&self, index: usize) -> Sight<'a> {
        let body = &self.bodies[index];
        let whole = |facet: Facet<'a>| (facet, vec![facet.corners.to_vec()]);
        let mut faces: Vec<_> = body.facets().map(whole).collect();
        let mut hiders = Vec::with_capacity(FIRST_BATCH);
        let mut candidates = self.hiders(index);
        while !faces.is_empty() {
            let tried = hiders.len();
            hiders.extend(candidates.by_ref().take(tried.max(FIRST_BATCH)));
            let batch = &mut hiders[tried..];
            if batch.is_empty() {
                break;
            }
            batch.sort_by(|a, b| b.body.breadth.total_cmp(&a.body.breadth));
            faces.retain_mut(|(_, pieces)| {
                *pieces = faces::outside(std::mem::take(pieces), batch);
                !pieces.is_empty()
            });
        }
        Sight {
            body,
            hiders,
            faces,
        }
    }

    /// The bodies whose shadows may reach the one at `index`.
    fn hiders(&self, index: usize) -> impl Iterator<Item = Hider<'a>> {
        let body = &self.bodies[index];
        let in_front = column(body, [body.depths[0] - CONTACT, f64::MAX]);
        let near = self.index.locate_in_envelope_intersecting(in_front);
        near.filter(move |entry| entry.data != index)
            .map(move |entry| Hider {
                body: &self.bodies[entry.data],
                later: entry.data > index,
            })
            .filter(|hider| hider.body.may_hide(body))
    }
}

impl Sight<'_> {
    /// What shows of the body's edges, and of the lines where it pierces broader bodies. A stretch
    /// may come more than once.
    pub fn lines(&self) -> Vec<Segment> {
        let mut found = Vec::new();
        for (facet, _) in &self.faces {
            lines::on(facet, self.body, &self.hiders, &mut found);
        }
        found
    }
}

/// The box over a body's rectangle, between two depths.
fn column(body: &Body, [far, near]: [f64; 2]) -> AABB<[f64; 3]> {
    let ([left, bottom], [right, top]) = (body.rect.lower(), body.rect.upper());
    AABB::from_corners([left, bottom, far], [right, top, near])
}
