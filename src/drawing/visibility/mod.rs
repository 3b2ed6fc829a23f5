//! What can be seen, found exactly.
//!
//! What shows of a part is what lies outside the occlusion volumes of all the others. No part is
//! sorted before another, so they may pierce each other or overlap in cycles, and each is a job of
//! its own.

// Which parts are drawn one by one, and what stands in for the rest.
pub mod level_of_detail;
mod raster;

// Each part as the viewer sees it, and the parts in its way.
mod occluder_index;
mod projected_part;

// What is left of it.
mod hidden_lines;
mod hidden_surfaces;
mod visible_part;

pub use level_of_detail::LevelOfDetail;
pub use occluder_index::OccluderIndex;
pub use projected_part::ProjectedPart;
pub use raster::{Raster, SampleGrid};
pub use visible_part::VisiblePart;
