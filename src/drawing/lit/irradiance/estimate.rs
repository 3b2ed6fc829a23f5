//! Sampling the light on each region, with as many paths as its noise calls for.
//!
//! Its *noise* is the standard deviation of one path's brightness, as the [pilots](super::pilot)
//! found it.

use super::level::Level;
use super::pilot::Pilots;
use super::{Cache, Light, Record, tent};
use crate::drawing::lit::Spectrum;
use crate::drawing::lit::banded_grid::BandedGrid;
use crate::drawing::lit::block::{BLOCK_PIXELS, Block, Region};
use crate::drawing::lit::sampler::Sampler;
use crate::drawing::lit::tracer::{Source, SurfaceId};

/// The most paths in a pixel, for each of the samples asked for. A sliver that asks for more shows too
/// little to repay them.
const MOST_DENSITY: f64 = 2.;

/// The records of a block, before they are filtered.
pub struct Estimate {
    pub(super) level: Level,
    pub(super) records: Vec<Record>,
}

impl Cache<'_> {
    /// Samples the light on each region of a block.
    pub fn estimate(
        &self,
        blocks: &BandedGrid<Block>,
        pilots: &BandedGrid<Pilots>,
        at: [usize; 2],
    ) -> Estimate {
        let level = pilots[at].level;
        let mut records = Vec::with_capacity(blocks[at].regions.len());
        for region in &blocks[at].regions {
            let noise = self.noise(pilots, at, region);
            // A small face has few neighbours to borrow from, so it takes more paths of its own.
            let mut scarcity = 1.;
            if level == Level::AT_EDGE && region.surface != SurfaceId::Ground {
                scarcity = nearby_coverage(blocks, at, region.surface).recip();
            }
            let mut light = Light::zeros();
            for &source in self.tracer.sources() {
                let density = level.density(source) * demand(noise[source as usize]) * scarcity;
                let count = self.paths(region.area, density.min(MOST_DENSITY));
                light.set_column(
                    source as usize,
                    &self.sample(region, at, source, count, level),
                );
            }
            records.push(Record {
                surface: region.surface,
                area: region.area,
                centroid: region.centroid(),
                light,
                noise,
            });
        }
        Estimate { level, records }
    }

    /// The mean light of `count` paths from a region, as a fraction of the unshadowed light.
    fn sample(
        &self,
        region: &Region,
        at: [usize; 2],
        source: Source,
        count: u32,
        level: Level,
    ) -> Spectrum {
        let reach = level.reach(source);
        let mut sum = Spectrum::zeros();
        for index in 0..count {
            let mut sampler = Sampler::new(at, index, count);
            if reach > 0 {
                // The blocks that the filter will average aim their rays in different directions.
                sampler = sampler.interleaved(reach as u32 + 1);
            }
            let point = region.pick(&mut sampler);
            let light = self.tracer.irradiance(point, source, &mut sampler);
            sum += light.component_div(&self.tracer.unshadowed(point));
        }
        sum / f64::from(count)
    }
}

/// How the need for paths grows with their noise: as the noise to the power ¾. For random paths the power
/// would be 1, but the error of evenly spread paths falls faster with their number.
fn demand(noise: f64) -> f64 {
    let root = noise.sqrt();
    root * root.sqrt()
}

/// The fraction that `surface` covers of the 3 × 3 blocks around `at`, which are weighted as
/// interpolation weighs them.
fn nearby_coverage(blocks: &BandedGrid<Block>, at: [usize; 2], surface: SurfaceId) -> f64 {
    let mut area = 0.;
    blocks.for_each_around(at, 1, |block, distance| {
        if let Some(region) = block.regions.iter().find(|it| it.surface == surface) {
            area += region.area * tent(distance, 1);
        }
    });
    // The sum of the tent's weights over 3 × 3 blocks: (1 + 2 + 1)².
    let whole_tent = 16;
    area / (whole_tent * BLOCK_PIXELS) as f64
}
