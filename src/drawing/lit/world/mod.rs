//! All the parts, in bounding volume hierarchies.
//!
//! A small scene is one hierarchy, and all its parts lie in the world *directly*. In a large one, each
//! repeated subtree has its own hierarchy, which *instances* place, and only the other parts and the
//! glowing ones are direct.

mod candidates;
mod glass;

pub use candidates::Candidate;
pub use glass::Glass;

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;

use super::bvh::{Bvh, Enclosed, cell_bounds};
use super::traced_part::TracedPart;
use crate::geometry::{Implicit, Point, Ray, Transform, Vector};
use crate::scene::{InstancingPlan, Part, Repeat, Scene, SceneError};

/// Up to this many parts go into one hierarchy, which is the fastest to trace.
const FLAT_PARTS: u64 = 500_000;

/// What one instance of a subtree costs in memory, in parts.
const INSTANCE_COST: u64 = 1;

/// Faces closer than this along a ray, in millimetres, lie in one plane: the later part wins.
pub const COPLANAR: f64 = 1e-7;

/// The number of the group of parts that lie in the world directly.
const DIRECT: usize = 0;

pub struct World<'a> {
    /// The group at [`DIRECT`] holds the parts that are in no repeated subtree. Each of the others holds
    /// one repeated subtree.
    groups: Vec<Bvh<TracedPart<'a>>>,
    instances: Bvh<Instance>,
}

/// One placing of a repeated subtree.
struct Instance {
    group: usize,
    /// Takes the world to the group's coordinates.
    to_group: Transform,
}

/// Where a ray enters a part.
#[derive(Clone, Copy)]
pub struct Hit {
    pub distance: f64,
    pub opacity: f32,
    pub face: FaceId,
}

/// Tells faces apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct FaceId {
    /// There is none for a part that lies in the world directly.
    instance: Option<u32>,
    /// The part's number in its group.
    part: u32,
    face: u32,
}

impl FaceId {
    /// The number of its part, if that lies in the world directly.
    pub fn direct_part(self) -> Option<u32> {
        self.instance.is_none().then_some(self.part)
    }
}

impl<'a> World<'a> {
    /// The world, and the parts that lie in it directly, as [`FaceId`] numbers them.
    pub fn new(scene: &'a Scene) -> Result<(Self, Vec<Part<'a>>), SceneError> {
        let root = scene.root();
        let mut plan = None;
        if scene.part_count() > FLAT_PARTS.min(scene.max_parts()) {
            plan = InstancingPlan::cheapest(root, INSTANCE_COST);
        }
        let mut direct;
        let mut repeats = Vec::new();
        if let Some(plan) = plan {
            scene.check_limit(plan.held)?;
            let by_name = false;
            let split = plan.split(root, by_name);
            direct = split.unique;
            repeats = split.repeats;
        } else {
            scene.check_limit(scene.part_count())?;
            direct = root.parts().collect();
        }
        let lamps = lamps_in(&repeats);
        let stays_in_repeat = |part: &Part| lamps.is_none() || !part.material.glows();
        direct.extend(lamps.iter().flatten());
        drop_covered(&mut direct);

        let mut groups = vec![hierarchy(direct.iter().copied())];
        let mut instances = Vec::new();
        for repeat in repeats {
            let group = hierarchy(repeat.subtree.parts().filter(stays_in_repeat));
            if group.items.is_empty() {
                continue;
            }
            let cell = group.bounds.cell();
            for transform in repeat.placements {
                let instance = Instance {
                    group: groups.len(),
                    to_group: transform.inverse(),
                };
                let cell = &transform * &cell;
                instances.push(Enclosed {
                    item: instance,
                    bounds: cell_bounds(&cell),
                    cell,
                });
            }
            groups.push(group);
        }
        let instances = Bvh::new(instances.into_iter());
        Ok((Self { groups, instances }, direct))
    }

    /// The first face that stops a ray.
    #[inline]
    pub fn nearest(&self, ray: &Ray, glass: Glass) -> Option<Hit> {
        let mut nearest = Nearest::new(glass);
        self.search(DIRECT, None, ray, &mut nearest);
        self.instances
            .traverse(ray, nearest.limit, |number, instance| {
                let in_group = ray.transformed(&instance.to_group);
                self.search(instance.group, Some(number), &in_group, &mut nearest);
                Continue(nearest.limit)
            });
        nearest.hit
    }

    /// Offers `nearest` each part of a group that a ray may enter. The ray is in the group's coordinates.
    #[inline]
    fn search(&self, group: usize, instance: Option<u32>, ray: &Ray, nearest: &mut Nearest) {
        self.groups[group].traverse(ray, nearest.limit, |part, target| {
            nearest.offer(ray, instance, part, target);
            Continue(nearest.limit + COPLANAR)
        });
    }

