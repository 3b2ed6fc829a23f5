//! The geometry that everything else is built on. It knows nothing of scenes or of files.

// Transforms.
mod angle;
mod transform;

// Convex shapes, and polygons.
mod bounds;
mod hull;
mod outline;
mod plane;
mod polygon;
mod shape;
mod triangulate;

// Searching and hashing.
mod disjoint_sets;
pub(crate) mod hash;
mod index;
mod work_limit;

pub use bounds::Bounds;
pub use shape::Shape;

pub(crate) use angle::sin_cos_degrees;
pub(crate) use bounds::{Ball, extremes, greater, lesser};
pub(crate) use disjoint_sets::DisjointSets;
pub(crate) use hull::Hull;
pub(crate) use index::Index;
pub(crate) use outline::outline;
pub(crate) use plane::Plane;
pub(crate) use polygon::{centroid, cycle, polygon_normal, triangle_normal};
pub(crate) use shape::{CELL_CENTRE, DEFAULT_SEGMENTS, Face, Fineness, Polyhedron, ShapeId};
pub(crate) use shape::{Implicit, Interval, Ray};
pub(crate) use transform::{Matrix, Point, Transform, Vector};
pub(crate) use triangulate::triangulate;
pub(crate) use work_limit::WorkLimit;

/// A hash map and a hash set that number their keys in the order in which they first came.
pub(crate) type IndexMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
pub(crate) type IndexSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
