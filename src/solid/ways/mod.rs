//! Other ways to print a tree: the fixes for what was refused, and advice on what was made.
//!
//! A fix is a [`proposal`] that has passed a trial, which prepares the tree and plans any kit, but
//! unites nothing.

mod advice;
mod fixes;
mod heights;
mod proposal;

pub use advice::{advise, relief};
pub use fixes::{explain, for_large_pieces};
pub use proposal::is_buried;
