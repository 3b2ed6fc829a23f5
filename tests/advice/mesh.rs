//! Advice on meshs.
