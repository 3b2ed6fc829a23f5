//! Following one path, to estimate the light that falls on a point.
//!
//! This is path tracing with next-event estimation: at each surface, one ray is aimed at the sun and
//! one at a lamp, and one is scattered to find the light of the sky and of other surfaces.

use super::{SurfaceId, SurfacePoint, Tracer};
use crate::drawing::lit::Spectrum;
use crate::drawing::lit::sampler::{self, Sampler};
use crate::drawing::lit::world::Glass;
use crate::geometry::{Ray, Vector, lesser};

/// How many surfaces light may bounce off before the one that is seen. [`AMBIENT`] stands for the rest.
const BOUNCES: usize = 2;

/// What a path that is cut short still finds, as a fraction of the sky's glow.
const AMBIENT: f64 = 0.3;

/// No one path counts as brighter than this, which keeps a lucky one from leaving a speck.
const BRIGHTEST: f64 = 4.;

/// The chance that a path which bounces off the ground looks for a lamp (Russian roulette). The ground
/// passes on little of the lamps' light, so looking more often takes away hardly any noise.
const GROUND_TO_LAMP: f64 = 0.4;

/// A path that keeps less than this share of the light may stop early. With more, paths among pale
/// parts would stop too, and add more noise than the time saved could take away.
const DIM: f64 = 0.4;

/// How far a path has come.
#[derive(Clone, Copy)]
struct Path {
    /// How many more surfaces it may bounce off.
    bounces: usize,
    /// The share of the light at its end that reaches its start.
    throughput: Spectrum,
}

/// Where the light on a surface comes from. Each source has its own noise, and so its own number of paths.
#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    /// The sun or moon. What a metal mirrors counts here too, since it can be as sharp as a shadow.
    Sun,
    Lamps,
    /// The sky, the ground and other parts.
    Surroundings,
}

impl Source {
    pub const ALL: [Self; 3] = [Self::Sun, Self::Lamps, Self::Surroundings];
}

