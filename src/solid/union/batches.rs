//! Sorting primitives into batches, within which no two touch.
//!
//! A batch is a valid mesh as it stands, so a tree of any size needs only as many booleans as it has
//! batches: a few dozen. No work is spent on uniting primitives that never meet.

use rayon::prelude::*;

use crate::geometry::{Index, Vector};
use crate::scene::Part;
use crate::solid::prepare::Primitive;
use crate::solid::{Error, tolerance};

/// Primitives whose neighbours are looked up at once.
const CHUNK: usize = 1024;

/// The numbers of the primitives in each batch. Primitives of one batch stay apart however they are offset.
pub fn sort(primitives: &[Primitive], offset: f64) -> Result<Vec<Vec<usize>>, Error> {
    let envelopes: Vec<_> = primitives
        .par_iter()
        .map(|primitive| Envelope::new(primitive, offset))
        .collect();
    let index = Index::new(envelopes.iter().map(|envelope| envelope.part.bounds()));
    let earlier_neighbours = |b: usize| -> Vec<usize> {
        let near = index.meeting(envelopes[b].part.bounds());
        near.filter(|&a| a < b && !envelopes[a].is_clear_of(&envelopes[b]))
            .collect()
    };

    // Each primitive goes into the first batch that holds none of its neighbours.
    let mut batches: Vec<Vec<usize>> = Vec::new();
    let mut batch_of = Vec::with_capacity(primitives.len());
    while batch_of.len() < primitives.len() {
        let chunk = batch_of.len()..primitives.len().min(batch_of.len() + CHUNK);
        for neighbours in chunk
            .into_par_iter()
            .map(earlier_neighbours)
            .collect::<Vec<_>>()
        {
            let mut taken = vec![false; batches.len()];
            for neighbour in neighbours {
                taken[batch_of[neighbour]] = true;
            }
            let batch = taken
                .iter()
                .position(|taken| !taken)
                .unwrap_or(batches.len());
            if batch == tolerance::MOST_BATCHES {
                return Err(Error::TooCrowded);
            }
            batches.resize(batches.len().max(batch + 1), Vec::new());
            batches[batch].push(batch_of.len());
            batch_of.push(batch);
        }
    }
    Ok(batches)
}

/// A primitive at its largest, with planes that it lies behind.
struct Envelope<'a> {
    part: Part<'a>,
    /// The primitive has `normal · p < offset` for each.
    planes: Vec<(Vector, f64)>,
    /// More than a primitive can move when it settles on the bed, or lose to its own offset.
    clearance: f64,
}

impl<'a> Envelope<'a> {
    fn new(primitive: &'a Primitive, offset: f64) -> Self {
        let part = primitive.offset(3. * offset);
        let (polyhedron, to_scene) = (part.polyhedron, part.transform.normal_matrix());

        let normals = polyhedron
            .planes()
            .map(|(normal, _)| (to_scene * normal).normalize());
        Self {
            planes: normals
                .map(|normal| (normal, part.support(normal)))
                .collect(),
            part,
            clearance: 4. * offset,
        }
    }

    /// Whether a plane is found between the two. For some that are apart, none is.
    fn is_clear_of(&self, other: &Self) -> bool {
        let beyond = |envelope: &Self, (normal, offset): (Vector, f64)| {
            -envelope.part.support(-normal) > offset + self.clearance
        };
        let between = Vector::from(other.part.centre()) - Vector::from(self.part.centre());
        let [own_axis, other_axis] = [self, other].map(|envelope| envelope.part.transform.axis(1));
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
