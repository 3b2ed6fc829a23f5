//! The style `lines`: the edges that show, for a pen plotter.

use rayon::prelude::*;

use super::job::{Artwork, Job};
use crate::drawing::Error;
use crate::drawing::paths::strokes::{self, Line, LineWeights};
use crate::drawing::visibility::{
    LevelOfDetail, OccluderIndex, ProjectedPart, VisiblePart, level_of_detail,
};

/// Parts too small to outline are left out.
pub fn draw(job: &Job) -> Result<Artwork, Error> {
    let weights = LineWeights::new(job.page.stroke.ok_or(Error::NoStroke)?, job.options);
    let cutoff = level_of_detail::cutoff(job.scene, level_of_detail::sample_size(job.page));
    let parts = LevelOfDetail::new(job.scene, cutoff.max(weights.smallest_outline()))?.parts;
    let fine_parts = job.scene.part_count() - parts.len() as u64;
    let parts = parts
        .par_iter()
        .filter_map(|part| ProjectedPart::new(part, &job.page.sun));
    let parts: Vec<_> = parts.collect();
    let (index, stage) = (OccluderIndex::new(&parts), job.stage(0., 0.7));
    let lines = parts.par_iter().enumerate().filter_map(|(number, part)| {
        stage.step(parts.len());
        Some(Line::all(
            VisiblePart::new(&index, number).lines(),
            weights.width(part.breadth)?,
        ))
    });
    let paths = strokes::paths(
        lines.flatten_iter().collect(),
        job.options.ink.bytes(),
        false,
    );
    Ok(Artwork { paths, fine_parts })
}
