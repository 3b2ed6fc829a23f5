//! Half-spaces, and the convex polygons and segments that they cut.

use std::borrow::Borrow;

use rstar::{AABB, Envelope};

use super::tolerance::CONTACT;
use crate::geometry::{Point, Vector};

/// An upright rectangle on the page.
pub type Rect = AABB<[f64; 2]>;

/// The rectangle around some points, grown by `slack` on every side.
pub fn rect_around(points: impl IntoIterator<Item = impl Borrow<Point>>, slack: f64) -> Rect {
    let around =
        |p: &Point| Rect::from_bounds([p.x - slack, p.y - slack], [p.x + slack, p.y + slack]);
    let rects = points.into_iter().map(|point| around(point.borrow()));
    rects.fold(Rect::new_empty(), |all, one| all.merged(&one))
}

/// Along which axis, 0 for x or 1 for y, a rectangle is longer.
pub fn longer_axis(rect: &Rect) -> usize {
    let (low, high) = (rect.lower(), rect.upper());
    usize::from(high[1] - low[1] > high[0] - low[0])
}

/// The longer side of a rectangle.
pub fn extent(rect: &Rect) -> f64 {
    let axis = longer_axis(rect);
    rect.upper()[axis] - rect.lower()[axis]
}

/// Each item with the next, and the last with the first.
pub fn cycle<T: Copy>(items: &[T]) -> impl Iterator<Item = [T; 2]> {
    let next = items.iter().skip(1).chain(items.first());
    items.iter().zip(next).map(|(&a, &b)| [a, b])
}

/// The boundary of a half-space. Its normal is of unit length and points outside.
#[derive(Clone, Copy, Debug)]
pub struct Plane {
    pub normal: Vector,
    offset: f64,
}

/// Where a set of points lies, allowing for those in [contact](CONTACT) with the plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Inside,
    Outside,
    /// In the plane itself.
    On,
    Both,
}

impl Plane {
    pub fn through(point: Point, normal: Vector) -> Self {
        let offset = normal.dot(&point.coords);
        Self { normal, offset }
    }

    /// The plane along the line of sight that holds the line through `point` along `direction`,
    /// with the inside on the left. There is none if the line is seen end-on.
    pub fn wall(point: Point, direction: Vector) -> Option<Self> {
        let normal = Vector::new(direction.y, -direction.x, 0.).try_normalize(0.)?;
        Some(Self::through(point, normal))
    }

    /// The plane moved outwards.
    pub fn grown(self, distance: f64) -> Self {
        let offset = self.offset + distance;
        Self { offset, ..self }
    }

    /// How far outside a point is; negative inside.
    #[inline]
    pub fn distance(&self, p: &Point) -> f64 {
        self.normal.x * p.x + self.normal.y * p.y + self.normal.z * p.z - self.offset
    }

