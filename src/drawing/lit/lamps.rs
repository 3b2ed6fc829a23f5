//! Emissive parts as lights. They are too small to be found by chance, so rays are aimed at them.

use super::Spectrum;
use super::sampler::{self, Sampler};
use super::world::World;
use crate::geometry::{Ball, Point, Ray, Vector, greater};
use crate::scene::{Colour, Node, Part};

/// How many lamps are weighed at each point, to aim at one that matters. Weighing more would take longer
/// than tracing the ray.
const CANDIDATES: usize = 16;

/// Where lamps are the main light, they are brightened until together they would light a face this
/// brightly from a distance of the scene's radius.
const LEADING_LIGHT: f64 = 0.2;

/// Lamps that were brightened look at most this much brighter, so that a faint one stays faint.
const GLARE: f64 = 3.;

/// Lamps are brightened at most this much, so that the gain stays finite however faint they are.
const MOST_GAIN: f64 = 1e6;

pub struct Lamps {
    all: Vec<Lamp>,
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

    /// About how much light it would give to a face, if nothing were in the way.
    #[inline]
    fn unshadowed(&self, point: Point, normal: Vector) -> f64 {
        let offset = self.ball.centre - point;
        let radius = self.ball.radius;
        let squared_distance = greater(offset.norm_squared(), radius * radius);
        // How far the top of the ball is above the face's plane. Taking the top, and not the centre, lets
        // a lamp count that is only partly above the plane.
        let height = greater(offset.dot(&normal) + radius, 0.);
        self.power * height / (squared_distance * squared_distance.sqrt())
    }
}

impl Lamps {
    /// Makes a lamp of each emissive part. `scene_radius` is given only if the lamps are to be
    /// brightened into the scene's main light.
    pub fn new(parts: &[Part], scene_radius: Option<f64>) -> Self {
        let mut lamps = Vec::new();
        for (part, number) in parts.iter().zip(0..) {
            if part.material.emission != Colour::BLACK {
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
        Self {
            all: lamps,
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
        let spacing = self.all.len().div_ceil(CANDIDATES);
        let first = (start * spacing as f64) as usize;
        let candidates = self.all[first..].iter().step_by(spacing);
        let mut weights = [0.; CANDIDATES];
        let mut total = 0.;
        for (weight, lamp) in weights.iter_mut().zip(candidates.clone()) {
            *weight = lamp.unshadowed(point, normal);
            total += *weight;
        }
        let mut rest = choice * total;
        for (weight, lamp) in weights.into_iter().zip(candidates) {
            rest -= weight;
            if rest < 0. {
                return Some((lamp, total / weight * spacing as f64));
            }
        }
        None
    }
}
