//! Moving apart the faces of different parts that overlap in one plane and look the same way.
//!
//! A path tracer renders such an overlap black, since each face shadows the other, and a depth
//! buffer flickers between the two. A part only ever grows, so no gap opens between parts that touched.
//!
//! A small tree is searched: its faces are sorted into [planes], the faces of each plane are
//! [stacked](stacking) in the order of placing, and each part is [grown](growth) until its faces lie
//! at their heights in those stacks. Any other tree is [thickened](thickening) as it streams.
//!
//! Thickening alone would not do for small trees. It changes parts that overlap nothing, and since a
//! small part may grow only a little, a window that is placed on a wall could sink into it.

mod forms;
mod growth;
mod planes;
mod separate;
mod skyline;
mod stacking;
mod stacks;
mod thickening;
mod tile;

pub(crate) use forms::{Form, Forms};
pub(crate) use separate::Findings;
pub(crate) use thickening::Thickening;
