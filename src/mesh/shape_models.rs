//! The user's models for named shapes, matched with a scene's names.

use super::error::Error;
use super::options::{Materials, Options};
use super::stand_in::{Look, Model, StandIn};
use crate::geometry::Transform;
use crate::scene::{Scene, SectionBox, Substitute};

/// The model for one of a scene's shapes.
pub(super) struct ShapeModel<'a> {
    /// The shape's name, as the scene spells it.
    shape: &'a str,
    /// All the model's faces, fitted to the cell.
    pub whole: Model,
    /// See [`Substitute::cell`].
    cell: Option<Transform>,
    /// Whether it is a leaf that was probably made lying down.
    pub seems_to_lie: bool,
    /// The faces of each material that is kept apart, or else all the faces.
    pub sections: Vec<Section>,
}

/// The faces of a model that are placed as one part, and so have one material.
pub(super) struct Section {
    /// What its material is called, if materials are named after shapes.
    name: String,
    pub model: Model,
    pub look: Look,
}

impl<'a> ShapeModel<'a> {
    /// One for each of the options' `models`.
    pub fn all(scene: &'a Scene, options: &Options) -> Result<Vec<Self>, Error> {
        let mut models = Vec::<Self>::new();
        if options.models.is_empty() {
            return Ok(models);
        }
        let shapes = scene.shape_names();
        let mut named = Vec::new();
        for name in options.models.keys() {
            let shape = find(&shapes, name)?;
            if named.contains(&shape) {
                return Err(Error::TwoModels(shape.into()));
            }
            named.push(shape);
        }
        let carriers = scene.carrying_shapes(&named)?;
        for (shape, stand_in) in named.into_iter().zip(options.models.values()) {
            let (whole, cell) = if carriers.contains(&shape) {
                (stand_in.stretched(), None)
            } else {
                let upright = stand_in.upright();
                let upright = upright.ok_or_else(|| Error::FlatModel(shape.into()))?;
                (upright.model, Some(upright.cell))
            };
            models.push(Self {
                shape,
                sections: sections(shape, &whole, stand_in, options.materials),
                seems_to_lie: cell.is_some() && stand_in.seems_to_lie(),
                whole,
                cell,
            });
        }
        Ok(models)
    }

    pub fn substitute(&self) -> Substitute<'a> {
        let placeholder = |section: &Section| SectionBox {
            name: section.name.clone(),
            colour: section.look.colour,
            opacity: section.look.opacity,
        };
        Substitute {
            replaces: self.shape,
            sections: self.sections.iter().map(placeholder).collect(),
            cell: self.cell,
        }
    }
}

/// The shape that `name` means. As in a script, any letter case will do if only one shape matches.
fn find<'a>(shapes: &[&'a str], name: &str) -> Result<&'a str, Error> {
    if let Some(shape) = shapes.iter().find(|&&shape| shape == name) {
        return Ok(shape);
    }
    let mut alike = shapes
        .iter()
        .filter(|shape| shape.eq_ignore_ascii_case(name));
    match (alike.next(), alike.next()) {
        (Some(shape), None) => Ok(shape),
        _ => Err(Error::UnknownShape {
            name: name.into(),
            shapes: shapes.iter().map(|&shape| shape.into()).collect(),
        }),
    }
}

/// A section for each of the model's materials if they are to be told apart, or else one for all of it.
fn sections(shape: &str, model: &Model, stand_in: &StandIn, materials: Materials) -> Vec<Section> {
    let own_materials = model.materials();
    let look = |material: &str| stand_in.looks().get(material).cloned().unwrap_or_default();
    let are_alike = materials == Materials::Colours && stand_in.looks().is_empty();
    if are_alike || own_materials.len() == 1 {
        return vec![Section {
            name: shape.into(),
            model: model.clone(),
            look: look(own_materials[0]),
        }];
    }
    let section = |material: &str| Section {
        name: match material {
            "" => shape.into(),
            _ => format!("{shape}/{material}"),
        },
        model: model.faces_of(material),
        look: look(material),
    };
    own_materials.into_iter().map(section).collect()
}
