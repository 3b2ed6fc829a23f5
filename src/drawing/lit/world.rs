//! All the parts, in bounding volume hierarchies. A large tree's repeated subtrees get one each.

use obvhs::BvhBuildParams;
use obvhs::aabb::Aabb;
use obvhs::bvh2::{Bvh2, builder::build_bvh2};
use obvhs::ray::RayHit;

use super::shapes::Body;
use crate::geometry::{Interval, Point, Ray, Transform, Vector};
use crate::scene::{InstancingPlan, Part, Scene, SceneError};

/// Up to this many parts go into one hierarchy, which is the fastest to trace.
const FLAT_PARTS: u64 = 500_000;

/// What one placement of a subtree costs in memory, in parts.
const PLACEMENT_COST: u64 = 1;

/// Faces closer than this along a ray, in millimetres, lie in one plane: the later part wins.
const COPLANAR: f64 = 1e-7;

/// How much a hierarchy's boxes are widened, as a share of its extent, to cover `f32` rounding.
const PADDING: f64 = 1e-6;

pub struct World<'a> {
    /// The first holds the parts that are in no repeated subtree.
    groups: Vec<Hierarchy<Body<'a>>>,
    placements: Hierarchy<Placement>,
}

struct Placement {
    group: usize,
    /// Takes the world to the group's coordinates.
    to_group: Transform,
}

/// The nearest face along a ray.
pub struct Hit<'a> {
    pub distance: f64,
    /// Outward, of unit length.
    pub normal: Vector,
    pub body: &'a Body<'a>,
    pub face: FaceId,
}

/// Tells faces apart: the placement, if any, the part's number in its group, and the face.
pub type FaceId = (Option<u32>, u32, u32);

impl<'a> World<'a> {
    /// The world, and the parts that lie in it directly, as [`FaceId`] numbers them.
    pub fn new(scene: &'a Scene) -> Result<(Self, Vec<Part<'a>>), SceneError> {
        let (root, count) = (scene.root(), scene.part_count());
        let cut = (count > FLAT_PARTS.min(scene.max_parts()))
            .then(|| InstancingPlan::cheapest(root, PLACEMENT_COST))
            .flatten();
        scene.check_limit(cut.as_ref().map_or(count, |cut| cut.held))?;
        let (mut direct, repeats): (Vec<_>, _) = cut.map_or_else(
            || (root.parts().collect(), Vec::new()),
            |cut| cut.split(root),
        );

        drop_covered(&mut direct);

        let group = |parts: &mut dyn Iterator<Item = Part<'a>>| {
            Hierarchy::new(parts.map(|part| {
                (
                    Body::new(&part),
                    extent(|direction| part.support(direction)),
                )
            }))
        };
        let (mut groups, mut placements) = (vec![group(&mut direct.iter().copied())], Vec::new());
        for (subtree, transforms) in repeats {
            let own = group(&mut subtree.parts());
            let [low, high] = own.extent;
            for transform in transforms {
                let reach = |direction: Vector| {
                    let along = transform.axes.tr_mul(&direction);
                    direction.dot(&transform.origin.coords)
                        + along
                            .component_mul(&low.coords)
                            .sup(&along.component_mul(&high.coords))
                            .sum()
                };
                placements.push((
                    Placement {
                        group: groups.len(),
                        to_group: transform.inverse(),
                    },
                    extent(reach),
                ));
            }
            groups.push(own);
        }
        Ok((
            Self {
                groups,
                placements: Hierarchy::new(placements.into_iter()),
            },
            direct,
        ))
    }

    pub fn nearest(&self, ray: &Ray) -> Option<Hit<'_>> {
        let mut best = self.groups[0]
            .first_entry(ray, f64::INFINITY)
            .map(|found| (None, found));
        let limit = |best: &Option<(_, (_, Interval))>| {
            best.map_or(f64::INFINITY, |(_, (_, entry))| entry.entry)
        };
        self.placements
            .traverse(ray, limit(&best), |index, placement| {
                let found = self.groups[placement.group]
                    .first_entry(&ray.transformed(&placement.to_group), limit(&best));
                best = found.map(|found| (Some(index), found)).or(best);
                limit(&best)
            });

        let (
            placed,
            (
                index,
                Interval {
                    entry: distance,
                    face,
                    ..
                },
            ),
        ) = best?;
        let placement = placed.map(|index| &self.placements.items[index as usize]);
        let (group, transform) =
            placement.map_or((0, &Transform::IDENTITY), |p| (p.group, &p.to_group));
        let body = &self.groups[group].items[index as usize];
        let normal = transform
            .axes
            .tr_mul(&body.normal(transform.point(ray.at(distance)), face));
        let normal = Some((normal / normal.amax()).normalize())
            .filter(|n| n.x.is_finite())
            .unwrap_or(-ray.direction);
        Some(Hit {
            distance,
            normal,
            body,
            face: (placed, index, face as u32),
        })
    }

    /// Whether the ray meets any part.
    pub fn blocks(&self, ray: &Ray) -> bool {
        let in_group =
            |group: usize, ray: &Ray| self.groups[group].any(ray, |body| body.entry(ray).is_some());
        in_group(0, ray)
            || self.placements.any(ray, |placed| {
                in_group(placed.group, &ray.transformed(&placed.to_group))
            })
    }
}

