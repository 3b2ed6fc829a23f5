//! The scene as rays find it: what a ray from the page sees, and the light that falls there.

mod paths;

pub use paths::Source;

use super::Spectrum;
use super::lamps::Lamps;
use super::sky::Sky;
use super::traced_part::{Beam, TracedPart};
use super::world::{COPLANAR, Candidate, FaceId, Glass, World};
use crate::geometry::{Point, Ray, Transform, Vector};
use crate::scene::{Scene, SceneError};

/// The least distance from a face at which its rays start, in millimetres, so that rounding does not put
/// them behind it.
const LEAST_LIFT: f64 = 1e-5;

/// A ray that descends less steeply than this never reaches the ground.
const LEAST_DESCENT: f64 = 1e-6;

pub struct Tracer<'a> {
    world: World<'a>,
    pub lamps: Lamps,
    pub sky: Sky,
    /// The ground's height along the sky's up.
    floor: f64,
    /// A z in front of every part.
    eye: f64,
    /// How far from a face its rays start.
    lift: f64,
}

/// Something over which light changes smoothly.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum SurfaceId {
    Face(FaceId),
    Ground,
}

impl SurfaceId {
    /// The number of its part, if that lies in the world directly.
    pub fn direct_part(self) -> Option<u32> {
        match self {
            Self::Face(face) => face.direct_part(),
            Self::Ground => None,
        }
    }
}

/// What a ray from the page sees.
#[derive(Clone, Copy)]
pub struct Sighting {
    pub surface: SurfaceId,
    pub position: Point,
    pub opacity: f32,
}

/// A point that is ready to be lit.
#[derive(Clone, Copy)]
pub struct SurfacePoint<'a> {
    /// Where its rays start, just off the surface.
    origin: Point,
    /// Outward, of unit length.
    normal: Vector,
    /// The part, or `None` on the ground.
    part: Option<&'a TracedPart<'a>>,
}

impl<'a> Tracer<'a> {
    /// `scene` is in page coordinates.
    pub fn new(scene: &'a Scene, sky: Sky) -> Result<Self, SceneError> {
        // Only the parts outside the world's instances can become lamps.
        let (world, uninstanced_parts) = World::new(scene)?;
        let radius = Vector::from(scene.bounds().size()).norm() / 2.;
        // Turns the page's coordinates until y is the sky's up.
        let upright = Transform::aligning([Vector::x(), sky.up, Vector::x().cross(&sky.up)]);
        Ok(Self {
            lift: world.clearance().max(LEAST_LIFT),
            world,
            // If the lamps are to be the main light, they are brightened to suit the scene's radius.
            lamps: Lamps::new(&uninstanced_parts, sky.lamps_lead.then_some(radius)),
            floor: scene.transformed(&upright).bounds().min[1],
            eye: scene.bounds().max[2] + 1.,
            sky,
        })
    }

    /// The ray into the page at a point.
    #[inline]
    fn camera_ray(&self, [x, y]: [f64; 2]) -> Ray {
        Ray {
            origin: Point::new(x, y, self.eye),
            direction: -Vector::z(),
        }
    }

    /// The parts that may show within `radius` of a point of the page, if they are few.
    pub fn candidates(&self, centre: [f64; 2], radius: f64) -> Option<Vec<Candidate<'_>>> {
        let axis = self.camera_ray(centre);
        self.world.candidates(&Beam { axis, radius })
    }

    /// What shows behind some glass that was seen at a point of the page.
    pub fn look_past(
        &self,
        glass: &Sighting,
        candidates: Option<&[Candidate]>,
    ) -> Option<Sighting> {
        let passed = self.eye - glass.position.z + COPLANAR;
        self.look_beyond(passed, glass.position.xy().into(), candidates)
    }

    /// What is in front at a point of the page. Its `candidates`, if they are known, make that quicker.
    #[inline]
    pub fn look(&self, point: [f64; 2], candidates: Option<&[Candidate]>) -> Option<Sighting> {
        self.look_beyond(0., point, candidates)
    }

    /// As [`look`](Self::look), past any glass within the distance `passed` of the eye.
    #[inline]
    fn look_beyond(
        &self,
        passed: f64,
        point: [f64; 2],
        candidates: Option<&[Candidate]>,
    ) -> Option<Sighting> {
        let glass = Glass::Beyond(passed);
        let ray = self.camera_ray(point);
        let nearest = match candidates {
            Some(candidates) => Candidate::nearest(candidates, &ray, glass),
            None => self.world.nearest(&ray, glass),
        };
        Some(match nearest {
            Some(hit) => Sighting {
                surface: SurfaceId::Face(hit.face),
                position: ray.at(hit.distance),
                opacity: hit.opacity,
            },
            None => Sighting {
                surface: SurfaceId::Ground,
                position: ray.at(self.ground_crossing(&ray)?),
                opacity: 1.,
            },
        })
    }

    /// Readies a point that was seen along `direction`. The mean of several points on a curved face lies
    /// just inside the part. That does no harm, since a part never stops a ray that starts inside it.
    #[inline]
    pub fn surface_point(
        &self,
        surface: SurfaceId,
        position: Point,
        direction: Vector,
    ) -> SurfacePoint<'_> {
        let mut normal = self.sky.up;
        let mut part = None;
        if let SurfaceId::Face(face) = surface {
            let (owner, outward) = self.world.part_and_normal(face, position);
            normal = outward.unwrap_or(-direction);
            part = Some(owner);
        }
        SurfacePoint {
            origin: position + normal * self.lift,
            normal,
            part,
        }
    }

    /// The light of the sky and the sun on a point, if nothing were in the way. On open ground every
    /// path finds just this, so there is no noise there.
    #[inline]
    pub fn unshadowed(&self, point: &SurfacePoint) -> Spectrum {
        self.sky.on(point.normal)
    }

    /// The fraction of the light on a point that it returns.
    #[inline]
    pub fn albedo(&self, point: &SurfacePoint) -> Spectrum {
        match point.part {
            Some(part) => part.albedo,
            None => self.sky.ground.unwrap_or_default(),
        }
    }

    /// The light that a part sends to the viewer.
    #[inline]
    pub fn radiance(&self, point: &SurfacePoint, irradiance: Spectrum) -> Spectrum {
        point.part.map_or(Spectrum::zeros(), |part| {
            let returned = part.albedo.component_mul(&irradiance);
            if part.emission == Spectrum::zeros() {
                return returned;
            }
            // The film would turn any light past white into white, so a glow is dimmed to keep its hue.
            let glow = part.emission * self.lamps.glare;
            let light = glow + returned / glow.max().max(1.);
            light / light.max().max(1.)
        })
    }

    /// The distance along a ray at which its line goes down through the ground. It is negative if the ray
    /// starts below the ground. There is none if the ray does not descend, or if there is no ground.
    #[inline]
    fn ground_crossing(&self, ray: &Ray) -> Option<f64> {
        let height = ray.origin.coords.dot(&self.sky.up) - self.floor;
        let climb = ray.direction.dot(&self.sky.up);
        (self.sky.ground.is_some() && climb < -LEAST_DESCENT).then(|| -height / climb)
    }
}
