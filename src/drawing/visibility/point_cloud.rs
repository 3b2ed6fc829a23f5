//! Fine parts as points, for a pen or a cutter. Unlike the samples of a raster, the points cannot
//! miss a twig, however thin it is.

use rayon::prelude::*;

use super::level_of_detail::{OPENING_BUDGET, Ordered, walk};
use crate::drawing::convex::Segment;
use crate::geometry::{Ball, Point};
use crate::scene::{Material, Node, Subtree};

/// Fine nodes are taken so many at a time, so that few points are held before they are thinned.
const BATCH: usize = 1024;

/// Of the fine parts in each square cell of the page, the one nearest the viewer.
pub struct PointCloud<'a> {
    /// The side of a cell.
    spacing: f64,
    /// Sorted by cell.
    cells: Vec<(u64, Point, &'a Material)>,
}

impl<'a> PointCloud<'a> {
    /// A subtree whose radius is less than `spacing` is one point.
    pub fn new(fine: &[Ordered<Node<'a>>], spacing: f64) -> Self {
        let points = |&node: &Ordered<Node<'a>>| {
            let mut opened = 0;
            let open = move |subtree: &Subtree| {
                opened += 1;
                subtree.ball().radius > spacing && opened <= OPENING_BUDGET
            };
            walk(node, open).filter_map(move |(_, node)| {
                let part = match node {
                    Node::Part(part) => part,
                    Node::Subtree(subtree) => subtree.parts().next()?,
                };
                let centre = Ball::of(&node).centre;
                Some((cell(&centre, spacing), centre, part.material))
            })
        };
        let nearest = |mut cells: Vec<(u64, Point, &'a Material)>| {
            cells.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.z.total_cmp(&a.1.z)));
            cells.dedup_by_key(|(cell, ..)| *cell);
            cells
        };
        let batches = fine.par_chunks(BATCH);
        let cells = batches.flat_map_iter(|batch| nearest(batch.iter().flat_map(points).collect()));
        Self {
            spacing,
            cells: nearest(cells.collect()),
        }
    }

    pub fn points(&self) -> impl IndexedParallelIterator<Item = (Point, &'a Material)> {
        self.cells.par_iter().map(|cell| (cell.1, cell.2))
    }

    /// The stretches of some lines that no point lies in front of.
    pub fn unoccluded(&self, lines: Vec<Segment>) -> Vec<Segment> {
        if self.cells.is_empty() {
            return lines;
        }
        let is_hidden = |point: &Point| {
            let place = cell(point, self.spacing);
            let found = self.cells.binary_search_by_key(&place, |entry| entry.0);
            found.is_ok_and(|index| self.cells[index].1.z > point.z + self.spacing)
        };
        let visible = |line: Segment| line.except(self.spacing, is_hidden);
        lines.into_iter().flat_map(visible).collect()
    }
}

fn cell(point: &Point, spacing: f64) -> u64 {
    let [column, row] = [point.x, point.y].map(|mm| u64::from((mm / spacing) as u32));
    row << 32 | column
}
