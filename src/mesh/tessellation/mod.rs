//! The vertices and faces of parts: a [`Template`] for each shape, and a [`Placement`] for each part.

mod placement;
mod polygon;
mod stand_in;
mod template;
mod uv;

pub(super) use placement::Placement;
pub use stand_in::{StandIn, StandInError};
pub(super) use template::Template;

use super::options::Options;
use crate::geometry::{DEFAULT_SEGMENTS, Shape};
use crate::scene::{Part, Scene};

/// The template for each shape.
pub(super) struct Templates {
    standard: Vec<(Shape, Template)>,
    flat_normals: bool,
    uv: bool,
    /// Whether some faces can be seen from behind.
    pub double_sided: bool,
}

impl Templates {
    /// Blender smooths the faces that have no normals once any others in their object do, so either
    /// all have them or none. The same goes for texture coordinates.
    pub fn new(scene: &Scene, options: &Options) -> Self {
        let stand_in = options.stand_in.as_ref();
        let segments = options.segments.unwrap_or(DEFAULT_SEGMENTS);
        let flat_normals = options.normals
            || scene.has_round_parts()
            || stand_in.is_some_and(StandIn::has_normals);
        let uv = options.uv || stand_in.is_some_and(StandIn::has_uvs);
        let template = |shape: Shape| {
            // A ball of three sides would have no equator.
            let segments = segments.max(if shape.is_ball() { 4 } else { 3 });
            let template = match stand_in {
                Some(stand_in) if shape.fills_cell() => stand_in.template(flat_normals, uv),
                _ => Template::of(&shape.tessellate(segments)?, flat_normals, uv),
            };
            Some((shape, template))
        };
        Self {
            standard: Shape::PLACEABLE.into_iter().filter_map(template).collect(),
            flat_normals,
            uv,
            double_sided: stand_in.is_some_and(StandIn::shows_back_faces),
        }
    }

    /// The template that all parts of this shape have in common; joints have none.
    #[inline]
    pub fn common(&self, shape: Shape) -> Option<&Template> {
        let found = self.standard.iter().find(|(known, _)| *known == shape);
        found.map(|(_, template)| template)
    }

    /// A joint's template is made in `scratch`.
    #[inline(always)]
    pub fn of<'a>(&'a self, part: &Part, scratch: &'a mut Template) -> &'a Template {
        self.common(part.shape()).unwrap_or_else(|| {
            *scratch = Template::of(part.polyhedron, self.flat_normals, self.uv);
            scratch
        })
    }
}
