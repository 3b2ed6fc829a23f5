//! Advice on scripts.
