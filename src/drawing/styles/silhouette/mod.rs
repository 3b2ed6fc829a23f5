//! The style `silhouette`: the united outline and its holes, for a cutter.
//!
//! The *kerf* is the width that a cutter removes. Lengths are millimetres.

mod outlines;
mod tiled;

use rayon::prelude::*;
use rstar::Envelope;

use super::input_output::{Artwork, StyleInput};
use crate::drawing::convex::Segment;
use crate::drawing::limits::MAX_CROSSINGS;
use crate::drawing::paths::{Microns, Paint, Path, Ring, min_feature, union};
use crate::drawing::route::Route;
use crate::drawing::visibility::level_of_detail::Division;
use crate::drawing::visibility::{Dot, PointCloud, ProjectedPart};
use crate::drawing::{Error, Warning};
use outlines::{Region, estimate_crossings, outlines};

/// A hole of fewer square millimetres than this is narrower than any cutter's kerf, so an outlined
/// silhouette leaves it out.
const PINHOLE: f64 = 0.01;

/// The kerf that warnings assume, in millimetres. A cutter removes half of it on each side of the
/// outline, so a place that is narrower than this is cut through.
const KERF: f64 = 0.1;

/// The least features that a warning may offer, in millimetres.
const MENDING_WIDTHS: [u32; 2] = [1, 3];

/// They are offered only on a page with sides of at least this many millimetres, which has room for them.
const LEAST_MENDED_PAGE: f64 = 20.;

/// Whether they join loose pieces is tried only on a tree of at most this many parts, where it is quick.
const MOST_TRIED_PARTS: u64 = 5000;

pub fn draw(input: &StyleInput) -> Result<Artwork, Error> {
    let Region {
        mut rings,
        mut warnings,
    } = united(input)?;
    let ink = input.options.ink_on_paper().bytes();
    let paths = if let Some(width) = input.page.stroke {
        rings.retain(|ring| !ring.is_hole() || ring.area() >= PINHOLE);
        warnings.extend(falls_apart(&rings, input));
        let contours = rings.into_iter().filter_map(|ring| ring.contour());
        Path::batch(ink, Paint::Stroke(Microns::from_mm(width)), contours)
    } else {
        let contours = rings.into_iter().filter_map(|ring| ring.contour());
        Path::filled(ink, contours.collect(), input.page.trap())
    };
    Ok(Artwork {
        paths,
        fine_parts: input.route.detail().fine_parts,
        warnings,
    })
}

/// The silhouette, by the method that suits the options and the size of the tree.
fn united(input: &StyleInput) -> Result<Region, Error> {
    if let Some(width) = input.options.min_feature {
        widened(input, width)
    } else if let Route::Tiled(detail) = input.route {
        tiled::unite(input, detail)
    } else {
        exact(input)
    }
}

/// The union of every part's outline.
fn exact(input: &StyleInput) -> Result<Region, Error> {
    // The route is exact, so no part is fine and `large` holds them all.
    let parts = ProjectedPart::all(&input.route.divide(input.scene).large, &input.page.sun);
    estimate_crossings(&parts, &input.page.rect(), MAX_CROSSINGS).check()?;
    Ok(Region {
        rings: union::united(&outlines(&parts), Vec::new()),
        warnings: Vec::new(),
    })
}

/// The silhouette with nothing narrower than `width`.
fn widened(input: &StyleInput, width: f64) -> Result<Region, Error> {
    let Division { large, fine } = input.route.divide(input.scene);
    let parts = ProjectedPart::all(&large, &input.page.sun);
    // Widened parts run together, so the page has room for about one crossing of two parts in each
    // square of side `width`. Crossings need counting only if so many would pass the limit.
    if input.page.rect().area() / (width * width) > MAX_CROSSINGS as f64 {
        estimate_crossings(&parts, &input.page.rect(), MAX_CROSSINGS).check()?;
    }
    let widened_outlines = |part: &ProjectedPart| {
        // A narrow part also gets a capsule: a band of the full width, with round ends.
        let capsule = if part.breadth < width {
            // The centre line may stop this far short of each end of the part.
            let slack = width / 4.;
            Some(min_feature::capsule(part.centre_line(slack), width))
        } else {
            None
        };
        part.outline().into_iter().chain(capsule)
    };
    let mut outlines: Vec<_> = parts.par_iter().flat_map_iter(widened_outlines).collect();

    // Fine parts, which span less than `cutoff`, become dots, and each dot a disc. A disc must cover
    // the parts that its dot stands for, and reach the discs of their neighbours.
    let cutoff = input.route.detail().cutoff;
    let cloud = PointCloud::new(&fine, cutoff / 2.);
    let diameter = width.max(2. * cutoff);
    let disc = |dot: &Dot| min_feature::capsule(Segment([dot.centre; 2]), diameter);
    outlines.par_extend(cloud.dots().par_iter().map(disc));

    let rings = min_feature::widened(union::united(&outlines, Vec::new()), width);
    let mut warnings = Vec::new();
    if cloud.is_crowded {
        warnings.push(Warning::Crowded);
    }
    Ok(Region { rings, warnings })
}

/// How many pieces a region has as it is drawn, and once the kerf has been cut from it.
fn count_pieces(rings: &[Ring]) -> [usize; 2] {
    let mut left_by_kerf = union::inset(rings, KERF / 2.);
    // Specks smaller than the kerf do not count as pieces.
    left_by_kerf.retain(|ring| ring.area() >= KERF * KERF);
    [rings, &left_by_kerf].map(|rings| rings.iter().filter(|ring| !ring.is_hole()).count())
}

/// Why the region would not come out of a cutter in one piece, if it would not.
fn falls_apart(rings: &[Ring], input: &StyleInput) -> Option<Warning> {
    let [as_drawn, as_cut] = count_pieces(rings);
    let has_room = input
        .page
        .trimmed_size()
        .iter()
        .all(|&side| side >= LEAST_MENDED_PAGE);
    if as_drawn > 1 {
        let joins = |&width: &u32| {
            widened(input, width.into()).is_ok_and(|region| count_pieces(&region.rings) == [1, 1])
        };
        let can_try = has_room && input.scene.part_count() <= MOST_TRIED_PARTS;
        Some(Warning::Loose {
            pieces: as_drawn.max(as_cut),
            mended_by: MENDING_WIDTHS.into_iter().filter(|_| can_try).find(joins),
        })
    } else if as_cut > 1 {
        Some(Warning::HangsByPoints {
            pieces: as_cut,
            mended_by: has_room.then_some(MENDING_WIDTHS[0]),
        })
    } else {
        None
    }
}
