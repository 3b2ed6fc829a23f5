//! The shadows of a deep tree, as a depth buffer seen from the sun (Williams's shadow map).
//!
//! The map is a grid of squares, called *texels*, each holding the greatest z of the scene there. A
//! point is shaded if the scene comes nearer to the sun at its texel. All coordinates here are
//! millimetres as the sun sees them, with z towards the sun.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::drawing::paper::MM_PER_INCH;
use crate::drawing::visibility::level_of_detail::{self, LevelOfDetail};
use crate::drawing::visibility::raster::{SampleGrid, TILE_SAMPLES, Tile};
use crate::drawing::{MAX_PIXELS, Page, Warning, convex};
use crate::geometry::{Point, Vector};
use crate::scene::Scene;

/// The side of a texel, in [samples](level_of_detail::sample_size) of the page. A shadow's edge has
/// less contrast than an outline, so it can be a little coarser, at under half the cost.
const TEXEL_SAMPLES: f64 = 1.5;

/// A point is lifted this many texels off its surface, lest the surface shade itself.
const BIAS_TEXELS: f64 = 1.5;

/// How near the sun the scene comes, at each texel.
pub struct ShadowMap {
    grid: SampleGrid,
    /// The tiles that the scene reaches, by their column and row.
    tiles: FxHashMap<[usize; 2], DepthTile>,
    /// How the map falls short of what the page asks for.
    pub warnings: Vec<Warning>,
}

struct DepthTile {
    grid: SampleGrid,
    /// The greatest z at each texel, row by row.
    depths: Vec<f32>,
    /// Whether some subtree had too many parts on one spot to visit them all.
    is_crowded: bool,
}

impl DepthTile {
    fn render(tile: Tile) -> Self {
        let buffer = tile.render().buffer;
        Self {
            grid: tile.padded,
            depths: buffer.depths.iter().map(|&z| z as f32).collect(),
            is_crowded: buffer.is_crowded,
        }
    }
}

impl ShadowMap {
    /// Renders the map of a scene that has been turned so that z points to the sun.
    pub fn new(scene: &Scene, detail: LevelOfDetail, page: &Page) -> Self {
        let wanted = TEXEL_SAMPLES * level_of_detail::sample_size(page);
        let bounds = scene.bounds();
        let rect = convex::rect_around([bounds.min, bounds.max].map(Point::from), wanted);
        // A tree that is far deeper than the page is wide must not take more texels than a PNG has
        // pixels.
        let texel = wanted.max(convex::extent(&rect) / (MAX_PIXELS as f64).sqrt());
        let grid = SampleGrid::new(&rect, texel);
        let tiles: FxHashMap<_, _> = Tile::all(scene, detail, &grid, Tile::NO_OVERLAP)
            .into_par_iter()
            .map(|tile| {
                let first_texel = [tile.own.columns.start, tile.own.rows.start];
                (tile_at(first_texel), DepthTile::render(tile))
            })
            .collect();

        let mut warnings = Vec::new();
        if texel > wanted {
            // The resolution of a page for which these texels would be fine enough.
            let dpi = (MM_PER_INCH * TEXEL_SAMPLES / texel) as u32;
            warnings.push(Warning::CoarseShadows { dpi });
        }
        if tiles.values().any(|tile| tile.is_crowded) {
            warnings.push(Warning::Crowded);
        }
        Self {
            grid,
            tiles,
            warnings,
        }
    }

    /// The side of a texel.
    pub fn texel_size(&self) -> f64 {
        self.grid.size
    }

    /// Whether a point on a surface with this unit normal is shaded.
    pub fn shades(&self, point: Point, normal: &Vector) -> bool {
        let lifted = point + normal * BIAS_TEXELS * self.grid.size;
        let Some(texel) = self.grid.locate(&lifted) else {
            return false;
        };
        let Some(tile) = self.tiles.get(&tile_at(texel)) else {
            return false;
        };
        f64::from(tile.depths[tile.grid.index(texel)]) > lifted.z
    }
}

/// The column and row of the tile that holds a texel.
fn tile_at(texel: [usize; 2]) -> [usize; 2] {
    texel.map(|place| place / TILE_SAMPLES)
}