    #[inline]
    pub fn side(&self, points: &[Point]) -> Side {
        let (mut inside, mut outside) = (false, false);
        for distance in points.iter().map(|p| self.distance(p)) {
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

    /// The corners of a convex polygon and the points where its sides cross the plane, in order,
    /// each with its distance. That is exactly 0 for those in the plane.
    fn crossings(&self, polygon: &[Point], mut visit: impl FnMut(Point, f64)) {
        let measured = |p: &Point| match self.distance(p) {
            distance if distance.abs() > CONTACT => (*p, distance),
            _ => (*p, 0.),
        };
        let Some(mut last) = polygon.last().map(measured) else {
            return;
        };
        for (b, to) in polygon.iter().map(measured) {
            let (a, from) = std::mem::replace(&mut last, (b, to));
            if from * to < 0. {
                visit(a + (b - a) * (from / (from - to)), 0.);
            }
            visit(b, to);
        }
    }

    /// The inside and the outside of a convex polygon that lies on [both](Side::Both) sides.
    pub fn split(&self, polygon: &[Point]) -> [Vec<Point>; 2] {
        let [mut inside, mut outside] = [(); 2].map(|()| Vec::with_capacity(polygon.len() + 1));
        self.crossings(polygon, |point, distance| {
            if distance <= 0. {
                inside.push(point);
            }
            if distance >= 0. {
                outside.push(point);
            }
        });
        [inside, outside]
    }

    /// What is inside of a convex polygon, if anything is.
    pub fn clip(&self, polygon: Vec<Point>) -> Option<Vec<Point>> {
        match self.side(&polygon) {
            Side::Inside => Some(polygon),
            Side::Outside | Side::On => None,
            Side::Both => self.split(&polygon).into_iter().next(),
        }
    }

    /// The segment in which a convex polygon crosses or touches the plane.
    pub fn section(&self, polygon: &[Point]) -> Option<Segment> {
        let mut ends: Option<[Point; 2]> = None;
        self.crossings(polygon, |point, distance| {
            if distance == 0. {
                let [a, b] = ends.unwrap_or([point; 2]);
                let length = |[a, b]: &[Point; 2]| (b - a).norm_squared();
                let pairs = [[a, b], [a, point], [b, point]].into_iter();
                ends = pairs.max_by(|p, q| length(p).total_cmp(&length(q)));
            }
        });
        ends.filter(|[a, b]| a != b).map(Segment)
    }
}

/// A straight line between two points.
#[derive(Clone, Copy, Debug)]
pub struct Segment(pub [Point; 2]);

/// A stretch of a segment, from 0 at its first point to 1 at its second.
pub type Span = [f64; 2];

impl Segment {
    pub fn direction(&self) -> Vector {
        self.0[1] - self.0[0]
    }

    /// From a point to the nearest point of the segment.
    pub fn distance(&self, point: &Point) -> f64 {
        let (offset, along) = (point - self.0[0], self.direction());
        let nearest = offset.dot(&along) / along.norm_squared().max(f64::MIN_POSITIVE);
        (offset - along * nearest.clamp(0., 1.)).norm()
    }

    pub fn part(&self, span: Span) -> Self {
        Self(span.map(|t| self.0[0] + self.direction() * t))
    }

    /// The stretch that is inside all the planes. `tie` says whether the segment counts as inside
    /// a plane that it lies in.
    pub fn span_inside<'a>(
        &self,
        planes: impl IntoIterator<Item = &'a Plane>,
        tie: impl Fn(&Plane) -> bool,
    ) -> Option<Span> {
        let narrow = |[start, end]: Span, plane: &Plane| match plane.side(&self.0) {
            Side::Inside => Some([start, end]),
            Side::On => tie(plane).then_some([start, end]),
            Side::Outside => None,
            Side::Both => {
                let [from, to] = self.0.map(|p| plane.distance(&p));
                let crossing = from / (from - to);
                let span = if from > 0. {
                    [crossing.max(start), end]
                } else {
                    [start, crossing.min(end)]
                };
                (span[0] < span[1]).then_some(span)
            }
        };
        planes.into_iter().try_fold([0., 1.], narrow)
    }

    /// The stretches outside all the spans, but for those shorter than `shortest` on the page.
    pub fn without(self, mut spans: Vec<Span>, shortest: f64) -> impl Iterator<Item = Self> {
        spans.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        let least = shortest / self.direction().xy().norm();
        let mut reached = 0f64;
        let gaps = spans
            .into_iter()
            .chain([[1., 1.]])
            .map(move |[start, end]| {
                let gap = [reached, start];
                reached = reached.max(end);
                gap
            });
        gaps.filter(move |[start, end]| end - start >= least)
            .map(move |gap| self.part(gap))
    }
}

/// The area that a polygon covers on the page; positive if it runs anticlockwise.
pub fn area(polygon: &[Point]) -> f64 {
    let fan = |[a, b]: [Point; 2]| (a - polygon[0]).xy().perp(&(b - polygon[0]).xy());
    cycle(polygon).map(fan).sum::<f64>() / 2.
}

/// The corners of a rectangle, anticlockwise.
pub fn corners(rect: &Rect) -> Vec<Point> {
    let ([left, bottom], [right, top]) = (rect.lower(), rect.upper());
    let corners = [(left, bottom), (right, bottom), (right, top), (left, top)];
    corners.map(|(x, y)| Point::new(x, y, 0.)).into()
}

/// The walls of a convex polygon that runs anticlockwise on the page.
pub fn walls(polygon: &[Point]) -> impl Iterator<Item = Plane> {
    cycle(polygon).filter_map(|[a, b]| Plane::wall(a, b - a))
}
