//! Growth and wind for any scene, found from where its parts lie. Nothing here knows of a format.
//!
//! The parts are first gathered into a kinematic tree. Growth is then a morph target for each of its
//! stages, and wind a skeleton of its largest links.

mod growth;
mod keys;
mod kinematics;
mod parents;
mod skeleton;
mod wind;

pub(super) use growth::{Growth, Shrinkage};
pub(super) use skeleton::{Bone, Skeleton};
pub(super) use wind::WindClip;

use super::check::still;
use super::error::Error;
use super::options::{Animation, Options};
use crate::Remedies;
use crate::scene::{Part, Scene};
use kinematics::KinematicTree;

/// The most parts that can be animated; more is an error. Every part is held in memory, and viewers
/// keep a copy of the vertices for each morph target.
const MOST_PARTS: u64 = 1 << 20;

/// A clip's length in seconds: one gust of wind.
const DEFAULT_DURATION: f64 = 4.;

/// The clips that were asked for, in the file's units, and how each part moves in them.
pub(super) struct Rig {
    pub growth: Option<Growth>,
    pub wind: Option<WindClip>,
    /// For each part, the number of its link.
    part_links: Vec<u32>,
}

/// How one part moves.
#[derive(Clone, Copy, Default)]
pub(super) struct RigBinding<'a> {
    /// What the morph targets of growth do to the part, if the tree grows.
    pub shrinkage: Option<&'a Shrinkage>,
    /// The bone that carries the part, if there is wind.
    pub bone: Option<u8>,
}

impl Rig {
    /// `scale` takes the scene's units to the file's.
    pub fn new(scene: &Scene, scale: f64, options: &Options) -> Result<Self, Error> {
        if scene.part_count() > MOST_PARTS {
            let mut remedies =
                Remedies::default().with_most_parts(MOST_PARTS.min(scene.max_parts()));
            if scene.part_count() <= scene.max_parts() {
                remedies = remedies.with_fix(still());
            }
            return Err(Error::TooManyToAnimate(MOST_PARTS, remedies));
        }
        scene.check_limit(scene.part_count())?;

        // A user's model may be several consecutive parts, called sections, which move as one body.
        // Only the first section goes into the tree, and the others take its link.
        let is_body = |part: &Part| part.section().is_none() || part.call.starts;
        let bodies: Vec<_> = scene.parts().filter(is_body).collect();
        let tree = KinematicTree::new(&bodies, scale)?;
        let mut part_links = Vec::new();
        let mut bodies_so_far = 0;
        for part in scene.parts() {
            if is_body(&part) {
                bodies_so_far += 1;
            }
            part_links.push(tree.part_links[bodies_so_far - 1]);
        }

        let duration = options.duration.unwrap_or(DEFAULT_DURATION);
        let wanted = |animation| options.animations.contains(&animation);
        let has_wind = wanted(Animation::Wind) || options.wind.is_some();
        let wind = options.wind.unwrap_or_default();
        Ok(Self {
            growth: wanted(Animation::Grow).then(|| Growth::new(&tree, duration)),
            wind: has_wind
                .then(|| WindClip::new(Skeleton::new(&tree), duration, wind, options.seed)),
            part_links,
        })
    }

    /// How a part moves. `part` is its number in the scene's order.
    pub fn binding(&self, part: usize) -> RigBinding<'_> {
        let link = self.part_links[part] as usize;
        RigBinding {
            shrinkage: self.growth.as_ref().map(|growth| &growth.links[link]),
            bone: self
                .wind
                .as_ref()
                .map(|wind| wind.skeleton.link_bones[link]),
        }
    }
}
