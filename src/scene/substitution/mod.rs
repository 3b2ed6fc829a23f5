//! Putting one thing in place of all the parts that each call of a shape placed.
//!
//! The parts of a call give a [span]: where they begin, which way they point and how long they are.
//! The scene is then [rebuilt](rebuild) group by group, so what repeated still repeats.

mod carriers;
mod rebuild;
mod span;

pub(crate) use rebuild::{Fit, SectionBox, Substitute};
