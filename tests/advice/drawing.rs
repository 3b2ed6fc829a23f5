//! Advice on drawings.
