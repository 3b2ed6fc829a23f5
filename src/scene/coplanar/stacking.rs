//! How far each face of one plane must move outwards, to lie above the earlier faces that it overlaps.
//!
//! The faces are laid down in order, each one *step* above the highest face under it. This is the
//! longest-path layering of the graph of overlaps. A face's *height* is its distance from the plane.
//! Its *layer* is the number of steps under it, so a face with nothing under it is in layer 0, and
//! does not move.
//!
//! Each face also has a *ceiling*: the greatest height that does not visibly change its part. Wide
//! steps are tried first. If any face then passes its ceiling, the whole plane gets a narrower step.
//!
//! `tree_size` is the longest side of the box around the whole tree. It, and all steps, heights and
//! ceilings, are in the units of the parts.

use super::forms::Forms;
use super::growth::{self, Push};
use super::planes::PlacedFace;
use super::skyline::{Rectangle, Skyline};
use super::tile::{self, Tile};
use crate::scene::Part;

/// The farthest that a corner of a part may move, as a fraction of the tree's size: about a pixel in
/// a picture of the whole tree.
pub(super) const FARTHEST_MOVE: f64 = 1e-3;

/// The step where there is room, as a fraction of the tree's size. A depth buffer of 24 bits tells
/// faces this far apart, in a view of the whole tree.
const WIDE_STEP: f64 = 5e-5;

/// The least step where faces are piled high, as a fraction of the tree's size. Blender's renderer
/// Cycles tells faces this far apart, even with the tree ten times its size from the origin.
const NARROW_STEP: f64 = 5e-7;

/// A wide step is at most this fraction of its part's width, so that twigs do not thicken visibly.
pub(super) const STEP_IN_WIDTHS: f64 = 0.02;

/// The faces that meet at a corner, and so must share the distance that the corner may move.
pub(super) const FACES_AT_A_CORNER: f64 = 3.;

/// A face that overlaps an earlier one, and so must move.
struct RaisedFace {
    /// The face's index among the faces of its plane.
    index: usize,
    ceiling: f64,
    push: Push,
}

/// A [`Push`] for each of `faces` that overlaps an earlier one. There must be at least one face, and
/// all must lie in one plane, in the order of their parts.
pub(super) fn pushes(
    faces: &[PlacedFace],
    parts: &[Part],
    forms: &Forms,
    tree_size: f64,
) -> Vec<Push> {
    let tiles = tile::project(faces, parts, forms, tree_size);
    let wide_step = |tile: &Tile| (WIDE_STEP * tree_size).min(STEP_IN_WIDTHS * tile.part_width);
    let heights = stack(&tiles, wide_step);

    let mut raised = Vec::new();
    for (index, face) in faces.iter().enumerate() {
        if heights[index] > 0. {
            raised.push(RaisedFace {
                index,
                ceiling: ceiling(face, parts, forms, tree_size),
                push: Push {
                    part: face.part,
                    face: face.face,
                    distance: heights[index],
                    crowded: false,
                },
            });
        }
    }

    let is_too_high = |face: &RaisedFace| face.push.distance > face.ceiling;
    if raised.iter().any(is_too_high) {
        compress(&mut raised, &tiles, tree_size);
    }
    raised.into_iter().map(|face| face.push).collect()
}

/// The farthest that `face` may be pushed, if no corner of its part is to move more than
/// [`FARTHEST_MOVE`].
fn ceiling(face: &PlacedFace, parts: &[Part], forms: &Forms, tree_size: f64) -> f64 {
    let leverage = growth::leverage(&parts[face.part as usize], forms, face.face);
    FARTHEST_MOVE * tree_size / (FACES_AT_A_CORNER * leverage)
}

/// Sets the pushes of the `raised` faces anew, with one step for the whole plane: the widest that
/// keeps each face under its ceiling, but no less than [`NARROW_STEP`].
///
/// If even the narrow step is too wide, a face that would pass its ceiling is marked as crowded, and
/// its layer wraps round to the bottom. Neighbours in a long row of overlapping faces then still
/// differ in height, though at each wrap the earlier face shows. A crowded face of the top layer goes
/// to its ceiling instead, so that it covers a heap of faces in one place.
fn compress(raised: &mut [RaisedFace], tiles: &[Tile], tree_size: f64) {
    // With steps of 1, each face's height is the number of its layer.
    let layers = stack(tiles, |_| 1.);

    let mut widest_step_that_fits = WIDE_STEP * tree_size;
    let mut top_layer: f64 = 0.;
    for face in raised.iter() {
        let layer = layers[face.index];
        widest_step_that_fits = widest_step_that_fits.min(face.ceiling / layer);
        top_layer = top_layer.max(layer);
    }
    let step = widest_step_that_fits.max(NARROW_STEP * tree_size);
    let is_step_too_wide = step > widest_step_that_fits;

    for face in raised {
        let layer = layers[face.index];
        let layers_that_fit = (face.ceiling / step).floor();
        let has_no_room_to_wrap = layers_that_fit < 2.;
        face.push.crowded = is_step_too_wide && layer > layers_that_fit;
        face.push.distance = if !face.push.crowded {
            layer * step
        } else if layer == top_layer || has_no_room_to_wrap {
            face.ceiling
        } else {
            (layer % layers_that_fit) * step
        };
    }
}

/// The height of each tile, if it lies its own `step` above the highest earlier tile that it
/// overlaps. A tile that overlaps no earlier one has height 0.
fn stack(tiles: &[Tile], step: impl Fn(&Tile) -> f64) -> Vec<f64> {
    let rectangles: Vec<Rectangle> = tiles.iter().map(Tile::bounds).collect();
    let mut skyline = Skyline::new(&rectangles);
    let mut heights = Vec::with_capacity(tiles.len());
    for (index, tile) in tiles.iter().enumerate() {
        let overlaps_tile = |earlier: usize| tile.overlaps(&tiles[earlier]);
        let height = match skyline.highest(&rectangles[index], overlaps_tile) {
            Some(height_below) => height_below + step(tile),
            None => 0.,
        };
        skyline.insert(index, height);
        heights.push(height);
    }
    heights
}
