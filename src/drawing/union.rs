//! Uniting convex polygons into shapes with holes.

use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::{fill_rule::FillRule, overlay_rule::OverlayRule};
use i_overlay::i_float::int::point::IntPoint;

use super::convex::{self, cycle};
use super::layer::{self, Contour};
use super::tolerance::{STRAIGHT, UNION_GRID, WELD};
use crate::scene::{Point, Vector};

/// More polygons than this are united in two halves, on two threads. Where polygons overlap
/// heavily, halving also spares finding most of their crossings.
const BATCH: usize = 256;

/// A corner sharper than this, as one plus the cosine of its turn, is not welded to its full mitre.
const SHARPEST: f64 = 1e-2;

/// An outline followed by its holes.
pub type Shape = Vec<Contour>;

type GridContour = Vec<IntPoint<i32>>;

/// The region covered by convex polygons that run anticlockwise. Islands and holes with less area
/// than `speck` are left out. It is quickest when neighbours in the list are near on the page.
pub fn unite(polygons: &[&[Point]], speck: f64) -> Vec<Shape> {
    // Rounding to the grid opens hairline cracks between polygons that abut. Those that end blindly
    // vanish on straightening, and the rest when the shapes are grown and united once more.
    let cracked = cracked(polygons).into_iter().flatten();
    let shapes = overlay(cracked.map(|contour| welded(&straightened(&contour))));

    let finish = |contour: &GridContour| {
        let ring = straightened(contour);
        let mut dots: Vec<_> = ring.iter().map(layer::dot).collect();
        dots.dedup();
        let shows = dots.len() > 2 && convex::area(&ring).abs() >= speck;
        shows.then_some(Contour { dots, closed: true })
    };
    let shape = |contours: &Vec<GridContour>| {
        let (outline, holes) = contours.split_first()?;
        let holes = holes.iter().filter_map(finish);
        Some(std::iter::once(finish(outline)?).chain(holes).collect())
    };
    shapes.iter().filter_map(shape).collect()
}

fn cracked(polygons: &[&[Point]]) -> Vec<Vec<GridContour>> {
    if polygons.len() <= BATCH {
        let rounded = |polygon: &&[Point]| polygon.iter().copied().map(on_grid).collect();
        return overlay(polygons.iter().map(rounded));
    }
    let (first, second) = polygons.split_at(polygons.len() / 2);
    let (first, second) = rayon::join(|| cracked(first), || cracked(second));
    overlay(first.into_iter().chain(second).flatten())
}

/// The shapes that the contours wind round.
fn overlay(contours: impl Iterator<Item = GridContour>) -> Vec<Vec<GridContour>> {
    let mut overlay = Overlay::new(4 * BATCH);
    for contour in contours {
        overlay.add_contour(&contour, ShapeType::Subject);
    }
    overlay.overlay(OverlayRule::Subject, FillRule::Positive)
}

fn on_grid(point: Point) -> IntPoint<i32> {
    let steps = |mm: f64| (mm / UNION_GRID).round() as i32;
    IntPoint::new(steps(point.x), steps(point.y))
}

/// A ring with each side moved [`WELD`] to its right, which is outwards.
fn welded(ring: &[Point]) -> GridContour {
    let side = |[a, b]: [Point; 2]| (a, Vector::new(b.y - a.y, a.x - b.x, 0.).normalize());
    let sides: Vec<_> = cycle(ring).map(side).collect();
    let corner = |[(_, before), (point, after)]: [(Point, Vector); 2]| {
        let mitre = (before + after) / (1. + before.dot(&after)).max(SHARPEST);
        on_grid(point + mitre * WELD)
    };
    cycle(&sides).map(corner).collect()
}

/// A contour without the points at which it runs straight on or doubles back. Nothing is left of
/// one that has no width.
fn straightened(contour: &GridContour) -> Vec<Point> {
    let straight = |a: Point, b: Point, c: Point| {
        let (reach, chord) = ((b - a).xy(), (c - a).xy());
        let longer = chord.norm_squared().max(reach.norm_squared());
        reach.perp(&chord).powi(2) <= STRAIGHT.powi(2) * longer
    };
    let mut kept: Vec<Point> = Vec::with_capacity(contour.len());
    for point in contour {
        let point = Point::new(point.x.into(), point.y.into(), 0.) * UNION_GRID;
        while matches!(kept[..], [.., a, b] if straight(a, b, point)) {
            kept.pop();
        }
        kept.push(point);
    }
    let mut ring = &kept[..];
    loop {
        ring = match *ring {
            [c, .., a, b] if straight(a, b, c) => &ring[..ring.len() - 1],
            [b, c, .., a] if straight(a, b, c) => &ring[1..],
            [_, _, _, ..] => return ring.to_vec(),
            _ => return Vec::new(),
        };
    }
}
