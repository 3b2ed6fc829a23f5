//! Hidden-surface removal, by polygon clipping.
//!
//! What shows of the face is what is left when the convex volume that each occluder hides has been
//! subtracted from it. The remainder is always kept as convex fragments that do not overlap, so each
//! subtraction is clipping by planes. Occluders arrive nearest first, and are cut out in batches.

use std::cell::RefCell;

use super::batch_cutter::BatchCutter;
use super::fragment::Fragment;
use super::occluder::Occluder;
use super::polygon_stack::PolygonStack;

/// A batch has at least this many occluders. Smaller batches shrink the fragments sooner, so that more of
/// the later occluders can be passed over. But every batch has to visit every fragment.
const LEAST_BATCH: usize = 12;

/// Testing so many occluders against a fragment takes about as long as cutting one out.
const TESTS_PER_CUT: usize = 128;

/// With no more fragments than this, it pays to try each occluder against them all before keeping it.
const FEW_FRAGMENTS: usize = 256;

thread_local! {
    // Reused from batch to batch, so that cutting seldom allocates.
    static STACK: RefCell<PolygonStack> = RefCell::default();
}

/// Some fragments, and the occluders in their way.
pub struct Clipper<'a> {
    /// What is left after the occluders have been cut out.
    pub visible: Vec<Fragment>,
    /// What the occluders hid. It is kept only for [`Keep::VisibleAndHidden`].
    pub hidden: Option<Vec<Fragment>>,
    /// The occluders met so far, except any that were seen to miss every fragment.
    pub occluders: Vec<Occluder<'a>>,
    /// How many of the occluders have been cut out.
    cut_count: usize,
    /// How many times an occluder has been tested against a fragment, to see whether it misses.
    tests: usize,
}

/// Which pieces of the fragments a [`Clipper`] keeps.
#[derive(Clone, Copy)]
pub enum Keep {
    Visible,
    VisibleAndHidden,
}

impl<'a> Clipper<'a> {
    /// Cuts the `occluders` out of the `fragments`. The occluders should come nearest first: most
    /// fragments of a dense tree are then hidden by the first few, and never meet the rest.
    pub fn run(
        fragments: Vec<Fragment>,
        occluders: impl Iterator<Item = Occluder<'a>>,
        keep: Keep,
    ) -> Self {
        Self::run_within(fragments, occluders, keep, usize::MAX)
    }

    /// As [`run`](Self::run), but takes no more occluders once the work has passed `budget`. The work is
    /// the occluders that are kept, and the [`search_cost`](Self::search_cost).
    pub fn run_within(
        fragments: Vec<Fragment>,
        occluders: impl Iterator<Item = Occluder<'a>>,
        keep: Keep,
        budget: usize,
    ) -> Self {
        let hidden = match keep {
            Keep::Visible => None,
            Keep::VisibleAndHidden => Some(Vec::new()),
        };
        let mut clipper = Self {
            visible: fragments,
            hidden,
            occluders: Vec::with_capacity(2 * LEAST_BATCH),
            cut_count: 0,
            tests: 0,
        };
        let mut broadest = 0.;
        for occluder in occluders {
            if clipper.may_be_reached_by(&occluder) {
                clipper.occluders.push(occluder);
                // A batch stays open while ever broader occluders come, as down a stepped pyramid. The
                // last may hide all that the others would cut into pieces.
                if occluder.part.breadth > broadest {
                    broadest = occluder.part.breadth;
                } else if clipper.has_full_batch() {
                    clipper.cut_batch();
                }
            }
            let work = clipper.occluders.len() + clipper.search_cost();
            if clipper.visible.is_empty() || work > budget {
                break;
            }
        }
        clipper.cut_batch();
        clipper
    }

    /// The time that it took to tell which occluders miss, as the number that could be cut out in it.
    pub fn search_cost(&self) -> usize {
        self.tests / TESTS_PER_CUT
    }

    /// Returns false only if the occluder is sure to hide nothing that is still visible.
    fn may_be_reached_by(&mut self, occluder: &Occluder) -> bool {
        let is_reached = |fragment: &Fragment| {
            self.tests += 1;
            occluder.may_hide(&fragment.rect, &fragment.corners)
        };
        self.visible.len() > FEW_FRAGMENTS || self.visible.iter().any(is_reached)
    }

    /// With an occluder for each fragment, visiting the fragments costs in proportion to the occluders.
    fn has_full_batch(&self) -> bool {
        let gathered = self.occluders.len() - self.cut_count;
        gathered >= LEAST_BATCH.max(self.visible.len())
    }

    /// Cuts out all the occluders that have been gathered since the last cut.
    fn cut_batch(&mut self) {
        let first_uncut = self.cut_count;
        self.cut_count = self.occluders.len();
        let batch = &mut self.occluders[first_uncut..];
        if batch.is_empty() {
            return;
        }
        // The broadest go first. The sort is stable, so equally broad ones stay nearest first.
        batch.sort_by(|a, b| b.part.breadth.total_cmp(&a.part.breadth));

        let fragments = std::mem::take(&mut self.visible);
        STACK.with_borrow_mut(|polygons| {
            let mut cutter = BatchCutter::new(&self.occluders[first_uncut..], polygons);
            for fragment in fragments {
                cutter.cut(fragment, &mut self.visible, self.hidden.as_mut());
            }
        });
    }
}
