//! Where to cut a tree, and how each piece is to lie. Nothing is united yet.
//!
//! - A *portion* is a length of a limb, or a whole primitive that is not divided.
//! - A *node* is a portion in the spanning tree that says which portion holds which. Its *weight* is the
//!   surface area of all that grows from it, itself included.
//! - A *site* is a place between a node and its parent that has room for a peg, so a cut may go there.
//!   A *poor* site is cut only if nothing else fits the bed.
//! - A *section* is a set of nodes that no site divides. A piece is one or more sections, and its *foot*
//!   is its node nearest to the root.
//! - A *pose* is a way for a piece to lie on the bed.

// The steps, in order.
mod portions;

mod tree;

mod sites;

mod sections;

mod colours;

mod choose;

mod piece;

pub mod collisions;

pub mod blueprint;

mod marking;

// It runs them.
mod planner;

// What the steps measure with.
mod distance;
mod support;

pub use collisions::TRAVEL;
pub use piece::PlannedPiece;
pub use planner::{Plan, thick_limbs};
