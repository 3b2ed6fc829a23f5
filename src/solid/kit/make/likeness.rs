//! A piece as the guide draws it.

use crate::geometry::{Hull, IndexMap, Transform, cycle};
use crate::scene::{Builder, Scene};
use crate::solid::Error;
use crate::solid::kit::convex;
use crate::solid::kit::plan::blueprint::Blueprint;
use crate::solid::prepare::Primitive;

/// The cosines between neighbouring facets of a round surface, which has from 12 to 128 of them.
const BETWEEN_FACETS: std::ops::Range<f64> = 0.82..0.999_999;

/// The faces of the coarsest cylinder. A hull that has fewer is not round.
const FEWEST_ROUND_FACES: usize = 14;

/// The blueprint's primitives and pegs as convex parts, moved by `placement`. The socket is left out.
pub fn scene(blueprint: &Blueprint, placement: &Transform) -> Result<Scene, Error> {
    let max_parts = u64::MAX;
    let mut builder = Builder::new(max_parts);
    for primitive in &blueprint.primitives {
        builder.copy(&smoothed(convex::moved(primitive, placement)).part())?;
    }
    for fitting in &blueprint.pegs {
        let corners: Vec<_> = fitting.peg.surface().points().collect();
        let material = blueprint.primitives[fitting.primitive].material;
        if let Some(hull) = Hull::around(&corners) {
            let is_joint = false;
            let peg = Primitive::of_hull(hull, material, is_joint);
            builder.copy(&convex::moved(&peg, placement).part())?;
        }
    }
    Ok(builder.finish()?)
}

/// A cut limb or a joint is a hull, which does not know that it is round. Its facets are marked as
/// curved here, or the edges between them would be drawn and blacken it.
fn smoothed(mut primitive: Primitive) -> Primitive {
    let faces = &primitive.polyhedron.faces;
    if primitive.polyhedron.id().is_some() || faces.len() < FEWEST_ROUND_FACES {
        return primitive;
    }
    let mut normal_beside = IndexMap::default();
    for (face, facet) in faces.iter().zip(convex::facets(&primitive)) {
        normal_beside.extend(cycle(&face.corners).map(|side| (side, facet.normal)));
    }
    let is_gentle = |[from, to]: [u32; 2]| {
        let across = normal_beside.get(&[to, from]);
        across.is_some_and(|it| BETWEEN_FACETS.contains(&it.dot(&normal_beside[&[from, to]])))
    };
    for face in &mut primitive.polyhedron.to_mut().faces {
        let is_facet = cycle(&face.corners).any(is_gentle);
        face.curved = is_facet;
    }
    primitive
}
