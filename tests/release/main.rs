//! What release `d766f80` promised. An expected value here changes only if it was wrong.

#[cfg(feature = "cli")]
mod command;
mod items;
#[cfg(feature = "cli")]
mod routes;
mod trees;
