//! Growth, as a morph target for each stage that shrinks its links onto their pivots.
//! A stage is the links that grow at one time, which is usually one level of recursion.
//!
//! A stage starts to grow when the one before it is half way, so its pivots must move with parents that
//! are still growing. The parent's target therefore also moves the child link, from the child's pivot
//! to the parent's. The targets of earlier stages need not move the child: those stages have finished
//! by the time that it starts, and until then it is an invisible point.

use super::keys::key_times;
use super::kinematics::{KinematicTree, Link};
use crate::geometry::Vector;

/// Keyframes between the start of one stage and the start of the next. Straight lines between this
/// many look like a smooth curve.
const KEYS_A_STAGE: usize = 6;

pub(in crate::mesh) struct Growth {
    /// How many stages there are, and so how many morph targets.
    pub stages: usize,
    /// Whether there were too many levels for a stage each.
    pub joins_levels: bool,
    /// The time of each keyframe, in seconds.
    pub times: Vec<f32>,
    /// For each keyframe, the weight of each stage's target: 1 before it grows, and 0 after.
    pub weights: Vec<f32>,
    /// What the morph targets do to each link of the kinematic tree.
    pub(super) links: Vec<Shrinkage>,
}

/// What the morph targets do to one link.
pub(in crate::mesh) struct Shrinkage {
    /// When the link grows, counting from 0.
    pub stage: u8,
    /// Where its own stage's target takes every vertex.
    pub pivot: [f32; 3],
    /// How the target of the stage before moves every vertex, so that the link follows its parent.
    /// It is zero unless the parent is of that stage.
    pub with_parent: [f32; 3],
}

impl Growth {
    /// `duration` is the length of the clip, in seconds.
    pub(super) fn new(tree: &KinematicTree, duration: f64) -> Self {
        let last_stage = tree.links.iter().map(|link| link.stage).max().unwrap_or(0);
        let stages = usize::from(last_stage) + 1;
        // Each stage grows for two stages' time, so the last one ends at `stages + 1`.
        let last_key = (stages + 1) * KEYS_A_STAGE;
        let mut weights = Vec::new();
        for key in 0..=last_key {
            weights.extend((0..stages).map(|stage| weight(key, stage)));
        }
        Self {
            stages,
            joins_levels: tree.joins_levels,
            times: key_times(duration, last_key),
            weights,
            links: tree
                .links
                .iter()
                .map(|link| Shrinkage::new(link, tree))
                .collect(),
        }
    }
}

/// How shrunken a stage is at a keyframe. It grows over two stages' time, easing in and out by the
/// smoothstep function.
fn weight(key: usize, stage: usize) -> f32 {
    let since_start = key as f32 / KEYS_A_STAGE as f32 - stage as f32;
    let grown = (since_start / 2.).clamp(0., 1.);
    1. - grown * grown * (3. - 2. * grown)
}

impl Shrinkage {
    fn new(link: &Link, tree: &KinematicTree) -> Self {
        let mut with_parent = Vector::zeros();
        if let Some(parent) = link.parent.map(|parent| &tree.links[parent])
            && parent.stage + 1 == link.stage
        {
            with_parent = parent.pivot - link.pivot;
        }
        Self {
            stage: link.stage,
            pivot: link.pivot.cast().into(),
            with_parent: with_parent.cast().into(),
        }
    }
}
