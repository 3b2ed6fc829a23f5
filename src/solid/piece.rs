//! The convex pieces that are united: parts, joints, and the base.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::tolerance;
use crate::geometry::{Fineness, Hull, Polyhedron, Shape, Transform};
use crate::scene::{Lineage, Material, Part};
use crate::{MAX_PARTS, Scene};

/// A convex polyhedron, in millimetres on the printer's axes.
#[derive(Clone)]
pub struct Piece<'a> {
    pub transform: Transform,
    pub polyhedron: Cow<'a, Polyhedron>,
    pub material: &'a Material,
    /// Whether this is a joint, whose corners must stay hidden in the parts that it joins.
    pub filling: bool,
}

impl<'a> Piece<'a> {
    pub fn of_part(part: &Part<'a>) -> Self {
        Self {
            transform: part.transform,
            polyhedron: Cow::Borrowed(part.polyhedron),
            material: part.material,
            filling: false,
        }
    }

    pub fn of_hull(hull: Hull, material: &'a Material, filling: bool) -> Self {
        Self {
            transform: hull.transform,
            polyhedron: Cow::Owned(hull.polyhedron),
            material,
            filling,
        }
    }

    pub fn part(&self) -> Part<'_> {
        Part {
            transform: self.transform,
            polyhedron: &self.polyhedron,
            material: self.material,
            lineage: Lineage::default(),
        }
    }

    /// The piece, stretched along each of its own directions to reach `distance` farther both ways.
    pub fn grown(&self, distance: f64) -> Part<'_> {
        let (part, mut stretch) = (self.part(), Transform::IDENTITY);
        for across in self.transform.orthonormal_axes() {
            let (low, high) = (-part.support(-across), part.support(across));
            let more = across * 2. * distance / (high - low);
            stretch.axes += more * across.transpose();
            stretch.origin -= more * (low + high) / 2.;
        }
        Part {
            transform: &stretch * &self.transform,
            ..part
        }
    }

    pub fn triangle_count(&self) -> usize {
        2 * self.polyhedron.vertices.len() - 4
    }
}

/// A box or a cylinder that is no part of the scene.
pub fn slab<'a>(
    round: bool,
    transform: Transform,
    material: &'a Material,
    growth: f64,
) -> Part<'a> {
    static CUBE: OnceLock<Polyhedron> = OnceLock::new();
    Part {
        transform,
        polyhedron: match round {
            true => fineness(growth).tessellate(Shape::Cylinder, &transform),
            false => None,
        }
        .unwrap_or(CUBE.get_or_init(Polyhedron::cube)),
        material,
        lineage: Lineage::default(),
    }
}

/// Gives a round part as few facets as look round at its size.
pub fn facet(part: &mut Part, growth: f64) {
    let round = fineness(growth).tessellate(part.shape(), &part.transform);
    part.polyhedron = round.unwrap_or(part.polyhedron);
}

fn fineness(growth: f64) -> Fineness {
    Fineness {
        sag: tolerance::SAG * growth,
        segments: &[12, 16, 24, 32, 48, 64, 96, 128],
        most_for_ball: 64,
    }
}

/// The most triangles that may go into the union. It rises with the scene's limit on parts.
pub fn triangle_limit(scene: &Scene) -> u64 {
    // The union numbers the edges of its triangles with an `i32`.
    const MOST: f64 = (i32::MAX / 32) as f64;
    (scene.max_parts().max(MAX_PARTS) as f64 * tolerance::TRIANGLES_PER_PART).min(MOST) as u64
}
