//! Meshes for Blender and other 3D programs: glTF and OBJ, y up, one unit a metre.
//!
//! Each part keeps its own faces. Files stream from the scene on all cores, so memory does not grow
//! with their size.

// What is asked for, and what comes of it.
mod check;
mod options;
mod report;

// The stages, in order: parts to objects, materials to a table, shapes to faces.
mod arrangement;
mod materials;
mod tessellation;

// How the parts move.
mod animation;

// The formats, and what they have in common.
mod companion;
mod gltf;
mod obj;
mod precision;
mod stream;

// The same formats, for a solid's one surface.
mod surface;

use std::borrow::Cow;
use std::io::Write;

pub use options::{Animation, Format, Layout, Options};
pub use report::{Error, Report};
pub use tessellation::{StandIn, StandInError};

pub(crate) use companion::Companion;
pub(crate) use surface::Surface;

use crate::geometry::DEFAULT_SEGMENTS;

use crate::scene::Scene;
use animation::Rig;
use arrangement::Arrangement;
use companion::write_pair;
use options::LARGEST_COORDINATE;
use tessellation::{Detail, Templates};

/// A scene, ready to be written as a mesh.
pub struct Mesh<'a> {
    scene: Cow<'a, Scene>,
    options: Options,
    /// Metres to a unit of the scene.
    scale: f64,
    templates: Templates,
    rig: Option<Rig>,
}

impl<'a> Mesh<'a> {
    /// # Errors
    ///
    /// If an option is out of range or cannot apply, or there are too many parts to animate.
    pub fn new(scene: &'a Scene, options: &Options) -> Result<Self, Error> {
        // GLB can hold whatever any format can.
        options.check(Format::Glb)?;
        let segments = options.segments.unwrap_or(DEFAULT_SEGMENTS);
        let detail = Detail {
            normals: options.normals,
            uv: options.uv,
            segments,
        };
        let layout = match options.layout {
            Layout::Auto if !options.animations.is_empty() => Layout::Merged,
            layout => layout,
        };
        let scale = (options.height).map_or(Ok(1.), |height| scale_to(scene, height))?;
        Ok(Self {
            scene: scene.in_palette(options.palette.as_ref()),
            options: Options {
                layout,
                ..options.clone()
            },
            scale,
            rig: Rig::new(scene, scale, options)?,
            templates: Templates::new(scene, detail, options.stand_in.as_ref()),
        })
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

    fn write_files(
        &self,
        format: Format,
        out: &mut dyn Write,
        companion: Option<Companion>,
    ) -> Result<Report, Error> {
        self.options.check(format)?;
        let arrangement = Arrangement::new(&self.scene, self.options.layout, format)?;
        write_pair(out, companion, |out, companion| match format {
            Format::Glb | Format::Gltf => gltf::write(self, &arrangement, format, out, companion),
            Format::Obj => obj::write(self, &arrangement, out, companion),
        })
    }
}

impl std::fmt::Debug for Mesh<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Mesh")
            .field("scene", &self.scene)
            .finish_non_exhaustive()
    }
}

fn scale_to(scene: &Scene, millimetres: f64) -> Result<f64, Error> {
    let bounds = scene.bounds();
    let scale = millimetres / 1000. / bounds.size()[1];
    let fits = bounds
        .min
        .iter()
        .chain(&bounds.max)
        .all(|c| (c * scale).abs() < LARGEST_COORDINATE);
    fits.then_some(scale).ok_or(Error::Height)
}
