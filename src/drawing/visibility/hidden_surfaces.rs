//! Cutting occlusion volumes out of faces.

use std::borrow::Cow;

use rstar::Envelope;

use super::projected_part::Occluder;
use crate::drawing::convex::{self, Plane, Rect, Side};
use crate::geometry::{Point, Vector};

/// A polygon behind more occluders than this, all this many times smaller, is halved first. Taking
/// them one at a time would cost the square of their number.
const MANY: usize = 16;

/// What is left of convex polygons outside the occlusion volumes, as convex polygons. It is
/// quickest with the broadest occluders first.
pub fn outside(polygons: Vec<Vec<Point>>, occluders: &[Occluder]) -> Vec<Vec<Point>> {
    let mut visible = Vec::new();
    // Each waiting polygon has still to meet a range of `lists`. The ranges rise towards the top
    // of the stack, so whatever lies past the top one is done with.
    let mut lists = occluders.to_vec();
    let mut waiting: Vec<_> = polygons
        .into_iter()
        .map(|p| (p, 0..occluders.len()))
        .collect();
    while let Some((polygon, unmet)) = waiting.pop() {
        let rect = convex::rect_around(&polygon, 0.);
        lists.truncate(unmet.end);
        let start = lists.len();
        for index in unmet {
            if lists[index].part.rect.intersects(&rect) {
                lists.push(lists[index]);
            }
        }
        let near = &lists[start..];
        let small = |occluder: &Occluder| occluder.part.rect.area() * (MANY as f64) < rect.area();
        let halves = (near.len() > MANY && near.iter().all(small)).then(|| halve(&polygon, &rect));
        let cut = halves.flatten().map(|halves| (0, halves)).or_else(|| {
            let mut occluders = near.iter().zip(1..);
            occluders.find_map(|(occluder, met)| Some((met, subtract(&polygon, &rect, occluder)?)))
        });
        match cut {
            Some((met, pieces)) => {
                waiting.extend(pieces.into_iter().map(|p| (p, start + met..lists.len())));
            }
            None => visible.push(polygon),
        }
    }
    visible
}

/// The pieces of a polygon outside one occlusion volume, or `None` if it misses.
fn subtract(polygon: &[Point], rect: &Rect, occluder: &Occluder) -> Option<Vec<Vec<Point>>> {
    let keeps = |plane: &Plane, polygon: &[Point]| match plane.side(polygon) {
        Side::Outside => None,
        Side::On if !occluder.later => None,
        side => Some(side == Side::Both),
    };
    // Most occlusion volumes miss, and most of those are told by one plane, with no cutting.
    let mut planes = occluder.part.volume_over(rect);
    planes.try_for_each(|plane| keeps(plane, polygon).map(drop))?;

    let (mut hidden, mut pieces) = (Cow::Borrowed(polygon), Vec::new());
    for plane in occluder.part.volume_over(rect) {
        if keeps(plane, &hidden)? {
            let [inside, outside] = plane.split(&hidden);
            hidden = Cow::Owned(inside);
            pieces.push(outside);
        }
    }
    Some(pieces)
}

/// The polygon cut across the longer side of its rectangle, unless it is too small to cut.
fn halve(polygon: &[Point], rect: &Rect) -> Option<Vec<Vec<Point>>> {
    let [x, y] = rect.center();
    let normal = Vector::ith(convex::longer_axis(rect), 1.);
    let plane = Plane::through(Point::new(x, y, 0.), normal);
    (plane.side(polygon) == Side::Both).then(|| plane.split(polygon).into())
}
