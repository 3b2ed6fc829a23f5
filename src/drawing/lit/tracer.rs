//! Following one ray from the page: what it sees, and the light that falls there.

use super::Rgb;
use super::lamps::Lamps;
use super::sampler::Sampler;
use super::sky::Sky;
use super::world::{FaceId, Hit, World};
use crate::geometry::{Matrix, Point, Ray, Transform, Vector};
use crate::scene::{Scene, SceneError};

/// How many surfaces light may bounce off before the one that is seen.
const BOUNCES: usize = 2;

/// What a path that is cut short still finds, as a share of the sky's glow.
const AMBIENT: f64 = 0.3;

/// How far from a face its rays start, in millimetres.
const LIFT: f64 = 1e-5;

/// No one path counts as brighter than this, which keeps a lucky one from leaving a speck.
const BRIGHTEST: f64 = 4.;

pub struct Tracer<'a> {
    world: World<'a>,
    lamps: Lamps,
    pub sky: Sky,
    /// The ground's height along the sky's up.
    floor: f64,
    /// A z in front of every part.
    eye: f64,
}

/// What a ray from the page sees.
pub enum Sight {
    /// It shows as `albedo` times `light`, plus `emission`.
    Part {
        face: FaceId,
        albedo: Rgb,
        emission: Rgb,
        light: Rgb,
    },
    Ground(Point),
    Nothing,
}

impl<'a> Tracer<'a> {
    /// `scene` is in page coordinates.
    pub fn new(scene: &'a Scene, sky: Sky) -> Result<Self, SceneError> {
        let (world, direct) = World::new(scene)?;
        let radius = Vector::from(scene.bounds().size()).norm() / 2.;
        let across = Vector::x();
        let upright = Transform::linear(
            Matrix::from_columns(&[across, sky.up, across.cross(&sky.up)]).transpose(),
        );
        Ok(Self {
            world,
            lamps: Lamps::new(&direct, sky.lamps_lead.then_some(radius)),
            floor: scene.transformed(&upright).bounds().min[1],
            eye: scene.bounds().max[2] + 1.,
            sky,
        })
    }

    /// Looks into the page at a point of it.
    pub fn look(&self, [x, y]: [f64; 2], sampler: &mut Sampler) -> Sight {
        let ray = Ray {
            origin: Point::new(x, y, self.eye),
            direction: -Vector::z(),
        };
        if let Some(hit) = self.world.nearest(&ray) {
            let albedo = hit.body.albedo;
            let emission = Rgb::from(hit.body.material.emission.linear()) * self.lamps.glare;
            let light = self
                .shade(&ray, &hit, BOUNCES, sampler)
                .inf(&Rgb::repeat(BRIGHTEST));
            return Sight::Part {
                face: hit.face,
                albedo,
                emission,
                light,
            };
        }
        self.ground_crossing(&ray)
            .map_or(Sight::Nothing, |distance| Sight::Ground(ray.at(distance)))
    }

    /// Where a ray's line goes down through the ground.
    fn ground_crossing(&self, ray: &Ray) -> Option<f64> {
        let (height, climb) = (
            ray.origin.coords.dot(&self.sky.up) - self.floor,
            ray.direction.dot(&self.sky.up),
        );
        (self.sky.ground.is_some() && climb < -1e-6).then(|| -height / climb)
    }

    /// The light that a hit's surface has to send back along the ray, before its colour tints it.
    fn shade(&self, ray: &Ray, hit: &Hit, bounces: usize, sampler: &mut Sampler) -> Rgb {
        let (point, material) = (ray.at(hit.distance) + hit.normal * LIFT, hit.body.material);
        if material.metallic > 0. && sampler.pair()[0] < material.metallic.into() {
            let mirrored = ray.direction - hit.normal * 2. * ray.direction.dot(&hit.normal);
            let direction = mirrored
                .lerp(
                    &sampler.scatter(hit.normal),
                    material.roughness.powi(2).into(),
                )
                .normalize();
            return self.arriving(
                &Ray {
                    origin: point,
                    direction,
                },
                bounces,
                true,
                sampler,
            );
        }
        let scattered = Ray {
            origin: point,
            direction: sampler.scatter(hit.normal),
        };
        self.direct(point, hit.normal, sampler) + self.arriving(&scattered, bounces, false, sampler)
    }

    /// The light of the sun and the lamps on a face.
    #[inline]
    fn direct(&self, point: Point, normal: Vector, sampler: &mut Sampler) -> Rgb {
        let towards = Ray {
            origin: point,
            direction: sampler.cone(self.sky.sun, self.sky.sun_width),
        };
        let facing = self.sky.sun.dot(&normal);
        let sunny = facing > 0. && !self.world.blocks(&towards);
        self.sky.sunlight * if sunny { facing } else { 0. }
            + self.lamps.light(&self.world, point, normal, sampler)
    }

    /// The light that comes back along a ray. The lamps were aimed at already, unless `mirrored`.
    fn arriving(&self, ray: &Ray, bounces: usize, mirrored: bool, sampler: &mut Sampler) -> Rgb {
        if let Some(hit) = self.world.nearest(ray) {
            let is_lamp = hit.face.0.is_none();
            let emission = if mirrored || !is_lamp {
                hit.body.material.emission.linear().into()
            } else {
                Rgb::zeros()
            };
            let light = match bounces {
                0 => self.sky.glow * AMBIENT,
                _ => self.shade(ray, &hit, bounces - 1, sampler),
            };
            return emission + hit.body.albedo.component_mul(&light);
        }
        match self.sky.ground.zip(self.ground_crossing(ray)) {
            // The ground's own view of the sky is taken as clear, which saves a ray.
            Some((albedo, distance)) => {
                let point = ray.at(distance) + self.sky.up * LIFT;
                albedo.component_mul(&(self.sky.glow + self.direct(point, self.sky.up, sampler)))
            }
            None => self.sky.glow,
        }
    }

    /// The light on a point of the ground, less what it would be with no tree. That is exactly zero
    /// where no ray meets the tree, so open ground has no noise.
    pub fn change_on_ground(&self, point: Point, sampler: &mut Sampler) -> Rgb {
        let (up, point) = (self.sky.up, point + self.sky.up * LIFT);
        let scattered = Ray {
            origin: point,
            direction: sampler.scatter(up),
        };
        let light = self.arriving(&scattered, 1, false, sampler) + self.direct(point, up, sampler);
        light.inf(&Rgb::repeat(BRIGHTEST)) - self.sky.on_ground()
    }
}
