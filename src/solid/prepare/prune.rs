//! Leaving out parts that are too small to print.
//!
//! A part is small if its longest side is less than `min_feature`, and large otherwise. Whole subtrees
//! of small parts are skipped without being opened, so a huge scene costs little more than what is
//! kept of it. Of the remaining parts, one is kept only if it and all its ancestors are large.

use rustc_hash::FxHashMap;

use super::primitive::{too_detailed, triangle_limit};
use super::thicken;
use crate::Remedies;
use crate::geometry::{Point, Transform};
use crate::scene::joints::parents;
use crate::scene::{GroupId, Node, Part, Scene, Subtree};
use crate::solid::{Error, Options, tolerance};

/// The fewest triangles that a part has, which are those of a wedge. With this bound a scene can be
/// refused for too many triangles before its round parts are given their facets.
const FEWEST_TRIANGLES: u64 = 8;

/// The most parts that `refuse_heap` samples, in its search for too many parts in one place. This
/// changes only the speed: a heap that the samples miss is refused later, by the union.
const HEAP_SAMPLES: usize = 4;

/// The parts of a scene that will be printed.
pub struct Kept<'a> {
    /// In millimetres, on the scene's axes.
    pub parts: Vec<Part<'a>>,
    /// For each part, the place in `parts` of the part that it grew from.
    pub parents: Vec<Option<usize>>,
    /// Millimetres to a unit of the scene.
    pub scale: f64,
    /// How many more parts were left out of `parts` only because each lies within a thickened one.
    pub absorbed: u64,
}

/// Takes the parts to millimetres, and drops those that are too small in every direction, with all
/// that grows from them.
///
/// A relief of nothing but such parts keeps them all, to be thickened.
pub fn prune<'a>(scene: &'a Scene, scale: f64, options: &Options) -> Result<Kept<'a>, Error> {
    let min_feature = options.min_feature;
    let mut kept = without_small(scene, scale, min_feature)?;
    if kept.parts.is_empty() {
        if options.relief.is_none() {
            return Err(Error::NothingLeft {
                min_feature,
                remedies: Remedies::default(),
            });
        }
        let any_size = 0.;
        kept = without_small(scene, scale, any_size)?;
    }
    // A thin part that would lie hidden in a thickened one is absorbed by that one.
    let containers = thicken::containers(&kept.parts, &kept.parents, min_feature);
    let mut shown = kept.representatives(|part| Some(containers[part]));
    shown.absorbed = (kept.parts.len() - shown.parts.len()) as u64;
    Ok(shown)
}

/// The parts whose longest side is at least `min_feature`, and whose ancestors are all as large.
fn without_small(scene: &Scene, scale: f64, min_feature: f64) -> Result<Kept<'_>, Error> {
    let parts = candidates(scene, scale, min_feature)?;
    refuse_heap(&parts, min_feature)?;
    let parents = parents(&parts, |part: &Part| is_large(part, min_feature))?;
    let fates = fates(&parts, &parents, min_feature);
    let all = Kept {
        parts,
        parents,
        scale,
        absorbed: 0,
    };
    Ok(all.representatives(|part| (fates[part] == Fate::Keep).then_some(part)))
}

fn is_large(part: &Part, min_feature: f64) -> bool {
    let [_, _, longest] = part.sides();
    longest >= min_feature
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Undecided,
    Keep,
    Drop,
}

/// For each part, `Drop` if it or one of its ancestors is small, and otherwise `Keep`.
///
/// Each part climbs to the first ancestor whose fate is decided, and gives that fate to every part on
/// the way, so no path is climbed for a second part.
fn fates(parts: &[Part], parents: &[Option<usize>], min_feature: f64) -> Vec<Fate> {
    let mut fates = vec![Fate::Undecided; parts.len()];
    for (fate, part) in fates.iter_mut().zip(parts) {
        if !is_large(part, min_feature) {
            *fate = Fate::Drop;
        }
    }
    for part in 0..parts.len() {
        let path_to_root = || std::iter::successors(Some(part), |&child| parents[child]);
        let inherited = path_to_root()
            .map(|ancestor| fates[ancestor])
            .find(|&fate| fate != Fate::Undecided)
            .unwrap_or(Fate::Keep);
        for ancestor in path_to_root() {
            if fates[ancestor] != Fate::Undecided {
                break;
            }
            fates[ancestor] = inherited;
        }
    }
    fates
}

