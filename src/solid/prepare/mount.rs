//! Adding the joints between the parts, and the plinth or backing under them.
//!
//! Parts are in millimetres on the printer's axes, and `parents` gives the part that each grew from.

use super::plinth::Footing;
use super::primitive::Primitive;
use super::relief;
use crate::geometry::{Point, Transform};
use crate::scene::joints::{self, Connectivity, Joint, Tolerance};
use crate::scene::{Colour, Part, SceneError};
use crate::solid::{Base, Error, Options};

/// Mounts the same tree in each round of the search for its scale.
pub struct Mounter<'o> {
    options: &'o Options,
    /// The centre of mass in the scene, if it is known from an earlier union of the same tree.
    centre: Option<Point>,
    /// Whether any round found that a plinth is needed. It is never cleared, or the search could
    /// alternate between a tree with a plinth and one without.
    is_unstable: bool,
}

/// A tree on its base, or a relief on its backing.
pub struct Mounted<'a> {
    pub primitives: Vec<Primitive<'a>>,
    /// For each primitive, the part that it grew from or that owns it. In a relief all are `None`.
    pub parents: Vec<Option<usize>>,
    /// What was put under the tree; never [`Base::Auto`].
    pub base: Base,
    /// How many pieces are held only by an edge or a corner.
    pub weak: usize,
    /// How many separate bodies the primitives seem to make.
    pub pieces: usize,
}

/// Where parts were pruned, a gap of up to this many times `min_feature` may be one that they left.
const PRUNED_GAP: f64 = 2.;

impl<'o> Mounter<'o> {
    /// `unstable_about` is the centre of mass, in the scene, of a tree that is known to tip.
    pub fn new(options: &'o Options, unstable_about: Option<Point>) -> Self {
        Self {
            options,
            centre: unstable_about,
            is_unstable: unstable_about.is_some(),
        }
    }

    /// The parts, their joints, and a plinth if one is wanted or needed. `placement` takes the scene to
    /// the parts.
    pub fn stand_up<'a>(
        &mut self,
        mut parts: Vec<Part<'a>>,
        parents: &[Option<usize>],
        placement: &Transform,
        was_pruned: bool,
        offset: f64,
    ) -> Result<Mounted<'a>, Error> {
        let connectivity = self.join(&parts, parents, was_pruned, offset)?;
        let pieces = connectivity.piece_count();
        let parents_and_owners = with_owners(parents, &connectivity.joints);
        let mut tree = primitives(&parts, connectivity.joints);
        let known_centre = self.centre.map(|centre| placement.point(centre));
        let footing = Footing::new(&tree, known_centre, offset);
        if self.options.base == Base::Auto && footing.is_unstable(&connectivity.pieces) {
            self.is_unstable = true;
        }
        let has_plinth = match self.options.base {
            Base::None => false,
            Base::Auto => self.is_unstable,
            Base::Round | Base::Square => true,
        };
        if !has_plinth {
            return Ok(Mounted {
                primitives: tree,
                parents: parents_and_owners,
                base: Base::None,
                weak: connectivity.weak,
                pieces,
            });
        }

        if let Some(trunk) = footing.grounded_trunk(&parts, parents) {
            parts[trunk.number].transform = trunk.transform;
            tree[trunk.number].transform = trunk.transform;
        }
        // The footing is measured again, since a longer trunk changes the feet and the centre of mass.
        let (plinth, base) = Footing::new(&tree, known_centre, offset).plinth(self.options, offset);
        // The joints are found again with the plinth as one more part, so that the feet are joined to
        // the plinth.
        let parts_with_plinth = [&parts[..], &[plinth.part()]].concat();
        let parents_with_plinth = [parents, &[None]].concat();
        let connectivity =
            self.join(&parts_with_plinth, &parents_with_plinth, was_pruned, offset)?;
        let pieces = connectivity.piece_count();
        let Connectivity { joints, weak, .. } = connectivity;
        let all_parents = with_owners(&parents_with_plinth, &joints);
        let new_joints = hulls(&parts_with_plinth, joints);
        // The plinth and the new joints replace the old joints, which follow the parts.
        tree.truncate(parts.len());
        tree.push(plinth);
        tree.extend(new_joints);
        Ok(Mounted {
            primitives: tree,
            parents: all_parents,
            base,
            weak,
            pieces,
        })
    }

    /// The tree as a [relief] that is `depth` millimetres deep, with its backing if it has one.
    pub fn lay_down<'a>(
        &self,
        parts: &[Part<'a>],
        parents: &[Option<usize>],
        palette: &[Colour],
        depth: f64,
        offset: f64,
    ) -> Result<Mounted<'a>, Error> {
        let mut weak = 0;
        let mut pieces = 1;
        let mut joints = Vec::new();
        if self.options.base == Base::None {
            let was_pruned = false;
            let connectivity = self.join(parts, parents, was_pruned, offset)?;
            pieces = connectivity.piece_count();
            weak = connectivity.weak;
            joints = connectivity.joints;
        } else if self.options.joints {
            // On a backing nothing can snap off, so only forks are filled.
            joints = joints::forks(parts, parents, self.tolerance(offset));
        }
        let tree = primitives(parts, joints);
        let (primitives, base) = relief::lay_down(&tree, depth, palette, self.options, offset)?;
        Ok(Mounted {
            parents: vec![None; primitives.len()],
            primitives,
            base,
            weak,
            pieces,
        })
    }

    /// Which parts are connected, and the joints between them if joints are wanted.
    fn join(
        &self,
        parts: &[Part],
        parents: &[Option<usize>],
        was_pruned: bool,
        offset: f64,
    ) -> Result<Connectivity, SceneError> {
        let tolerance = self.tolerance(offset);
        if !self.options.joints {
            return joints::connectivity(parts, tolerance);
        }
        let mut connectivity = joints::join(parts, parents, tolerance)?;
        // A leaf may have hung by a stalk that was too small to print.
        if was_pruned && !self.options.allow_loose {
            connectivity.bridge(parts, PRUNED_GAP * self.options.min_feature, tolerance);
        }
        Ok(connectivity)
    }

    /// Parts touch if they are within `offset`, since they grow by that much. A contact holds only if
    /// it is as wide as the thinnest feature that is allowed.
    fn tolerance(&self, offset: f64) -> Tolerance {
        Tolerance {
            neck: self.options.min_feature,
            gap: offset,
        }
    }
}

/// The parts, in order, and then the joints.
fn primitives<'a>(parts: &[Part<'a>], joints: Vec<Joint>) -> Vec<Primitive<'a>> {
    let of_parts = parts.iter().map(Primitive::of_part);
    of_parts.chain(hulls(parts, joints)).collect()
}

/// The parents of the parts, and then the owners of the joints.
fn with_owners(parents: &[Option<usize>], joints: &[Joint]) -> Vec<Option<usize>> {
    let owners = joints.iter().map(|joint| Some(joint.owner));
    parents.iter().copied().chain(owners).collect()
}

/// The joints as primitives, each in the material of the part that owns it.
fn hulls(parts: &[Part], joints: Vec<Joint>) -> Vec<Primitive<'static>> {
    let hull = |joint: Joint| Primitive::of_joint(joint.hull, *parts[joint.owner].material);
    joints.into_iter().map(hull).collect()
}
