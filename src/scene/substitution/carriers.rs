//! Telling the shapes that other parts grow from, whose models are stretched, from leaves.

use std::collections::VecDeque;

use super::rebuild::{Fit, SectionBox, Substitute};
use crate::scene::{Part, Scene, SceneError, joints};

/// A shape is judged by this many parts around its first call, so that a tree of any size takes no
/// longer. Repeats of a subtree are passed over.
const SAMPLE: usize = 4096;

/// What starts lower on a call than this share of its length only has the same foot, as leaves do.
const FOOT: f64 = 0.25;

/// A shape carries if this share of its calls do, weighed by their squared lengths. In a crown, some
/// leaves seem to by chance, and of the limbs of a bare tree the tips do not.
const CARRYING_SHARE: f64 = 0.1;

impl Scene {
    /// Those of `shapes` that other parts grow from.
    pub(crate) fn carrying_shapes<'a>(
        &self,
        shapes: &[&'a str],
    ) -> Result<Vec<&'a str>, SceneError> {
        let one_box = |&shape: &&'a str| Substitute {
            replaces: shape,
            sections: vec![SectionBox::default()],
            cell: None,
        };
        let substitutes: Vec<_> = shapes.iter().map(one_box).collect();
        let stems = self.with_substitutes(&substitutes, Fit::Stem)?;
        let mut carriers = Vec::new();
        for (section, &shape) in shapes.iter().enumerate() {
            let is_call = |part: &Part| part.section() == Some(section);
            if carries(&sample(&stems, is_call), is_call)? {
                carriers.push(shape);
            }
        }
        Ok(carriers)
    }
}

fn sample(stems: &Scene, is_call: impl Fn(&Part) -> bool) -> Vec<Part<'_>> {
    let mut parts = stems.distinct_parts().peekable();
    let mut sample = VecDeque::new();
    while let Some(part) = parts.next_if(|part| !is_call(part)) {
        if sample.len() == SAMPLE / 2 {
            sample.pop_front();
        }
        sample.push_back(part);
    }
    sample.extend(parts.take(SAMPLE - sample.len()));
    sample.into()
}

fn carries(parts: &[Part], is_call: impl Fn(&Part) -> bool) -> Result<bool, SceneError> {
    let mut has_child = vec![false; parts.len()];
    for (child, parent) in parts.iter().zip(joints::parents(parts, |_| true)?) {
        if let Some(parent) = parent {
            has_child[parent] |= parts[parent].nearest(child.transform.origin).y > FOOT;
        }
    }
    let mut all = 0.;
    let mut carrying = 0.;
    for (part, has_child) in parts.iter().zip(has_child) {
        if is_call(part) {
            let weight = part.transform.axis(1).norm_squared();
            all += weight;
            if has_child {
                carrying += weight;
            }
        }
    }
    Ok(carrying > CARRYING_SHARE * all)
}
