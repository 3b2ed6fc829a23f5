//! All that is known of each shape. Code elsewhere asks a shape for its properties, and every match
//! here is exhaustive, so a new shape does not compile until it has them all.

mod clip;
mod fineness;
mod id;
mod inside;
mod polyhedron;
mod tessellation;

pub(crate) use clip::{Implicit, Interval, Ray};
pub(crate) use fineness::Fineness;
pub(crate) use id::ShapeId;
pub(crate) use polyhedron::{Face, Polyhedron};
pub(crate) use tessellation::DEFAULT_SEGMENTS;

use super::{Point, Vector};

/// The centre of the cell that every shape fills.
pub(crate) const CELL_CENTRE: Point = Point::new(0., 0.5, 0.);

/// What fills a part's cell, which spans x and z in -0.5..0.5 and y in 0..1. Every shape is convex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// The whole cell.
    Box,
    /// The ball that touches all six sides.
    Sphere,
    /// A cylinder about the y axis. A disc is a thin one.
    Cylinder,
    /// A triangular prism on the cell's base, its ridge along z at x = 0. A ridge elsewhere is a
    /// sheared transform.
    Wedge,
    /// A convex polyhedron that fills a fork.
    Joint,
    /// A cylinder that narrows from its base to a smaller [top](crate::Part::top), or to a point.
    Cone,
    /// A box that narrows likewise.
    Pyramid,
}

/// The exact surface of a shape, from which its support function, nearest points and intersections
/// with rays follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ExactSurface {
    /// The six planes of the cell.
    Cell,
    /// Round about the cell's centre.
    Ball,
    /// Round about the y axis, with flat ends.
    Tube,
    /// As a tube, but narrowing evenly upwards.
    Cone,
    /// The faces of its [`Polyhedron`].
    Planes,
}

impl Shape {
    /// The shapes that a turtle can place.
    #[cfg(test)]
    pub(crate) const PLACEABLE: [Self; 6] = [
        Self::Box,
        Self::Sphere,
        Self::Cylinder,
        Self::Wedge,
        Self::Cone,
        Self::Pyramid,
    ];

    #[inline]
    pub(crate) fn exact_surface(self) -> ExactSurface {
        match self {
            Self::Box => ExactSurface::Cell,
            Self::Sphere => ExactSurface::Ball,
            Self::Cylinder => ExactSurface::Tube,
            Self::Cone => ExactSurface::Cone,
            Self::Wedge | Self::Pyramid | Self::Joint => ExactSurface::Planes,
        }
    }

    /// 1 for each axis of the cell along which the shape is round, and 0 for the others.
    #[inline]
    pub(crate) fn round_axes(self) -> Vector {
        match self.exact_surface() {
            ExactSurface::Ball => Vector::repeat(1.),
            ExactSurface::Tube | ExactSurface::Cone => Vector::new(1., 0., 1.),
            ExactSurface::Cell | ExactSurface::Planes => Vector::zeros(),
        }
    }

    /// Whether some of the surface is curved.
    #[inline]
    pub(crate) fn is_round(self) -> bool {
        self.round_axes() != Vector::zeros()
    }

    /// Whether all of the surface is curved, so that the shape has no flat end.
    #[inline]
    pub(crate) fn is_ball(self) -> bool {
        self.exact_surface() == ExactSurface::Ball
    }

    /// Whether the shape is round about its y axis, between flat ends.
    #[inline]
    pub(crate) fn is_tube(self) -> bool {
        self.is_round() && !self.is_ball()
    }

    /// Whether the shape is the whole cell.
    #[inline]
    pub(crate) fn fills_cell(self) -> bool {
        self.exact_surface() == ExactSurface::Cell
    }

    /// Whether the shape is its base, drawn up along y, with or without narrowing.
    pub(crate) fn is_column(self) -> bool {
        match self {
            Self::Box | Self::Cylinder | Self::Cone | Self::Pyramid => true,
            Self::Sphere | Self::Wedge | Self::Joint => false,
        }
    }

    /// Whether the top is a smaller copy of the base, or a point.
    #[inline]
    pub(crate) fn tapers(self) -> bool {
        match self {
            Self::Cone | Self::Pyramid => true,
            Self::Box | Self::Sphere | Self::Cylinder | Self::Wedge | Self::Joint => false,
        }
    }

    /// Whether the shape narrows from its base to a ridge along z.
    pub(crate) fn has_ridge(self) -> bool {
        match self {
            Self::Wedge => true,
            Self::Box
            | Self::Sphere
            | Self::Cylinder
            | Self::Cone
            | Self::Pyramid
            | Self::Joint => false,
        }
    }

    /// Whether each part of this shape has a polyhedron of its own.
    #[inline]
    pub(crate) fn is_joint(self) -> bool {
        self == Self::Joint
    }

    /// A point's offset from the centre of a ball, or from the axis of a cylinder or a cone.
    #[inline]
    fn outwards(self, point: Point) -> Vector {
        let keep_if_round = |along, round| if round > 0. { along } else { 0. };
        (point - CELL_CENTRE).zip_map(&self.round_axes(), keep_if_round)
    }

    /// See [`Polyhedron::round_normal`].
    #[inline]
    fn round_normal(self, top: f64, point: Point) -> Vector {
        let mut normal = self.outwards(point);
        if self.tapers() {
            // A tip faces straight up.
            let radius = normal.norm();
            normal.y = if radius > 0. {
                radius * (1. - top) / 2.
            } else {
                1.
            };
        }
        normal
    }
}

#[cfg(test)]
mod tests;
