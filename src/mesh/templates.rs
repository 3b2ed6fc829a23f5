//! Which template each part is written with.

use std::sync::Arc;

use super::options::Options;
use super::shape_models::ShapeModel;
use super::stand_in::{Model, Picture, StandIn};
use super::tessellation::Template;
use crate::geometry::{DEFAULT_SEGMENTS, ShapeId};
use crate::scene::coplanar::{Form, Forms};
use crate::scene::{Part, Scene};

/// Names a template that many parts have in common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TemplateId(pub u32);

pub(super) struct Templates {
    /// The standard shapes that the scene may have, in order.
    shapes: Vec<ShapeId>,
    /// One for each of `shapes`, and then one for each section of a shape's model.
    common: Vec<Template>,
    /// Whether flat faces have normals.
    flat_normals: bool,
    /// Whether faces have texture coordinates.
    uv: bool,
    /// Whether some faces can be seen from behind.
    pub double_sided: bool,
    /// The faces of the user's models, for moving apart the faces that are coplanar.
    pub forms: Forms,
    /// The picture of each section, if it has one.
    pub pictures: Vec<Option<Arc<Picture>>>,
}

impl Templates {
    /// `scene` already has the sections of `shape_models` in place of their shapes.
    ///
    /// Blender smooths the faces that have no normals once any others in their object do, so either
    /// all have them or none. The same goes for texture coordinates.
    pub fn new(scene: &Scene, options: &Options, shape_models: &[ShapeModel]) -> Self {
        let for_boxes = options.stand_in.as_ref().map(StandIn::stretched);
        let models = || {
            for_boxes
                .iter()
                .chain(shape_models.iter().map(|model| &model.whole))
        };
        let flat_normals =
            options.normals || scene.has_round_parts() || models().any(Model::has_normals);
        let sections = shape_models.iter().flat_map(|model| &model.sections);
        let pictures: Vec<_> = sections
            .map(|section| section.look.picture.clone())
            .collect();
        let uv = options.uv || models().any(Model::has_uvs) || pictures.iter().any(Option::is_some);

        let shapes: Vec<_> = scene.shape_ids().collect();
        let mut common = Vec::new();
        for shape in &shapes {
            let polyhedron = &shape.tessellate(options.segments.unwrap_or(DEFAULT_SEGMENTS));
            common.push(match &for_boxes {
                Some(model) if polyhedron.shape.fills_cell() => model.template(flat_normals, uv),
                _ => Template::of(polyhedron, flat_normals, uv),
            });
        }
        let mut forms = Forms::default();
        if let Some(model) = &for_boxes {
            forms.boxes = model.form();
        }
        for model in shape_models {
            for (number, section) in model.sections.iter().enumerate() {
                common.push(section.model.template(flat_normals, uv));
                // A model must move as one. So its first section is compared as if it were the whole
                // model, and the other sections go wherever that one is moved.
                forms.sections.push(match number {
                    0 => model.whole.form(),
                    after => Form::Attached { after },
                });
            }
        }
        Self {
            shapes,
            common,
            flat_normals,
            uv,
            double_sided: models().any(Model::shows_back_faces),
            forms,
            pictures,
        }
    }

    /// The most vertices of any part, but for joints.
    pub fn most_vertices(&self, has_round_parts: bool) -> usize {
        let mut most = 1;
        for (index, template) in self.common.iter().enumerate() {
            let is_round = self
                .shapes
                .get(index)
                .is_some_and(|id| id.shape().is_round());
            if has_round_parts || !is_round {
                most = most.max(template.vertices.len());
            }
        }
        most
    }

    /// The part's place in `common`. `None` for a joint, which has a template of its own.
    #[inline(always)]
    pub fn id(&self, part: &Part) -> Option<TemplateId> {
        let index = match part.section() {
            Some(section) => self.shapes.len() + section,
            None => self.shapes.binary_search(&part.polyhedron.id()?).ok()?,
        };
        Some(TemplateId(index as u32))
    }

    #[inline(always)]
    pub fn get(&self, TemplateId(index): TemplateId) -> &Template {
        &self.common[index as usize]
    }

    /// The part's template. A joint's is made afresh in `scratch`.
    #[inline(always)]
    pub fn of<'a>(&'a self, part: &Part, scratch: &'a mut Template) -> &'a Template {
        if let Some(id) = self.id(part) {
            return self.get(id);
        }
        *scratch = Template::of(part.polyhedron, self.flat_normals, self.uv);
        scratch
    }
}
