//! What shows of one part.

use std::cmp::Reverse;

use super::occluder_index::OccluderIndex;
use super::projected_part::{Facet, Occluder, ProjectedPart};
use super::{hidden_lines, hidden_surfaces};
use crate::drawing::convex::{self, Rect, Segment};
use crate::drawing::tolerance::CONTACT;
use crate::geometry::Point;

/// How many occluders are gathered before checking whether anything is left to hide. It then doubles.
const FIRST_BATCH: usize = 24;

/// When no more polygons than this are left of a part, only occluders that reach them are gathered.
const FEW_FRAGMENTS: usize = 256;

/// One part, and the parts in its way.
pub struct VisiblePart<'a> {
    part: &'a ProjectedPart<'a>,
    occluders: Vec<Occluder<'a>>,
    /// How many of the occluders have been cut out of `faces`.
    cut: usize,
    faces: Vec<VisibleFace<'a>>,
    /// The polygons of `faces`, once they are few, each with its rectangle.
    fragments: Option<Vec<(Rect, Vec<Point>)>>,
}

/// What is left of a face, as convex polygons. There is at least one.
pub struct VisibleFace<'a> {
    pub facet: Facet<'a>,
    pub polygons: Vec<Vec<Point>>,
}

impl<'a> VisiblePart<'a> {
    /// Most parts of a dense tree are hidden by the nearest few occluders, and never meet the rest.
    pub fn new(index: &OccluderIndex<'a>, number: usize) -> Self {
        let mut visible = Self::unoccluded(&index.parts[number]);
        index
            .occluders(number)
            .all(|occluder| visible.survives(occluder));
        visible
    }

    fn unoccluded(part: &'a ProjectedPart<'a>) -> Self {
        let whole = |facet: Facet<'a>| VisibleFace {
            facet,
            polygons: vec![facet.corners.to_vec()],
        };
        Self {
            part,
            occluders: Vec::with_capacity(FIRST_BATCH),
            cut: 0,
            fragments: None,
            faces: part.facets().map(whole).collect(),
        }
    }

    /// Notes a occluder if it matters, and says whether anything may still show.
    fn survives(&mut self, occluder: Occluder<'a>) -> bool {
        let reaches = match &self.fragments {
            Some(fragments) => fragments
                .iter()
                .any(|(rect, corners)| occluder.may_hide(rect, corners)),
            None => occluder.may_hide(&self.part.rect, &self.part.corners),
        };
        if reaches {
            self.occluders.push(occluder);
        }
        if self.occluders.len() == FIRST_BATCH.max(2 * self.cut) {
            let polygons = self.faces().iter().flat_map(|face| &face.polygons);
            let fragment =
                |polygon: &Vec<Point>| (convex::rect_around(polygon, CONTACT), polygon.clone());
            let few = polygons.clone().count() <= FEW_FRAGMENTS;
            self.fragments = few.then(|| polygons.map(fragment).collect());
        }
        !self.faces.is_empty()
    }

    /// What shows of the part's faces.
    pub fn faces(&mut self) -> &[VisibleFace<'a>] {
        let batch = &mut self.occluders[self.cut..];
        // Broadest first, but among those of about one breadth still nearest first.
        batch.sort_by_key(|occluder| Reverse(libm::ilogb(occluder.part.breadth) / 2));
        self.faces.retain_mut(|face| {
            face.polygons = hidden_surfaces::outside(std::mem::take(&mut face.polygons), batch);
            !face.polygons.is_empty()
        });
        self.cut = self.occluders.len();
        &self.faces
    }

    /// What shows of the part's edges, and of the lines where it pierces broader parts. A stretch
    /// may come more than once.
    pub fn lines(&self) -> Vec<Segment> {
        let mut found = Vec::new();
        for face in &self.faces {
            hidden_lines::on(&face.facet, self.part, &self.occluders, &mut found);
        }
        found
    }
}
