//! Half-spaces, and the convex polygons and segments that they cut.

use std::borrow::Borrow;

use rstar::{AABB, Envelope};

use super::tolerance::{CONTACT, FARTHEST, SAME_LINE};
use crate::geometry::{Point, Vector};

/// An upright rectangle on the page.
pub type Rect = AABB<[f64; 2]>;

/// The corners of a convex polygon. It runs anticlockwise as the viewer sees it.
pub type Polygon = Vec<Point>;

/// A rectangle that holds any drawing.
pub fn everywhere() -> Rect {
    rect_around([Point::origin()], 4. * FARTHEST)
}

/// A rectangle with every side moved out by `margin`.
#[inline]
pub fn grown(rect: &Rect, margin: f64) -> Rect {
    Rect::from_bounds(
        rect.lower().map(|c| c - margin),
        rect.upper().map(|c| c + margin),
    )
}

/// Whether two rectangles meet. It takes no branch, which in a loop would be a poor guess.
#[inline]
pub fn meet(a: &Rect, b: &Rect) -> bool {
    let along =
        |axis: usize| (a.lower()[axis] <= b.upper()[axis]) & (b.lower()[axis] <= a.upper()[axis]);
    along(0) & along(1)
}

/// What two rectangles have in common, if they meet.
pub fn intersection(a: &Rect, b: &Rect) -> Option<Rect> {
    let lower = [0, 1].map(|axis| a.lower()[axis].max(b.lower()[axis]));
    let upper = [0, 1].map(|axis| a.upper()[axis].min(b.upper()[axis]));
    meet(a, b).then(|| Rect::from_bounds(lower, upper))
}

