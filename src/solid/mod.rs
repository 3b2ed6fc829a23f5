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

// The stages, in order.
mod prepare;

mod union;

mod format;

// What they have in common.
mod error;
mod options;
mod report;
mod stability;
mod tolerance;
mod triangle_mesh;

use std::io::Write;

pub use error::Error;
pub use format::Format;
pub use options::{Base, Options, Size};
pub use report::{Report, Warning};

use crate::geometry::Vector;
use crate::mesh::Companion;
use crate::scene::Scene;
use prepare::Assembly;
use triangle_mesh::TriangleMesh;
use union::{batches, boolean, round, shells, verify};

/// The union of a scene's parts, joints and base, verified as it will be written: closed, facing
/// outwards, with no inner face, no void and no triangle without area.
#[derive(Clone)]
pub struct Solid {
    /// In millimetres, z up, with the least x, y and z at 0.
    mesh: TriangleMesh,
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
        options.check()?;
        let scene = &*scene.in_palette(options.palette.as_ref());
        let assembly = Assembly::fit(scene, options, None)?;
        let solid = Self::build(&assembly, options, progress)?;
        // Once united, a tree may turn out to need a plinth, or a wider one.
        let may_have_plinth = options.base != Base::None && options.relief.is_none();
        if !may_have_plinth || solid.report.safe_tilt >= tolerance::SAFE_TILT {
            return Ok(solid);
        }
        let centre = assembly.to_scene(solid.report.centre_of_mass);
        Self::build(
            &Assembly::fit(scene, options, Some(centre))?,
            options,
            progress,
        )
    }

    /// Makes the assembly one sound surface. Should arithmetic fail, it tries again with other
    /// offsets.
    fn build(
        assembly: &Assembly,
        options: &Options,
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<Self, Error> {
        let batches = batches::sort(&assembly.primitives, assembly.offset)?;
        let attempt = |seed| {
            let union = boolean::unite(assembly, &batches, seed, progress)?;
            let (mut mesh, pieces) = shells::outermost(union, assembly.offset);
            if pieces > 1 && !options.allow_loose {
                let floating = shells::floating(&mesh, tolerance::GROUND * assembly.offset);
                return Err(Error::Loose { pieces, floating });
            }
            mesh.fit(options);
            round::round(&mut mesh, options.relief.is_some());
            verify::sound(&mesh, pieces)?;
            Ok(Self {
                report: Report::new(&mesh, pieces, assembly),
                mesh,
                root: Vector::new(-assembly.bounds.min[0], -assembly.bounds.min[1], 0.),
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
