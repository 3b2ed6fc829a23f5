//! The style `silhouette`: the united outline and its holes, for a cutter.

use rayon::prelude::*;
use rstar::Envelope;

use super::input_output::{Artwork, StyleInput};
use crate::drawing::convex::{self, Polygon, Segment};
use crate::drawing::paths::{Microns, Paint, Path, Ring, abutting, min_feature, trace, union};
use crate::drawing::tolerance::SAME_LINE;
use crate::drawing::visibility::level_of_detail::{self, footprint};
use crate::drawing::visibility::raster::{SampleGrid, Tile};
use crate::drawing::visibility::{
    LevelOfDetail, OccluderIndex, PointCloud, ProjectedPart, check_intricacy,
};
use crate::drawing::{Error, Warning};

/// Where there is a raster, no island or hole has fewer samples than this: no cutter could cut it.
const LEAST_SAMPLES: f64 = 1.5;

/// A hole of fewer square millimetres than this is narrower than any cutter's kerf.
const PINHOLE: f64 = 0.01;

/// What is narrower than this, in millimetres, is cut through by the kerf on either side.
const KERF: f64 = 0.1;

pub fn draw(input: &StyleInput) -> Result<Artwork, Error> {
    let least = input.options.min_feature.unwrap_or(0.) / 2.;
    let detail = LevelOfDetail::new(input.scene, input.page, least)?;
    let mut rings = match (input.options.min_feature, detail.fine_parts) {
        (Some(width), _) => widened(input, detail, width),
        (None, 0) => exact(input, detail)?,
        (None, _) => tiled(input, detail),
    };
    rings.retain(|ring| !ring.is_hole() || ring.area() >= PINHOLE);

    let warnings = Vec::from_iter(input.page.stroke.and_then(|_| falls_apart(&rings)));
    let ink = input.options.ink.bytes();
    let contours = rings.into_iter().filter_map(|ring| ring.contour());
    let paths = match input.page.stroke {
        Some(width) => Path::batch(ink, Paint::Stroke(Microns::from_mm(width)), contours),
        None => Path::filled(ink, contours.collect(), input.page.trap()),
    };
    Ok(Artwork {
        paths,
        fine_parts: detail.fine_parts,
        warnings,
    })
}

fn exact(input: &StyleInput, detail: LevelOfDetail) -> Result<Vec<Ring>, Error> {
    let parts = ProjectedPart::all(&detail.divide_scene(input.scene).0, &input.page.sun);
    check_intricacy(&OccluderIndex::new(&parts))?;
    Ok(union::united(&outlines(&parts), Vec::new()))
}

fn outlines(parts: &[ProjectedPart]) -> Vec<Polygon> {
    let outlines = parts.par_iter().filter_map(ProjectedPart::outline);
    outlines.collect()
}

/// The silhouette with nothing narrower than `width`.
fn widened(input: &StyleInput, detail: LevelOfDetail, width: f64) -> Vec<Ring> {
    let (parts, fine) = detail.divide_scene(input.scene);
    let parts = ProjectedPart::all(&parts, &input.page.sun);
    let widened = |part: &ProjectedPart| {
        let capsule = (part.breadth < width)
            .then(|| min_feature::capsule(part.centre_line(width / 4.), width));
        part.outline().into_iter().chain(capsule)
    };
    let mut outlines: Vec<_> = parts.par_iter().flat_map_iter(widened).collect();
    let cloud = PointCloud::new(&fine, detail.cutoff / 2.);
    let disc =
        |(point, _)| min_feature::capsule(Segment([point; 2]), width.max(2. * detail.cutoff));
    outlines.par_extend(cloud.points().map(disc));
    min_feature::widened(union::united(&outlines, Vec::new()), width)
}

/// The silhouette of a deep tree, united a tile at a time.
fn tiled(input: &StyleInput, detail: LevelOfDetail) -> Vec<Ring> {
    let grid = SampleGrid::new(&input.page.rect(), level_of_detail::sample_size(input.page));
    let (tiles, stage) = (
        Tile::all(input.scene, detail, &grid, 0.),
        input.stage(0., 0.9),
    );
    let shows = |ring: &Ring| ring.area() >= LEAST_SAMPLES * grid.size.powi(2);
    let rings = tiles.par_iter().with_max_len(1).map(|tile| {
        let (own, rings) = (tile.own.rect(), unite_tile(input, tile));
        let within = |ring: &Ring| own.contains_envelope(&convex::rect_around(&ring.0, SAME_LINE));
        let (mut whole, rest): (Vec<_>, Vec<_>) = rings.into_iter().partition(within);
        whole.retain(shows);
        stage.step(tiles.len());
        let cropped = rest
            .into_iter()
            .filter_map(|it| convex::cropped(it.0, &own));
        (whole, cropped.collect::<Vec<_>>())
    });
    let (whole, cropped): (Vec<_>, Vec<_>) = rings.unzip();
    let mut joined = abutting::join(&cropped.into_iter().flatten().collect::<Vec<_>>());
    joined.retain(shows);
    // Whatever lies inside a ring is smaller, and so is cut first.
    let mut rings = Vec::new();
    for mut group in whole.into_iter().chain([joined]) {
        group.sort_by_cached_key(|ring| ring.area().to_bits());
        rings.extend(group);
    }
    rings
}

/// The samples that are fine or inside the tree, and the outlines of the parts that reach past them.
fn unite_tile(input: &StyleInput, tile: &Tile) -> Vec<Ring> {
    let (mut parts, buffer) = tile.render();
    let (grid, interior) = (&buffer.grid, buffer.interior());
    let is_solid = |sample| interior[grid.index(sample)] || buffer.is_fine(sample);
    parts.retain(|(_, part)| !grid.touching(&footprint(part)).samples().all(is_solid));
    let mut solid = Vec::new();
    trace::rings(
        grid,
        |sample| u32::from(is_solid(sample)),
        |_, corners| solid.push(Ring(corners.to_vec())),
    );
    let outlines = outlines(&ProjectedPart::all(&parts, &input.page.sun)).into_iter();
    let cropped = outlines.filter_map(|outline| convex::cropped(outline, &grid.rect()));
    union::united(&cropped.collect::<Vec<_>>(), solid)
}

/// Why the region would not come out of a cutter in one piece, if it would not.
fn falls_apart(rings: &[Ring]) -> Option<Warning> {
    let count = |rings: &[Ring]| rings.iter().filter(|ring| !ring.is_hole()).count();
    let (pieces, mut left) = (count(rings), union::inset(rings, KERF / 2.));
    left.retain(|ring| ring.area() >= KERF * KERF);
    match (pieces, count(&left)) {
        (2.., cut) => Some(Warning::Loose {
            pieces: pieces.max(cut),
        }),
        (_, pieces @ 2..) => Some(Warning::HangsByPoints { pieces }),
        _ => None,
    }
}
