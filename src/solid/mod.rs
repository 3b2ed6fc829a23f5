//! One watertight solid from any scene, for 3D printing.
//!
//! ```
//! use boxwood::solid::{Format, Options, Size, Solid};
//! use boxwood::{Shape, Turtle};
//!
//! // Two cubes that meet along an edge.
//! let mut turtle = Turtle::new();
//! turtle.place(Shape::Box).move_by([1.0, 1.0, 0.0]).place(Shape::Box);
//!
//! let mut options = Options::default();
//! options.size = Size::Height(40.0);
//! let solid = Solid::new(&turtle.finish()?, &options)?;
//! assert_eq!(solid.report().pieces, 1);
//!
//! let mut stl = Vec::new();
//! solid.write(Format::Stl, &mut stl)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod as_mesh;
mod error;
mod growth;
mod layers;
mod model;
mod options;
mod piece;
mod plaque;
mod plinth;
mod pruning;
mod report;
mod rounding;
mod shells;
mod skin;
mod stance;
mod stl;
mod thickening;
mod three_mf;
mod tolerance;
mod union;
mod verify;

use std::io::Write;

pub use error::Error;
pub use options::{Base, Options, Size};
pub use report::{Report, Warning};

use crate::geometry::Vector;
use crate::keyword::keywords;
use crate::mesh::{self, Companion};
use crate::scene::Scene;
use model::Model;
use skin::Skin;

keywords! {
    /// A file format for a [`Solid`].
    pub enum Format {
        Stl = "stl": "Binary STL: millimetres, z up, no colours",
        ThreeMf = "3mf": "3MF: millimetres, z up, a colour for each triangle",
        Glb = "glb": "Binary glTF: metres, y up, with materials",
        Obj = "obj": "Wavefront OBJ: metres, y up, with its materials in a companion file",
    }
}

impl Format {
    /// The usual extension of a file's name, without the dot. A format parses from it.
    pub fn extension(self) -> &'static str {
        crate::Keyword::name(self)
    }

    /// The extension of the second file that goes with it, if there is one.
    pub fn companion_extension(self) -> Option<&'static str> {
        match self {
            Self::Stl | Self::ThreeMf | Self::Glb => None,
            Self::Obj => Some("mtl"),
        }
    }
}

/// The union of a scene's parts, joints and base, verified as it will be written: closed, facing
/// outwards, with no inner face, no void and no triangle without area.
#[derive(Clone)]
pub struct Solid {
    /// In millimetres, z up, with the least x, y and z at 0.
    skin: Skin,
    /// The point of the bed under the first part.
    root: Vector,
    name: String,
    relief: bool,
    normals: bool,
    report: Report,
}

impl Solid {
    /// Builds the solid on all cores. The result does not depend on their number.
    ///
    /// # Errors
    ///
    /// If an option is out of range, nothing is large enough to print, there are too many parts, or
    /// pieces are loose.
    pub fn new(scene: &Scene, options: &Options) -> Result<Self, Error> {
        Self::with_progress(scene, options, &|_| {})
    }

    /// Like [`new`](Self::new), and tells `progress` the share of the work that is done, from 0
    /// to 1. The share falls only if the work has to start again.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn with_progress(
        scene: &Scene,
        options: &Options,
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<Self, Error> {
        options.check()?;
        let scene = &*scene.in_palette(options.palette.as_ref());
        let model = Model::fit(scene, options, None)?;
        let solid = Self::cast(&model, options, progress)?;
        if !plinth::was_misjudged(&solid.report, options) {
            return Ok(solid);
        }
        let centre = model.to_scene(solid.report.centre_of_mass);
        Self::cast(
            &Model::fit(scene, options, Some(centre))?,
            options,
            progress,
        )
    }

    /// Makes the model one sound surface. Should arithmetic fail, the pieces grow differently and
    /// it tries again.
    fn cast(
        model: &Model,
        options: &Options,
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<Self, Error> {
        let layers = layers::sort(&model.pieces, model.growth)?;
        let attempt = |seed| {
            let union = union::unite(model, &layers, seed, progress)?;
            let (mut skin, pieces) = shells::outermost(union, model.growth);
            if pieces > 1 && !options.allow_loose {
                let floating = shells::floating(&skin, tolerance::GROUND * model.growth);
                return Err(Error::Loose { pieces, floating });
            }
            skin.fit(options);
            rounding::round(&mut skin, options.relief.is_some());
            verify::sound(&skin, pieces)?;
            Ok(Self {
                report: Report::new(&skin, pieces, model),
                skin,
                root: Vector::new(-model.bounds.min[0], -model.bounds.min[1], 0.),
                name: options.name.clone(),
                relief: options.relief.is_some(),
                normals: options.normals,
            })
        };
        (1..tolerance::ATTEMPTS).fold(attempt(0), |result, seed| match result {
            Err(Error::Unsound { .. }) => attempt(seed),
            settled => settled,
        })
    }

    /// Size, weight and what was done to the parts.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Writes one file that stands alone: an OBJ has colours on its vertices and no materials. The
    /// bytes depend only on the scene and the options.
    ///
    /// # Errors
    ///
    /// If the writer fails; or, before anything is written, if the solid cannot be held in a mesh
    /// format.
    pub fn write(&self, format: Format, mut out: impl Write) -> Result<(), Error> {
        self.write_files(format, &mut out, None)
    }

    /// Writes an OBJ and its MTL file, which it refers to by `companion_name`. The other formats
    /// have no companion, and leave `companion` untouched.
    ///
    /// # Errors
    ///
    /// As for [`write`](Self::write).
    pub fn write_with_companion(
        &self,
        format: Format,
        mut out: impl Write,
        companion_name: &str,
        mut companion: impl Write,
    ) -> Result<(), Error> {
        let companion = Companion {
            name: companion_name,
            out: &mut companion,
        };
        self.write_files(format, &mut out, Some(companion))
    }

    fn write_files(
        &self,
        format: Format,
        out: &mut dyn Write,
        companion: Option<Companion>,
    ) -> Result<(), Error> {
        match format {
            Format::Stl => Ok(stl::write(&self.skin, out)?),
            Format::ThreeMf => Ok(three_mf::write(&self.skin, &self.name, out)?),
            Format::Glb => as_mesh::write(self, mesh::Format::Glb, out, None),
            Format::Obj => as_mesh::write(self, mesh::Format::Obj, out, companion),
        }
    }
}

impl std::fmt::Debug for Solid {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Solid")
            .field("report", &self.report)
            .finish_non_exhaustive()
    }
}
