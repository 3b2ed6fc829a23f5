//! Turning what a style draws into the paths that every format writes.

// The result.
mod path;

// Areas.
pub mod fills;
pub mod merge;
mod ring;
pub mod union;

// Lines.
mod pen_order;
pub mod strokes;

pub use path::{Contour, Microns, Paint, Path, Srgb8, Vertex};
