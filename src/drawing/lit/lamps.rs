//! Emissive parts as lights. They are too small to be found by chance, so rays are aimed at them.

use wide::f32x4;

use super::Spectrum;
use super::sampler::{self, Sampler};
use super::world::World;
use crate::geometry::{Ball, Point, Ray, Vector};
use crate::scene::{Node, Part};

/// How many lamps are weighed at each point, to aim at one that matters. Weighing more would take longer
/// than tracing the ray.
const CANDIDATES: usize = 16;

/// How many lamps are weighed at once.
const LANES: usize = 4;

/// A lamp is weighed as if it had at least this radius, in millimetres, so that its cube is not 0.
const LEAST_RADIUS: f32 = 1e-6;

/// Where lamps are the main light, they are brightened until together they would light a face this
/// brightly from a distance of the scene's radius.
const LEADING_LIGHT: f64 = 0.2;

/// Lamps that were brightened look at most this much brighter, so that a faint one stays faint.
const GLARE: f64 = 3.;

/// Lamps are brightened at most this much, so that the gain stays finite however faint they are.
const MOST_GAIN: f64 = 1e6;

pub struct Lamps {
    all: Vec<Lamp>,
    /// The sets of candidates. The first has the first lamp and every so many after it, and so on.
    sets: Vec<Vec<Batch>>,
    /// What emission is multiplied by where it is seen directly.
    pub glare: f64,
}

struct Lamp {
    /// The part's number among those that lie [directly](super::world) in the world.
    part: u32,
    /// A ball round the part, at which rays are aimed.
    ball: Ball,
    radiance: Spectrum,
    /// The light that it gives to a face one unit away, before any brightening.
    power: f64,
}

impl Lamp {
    fn new(part: &Part, number: u32) -> Self {
        let mut ball = Ball::of(&Node::Part(*part));
        if part.shape().is_ball() {
            ball.radius = part.transform.stretch() / 2.;
        }
        let radiance = Spectrum::from(part.material.radiance());
        Self {
            part: number,
            ball,
            radiance,
            power: radiance.max() * ball.radius.powi(2),
        }
    }
}

/// Several lamps, one in each lane, in single precision. A lane with no lamp has no power.
struct Batch {
    centre: [f32x4; 3],
    radius: f32x4,
    /// As a share of the power of all lamps.
    power: f32x4,
}

impl Batch {
    fn new(lamps: &[&Lamp], total_power: f64) -> Self {
        let lanes = |value: &dyn Fn(&Lamp) -> f64| {
            f32x4::from_array(std::array::from_fn(|lane| {
                lamps.get(lane).map_or(0., |lamp| value(lamp) as f32)
            }))
        };
        Self {
            centre: [0, 1, 2].map(|axis| lanes(&|lamp| lamp.ball.centre[axis])),
            radius: lanes(&|lamp| lamp.ball.radius).fast_max(f32x4::splat(LEAST_RADIUS)),
            power: lanes(&|lamp| lamp.power / total_power),
        }
    }

    /// About how much light each would give to a face, if nothing were in the way.
    #[inline]
    fn unshadowed(&self, point: Point, normal: Vector) -> [f32; LANES] {
        let [x, y, z] = [0, 1, 2].map(|axis| self.centre[axis] - point[axis] as f32);
        let squared_distance = (x * x + y * y + z * z).fast_max(self.radius * self.radius);
        // How far the top of the ball is above the face's plane. Taking the top, and not the centre, lets
        // a lamp count that is only partly above the plane.
        let centre_height = x * normal.x as f32 + y * normal.y as f32 + z * normal.z as f32;
        let height = (centre_height + self.radius).fast_max(f32x4::ZERO);
        (self.power * height / (squared_distance * squared_distance.sqrt())).to_array()
    }
}

impl Lamps {
    /// Makes a lamp of each emissive part. `scene_radius` is given only if the lamps are to be
    /// brightened into the scene's main light.
    pub fn new(parts: &[Part], scene_radius: Option<f64>) -> Self {
        let mut lamps = Vec::new();
        for (part, number) in parts.iter().zip(0..) {
            if part.material.glows() {
                lamps.push(Lamp::new(part, number));
            }
        }
        let total: f64 = lamps.iter().map(|lamp| lamp.power).sum();
        let gain = scene_radius.map_or(1., |radius| {
            (LEADING_LIGHT * radius * radius / total).clamp(1., MOST_GAIN)
        });
        for lamp in &mut lamps {
            lamp.radiance *= gain;
        }
        let spacing = lamps.len().div_ceil(CANDIDATES);
        let mut sets = Vec::new();
        for first in 0..spacing {
            let set: Vec<&Lamp> = lamps[first..].iter().step_by(spacing).collect();
            let batches = set.chunks(LANES).map(|batch| Batch::new(batch, total));
            sets.push(batches.collect());
        }
        Self {
            all: lamps,
            sets,
            glare: gain.min(GLARE),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// An estimate of the lamps' light on a face, by resampled importance sampling.
    #[inline]
    pub fn light(
        &self,
        world: &World,
        point: Point,
        normal: Vector,
        sampler: &mut Sampler,
    ) -> Spectrum {
        let Some((lamp, weight)) = self.pick(point, normal, sampler) else {
            return Spectrum::zeros();
        };
        let offset = lamp.ball.centre - point;
        // Aim within the cone that the lamp's ball fills. From inside the ball, aim over the whole
        // hemisphere in front of the face. The cosine is that of the cone's half-angle.
        let squared_cosine = 1. - lamp.ball.radius.powi(2) / offset.norm_squared();
        let mut axis = normal;
        let mut cosine = 0.;
        if squared_cosine > 0. {
            axis = offset.normalize();
            cosine = squared_cosine.sqrt();
        }
        let direction = sampler::cone(axis, cosine, sampler.pair());
        let facing = direction.dot(&normal);
        let ray = Ray {
            origin: point,
            direction,
        };
        if facing <= 0. {
            return Spectrum::zeros();
        }
        // The cone's solid angle, over the π that a matt face divides by.
        lamp.radiance
            * (weight * facing * 2. * (1. - cosine))
            * world.transmittance_from(lamp.part, &ray)
    }

    /// Picks a lamp, and gives the weight that makes its light stand for that of all the lamps.
    ///
    /// If there are few lamps, all are candidates. Otherwise the candidates are evenly spaced through the
    /// list, from a random start. One of them is chosen in proportion to the light that it would give
    /// unshadowed. There is none if all are behind the face.
    #[inline]
    fn pick(&self, point: Point, normal: Vector, sampler: &mut Sampler) -> Option<(&Lamp, f64)> {
        if self.all.is_empty() {
            return None;
        }
        let [choice, start] = sampler.aim();
        let spacing = self.sets.len();
        let first = (start * spacing as f64) as usize;
        let mut weights = [[0.; LANES]; CANDIDATES / LANES];
        for (weights, batch) in weights.iter_mut().zip(&self.sets[first]) {
            *weights = batch.unshadowed(point, normal);
        }
        let weights = weights.as_flattened();
        let mut running_totals = [0.; CANDIDATES];
        let mut total = 0.;
        for (running_total, weight) in running_totals.iter_mut().zip(weights) {
            total += weight;
            *running_total = total;
        }
        let mark = choice as f32 * total;
        let place = running_totals.iter().filter(|&&sum| sum <= mark).count();
        let weight = weights.get(place).filter(|&&weight| weight > 0.)?;
        let lamp = &self.all[first + place * spacing];
        Some((lamp, f64::from(total / weight) * spacing as f64))
    }
}
