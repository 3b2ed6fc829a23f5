//! The style `flat`: each part in its exact colour.

use super::job::{Artwork, Job};
use super::surfaces::{self, Shader};
use crate::drawing::{Error, paths::Srgb8};
use crate::scene::Material;

pub fn draw(job: &Job) -> Result<Artwork, Error> {
    surfaces::paint(job, &Unlit)
}

struct Unlit;

impl Shader for Unlit {
    fn mean(&self, material: &Material) -> Srgb8 {
        material.colour.bytes()
    }
}
