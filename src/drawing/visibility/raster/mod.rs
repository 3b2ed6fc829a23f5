//! The raster fallback: parts too fine to draw exactly are sampled on a grid, a tile at a time.
//!
//! A sample is painted if the first thing seen through its centre is a fine part. So the raster can be
//! laid over the exact drawing without hiding anything nearer, and it paints the share of the page that
//! fine parts cover, however small they are.

mod depth_buffer;
mod depth_pass;
mod grid;
pub mod survey;
mod tiles;

pub use depth_buffer::{DepthBuffer, ShowingPart};
pub use grid::SampleGrid;
pub use tiles::{RenderedTile, TILE_SAMPLES, Tile};
