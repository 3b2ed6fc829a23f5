//! Closed outlines on a fine integer grid, where points can be told equal.

use super::path::{Contour, Microns, nearest_integer};
use crate::drawing::convex::{self, Segment};
use crate::drawing::tolerance::{GRID, STRAIGHT};
use crate::geometry::{Point, cycle};

/// A point of the page, in steps of [`GRID`].
pub type GridPoint = [i32; 2];

/// The point of the grid that is nearest to a point of the page.
pub fn snap(point: &Point) -> GridPoint {
    [point.x, point.y].map(|mm| nearest_integer(mm / GRID))
}

/// Two numbers as one, which sorts faster. Negative numbers sort after the others.
pub fn packed(pair: GridPoint) -> u64 {
    let [high, low] = pair.map(|number| u64::from(number as u32));
    high << 32 | low
}

/// The two numbers that were [`packed`].
pub fn unpacked(both: u64) -> GridPoint {
    [(both >> 32) as i32, both as i32]
}

/// A closed polygon that turns at every corner, in millimetres. It runs anticlockwise round a region,
/// and clockwise round a hole.
pub struct Ring(pub Vec<Point>);

impl Ring {
    /// Leaves out the points at which the outline runs straight on or doubles back. An outline that
    /// has no width gives `None`.
    pub fn new(points: impl IntoIterator<Item = GridPoint>) -> Option<Self> {
        let points = points.into_iter();
        let mut kept: Vec<Point> = Vec::with_capacity(points.size_hint().0);
        for [x, y] in points {
            let point = Point::new(x.into(), y.into(), 0.) * GRID;
            while let [.., second_last, last] = kept[..]
                && straight(second_last, last, point)
            {
                kept.pop();
            }
            kept.push(point);
        }
        // Points may also lie in line where the end of the list meets its start.
        let mut start = 0;
        while let [first, second, ..] = kept[start..]
            && let [_, .., second_last, last] = kept[start..]
        {
            if straight(second_last, last, first) {
                kept.pop();
            } else if straight(last, first, second) {
                start += 1;
            } else {
                kept.drain(..start);
                return Some(Self(kept));
            }
        }
        // Fewer than three corners are left.
        None
    }

    /// The area that it encloses, whichever way it runs.
    pub fn area(&self) -> f64 {
        convex::area(&self.0).abs()
    }

    pub fn perimeter(&self) -> f64 {
        cycle(&self.0).map(|ends| Segment(ends).length()).sum()
    }

    /// Whether it runs clockwise.
    pub fn is_hole(&self) -> bool {
        convex::area(&self.0) < 0.
    }

    pub fn reversed(&self) -> Self {
        Self(self.0.iter().rev().copied().collect())
    }

    /// The ring without the corners that stand out less than `slack` millimetres, by Douglas and
    /// Peucker's method: a chord is split at the corner farthest from it, until every corner is within
    /// `slack` of its chord. A ring of four corners or fewer is left as it is.
    pub fn simplified(self, slack: f64) -> Self {
        let count = self.0.len();
        if count <= 4 {
            return self;
        }
        // The index `count` is the first corner again, so the first chord runs from it to itself.
        let corner = |index: usize| self.0[if index == count { 0 } else { index }];
        let mut kept = Vec::with_capacity(count);
        kept.push(corner(0));
        let mut from = 0;
        // The corners that are known to be kept and are still to be reached, nearest last.
        let mut goals = Vec::with_capacity(count);
        goals.push(count);
        while let Some(&to) = goals.last() {
            let chord = Segment([corner(from), corner(to)]);
            let squared_distance = |point: Point| (point - chord.nearest(&point)).norm_squared();
            let between = (from + 1..to).map(|index| (squared_distance(corner(index)), index));
            let farthest = between.max_by(|(a, _), (b, _)| a.total_cmp(b));
            if let Some((square, index)) = farthest
                && square > slack * slack
            {
                goals.push(index);
            } else {
                if to < count {
                    kept.push(corner(to));
                }
                from = to;
                goals.pop();
            }
        }
        Self(kept)
    }

    /// The ring rounded to micrometres. It is `None` if the ring is lost in rounding.
    pub fn contour(&self) -> Option<Contour> {
        Contour::closed(&self.0, Microns(1))
    }
}

/// Whether three points lie within [`STRAIGHT`] of one line, in whatever order.
///
/// The line runs from `a` to the farther of `b` and `c`. The third point's distance from it is the
/// cross product of the two vectors from `a`, divided by the longer one's length. The test is squared
/// and multiplied out, so it needs no root and no division.
fn straight(a: Point, b: Point, c: Point) -> bool {
    let reach = (b - a).xy();
    let chord = (c - a).xy();
    let longer = chord.norm_squared().max(reach.norm_squared());
    reach.perp(&chord).powi(2) <= STRAIGHT.powi(2) * longer
}
