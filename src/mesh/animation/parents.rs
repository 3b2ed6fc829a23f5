//! The *parent* of each part: the part that it hangs on, and so moves with in an animation.
//!
//! Most parents are found by [`joints::parents()`]. But a part that floats in the air must be carried
//! along too, and a user's model, such as a leaf, must hang on its twig and not on another leaf.
//! Following parents never leads in a circle.

use crate::geometry::{DisjointSets, Vector};
use crate::scene::{Part, SceneError, joints};

/// A part this near the ground, as a fraction of its length, stands on it.
const GROUNDED: f64 = 1e-3;

/// For each part, the number of its parent. `stages` gives the earliest stage at which each may grow.
pub(super) fn parents(parts: &[Part], stages: &[u8]) -> Result<Vec<Option<usize>>, SceneError> {
    let wanted = |_: &Part| true;
    let mut parents = joints::parents(parts, wanted)?;
    hang_models_on_twigs(parts, &mut parents);
    carry_floating_parts(parts, stages, &mut parents);
    Ok(parents)
}

/// Where leaves share a foot, one may seem to grow from another. So a model whose parent is a model
/// takes its grandparent instead, if the grandparent is as near to the model's foot as the parent is,
/// to within the model's thickness.
fn hang_models_on_twigs(parts: &[Part], parents: &mut [Option<usize>]) {
    for (child, part) in parts.iter().enumerate() {
        let foot = part.transform.origin;
        if is_model(part)
            && let Some(parent) = parents[child]
            && is_model(&parts[parent])
            && let Some(twig) = parents[parent]
        {
            let [thickness, ..] = part.sides();
            if parts[twig].distance(foot) <= parts[parent].distance(foot) + thickness {
                parents[child] = Some(twig);
            }
        }
    }
}

/// Finds parents for joints, and for floating parts, which have no parent and are off the ground.
///
/// A joint gets the last part before it that is not a joint. A floating part gets the last part before
/// it of an earlier stage. A floating model gets the nearest of a few candidates. A floating part
/// stays without a parent if the one chosen would close a cycle.
fn carry_floating_parts(parts: &[Part], stages: &[u8], parents: &mut [Option<usize>]) {
    let trees = trees_of(parents);
    let ground = parts.iter().map(lowest_y).fold(f64::INFINITY, f64::min);
    let mut predecessors = Predecessors {
        stages,
        stack: Vec::new(),
    };
    for (child, part) in parts.iter().enumerate() {
        if part.shape().is_joint() {
            parents[child] = predecessors.last();
            continue;
        }
        if parents[child].is_none() && is_off_ground(part, ground) {
            let carrier = if is_model(part) {
                carrier_of_model(part, parts, parents, &predecessors)
            } else {
                predecessors.of_earlier_stages(child).last().copied()
            };
            if let Some(carrier) = carrier {
                // The child is the root of its tree, so a carrier in the same tree would close a cycle.
                let were_apart = trees.unite(carrier, child);
                if were_apart {
                    parents[child] = Some(carrier);
                }
            }
        }
        predecessors.push(child);
    }
}

/// The parts that lead up to the next one in the order of placing, as a monotonic stack. Joints are
/// left out.
struct Predecessors<'a> {
    /// The stage of every part.
    stages: &'a [u8],
    /// The numbers of parts, whose stages rise strictly. The top is the part that was pushed last.
    /// Under each part is the last one before it of an earlier stage.
    stack: Vec<usize>,
}

impl Predecessors<'_> {
    /// The part that was pushed last.
    fn last(&self) -> Option<usize> {
        self.stack.last().copied()
    }

    /// The predecessors whose stage is earlier than the stage of `part`, oldest first.
    fn of_earlier_stages(&self, part: usize) -> &[usize] {
        let count = self
            .stack
            .partition_point(|&other| self.stages[other] < self.stages[part]);
        &self.stack[..count]
    }

    /// Puts `part` on top, in place of all predecessors of its own stage or a later one.
    fn push(&mut self, part: usize) {
        let kept = self.of_earlier_stages(part).len();
        self.stack.truncate(kept);
        self.stack.push(part);
    }
}

/// Sets of parts, in which two parts are together if a chain of parents and children connects them.
fn trees_of(parents: &[Option<usize>]) -> DisjointSets {
    let trees = DisjointSets::new(parents.len());
    for (child, parent) in parents.iter().enumerate() {
        if let Some(parent) = *parent {
            trees.unite(parent, child);
        }
    }
    trees
}

/// The part that is nearest to the foot of a floating `model`; of equals, the first. The candidates are
/// the parent of the previous part, and then the predecessors.
fn carrier_of_model(
    model: &Part,
    parts: &[Part],
    parents: &[Option<usize>],
    predecessors: &Predecessors,
) -> Option<usize> {
    // The previous part may be another leaf, whose parent is then the twig.
    let twig = predecessors.last().and_then(|previous| parents[previous]);
    let candidates = twig.iter().chain(&predecessors.stack).copied();
    let distance = |&candidate: &usize| parts[candidate].distance(model.transform.origin);
    candidates.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// `ground` is the least y of any part.
fn is_off_ground(part: &Part, ground: f64) -> bool {
    let [_, _, length] = part.sides();
    lowest_y(part) - ground > GROUNDED * length
}

fn lowest_y(part: &Part) -> f64 {
    -part.support(-Vector::y())
}

/// Whether the part is a user's model, placed instead of a named shape. A scene holds a model as
/// boxes, called sections.
fn is_model(part: &Part) -> bool {
    part.section().is_some()
}
