//! The stages of a render, run down the page a band at a time.
//!
//! Each stage gives one result for each [block](Block) of pixels, from the results of earlier stages in
//! the blocks around it. A *band* is some rows of blocks. Each stage holds only the band and a margin
//! above and below it, so memory does not grow with the height of the page.

use rayon::prelude::*;

use super::banded_grid::BandedGrid;
use super::block::{BLOCK, BLOCK_PIXELS, Block, pixel_on_page};
use super::film::{Exposure, Film};
use super::irradiance::{Cache, LOOKAHEAD, Neighbourhood, POOL, Record, Run, WIDEST};
use super::tracer::{Source, SurfaceId};
use super::visibility::Camera;
use crate::progress::Stage;

/// Rows of blocks in a band, for each thread. It affects only speed and memory, never the picture.
const BAND: usize = 8;

// How many rows of blocks each stage must be ahead of the band: as many as the stage that reads it,
// and as many more as that stage looks around a block. The last reader is a `Neighbourhood`, which looks one
// block each way.
const FILTERED_AHEAD: usize = 1;
const ESTIMATES_AHEAD: usize = FILTERED_AHEAD + WIDEST;
const PILOTS_AHEAD: usize = ESTIMATES_AHEAD + POOL;
const BLOCKS_AHEAD: usize = PILOTS_AHEAD + LOOKAHEAD;

/// The picture from the top down, some rows at a time, as sRGB with straight alpha.
pub fn bands(
    camera: &Camera,
    cache: &Cache,
    film: &Film,
    progress: &Stage,
) -> impl Iterator<Item = Vec<[u8; 4]>> {
    let size @ [columns, rows] = film.size.map(|side| side.div_ceil(BLOCK));
    let mut blocks = BandedGrid::new(size);
    let mut runs = BandedGrid::new(size);
    let mut pilots = BandedGrid::new(size);
    let mut estimates = BandedGrid::new(size);
    let mut filtered = BandedGrid::new(size);
    let band_rows = BAND * rayon::current_num_threads();
    (0..rows).step_by(band_rows).map(move |top| {
        let band = top..rows.min(top + band_rows);
        blocks.advance(&band, BLOCKS_AHEAD, |at| camera.block(at));
        runs.advance(&band, BLOCKS_AHEAD, |at| Run::of(&blocks, at));
        pilots.advance(&band, PILOTS_AHEAD, |at| {
            cache.pilots(&blocks[at], &runs, at)
        });
        estimates.advance(&band, ESTIMATES_AHEAD, |at @ [column, _]| {
            // Progress is counted in rows, as each one is begun.
            if column == 0 {
                progress.step(rows);
            }
            cache.estimate(&blocks, &pilots, at)
        });
        filtered.advance(&band, FILTERED_AHEAD, |at| cache.filter(&estimates, at));

        // These sizes are in pixels, and not in blocks.
        let [width, page_height] = film.size;
        let band_height = page_height.min(band.end * BLOCK) - top * BLOCK;
        let mut pixels = vec![[0; 4]; width * band_height];
        let block_rows = pixels.par_chunks_mut(width * BLOCK).zip(band);
        block_rows.for_each(|(pixels, y)| {
            for x in 0..columns {
                let exposures = expose(cache, &blocks[[x, y]], &filtered, [x, y]);
                for (index, exposure) in exposures.into_iter().enumerate() {
                    let position @ [column, row] = pixel_on_page([x, y], index);
                    // The last blocks may overhang the right and bottom edges of the picture.
                    if column < width && row < page_height {
                        let outline = || on_outline(&blocks, position, film.outline_width);
                        pixels[index / BLOCK * width + column] =
                            film.develop(exposure, position, outline);
                    }
                }
            }
        });
        pixels
    })
}

/// How surely a pixel is at the tree's outline, from 0 to 1: how much of the cover of parts ends within
/// `reach` pixels of it.
fn on_outline(blocks: &BandedGrid<Block>, [x, y]: [usize; 2], reach: usize) -> f64 {
    let mut least = 1_f32;
    let mut most = 0_f32;
    for row in y.saturating_sub(reach)..=y + reach {
        for column in x.saturating_sub(reach)..=x + reach {
            if let Some(block) = blocks.get([column / BLOCK, row / BLOCK]) {
                let coverage = block.coverage[row % BLOCK * BLOCK + column % BLOCK];
                least = least.min(coverage);
                most = most.max(coverage);
            }
        }
    }
    f64::from(1. - least / most.max(f32::MIN_POSITIVE))
}

/// The light that reaches each pixel of a block.
fn expose(
    cache: &Cache,
    block: &Block,
    records: &BandedGrid<Vec<Record>>,
    at: [usize; 2],
) -> [Exposure; BLOCK_PIXELS] {
    let mut pixels = [Exposure::NONE; BLOCK_PIXELS];
    for speck in &block.specks {
        pixels[speck.pixel].coverage = speck.coverage;
        pixels[speck.pixel].parts = speck.light;
    }
    for region in &block.regions {
        let neighbourhood = Neighbourhood::around(records, at, region.surface);
        for fragment in &region.fragments {
            let pixel = &mut pixels[fragment.pixel];
            if region.surface == SurfaceId::Ground {
                // The light has a column for each source, so their sum is the light of them all.
                let light = neighbourhood.light(fragment.pixel);
                pixel.ground = light.column_sum();
                pixel.lamplight = light.column(Source::Lamps as usize).into();
            } else {
                let radiance =
                    cache.radiance(&neighbourhood, fragment, pixel_on_page(at, fragment.pixel));
                pixel.parts += radiance * fragment.coverage;
                pixel.coverage += fragment.coverage;
            }
        }
    }
    pixels
}
