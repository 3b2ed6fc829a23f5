//! Joining polygons that abut, by cancelling the sides that they share.
//!
//! The sides are grouped by the line that they lie on. A sweep along each line cancels the stretches
//! that run both ways, and the sides that are left are linked into rings.
//!
//! Nothing here can fail. Even if sides are grouped into lines wrongly, as many still leave each point
//! as reach it, so they always close into rings that wind round the same points as the polygons. A
//! general union does the same job ten times more slowly, since so many sides all but coincide.

use nalgebra::Vector2;

use super::path::{Contour, Microns, nearest_integer};
use super::ring::{Ring, packed, snap, unpacked};
use super::vertices::Polygons;
use crate::drawing::tolerance::{GRAZING, GRID};
use crate::geometry::Point;

/// A side is reversed if it points against this unit vector, so that a side and its reverse get one
/// key from [`line_through`]. Rounding could flip a side that is perpendicular to it either way, so
/// its angle is an arbitrary one to which no common side is perpendicular.
const FORWARDS: Vector2<f64> = Vector2::new(0.8314, 0.5557);

/// A side from one [`packed`] point to another. Sides sort by where they start.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct DirectedSide {
    from: u64,
    to: u64,
}

/// A side, with a key for the line that it lies on.
struct SideOnLine {
    line: u64,
    side: DirectedSide,
}

/// The sides of some polygons that are to be joined.
#[derive(Default)]
pub struct Sides(Vec<SideOnLine>);

impl Sides {
    /// Adds those sides of a polygon that have a length on the grid.
    pub fn add(&mut self, polygon: &[Point]) {
        let Some(mut start) = polygon.last() else {
            return;
        };
        let mut from = packed(snap(start));
        for end in polygon {
            let to = packed(snap(end));
            if from != to {
                self.0.push(SideOnLine {
                    line: line_through(*start, *end),
                    side: DirectedSide { from, to },
                });
            }
            (start, from) = (end, to);
        }
    }

    /// Rings that wind round each point as many times as the polygons do together.
    pub fn join(mut self) -> impl Iterator<Item = Ring> {
        self.0.sort_unstable_by_key(|side| side.line);
        let mut uncancelled = Vec::with_capacity(self.0.len());
        let mut ends = Vec::new();
        for on_line in self.0.chunk_by(|a, b| a.line == b.line) {
            if let [only] = on_line {
                uncancelled.push(only.side);
                continue;
            }
            ends.clear();
            for SideOnLine { side, .. } in on_line {
                ends.extend([(side.from, 1), (side.to, -1)]);
            }
            ends.sort_unstable_by_key(|&(point, _)| point);
            sweep(&ends, &mut uncancelled);
        }
        rings(uncancelled)
    }
}

/// The [joined](Sides::join) polygons.
pub fn join(polygons: &[impl AsRef<[Point]>]) -> impl Iterator<Item = Ring> {
    let mut sides = Sides::default();
    for polygon in polygons {
        sides.add(polygon.as_ref());
    }
    sides.join()
}

/// Adds to `sides` what is left of those on one line when opposite ones have cancelled. `ends` are their
/// points in order, each with 1 where a side starts, or -1 where it ends.
fn sweep(ends: &[(u64, i32)], sides: &mut Vec<DirectedSide>) {
    // The number of sides here that run from a lower packed point to a higher, less the number that run
    // the other way. Each stretch over which the count stays the same yields that many sides.
    let mut count = 0_i32;
    let mut stretch_start = 0;
    for together in ends.chunk_by(|a, b| a.0 == b.0) {
        let (point, _) = together[0];
        let change: i32 = together.iter().map(|(_, change)| change).sum();
        if change != 0 {
            let (from, to) = if count > 0 {
                (stretch_start, point)
            } else {
                (point, stretch_start)
            };
            let side = DirectedSide { from, to };
            sides.extend(std::iter::repeat_n(side, count.unsigned_abs() as usize));
            count += change;
            stretch_start = point;
        }
    }
}

/// The [joined](join) polygons as contours, without any that are lost in rounding.
pub fn contours(polygons: &[impl AsRef<[Point]>]) -> Vec<Contour> {
    let mut joined = Polygons::default();
    for ring in join(polygons) {
        joined.add(&ring.0, Microns(1));
    }
    joined.contours()
}

/// A key that nearly all sides on one line share, whichever way they run: the line's slant and its
/// distance from the origin, rounded.
fn line_through(a: Point, b: Point) -> u64 {
    let direction = (b - a).xy().normalize();
    let direction = direction * direction.dot(&FORWARDS).signum();
    let across = FORWARDS.perp(&direction);
    let along = FORWARDS.dot(&direction);
    // A pseudo-angle: it grows with the angle from `FORWARDS`, from -1 to 1, and needs no
    // trigonometry.
    let slant = across / (across.abs() + along);
    let distance = direction.perp(&a.coords.xy());
    packed([slant / GRAZING, distance / GRID].map(nearest_integer))
}

/// Links sides end to end. As many of them must leave each point as reach it.
fn rings(mut sides: Vec<DirectedSide>) -> impl Iterator<Item = Ring> {
    sides.sort_unstable();
    let mut used = vec![false; sides.len()];
    let mut points = Vec::new();
    (0..sides.len()).filter_map(move |first| {
        if used[first] {
            return None;
        }
        let mut next = first;
        loop {
            used[next] = true;
            let DirectedSide { from, to } = sides[next];
            points.push(unpacked(from));
            if to == sides[first].from {
                break;
            }
            // As many sides leave a point as reach it, so one that starts at `to` is still unused.
            next = sides.partition_point(|side| side.from < to);
            while used[next] {
                next += 1;
            }
        }
        Ring::new(points.drain(..))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::convex::{Rect, area, corners};

    #[test]
    fn bricks_that_meet_in_tees_become_an_outline_and_a_hole() {
        let turn = nalgebra::Rotation3::from_euler_angles(0., 0., 0.3);
        let brick = |[left, bottom, right, top]: [f64; 4]| {
            let upright = corners(&Rect::from_corners([left, bottom], [right, top]));
            upright
                .iter()
                .map(|corner| turn * corner)
                .collect::<Vec<_>>()
        };
        let pinwheel = [
            [0., 0., 2., 1.],
            [2., 0., 3., 2.],
            [1., 2., 3., 3.],
            [0., 1., 1., 3.],
        ];
        let bricks = pinwheel.map(brick);
        let mut shapes: Vec<_> = join(&bricks)
            .map(|ring| (ring.0.len(), area(&ring.0).round() as i32))
            .collect();
        shapes.sort_unstable();
        assert_eq!(shapes, [(4, -1), (4, 9)]);
    }
}
