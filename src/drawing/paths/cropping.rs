//! Cutting paths off at the edge of a window. Plotters ignore clip paths, so the cut must be real.
//!
//! A fill's contours are clipped as polygons, by Sutherland and Hodgman's method. A stroke is cut
//! where its centre line leaves the window, so windows that abut share out its length exactly.

use rayon::prelude::*;
use rstar::Envelope;

use super::abutting;
use super::path::{Contour, Microns, Opacity, Paint, Path, Vertex, point, vertex};
use super::vertices::Vertices;
use crate::drawing::convex::{self, Rect, Segment};
use crate::geometry::Plane;

impl Path {
    /// What lies within `window` of some paths, in order. If a fill is then too long, its pieces
    /// run on into each other by `overlap` millimetres.
    pub fn all_within(paths: &[Self], window: &Rect, overlap: f64) -> Vec<Self> {
        let within = |path: &Self| {
            let contours = path.contours_within(window);
            let mut pieces = match path.paint {
                Paint::Fill if path.opacity == Opacity::Opaque => {
                    Self::filled(path.colour, contours, overlap)
                }
                Paint::Fill => Self::tinted(path.colour, path.opacity, contours),
                Paint::Stroke(_) => Self::batch(path.colour, path.paint, contours),
            };
            for piece in &mut pieces {
                piece.layer = path.layer;
            }
            pieces
        };
        paths.par_iter().flat_map_iter(within).collect()
    }

    /// The contours that paint what this path does within `window`.
    fn contours_within(&self, window: &Rect) -> Vec<Contour> {
        let sides = convex::sides(window);
        // A contour that touches the window's edge is not kept whole, since a line along the edge may
        // belong to the next window.
        let inner = convex::grown(window, -Microns(1).mm() / 2.);
        let mut kept = Vec::new();
        let mut cut_fills = Vec::new();
        for contour in &self.contours {
            let rect = contour.rect();
            if !convex::meet(&rect, window) {
                continue;
            }
            if inner.contains_envelope(&rect) {
                kept.push(contour.clone());
            } else if self.paint == Paint::Fill {
                let corners = contour.vertices.iter().map(point).collect();
                cut_fills.extend(convex::cropped(corners, window));
            } else {
                kept.extend(stretches_inside(contour, &sides));
            }
        }
        // Clipping a contour that is not convex leaves sides along the window's edge that run there
        // and back. Joining cancels such sides.
        kept.extend(abutting::contours(&cut_fills));
        kept
    }

    pub fn translate(&mut self, shift: Vertex) {
        for contour in &mut self.contours {
            let shifted = |&[x, y]: &Vertex| [x + shift[0], y + shift[1]];
            contour.vertices = Vec::from_iter(contour.vertices.iter().map(shifted)).into();
        }
        Vertices::share(&mut self.contours);
    }
}

/// The stretches of a stroke that are inside the sides of a window.
fn stretches_inside(stroke: &Contour, sides: &[Plane; 4]) -> Vec<Contour> {
    // A line along the edge between two windows is drawn only in the window to its right, or above it.
    // So a window owns the lines along its left and bottom sides, whose outward normals are negative.
    let owns_lines_along = |side: &Plane| side.normal.x + side.normal.y < 0.;
    let mut stretches: Vec<Vec<Vertex>> = Vec::new();
    for ends in stroke.sides() {
        let side = Segment(ends.each_ref().map(point));
        let Some(portion) = side.portion_inside(sides, owns_lines_along) else {
            continue;
        };
        let [from, to] = side.part(portion).0.each_ref().map(vertex);
        if from == to {
            continue;
        }
        match stretches.last_mut() {
            Some(stretch) if stretch.last() == Some(&from) => stretch.push(to),
            _ => stretches.push(vec![from, to]),
        }
    }
    let open = |vertices: Vec<_>| Contour {
        vertices: vertices.into(),
        closed: false,
    };
    stretches.into_iter().map(open).collect()
}
