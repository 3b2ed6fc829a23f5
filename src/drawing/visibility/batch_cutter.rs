//! Cutting one batch of occluders out of fragments.
//!
//! Each fragment is divided depth first into smaller convex pieces, until each piece is hidden or has
//! no occluder left that reaches it.

use std::ops::Range;

use super::fragment::Fragment;
use super::occluder::Occluder;
use super::polygon_stack::{Corners, PolygonStack};
use crate::drawing::convex::{self, Rect};
use crate::drawing::tolerance::CONTACT;
use crate::geometry::Index;

/// A batch of more occluders than this is indexed, so that each fragment meets only those near it.
const INDEX_ABOVE: usize = 128;

/// A batch of occluders, and the working space for cutting them out of one fragment after another.
///
/// `polygons` and `candidates` are stacks in the same order as `waiting`. So when the last waiting
/// piece is taken, whatever lies past its own corners and its own candidates can be dropped.
pub struct BatchCutter<'b, 'a> {
    batch: &'b [Occluder<'a>],
    /// The rectangles of the batch's occluders. Only a large batch has an index.
    index: Option<Index<2>>,
    waiting: Vec<Piece>,
    /// The corners of the waiting pieces.
    polygons: &'b mut PolygonStack,
    /// The occluders that the waiting pieces have still to meet, list after list.
    candidates: Vec<Occluder<'a>>,
}

/// A piece of a fragment that has still to meet some occluders.
struct Piece {
    corners: Corners,
    /// Where the piece's occluders are in [`BatchCutter::candidates`].
    candidates: Range<usize>,
}

impl<'b, 'a> BatchCutter<'b, 'a> {
    /// The occluders will be tried in the order of `batch`.
    #[inline]
    pub fn new(batch: &'b [Occluder<'a>], polygons: &'b mut PolygonStack) -> Self {
        let index = if batch.len() > INDEX_ABOVE {
            Some(Index::new(batch.iter().map(|occluder| occluder.part.rect)))
        } else {
            None
        };
        Self {
            batch,
            index,
            waiting: Vec::with_capacity(16),
            polygons,
            candidates: Vec::with_capacity(4 * batch.len()),
        }
    }

    /// Adds what the batch leaves of a fragment to `visible`, and what it hides to `hidden`, if given.
    #[inline]
    pub fn cut(
        &mut self,
        fragment: Fragment,
        visible: &mut Vec<Fragment>,
        mut hidden: Option<&mut Vec<Fragment>>,
    ) {
        self.start_with(&fragment);
        let face = fragment.face;
        // The first piece that shows takes over the fragment's allocation.
        let mut spare_corners = fragment.corners;
        while let Some(piece) = self.take_piece() {
            let rect = convex::rect_around(&self.polygons.points[piece.corners.clone()], CONTACT);
            let near = push_those_meeting(&mut self.candidates, piece.candidates, &rect);
            let occluders = &self.candidates[near.clone()];
            if let Some(cut) = self.polygons.divide(&piece.corners, &rect, occluders) {
                if let Some(hidden) = &mut hidden
                    && let Some(corners) = cut.hidden
                {
                    hidden.push(Fragment::new(face, self.polygons.points[corners].to_vec()));
                }
                self.queue_new_pieces(near.start + cut.occluders_done..near.end);
            } else {
                // Nothing hides any of the piece.
                let mut corners = std::mem::take(&mut spare_corners);
                self.polygons.points[piece.corners].clone_into(&mut corners);
                visible.push(Fragment {
                    face,
                    corners,
                    rect,
                });
            }
        }
    }

    /// Makes a whole fragment the only waiting piece.
    #[inline]
    fn start_with(&mut self, fragment: &Fragment) {
        let batch = self.batch;
        self.candidates.clear();
        if let Some(index) = &self.index {
            let mut near: Vec<_> = index.meeting(fragment.rect).collect();
            // Sorting restores the batch's order.
            near.sort_unstable();
            self.candidates
                .extend(near.into_iter().map(|number| batch[number]));
        } else {
            self.candidates.extend_from_slice(batch);
        }
        self.waiting.push(Piece {
            corners: self.polygons.restart_with(&fragment.corners),
            candidates: 0..self.candidates.len(),
        });
    }

    /// Takes the last waiting piece, and drops the corners and candidates of the finished pieces.
    #[inline]
    fn take_piece(&mut self) -> Option<Piece> {
        let piece = self.waiting.pop()?;
        self.polygons.points.truncate(piece.corners.end);
        self.candidates.truncate(piece.candidates.end);
        Some(piece)
    }

    /// Makes the pieces from the last cut wait to meet the given range of the candidates.
    #[inline]
    fn queue_new_pieces(&mut self, candidates: Range<usize>) {
        let pieces = self.polygons.pieces.drain(..);
        self.waiting.extend(pieces.map(|corners| Piece {
            corners,
            candidates: candidates.clone(),
        }));
    }
}

/// Appends a copy of the occluders in `range` that meet `rect`, and returns where the copy is.
#[inline]
fn push_those_meeting(
    occluders: &mut Vec<Occluder>,
    range: Range<usize>,
    rect: &Rect,
) -> Range<usize> {
    let start = occluders.len();
    occluders.extend_from_within(range);
    // Every occluder is written, and the end moves past it only if it is kept. A branch here would be
    // mispredicted about half the time.
    let mut end = start;
    for index in start..occluders.len() {
        occluders[end] = occluders[index];
        end += usize::from(convex::meet(&occluders[index].part.rect, rect));
    }
    occluders.truncate(end);
    start..end
}
