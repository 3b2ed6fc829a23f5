//! What can be seen, from one direction.
//!
//! A part's *occlusion volume* is the convex space that it hides. What shows of a part is what lies
//! outside the occlusion volumes of all the others. No part is sorted before another, so they may
//! pierce each other or overlap in cycles, and each is a job of its own.
//!
//! Everything is in page coordinates: millimetres, with x right, y up and z towards the viewer.

// Which parts are drawn one by one, and what stands in for the rest.
pub mod level_of_detail;
mod opening;
mod point_cloud;
pub mod raster;

// Each part as the viewer sees it, and the parts in its way.
mod centre_line;
mod front_faces;
mod occluder;
mod occluder_index;
mod occlusion_culling;
mod projected_part;

// What is left in view of a part, once the parts in its way are cut out.
mod batch_cutter;
mod crossing_count;
pub mod crossings;
mod fragment;
mod hidden_lines;
mod hidden_surfaces;
mod polygon_stack;
mod smooth_joins;
mod visible_part;

pub use crossing_count::CrossingCount;
pub use fragment::Fragment;
pub use hidden_surfaces::{Clipper, Keep};
pub use level_of_detail::LevelOfDetail;
pub use occluder::Occluder;
pub use occluder_index::{NO_PART, OccluderIndex};
pub use point_cloud::{Dot, PointCloud};
pub use projected_part::{Facet, ProjectedPart};
pub use visible_part::VisiblePart;
