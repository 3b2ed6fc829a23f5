//! Evenly spaced lines on a face, as the places where it meets a set of parallel planes.

use crate::drawing::convex::Segment;
use crate::drawing::visibility::{Facet, Fragment, ProjectedPart};
use crate::geometry::{CELL_CENTRE, Plane, Point, Vector, cycle, extremes};

/// Crossing lines follow an edge only if the sine of its angle to the main lines is greater than this.
const LEAST_CROSSING: f64 = 0.4;

/// An edge must be this many times as long as another to be longer, so that rounding does not choose
/// between equal edges.
const LONGER: f64 = 1.001;

/// Lines may be this fraction of the closest spacing apart, so that rounding does not drop every second
/// line of a set that is exactly that close.
const NEARLY: f64 = 0.999;

/// A stride is how many planes there are to each one that is kept. On a face that is edge-on, no stride
/// would part the lines, and one this long leaves the face bare.
const LONGEST_STRIDE: f64 = 1e9;

/// The planes are all shifted by this fraction of the step between them. Unshifted, a plane may hold a
/// side of a face, and rounding would decide whether its line is drawn.
const OFFSET: f64 = 1e-4;

/// Which of the two sets of lines in cross-hatching is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Course {
    Main,
    Crossing,
}

/// Evenly spaced parallel planes: those where `(p - origin) · gradient` is a whole number.
pub struct Ruling {
    origin: Point,
    gradient: Vector,
}

impl Ruling {
    /// Level lines, `spacing` apart on the page.
    pub fn level(spacing: f64) -> Self {
        Self {
            origin: Point::origin(),
            gradient: Vector::y() / spacing,
        }
    }

    /// Lines along the longest edge of a flat face, or for a crossing course along the longest edge
    /// that crosses the longest of all.
    ///
    /// The face is divided into equal bands about `spacing` wide. The step between planes is then
    /// halved for as long as it stays at least `closest`, so that [`spaced`](Self::spaced) has finer
    /// lines to choose from for the darker pieces of the face.
    pub fn along_edge(facet: &Facet, course: Course, spacing: f64, closest: f64) -> Self {
        let edges = || cycle(facet.corners).map(|ends| Segment(ends).flattened().direction());
        let main = longest(edges()).unwrap_or(Vector::x()).normalize();
        let along = match course {
            Course::Main => main,
            Course::Crossing => {
                let crosses =
                    |edge: &Vector| edge.cross(&main).norm() > LEAST_CROSSING * edge.norm();
                match longest(edges().filter(crosses)) {
                    Some(edge) => edge.normalize(),
                    // No edge is steep enough, so the lines cross at a right angle.
                    None => Vector::z().cross(&main),
                }
            }
        };
        let across = Vector::z().cross(&along);
        let [low, high] = extremes(
            facet
                .corners
                .iter()
                .map(|corner| across.dot(&corner.coords)),
        );
        let divisions = ((high - low) / spacing).round().max(1.);
        let mut step = ((high - low) / divisions).max(closest);
        while step >= 2. * closest {
            step /= 2.;
        }
        Self {
            origin: Point::from(across * low),
            gradient: across / step,
        }
    }

    /// Planes `step` apart through a round part. On a tube, the main lines run along it and the
    /// crossing lines round it. On a ball, the main lines circle the pole that faces the sun.
    pub fn round(part: &ProjectedPart, course: Course, step: f64) -> Self {
        let transform = &part.part.transform;
        // The normal, in page coordinates, of the planes that are square to one of the part's own
        // axes. A transform's cofactors are what carries normals. A tube's length and a ball's poles
        // lie along axis 1, which is y. A projected ball has been turned so that this points to the sun.
        let square_to = |axis: usize| transform.cofactors().axis(axis).normalize();
        let normal = if part.part.shape().is_ball() {
            match course {
                Course::Main => square_to(1),
                Course::Crossing => square_to(0),
            }
        } else {
            match course {
                Course::Main => {
                    let sideways = Vector::z().cross(&transform.axis(1));
                    sideways.try_normalize(0.).unwrap_or(Vector::x())
                }
                Course::Crossing => square_to(1),
            }
        };
        Self {
            origin: transform.point(CELL_CENTRE),
            gradient: normal / step,
        }
    }

    /// Keeps every plane, or every second, or fourth, and so on, so that their lines on a face in
    /// `plane` lie nearest to `wanted` apart on the page, but no less than `closest`.
    pub fn spaced(self, plane: &Plane, wanted: f64, closest: f64) -> Self {
        // The gradient across the page, for a point that stays in the face's plane.
        let on_page = self.gradient.xy() - plane.normal.xy() * (self.gradient.z / plane.normal.z);
        let step = on_page.norm().recip();
        // Each stride doubles the spacing, so the first past `wanted` over √2 is the nearest in ratio.
        let least = (wanted / std::f64::consts::SQRT_2).max(NEARLY * closest);
        let mut stride = 1.;
        while step * stride < least && stride < LONGEST_STRIDE {
            stride *= 2.;
        }
        Self {
            gradient: self.gradient / stride,
            ..self
        }
    }

    /// The lines in which the planes cut some fragments.
    pub fn on(&self, fragments: &[Fragment]) -> Vec<Segment> {
        let mut lines = Vec::new();
        for Fragment { corners, .. } in fragments {
            let [low, high] = extremes(corners.iter().map(|corner| self.steps_to(corner)));
            for number in low.ceil() as i64..=high.floor() as i64 {
                let mut crossings = cycle(corners).filter_map(|side| self.crossing(side, number));
                if let Some(from) = crossings.next()
                    && let Some(to) = crossings.next()
                {
                    lines.push(Segment([from, to]));
                }
            }
        }
        lines
    }

    /// How many steps a point is past plane 0. The result is a whole number on each plane.
    #[inline]
    fn steps_to(&self, point: &Point) -> f64 {
        (point - self.origin).dot(&self.gradient) + OFFSET
    }

    /// The point at which a side of a polygon crosses the plane of this number, if it does.
    #[inline]
    fn crossing(&self, [start, end]: [Point; 2], number: i64) -> Option<Point> {
        let from = self.steps_to(&start) - number as f64;
        let to = self.steps_to(&end) - number as f64;
        if (from < 0.) == (to < 0.) {
            return None;
        }
        Some(start + (end - start) * (from / (from - to)))
    }
}

/// The longest of some edges, or the first of several that are about as long.
fn longest(mut edges: impl Iterator<Item = Vector>) -> Option<Vector> {
    let mut best = edges.next()?;
    for edge in edges {
        if edge.norm() > LONGER * best.norm() {
            best = edge;
        }
    }
    Some(best)
}
