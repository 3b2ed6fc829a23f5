//! What shows of one part.

use rayon::prelude::*;

use super::hidden_lines;
use super::hidden_surfaces::{Clipper, Fragment};
use super::occluder_index::OccluderIndex;
use super::projected_part::ProjectedPart;
use crate::drawing::Error;
use crate::drawing::convex::{self, Rect, Segment};
use crate::drawing::limits::MAX_CROSSINGS;

/// So many parts are tried to judge how often parts cross.
const TRIALS: usize = 15;

/// So many of them, those crossed most, are not counted.
const OUTLIERS: usize = 3;

/// A part, and the parts in its way.
pub struct VisiblePart<'a> {
    part: &'a ProjectedPart<'a>,

    clipper: Clipper<'a>,
}

impl<'a> VisiblePart<'a> {
    /// What shows within `area` of the part of this number, unless nothing does.
    pub fn new(index: &OccluderIndex<'a>, number: usize, area: &Rect) -> Option<Self> {
        let part = &index.parts[number];
        let window = convex::intersection(&index.windows[number]?, area)?;
        let faces = part.facets().enumerate().filter_map(|(face, facet)| {
            let corners = convex::cropped(facet.corners.to_vec(), &window)?;
            Some(Fragment::new(face, corners))
        });
        let faces: Vec<_> = faces.collect();
        let occluders = index.in_front_of(faces.iter().flat_map(|it| &it.corners), part.order);
        let mut clipper = Clipper::run(faces, occluders, false);
        clipper.visible.sort_by_key(|fragment| fragment.face);
        (!clipper.visible.is_empty()).then_some(Self { part, clipper })
    }

    /// What shows of the part's edges, and of the lines where it pierces broader parts. A stretch
    /// may come more than once.
    pub fn lines(&self) -> Vec<Segment> {
        let mut found = Vec::new();
        for face in self.clipper.visible.chunk_by(|a, b| a.face == b.face) {
            hidden_lines::on(face, self.part, &self.clipper.occluders, &mut found);
        }
        found
    }

    /// What shows of the part's faces.
    pub fn fragments(self) -> Vec<Fragment> {
        self.clipper.visible
    }
}

/// Refuses parts that cross each other in view so often that drawing them would take minutes. It
/// goes by a trimmed mean of a few, so one large face behind all the rest does not count.
pub fn check_intricacy(index: &OccluderIndex) -> Result<(), Error> {
    let count = index.parts.len();
    if (count as u64).pow(2) <= MAX_CROSSINGS {
        return Ok(());
    }
    let occluders = |trial: usize| {
        let number = count / TRIALS * trial + count / TRIALS / 2;
        let visible = VisiblePart::new(index, number, &convex::everywhere());
        visible.map_or(0, |visible| visible.clipper.occluders.len() as u64)
    };
    let mut counts: Vec<_> = (0..TRIALS).into_par_iter().map(occluders).collect();
    counts.sort_unstable();
    match counts[..TRIALS - OUTLIERS].iter().sum::<u64>() * count as u64 / TRIALS as u64 {
        ..=MAX_CROSSINGS => Ok(()),
        crossings => Err(Error::TooIntricate { crossings }),
    }
}
