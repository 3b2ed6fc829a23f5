//! Wind, as a rotation of each bone about its pivot.
//!
//! All bones lean with one gust, and each also swings on its own: further and faster, the less it
//! carries. Every motion has a whole number of cycles, so the clip loops.

use std::f64::consts::TAU;

use nalgebra::{Quaternion, UnitQuaternion};

use super::keys::key_times;
use super::skeleton::{Bone, Skeleton};
use crate::geometry::{Vector, extremes, hash, sin_cos_degrees};
use crate::mesh::options::Wind;

/// About how many seconds a gust lasts. A clip of the default length has one.
const GUST_SECONDS: f64 = 4.;

/// Keyframes in one gust. The fastest bone swings six times in a gust, and so gets eight a cycle.
const KEYS_A_GUST: usize = 48;

// The sizes and speeds below were chosen by eye, for a breeze that leaves the tree its shape.

/// The degrees of a swing.
const AMPLITUDE: ByLoad = ByLoad {
    heaviest: 1.,
    lightest: 5.,
};

/// The swings in a gust.
const FREQUENCY: ByLoad = ByLoad {
    heaviest: 1.,
    lightest: 5.,
};

/// Each swing's `FREQUENCY` is multiplied by a random factor from `SLOWEST` to `SLOWEST + SPEED_RANGE`,
/// so that bones of equal load do not keep time.
const SLOWEST: f64 = 0.8;
const SPEED_RANGE: f64 = 0.4;

/// The swing across the wind and the twist about the upright, as fractions of the swing along it.
const ACROSS: f64 = 0.7;
const TWIST: f64 = 0.3;

/// The degrees by which a gust turns each bone.
const LEAN: f64 = 1.2;

/// How far the lightest bone's lean lags behind the heaviest's, as a fraction of a gust.
const LAG: f64 = 0.15;

/// The longest chain of bones that swings in full. Rotations add up along a chain, so in a skeleton
/// with a longer one they are all scaled down in proportion.
const FULL_SWING_CHAIN: f64 = 8.;

/// The random numbers that a bone takes.
const DRAWS: u64 = 6;

/// The golden ratio's fraction of 2⁶⁴. Its multiples put the gusts of neighbouring seeds far apart.
const GOLDEN_TURN: u64 = 0x9e37_79b9_7f4a_7c15;

/// A number that changes evenly from the bone that carries most to one that carries least.
struct ByLoad {
    heaviest: f64,
    lightest: f64,
}

impl ByLoad {
    /// `lightness` is 0 for the heaviest bone, and 1 for the lightest.
    fn at(&self, lightness: f64) -> f64 {
        self.heaviest + (self.lightest - self.heaviest) * lightness
    }
}

pub(in crate::mesh) struct WindClip {
    pub skeleton: Skeleton,
    /// The time of each keyframe, in seconds.
    pub times: Vec<f32>,
    /// For each bone, its rotation in its parent's coordinates at each keyframe, as x, y, z and w.
    /// The root's never changes.
    pub rotations: Vec<Vec<[f32; 4]>>,
}

impl WindClip {
    pub(super) fn new(skeleton: Skeleton, duration: f64, wind: Wind, seed: u64) -> Self {
        let gusts = (duration / GUST_SECONDS).round().max(1.);
        let last_key = gusts as usize * KEYS_A_GUST;
        let damping = (FULL_SWING_CHAIN / longest_chain(&skeleton.bones) as f64).min(1.);
        // Loads fall by a factor at each fork, so their logarithms are evenly spread.
        let log_load = |bone: &Bone| libm::log(bone.load);
        // The first bone is the root, whose load is infinite and which never sways.
        let swaying_bones = &skeleton.bones[1..];
        let [least, most] = extremes(swaying_bones.iter().map(log_load));
        // If all loads are nearly equal, every bone counts as heavy, and nothing is divided by 0.
        let spread = (most - least).max(1.);

        let mut rotations = Vec::new();
        for (bone, number) in skeleton.bones.iter().zip(0..) {
            let sway = Sway {
                number,
                lightness: (most - log_load(bone)) / spread,
                gusts,
                wind,
                seed,
            };
            rotations.push(keyframes(&skeleton, bone, &sway, damping, last_key));
        }
        Self {
            times: key_times(duration, last_key),
            rotations,
            skeleton,
        }
    }
}

