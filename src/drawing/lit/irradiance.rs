//! An irradiance cache on the page. Light changes slowly across a surface, so it is sampled once
//! for each region, filtered among the regions of the same surface, and interpolated between them.
//!
//! Whatever shades a point is at least as far from it as the nearest edge is on the page. So the
//! farther a block lies from any edge, the wider its filter may be, and the fewer paths it needs.

use super::Spectrum;
use super::rows::Rows;
use super::sampler::Sampler;
use super::tracer::{SurfaceId, Tracer};
use super::visibility::{BLOCK, BLOCK_PIXELS, Block, EDGE_ROUNDS, Region};

/// The widest filter reaches this many blocks each way.
pub const WIDEST: usize = 3;

/// A filter reaches one block farther for each this many that lie clear of any edge.
const CLEARANCE: usize = 2;

/// How many blocks each way decide a block's filter.
pub const LOOKAHEAD: usize = WIDEST * CLEARANCE;

/// Paths in a pixel, for each of the `samples` asked for, by the reach of its filter.
const DENSITY: [f64; WIDEST + 1] = [0.3, 0.2, 0.14, 0.09];

/// The light on one region, relative to the [unshadowed](Tracer::unshadowed).
#[derive(Clone, Copy)]
pub struct Record {
    surface: SurfaceId,
    area: f64,
    light: Spectrum,
}

/// The records of a block, and how many blocks each way their filter reaches.
pub struct Estimate {
    records: Vec<Record>,
    reach: usize,
}

/// Samples the light on each region of a block.
pub fn estimate(tracer: &Tracer, blocks: &Rows<Block>, at: [usize; 2], samples: u32) -> Estimate {
    let reach = reach(blocks, at);
    let record = |region: &Region| {
        // A small face has few neighbours to borrow from, so it takes more of its own.
        let nearby = if reach == 0 {
            nearby_area(blocks, at, region.surface)
        } else {
            1.
        };
        let density = (DENSITY[reach] / nearby).min(EDGE_ROUNDS.into());
        let count = (region.area * density * f64::from(samples)).ceil() as u32;
        Record {
            surface: region.surface,
            area: region.area,
            light: sample(tracer, region, at, count),
        }
    };
    Estimate {
        records: blocks[at].regions.iter().map(record).collect(),
        reach,
    }
}

/// How far a block's filter may reach.
fn reach(blocks: &Rows<Block>, at: [usize; 2]) -> usize {
    let Some(own) = blocks[at].sole_surface() else {
        return 0;
    };
    let edges = blocks
        .around(at, LOOKAHEAD)
        .filter(|(block, _)| block.sole_surface() != Some(own));
    let nearest = edges.map(|(_, [x, y])| x.max(y)).min();
    nearest.map_or(WIDEST, |distance| (distance - 1) / CLEARANCE)
}

/// The fraction of the blocks around that `surface` covers, weighted as interpolation weighs them.
fn nearby_area(blocks: &Rows<Block>, at: [usize; 2], surface: SurfaceId) -> f64 {
    let area = |(block, distance): (&Block, _)| {
        let region = block
            .regions
            .iter()
            .find(|region| region.surface == surface);
        region.map_or(0., |region| region.area * tent(distance, 1))
    };
    blocks.around(at, 1).map(area).sum::<f64>() / (16 * BLOCK_PIXELS) as f64
}

/// The mean of `count` paths, which start from the fragments in proportion to their coverage.
fn sample(tracer: &Tracer, region: &Region, at: [usize; 2], count: u32) -> Spectrum {
    let path = |index| {
        let mut sampler = Sampler::new(at.map(|i| i as u32), index, count);
        let mut rest = sampler.pair()[1] * region.area;
        let mut fragments = region.fragments.iter();
        let chosen = fragments.find(|fragment| {
            rest -= fragment.coverage;
            rest < 0.
        });
        let point = &chosen.unwrap_or(&region.fragments[0]).point;
        tracer
            .irradiance(point, &mut sampler)
            .component_div(&tracer.unshadowed(point))
    };
    (0..count).map(path).sum::<Spectrum>() / f64::from(count)
}

/// A block's records, each averaged with those within its filter.
pub fn filter(estimates: &Rows<Estimate>, at: [usize; 2]) -> Vec<Record> {
    let Estimate { records, reach } = &estimates[at];
    let filtered = |record: &Record| {
        let near = estimates.around(at, *reach);
        let near = near.map(|(other, distance)| (&other.records[..], tent(distance, *reach)));
        Record {
            light: mean(near, record.surface),
            ..*record
        }
    };
    records.iter().map(filtered).collect()
}

/// The light on `surface` at a pixel, interpolated between the four nearest blocks.
pub fn interpolate(records: &Rows<Vec<Record>>, pixel: [usize; 2], surface: SurfaceId) -> Spectrum {
    // Along one axis, the blocks whose centres lie on either side, with their weights.
    let [columns, rows] = pixel.map(|i| {
        let offset = ((i % BLOCK) as f64 + 0.5) / BLOCK as f64 - 0.5;
        let other = (i / BLOCK).wrapping_add_signed(offset.signum() as isize);
        [(i / BLOCK, 1. - offset.abs()), (other, offset.abs())]
    });
    let corners = [[0, 0], [1, 0], [0, 1], [1, 1]]
        .into_iter()
        .filter_map(|[i, j]| {
            let ((x, across), (y, down)) = (columns[i], rows[j]);
            Some((&records.get([x, y])?[..], across * down))
        });
    mean(corners, surface)
}

/// The mean light on `surface` in some blocks, by their weights and by the area of its regions.
#[inline]
fn mean<'a>(blocks: impl Iterator<Item = (&'a [Record], f64)>, surface: SurfaceId) -> Spectrum {
    let (mut light, mut total) = (Spectrum::zeros(), 0.);
    blocks.for_each(|(records, weight)| {
        if let Some(record) = records.iter().find(|record| record.surface == surface) {
            light += record.light * (weight * record.area);
            total += weight * record.area;
        }
    });
    light / total
}

/// The weight of a tent filter at some distance along each axis.
fn tent([x, y]: [usize; 2], reach: usize) -> f64 {
    ((reach + 1 - x) * (reach + 1 - y)) as f64
}
