//! One part of a scene: a shape, a transform and a material.

use super::{Colour, NameId, Names, ShapeCall, colour::clamp_to_unit};
use crate::geometry::{Bounds, CELL_CENTRE, Point, Polyhedron, Shape, Transform, Vector};

/// The brightest emission. It keeps every sum of light far within single precision.
const STRONGEST_EMISSION: f32 = 1e6;

/// How a part's surface looks, in the terms of glTF's metallic-roughness model.
///
/// The default is matt white paint. Numbers are clamped to their ranges when a part is placed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// The colour of the surface.
    pub colour: Colour,
    /// The colour of the light that it gives off; black for none.
    pub emission: Colour,
    /// How many times brighter than `emission` that light is, from 1 to a million.
    pub emission_strength: f32,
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
            emission_strength: 1.,
            opacity: 1.,
            roughness: 0.8,
            metallic: 0.,
        }
    }
}

impl Material {
    /// The linear red, green and blue of the light that it gives off. They may exceed 1.
    pub(crate) fn radiance(&self) -> [f64; 3] {
        let strength = f64::from(self.emission_strength);
        self.emission.linear().map(|channel| channel * strength)
    }

    pub(crate) fn glows(&self) -> bool {
        self.emission != Colour::BLACK
    }

    /// The same material with each number in its range. A NaN becomes the least value.
    pub(super) fn clamped(self) -> Self {
        let is_bright = self.emission_strength > 1. && self.glows();
        Self {
            emission_strength: if is_bright {
                self.emission_strength.min(STRONGEST_EMISSION)
            } else {
                1.
            },
            opacity: clamp_to_unit(self.opacity.into()),
            roughness: clamp_to_unit(self.roughness.into()),
            metallic: clamp_to_unit(self.metallic.into()),
            ..self
        }
    }

    /// All fields' bit patterns, for use as a key.
    pub(crate) fn bits(&self) -> [u32; 10] {
        let [red, green, blue] = self.colour.bits();
        let [emitted_red, emitted_green, emitted_blue] = self.emission.bits();
        [
            red,
            green,
            blue,
            emitted_red,
            emitted_green,
            emitted_blue,
            self.opacity.to_bits(),
            self.roughness.to_bits(),
            self.metallic.to_bits(),
            self.emission_strength.to_bits(),
        ]
    }
}

/// One shape placed in a [`Scene`](super::Scene).
#[derive(Clone, Copy, Debug)]
pub struct Part<'a> {
    /// Takes the cell to the scene.
    pub(crate) transform: Transform,
    /// The shape's surface, in the cell.
    pub(crate) polyhedron: &'a Polyhedron,
    pub(crate) material: &'a Material,
    pub(crate) lineage: Lineage,
    pub(crate) call: ShapeCall,
    pub(crate) names: &'a Names,
}

/// A part's place among the branches. Read in order, these two numbers give the whole tree of branches.
///
/// For example, take a trunk with two branches of one part each. The trunk has level 0. The other two
/// parts both have `level: 1, kept: 0`. Had they been in the same branch, the second would have had
/// `kept: 1`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lineage {
    /// How many branches were open when the part was placed.
    pub level: u16,
    /// How many of the open branches, counting from the root, were open for the part before it too.
    pub kept: u16,
}

impl<'a> Part<'a> {
    /// A part that belongs to no scene.
    pub(crate) fn new(
        transform: Transform,
        polyhedron: &'a Polyhedron,
        material: &'a Material,
    ) -> Self {
        Self {
            transform,
            polyhedron,
            material,
            lineage: Lineage::default(),
            call: ShapeCall::start(NameId::of(polyhedron.shape)),
            names: Names::BUILT_IN,
        }
    }

    /// The name of the outermost `shape` of the script, or [of the turtle](crate::Turtle::shape),
    /// that placed it. Outside any, it is the built-in shape's, such as `box` or `circle`. A joint
    /// has the name of the part that it follows.
    pub fn shape_name(&self) -> &'a str {
        self.names.text(self.call.name)
    }

    /// If the part is one of the boxes, called sections, that a [substitute](super::Substitute) put
    /// in place of a shape, this is its number among the sections of all the substitutes.
    #[inline]
    pub(crate) fn section(&self) -> Option<usize> {
        self.names.section(self.call.name)
    }

    /// What fills the cell.
    pub fn shape(&self) -> Shape {
        self.polyhedron.shape
    }

    /// The width of a cone's or a pyramid's top, as a fraction of its base's. It is 1 for other shapes.
    pub fn top(&self) -> f64 {
        self.polyhedron.top
    }

    /// The centre of the cell.
    pub fn centre(&self) -> [f64; 3] {
        self.transform.point(CELL_CENTRE).into()
    }

    /// The cell's edges along its own x, y and z. They may be mirrored or sheared.
    pub fn edges(&self) -> [[f64; 3]; 3] {
        self.transform.axes.into()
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
        let mut sides = [0, 1, 2].map(|axis| self.transform.axis(axis).norm());
        sides.sort_by(f64::total_cmp);
        sides
    }

    /// The shortest of the three [sides](Self::sides).
    pub(crate) fn thickness(&self) -> f64 {
        let [shortest, _, _] = self.sides();
        shortest
    }

    /// The middle one of the three [sides](Self::sides), by length.
    pub(crate) fn width(&self) -> f64 {
        let [_, middle, _] = self.sides();
        middle
    }

    /// The vertices of the part's surface, in the scene.
    pub(crate) fn corners(&self) -> impl Iterator<Item = Point> + Clone + use<'a> {
        let transform = self.transform;
        self.polyhedron
            .vertices
            .iter()
            .map(move |&vertex| transform.point(vertex))
    }

    /// The smallest axis-aligned box around the part.
    pub(crate) fn bounds(&self) -> Bounds {
        let axes = [Vector::x(), Vector::y(), Vector::z()];
        Bounds {
            min: axes.map(|axis| -self.support(-axis)),
            max: axes.map(|axis| self.support(axis)),
        }
    }

    /// The support function: the greatest value of `direction · p` over the part's points. Round
    /// shapes count as truly round.
    #[inline]
    pub(crate) fn support(&self, direction: Vector) -> f64 {
        let in_cell = self
            .polyhedron
            .support(self.transform.axes.tr_mul(&direction));
        direction.dot(&self.transform.origin.coords) + in_cell
    }

    /// A point of the shape, in the cell, that lies near `point` of the scene. For a box it is the
    /// nearest.
    pub(crate) fn nearest(&self, point: Point) -> Point {
        let offset = point - self.transform.origin;
        // The normal matrix is the inverse transpose, so its transpose takes the offset into the cell.
        let in_cell = self.transform.normal_matrix().tr_mul(&offset);
        self.polyhedron.nearest(in_cell.into())
    }

    /// The point that [`nearest`](Self::nearest) gives, in the scene.
    pub(crate) fn project(&self, point: Point) -> Point {
        self.transform.point(self.nearest(point))
    }

    /// How far `point` lies from the part: 0 within it, and otherwise no less than the true
    /// distance.
    pub(crate) fn distance(&self, point: Point) -> f64 {
        (self.project(point) - point).norm()
    }
}
