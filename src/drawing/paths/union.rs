//! Uniting outlines into the shapes, with their holes, that a cutter follows.

use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::{fill_rule::FillRule, overlay_rule::OverlayRule};
use i_overlay::i_float::int::point::IntPoint;

use super::path::Contour;
use super::ring::{Ring, snap};
use crate::drawing::convex::cycle;
use crate::drawing::tolerance::WELD;
use crate::geometry::{Point, Vector};

/// More outlines than this are united in two halves, on two threads. Where they overlap heavily,
/// halving also spares finding most of their crossings.
const BATCH: usize = 64;

/// A corner sharper than this, as one plus the cosine of its turn, is not welded to its full mitre.
const SHARPEST: f64 = 1e-2;

/// A hole of fewer square millimetres than this is narrower than any cutter's kerf.
const PINHOLE: f64 = 0.01;

type GridContour = Vec<IntPoint<i32>>;

/// The region covered by anticlockwise `outlines` and by `samples`, as shapes: each its holes and then
/// its outline, since a cutter must finish a piece before freeing it. Islands and holes with less area than `least_area` are left out.
pub fn shapes(outlines: &[Vec<Point>], samples: Vec<Ring>, least_area: f64) -> Vec<Vec<Contour>> {
    // Rounding to the grid opens hairline cracks between outlines that abut. Those that end blindly
    // are not in a ring, and the rest close when the rings are grown and united once more.
    let cracked = united(outlines);
    let rings = cracked.iter().flatten().filter_map(ring).chain(samples);
    let shapes = overlay(rings.map(|ring| welded(&ring)));

    let contour =
        |contour: &GridContour, least| ring(contour).filter(|ring| ring.area() >= least)?.contour();
    let shape = |contours: &[GridContour]| {
        let (outline, holes) = contours.split_first()?;
        let holes = holes
            .iter()
            .filter_map(|hole| contour(hole, least_area.max(PINHOLE)));
        Some(holes.chain([contour(outline, least_area)?]).collect())
    };
    shapes.iter().map(Vec::as_slice).filter_map(shape).collect()
}

/// This is quickest when neighbours in the list are near on the page, as the parts of a tree are.
fn united(outlines: &[Vec<Point>]) -> Vec<Vec<GridContour>> {
    if outlines.len() <= BATCH {
        return overlay(
            outlines
                .iter()
                .map(|corners| corners.iter().map(on_grid).collect()),
        );
    }
    let (first, second) = outlines.split_at(outlines.len() / 2);
    let (first, second) = rayon::join(|| united(first), || united(second));
    overlay(first.into_iter().chain(second).flatten())
}

/// The shapes that the contours wind round.
fn overlay(contours: impl Iterator<Item = GridContour>) -> Vec<Vec<GridContour>> {
    let mut overlay = Overlay::new(6 * BATCH);
    for contour in contours {
        overlay.add_contour(&contour, ShapeType::Subject);
    }
    overlay.overlay(OverlayRule::Subject, FillRule::Positive)
}

/// A ring with each side moved [`WELD`] to its right, which is outwards.
fn welded(ring: &Ring) -> GridContour {
    let side = |[a, b]: [Point; 2]| (a, Vector::new(b.y - a.y, a.x - b.x, 0.).normalize());
    let sides: Vec<_> = cycle(&ring.0).map(side).collect();
    let corner = |[(_, before), (point, after)]: [(Point, Vector); 2]| {
        let mitre = (before + after) / (1. + before.dot(&after)).max(SHARPEST);
        on_grid(&(point + mitre * WELD))
    };
    cycle(&sides).map(corner).collect()
}

fn on_grid(point: &Point) -> IntPoint<i32> {
    let [x, y] = snap(point);
    IntPoint::new(x, y)
}

fn ring(contour: &GridContour) -> Option<Ring> {
    Ring::new(contour.iter().map(|point| [point.x, point.y]))
}
