//! Making and measuring convex polygons.

use rstar::Envelope;

use super::plane::{Clipping, Polygon};
use super::rect::{Rect, bounding_rect};
use crate::geometry::{Plane, Point, Vector, cycle};

/// The planes along the line of sight through the sides of a rectangle: left, right, bottom and
/// top. The rectangle is inside them all.
pub fn sides(rect: &Rect) -> [Plane; 4] {
    let [left, bottom] = rect.lower();
    let [right, top] = rect.upper();
    let plane = |normal: Vector, offset: f64| Plane::through(Point::from(normal * offset), normal);
    [
        plane(-Vector::x(), -left),
        plane(Vector::x(), right),
        plane(-Vector::y(), -bottom),
        plane(Vector::y(), top),
    ]
}

/// The piece of a polygon that lies within a rectangle of the page, if any does. A polygon that is not
/// convex stays one outline, which may run there and back along the rectangle's sides.
pub fn cropped(polygon: Polygon, rect: &Rect) -> Option<Polygon> {
    if rect.contains_envelope(&bounding_rect(&polygon)) {
        return Some(polygon);
    }
    let mut rest = polygon;
    for side in &sides(rect) {
        rest = side.clip(rest)?;
    }
    Some(rest)
}

/// The area that a polygon covers on the page; positive if it runs anticlockwise.
pub fn area(polygon: &[Point]) -> f64 {
    // Each side makes a triangle with the first corner.
    let doubled_area =
        |[from, to]: [Point; 2]| (from - polygon[0]).xy().perp(&(to - polygon[0]).xy());
    cycle(polygon).map(doubled_area).sum::<f64>() / 2.
}

/// The corners of a rectangle, anticlockwise.
pub fn corners(rect: &Rect) -> Polygon {
    let [left, bottom] = rect.lower();
    let [right, top] = rect.upper();
    let corners = [(left, bottom), (right, bottom), (right, top), (left, top)];
    corners.map(|(x, y)| Point::new(x, y, 0.)).into()
}

/// The planes along the line of sight through the sides of a convex polygon. It must run anticlockwise
/// on the page, and is then inside them all.
pub fn walls(polygon: &[Point]) -> impl Iterator<Item = Plane> {
    cycle(polygon).filter_map(|[from, to]| Plane::wall(from, to - from))
}
