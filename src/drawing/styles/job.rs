//! What a style is given, and what it gives back.

use rayon::prelude::*;

use crate::drawing::paths::{Path, Srgb8};
use crate::drawing::visibility::{
    LevelOfDetail, ProjectedPart, Raster, SampleGrid, level_of_detail,
};
use crate::drawing::{Error, Options, Page};
use crate::progress::Stage;
use crate::scene::{Material, Scene};

/// One drawing to be made.
pub struct Job<'a> {
    /// In page coordinates.
    pub scene: &'a Scene,
    pub page: &'a Page,
    pub options: &'a Options,
    pub progress: &'a (dyn Fn(f64) + Sync),
}

/// A finished drawing.
#[derive(Clone)]
pub struct Artwork {
    /// In the order of painting.
    pub paths: Vec<Path>,
    /// How many parts were too small to draw one by one.
    pub fine_parts: u64,
}

impl<'a> Job<'a> {
    pub fn stage(&self, start: f64, end: f64) -> Stage<'a> {
        Stage::new(self.progress, [start, end])
    }

    /// The parts to draw exactly, the raster that stands in for the others, and how many those are.
    pub fn parts_and_raster(
        &self,
        colour: &(dyn Fn(&Material) -> Srgb8 + Sync),
    ) -> Result<(Vec<ProjectedPart<'a>>, Raster, u64), Error> {
        let size = level_of_detail::sample_size(self.page);
        let detail = LevelOfDetail::new(self.scene, level_of_detail::cutoff(self.scene, size))?;
        let grid = SampleGrid::new(self.page, size);
        let raster = Raster::new(&detail, grid, colour, &self.stage(0., 0.3));
        drop(detail.fine);
        let parts = detail.parts.par_iter();
        let parts = parts.filter(|part| !raster.covers(&level_of_detail::footprint(part)));
        let parts = parts.filter_map(|part| ProjectedPart::new(part, &self.page.sun));
        Ok((
            parts.collect(),
            raster,
            self.scene.part_count() - detail.parts.len() as u64,
        ))
    }
}