impl Tracer<'_> {
    /// The sources that this scene has.
    pub fn sources(&self) -> &'static [Source] {
        if self.lamps.is_empty() {
            &[Source::Sun, Source::Surroundings]
        } else {
            &Source::ALL
        }
    }

    /// One path's estimate of the light from one source on a point that the viewer sees, before the
    /// surface's colour tints it.
    #[inline]
    pub fn irradiance(
        &self,
        point: &SurfacePoint,
        source: Source,
        sampler: &mut Sampler,
    ) -> Spectrum {
        // Light that has bounced twice adds next to nothing to the ground, which lies in the open.
        let bounces = if point.part.is_some() {
            BOUNCES
        } else {
            BOUNCES - 1
        };
        let path = Path {
            bounces,
            throughput: Spectrum::repeat(1.),
        };
        let matt = match source {
            Source::Sun => self.sunlight(point, sampler),
            Source::Lamps => self.lamplight(point, sampler),
            Source::Surroundings => self.scattered(point, path, sampler),
        };
        let metallic = point.metallic();
        let mut light = matt * (1. - metallic);
        if metallic > 0. && source == Source::Sun {
            light += self.mirrored(point, -Vector::z(), path, sampler) * metallic;
        }
        light.map(|channel| lesser(channel, BRIGHTEST))
    }

    /// The light of the sun on a matt surface.
    #[inline]
    fn sunlight(&self, point: &SurfacePoint, sampler: &mut Sampler) -> Spectrum {
        let facing = self.sky.sun.dot(&point.normal);
        if facing <= 0. {
            return Spectrum::zeros();
        }
        let ray = point.ray(sampler::cone(
            self.sky.sun,
            self.sky.sun_cosine,
            sampler.aim(),
        ));
        self.sky.sunlight * (facing * self.world.transmittance(&ray, f64::INFINITY))
    }

    /// The light of the lamps on a matt surface.
    #[inline]
    fn lamplight(&self, point: &SurfacePoint, sampler: &mut Sampler) -> Spectrum {
        self.lamps
            .light(&self.world, point.origin, point.normal, sampler)
    }

    /// The light of its surroundings on a matt surface.
    #[inline]
    fn scattered(&self, point: &SurfacePoint, path: Path, sampler: &mut Sampler) -> Spectrum {
        let ray = point.ray(sampler.scatter(point.normal));
        self.arriving(&ray, path, false, sampler)
    }

    /// On average the same as [`scattered`](Self::scattered), by Russian roulette. A [`DIM`] path may
    /// stop with a guess, and those that go on make up for its error.
    #[inline]
    fn scattered_by_chance(
        &self,
        point: &SurfacePoint,
        mut path: Path,
        sampler: &mut Sampler,
    ) -> Spectrum {
        let chance = path.throughput.mean() / DIM;
        if chance >= 1. {
            return self.scattered(point, path, sampler);
        }
        let guess = self.sky.glow * AMBIENT;
        if sampler.pair()[0] >= chance {
            return guess;
        }
        path.throughput /= chance;
        guess + (self.scattered(point, path, sampler) - guess) / chance
    }

    /// The light that a metal sends back against `incoming`, before its colour tints it.
    fn mirrored(
        &self,
        point: &SurfacePoint,
        incoming: Vector,
        path: Path,
        sampler: &mut Sampler,
    ) -> Spectrum {
        let normal = point.normal;
        let sharp = incoming - normal * 2. * incoming.dot(&normal);
        let roughness = point.part.map_or(0., |part| part.material.roughness);
        let direction = sharp.lerp(&sampler.scatter(normal), roughness.powi(2).into());
        self.arriving(&point.ray(direction.normalize()), path, true, sampler)
    }

    /// The light that comes back along a ray. The emission of a lamp that the ray hits counts only if
    /// the ray was `mirrored`. If it left a matt surface, `lamplight` has counted that lamp already.
    fn arriving(&self, ray: &Ray, path: Path, mirrored: bool, sampler: &mut Sampler) -> Spectrum {
        let Some(hit) = self.world.nearest(ray, Glass::ByChance) else {
            return self.beyond_the_parts(ray, sampler);
        };
        let point = self.surface_point(
            SurfaceId::Face(hit.face),
            ray.at(hit.distance),
            ray.direction,
        );
        let metallic = point.metallic();
        let albedo = self.albedo(&point);
        let onward = Path {
            bounces: path.bounces.saturating_sub(1),
            throughput: path.throughput.component_mul(&albedo),
        };
        // A surface that is partly metal mirrors that fraction of the paths, and scatters the others.
        let light = if path.bounces == 0 {
            self.sky.glow * AMBIENT
        } else if metallic > 0. && sampler.pair()[0] < metallic {
            self.mirrored(&point, ray.direction, onward, sampler)
        } else {
            self.scattered_by_chance(&point, onward, sampler)
                + self.sunlight(&point, sampler)
                + self.lamplight(&point, sampler)
        };
        let mut returned = albedo.component_mul(&light);
        // Emissive parts in repeated subtrees are not among the lamps, so only this finds their light.
        let is_lamp = hit.face.direct_part().is_some();
        if let Some(part) = point.part
            && (mirrored || !is_lamp)
        {
            returned += part.emission;
        }
        returned
    }

    /// The light of the sky or the ground, along a ray that meets no part.
    #[inline]
    fn beyond_the_parts(&self, ray: &Ray, sampler: &mut Sampler) -> Spectrum {
        let Some(distance) = self.ground_crossing(ray) else {
            return self.sky.glow;
        };
        let point = self.surface_point(SurfaceId::Ground, ray.at(distance), ray.direction);
        // The ground's own view of the sky is taken as clear, which saves a ray.
        let mut light = self.sky.glow + self.sunlight(&point, sampler);
        if !self.lamps.is_empty() && sampler.pair()[0] < GROUND_TO_LAMP {
            light += self.lamplight(&point, sampler) / GROUND_TO_LAMP;
        }
        self.albedo(&point).component_mul(&light)
    }
}

impl SurfacePoint<'_> {
    #[inline]
    fn ray(&self, direction: Vector) -> Ray {
        Ray {
            origin: self.origin,
            direction,
        }
    }

    /// The fraction of the returned light that the surface mirrors. The rest is scattered.
    #[inline]
    fn metallic(&self) -> f64 {
        self.part.map_or(0., |part| part.material.metallic.into())
    }
}
