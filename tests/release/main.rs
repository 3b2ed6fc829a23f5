//! The two promises: what follows the last release's manual keeps working, and what users stored
//! keeps opening. An expected value here changes only if it was wrong.
//!
//! `.ci/semver` holds the public Rust items. Stored links and `.blend` files need a browser and
//! Blender, so `tests/readers` holds those.

#[cfg(feature = "cli")]
mod commands;
mod trees;
