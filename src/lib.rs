//! Pythagoras trees from a turtle script: meshes for Blender, watertight solids for 3D printers,
//! and exact drawings for print.
//!
//! ```text
//! Script ──► Turtle ──► Scene ─┬─► mesh::Mesh         .glb .gltf .obj
//!                              ├─► solid::Solid       .stl .3mf .obj .glb
//!                              ├─► kit::Kit           .zip .glb
//!                              └─► drawing::Drawing   .svg .pdf .eps .png
//! ```
//!
//! A [`Scene`] comes from a [`Script`], or from a [`Turtle`] that you steer yourself. Each back end
//! takes it with an `Options` struct, and writes to anything that is [`Write`](std::io::Write).
//!
//! # For Blender
//!
//! ```
//! use boxwood::{Script, mesh};
//!
//! let scene = Script::builtin("twisted").unwrap().run(&Default::default())?;
//! let mut glb = Vec::new();
//! mesh::Mesh::new(&scene, &mesh::Options::default())?.write(mesh::Format::Glb, &mut glb)?;
//! assert!(glb.starts_with(b"glTF"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # For a 3D printer
//!
//! ```
//! use boxwood::{Script, script, solid};
//!
//! let mut grow = script::Options::default();
//! grow.depth = Some(5);
//! let scene = Script::builtin("classic").unwrap().run(&grow)?;
//! let mut stl = Vec::new();
//! solid::Solid::new(&scene, &solid::Options::default())?.write(solid::Format::Stl, &mut stl)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # For print
//!
//! ```
//! use boxwood::{Script, View, drawing};
//!
//! let script = Script::parse("spiral", "rule step { box  pos.y += 1  rz += 25  scale *= 0.8  step }")?;
//! let mut options = drawing::Options::default();
//! options.view = Some(View::new(30.0, 15.0));
//! let mut pdf = Vec::new();
//! drawing::Drawing::new(&script.run(&Default::default())?, &options)?
//!     .write(drawing::Format::Pdf, &mut pdf)?;
//! assert!(pdf.starts_with(b"%PDF"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The default `cli` feature builds the `boxwood` command. Turn it off to use the library alone.

pub mod drawing;
pub mod mesh;
pub mod script;
pub mod solid;

mod geometry;
mod keyword;
mod progress;
mod range;
mod remedy;
mod scene;
mod text;
mod turtle;

pub use geometry::{Bounds, Shape};
pub use keyword::{Keyword, ParseKeywordError};
pub use remedy::{Change, Fix, Remedies, Trouble};
pub use scene::{
    Colour, Form, FormCorner, MAX_PARTS, Material, Palette, PaletteError, ParseColourError,
    ParseViewError, Part, Scene, SceneError, View,
};
pub use script::Script;
#[doc(inline)]
pub use solid::kit;
pub use turtle::Turtle;
