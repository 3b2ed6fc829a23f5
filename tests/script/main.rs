//! The language.

#[path = "../common/mod.rs"]
mod common;

mod additions;
mod conformance;
mod errors;
mod files;
mod limits;
mod names;
mod randomness;
mod rewriting;
mod spellings;
