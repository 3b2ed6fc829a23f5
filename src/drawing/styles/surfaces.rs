//! Painting the faces that show, and their edges, in the colours of a [`Shader`].

use rayon::prelude::*;

use super::job::{Artwork, Job};
use crate::drawing::Error;
use crate::drawing::convex::rect_around;
use crate::drawing::paths::Srgb8;
use crate::drawing::paths::fills::{self, Patch};
use crate::drawing::paths::strokes::{self, Line, LineWeights};
use crate::drawing::visibility::{OccluderIndex, VisiblePart, level_of_detail};
use crate::geometry::Vector;
use crate::scene::Material;

/// A trap is this fraction of the page's longer side: over a pixel when the page fills a screen.
const TRAP_FRACTION: f64 = 1. / 600.;

/// A trap is also at least this many pixels.
const TRAP_PIXELS: f64 = 1.5;

/// A part that is fewer traps broad than this is small: it lies on an underlay.
const SMALL_TRAPS: f64 = 3.;

/// So does one up to this broad, if edges are drawn over all its seams.
const SMALL_EDGED_TRAPS: f64 = 16.;

/// How a style colours surfaces.
pub trait Shader: Sync {
    /// The colour of faces too small to tell apart.
    fn mean(&self, material: &Material) -> Srgb8;

    /// The colour of a face with this unit normal, on a part that has room for so many tones.
    fn face(&self, material: &Material, _normal: &Vector, _room: f64) -> Srgb8 {
        self.mean(material)
    }
}

pub fn paint(job: &Job, shader: &dyn Shader) -> Result<Artwork, Error> {
    let [width, height] = job.page.size();
    let trap = (TRAP_FRACTION * width.max(height)).max(TRAP_PIXELS * job.page.pixel());
    let weights = job
        .page
        .stroke
        .map(|widest| LineWeights::new(widest, job.options));
    let (parts, raster, fine_parts) = job.parts_and_raster(&|material| shader.mean(material))?;

    let (index, stage) = (OccluderIndex::new(&parts), job.stage(0.3, 0.7));
    let seen = parts.par_iter().enumerate().map(|(number, part)| {
        let mut visible = VisiblePart::new(&index, number);
        let width = weights.and_then(|weights| weights.width(part.breadth));
        let edged = width.is_some() && !part.is_round();
        let traps = part.breadth / trap;
        let small = traps
            < if edged {
                SMALL_EDGED_TRAPS
            } else {
                SMALL_TRAPS
            };
        let small = small.then(|| shader.mean(part.material));
        let mut patches = Vec::new();
        for face in visible.faces() {
            let colour = shader.face(part.material, &face.facet.plane.normal, traps);
            let polygons = face.polygons.iter();
            let exposed = polygons.filter(|corners| !raster.covers(&rect_around(*corners, 0.)));
            patches.extend(exposed.cloned().map(|corners| Patch {
                corners,
                colour,
                small,
            }));
        }
        stage.step(parts.len());
        (
            patches,
            width.map_or(Vec::new(), |width| Line::all(visible.lines(), width)),
        )
    });
    let (patches, lines): (Vec<_>, Vec<_>) = seen.unzip();
    drop(index);
    drop(parts);

    let sample_size = (fine_parts > 0).then(|| level_of_detail::sample_size(job.page));
    let faces = || fills::paths(patches.into_iter().flatten().collect(), trap, sample_size);
    let edges = || strokes::paths(lines.concat(), job.options.ink.bytes(), true);
    let samples = || fills::paths(raster.patches(), trap, sample_size);
    let (faces, (edges, samples)) = rayon::join(faces, || rayon::join(edges, samples));
    let paths = [faces, edges, samples].into_iter().flatten().collect();
    Ok(Artwork { paths, fine_parts })
}
