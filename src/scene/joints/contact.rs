//! Where two parts meet, and whether that would hold.

use super::Tolerance;
use crate::geometry::{
    CELL_CENTRE, Interval, Plane, Point, Ray, Transform, Vector, cycle, extremes,
};
use crate::scene::Part;

/// Parts touch across a gap of this fraction of the thinner one's thickness. A script's constants, typed
/// to four or five digits, leave such gaps.
const GAP: f64 = 1e-4;

/// A contact holds if its width is at least this fraction of the thinner part's thickness, and at least
/// `Tolerance::neck`. A narrower one would snap long before the part did.
const STRONG: f64 = 0.1;

/// No contact need be wider than this fraction of the thinner part's thickness, even if that part is
/// thinner than `Tolerance::neck`. It is the whole thickness, less a little for rounding and facets.
const WHOLE: f64 = 0.97;

/// The radius within which another part may meet a round one, as a fraction of the true radius.
const OUTER_RADIUS: f64 = 1.02;

/// The radius within which another part surely meets a round one, as a fraction of the true radius.
/// It is less than 1 since round shapes are made of facets, which lie inside the true surface.
pub(super) const INNER_RADIUS: f64 = 0.92;

/// The most directions in which a contact's width is measured. Two balls have thousands of points in
/// common, but this many directions give their round contact's width to a fraction of a percent.
const MOST_DIRECTIONS: usize = 256;

/// How two parts meet.
pub(super) enum Touch {
    None,
    /// At an edge, a corner or a sliver.
    Weak(Contact),
    Strong,
}

/// The extent of the points that two parts have in common.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    /// Two common points that lie far apart.
    pub ends: [Point; 2],
}

impl Tolerance {
    /// The widest gap across which these two parts touch.
    pub(super) fn gap_at(self, first: &Part, second: &Part) -> f64 {
        self.gap.max(GAP * thickness(first, second))
    }
}

/// The shortest side of either part.
pub(super) fn thickness(first: &Part, second: &Part) -> f64 {
    first.thickness().min(second.thickness())
}

/// What two convex parts have in common is convex, and its corners are where the edges of each lie
/// within the other. The contact is strong if those corners spread widely enough in two directions.
pub(super) fn touch(first: &Part, second: &Part, tolerance: Tolerance) -> Touch {
    let gap = tolerance.gap_at(first, second);
    let thickness = thickness(first, second);
    let common_points = |radius| {
        let one = Padded::new(first, gap, radius);
        let other = Padded::new(second, gap, radius);
        let mut points = one.edges_within(&other);
        points.append(&mut other.edges_within(&one));
        points
    };
    // A round part's facets blur its surface. So whether the parts touch at all is judged with round
    // parts made a little fatter, and whether they touch strongly with them made a little thinner.
    let mut points = common_points(OUTER_RADIUS);
    let Some(outer) = Contact::of(&points) else {
        return Touch::None;
    };
    if first.shape().is_round() || second.shape().is_round() {
        points = common_points(INNER_RADIUS);
    }
    // Both parts are padded by the gap, so even a contact along a bare edge measures a few gaps wide.
    // A strong one must be wider than that.
    let needed = tolerance.neck.max(STRONG * thickness).max(4. * gap);
    match Contact::of(&points) {
        Some(inner) if inner.width(&points) >= needed.min(WHOLE * thickness) => Touch::Strong,
        _ => Touch::Weak(outer),
    }
}

impl Contact {
    /// The ends of the points that two parts have in common, by two searches for the farthest point.
    /// `None` if there are none.
    fn of(points: &[Point]) -> Option<Self> {
        let first = *points.first()?;
        let start = farthest(points, |point| point - first);
        let end = farthest(points, |point| point - start);
        Some(Self { ends: [start, end] })
    }

    /// The least spread of the common points, within the plane that they mostly lie in.
    ///
    /// The point farthest from the line between the ends fixes that plane. The spread is measured at
    /// right angles to each line from the first end to another point.
    fn width(self, points: &[Point]) -> f64 {
        let [start, end] = self.ends;
        let along = (end - start).try_normalize(0.).unwrap_or_default();
        // The offset of a point from the line through the ends, at right angles to that line.
        let aside = |point: Point| (point - start) - along * along.dot(&(point - start));
        let across = aside(farthest(points, aside))
            .try_normalize(0.)
            .unwrap_or_default();
        let spread = |direction: Vector| {
            let [least, most] =
                extremes(points.iter().map(|&point| direction.dot(&(point - start))));
            most - least
        };

        // The ends of a rectangular contact are opposite corners, and the spread across that diagonal
        // is more than the rectangle's width. Some line from `start` to another point runs along a side,
        // so the spread across each such line is tried too.
        let normal = along.cross(&across);
        let mut width = spread(across);
        for &point in points
            .iter()
            .step_by(points.len().div_ceil(MOST_DIRECTIONS))
        {
            if let Some(across_side) = normal.cross(&(point - start)).try_normalize(0.) {
                width = width.min(spread(across_side));
            }
        }
        width
    }
}

