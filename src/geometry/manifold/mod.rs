//! What `manifold-rust` does for us. Its version is pinned, since this module, and no other, uses
//! its internals.

mod boolean;
mod hull;

pub(crate) use boolean::Manifold;
pub(crate) use hull::Hull;
pub(crate) use manifold_rust::disjoint_sets::DisjointSets;