/// A bone's rotation in its parent's coordinates at keyframes 0 to `last_key`, as x, y, z and w.
/// `damping` multiplies the angles of `sway`.
fn keyframes(
    skeleton: &Skeleton,
    bone: &Bone,
    sway: &Sway,
    damping: f64,
    last_key: usize,
) -> Vec<[f32; 4]> {
    let rest = skeleton.local_rest(bone).rotation;
    let to_bone = bone.rest.rotation.inverse();
    let mut rotations: Vec<[f32; 4]> = Vec::with_capacity(last_key + 1);
    for key in 0..=last_key {
        // The last keyframe repeats the first exactly, so that the loop has no seam.
        let time = (key % last_key) as f64 / last_key as f64;
        let turn = match bone.parent {
            Some(_) => sway.at(time) * damping,
            None => Vector::zeros(),
        };
        let rotation = rest * small_rotation(to_bone * turn);
        rotations.push(rotation.coords.cast::<f32>().into());
    }
    rotations
}

/// The most ancestors that any bone has.
fn longest_chain(bones: &[Bone]) -> usize {
    let ancestors =
        |bone: &Bone| std::iter::successors(bone.parent, |&parent| bones[parent].parent).count();
    bones.iter().map(ancestors).max().unwrap_or(0)
}

/// The rotation about `turn` by very nearly its length in radians, if the length is small.
fn small_rotation(turn: Vector) -> UnitQuaternion<f64> {
    UnitQuaternion::new_normalize(Quaternion::from_parts(1., turn / 2.))
}

/// One bone's motion.
struct Sway {
    /// The bone's number, which seeds its random speeds and phases.
    number: u64,
    /// From 0 for the bone that carries most, to at most 1.
    lightness: f64,
    /// How many gusts the clip has.
    gusts: f64,
    wind: Wind,
    /// Moves the gusts in time, and picks other random values.
    seed: u64,
}

impl Sway {
    /// The rotation vector in the scene, in radians, at a fraction of the clip.
    fn at(&self, time: f64) -> Vector {
        let first_draw = self.seed.wrapping_mul(DRAWS);
        let random =
            |draw: u64| hash::fraction(hash::split_mix(self.number, first_draw.wrapping_add(draw)));
        let wave = |cycles: f64, phase: f64| libm::sin(TAU * (cycles * time + phase));
        // The degrees of the bone's own swing about axis 0, 1 or 2. Each axis has two random draws.
        let swing = |axis: u64| {
            let speed = SLOWEST + SPEED_RANGE * random(2 * axis);
            let cycles = self.gusts * FREQUENCY.at(self.lightness) * speed;
            let phase = random(2 * axis + 1);
            AMPLITUDE.at(self.lightness) * wave(cycles.round().max(1.), phase)
        };
        let Wind { strength, azimuth } = self.wind;
        let gust_phase = hash::fraction(self.seed.wrapping_mul(GOLDEN_TURN));
        // The share of the strength that is beyond a breeze's blows steadily.
        let steady = (1. - 1. / strength).max(0.);
        let lean = LEAN * (steady + wave(self.gusts, gust_phase - LAG * self.lightness));
        let about_x = ACROSS * swing(0);
        let about_y = TWIST * swing(1);
        // A negative turn about z tips an upright bone towards positive x, which is downwind at azimuth 0.
        let about_z = swing(2) - lean;
        let (sin, cos) = sin_cos_degrees(azimuth);
        let turned = Vector::new(
            cos * about_x + sin * about_z,
            about_y,
            cos * about_z - sin * about_x,
        );
        (turned * strength).map(f64::to_radians)
    }
}
