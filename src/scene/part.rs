//! One part of a scene: a shape, a frame and a material.

use super::{Bounds, Colour, Frame, Point, Polyhedron, Vector, colour::unit};

/// What fills a part's cell, which spans x and z in -0.5..0.5 and y in 0..1. Every shape is convex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// The whole cell.
    Box,
    /// The ball that touches all six sides.
    Sphere,
    /// A cylinder about the y axis. A disc is a thin one.
    Cylinder,
    /// A triangular prism on the cell's base, its ridge along z at x = 0. A ridge elsewhere is a
    /// sheared frame.
    Wedge,
    /// A convex polyhedron that fills a fork.
    Joint,
}

/// How a part's surface looks, in the terms of glTF's metallic-roughness model.
///
/// The default is matt white paint. Numbers are clamped to 0..=1 when a part is placed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// The colour of the surface.
    pub colour: Colour,
    /// The light that it gives off; black for none.
    pub emission: Colour,
    /// From 0 (clear) to 1 (opaque).
    pub opacity: f32,
    /// From 0 (polished) to 1 (matt).
    pub roughness: f32,
    /// From 0 (paint) to 1 (metal).
    pub metallic: f32,
}

impl Default for Material {
    fn default() -> Self {
        Self {
            colour: Colour::WHITE,
            emission: Colour::BLACK,
            opacity: 1.,
            roughness: 0.8,
            metallic: 0.,
        }
    }
}

impl Material {
    pub(super) fn clamped(self) -> Self {
        Self {
            opacity: unit(self.opacity.into()),
            roughness: unit(self.roughness.into()),
            metallic: unit(self.metallic.into()),
            ..self
        }
    }

    /// All fields' bit patterns, for use as a key.
    pub(crate) fn bits(&self) -> [u32; 9] {
        let ([r, g, b], [er, eg, eb]) = (self.colour.bits(), self.emission.bits());
        let [o, s, m] = [self.opacity, self.roughness, self.metallic].map(f32::to_bits);
        [r, g, b, er, eg, eb, o, s, m]
    }
}

/// One shape placed in a [`Scene`](super::Scene).
#[derive(Clone, Copy, Debug)]
pub struct Part<'a> {
    /// Takes the cell to the scene.
    pub(crate) frame: Frame,
    /// The shape's surface, in the cell.
    pub(crate) polyhedron: &'a Polyhedron,
    pub(crate) material: &'a Material,
    pub(crate) lineage: Lineage,
}

/// A part's place among the limbs, which are a script's calls of recursive rules or a turtle's
/// branches. Read in order, these two numbers give the whole tree of limbs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lineage {
    /// How many limbs were open when the part was placed.
    pub level: u16,
    /// How many of those, counting from the root, were open for the part before it too.
    pub kept: u16,
}

impl Part<'_> {
    /// What fills the cell.
    pub fn shape(&self) -> Shape {
        self.polyhedron.shape
    }

    /// The centre of the cell.
    pub fn centre(&self) -> [f64; 3] {
        self.frame.point(CELL_CENTRE).into()
    }

    /// The cell's edges along its own x, y and z. They may be mirrored or sheared.
    pub fn edges(&self) -> [[f64; 3]; 3] {
        self.frame.axes.into()
    }

    /// How the surface looks.
    pub fn material(&self) -> Material {
        *self.material
    }

    /// How many calls of recursive rules, or [branches](crate::Turtle::branch), led to this part.
    pub fn level(&self) -> u32 {
        self.lineage.level.into()
    }

    /// The lengths of the cell's edges, shortest first.
    pub(crate) fn sides(&self) -> [f64; 3] {
        let mut sides = [0, 1, 2].map(|i| self.frame.axis(i).norm());
        sides.sort_by(f64::total_cmp);
        sides
    }

    /// The vertices of the part's surface, in the scene.
    pub(crate) fn corners(&self) -> impl Iterator<Item = Point> + Clone {
        self.polyhedron
            .vertices
            .iter()
            .map(|&p| self.frame.point(p))
    }

    /// The smallest axis-aligned box around the part.
    pub(crate) fn bounds(&self) -> Bounds {
        let axes = [Vector::x(), Vector::y(), Vector::z()];
        Bounds {
            min: axes.map(|axis| -self.reach(-axis)),
            max: axes.map(|axis| self.reach(axis)),
        }
    }

    /// The greatest value of `direction · p` over the part's points. Round shapes count as truly
    /// round.
    pub(crate) fn reach(&self, direction: Vector) -> f64 {
        let d = self.frame.axes.tr_mul(&direction);
        let in_cell = match self.shape() {
            Shape::Box => (d.x.abs() + d.z.abs()) / 2. + d.y.max(0.),
            Shape::Sphere => (d.norm() + d.y) / 2.,
            Shape::Cylinder => d.xz().norm() / 2. + d.y.max(0.),
            Shape::Wedge | Shape::Joint => {
                let heights = self.polyhedron.vertices.iter().map(|p| d.dot(&p.coords));
                heights.fold(f64::NEG_INFINITY, f64::max)
            }
        };
        direction.dot(&self.frame.origin.coords) + in_cell
    }
}

pub(crate) const CELL_CENTRE: Point = Point::new(0., 0.5, 0.);
