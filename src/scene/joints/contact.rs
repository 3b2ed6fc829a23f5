//! Where two parts meet, and whether that would hold.

use super::Tolerance;
use crate::scene::{CELL_CENTRE, Frame, Part, Point, Shape, Vector};

/// Parts touch across a gap of this share of the thinner one's thickness.
const GAP: f64 = 1e-4;

/// A contact holds if it is this share of the thinner part's thickness wide, and as wide as a neck.
const FIRM: f64 = 0.1;

/// A part no thicker than a neck is held by a contact of this share of its thickness.
const WHOLE: f64 = 0.97;

/// Round shapes are made of facets, which lie inside the true surface. These are the radii, as
/// shares of the true one, within which parts may meet, and within which they surely do.
const OUTER_RADIUS: f64 = 1.02;
pub(super) const INNER_RADIUS: f64 = 0.92;

/// How two parts meet.
pub(super) enum Touch {
    None,
    /// At an edge, a corner or a sliver.
    Weak(Contact),
    Firm,
}

/// The extent of the points that two parts share.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    /// Two of them that lie far apart.
    pub ends: [Point; 2],
    /// Their least spread within the plane that they mostly lie in.
    width: f64,
}

impl Tolerance {
    pub(super) fn gap_at(self, a: &Part, b: &Part) -> f64 {
        self.gap.max(GAP * thickness(a, b))
    }
}

/// That of the thinner part.
pub(super) fn thickness(a: &Part, b: &Part) -> f64 {
    a.sides()[0].min(b.sides()[0])
}

pub(super) fn is_round(part: &Part) -> bool {
    matches!(part.shape(), Shape::Sphere | Shape::Cylinder)
}

pub(super) fn touch(a: &Part, b: &Part, tolerance: Tolerance) -> Touch {
    let (gap, thickness) = (tolerance.gap_at(a, b), thickness(a, b));
    let contact = |radius| {
        let [a, b] = [a, b].map(|part| Body::new(part, gap, radius));
        Contact::of(&[a.edges_within(&b), b.edges_within(&a)].concat())
    };
    let Some(outer) = contact(OUTER_RADIUS) else {
        return Touch::None;
    };
    let inner = if is_round(a) || is_round(b) {
        contact(INNER_RADIUS)
    } else {
        Some(outer)
    };
    // The gap itself makes a bare edge seem a few gaps wide.
    let needed = tolerance.neck.max(FIRM * thickness).max(4. * gap);
    match inner {
        Some(inner) if inner.width >= needed.min(WHOLE * thickness) => Touch::Firm,
        _ => Touch::Weak(outer),
    }
}

impl Contact {
    fn of(points: &[Point]) -> Option<Self> {
        let first = *points.first()?;
        let farthest = |offset: &dyn Fn(Point) -> Vector| {
            let distance = |p: &Point| offset(*p).norm_squared();
            *(points
                .iter()
                .max_by(|a, b| distance(a).total_cmp(&distance(b))))
            .unwrap_or(&first)
        };
        let start = farthest(&|p| p - first);
        let end = farthest(&|p| p - start);
        let along = (end - start).try_normalize(0.).unwrap_or_default();
        let aside = |p: Point| (p - start) - along * along.dot(&(p - start));
        let across = aside(farthest(&aside))
            .try_normalize(0.)
            .unwrap_or_default();
        let spread = |direction: Vector| {
            let offsets = points.iter().map(|&p| direction.dot(&(p - start)));
            offsets.clone().fold(0., f64::max) - offsets.fold(0., f64::min)
        };
        // A rectangle is narrower across its sides than across the diagonal between the ends.
        let normal = along.cross(&across);
        let to_sides = points
            .iter()
            .filter_map(|&p| normal.cross(&(p - start)).try_normalize(0.));
        Some(Self {
            ends: [start, end],
            width: to_sides.map(spread).fold(spread(across), f64::min),
        })
    }
}

/// 1 for each axis of the cell along which the shape is round, and 0 for the others.
fn roundness(part: &Part) -> Vector {
    match part.shape() {
        Shape::Sphere => Vector::repeat(1.),
        Shape::Cylinder => Vector::new(1., 0., 1.),
        _ => Vector::zeros(),
    }
}

/// The map of the cell that scales the shape's curved surface, if it has one, by `radius`.
pub(super) fn with_radius(part: &Part, radius: f64) -> Frame {
    Frame::scaling_about(
        CELL_CENTRE,
        (roundness(part) * (radius - 1.)).add_scalar(1.),
    )
}

