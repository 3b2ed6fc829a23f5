//! One watertight solid from a scene, for 3D printing.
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

// The stages, in the order in which `build` runs them.
mod build;

mod prepare;

mod union;

mod split;

mod report;

mod format;

// Or else many solids that peg together.
pub mod kit;

// Which way of printing to offer instead.
mod ways;

// What they have in common.
mod bed;
mod error;
mod loft;
mod options;
mod stability;
mod tolerance;
mod triangle_mesh;

use std::io::Write;

pub use error::Error;
pub use format::{Format, Slicer};
pub use options::{Base, Options, Size, Split};
pub use report::{Advice, Filament, Halves, Report, Warning};

use crate::geometry::{Transform, Vector};
use crate::mesh::Companion;
use crate::scene::{Material, Scene};
use triangle_mesh::{Submesh, TriangleMesh, to_f32};

/// The union of a scene's parts, joints and base, verified as it will be written: closed, facing
/// outwards, with no inner face, no void and no triangle without area.
#[derive(Clone)]
pub struct Solid {
    /// In millimetres, z up, standing on z = 0.
    mesh: TriangleMesh,
    /// The whole mesh, or the front half and the back half.
    objects: Vec<Submesh>,
    /// Takes the primitives that were united, which are only near the size asked for, to the finished
    /// size and place of the uncut tree.
    fit: Transform,
    /// For a shape that should print with no supports, the sine of the steepest overhang that rounding
    /// to `f32` may leave. It is kept because a glTF or an OBJ is rounded again, in metres.
    steepest: Option<f64>,
    options: Options,
    report: Report,
}

impl Solid {
    /// Builds the solid on all cores. The result does not depend on their number.
    ///
    /// # Errors
    ///
    /// If an option is out of range, nothing is large enough to print, there are too many parts, or
    /// the solid or a half of it is in loose pieces. A [`Split::Kit`] is made by
    /// [`Kit`](crate::kit::Kit), and refused here.
    pub fn new(scene: &Scene, options: &Options) -> Result<Self, Error> {
        Self::with_progress(scene, options, &|_| {})
    }

    /// Like [`new`](Self::new), and tells `progress` the fraction of the work that is done, from 0
    /// to 1. The fraction falls only if the work has to start again.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn with_progress(
        scene: &Scene,
        options: &Options,
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<Self, Error> {
        if options.is_kit() {
            let reason = "a kit is many solids; make it with `boxwood::kit::Kit`";
            return Err(Error::inapplicable(reason));
        }
        let explained = |error| ways::explain(error, scene, options);
        options.check().map_err(explained)?;
        let (painted, palette) = build::in_palette(scene, options);
        let whole = build::whole(&painted, &palette, options, progress).map_err(explained)?;
        let mut solid = whole.solid;
        if options.advise {
            ways::advise(&mut solid.report, whole.assembly, options);
        }
        progress(1.);
        Ok(solid)
    }

    /// Size, weight and what was done to the parts.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The point of the bed under the first part, or between the halves. It is the origin of a glTF or
    /// an OBJ.
    fn root(&self) -> Vector {
        let [width, depth, _] = self.report.size;
        match self.report.halves {
            Some(_) => Vector::from(self.report.corner) + Vector::new(width, depth, 0.) / 2.,
            None => Vector::new(self.fit.origin.x, self.fit.origin.y, 0.),
        }
    }

    /// The corners of the triangles, as an STL or a 3MF holds them: in millimetres, z up. No two are
    /// the same.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = [f32; 3]> {
        self.mesh.vertices.iter().map(|&vertex| to_f32(vertex))
    }

    /// Each triangle's places among the [vertices](Self::vertices), anticlockwise from outside, and
    /// its material.
    pub fn triangles(&self) -> impl ExactSizeIterator<Item = ([u32; 3], Material)> {
        let triangles = self.mesh.triangles.iter().copied();
        triangles.zip(self.mesh.material_of_each())
    }

    /// Writes one file that stands alone: an OBJ has colours on its vertices and no materials. The
    /// bytes depend only on the scene and the options.
    ///
    /// # Errors
    ///
    /// If the writer fails; or, before anything is written, if the solid cannot be held in a mesh
    /// format, or a 3MF cannot assign so many filaments.
    pub fn write(&self, format: Format, mut out: impl Write) -> Result<(), Error> {
        format.write(self, &mut out, None)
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
        format.write(self, &mut out, Some(companion))
    }
}

impl std::fmt::Debug for Solid {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Solid")
            .field("report", &self.report)
            .finish_non_exhaustive()
    }
}
