//! A user's own model, read from OBJ and fitted to the cell.

mod form;
mod model;
mod mtl;
mod picture;
mod read;

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::Arc;

pub(super) use model::Model;
pub(super) use mtl::Look;
pub(super) use picture::{Alpha, Picture};

use crate::geometry::{Bounds, Point, Transform, Vector};

/// A model is flat along an axis if it is thinner than this fraction of its longest side. Rounding
/// to the six decimals of an OBJ file leaves a flat one no thicker.
const FLAT: f64 = 1e-4;

/// A model's foot is made of the vertices within this fraction of its height from the bottom, so
/// that a stalk which is cut a little askew still stands on its middle.
const SOLE: f64 = 1e-3;

/// A model seems to lie on the floor if y is its thinnest direction, and it is this many times as wide
/// as it is high. An apple is not, and a leaf with a deep curl is.
const LYING: f64 = 1.5;

/// A model that is this many times as wide as it is high seems to lie, however thin it is.
const SQUAT: f64 = 8.;

/// A model that stands in for [every box](super::Options::stand_in), or for
/// [each call of a shape](super::Options::models).
#[derive(Clone, Debug)]
pub struct StandIn {
    model: Arc<Model>,
    /// By the material's name.
    looks: BTreeMap<String, Look>,
    /// Why some materials could not be read.
    problems: Vec<String>,
}

/// Why an OBJ file is no [`StandIn`].
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct StandInError(String);

/// A model that is fitted to the cell, and the transform that gives it back its proportions.
pub(super) struct Upright {
    pub model: Model,
    /// Places the cell so that the model's foot is at the origin, and its top at a height of 1.
    pub cell: Transform,
}

impl StandIn {
    /// Reads the faces of all objects in a Wavefront OBJ file, y up, with their texture
    /// coordinates, the names of their materials, and their normals if they all have them. Loose
    /// points and lines are ignored.
    ///
    /// # Errors
    ///
    /// If the file is malformed or has no faces.
    pub fn from_obj(bytes: impl AsRef<[u8]>) -> Result<Self, StandInError> {
        let model = read::model(bytes.as_ref()).map_err(StandInError)?;
        if model.faces.is_empty() {
            return Err(StandInError(
                "it has no faces; a part must be a Wavefront OBJ model".into(),
            ));
        }
        let stand_in = Self {
            model: Arc::new(model),
            looks: BTreeMap::new(),
            problems: Vec::new(),
        };
        // Fitting also finds coordinates that are so far apart that their difference overflows.
        if !stand_in.stretched().is_finite() {
            return Err(StandInError("a vertex is not finite".into()));
        }
        Ok(stand_in)
    }

    /// The model with the colours, pictures and cut-outs of the MTL files that it names. `folder` is
    /// where the OBJ file is, and `read` gives the bytes of a file. A file that cannot be used becomes
    /// a [warning](super::Report::warnings). An OBJ that is written refers to pictures by the paths
    /// that `read` was given.
    pub fn with_materials(
        mut self,
        folder: &Path,
        mut read: impl FnMut(&Path) -> io::Result<Vec<u8>>,
    ) -> Self {
        let mut library = mtl::Library::new(&mut read);
        let used = self.model.materials();
        if used != [""] {
            for statement in &self.model.libraries {
                library.add(folder, statement, &used);
            }
        }
        for (name, look) in &library.looks {
            if look.mapping != mtl::Mapping::default() {
                Arc::make_mut(&mut self.model).map_uvs(name, look.mapping);
            }
        }
        self.looks = library.looks;
        self.problems = library.problems;
        self
    }

    pub(super) fn looks(&self) -> &BTreeMap<String, Look> {
        &self.looks
    }

    pub(super) fn has_pictures(&self) -> bool {
        self.looks.values().any(|look| look.picture.is_some())
    }

    pub(super) fn problems(&self) -> &[String] {
        &self.problems
    }

    pub(super) fn seems_to_lie(&self) -> bool {
        let [width, height, depth] = self.model.bounds().size();
        let is_thinnest = height < width.min(depth);
        width.max(depth) > height * if is_thinnest { LYING } else { SQUAT }
    }

    /// The model, stretched to fill the cell. Along an axis where it has no thickness at all, it lies
    /// in the middle. Any other thickness is stretched, even one under [`FLAT`].
    pub(super) fn stretched(&self) -> Model {
        let bounds = self.model.bounds();
        let size = Vector::from(bounds.size()).map(|side| if side > 0. { side } else { 1. });
        self.model.fitted(bounds.centre(), size)
    }

    /// The model fitted to the cell, with the transform that restores its proportions. `None` if it has
    /// no height.
    pub(super) fn upright(&self) -> Option<Upright> {
        let bounds = self.model.bounds();
        let size = Vector::from(bounds.size());
        let height = size.y;
        let longest = size.max();
        if height <= FLAT * longest {
            return None;
        }
        // Along an axis where the model is flat, its cell still needs a size.
        let cell_size = size.map(|side| if side > FLAT * longest { side } else { longest });
        let centre = bounds.centre();
        let cell_bounds = Bounds::around([centre - cell_size / 2., centre + cell_size / 2.]);
        let foot_to_origin = Transform::translation(-self.foot(bounds).coords);
        let standing = &foot_to_origin * &cell_bounds.cell();
        Some(Upright {
            model: self.model.fitted(centre, cell_size),
            cell: &Transform::scaling(1. / height) * &standing,
        })
    }

    /// The middle of the model's lowest vertices.
    fn foot(&self, bounds: Bounds) -> Point {
        let [_, bottom, _] = bounds.min;
        let [_, height, _] = bounds.size();
        let positions = self.model.positions.iter().copied();
        let sole = Bounds::around(positions.filter(|point| point.y - bottom <= SOLE * height));
        Point::new(sole.centre().x, bottom, sole.centre().z)
    }
}
