//! The file formats, each in a file of its own.

pub mod gltf_obj;
pub mod stl;
pub mod three_mf;

// What a 3MF holds beside the mesh.
mod filaments;
pub mod settings;
pub mod thumbnail;

use std::io::Write;

pub use filaments::Slicer;

use super::{Error, Solid};
use crate::keyword::keywords;
use crate::mesh::{self, Companion};

keywords! {
    /// A file format for a [`Solid`].
    pub enum Format {
        Stl = "stl": "Binary STL: millimetres, z up, no colours",
        ThreeMf = "3mf": "3MF: millimetres, z up, a colour for each triangle, and with a palette a filament",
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

    pub(super) fn write(
        self,
        solid: &Solid,
        out: &mut dyn Write,
        companion: Option<Companion>,
    ) -> Result<(), Error> {
        match self {
            Format::Stl => Ok(stl::write(&solid.mesh, out)?),
            Format::ThreeMf => three_mf::write(solid, out),
            Format::Glb => gltf_obj::write(solid.into(), mesh::Format::Glb, out, None),
            Format::Obj => gltf_obj::write(solid.into(), mesh::Format::Obj, out, companion),
        }
    }
}
