//! A file's table of materials: the scene's, gathered into as many as an importer handles well.
//!
//! An *entry* of the table is one material of the file. It is the mean of a group of the scene's
//! materials. They are grouped by the values of their channels, rounded if need be, or else by the
//! names of the parts' shapes. Where that loses colours, the vertices carry them.

mod by_part;
mod groups;
mod rounding;
mod table;

pub(super) use by_part::Appearance;
pub(super) use groups::{Entry, MOST_ENTRIES};
pub(super) use table::{MaterialTable, distinct_names};
