//! Cutting a fill into paths that are short enough for every reader.
//!
//! A fill of more than [`MAX_VERTICES`] is halved across its longer side, again and again.

use super::abutting;
use super::path::{Contour, MAX_VERTICES, Opacity, Paint, Path, Srgb8, point};
use super::vertices::Vertices;
use crate::drawing::convex::{self, Clipping, Side};
use crate::geometry::{Plane, Vector};

impl Path {
    /// As [`filled`](Self::filled), for a fill that can be seen through. Its pieces cannot overlap.
    pub fn tinted(colour: Srgb8, opacity: Opacity, contours: Vec<Contour>) -> Vec<Self> {
        let mut paths = Self::filled(colour, contours, 0.);
        for path in &mut paths {
            path.opacity = opacity;
        }
        paths
    }

    /// The paths that fill what the contours wind round. Where the fill has to be cut, its pieces
    /// run on into each other by `overlap` millimetres, so that no seam shows.
    pub fn filled(colour: Srgb8, contours: Vec<Contour>, overlap: f64) -> Vec<Self> {
        let mut path = Self {
            colour,
            paint: Paint::Fill,
            opacity: Opacity::Opaque,
            layer: None,
            contours,
        };
        if path.contours.is_empty() {
            return Vec::new();
        }
        if path.vertex_count() <= MAX_VERTICES {
            Vertices::share(&mut path.contours);
            path.contours.shrink_to_fit();
            return vec![path];
        }
        let vertices = path.contours.iter().flat_map(|contour| &*contour.vertices);
        let rect = convex::rect_around(vertices.map(point), 0.);
        let axis = convex::longer_axis(&rect);
        let extent = convex::extent(&rect);
        // Each half must be well short of the whole, or halving would never end.
        let overlap_here = overlap.min(extent / 8.);
        let middle = rect.lower()[axis] + extent / 2.;
        // `outwards` is the direction along the axis, 1 or -1, of the half that is cut away.
        let half = |outwards: f64| {
            let normal = Vector::ith(axis, outwards);
            let cut = Plane::through(Vector::ith(axis, middle).into(), normal);
            inside(&path.contours, &cut.grown(overlap_here / 2.))
        };
        let lower = half(1.);
        let upper = half(-1.);
        // The halves hold all that is needed, so the whole is freed before they are cut in turn.
        drop(path);
        let filled = |contours| Self::filled(colour, contours, overlap);
        let (mut paths, rest) = rayon::join(|| filled(lower), || filled(upper));
        paths.extend(rest);
        paths
    }
}

/// The contours of a filled region, without what lies outside the plane `cut`. Clipping a contour that
/// is not convex leaves sides along the cut that run there and back, which [`abutting`] cancels.
fn inside(contours: &[Contour], cut: &Plane) -> Vec<Contour> {
    let mut whole = Vec::new();
    let mut clipped = Vec::new();
    for contour in contours {
        let corners: Vec<_> = contour.vertices.iter().map(point).collect();
        match cut.side(&corners) {
            Side::Inside => whole.push(contour.clone()),
            _ => clipped.extend(cut.clip(corners)),
        }
    }
    whole.extend(abutting::contours(&clipped));
    whole
}
