//! What shows of one part, once its occluders have been cut out of its faces.

use super::fragment::Fragment;
use super::hidden_lines;
use super::hidden_surfaces::{Clipper, Keep};
use super::occluder_index::OccluderIndex;
use super::projected_part::ProjectedPart;
use crate::drawing::convex::{self, Rect, Segment};

/// A part that ends up hidden leaves nothing in the drawing, so this many of its occluders count
/// towards no limit. Only a part that is hidden sliver by sliver, as behind a lattice, takes more.
const OCCLUDERS_TO_HIDE: usize = 1000;

/// A part, and the parts in its way.
pub struct VisiblePart<'a> {
    pub part: &'a ProjectedPart<'a>,
    clipper: Clipper<'a>,
}

impl<'a> VisiblePart<'a> {
    /// What shows within `area` of `index.parts[number]`. Returns `None` if nothing does.
    ///
    /// Once the index's count of crossings is past its limit, no more parts are clipped. The caller
    /// must [check](super::CrossingCount::check) that count before it uses what it has found.
    pub fn new(index: &OccluderIndex<'a>, number: usize, area: &Rect) -> Option<Self> {
        let window = convex::intersection(&index.windows[number]?, area)?;
        Self::among(index, &index.parts[number], &window)
    }

    /// As [`new`](Self::new), for any part. One that is not in the index hides none of those that are.
    pub fn among(
        index: &OccluderIndex<'a>,
        part: &'a ProjectedPart<'a>,
        area: &Rect,
    ) -> Option<Self> {
        if index.crossings.is_past_limit() {
            return None;
        }
        let clipped = Self::clipped(index, part, area, usize::MAX);
        index.crossings.add_part(clipped.occluder_count());
        clipped.shows().then_some(clipped)
    }

    /// Clips a part only to learn how much work that is, and stops soon after it has passed `budget`.
    /// Nothing is added to the count of crossings. Returns `None` if the part has no window.
    pub(super) fn trial(index: &OccluderIndex<'a>, number: usize, budget: usize) -> Option<Self> {
        let window = index.windows[number]?;
        let budget = budget + OCCLUDERS_TO_HIDE;
        Some(Self::clipped(index, &index.parts[number], &window, budget))
    }

    fn clipped(
        index: &OccluderIndex<'a>,
        part: &'a ProjectedPart<'a>,
        window: &Rect,
        budget: usize,
    ) -> Self {
        let mut faces = Vec::new();
        for (face, facet) in part.facets().enumerate() {
            if let Some(corners) = convex::cropped(facet.corners.to_vec(), window) {
                faces.push(Fragment::new(face, corners));
            }
        }
        let all_corners = faces.iter().flat_map(|face| &face.corners);
        let occluders = index.in_front_of(all_corners, part.order);
        let mut clipper = Clipper::run_within(faces, occluders, Keep::Visible, budget);
        clipper.visible.sort_by_key(|fragment| fragment.face);
        Self { part, clipper }
    }

    fn shows(&self) -> bool {
        !self.clipper.visible.is_empty()
    }

    /// How many parts were cut out of this one. For a hidden part, the first [`OCCLUDERS_TO_HIDE`] are
    /// not counted.
    pub fn occluder_count(&self) -> usize {
        let allowance = if self.shows() { 0 } else { OCCLUDERS_TO_HIDE };
        self.clipper.occluders.len().saturating_sub(allowance)
    }

    /// The time that it took to find the occluders among those that miss, as a number of crossings.
    pub(super) fn search_cost(&self) -> usize {
        self.clipper.search_cost()
    }

    /// What shows of the part's edges, and of the lines where it pierces broader parts. A stretch
    /// may come more than once.
    pub fn lines(&self) -> Vec<Segment> {
        let mut found = Vec::new();
        for face in self.clipper.visible.chunk_by(|a, b| a.face == b.face) {
            hidden_lines::add_on_face(face, self.part, &self.clipper.occluders, &mut found);
        }
        found
    }

    /// What shows of the part's faces.
    pub fn fragments(self) -> Vec<Fragment> {
        self.clipper.visible
    }
}
