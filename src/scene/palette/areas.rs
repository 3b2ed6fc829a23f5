//! How much of a scene's surface each colour covers.

use crate::geometry::{IndexMap, Polyhedron, Transform, Vector};
use crate::scene::store::Content;
use crate::scene::{Colour, Scene};

/// A colour, and how much of a scene's surface it covers, in no particular unit.
pub struct ColourArea {
    pub colour: Colour,
    pub area: f64,
}

/// The distinct colours, in the order of their first use, each with its area.
/// A clear surface counts for less. Each group is read once, however often it is placed.
pub fn by_colour(scene: &Scene) -> Vec<ColourArea> {
    let mut colours = IndexMap::default();
    for (material, area) in scene.store.materials.iter().zip(by_material(scene)) {
        if area <= 0. || area.is_nan() {
            continue;
        }
        let colour = material.colour;
        let total = colours
            .entry(colour.bits())
            .or_insert(ColourArea { colour, area: 0. });
        total.area += area * f64::from(material.opacity).max(FAINTEST);
    }
    colours.into_values().collect()
}

/// The area of the parts of each material, by the material's id.
fn by_material(scene: &Scene) -> Vec<f64> {
    let store = &scene.store;
    let mut projections = IndexMap::default();
    let mut areas = vec![0.; store.materials.len()];
    // Area grows with the square of scale, so a group's weight is the sum of the squared scales of all
    // its placements in the scene. The last group is the root, which is placed once. A group only places
    // earlier ones, so going backwards finds each sum complete.
    let mut weights = vec![0.; store.groups.len() - 1];
    weights.push(1.);
    for (id, group) in store.groups.iter().enumerate().rev() {
        let weight = weights[id];
        for item in group.items.iter() {
            match item.content {
                Content::Group { id: inner, .. } => {
                    // A placement is a similarity, so any one axis gives its scale.
                    let squared_scale = item.transform.axis(0).norm_squared();
                    weights[inner.0 as usize] += weight * squared_scale;
                }
                Content::Part {
                    polyhedron,
                    material,
                    ..
                } => {
                    let projected = projections
                        .entry(polyhedron)
                        .or_insert_with(|| projected_areas(store.polyhedron(polyhedron)));
                    let area = area(&item.transform, projected);
                    areas[material as usize] += weight * area;
                }
            }
        }
    }
    areas
}

/// A wholly clear part still counts as this opaque, since it is printed all the same.
const FAINTEST: f64 = 0.05;

/// The areas that a shape covers when it is seen along each axis of its cell.
fn projected_areas(polyhedron: &Polyhedron) -> Vector {
    let projection = |face| polyhedron.normal(face).abs();
    // The sum is halved twice: a normal's length is twice its face's area, and the shape's outline is
    // covered once by the faces in front and once more by those behind.
    polyhedron.faces.iter().map(projection).sum::<Vector>() / 4.
}

/// The sum of what a part covers when it is seen along each of its own axes. It stands in for the
/// part's surface area. `projections` are the shape's [`projected_areas`].
fn area(transform: &Transform, projections: &Vector) -> f64 {
    // The length of each axis of the cofactors is the area, after the transform, of one face of the cell.
    let cofactors = transform.cofactors();
    (0..3)
        .map(|axis| cofactors.axis(axis).norm() * projections[axis])
        .sum()
}
