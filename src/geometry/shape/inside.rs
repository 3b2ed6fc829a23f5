//! The room inside a shape: what a joint may take of it, and how thick it is at its thinnest.

use super::{CELL_CENTRE, ExactSurface, Interval, Polyhedron, Shape, ShapeId};
use crate::geometry::{Point, Transform, Vector};

impl Shape {
    /// The fraction of the cell's width along `axis` that is left between opposite facets, when a round
    /// shape is printed with the fewest sides, which is 12. That leaves cos 15° of a cylinder, and about
    /// the square of that of a ball, which has facets both ways. Both figures are rounded down.
    pub(crate) fn across_flats(self, axis: usize) -> f64 {
        match self.exact_surface() {
            ExactSurface::Ball => 0.93,
            ExactSurface::Tube | ExactSurface::Cone if axis != 1 => 0.96,
            ExactSurface::Tube | ExactSurface::Cone | ExactSurface::Cell | ExactSurface::Planes => {
                1.
            }
        }
    }

    /// How wide a cell must be for the shape in it to hold a ball of diameter 1. A round shape needs
    /// room for its facets, which is one over [`across_flats`](Self::across_flats). A wedge needs 1.62,
    /// since the circle in its triangle has a diameter of 0.618. Both figures are rounded up. For a
    /// shape that tapers, it is the width that it needs where the ball is.
    pub(crate) fn width_for_unit_ball(self) -> f64 {
        match self {
            Self::Box | Self::Pyramid => 1.,
            Self::Sphere | Self::Cylinder | Self::Cone => 1.1,
            Self::Wedge | Self::Joint => 1.7,
        }
    }
}

impl Polyhedron {
    /// A point of the exact shape that lies near `point`. It is the nearest, unless the shape has slanted
    /// faces.
    pub fn nearest(&self, point: Point) -> Point {
        let [x, z] = [point.x, point.z].map(|along| along.clamp(-0.5, 0.5));
        let in_cell = Point::new(x, point.y.clamp(0., 1.), z);
        match self.shape.exact_surface() {
            ExactSurface::Cell => in_cell,
            ExactSurface::Ball => CELL_CENTRE + (point - CELL_CENTRE).cap_magnitude(0.5),
            ExactSurface::Tube | ExactSurface::Cone => {
                let radial = point
                    .coords
                    .xz()
                    .cap_magnitude(self.width_at(in_cell.y) / 2.);
                Point::new(radial.x, in_cell.y, radial.y)
            }
            ExactSurface::Planes => {
                // The last point inside, on the way from the middle towards the cell's point that is
                // nearest to `point`.
                let inside = self.centroid();
                let mut interval = Interval::SEGMENT;
                interval.clip_segment(self.planes(), [inside, in_cell]);
                inside.lerp(&in_cell, interval.exit.max(0.))
            }
        }
    }

    /// The same shape with a top of at least `least`, as a fraction of its base. `None` if it has
    /// that already, or does not taper.
    pub fn blunted(&self, least: f64) -> Option<&'static Self> {
        if !self.shape.tapers() || self.top >= least {
            return None;
        }
        // A top is rounded to the nearest step, so a little more is asked for.
        let top = (least + 5e-5).min(1.);
        Some(ShapeId::new(self.shape, top)?.polyhedron())
    }

    /// The corners of a convex piece of the shape that lies round `anchor`, which is inside. The piece
    /// spans at least `size` of the cell along each axis, where the shape is so large.
    pub fn piece(&self, anchor: Point, size: Vector) -> Piece<'_> {
        // A convex shape that is shrunk towards a point inside it stays inside, so long as the axes
        // that one slanted or curved face spans shrink alike.
        let (polyhedron, factors) = match self.shape {
            Shape::Box => (self, size),
            Shape::Cylinder => (self, size.sup(&size.zyx())),
            Shape::Wedge => (self, size.sup(&size.yxz())),
            Shape::Joint => (self, Vector::repeat(size.max())),
            // Fewer facets give a joint fewer corners.
            Shape::Sphere => (ShapeId::SPHERE.faceted(12), Vector::repeat(size.max())),
            Shape::Cone | Shape::Pyramid => return self.prism_within(anchor, size),
        };
        Piece {
            polyhedron,
            to_cell: Transform::scaling_about(anchor, factors),
        }
    }

    /// A tapered shape's sides span all three axes, so a shrunk copy of a slender one would be long.
    /// Its piece is a short cylinder or box, as wide as the shape is at the piece's upper end.
    fn prism_within(&self, anchor: Point, size: Vector) -> Piece<'static> {
        // A tip has no room, so the piece goes no higher than where there is some.
        let wanted = size.x.max(size.z).min(0.5);
        let highest = ((1. - wanted) / (1. - self.top)).min(1.);
        let upper = (anchor.y + (1. - anchor.y) * size.y).min(highest);
        let lower = (upper - size.y).max(0.);
        let width = self.width_at(upper);

        let straight = ShapeId::new(self.shape, 1.).expect("a tapered shape has a straight form");
        let prism = straight.polyhedron();
        let in_prism = prism.nearest(Point::new(anchor.x / width, 0., anchor.z / width));
        let across = (size / width).inf(&Vector::repeat(1.));
        let piece = prism.piece(in_prism, Vector::new(across.x, 1., across.z));
        let mut to_cell =
            Transform::scaling_about(Point::origin(), Vector::new(width, upper - lower, width));
        to_cell.origin.y = lower;
        Piece {
            polyhedron: prism,
            to_cell: &to_cell * &piece.to_cell,
        }
    }
}

/// A small convex solid inside a shape.
pub(crate) struct Piece<'a> {
    pub polyhedron: &'a Polyhedron,
    /// Takes the piece's own cell to that of the shape.
    pub to_cell: Transform,
}
