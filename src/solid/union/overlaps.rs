//! Which primitives may overlap, and a greedy colouring of that graph into disjoint batches.

use rayon::prelude::*;

use crate::geometry::{Index, Vector};
use crate::scene::Part;
use crate::solid::prepare::Primitive;
use crate::solid::{Error, tolerance};

/// Primitives whose neighbours are looked up at once.
const CHUNK: usize = 512;

/// Primitives that are not neighbours stay apart however they are offset.
#[derive(Default)]
pub struct Overlaps {
    /// Those of each primitive, in order.
    pub neighbours: Vec<Vec<u32>>,
    /// That of each primitive, which holds none of its neighbours.
    pub batches: Vec<u32>,
    pub batch_count: u32,
}

impl Overlaps {
    /// The union's work grows with the pairs of neighbours, so this is where a heap is refused.
    pub fn find(primitives: &[Primitive], offset: f64) -> Result<Self, Error> {
        let envelopes: Vec<_> = (primitives.par_iter())
            .map(|primitive| Envelope::new(primitive, offset))
            .collect();
        let bounds = |envelope: &Envelope| envelope.part.bounds().padded(offset);
        let index = Index::new(envelopes.iter().map(bounds));
        let earlier_neighbours = |b: usize| -> Vec<u32> {
            let is_neighbour = |a: usize| a < b && !envelopes[a].is_clear_of(&envelopes[b]);
            let mut found = index.all_meeting(bounds(&envelopes[b]), is_neighbour);
            found.sort_unstable();
            found.into_iter().map(|a| a as u32).collect()
        };

        let (mut overlaps, mut pairs) = (Self::default(), 0);
        for first in (0..primitives.len()).step_by(CHUNK) {
            let chunk = (first..primitives.len().min(first + CHUNK)).into_par_iter();
            for neighbours in chunk.map(earlier_neighbours).collect::<Vec<_>>() {
                pairs += neighbours.len();
                overlaps.push(neighbours);
            }
            if overlaps.batch_count > tolerance::MOST_BATCHES || pairs > tolerance::MOST_OVERLAPS {
                return Err(Error::TooCrowded);
            }
        }
        Ok(overlaps)
    }

    /// The next primitive goes into the first batch that holds none of its `earlier` neighbours.
    fn push(&mut self, earlier: Vec<u32>) {
        let mut taken = vec![false; self.batch_count as usize];
        for &neighbour in &earlier {
            taken[self.batches[neighbour as usize] as usize] = true;
            self.neighbours[neighbour as usize].push(self.batches.len() as u32);
        }
        let batch = taken.iter().take_while(|&&taken| taken).count() as u32;
        self.batch_count = self.batch_count.max(batch + 1);
        self.batches.push(batch);
        self.neighbours.push(earlier);
    }
}

/// A primitive at its largest, with planes that it lies behind.
struct Envelope<'a> {
    part: Part<'a>,
    /// The primitive has `normal · p < offset` for each.
    planes: Vec<(Vector, f64)>,
    /// More than a primitive can leave its envelope by, at a slanted face or at its sole.
    clearance: f64,
}

impl<'a> Envelope<'a> {
    fn new(primitive: &'a Primitive, offset: f64) -> Self {
        let part = primitive.offset(3. * offset);
        let (polyhedron, to_scene) = (part.polyhedron, part.transform.normal_matrix());

        let normals = polyhedron
            .planes()
            .map(|(it, _)| (to_scene * it).normalize());
        Self {
            planes: normals.map(|it| (it, part.support(it))).collect(),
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