/// The rectangle around some points, grown by `slack` on every side.
#[inline]
pub fn rect_around(points: impl IntoIterator<Item = impl Borrow<Point>>, slack: f64) -> Rect {
    let (mut lower, mut upper) = ([f64::MAX; 2], [f64::MIN; 2]);
    for point in points {
        for (axis, &c) in point.borrow().iter().take(2).enumerate() {
            lower[axis] = if c < lower[axis] { c } else { lower[axis] };
            upper[axis] = if c > upper[axis] { c } else { upper[axis] };
        }
    }
    grown(&Rect::from_bounds(lower, upper), slack)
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

    /// The point of the plane that is seen at a point of the page.
    #[inline]
    pub fn lift(&self, [x, y]: [f64; 2]) -> Point {
        Point::new(x, y, -self.distance(&Point::new(x, y, 0.)) / self.normal.z)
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

    /// A point with its distance, which is exactly 0 if it is in the plane.
    #[inline]
    pub fn measured(&self, point: &Point) -> (Point, f64) {
        let distance = self.distance(point);
        (
            *point,
            if distance.abs() > CONTACT {
                distance
            } else {
                0.
            },
        )
    }

    /// The corners of a convex polygon and the points where its sides cross the plane, in order,
    /// each [measured](Self::measured).
    fn crossings(&self, polygon: &[Point], mut visit: impl FnMut(Point, f64)) {
        let measured = |point| self.measured(point);
        let Some(mut last) = polygon.last().map(measured) else {
            return;
        };
        for (b, to) in polygon.iter().map(measured) {
            if let Some(point) = crossing(std::mem::replace(&mut last, (b, to)), (b, to)) {
                visit(point, 0.);
            }
            visit(b, to);
        }
    }

    /// The inside and the outside of a convex polygon that lies on [both](Side::Both) sides.
    pub fn split(&self, polygon: &[Point]) -> [Polygon; 2] {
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
    pub fn clip(&self, polygon: Polygon) -> Option<Polygon> {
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

/// Where the line between two [measured](Plane::measured) points passes through their plane.
#[inline]
pub fn crossing((a, from): (Point, f64), (b, to): (Point, f64)) -> Option<Point> {
    (from * to < 0.).then(|| a + (b - a) * (from / (from - to)))
}

/// A straight line between two points.
#[derive(Clone, Copy, Debug)]
pub struct Segment(pub [Point; 2]);

/// A stretch of a segment, from 0 at its first point to 1 at its second.
pub type Span = [f64; 2];

impl Segment {
    #[inline]
    pub fn direction(&self) -> Vector {
        self.0[1] - self.0[0]
    }

    /// Its length on the page.
    pub fn length(&self) -> f64 {
        self.direction().xy().norm()
    }

    /// The point of the segment that is nearest to `point`.
    pub fn nearest(&self, point: &Point) -> Point {
        let (offset, along) = (point - self.0[0], self.direction());
        let nearest = offset.dot(&along) / along.norm_squared().max(f64::MIN_POSITIVE);
        self.0[0] + along * nearest.clamp(0., 1.)
    }

    pub fn distance(&self, point: &Point) -> f64 {
        (point - self.nearest(point)).norm()
    }

    /// The segment laid flat on the page.
    pub fn flattened(&self) -> Self {
        Self(self.0.map(|p| Point::new(p.x, p.y, 0.)))
    }

    /// The stretches along which `test` is false, tried at steps of about `step` on the page.
    pub fn except(self, step: f64, test: impl Fn(&Point) -> bool) -> Vec<Self> {
        let count = (self.length() / step).ceil().max(1.);
        let spans = (0..count as u32).map(|i| [i, i + 1].map(|i| f64::from(i) / count));
        let spans = spans.filter(|&span| test(&centroid(&self.part(span).0)));
        self.without(spans.collect(), SAME_LINE).collect()
    }

    #[inline]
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
    pub fn without(self, spans: Vec<Span>, shortest: f64) -> impl Iterator<Item = Self> {
        let least = shortest / self.length();
        let gaps = gaps(spans, 1.).filter(move |[start, end]| end - start >= least);
        gaps.map(move |gap| self.part(gap))
    }
}

/// The stretches between 0 and `end` that are outside all the spans, in order.
pub fn gaps(mut spans: Vec<Span>, end: f64) -> impl Iterator<Item = Span> {
    spans.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    let gaps = spans
        .into_iter()
        .chain([[end; 2]])
        .scan(0_f64, |reached, [start, end]| {
            Some([std::mem::replace(reached, reached.max(end)), start])
        });
    gaps.filter(|[start, end]| start < end)
}

/// The mean of some points.
pub fn centroid(points: &[Point]) -> Point {
    Point::from(points.iter().map(|p| p.coords).sum::<Vector>()) / points.len() as f64
}

/// The planes along the line of sight through the sides of a rectangle.
fn sides(rect: &Rect) -> [Plane; 4] {
    let ([left, bottom], [right, top]) = (rect.lower(), rect.upper());
    let sides = [
        (-Vector::x(), -left),
        (Vector::x(), right),
        (-Vector::y(), -bottom),
        (Vector::y(), top),
    ];
    sides.map(|(normal, offset)| Plane { normal, offset })
}

/// What is seen of a polygon within a rectangle, if anything is.
pub fn cropped(polygon: Polygon, rect: &Rect) -> Option<Polygon> {
    if rect.contains_envelope(&rect_around(&polygon, 0.)) {
        return Some(polygon);
    }
    sides(rect)
        .iter()
        .try_fold(polygon, |rest, side| side.clip(rest))
}

/// The area that a polygon covers on the page; positive if it runs anticlockwise.
pub fn area(polygon: &[Point]) -> f64 {
    let fan = |[a, b]: [Point; 2]| (a - polygon[0]).xy().perp(&(b - polygon[0]).xy());
    cycle(polygon).map(fan).sum::<f64>() / 2.
}

/// The corners of a rectangle, anticlockwise.
pub fn corners(rect: &Rect) -> Polygon {
    let ([left, bottom], [right, top]) = (rect.lower(), rect.upper());
    let corners = [(left, bottom), (right, bottom), (right, top), (left, top)];
    corners.map(|(x, y)| Point::new(x, y, 0.)).into()
}

/// The walls of a convex polygon that runs anticlockwise on the page.
pub fn walls(polygon: &[Point]) -> impl Iterator<Item = Plane> {
    cycle(polygon).filter_map(|[a, b]| Plane::wall(a, b - a))
}
