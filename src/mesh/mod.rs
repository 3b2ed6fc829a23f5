//! Meshes for Blender and other 3D programs: glTF and OBJ, y up, one unit a metre.
//!
//! Each part keeps its own faces, but those that overlap in one plane are
//! [moved apart](crate::Scene::with_faces_apart). Files stream from the scene on several cores, so memory
//! does not grow with their size.

// What is asked for, and what comes of it.
mod check;
mod error;
mod options;
mod report;
mod warning;

// What is prepared once: the faces of each shape, and how the parts move.
mod animation;
mod prepared;
mod shape_models;
mod stand_in;
mod templates;
mod tessellation;

// What is found for each file: its objects, its materials, and the parts that it cannot hold.
mod arrangement;
mod materials;
mod precision;
mod prototype;

// The formats, and what they have in common.
mod arrays;
mod companion;
mod gltf;
mod obj;
mod stream;

// The same formats, for a solid's one surface.
mod surface;

use std::io::Write;

pub use error::Error;
pub use options::{Animation, Format, Layout, Materials, Options, Wind};
pub use report::Report;
pub use stand_in::{StandIn, StandInError};
pub use warning::Warning;

pub(crate) use companion::Companion;
pub(crate) use surface::Surface;

use crate::scene::Scene;

use arrangement::Arrangement;
use companion::write_pair;

use prepared::Prepared;

/// A scene, ready to be written as a mesh.
pub struct Mesh<'a> {
    /// The scene as it was given.
    scene: &'a Scene,
    prepared: Prepared,
}

impl<'a> Mesh<'a> {
    /// # Errors
    ///
    /// If an option is out of range or cannot apply, a model is for a shape that placed nothing, or
    /// there are too many parts to animate.
    pub fn new(scene: &'a Scene, options: &Options) -> Result<Self, Error> {
        let prepared = Prepared::new(scene, options)?;
        Ok(Self { scene, prepared })
    }

    /// Writes one file that stands alone: a glTF embeds its geometry, and an OBJ has colours on its
    /// vertices and no materials.
    ///
    /// # Errors
    ///
    /// If a limit is passed, before anything is written; or if the writer fails.
    pub fn write(&self, format: Format, mut out: impl Write) -> Result<Report, Error> {
        self.write_files(format, &mut out, None)
    }

    /// Writes a file and its [companion](Format), which it refers to by
    /// `companion_name`. A GLB has none, and leaves `companion` untouched.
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
    ) -> Result<Report, Error> {
        let companion = Companion {
            name: companion_name,
            out: &mut companion,
        };
        self.write_files(format, &mut out, Some(companion))
    }

    /// A number of such parts that is sure to fit in a GLB.
    pub fn most_parts_in_glb(&self) -> u64 {
        self.prepared.most_parts_in_glb()
    }

    /// Writes the arrays that the Blender extension builds its mesh from. Their form is the
    /// extension's own business, and may change in any release.
    #[doc(hidden)]
    pub fn write_arrays(&self, mut out: impl Write) -> Result<Report, Error> {
        let arrangement = Arrangement::unshared(&self.prepared, Format::Glb)?;
        write_pair(&mut out, None, |out, _| {
            arrays::write(&self.prepared, &arrangement, out)
        })
    }

    fn write_files(
        &self,
        format: Format,
        out: &mut dyn Write,
        companion: Option<Companion>,
    ) -> Result<Report, Error> {
        let mesh = &self.prepared;
        mesh.options.check(format)?;
        let arrangement = Arrangement::new(mesh, format)?;
        write_pair(out, companion, |out, companion| match format {
            Format::Glb | Format::Gltf => gltf::write(mesh, &arrangement, format, out, companion),
            Format::Obj => obj::write(mesh, &arrangement, out, companion),
        })
    }
}

impl std::fmt::Debug for Mesh<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Mesh")
            .field("scene", self.scene)
            .finish_non_exhaustive()
    }
}
