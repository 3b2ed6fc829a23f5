//! A ray against several boxes at once, in single precision. Each box has one lane of every vector.

use wide::{f32x4, f32x8};

use crate::geometry::{Bounds, CELL_CENTRE, Transform, Vector};

/// An aligned box is so quick to test that a walk's time goes on its steps, and wide nodes make few.
pub const ALIGNED_LANES: usize = 8;
pub const ORIENTED_LANES: usize = 4;

/// It is added to every divisor, so that none is zero. That keeps the slab test free of NaN, which
/// processors would each treat in their own way.
const TINY: f32 = 1e-20;

/// A ray, with the same value in every lane, and the distance at which it ends.
pub struct Probe {
    origin: [f32x4; 3],
    direction: [f32x4; 3],
    reciprocal: [f32x4; 3],
    /// Along each axis, whether the ray comes to a box's high side first.
    is_falling: [bool; 3],
    pub limit: f32,
}

impl Probe {
    #[inline]
    pub fn new(origin: Vector, direction: Vector, limit: f32) -> Self {
        // One vector division gives all three reciprocals. The fourth lane is not used.
        let direction = [
            direction.x as f32,
            direction.y as f32,
            direction.z as f32,
            1.,
        ];
        let [x, y, z, _] = reciprocal(direction.into()).to_array();
        Self {
            origin: splat([origin.x as f32, origin.y as f32, origin.z as f32]),
            direction: splat([direction[0], direction[1], direction[2]]),
            reciprocal: splat([x, y, z]),
            is_falling: [x < 0., y < 0., z < 0.],
            limit,
        }
    }
}

/// Axis-aligned boxes. A lane that was never set is empty.
#[derive(Clone, Copy)]
pub struct AlignedBoxes {
    /// For each axis, the low sides and then the high ones.
    sides: [[f32x8; 2]; 3],
}

impl Default for AlignedBoxes {
    fn default() -> Self {
        let empty = [f32::INFINITY, f32::NEG_INFINITY].map(f32x8::splat);
        Self { sides: [empty; 3] }
    }
}

impl AlignedBoxes {
    pub fn set(&mut self, lane: usize, bounds: Bounds) {
        for (axis, [low, high]) in self.sides.iter_mut().enumerate() {
            low.as_mut_array()[lane] = bounds.min[axis] as f32;
            high.as_mut_array()[lane] = bounds.max[axis] as f32;
        }
    }

    /// Which boxes the ray meets, as a bit for each, by the slab test.
    #[inline(always)]
    pub fn hits(&self, ray: &Probe) -> u32 {
        let mut entry = f32x8::ZERO;
        let mut exit = f32x8::splat(ray.limit);
        for axis in 0..3 {
            let origin = twice(ray.origin[axis]);
            let reciprocal = twice(ray.reciprocal[axis]);
            let near = self.sides[axis][usize::from(ray.is_falling[axis])];
            let far = self.sides[axis][usize::from(!ray.is_falling[axis])];
            entry = entry.fast_max((near - origin) * reciprocal);
            exit = exit.fast_min((far - origin) * reciprocal);
        }
        entry.simd_le(exit).to_bitmask()
    }

    /// Which boxes overlap `other`, as a bit for each.
    #[inline]
    pub fn overlaps(&self, other: &Bounds) -> u32 {
        let mut mask = u32::MAX;
        for (axis, [low, high]) in self.sides.iter().enumerate() {
            let starts_before = low.simd_le(f32x8::splat(other.max[axis] as f32));
            let ends_after = high.simd_ge(f32x8::splat(other.min[axis] as f32));
            mask &= (starts_before & ends_after).to_bitmask();
        }
        mask
    }
}

#[inline(always)]
fn twice(lanes: f32x4) -> f32x8 {
    let [a, b, c, d] = lanes.to_array();
    [a, b, c, d, a, b, c, d].into()
}

/// Oriented boxes. A point is inside one if `|row · (point - centre)| ≤ 1` for each of its rows.
#[derive(Clone, Copy, Default)]
pub struct OrientedBoxes {
    centre: [f32x4; 3],
    rows: [[f32x4; 3]; 3],
}

impl OrientedBoxes {
    /// Sets a lane to the box that `cell` makes of the unit cell, with each face moved out by at least
    /// `padding`.
    pub fn set(&mut self, lane: usize, cell: &Transform, padding: f64) {
        let centre = cell.point(CELL_CENTRE);
        let normals = cell.normal_matrix();
        for axis in 0..3 {
            self.centre[axis].as_mut_array()[lane] = centre[axis] as f32;
            // Along this normal the unit cell reaches 0.5 from its centre, and the padding adds the rest.
            let row = normals.column(axis) / (0.5 + padding * normals.column(axis).abs().sum());
            for i in 0..3 {
                self.rows[axis][i].as_mut_array()[lane] = row[i] as f32;
            }
        }
    }

    /// Which boxes the ray meets, as a bit for each, by the slab test in each box's own coordinates.
    /// A lane that was never set counts as met.
    #[inline(always)]
    pub fn hits(&self, ray: &Probe) -> u32 {
        let offset = [0, 1, 2].map(|axis| ray.origin[axis] - self.centre[axis]);
        let mut entry = f32x4::ZERO;
        let mut exit = f32x4::splat(ray.limit);
        for [x, y, z] in self.rows {
            let along = |vector: [f32x4; 3]| x * vector[0] + y * vector[1] + z * vector[2];
            let start = along(offset);
            let per_unit = reciprocal(along(ray.direction));
            let first = (-1. - start) * per_unit;
            let second = (1. - start) * per_unit;
            entry = entry.fast_max(first.fast_min(second));
            exit = exit.fast_min(first.fast_max(second));
        }
        entry.simd_le(exit).to_bitmask()
    }
}

/// One over each lane, which is finite for zero too.
#[inline(always)]
fn reciprocal(lanes: f32x4) -> f32x4 {
    1. / (lanes + TINY)
}

#[inline(always)]
fn splat([x, y, z]: [f32; 3]) -> [f32x4; 3] {
    [f32x4::splat(x), f32x4::splat(y), f32x4::splat(z)]
}

/// The lanes whose bits are set.
#[inline(always)]
pub fn lanes(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then_some(mask.trailing_zeros())?;
        mask &= mask - 1;
        Some(lane as usize)
    })
}
