//! The convex primitives that are united: parts, joints, and the base.

use std::borrow::Cow;

use crate::Remedies;
use crate::geometry::{Fineness, Hull, Matrix, Point, Polyhedron, ShapeId, Transform, Vector};
use crate::scene::{MAX_PARTS, Material, Part, Scene};
use crate::solid::{Base, Error, tolerance};

/// From the scene's axes, y up, to the printer's, z up.
pub const Z_UP: Transform = Transform::linear(Matrix::new(1., 0., 0., 0., 0., -1., 0., 1., 0.));

/// A convex polyhedron, in millimetres on the printer's axes.
#[derive(Clone)]
pub struct Primitive<'a> {
    pub transform: Transform,
    pub polyhedron: Cow<'a, Polyhedron>,
    pub material: Material,
    /// Whether this is a joint, whose corners must stay hidden in the parts that it joins.
    pub is_joint: bool,
}

impl<'a> Primitive<'a> {
    pub fn of_part(part: &Part<'a>) -> Self {
        Self {
            transform: part.transform,
            polyhedron: Cow::Borrowed(part.polyhedron),
            material: *part.material,
            is_joint: false,
        }
    }

    pub fn of_hull(hull: Hull, material: Material, is_joint: bool) -> Self {
        Self {
            transform: hull.transform,
            polyhedron: Cow::Owned(hull.polyhedron),
            material,
            is_joint,
        }
    }

    pub fn of_joint(hull: Hull, material: Material) -> Self {
        let is_joint = true;
        Self::of_hull(hull, material, is_joint)
    }

    /// The primitive as a part, which can be measured.
    pub fn part(&self) -> Part<'_> {
        Part::new(self.transform, &self.polyhedron, &self.material)
    }

    /// The vertices of its surface.
    pub fn corners(&self) -> impl Iterator<Item = Point> + Clone {
        self.part().corners()
    }

    /// Its faces as triangles, anticlockwise from outside.
    pub fn triangles(&self) -> Vec<[Point; 3]> {
        let vertices: Vec<_> = self.corners().collect();
        let mirrors = self.transform.mirrors();
        let mut triangles = Vec::new();
        for face in &self.polyhedron.faces {
            for side in face.corners[1..].windows(2) {
                let [a, b, c] = [face.corners[0], side[0], side[1]].map(|at| vertices[at as usize]);
                triangles.push(if mirrors { [a, c, b] } else { [a, b, c] });
            }
        }
        triangles
    }
}

/// The shape of a plinth or a backing, in millimetres on the printer's axes.
pub struct Slab {
    /// [`Base::Round`] for a disc, or [`Base::Square`] for a box.
    pub base: Base,
    /// The middle of the underside.
    pub origin: Point,
    /// The size along x.
    pub width: f64,
    /// The size along y.
    pub depth: f64,
    /// The size along z.
    pub thickness: f64,
}

impl Slab {
    /// The slab at its own size. `offset` only sets how finely a disc is faceted.
    pub fn primitive(&self, material: Material, offset: f64) -> Primitive<'static> {
        // A shape's own y is up, so the thickness comes second.
        let size = Vector::new(self.width, self.thickness, self.depth);
        let transform = Transform {
            axes: Z_UP.axes * Matrix::from_diagonal(&size),
            origin: self.origin,
        };
        let usual = match self.base {
            Base::Round => ShapeId::CYLINDER.polyhedron(),
            _ => ShapeId::BOX.polyhedron(),
        };
        let faceted = fineness(offset).tessellate(usual, &transform);
        let polyhedron = Cow::Borrowed(faceted.unwrap_or(usual));
        Primitive {
            transform,
            polyhedron,
            material,
            is_joint: false,
        }
    }
}

/// Gives a round part as few facets as look round at its size.
pub fn facet(part: &mut Part, offset: f64) {
    if let Some(faceted) = fineness(offset).tessellate(part.polyhedron, &part.transform) {
        part.polyhedron = faceted;
    }
}

/// How finely round shapes are faceted. The sag is how far a facet may lie from the true surface. A
/// shape that is too large for the most sides listed here strays by more than the sag.
fn fineness(offset: f64) -> Fineness {
    Fineness {
        sag: tolerance::SAG * offset,
        segments: &[12, 16, 24, 32, 48, 64, 96, 128],
        most_for_ball: 64,
    }
}

/// The most triangles that may go into the union. It rises with the scene's limit on parts.
pub fn triangle_limit(scene: &Scene) -> u64 {
    // The union numbers the sides of its faces with 32 bits. It may cut each side into many, so the
    // triangles must stay far below what 32 bits can count.
    const MOST: f64 = (i32::MAX / 32) as f64;
    // A limit on parts that is lower than the default does not lower this one.
    let parts = scene.max_parts().max(MAX_PARTS);
    (parts as f64 * tolerance::TRIANGLES_PER_PART).min(MOST) as u64
}

/// Whether all the scene's parts, even the smallest, are within that limit.
pub fn has_few_triangles(scene: &Scene) -> bool {
    let triangles = scene.parts().map(|part| triangle_count(&part));
    triangles.sum::<u64>() <= triangle_limit(scene)
}

/// By Euler's formula, a convex polyhedron with V vertices has 2V - 4 triangles.
pub fn triangle_count(part: &Part) -> u64 {
    2 * part.polyhedron.vertices.len() as u64 - 4
}

/// The error for `parts` that pass the `limit` on triangles. It says how many would be few enough, even
/// if each were twice as intricate as the most intricate of these.
pub fn too_detailed(parts: &[Part], limit: u64) -> Error {
    let most = parts.iter().map(triangle_count).max().unwrap_or(1);
    let remedies = Remedies::default()
        .with_most_parts(limit / (2 * most))
        .with_hint("a smaller print keeps fewer of its twigs");
    Error::TooDetailed { limit, remedies }
}