/// The point whose `offset` is longest. There must be at least one.
fn farthest(points: &[Point], offset: impl Fn(Point) -> Vector) -> Point {
    let distance = |point: &Point| offset(*point).norm_squared();
    let by_distance = |a: &&Point, b: &&Point| distance(a).total_cmp(&distance(b));
    *points.iter().max_by(by_distance).expect("there is a point")
}

/// The map of the cell that scales the shape's curved surface, if it has one, by `radius`.
pub(super) fn with_radius(part: &Part, radius: f64) -> Transform {
    let factors = (part.shape().round_axes() * (radius - 1.)).add_scalar(1.);
    Transform::scaling_about(CELL_CENTRE, factors)
}

/// A part with a margin round it, within which another touches it.
struct Padded<'a> {
    part: Part<'a>,
    /// How far beyond the part's flat faces a point still counts as inside.
    gap: f64,
}

impl<'a> Padded<'a> {
    /// `radius` scales the curved surface, if there is one.
    fn new(part: &Part<'a>, gap: f64, radius: f64) -> Self {
        let transform = &part.transform * &with_radius(part, radius);
        Self {
            part: Part { transform, ..*part },
            gap,
        }
    }

    /// The ends of those stretches of this part's edges that lie within `other`.
    fn edges_within(&self, other: &Self) -> Vec<Point> {
        let to_cell = other.part.transform.inverse();
        let corners: Vec<_> = self.part.corners().collect();
        let in_cell: Vec<_> = corners
            .iter()
            .map(|&corner| to_cell.point(corner))
            .collect();
        let planes = other.planes();
        let mut points = Vec::new();
        let parts_them = |plane: &Plane| in_cell.iter().all(|corner| plane.distance(corner) > 0.);
        if planes.iter().chain(&other.walls()).any(parts_them) {
            return points;
        }
        for face in &self.part.polyhedron.faces {
            for [from, to] in cycle(&face.corners) {
                let from = from as usize;
                let to = to as usize;
                // Two faces share each edge, and only one runs along it from the lower number.
                if from < to
                    && let Some(inside) = other.clip(&planes, [in_cell[from], in_cell[to]])
                {
                    points
                        .extend(inside.map(|fraction| corners[from].lerp(&corners[to], fraction)));
                }
            }
        }
        points
    }

    /// The four upright sides of the cell, moved out to hold all that counts as inside. A curved
    /// surface has no planes of its own to rule another part out with.
    fn walls(&self) -> [Plane; 4] {
        // The gap is at most this much of the cell along any axis. A slanted face widens the base by
        // its own gap, and by more through the gap below the base.
        let gap = self.gap * self.part.transform.normal_matrix().norm();
        let offset = 0.5 + 4. * gap;
        [Vector::x(), -Vector::x(), Vector::z(), -Vector::z()]
            .map(|normal| Plane { normal, offset })
    }

    /// The planes of the flat faces in the cell, moved out by the gap.
    fn planes(&self) -> Vec<Plane> {
        let normal_matrix = self.part.transform.normal_matrix();
        // Moving out two faces that meet at a sharp ridge moves the ridge by far more than the gap. So
        // the top of the cell, y = 1, is added as one more plane, to cut the ridge off.
        let lid = Plane {
            normal: Vector::y(),
            offset: 1.,
        };
        let planes = self.part.polyhedron.planes().chain([lid]);
        // The gap is a length in the scene, where a plane moves by 1 if its offset grows by the length
        // of its transformed normal.
        planes
            .map(|plane| plane.grown(self.gap * (normal_matrix * plane.normal).norm()))
            .collect()
    }

    /// The fractions of the way along a segment in the cell between which it is inside this part.
    /// `None` if the segment misses the part.
    fn clip(&self, planes: &[Plane], [origin, end]: [Point; 2]) -> Option<[f64; 2]> {
        let direction = end - origin;
        let mut inside = Interval::SEGMENT;
        inside.clip_segment(planes.iter().copied(), [origin, end]);
        inside.clip_curved(self.part.polyhedron, &Ray { origin, direction });
        if inside.entry <= inside.exit {
            Some([inside.entry, inside.exit])
        } else {
            None
        }
    }
}
