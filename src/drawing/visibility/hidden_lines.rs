//! Cutting occlusion volumes out of edges, and out of the lines where parts pierce each other.
//!
//! Lines lie on the very boundaries of occlusion volumes more often than not: along a face that a
//! neighbour shares, or straight behind its outline. One rule settles all such ties. A line belongs
//! to a face, and shows where the face shows right beside it.

use std::ptr;

use rstar::Envelope;

use super::projected_part::{Facet, Occluder, ProjectedPart};
use crate::drawing::convex::{self, Plane, Rect, Segment, Side};
use crate::drawing::tolerance::{CONTACT, SAME_LINE};
use crate::geometry::{Point, Vector};

/// Adds to `found` the lines that show on one facet of `part`.
pub fn on(facet: &Facet, part: &ProjectedPart, occluders: &[Occluder], found: &mut Vec<Segment>) {
    let rect = convex::rect_around(facet.corners, CONTACT);
    let near = occluders.iter().filter(|h| h.part.rect.intersects(&rect));
    let near: Vec<&Occluder> = near.collect();

    let sum: Vector = facet.corners.iter().map(|p| p.coords).sum();
    let middle = Point::from(sum) / facet.corners.len() as f64;
    for edge in facet.edges() {
        found.extend(showing(edge, middle, near.iter().copied()));
    }
    // Both parts see a line where they meet. The slighter one draws it, with its finer stroke.
    let broader =
        |occluder: &&&Occluder| (occluder.part.breadth, occluder.later) > (part.breadth, false);
    for &pierced in near.iter().filter(broader) {
        for (line, beside) in piercings(facet, &rect, pierced.part) {
            let others = near.iter().copied().filter(|&h| !ptr::eq(h, pierced));
            found.extend(showing(line, beside, others));
        }
    }
}

/// The lines along which a facet passes into `other`, each with a point of the facet that is on
/// the side where it is still outside.
fn piercings(
    facet: &Facet,
    rect: &Rect,
    other: &ProjectedPart,
) -> impl Iterator<Item = (Segment, Point)> {
    other.fronts_over(rect).filter_map(move |front| {
        let crossed = matches!(front.side(facet.corners), Side::Outside | Side::Both);
        let line = crossed.then(|| front.section(facet.corners))??;
        let span = line.span_inside(other.volume_over(rect), |_| true)?;
        let stands_out = other
            .corners
            .iter()
            .any(|p| facet.plane.distance(p) > CONTACT);
        let height = |p: &&Point| front.distance(p);
        let beside = facet
            .corners
            .iter()
            .max_by(|a, b| height(a).total_cmp(&height(b)))?;
        stands_out.then(|| (line.part(span), *beside))
    })
}

/// The stretches of a line along which its face shows, on the side where `beside` is.
fn showing<'a>(
    line: Segment,
    beside: Point,
    occluders: impl Iterator<Item = &'a Occluder<'a>>,
) -> impl Iterator<Item = Segment> {
    let rect = convex::rect_around(line.0, CONTACT);
    let near = occluders.filter(|occluder| occluder.part.rect.intersects(&rect));
    let hidden = near.filter_map(|occluder| {
        let tie = |plane: &Plane| match plane.side(&[beside]) {
            Side::On => occluder.later,
            side => side == Side::Inside,
        };
        line.span_inside(occluder.part.volume_over(&rect), tie)
    });
    line.without(hidden.collect(), SAME_LINE)
}
