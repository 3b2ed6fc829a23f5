//! An irradiance cache on the page. Light changes slowly across a surface, so it is sampled once for
//! each [region](super::block::Region), which is what one surface covers of one block of pixels. It is
//! then filtered among the regions of the same surface, and interpolated between them.
//!
//! Paths go where the noise would show. A few *pilot* paths measure how much the light of each source
//! varies, and each region then takes paths in proportion to that (Neyman allocation). The pilots'
//! light is thrown away, so that what they happened to find does not bias the picture.

// The stages run in the order `level`, `pilot`, `estimate`, `filter`, `neighbourhood`, `edges`.
mod edges;
mod estimate;
mod filter;
mod level;
mod neighbourhood;
mod pilot;

pub use level::{LOOKAHEAD, Run, WIDEST};
pub use neighbourhood::Neighbourhood;
pub use pilot::POOL;

use super::tracer::{SurfaceId, Tracer};

/// Red, green and blue, in a column for each [`Source`](super::tracer::Source).
type Light = nalgebra::Matrix3<f64>;

/// A number for each [`Source`](super::tracer::Source).
type BySource = nalgebra::Vector3<f64>;

/// What the stages share. Each stage is a method that gives one block's result.
pub struct Cache<'a> {
    tracer: &'a Tracer<'a>,
    /// Every number of paths is in proportion to this.
    samples: f64,
}

impl<'a> Cache<'a> {
    pub fn new(tracer: &'a Tracer<'a>, samples: u32) -> Self {
        Self {
            tracer,
            samples: samples.into(),
        }
    }

    /// The paths for an area in pixels, at a density in paths for each pixel and sample. It is at least 1.
    fn paths(&self, area: f64, density: f64) -> u32 {
        (area * density * self.samples) as u32 + 1
    }
}

/// The light on one region.
#[derive(Clone, Copy)]
pub struct Record {
    surface: SurfaceId,
    /// In pixels.
    area: f64,
    /// In pixels from the block's top left corner.
    centroid: [f64; 2],
    /// As a fraction of the [unshadowed](Tracer::unshadowed) light. That light varies over a curved
    /// surface, so dividing by it keeps the filter from blurring the surface's shading.
    light: Light,
    /// How noisy one path looks, as the pilots found.
    noise: BySource,
}

/// The record of `surface`, among a block's.
#[inline]
fn record_of(surface: SurfaceId, records: &[Record]) -> Option<&Record> {
    records.iter().find(|record| record.surface == surface)
}

/// The weight of a tent filter at some distance along each axis, in blocks. Neither distance may be more
/// than `reach`. The weights are not scaled to sum to 1.
#[inline]
fn tent([x, y]: [usize; 2], reach: usize) -> f64 {
    f64::from(((reach + 1 - x) * (reach + 1 - y)) as u32)
}
