//! The geometry that everything else is built on. It knows nothing of scenes or of files.

// Transforms.
mod angle;
mod transform;

// Convex shapes, and unions of them.
mod bounds;
mod manifold;
mod shape;

// Searching and hashing.
pub(crate) mod hash;
mod index;

pub use bounds::Bounds;
pub use shape::Shape;

pub(crate) use angle::sin_cos_degrees;
pub(crate) use bounds::Ball;
pub(crate) use index::Index;
pub(crate) use manifold::{DisjointSets, Hull, Manifold};
pub(crate) use shape::{CELL_CENTRE, DEFAULT_SEGMENTS, Face, Fineness, Polyhedron};
pub(crate) use shape::{Implicit, Interval, Ray};
pub(crate) use transform::{Matrix, Point, Transform, Vector};
