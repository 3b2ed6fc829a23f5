//! Turning what a style draws into the paths that every format writes.

// The result.
mod cropping;
mod path;
mod vertices;

// Areas.
pub mod abutting;
pub mod fills;
mod long_fills;
pub mod min_feature;
mod ring;
pub mod trace;
pub mod union;

// Lines.
pub mod strokes;

pub use path::{Contour, Microns, Opacity, Paint, Path, Srgb8, Vertex, point};
pub use ring::Ring;
pub use vertices::Polygons;
