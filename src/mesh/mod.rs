//! Meshes for Blender and other 3D programs: glTF and OBJ, y up, one unit a metre.
//!
//! Each part keeps its own faces. Files stream from the scene on all cores, so memory does not grow
//! with their size.

mod arrangement;
mod gltf;
mod obj;
mod palette;
mod stand_in;
mod stream;
mod surface;
mod template;

use std::borrow::Cow;
use std::io::{self, Write};

pub use stand_in::{StandIn, StandInError};
pub(crate) use surface::Surface;

use crate::keyword::keywords;
use crate::scene::{Palette, Scene, SceneError};
use arrangement::Arrangement;
use template::Templates;

/// The heights, in millimetres, that 32-bit coordinates hold with room to spare.
const HEIGHTS: std::ops::RangeInclusive<f64> = 1e-6..=1e12;

/// The greatest coordinate that a scaled mesh may have, in metres.
const LARGEST_COORDINATE: f64 = 1e37;

/// How to turn a scene into a mesh.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// What the objects and materials are named after.
    pub name: String,
    /// How the parts are divided among objects.
    pub layout: Layout,
    /// Scales the tree to this height, in millimetres. Otherwise one unit is a metre.
    pub height: Option<f64>,
    /// Gives flat faces normals, which triples their vertices. A scene with round parts always
    /// has them.
    pub normals: bool,
    /// A model to place instead of every box.
    pub stand_in: Option<StandIn>,
    /// Repaints the tree in a few colours.
    pub palette: Option<Palette>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            name: "tree".into(),
            layout: Layout::Auto,
            height: None,
            normals: false,
            stand_in: None,
            palette: None,
        }
    }
}

keywords! {
    /// How the parts are divided among objects.
    pub enum Layout {
        /// That is, where the format and the tree allow.
        Auto = "auto": "Merged up to 250,000 parts, shared beyond that",
        Merged = "merged": "One object",
        /// See [`Part::level`](crate::Part::level).
        Levels = "levels": "One object a level",
        /// It is merged if nothing repeats.
        Shared = "shared": "Objects that reuse the meshes of repeated subtrees; glTF only",
    }
}

keywords! {
    /// A mesh file format.
    pub enum Format {
        Glb = "glb": "Binary glTF 2.0",
        Gltf = "gltf": "glTF 2.0 as JSON, with its geometry in a companion file",
        Obj = "obj": "Wavefront OBJ, with its materials in a companion file",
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
            Self::Glb => None,
            Self::Gltf => Some("bin"),
            Self::Obj => Some("mtl"),
        }
    }
}

/// What was written.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The layout used; never [`Layout::Auto`].
    pub layout: Layout,
    /// How many objects have a mesh.
    pub objects: usize,
    /// Whether there were too many colours for a material each, so that vertices carry them.
    pub vertex_colours: bool,
    /// Whether there were too many kinds of emission, opacity and shine, so that they were rounded.
    pub rounded_materials: bool,
}

/// Why a mesh could not be made or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are too many parts.
    #[error(transparent)]
    Scene(#[from] SceneError),
    /// The height is out of range, or makes the tree too wide for 32-bit coordinates.
    #[error(
        "--height must be from {:e} to {:e} mm, and keep the tree within {LARGEST_COORDINATE:e} m",
        HEIGHTS.start(),
        HEIGHTS.end()
    )]
    Height,
    /// OBJ was asked for with [`Layout::Shared`].
    #[error("OBJ cannot share meshes; write .glb or .gltf, or use --layout merged")]
    SharedObj,
    /// There are too many parts for OBJ or for the layout, but not for [`Layout::Shared`].
    #[error("{0}; or write .glb with --layout shared, which stores repeated subtrees once")]
    #[non_exhaustive]
    Unshared(SceneError),
    /// A GLB would be larger than the format allows.
    #[error(
        "the file would pass GLB's limit of 4 GiB; lower --depth, use --layout shared, or write .gltf"
    )]
    TooLarge,
    /// The companion's name is empty or holds a control character.
    #[error(
        "the file's name cannot be written into it; choose one without line breaks or control characters"
    )]
    CompanionName,
    /// The writer failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// A second file that the first refers to by name.
pub(crate) struct Companion<'a> {
    pub name: &'a str,
    pub out: &'a mut dyn Write,
}

/// A scene, ready to be written as a mesh.
pub struct Mesh<'a> {
    scene: Cow<'a, Scene>,
    name: String,
    layout: Layout,
    /// Metres to a unit of the scene.
    scale: f64,
    templates: Templates,
}

impl<'a> Mesh<'a> {
    /// # Errors
    ///
    /// If the height is out of range.
    pub fn new(scene: &'a Scene, options: &Options) -> Result<Self, Error> {
        Ok(Self {
            scene: scene.in_palette(options.palette.as_ref()),
            name: options.name.clone(),
            layout: options.layout,
            scale: options
                .height
                .map_or(Ok(1.), |height| scale_to(scene, height))?,
            templates: Templates::new(scene, options),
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
        let arrangement = Arrangement::new(&self.scene, self.layout, format)?;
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
    if HEIGHTS.contains(&millimetres) && fits {
        Ok(scale)
    } else {
        Err(Error::Height)
    }
}

/// Checks the companion's name before `write`, and flushes both files after it: a buffered writer
/// that is left to flush when dropped loses its error.
fn write_pair<T>(
    out: &mut dyn Write,
    companion: Option<Companion>,
    write: impl FnOnce(&mut dyn Write, Option<Companion>) -> Result<T, Error>,
) -> Result<T, Error> {
    let written = match companion {
        None => write(out, None)?,
        Some(Companion { name, .. }) if name.is_empty() || name.contains(char::is_control) => {
            return Err(Error::CompanionName);
        }
        Some(Companion { name, out: second }) => {
            let written = write(out, Some(Companion { name, out: second }))?;
            second.flush()?;
            written
        }
    };
    out.flush()?;
    Ok(written)
}
