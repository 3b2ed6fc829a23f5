//! All the parts, in bounding volume hierarchies. A large tree's repeated subtrees get one each.

use std::ops::ControlFlow::{Break, Continue};

use super::bvh::Bvh;
use super::ray_target::RayTarget;
use crate::geometry::{Bounds, Interval, Matrix, Ray, Transform, Vector};
use crate::scene::{InstancingPlan, Part, Scene, SceneError};

/// Up to this many parts go into one hierarchy, which is the fastest to trace.
const FLAT_PARTS: u64 = 500_000;

/// What one placement of a subtree costs in memory, in parts.
const PLACEMENT_COST: u64 = 1;

/// Faces closer than this along a ray, in millimetres, lie in one plane: the later part wins.
const COPLANAR: f64 = 1e-7;

pub struct World<'a> {
    /// The first holds the parts that are in no repeated subtree.
    groups: Vec<Bvh<RayTarget<'a>>>,
    placements: Bvh<Placement>,
}

struct Placement {
    group: usize,
    /// Takes the world to the group's coordinates.
    to_group: Transform,
}

/// The nearest face along a ray.
pub struct Intersection<'a> {
    pub distance: f64,
    /// Outward, of unit length.
    pub normal: Vector,
    pub target: &'a RayTarget<'a>,
    pub face: FaceId,
}

/// Tells faces apart: the placement, if any, the part's number in its group, and the face.
pub type FaceId = (Option<u32>, u32, u32);

impl<'a> World<'a> {
    /// The world, and the parts that lie in it directly, as [`FaceId`] numbers them.
    pub fn new(scene: &'a Scene) -> Result<(Self, Vec<Part<'a>>), SceneError> {
        let (root, count) = (scene.root(), scene.part_count());
        let plan = (count > FLAT_PARTS.min(scene.max_parts()))
            .then(|| InstancingPlan::cheapest(root, PLACEMENT_COST))
            .flatten();
        scene.check_limit(plan.as_ref().map_or(count, |plan| plan.held))?;
        let (mut direct, repeats): (Vec<_>, _) = plan.map_or_else(
            || (root.parts().collect(), Vec::new()),
            |plan| plan.split(root),
        );

        drop_covered(&mut direct);

        let group = |parts: &mut dyn Iterator<Item = Part<'a>>| {
            Bvh::new(parts.map(|part| (RayTarget::new(&part), part.transform)))
        };
        let (mut groups, mut placements) = (vec![group(&mut direct.iter().copied())], Vec::new());
        for (subtree, transforms) in repeats {
            let own = group(&mut subtree.parts());
            let (size, centre) = (Vector::from(own.bounds.size()), own.bounds.centre());
            let cell = Transform {
                axes: Matrix::from_diagonal(&size),
                origin: centre - Vector::y() * size.y / 2.,
            };
            for transform in transforms {
                let placement = Placement {
                    group: groups.len(),
                    to_group: transform.inverse(),
                };
                placements.push((placement, &transform * &cell));
            }
            groups.push(own);
        }
        Ok((
            Self {
                groups,
                placements: Bvh::new(placements.into_iter()),
            },
            direct,
        ))
    }

    #[inline]
    pub fn nearest(&self, ray: &Ray) -> Option<Intersection<'_>> {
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
                Continue(limit(&best))
            });

        Some(self.intersection(ray, best?))
    }

    /// The nearest face of a few of the parts that lie in the world directly.
    #[inline]
    pub fn nearest_among(&self, ray: &Ray, parts: &[u32]) -> Option<Intersection<'_>> {
        let mut nearest = Nearest {
            best: None,
            limit: f64::INFINITY,
        };
        for &index in parts {
            nearest.offer(ray, index, &self.groups[0].items[index as usize]);
        }
        Some(self.intersection(ray, (None, nearest.best?)))
    }

    #[inline]
    fn intersection(
        &self,
        ray: &Ray,
        (placed, (index, inside)): (Option<u32>, (u32, Interval)),
    ) -> Intersection<'_> {
        let Interval {
            entry: distance,
            face,
            ..
        } = inside;
        let placement = placed.map(|index| &self.placements.items[index as usize]);
        let (group, transform) =
            placement.map_or((0, &Transform::IDENTITY), |p| (p.group, &p.to_group));
        let target = &self.groups[group].items[index as usize];
        let normal = transform
            .axes
            .tr_mul(&target.normal(transform.point(ray.at(distance)), face));
        let normal = normal
            .try_normalize(0.)
            .filter(|unit| unit.x.is_finite())
            .unwrap_or(-ray.direction);
        Intersection {
            distance,
            normal,
            target,
            face: (placed, index, face as u32),
        }
    }

    /// Whether a part thinner than `distance` may lie within `bounds`. Any part of a
    /// repeated subtree may be.
    pub fn has_thin_part(&self, bounds: &Bounds, distance: f64) -> bool {
        self.groups[0].any_within(bounds, &|target| target.is_thinner_than(distance))
            || self.placements.any_within(bounds, &|_| true)
    }

    /// Whether the ray meets any part.
    pub fn blocks(&self, ray: &Ray) -> bool {
        let blocked = |met: bool| {
            if met {
                Break(())
            } else {
                Continue(f64::INFINITY)
            }
        };
        let in_group = |group: usize, ray: &Ray| {
            self.groups[group].traverse(ray, f64::INFINITY, |_, target| {
                blocked(target.entry(ray).is_some())
            })
        };
        in_group(0, ray)
            || self.placements.traverse(ray, f64::INFINITY, |_, placed| {
                blocked(in_group(placed.group, &ray.transformed(&placed.to_group)))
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

impl Bvh<RayTarget<'_>> {
    /// The first part that the ray enters within `limit`.
    #[inline]
    fn first_entry(&self, ray: &Ray, limit: f64) -> Option<(u32, Interval)> {
        let mut nearest = Nearest { best: None, limit };
        self.traverse(ray, limit, |index, target| {
            nearest.offer(ray, index, target);
            Continue(nearest.limit + COPLANAR)
        });
        nearest.best
    }
}

/// The part that a ray enters first, of those offered so far.
struct Nearest {
    best: Option<(u32, Interval)>,
    limit: f64,
}

impl Nearest {
    #[inline(always)]
    fn offer(&mut self, ray: &Ray, index: u32, target: &RayTarget) {
        let is_later = self.best.is_some_and(|(other, _)| index > other);
        let limit = self.limit + if is_later { COPLANAR } else { -COPLANAR };
        if let Some(inside) = target.entry(ray).filter(|inside| inside.entry < limit) {
            (self.best, self.limit) = (Some((index, inside)), inside.entry);
        }
    }
}
