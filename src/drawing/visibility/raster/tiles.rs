//! Dividing a deep tree among square tiles, so that only a few are in memory at once.

use rstar::Envelope;

use super::depth_buffer::DepthBuffer;
use super::depth_pass::square;
use super::grid::SampleGrid;
use crate::drawing::visibility::level_of_detail::{
    Division, LevelOfDetail, Ordered, footprint, walk,
};
use crate::scene::{Node, Part, Scene, Subtree};

/// The side of a tile, in samples. Its buffers then take a few megabytes, and its padding is little
/// extra work.
pub const TILE_SAMPLES: usize = 512;

/// Each side of a tile is padded by at least this many samples, so that each of the tile's own samples
/// has neighbours all round.
const LEAST_PADDING: usize = 2;

/// A subtree whose radius is less than this many samples is left for its tiles to open.
const CLOSED_SAMPLES: f64 = 64.;

/// A square block of samples, and what may be seen in it.
pub struct Tile<'a> {
    /// The samples that are this tile's alone.
    pub own: SampleGrid,
    /// Its own samples, and a border of its neighbours'.
    pub padded: SampleGrid,
    detail: LevelOfDetail,
    /// The parts and subtrees that may reach the padded tile.
    nodes: Vec<Ordered<Node<'a>>>,
}

/// What is seen in a padded tile.
pub struct RenderedTile<'a> {
    /// The opaque parts that reach the tile and are large enough to draw exactly, whether they show or not.
    pub large: Vec<Ordered<Part<'a>>>,
    /// Such parts that can be seen through. They are not in the buffer.
    pub glass: Vec<Ordered<Part<'a>>>,
    pub buffer: DepthBuffer<'a>,
}

impl<'a> Tile<'a> {
    /// The overlap for tiles that need only the least padding.
    pub const NO_OVERLAP: f64 = 0.;

    /// The tiles of `grid` that the scene may reach, row by row. Each runs on for `overlap`
    /// millimetres into the tiles to its right and below. The grid must be a whole one, whose columns
    /// and rows start at 0.
    pub fn all(
        scene: &'a Scene,
        detail: LevelOfDetail,
        grid: &SampleGrid,
        overlap: f64,
    ) -> Vec<Self> {
        let padding = LEAST_PADDING + (overlap / grid.size).ceil() as usize;
        let across = grid.columns.end.div_ceil(TILE_SAMPLES);
        let down = grid.rows.end.div_ceil(TILE_SAMPLES);
        let mut tiles = Vec::with_capacity(across * down);
        for row in 0..down {
            for column in 0..across {
                tiles.push(Self::empty(grid, [column, row], padding, detail));
            }
        }
        let open = |subtree: &Subtree| {
            subtree.ball().radius > CLOSED_SAMPLES * grid.size && detail.opens(subtree)
        };
        for node in walk(Ordered::first(Node::Subtree(scene.root())), open) {
            let rect = match &node.item {
                Node::Part(part) => footprint(part),
                Node::Subtree(subtree) => square(&subtree.ball()),
            };
            // The columns and rows of the tiles whose padded samples the rectangle touches. A tile
            // before the rectangle reaches forward to it by `padding`, and a tile after it reaches
            // back by `LEAST_PADDING`.
            let [columns, rows] = grid.touched_by(&rect).map(|span| {
                span.start.saturating_sub(padding) / TILE_SAMPLES
                    ..(span.end + LEAST_PADDING).div_ceil(TILE_SAMPLES)
            });
            for row in rows.start..rows.end.min(down) {
                for column in columns.start..columns.end.min(across) {
                    tiles[row * across + column].nodes.push(node);
                }
            }
        }
        tiles.retain(|tile| !tile.nodes.is_empty());
        tiles
    }

    /// The opaque parts that are longer than the side of a tile of `grid`. Their crossings are spread
    /// over many tiles, so no one tile can tell that there are too many.
    pub fn long_parts(
        scene: &'a Scene,
        detail: LevelOfDetail,
        grid: &SampleGrid,
    ) -> Vec<Ordered<Part<'a>>> {
        let cutoff = TILE_SAMPLES as f64 * grid.size;
        let mut parts = LevelOfDetail { cutoff, ..detail }.divide_scene(scene).large;
        parts.retain(|part| part.item.material.opacity >= 1.);
        parts
    }

    /// The tile at a column and row of tiles, with no nodes yet. `padding` is the number of samples
    /// that it borrows to its right and below.
    fn empty(grid: &SampleGrid, place: [usize; 2], padding: usize, detail: LevelOfDetail) -> Self {
        let first_sample = place.map(|tiles_before| tiles_before * TILE_SAMPLES);
        let own_span = |first: usize| first..first + TILE_SAMPLES;
        let padded_span =
            |first: usize| first.saturating_sub(LEAST_PADDING)..first + TILE_SAMPLES + padding;
        Self {
            own: grid.cropped(first_sample.map(own_span)),
            padded: grid.cropped(first_sample.map(padded_span)),
            detail,
            nodes: Vec::new(),
        }
    }

    /// The large parts that reach the padded tile, and what is seen at each of its samples.
    pub fn render(&self) -> RenderedTile<'a> {
        let rect = self.padded.rect();
        let open = |subtree: &Subtree| {
            square(&subtree.ball()).intersects(&rect) && self.detail.opens(subtree)
        };
        let nodes = self.nodes.iter().flat_map(|&node| walk(node, open));
        let Division { mut large, fine } = self.detail.divide(nodes);
        large.retain(|part| footprint(&part.item).intersects(&rect));
        let glass = large
            .extract_if(.., |part| part.item.material.opacity < 1.)
            .collect();
        let buffer = DepthBuffer::new(self.padded.clone(), &large, &fine);
        RenderedTile {
            large,
            glass,
            buffer,
        }
    }
}
