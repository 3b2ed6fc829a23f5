//! How planes cut convex polygons.

use crate::drawing::tolerance::CONTACT;
use crate::geometry::{Plane, Point, Vector};

/// The corners of a convex polygon. It runs anticlockwise as the viewer sees it.
pub type Polygon = Vec<Point>;

/// Where a set of points lies, allowing for those in [contact](CONTACT) with the plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Some are inside, and none is outside.
    Inside,
    /// Some are outside, and none is inside.
    Outside,
    /// All are in the plane itself.
    On,
    /// Some are inside, and some are outside.
    Both,
}

/// What a drawing does with a plane, whose normal must be of unit length.
pub trait Clipping: Sized {
    /// The plane along the line of sight that holds the line through `point` along `direction`,
    /// with the inside on the left. Returns `None` if the line is seen end-on.
    fn wall(point: Point, direction: Vector) -> Option<Self>;

    /// The point of the plane that is seen at a point of the page. The plane must not be edge-on.
    fn lift(&self, point: [f64; 2]) -> Point;

    /// Where some points lie. An empty list counts as [on](Side::On) the plane.
    fn side(&self, points: &[Point]) -> Side;

    /// The inside and the outside of a convex polygon that lies on [both](Side::Both) sides.
    fn split(&self, polygon: &[Point]) -> [Polygon; 2];

    /// As [`split`](Self::split), but appends the corners of the two pieces to two lists.
    fn split_into(&self, polygon: &[Point], pieces: &mut [Polygon; 2]);

    /// The piece of a polygon that is inside, if any is. One that lies in the plane counts as outside.
    fn clip(&self, polygon: Polygon) -> Option<Polygon>;

    /// The ends of the segment in which a convex polygon crosses or touches the plane. Returns
    /// `None` if the polygon misses the plane, or touches it at only one point.
    fn section(&self, polygon: &[Point]) -> Option<[Point; 2]>;
}

impl Clipping for Plane {
    fn wall(point: Point, direction: Vector) -> Option<Self> {
        let normal = Vector::new(direction.y, -direction.x, 0.).try_normalize(0.)?;
        Some(Self::through(point, normal))
    }

    #[inline]
    fn lift(&self, [x, y]: [f64; 2]) -> Point {
        Point::new(x, y, -self.distance(&Point::new(x, y, 0.)) / self.normal.z)
    }

    #[inline]
    fn side(&self, points: &[Point]) -> Side {
        let mut inside = false;
        let mut outside = false;
        for point in points {
            let distance = self.distance(point);
            inside |= distance < -CONTACT;
            outside |= distance > CONTACT;
        }
        match (inside, outside) {
            (true, false) => Side::Inside,
            (false, true) => Side::Outside,
            (false, false) => Side::On,
            (true, true) => Side::Both,
        }
    }

    fn split(&self, polygon: &[Point]) -> [Polygon; 2] {
        let most_corners = polygon.len() + 1;
        let mut pieces = [
            Vec::with_capacity(most_corners),
            Vec::with_capacity(most_corners),
        ];
        self.split_into(polygon, &mut pieces);
        pieces
    }

    #[inline]
    fn split_into(&self, polygon: &[Point], [inside, outside]: &mut [Polygon; 2]) {
        crossings(self, polygon, |point, distance| {
            if distance <= 0. {
                inside.push(point);
            }
            if distance >= 0. {
                outside.push(point);
            }
        });
    }

    fn clip(&self, polygon: Polygon) -> Option<Polygon> {
        match self.side(&polygon) {
            Side::Inside => Some(polygon),
            Side::Outside | Side::On => None,
            Side::Both => {
                let mut inside = Vec::with_capacity(polygon.len() + 1);
                crossings(self, &polygon, |point, distance| {
                    if distance <= 0. {
                        inside.push(point);
                    }
                });
                Some(inside)
            }
        }
    }

    fn section(&self, polygon: &[Point]) -> Option<[Point; 2]> {
        let mut ends: Option<[Point; 2]> = None;
        crossings(self, polygon, |point, distance| {
            if distance == 0. {
                // Of all the points in the plane, keep the two that are farthest apart.
                let [first, second] = ends.unwrap_or([point; 2]);
                let squared_length = |[from, to]: &[Point; 2]| (to - from).norm_squared();
                let pairs = [[first, second], [first, point], [second, point]].into_iter();
                ends = pairs.max_by(|a, b| squared_length(a).total_cmp(&squared_length(b)));
            }
        });
        ends.filter(|[first, second]| first != second)
    }
}

/// How far outside a point is, but exactly 0 if it is in contact with the plane.
#[inline]
fn snapped_distance(plane: &Plane, point: &Point) -> f64 {
    let distance = plane.distance(point);
    if distance.abs() > CONTACT {
        distance
    } else {
        0.
    }
}

/// Visits in order the corners of a polygon and the points where its sides cross the plane,
/// each with its [distance](snapped_distance). This is the loop of Sutherland and
/// Hodgman's clipping.
#[inline]
fn crossings(plane: &Plane, polygon: &[Point], mut visit: impl FnMut(Point, f64)) {
    let Some(&last) = polygon.last() else {
        return;
    };
    let mut previous = last;
    let mut previous_distance = snapped_distance(plane, &previous);
    for &corner in polygon {
        let distance = snapped_distance(plane, &corner);
        let side_crosses = previous_distance * distance < 0.;
        if side_crosses {
            let fraction = previous_distance / (previous_distance - distance);
            visit(previous + (corner - previous) * fraction, 0.);
        }
        visit(corner, distance);
        previous = corner;
        previous_distance = distance;
    }
}
