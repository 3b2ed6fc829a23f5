//! Straight lines, and the stretches of them that planes leave.

use super::plane::{Clipping, Side};
use crate::drawing::tolerance::SAME_LINE;
use crate::geometry::{Plane, Point, Vector};

/// A straight line between two points.
#[derive(Clone, Copy, Debug)]
pub struct Segment(pub [Point; 2]);

/// The start and end of a stretch of a segment, measured from 0 at the segment's first point to 1
/// at its second.
pub type Portion = [f64; 2];

impl Segment {
    #[inline]
    pub fn start(&self) -> Point {
        self.0[0]
    }

    #[inline]
    pub fn end(&self) -> Point {
        self.0[1]
    }

    /// The vector from the first point to the second. It is not normalised.
    #[inline]
    pub fn direction(&self) -> Vector {
        self.end() - self.start()
    }

    pub fn middle(&self) -> Point {
        nalgebra::center(&self.start(), &self.end())
    }

    /// The length on the page, which ignores z.
    pub fn length(&self) -> f64 {
        self.direction().xy().norm()
    }

    /// The point of the segment that is nearest to `point`.
    pub fn nearest(&self, point: &Point) -> Point {
        let offset = point - self.start();
        let along = self.direction();
        let fraction = offset.dot(&along) / along.norm_squared().max(f64::MIN_POSITIVE);
        self.start() + along * fraction.clamp(0., 1.)
    }

    /// How far a point is from the segment, in all three dimensions.
    pub fn distance(&self, point: &Point) -> f64 {
        (point - self.nearest(point)).norm()
    }

    /// The segment laid flat on the page.
    pub fn flattened(&self) -> Self {
        Self(self.0.map(|end| Point::new(end.x, end.y, 0.)))
    }

    /// The stretches along which `test` is false. The segment is cut into equal steps, at most `step`
    /// long on the page, and each is judged by its middle.
    pub fn except(self, step: f64, test: impl Fn(&Point) -> bool) -> Vec<Self> {
        let count = (self.length() / step).ceil().max(1.);
        let mut removed = Vec::new();
        for number in 0..count as u32 {
            let portion = [f64::from(number) / count, f64::from(number + 1) / count];
            if test(&self.part(portion).middle()) {
                removed.push(portion);
            }
        }
        self.without(removed, SAME_LINE).collect()
    }

    /// One stretch, as a segment of its own.
    #[inline]
    pub fn part(&self, portion: Portion) -> Self {
        Self(portion.map(|fraction| self.start() + self.direction() * fraction))
    }

    /// The stretch that is inside all the planes, if any is. `tie_is_inside` says whether the segment
    /// counts as inside a plane that it lies in.
    pub fn portion_inside<'a>(
        &self,
        planes: impl IntoIterator<Item = &'a Plane>,
        tie_is_inside: impl Fn(&Plane) -> bool,
    ) -> Option<Portion> {
        let mut start: f64 = 0.;
        let mut end: f64 = 1.;
        for plane in planes {
            match plane.side(&self.0) {
                Side::Inside => {}
                Side::On if tie_is_inside(plane) => {}
                Side::On | Side::Outside => return None,
                Side::Both => {
                    let [from, to] = self.0.map(|point| plane.distance(&point));
                    let crossing = from / (from - to);
                    let starts_outside = from > 0.;
                    if starts_outside {
                        start = crossing.max(start);
                    } else {
                        end = crossing.min(end);
                    }
                    if start >= end {
                        return None;
                    }
                }
            }
        }
        Some([start, end])
    }

    /// The stretches outside all the portions, except any that are shorter than `shortest` on the page.
    pub fn without(self, portions: Vec<Portion>, shortest: f64) -> impl Iterator<Item = Self> {
        let least = shortest / self.length();
        let gaps = gaps(portions, 1.).filter(move |[start, end]| end - start >= least);
        gaps.map(move |gap| self.part(gap))
    }
}

/// The stretches between 0 and `end` that are outside all the portions, in order.
pub fn gaps(mut portions: Vec<Portion>, end: f64) -> impl Iterator<Item = Portion> {
    portions.sort_unstable_by(|[a_start, _], [b_start, _]| a_start.total_cmp(b_start));
    // An empty portion at the end yields the last gap.
    portions.push([end; 2]);
    let mut covered_to: f64 = 0.;
    portions
        .into_iter()
        .filter_map(move |[portion_start, portion_end]| {
            let gap_start = covered_to;
            covered_to = covered_to.max(portion_end);
            if gap_start < portion_start {
                Some([gap_start, portion_start])
            } else {
                None
            }
        })
}