/// Drops each part that a later one exactly covers. No hierarchy can tell such parts apart, and a
/// script that forgets to move places thousands.
fn drop_covered(parts: &mut Vec<Part>) {
    let place = |part: &Part| {
        (
            std::ptr::from_ref(part.polyhedron),
            part.transform.axes.map(f64::to_bits),
            part.transform.origin.map(f64::to_bits),
        )
    };
    let mut seen = rustc_hash::FxHashSet::default();
    parts.reverse();
    parts.retain(|part| seen.insert(place(part)));
    parts.reverse();
}

/// The least and greatest corner of the box round something, from how far it reaches each way.
fn extent(reach: impl Fn(Vector) -> f64) -> [Point; 2] {
    [-1., 1.].map(|sign| Vector::from_fn(|axis, _| sign * reach(Vector::ith(axis, sign))).into())
}

struct Hierarchy<T> {
    items: Vec<T>,
    extent: [Point; 2],
    bvh: Bvh2,
}

impl<T> Hierarchy<T> {
    fn new(items: impl Iterator<Item = (T, [Point; 2])>) -> Self {
        let (items, boxes): (Vec<T>, Vec<[Point; 2]>) = items.unzip();
        let around =
            |[low, high]: [Point; 2], other: [Point; 2]| [low.inf(&other[0]), high.sup(&other[1])];
        let extent = boxes.iter().copied().reduce(around).unwrap_or_default();
        let padding =
            Vector::repeat(PADDING * extent[0].coords.amax().max(extent[1].coords.amax()));
        let padded = |[low, high]: &[Point; 2]| {
            Aabb::new(
                single((low - padding).coords).into(),
                single((high + padding).coords).into(),
            )
        };
        let boxes: Vec<Aabb> = boxes.iter().map(padded).collect();
        Self {
            items,
            extent,
            bvh: build_bvh2(
                &boxes,
                BvhBuildParams::fast_build(),
                &mut Default::default(),
            ),
        }
    }

    /// Offers `meet` each item that the ray may reach within `limit`. It returns the new limit.
    #[inline]
    fn traverse(&self, ray: &Ray, limit: f64, mut meet: impl FnMut(u32, &T) -> f64) {
        let Some((coarse, start, speed)) = self.coarse(ray) else {
            return;
        };
        let shortened =
            |limit: f64| ((limit + COPLANAR - start) * speed) as f32 * (1. + 4. * f32::EPSILON);
        self.bvh.ray_traverse(
            obvhs::ray::Ray {
                tmax: shortened(limit),
                ..coarse
            },
            &mut RayHit::none(),
            |_, slot| {
                let index = self.bvh.primitive_indices[slot];
                shortened(meet(index, &self.items[index as usize]))
            },
        );
    }

    #[inline]
    fn any(&self, ray: &Ray, mut blocks: impl FnMut(&T) -> bool) -> bool {
        let distance = |_: &_, slot: usize| match blocks(
            &self.items[self.bvh.primitive_indices[slot] as usize],
        ) {
            true => 0.,
            false => f32::INFINITY,
        };
        self.coarse(ray)
            .is_some_and(|(coarse, ..)| !self.bvh.ray_traverse_miss(coarse, distance))
    }

    /// The ray in `f32`, of unit speed and starting near the items so that it stays accurate; the
    /// distance at which it starts; and the true ray's speed.
    #[inline]
    fn coarse(&self, ray: &Ray) -> Option<(obvhs::ray::Ray, f64, f64)> {
        if self.items.is_empty() {
            return None;
        }
        let ([low, high], speed) = (self.extent, ray.direction.norm());
        let direction = ray.direction / speed;
        let ahead =
            (nalgebra::center(&low, &high) - ray.origin).dot(&direction) - (high - low).sum();
        let start = ahead.max(0.) / speed;
        let (origin, direction) = (single(ray.at(start).coords), single(direction));
        let finite = origin.iter().chain(&direction).all(|c| c.is_finite());
        finite.then(|| {
            (
                obvhs::ray::Ray::new_inf(origin.into(), direction.into()),
                start,
                speed,
            )
        })
    }
}

impl Hierarchy<Body<'_>> {
    /// The first part that the ray enters within `limit`.
    #[inline]
    fn first_entry(&self, ray: &Ray, mut limit: f64) -> Option<(u32, Interval)> {
        let mut best: Option<(u32, Interval)> = None;
        self.traverse(ray, limit, |index, body| {
            let slack = if best.is_some_and(|(other, _)| index > other) {
                COPLANAR
            } else {
                -COPLANAR
            };
            if let Some(entry) = body.entry(ray).filter(|entry| entry.entry < limit + slack) {
                (best, limit) = (Some((index, entry)), entry.entry);
            }
            limit
        });
        best
    }
}

#[inline]
fn single(v: Vector) -> [f32; 3] {
    [v.x as f32, v.y as f32, v.z as f32]
}