/// Fails early on a heap, which is more parts in one place than the union allows. Failing here spares
/// the search for parents and joints.
///
/// A few parts are taken as samples, and the parts that hold each sample's base or centre are counted.
/// Thin parts do not count, since they may yet be [absorbed](thicken::containers) by a thickened one.
fn refuse_heap(parts: &[Part], min_feature: f64) -> Result<(), Error> {
    let thick: Vec<_> = parts
        .iter()
        .filter(|part| part.thickness() >= min_feature)
        .collect();
    let most = tolerance::MOST_BATCHES as usize;
    for sample in thick.iter().step_by(thick.len() / HEAP_SAMPLES + 1) {
        let slack = tolerance::INSIDE * sample.thickness();
        for point in [sample.transform.origin, Point::from(sample.centre())] {
            let holders = thick.iter().filter(|part| part.distance(point) <= slack);
            // The count stops as soon as it has passed the limit.
            if holders.take(most + 1).count() > most {
                return Err(Error::TooCrowded);
            }
        }
    }
    Ok(())
}

impl Kept<'_> {
    /// Only the parts that represent themselves, with their parents renumbered.
    ///
    /// `representative` takes a part's number. It gives the same number to keep the part, another
    /// number to merge the part into one that then adopts its children, or `None` to drop the part.
    fn representatives(&self, representative: impl Fn(usize) -> Option<usize>) -> Self {
        let survivors: Vec<_> = (0..self.parts.len())
            .filter(|&part| representative(part) == Some(part))
            .collect();
        let new_parent = |part: usize| {
            let parent = representative(self.parents[part]?)?;
            // The parent may have been merged into this very part, which cannot be its own parent.
            if parent == part {
                return None;
            }
            survivors.binary_search(&parent).ok()
        };
        Self {
            parts: survivors.iter().map(|&part| self.parts[part]).collect(),
            parents: survivors.iter().map(|&part| new_parent(part)).collect(),
            ..*self
        }
    }
}

/// The scene's parts, in millimetres, without the subtrees that hold no large part. The list is empty
/// if no part is large.
fn candidates(scene: &Scene, scale: f64, min_feature: f64) -> Result<Vec<Part<'_>>, Error> {
    let limit = triangle_limit(scene);
    let mut root = scene.root();
    root.transform = &Transform::scaling(scale) * &root.transform;
    let mut longest_by_group = FxHashMap::default();
    let holds_large = |subtree: &Subtree| {
        let in_own_coordinates = longest_side(subtree, &mut longest_by_group);
        in_own_coordinates * subtree.transform.stretch() >= min_feature
    };

    let mut parts = Vec::new();
    let mut large_count: u64 = 0;
    // Parents are found from the parts' lineages. A branch there is a call of a recursive rule, and
    // `lineage.kept` says how many of the branches that are open for a part were open for the part before
    // it too. So a part that follows skipped subtrees must also close the branches that they closed.
    // `still_open` is the fewest branches that stayed open in any subtree skipped since the last part.
    let mut still_open: Option<u16> = None;
    for node in root.walk(holds_large) {
        match node {
            Node::Subtree(skipped) => {
                let open = skipped.lineage.kept;
                still_open = Some(still_open.map_or(open, |fewest| fewest.min(open)));
            }
            Node::Part(mut part) => {
                if let Some(open) = still_open.take() {
                    part.lineage.kept = part.lineage.kept.min(open);
                }
                if is_large(&part, min_feature) {
                    large_count += 1;
                }
                parts.push(part);
            }
        }
        if large_count * FEWEST_TRIANGLES > limit {
            return Err(too_detailed(&parts, limit));
        }
        scene.check_limit(parts.len() as u64)?;
    }
    if large_count == 0 {
        parts.clear();
    }
    Ok(parts)
}

/// The longest side of any part of the subtree, in the subtree's own coordinates. `known` holds the
/// answer for each group met so far. A group is the content that all copies of a subtree share.
///
/// It is a post-order walk with its own stack: a group goes back on the stack, under its children,
/// until all of them are known.
fn longest_side(subtree: &Subtree, known: &mut FxHashMap<GroupId, f64>) -> f64 {
    let mut waiting = vec![subtree.unplaced()];
    while let Some(next) = waiting.pop() {
        if known.contains_key(&next.id) {
            continue;
        }
        let mut longest: f64 = 0.;
        let mut unknown = Vec::new();
        for node in next.children() {
            match node {
                Node::Part(part) => {
                    let [_, _, side] = part.sides();
                    longest = longest.max(side);
                }
                Node::Subtree(child) => match known.get(&child.id) {
                    Some(side) => longest = longest.max(side * child.transform.stretch()),
                    None => unknown.push(child.unplaced()),
                },
            }
        }
        if unknown.is_empty() {
            known.insert(next.id, longest);
        } else {
            waiting.push(next);
            waiting.append(&mut unknown);
        }
    }
    known[&subtree.id]
}
