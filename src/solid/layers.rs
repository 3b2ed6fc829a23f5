//! Sorting pieces into layers, within which no two touch.
//!
//! A layer is a valid mesh as it stands, so a tree of any size needs only as many booleans as it has
//! layers: a few dozen. No work is spent on uniting pieces that never meet.

use rayon::prelude::*;

use super::piece::Piece;
use super::{Error, tolerance};
use crate::geometry::{Index, Vector};
use crate::scene::Part;

/// Pieces whose neighbours are looked up at once.
const BATCH: usize = 1024;

/// The numbers of the pieces in each layer. Pieces of one layer stay apart however they grow.
pub fn sort(pieces: &[Piece], growth: f64) -> Result<Vec<Vec<usize>>, Error> {
    let bodies: Vec<_> = pieces
        .par_iter()
        .map(|piece| Body::new(piece, growth))
        .collect();
    let index = Index::new(bodies.iter().map(|body| body.part.bounds()));
    let earlier_neighbours = |b: usize| -> Vec<usize> {
        let near = index.meeting(bodies[b].part.bounds());
        near.filter(|&a| a < b && !bodies[a].is_clear_of(&bodies[b]))
            .collect()
    };

    // Each piece goes into the first layer that holds none of its neighbours.
    let mut layers: Vec<Vec<usize>> = Vec::new();
    let mut layer_of = Vec::with_capacity(pieces.len());
    while layer_of.len() < pieces.len() {
        let batch = layer_of.len()..pieces.len().min(layer_of.len() + BATCH);
        for neighbours in batch
            .into_par_iter()
            .map(earlier_neighbours)
            .collect::<Vec<_>>()
        {
            let mut taken = vec![false; layers.len()];
            for neighbour in neighbours {
                taken[layer_of[neighbour]] = true;
            }
            let layer = taken
                .iter()
                .position(|taken| !taken)
                .unwrap_or(layers.len());
            if layer == tolerance::MOST_LAYERS {
                return Err(Error::TooCrowded);
            }
            layers.resize(layers.len().max(layer + 1), Vec::new());
            layers[layer].push(layer_of.len());
            layer_of.push(layer);
        }
    }
    Ok(layers)
}

/// A piece at its largest, with planes that it lies behind.
struct Body<'a> {
    part: Part<'a>,
    /// The piece has `normal · p < offset` for each.
    planes: Vec<(Vector, f64)>,
    /// More than a piece can move when it settles on the bed, or lose to its own growth.
    clearance: f64,
}

impl<'a> Body<'a> {
    fn new(piece: &'a Piece, growth: f64) -> Self {
        let part = piece.grown(3. * growth);
        let (polyhedron, to_scene) = (part.polyhedron, part.transform.normal_matrix());

        let normals = polyhedron
            .planes()
            .map(|(normal, _)| (to_scene * normal).normalize());
        Self {
            planes: normals
                .map(|normal| (normal, part.support(normal)))
                .collect(),
            part,
            clearance: 4. * growth,
        }
    }

    /// Whether a plane is found between the two. For some that are apart, none is.
    fn is_clear_of(&self, other: &Self) -> bool {
        let beyond = |body: &Self, (normal, offset): (Vector, f64)| {
            -body.part.support(-normal) > offset + self.clearance
        };
        let between = Vector::from(other.part.centre()) - Vector::from(self.part.centre());
        let [own_axis, other_axis] = [self, other].map(|body| body.part.transform.axis(1));
        let across = own_axis.cross(&other_axis);
        let aside = |axis: Vector| axis.cross(&between).cross(&axis);
        let guesses = [
            between,
            across * across.dot(&between),
            aside(own_axis),
            aside(other_axis),
        ];
        let mut guesses = guesses
            .into_iter()
            .filter_map(|guess| guess.try_normalize(0.));
        self.planes.iter().any(|&plane| beyond(other, plane))
            || other.planes.iter().any(|&plane| beyond(self, plane))
            || guesses.any(|normal| beyond(other, (normal, self.part.support(normal))))
    }
}
