//! The paper that a finished drawing goes on: one page with its crop marks, or the sheets of a poster.

// One side of a piece of paper, which is what every format writes.
mod canvas;
mod lettering;
mod picture;

// What is on it before the drawing.
mod poster_marks;
mod stationery;

pub(crate) use canvas::Canvas;
pub use picture::{Excerpt, Picture};
pub use stationery::{for_page, for_sheet};
