//! Cutting shadows out of faces.

use std::borrow::Cow;

use rstar::Envelope;

use super::Hider;
use crate::drawing::convex::{self, Plane, Rect, Side};
use crate::geometry::{Point, Vector};

/// A polygon behind more hiders than this, all this many times smaller, is halved first. Taking
/// them one at a time would cost the square of their number.
const SWARM: usize = 16;

/// What is left of convex polygons outside the hiders' shadows, as convex polygons. It is quickest
/// with the broadest hiders first.
pub fn outside(polygons: Vec<Vec<Point>>, hiders: &[Hider]) -> Vec<Vec<Point>> {
    let mut visible = Vec::new();
    // Each waiting polygon has still to meet a range of `lists`. The ranges rise towards the top
    // of the stack, so whatever lies past the top one is done with.
    let mut lists = hiders.to_vec();
    let mut waiting: Vec<_> = polygons.into_iter().map(|p| (p, 0..hiders.len())).collect();
    while let Some((polygon, unmet)) = waiting.pop() {
        let rect = convex::rect_around(&polygon, 0.);
        lists.truncate(unmet.end);
        let start = lists.len();
        for index in unmet {
            if lists[index].body.rect.intersects(&rect) {
                lists.push(lists[index]);
            }
        }
        let near = &lists[start..];
        let small = |hider: &Hider| hider.body.rect.area() * (SWARM as f64) < rect.area();
        let halves = (near.len() > SWARM && near.iter().all(small)).then(|| halve(&polygon, &rect));
        let cut = halves.flatten().map(|halves| (0, halves)).or_else(|| {
            let mut hiders = near.iter().zip(1..);
            hiders.find_map(|(hider, met)| Some((met, subtract(&polygon, &rect, hider)?)))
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

/// The pieces of a polygon outside one shadow, or `None` if the shadow misses it.
fn subtract(polygon: &[Point], rect: &Rect, hider: &Hider) -> Option<Vec<Vec<Point>>> {
    let keeps = |plane: &Plane, polygon: &[Point]| match plane.side(polygon) {
        Side::Outside => None,
        Side::On if !hider.later => None,
        side => Some(side == Side::Both),
    };
    // Most shadows miss, and most of those are told by one plane, with no cutting.
    let mut planes = hider.body.shadow_over(rect);
    planes.try_for_each(|plane| keeps(plane, polygon).map(drop))?;

    let (mut hidden, mut pieces) = (Cow::Borrowed(polygon), Vec::new());
    for plane in hider.body.shadow_over(rect) {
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
