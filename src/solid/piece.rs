//! The convex pieces that are united: parts, joints, and the base.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::tolerance;
use crate::scene::{Frame, Hull, Lineage, Material, Part, Polyhedron, Shape};
use crate::{MAX_PARTS, Scene};

/// The numbers of sides that a round shape may have. Multiples of 4 touch the cell.
const SEGMENTS: [u32; 8] = [12, 16, 24, 32, 48, 64, 96, 128];

/// Spheres have as many rings as sides, so they stop sooner.
const MOST_SPHERE_SEGMENTS: u32 = 64;

/// A convex polyhedron, in millimetres on the printer's axes.
#[derive(Clone)]
pub struct Piece<'a> {
    pub frame: Frame,
    pub polyhedron: Cow<'a, Polyhedron>,
    pub material: &'a Material,
    /// Whether this is a joint, whose corners must stay hidden in the parts that it joins.
    pub filling: bool,
}

impl<'a> Piece<'a> {
    pub fn of_part(part: &Part<'a>) -> Self {
        Self {
            frame: part.frame,
            polyhedron: Cow::Borrowed(part.polyhedron),
            material: part.material,
            filling: false,
        }
    }

    pub fn of_hull(hull: Hull, material: &'a Material, filling: bool) -> Self {
        Self {
            frame: hull.frame,
            polyhedron: Cow::Owned(hull.polyhedron),
            material,
            filling,
        }
    }

    pub fn part(&self) -> Part<'_> {
        Part {
            frame: self.frame,
            polyhedron: &self.polyhedron,
            material: self.material,
            lineage: Lineage::default(),
        }
    }

    /// The piece, stretched along each of its own directions to reach `distance` farther both ways.
    pub fn grown(&self, distance: f64) -> Part<'_> {
        let (part, mut stretch) = (self.part(), Frame::IDENTITY);
        for across in self.frame.squared() {
            let (low, high) = (-part.reach(-across), part.reach(across));
            let more = across * 2. * distance / (high - low);
            stretch.axes += more * across.transpose();
            stretch.origin -= more * (low + high) / 2.;
        }
        Part {
            frame: &stretch * &self.frame,
            ..part
        }
    }

    pub fn triangle_count(&self) -> usize {
        2 * self.polyhedron.vertices.len() - 4
    }
}

/// A box or a cylinder that is no part of the scene.
pub fn slab<'a>(round: bool, frame: Frame, material: &'a Material, growth: f64) -> Part<'a> {
    static CUBE: OnceLock<Polyhedron> = OnceLock::new();
    Part {
        frame,
        polyhedron: match round {
            true => facets(Shape::Cylinder, frame.axis(0).norm(), growth),
            false => CUBE.get_or_init(Polyhedron::cube),
        },
        material,
        lineage: Lineage::default(),
    }
}

/// Gives a round part as few facets as look round at its size.
pub fn facet(part: &mut Part, growth: f64) {
    let diameter = match part.shape() {
        Shape::Sphere => part.sides()[2],
        Shape::Cylinder => part.frame.axis(0).norm().max(part.frame.axis(2).norm()),
        _ => return,
    };
    part.polyhedron = facets(part.shape(), diameter, growth);
}

fn facets(shape: Shape, diameter: f64, growth: f64) -> &'static Polyhedron {
    type Cache = [OnceLock<Polyhedron>; SEGMENTS.len()];
    static SPHERES: Cache = [const { OnceLock::new() }; _];
    static CYLINDERS: Cache = [const { OnceLock::new() }; _];
    // A chord of one nth of a circle sags by about diameter · (π / 2n)².
    let needed = std::f64::consts::FRAC_PI_2 * (diameter / (tolerance::SAG * growth)).sqrt();
    let choice = SEGMENTS
        .partition_point(|&n| f64::from(n) < needed)
        .min(SEGMENTS.len() - 1);
    let segments = SEGMENTS[choice];
    match shape {
        Shape::Sphere => {
            SPHERES[choice].get_or_init(|| Polyhedron::sphere(segments.min(MOST_SPHERE_SEGMENTS)))
        }
        _ => CYLINDERS[choice].get_or_init(|| Polyhedron::cylinder(segments)),
    }
}

/// The most triangles that may go into the union. It rises with the scene's limit on parts.
pub fn triangle_limit(scene: &Scene) -> u64 {
    // The union numbers the edges of its triangles with an `i32`.
    const MOST: f64 = (i32::MAX / 32) as f64;
    (scene.max_parts().max(MAX_PARTS) as f64 * tolerance::TRIANGLES_PER_PART).min(MOST) as u64
}
