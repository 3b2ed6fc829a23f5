//! Parts that can be seen through, which are called *glass*.
//!
//! Glass hides nothing, so it is clipped only by the opaque parts, and is painted after them, from the
//! back to the front. The order goes by whole parts. Where two pieces of glass pierce each other, their
//! colours may thus be blended in the wrong order, but both show.

use rayon::prelude::*;

use super::painter::{PaintedPart, Painter};
use crate::drawing::convex::Rect;
use crate::drawing::paths::fills::{self, Patch};
use crate::drawing::paths::{Opacity, Path, abutting, strokes};
use crate::drawing::visibility::raster::DepthBuffer;
use crate::drawing::visibility::{OccluderIndex, ProjectedPart, VisiblePart};
use crate::geometry::{Plane, Point, polygon_normal};

/// What shows of one glass part, within some area of the page.
pub struct Pane {
    order: u64,
    nearest_z: f64,
    opacity: f32,
    painted: PaintedPart,
}

impl Pane {
    /// What the opaque parts of `index` leave in view of a part, within `area`.
    pub fn new(
        painter: &Painter,
        part: &ProjectedPart,
        index: &OccluderIndex,
        area: &Rect,
    ) -> Option<Self> {
        let visible = VisiblePart::among(index, part, area)?;
        Some(Self {
            order: part.order,
            nearest_z: part.nearest_z,
            opacity: part.part.material.opacity,
            painted: painter.visible_part(visible),
        })
    }

    /// Cuts out the samples at which a fine part is in front of the glass.
    pub fn cut_out_fine_parts(&mut self, buffer: &DepthBuffer) {
        let grid = &buffer.grid;
        let is_hidden = |point: &Point| {
            grid.locate(point).is_some_and(|sample| {
                buffer.is_fine(sample) && buffer.depths[grid.index(sample)] > point.z
            })
        };
        let PaintedPart { patches, edges } = std::mem::take(&mut self.painted);
        for patch in patches {
            let Some(normal) = polygon_normal(&patch.corners).try_normalize(0.) else {
                continue;
            };
            let plane = Plane::through(patch.corners[0], normal);
            grid.split(patch.corners, &plane, &is_hidden, &mut |corners, hidden| {
                if !hidden {
                    self.painted.patches.push(Patch { corners, ..patch });
                }
            });
        }
        for edge in edges {
            // A line has lost its depth, so only what is in front of the whole part hides it.
            let hides_line =
                |point: &Point| is_hidden(&Point::new(point.x, point.y, self.nearest_z));
            let stretches = edge.segment.except(grid.size, hides_line).into_iter();
            self.painted
                .edges
                .extend(stretches.map(|stretch| edge.along(stretch)));
        }
    }
}

/// The fills and edges of each part in turn. The panes of one part are joined, so no seam shows.
pub fn paths(mut panes: Vec<Pane>, shortest_edge_widths: f64) -> Vec<Path> {
    panes.sort_by(|a, b| {
        a.nearest_z
            .total_cmp(&b.nearest_z)
            .then(a.order.cmp(&b.order))
    });
    let of_part = |panes: &mut [Pane]| {
        let alpha = (panes[0].opacity * 255.).round().clamp(1., 254.) as u8;
        let mut patches = Vec::new();
        let mut edges = Vec::new();
        for pane in panes {
            patches.append(&mut pane.painted.patches);
            edges.append(&mut pane.painted.edges);
        }
        let mut paths = Vec::new();
        for (colour, polygons) in fills::by_colour(patches) {
            paths.extend(Path::tinted(
                colour,
                Opacity::Glass(alpha),
                abutting::contours(&polygons),
            ));
        }
        paths.extend(strokes::paths(
            strokes::distinct(edges),
            shortest_edge_widths,
        ));
        paths
    };
    let parts = panes.par_chunk_by_mut(|a, b| a.order == b.order);
    parts.flat_map_iter(of_part).collect()
}
