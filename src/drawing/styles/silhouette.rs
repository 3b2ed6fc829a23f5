//! The style `silhouette`: the united outline and its holes, for a cutter.

use rayon::prelude::*;

use super::job::{Artwork, Job};
use crate::drawing::Error;
use crate::drawing::paths::{Microns, Paint, Path, merge, union};
use crate::drawing::visibility::{ProjectedPart, level_of_detail};

/// Where there is a raster, no island or hole has fewer samples than this: no cutter could cut it.
const LEAST_SAMPLES: f64 = 1.5;

pub fn draw(job: &Job) -> Result<Artwork, Error> {
    let ink = job.options.ink.bytes();
    let (parts, raster, fine_parts) = job.parts_and_raster(&|_| ink)?;
    let outlines: Vec<_> = parts
        .par_iter()
        .filter_map(ProjectedPart::outline)
        .collect();
    let samples = raster.patches();
    let samples: Vec<_> = samples.iter().map(|patch| &patch.corners[..]).collect();
    let least_area = match samples.len() {
        0 => 0.,
        _ => LEAST_SAMPLES * level_of_detail::sample_size(job.page).powi(2),
    };
    let shapes = union::shapes(&outlines, merge::join(&samples), least_area);
    let outlined = job.page.stroke.map(Microns::from_mm).map(Paint::Stroke);
    let paths = Path::batch(ink, outlined.unwrap_or(Paint::Fill), shapes);
    Ok(Artwork { paths, fine_parts })
}
