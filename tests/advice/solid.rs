//! Advice on solids.
