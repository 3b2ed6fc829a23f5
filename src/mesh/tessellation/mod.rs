//! The vertices and faces of parts: a [`Template`] for each shape, and a [`Placement`] for each part.

mod placement;
mod stand_in;
mod template;

pub(super) use placement::Placement;
pub use stand_in::{StandIn, StandInError};
pub(super) use template::Template;

use crate::geometry::{DEFAULT_SEGMENTS, Polyhedron, Shape};
use crate::scene::{Part, Scene};

/// The template for each shape.
pub(super) struct Templates {
    standard: Vec<(Shape, Template)>,
    flat_normals: bool,
}

impl Templates {
    /// Blender smooths the faces that have no normals once any others in their object do, so either
    /// all have them or none.
    pub fn new(scene: &Scene, normals: bool, stand_in: Option<&StandIn>) -> Self {
        let smooth_stand_in = stand_in.is_some_and(StandIn::has_normals);
        let flat_normals = normals || scene.has_round_parts() || smooth_stand_in;
        let template = |solid: Polyhedron| match stand_in {
            Some(stand_in) if solid.shape.fills_cell() => {
                (solid.shape, stand_in.template(flat_normals))
            }
            _ => (solid.shape, Template::of(&solid, flat_normals)),
        };
        Self {
            standard: Polyhedron::placeable(DEFAULT_SEGMENTS)
                .map(template)
                .collect(),
            flat_normals,
        }
    }

    /// The template that all parts of this shape have in common; joints have none.
    #[inline]
    pub fn common(&self, shape: Shape) -> Option<&Template> {
        self.standard
            .iter()
            .find(|(known, _)| *known == shape)
            .map(|(_, template)| template)
    }

    /// A joint's template is made in `scratch`.
    #[inline(always)]
    pub fn of<'a>(&'a self, part: &Part, scratch: &'a mut Template) -> &'a Template {
        self.common(part.shape()).unwrap_or_else(|| {
            *scratch = Template::of(part.polyhedron, self.flat_normals);
            scratch
        })
    }
}
