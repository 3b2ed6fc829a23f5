//! The geometry of the page: half-spaces, and the convex polygons and segments that they cut.
//!
//! Lengths are millimetres, with x right, y up and z towards the viewer.

mod plane;
mod polygon;
mod rect;
mod segment;
pub mod sweep;

pub use plane::{Clipping, Polygon, Side};
pub use polygon::{area, corners, cropped, sides, walls};
pub use rect::{
    Rect, bounding_rect, everywhere, extent, grown, intersection, longer_axis, meet, rect_around,
};
pub use segment::{Portion, Segment, gaps};
