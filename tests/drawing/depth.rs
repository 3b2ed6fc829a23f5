//! Deep trees.