    /// The part that a face belongs to, and the face's outward unit normal at a point. A degenerate
    /// face has no normal.
    #[inline]
    pub fn part_and_normal(&self, id: FaceId, point: Point) -> (&TracedPart<'a>, Option<Vector>) {
        let face = id.face as usize;
        let part;
        let normal;
        if let Some(number) = id.instance {
            let Instance { group, to_group } = &self.instances.items[number as usize];
            part = &self.groups[*group].items[id.part as usize];
            let in_group = part.normal(to_group.point(point), face);
            normal = to_group.axes.tr_mul(&in_group);
        } else {
            part = &self.groups[DIRECT].items[id.part as usize];
            normal = part.normal(point, face);
        }
        let unit = normal * normal.norm().recip();
        (part, unit.sum().is_finite().then_some(unit))
    }

    /// How far to start a ray from a face, for the hierarchy to know that it has left the face's part.
    pub fn clearance(&self) -> f64 {
        2. * self.groups[DIRECT].padding()
    }

    /// The fraction of the light along a ray that gets through the parts before the distance `limit`.
    #[inline]
    pub fn transmittance(&self, ray: &Ray, limit: f64) -> f64 {
        let mut through = 1.;
        let mut is_stopped_in = |group: usize, ray: &Ray| {
            self.groups[group].traverse(ray, limit, |_, target| {
                if target.entry(ray).is_some_and(|inside| inside.entry < limit) {
                    through *= 1. - f64::from(target.material.opacity);
                }
                if through == 0. {
                    Break(())
                } else {
                    Continue(limit)
                }
            })
        };
        if !is_stopped_in(DIRECT, ray) {
            self.instances.traverse(ray, limit, |_, instance| {
                if is_stopped_in(instance.group, &ray.transformed(&instance.to_group)) {
                    return Break(());
                }
                Continue(limit)
            });
        }
        through
    }

    /// The fraction of the light of the direct part of this number that comes back along a ray.
    #[inline]
    pub fn transmittance_from(&self, part: u32, ray: &Ray) -> f64 {
        let inside = self.groups[DIRECT].items[part as usize].entry(ray);
        inside.map_or(0., |inside| {
            self.transmittance(ray, inside.entry - COPLANAR)
        })
    }
}

/// Every placement of the glowing parts of some repeats, unless they are too many to hold. Only a
/// direct part can be a lamp.
fn lamps_in<'a>(repeats: &[Repeat<'a>]) -> Option<Vec<Part<'a>>> {
    let mut lamps = Vec::new();
    for repeat in repeats {
        for part in repeat.subtree.parts().filter(|part| part.material.glows()) {
            if (lamps.len() + repeat.placements.len()) as u64 > FLAT_PARTS {
                return None;
            }
            lamps.extend(repeat.placements.iter().map(|placement| Part {
                transform: placement * &part.transform,
                ..part
            }));
        }
    }
    Some(lamps)
}

fn hierarchy<'a>(parts: impl Iterator<Item = Part<'a>>) -> Bvh<TracedPart<'a>> {
    let mut shapes = rustc_hash::FxHashMap::default();
    Bvh::new(parts.map(|part| {
        let shape = shapes
            .entry(std::ptr::from_ref(part.polyhedron))
            .or_insert_with(|| Arc::new(Implicit::new(part.polyhedron)));
        Enclosed {
            item: TracedPart::new(&part, Arc::clone(shape)),
            cell: part.transform,
            bounds: part.bounds(),
        }
    }))
}

/// Drops each part that a later one exactly covers. No hierarchy can tell such parts apart, and a
/// script that forgets to move the turtle may place thousands of them.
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

/// The face that a ray enters first, of the parts offered so far.
struct Nearest {
    hit: Option<Hit>,
    /// The distance of the hit, or how far to search while there is none.
    limit: f64,
    glass: Glass,
}

impl Nearest {
    fn new(glass: Glass) -> Self {
        Self {
            hit: None,
            limit: f64::INFINITY,
            glass,
        }
    }

    #[inline(always)]
    fn offer(&mut self, ray: &Ray, instance: Option<u32>, part: u32, target: &TracedPart) {
        let Some(inside) = target.entry(ray) else {
            return;
        };
        // Within `COPLANAR`, the later part of a group wins, in whichever order the two are offered.
        let is_later_than = |other: Hit| other.face.instance == instance && other.face.part < part;
        let allowance = if self.hit.is_some_and(is_later_than) {
            COPLANAR
        } else {
            -COPLANAR
        };
        if inside.entry < self.limit + allowance && self.glass.stops(target, inside.entry) {
            self.limit = inside.entry;
            self.hit = Some(Hit {
                distance: inside.entry,
                opacity: target.material.opacity,
                face: FaceId {
                    instance,
                    part,
                    face: inside.face as u32,
                },
            });
        }
    }
}
