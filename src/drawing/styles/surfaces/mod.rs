//! Painting the faces that show, and their edges, in the colours of a [`Shader`].

mod glass;
mod painter;
mod painting;
mod raster_fills;
mod sparse;
mod tiled;

use rayon::prelude::*;

pub use painter::{Printing, Shader};

use super::input_output::{Artwork, StyleInput};
use crate::drawing::convex::everywhere;
use crate::drawing::paths::{Opacity, Paint, Path, abutting, fills, strokes};
use crate::drawing::route::Route;
use crate::drawing::shadows::Shadows;
use crate::drawing::visibility::{OccluderIndex, ProjectedPart, VisiblePart, crossings};
use crate::drawing::{Error, Warning};
use glass::Pane;
use painter::Painter;
use painting::Painting;

/// An edge is left out if no more of it shows than this many times its width. So short a stretch is
/// seen through a gap between other parts, and would be a mere black dot.
const SHORTEST_EDGE_WIDTHS: f64 = 1.;

/// The fraction of the drawing's progress that is done once every part has been clipped.
const PROGRESS_AFTER_CLIPPING: f64 = 0.7;

/// Paints the shadow on the ground, the faces and their edges.
pub fn paint(
    input: &StyleInput,
    shader: &dyn Shader,
    shadows: Option<&Shadows>,
    printing: Printing,
) -> Result<Artwork, Error> {
    let painter = Painter::new(input, shader, shadows, printing);
    let painting = if let Route::Tiled(detail) = input.route {
        tiled::paint(&painter, detail)?
    } else {
        exactly(&painter)?
    };
    let edges = strokes::paths(strokes::distinct(painting.edges), SHORTEST_EDGE_WIDTHS);
    let mut paths = ground(&painter);
    paths.extend(painting.under_edges);
    paths.extend(edges);
    paths.extend(painting.over_edges);
    if printing == Printing::Separated {
        sort_into_layers(&mut paths, input);
    }
    paths.extend(glass::paths(painting.glass, SHORTEST_EDGE_WIDTHS));
    let mut artwork = Artwork::new(paths, input.route.detail().fine_parts);
    if painting.is_crowded {
        artwork.warn(Warning::Crowded);
    }
    Ok(artwork)
}

/// Paints the whole page at once, with every part clipped.
fn exactly(painter: &Painter) -> Result<Painting, Error> {
    let input = painter.input;
    let mut parts = ProjectedPart::all(&input.route.divide(input.scene).large, &input.page.sun);
    let glass: Vec<_> = parts
        .extract_if(.., |part| part.part.material.opacity < 1.)
        .collect();
    let index = OccluderIndex::new(&parts);
    let stage = input.stage_until(PROGRESS_AFTER_CLIPPING);
    crossings::check_sample(&index)?;
    let seen = index.filter_map(|number| {
        stage.step(index.window_count());
        let part = painter.visible_part(VisiblePart::new(&index, number, &everywhere())?);
        Some((part.patches, part.edges))
    });
    let (patches_by_part, edges_by_part): (Vec<_>, Vec<_>) = seen.into_iter().unzip();
    let pane = |part| Pane::new(painter, part, &index, &everywhere());
    let glass = glass.par_iter().filter_map(pane).collect();
    index.crossings.check()?;
    if let Some(shadows) = painter.shadows {
        shadows.check_crossings()?;
    }

    let mut patches: Vec<_> = patches_by_part.into_iter().flatten().collect();
    // Very thin patches against bare paper would look too dark on an underlay, so they are taken out
    // and painted afterwards, with none.
    let sparse = fills::by_colour(sparse::take(&mut patches, input.page));
    let mut under_edges = fills::paths(patches, painter.trap);
    under_edges.par_extend(sparse.into_par_iter().flat_map_iter(|(colour, polygons)| {
        Path::filled(colour, abutting::contours(&polygons), painter.trap)
    }));
    Ok(Painting {
        under_edges,
        edges: edges_by_part.concat(),
        over_edges: Vec::new(),
        glass,
        is_crowded: false,
    })
}

/// The shadow on the ground. The tree stands on the ground and is seen from above, so it is simply
/// painted over its shadow, with no clipping.
fn ground(painter: &Painter) -> Vec<Path> {
    let fragments = painter.shadows.map_or(Vec::new(), Shadows::on_ground);
    let polygons: Vec<_> = fragments
        .iter()
        .flatten()
        .map(|fragment| &fragment.corners)
        .collect();
    let contours = abutting::contours(&polygons);
    match painter.shader.ground() {
        (colour, Opacity::Opaque) => Path::filled(colour, contours, painter.trap),
        (colour, opacity) => Path::tinted(colour, opacity, contours),
    }
}

/// Gives each ink of the palette a layer, numbered from 1, and the ink of the edges the next.
///
/// Each fill is trapped under its darker neighbours, so the lightest ink is printed first. Edges are
/// printed last.
fn sort_into_layers(paths: &mut [Path], input: &StyleInput) {
    let of_edges = input.inks.len();
    let place = |path: &Path| match path.paint {
        Paint::Fill => input.inks.iter().position(|&ink| ink == path.colour),
        Paint::Stroke(_) => None,
    };
    paths.sort_by_key(|path| {
        (
            place(path).is_none(),
            fills::darkness(path.colour),
            path.colour,
        )
    });
    for path in paths {
        path.layer = Some(1 + place(path).unwrap_or(of_edges));
    }
}
