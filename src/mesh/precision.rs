//! Finding the parts that have no volume once their coordinates are rounded to single precision.
//!
//! The last twigs of any deep tree collapse like this, but they are too small to see anyway. So
//! collapsed parts are reported only if one of them is more than a twig.

use rustc_hash::FxHashMap;

use super::arrangement::Arrangement;
use super::tessellation::Placement;
use crate::scene::{Node, Scene, Subtree};

/// A twig is placed by recursion, and is at most this fraction of the widest part's width: under a
/// pixel in any picture that shows that part.
const TWIG: f64 = 1e-3;

/// A tally of parts that have no volume.
#[derive(Clone, Copy, Default)]
pub(super) struct Collapsed {
    count: u64,
    /// The width of the widest of these parts. It is infinite if one of them was placed outside any
    /// recursion, so that the tally never passes for twigs.
    widest: f64,
}

impl Collapsed {
    /// Counts a part if it has no volume. `level` is the part's depth of recursion.
    #[inline(always)]
    pub fn check(&mut self, placement: &Placement, level: u16) {
        if !placement.collapses() {
            return;
        }
        // A part that no recursion placed is never a twig, however small it is.
        let width = if level > 0 {
            placement.width()
        } else {
            f64::INFINITY
        };
        self.add(1, width);
    }

    /// Counts `count` more parts, the widest of which has this `width`.
    fn add(&mut self, count: u64, width: f64) {
        self.count = self.count.saturating_add(count);
        self.widest = self.widest.max(width);
    }
}

/// How many collapsed parts the whole file has, or 0 if they are all twigs. `found` gives tallies, each
/// with the index of its prototype. `scale` takes the scene's units to the file's.
pub(super) fn count(
    scene: &Scene,
    scale: f64,
    arrangement: &Arrangement,
    found: impl Iterator<Item = (usize, Collapsed)>,
) -> u64 {
    let mut by_prototype = vec![Collapsed::default(); arrangement.prototypes.len()];
    for (prototype, collapsed) in found {
        by_prototype[prototype].add(collapsed.count, collapsed.widest);
    }
    let mut all = Collapsed::default();
    for (prototype, own) in arrangement.prototypes.iter().zip(by_prototype) {
        for instance in &prototype.instances {
            // If an instance is too small for its distance from the origin, all its parts collapse.
            // A prototype with only one instance is stored in place, so its own tally is complete.
            let placement = Placement::new(instance, scale);
            if prototype.instances.len() > 1 && placement.collapses() {
                all.add(prototype.part_count() as u64, placement.width());
            } else if own.count > 0 {
                all.add(own.count, own.widest * instance.stretch());
            }
        }
    }
    // They are all twigs if some part is more than `1 / TWIG` times as wide as the widest of them.
    if all.count == 0 || has_part_wider_than(scene, all.widest / TWIG / scale) {
        return 0;
    }
    all.count
}

/// Whether any part's middle side is longer than `width`, in scene units. The search opens only
/// subtrees that are large enough to hold such a part, and opens one again only at a larger scale than
/// before.
fn has_part_wider_than(scene: &Scene, width: f64) -> bool {
    // For each subtree, the largest scale at which the walk has met it. The walk ends at the first
    // wide part, so a subtree that was searched had none, and has none at a smaller scale either.
    let mut largest_scales = FxHashMap::default();
    let may_hold_one = |subtree: &Subtree| {
        let largest = largest_scales.entry(subtree.id).or_insert(0.);
        let scale = subtree.transform.stretch();
        let is_larger = scale > *largest;
        *largest = scale.max(*largest);
        if !is_larger {
            return false;
        }
        let diameter = 2. * subtree.ball().radius;
        diameter > width
    };
    scene.root().walk(may_hold_one).any(|node| match node {
        Node::Part(part) => part.width() > width,
        Node::Subtree(_) => false,
    })
}