/// A part made ready for clipping lines.
struct Body<'a> {
    part: Part<'a>,
    /// How far beyond the part's flat faces a point still counts as inside.
    gap: f64,
}

impl<'a> Body<'a> {
    /// `radius` scales the curved surface, if there is one.
    fn new(part: &Part<'a>, gap: f64, radius: f64) -> Self {
        let frame = &part.frame * &with_radius(part, radius);
        Self {
            part: Part { frame, ..*part },
            gap,
        }
    }

    /// The ends of those stretches of this body's edges that lie within `other`.
    fn edges_within(&self, other: &Self) -> Vec<Point> {
        let to_cell = other.part.frame.inverse();
        let corners: Vec<_> = self.part.corners().collect();
        let in_cell: Vec<_> = corners.iter().map(|&p| to_cell.point(p)).collect();
        let cell = Cell::new(&other.part, other.gap);
        let mut points = Vec::new();
        for face in &self.part.polyhedron.faces {
            for (&a, &b) in face.corners.iter().zip(face.corners.iter().cycle().skip(1)) {
                let (a, b) = (a as usize, b as usize);
                if a < b
                    && let Some(shares) = cell.clip(in_cell[a], in_cell[b])
                {
                    points.extend(shares.map(|t| corners[a].lerp(&corners[b], t)));
                }
            }
        }
        points
    }
}

/// A shape in its cell, as bounds on points.
struct Cell {
    /// Points inside have `normal · p ≤ offset`.
    planes: Vec<(Vector, f64)>,
    /// See [`roundness`].
    round: Vector,
}

impl Cell {
    fn new(part: &Part, gap: f64) -> Self {
        let (polyhedron, normals) = (part.polyhedron, part.frame.normals());
        let flat = polyhedron.faces.iter().filter(|face| !face.curved);
        let faces = flat.map(|face| {
            let normal = polyhedron.normal(face);
            (
                normal,
                normal.dot(&polyhedron.vertices[face.corners[0] as usize].coords),
            )
        });
        // Without the cell's top, the gap would carry a sharp ridge far beyond it.
        let planes = (faces.chain([(Vector::y(), 1.)]))
            .map(|(normal, offset)| (normal, offset + gap * (normals * normal).norm()));
        Self {
            planes: planes.collect(),
            round: roundness(part),
        }
    }

    /// The shares of the way from `from` to `to` between which the line is inside.
    fn clip(&self, from: Point, to: Point) -> Option<[f64; 2]> {
        let (mut enter, mut leave) = (0f64, 1f64);
        for (normal, offset) in &self.planes {
            let [start, end] = [from, to].map(|p| normal.dot(&p.coords) - offset);
            match (start > 0., end > 0.) {
                (true, true) => return None,
                (true, false) => enter = enter.max(start / (start - end)),
                (false, true) => leave = leave.min(start / (start - end)),
                (false, false) => {}
            }
        }
        let [start, step] = [from - CELL_CENTRE, to - from].map(|v| v.component_mul(&self.round));
        let (a, b, c) = (
            step.norm_squared(),
            start.dot(&step),
            start.norm_squared() - 0.25,
        );
        if a > 0. && b * b >= a * c {
            let root = (b * b - a * c).sqrt();
            (enter, leave) = (enter.max((-b - root) / a), leave.min((-b + root) / a));
        } else if c > 0. {
            return None;
        }
        (enter <= leave).then_some([enter, leave])
    }
}

/// How far `point` lies from the part: 0 within it, and otherwise no less than the truth.
pub(crate) fn distance(part: &Part, point: Point) -> f64 {
    (part.frame.point(nearest(part, point)) - point).norm()
}

/// A point of the part's shape, in the cell, that lies near `point` of the scene. For a box it is
/// the nearest.
pub(super) fn nearest(part: &Part, point: Point) -> Point {
    let p = part.frame.normals().tr_mul(&(point - part.frame.origin));
    let boxed = Point::new(
        p.x.clamp(-0.5, 0.5),
        p.y.clamp(0., 1.),
        p.z.clamp(-0.5, 0.5),
    );
    match part.shape() {
        Shape::Box => boxed,
        Shape::Sphere => CELL_CENTRE + (p - CELL_CENTRE.coords).cap_magnitude(0.5),
        Shape::Cylinder => {
            let radial = p.xz().cap_magnitude(0.5);
            Point::new(radial.x, boxed.y, radial.y)
        }
        Shape::Wedge | Shape::Joint => {
            let middle = part.polyhedron.middle();
            let inside = Cell::new(part, 0.).clip(middle, boxed);
            middle.lerp(&boxed, inside.map_or(0., |[_, leave]| leave))
        }
    }
}
