//! A mesh as the arrays that Blender holds one in, for the extension. Unlike glTF, they keep polygons,
//! and never split a vertex for a normal, a texture or a material, so every part stays closed.
//!
//! The stream is the length of a JSON header in 4 bytes, the header, and the arrays that it lists. All
//! numbers are little-endian and 4 bytes long, and z is up. `blender/grown.py` reads it.

mod header;
mod polygons;
mod stream;

pub(super) use stream::write;
