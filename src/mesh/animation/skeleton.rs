//! Bones for the links that carry most. Each other link moves with the bone of its parent.

use nalgebra::{Isometry3, Quaternion, UnitQuaternion};
use rustc_hash::FxHashMap;

use super::kinematics::KinematicTree;
use crate::geometry::Vector;

/// As many as 8-bit indices reach. Blender's import slows with the square of their number.
const MOST_BONES: usize = 256;

/// The index of the bone that all others descend from.
const ROOT_BONE: u8 = 0;

/// Within this many radians of straight down, rounding would decide which way a rotation goes.
const STRAIGHT_DOWN: f64 = 1e-9;

pub(in crate::mesh) struct Skeleton {
    /// Parents come before their children. The first is the root, which carries all that stands on
    /// the ground.
    pub bones: Vec<Bone>,
    /// For each link, the bone that carries it.
    pub(super) link_bones: Vec<u8>,
    /// How many more links would have a bone of their own, but for `MOST_BONES`.
    pub links_without_bones: usize,
}

pub(in crate::mesh) struct Bone {
    pub name: String,
    pub parent: Option<usize>,
    /// Its place in the scene at rest: at its link's pivot, with y along the link.
    pub rest: Isometry3<f64>,
    /// The load of its link. The root's is infinite.
    pub(super) load: f64,
}

impl Skeleton {
    pub(super) fn new(tree: &KinematicTree) -> Self {
        let links = &tree.links;
        // A link with no parent moves with the root bone, which takes one of the `MOST_BONES`.
        let mut chosen: Vec<_> = (0..links.len())
            .filter(|&link| links[link].parent.is_some())
            .collect();
        // A parent carries at least as much as its child and comes first. The sort is stable, so no
        // child is chosen ahead of its parent.
        chosen.sort_by(|&a, &b| links[b].load.total_cmp(&links[a].load));
        let links_without_bones = chosen.len().saturating_sub(MOST_BONES - 1);
        chosen.truncate(MOST_BONES - 1);
        // Back into the order of the links, for the binary search below.
        chosen.sort_unstable();

        let mut bones = vec![Bone {
            name: "root".into(),
            parent: None,
            rest: tree.foot.into(),
            load: f64::INFINITY,
        }];
        let mut link_bones = Vec::<u8>::new();
        let mut bones_of_stage = FxHashMap::default();
        for (index, link) in links.iter().enumerate() {
            let parent_bone = link.parent.map_or(ROOT_BONE, |parent| link_bones[parent]);
            if chosen.binary_search(&index).is_err() {
                link_bones.push(parent_bone);
                continue;
            }
            let number = bones_of_stage.entry(link.stage).or_insert(0);
            *number += 1;
            link_bones.push(bones.len() as u8);
            bones.push(Bone {
                name: format!("limb_{:02}_{number:03}", link.stage + 1),
                parent: Some(parent_bone.into()),
                rest: Isometry3::from_parts(link.pivot.into(), y_towards(link.direction)),
                load: link.load,
            });
        }
        Self {
            bones,
            link_bones,
            links_without_bones,
        }
    }

    /// A bone's place at rest, in its parent's coordinates.
    pub fn local_rest(&self, bone: &Bone) -> Isometry3<f64> {
        bone.parent.map_or(bone.rest, |parent| {
            self.bones[parent].rest.inv_mul(&bone.rest)
        })
    }
}

/// The shortest rotation from the y axis to a unit vector. Unlike nalgebra's, it needs no
/// trigonometry, and so is the same on every platform.
fn y_towards(direction: Vector) -> UnitQuaternion<f64> {
    // The quaternion (1 + cos θ, axis · sin θ) normalises to the rotation by θ about that axis.
    let halfway = Quaternion::from_parts(1. + direction.y, Vector::y().cross(&direction));
    // Straight down, that quaternion is zero, and any half turn will do. This one is about z.
    let upside_down = UnitQuaternion::new_unchecked(Quaternion::new(0., 0., 0., 1.));
    UnitQuaternion::try_new(halfway, STRAIGHT_DOWN).unwrap_or(upside_down)
}
