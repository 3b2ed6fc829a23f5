//! Which primitives may overlap, and a greedy colouring of that graph into disjoint batches.
//!
//! Each primitive is tested as its envelope, which is a copy that has grown by more than the union will
//! grow it. An offset is the unit of that growth: see [`tolerance::offset`].

use rayon::prelude::*;

use crate::geometry::{Index, Plane, Point, Vector};
use crate::solid::prepare::Primitive;
use crate::solid::{Error, tolerance};

/// Primitives whose neighbours are looked up at once: enough to keep all cores busy, and few enough
/// that a scene with too many parts in one place is refused before their lists fill the memory.
const CHUNK: usize = 512;

/// An envelope is this many offsets larger than its primitive, which grows by at most two.
const ENVELOPE: f64 = 3.;

/// Envelopes are apart if this many offsets lie between them. The gap is more than a primitive can gain
/// by its random step, or by having its face on the ground drawn down through the bed.
const CLEARANCE: f64 = 4.;

/// The graph of neighbours: primitives that may overlap once they are offset. Any other two stay
/// apart, whatever the seed.
#[derive(Default)]
pub struct Overlaps {
    /// For each primitive, the numbers of the primitives that it may overlap, in rising order.
    pub neighbours: Vec<Vec<u32>>,
    /// For each primitive, the number of its batch. No batch holds two neighbours.
    pub batches: Vec<u32>,
    pub batch_count: u32,
    /// How many pairs of neighbours there are.
    pub pairs: usize,
}

impl Overlaps {
    /// Finds the neighbours and the batches. The union's work grows with the pairs of neighbours, so
    /// too many primitives in one place are refused here, with `Error::TooCrowded`.
    pub fn find(primitives: &[Primitive], offset: f64) -> Result<Self, Error> {
        let envelopes: Vec<_> = primitives
            .par_iter()
            .map(|primitive| Envelope::new(primitive, offset))
            .collect();
        let bounds = |envelope: &Envelope| envelope.primitive.part().bounds().padded(offset);
        let index = Index::new(envelopes.iter().map(bounds));
        let earlier_neighbours = |own: usize| -> Vec<u32> {
            let is_neighbour =
                |other: usize| other < own && !envelopes[other].is_clear_of(&envelopes[own]);
            let mut found = index.all_meeting(bounds(&envelopes[own]), is_neighbour);
            found.sort_unstable();
            found.into_iter().map(|other| other as u32).collect()
        };

        let mut overlaps = Self::default();
        for first in (0..primitives.len()).step_by(CHUNK) {
            let chunk = first..primitives.len().min(first + CHUNK);
            let lists: Vec<_> = chunk.into_par_iter().map(earlier_neighbours).collect();
            for neighbours in lists {
                overlaps.push(neighbours);
            }
            if overlaps.batch_count > tolerance::MOST_BATCHES
                || overlaps.pairs > tolerance::MOST_OVERLAPS
            {
                return Err(Error::TooCrowded);
            }
        }
        Ok(overlaps)
    }

    /// The next primitive goes into the first batch that holds none of its `earlier` neighbours.
    fn push(&mut self, earlier: Vec<u32>) {
        let own = self.batches.len() as u32;
        let mut is_taken = vec![false; self.batch_count as usize];
        for &neighbour in &earlier {
            is_taken[self.batches[neighbour as usize] as usize] = true;
            self.neighbours[neighbour as usize].push(own);
        }
        let first_free = is_taken.iter().position(|&is_taken| !is_taken);
        let batch = first_free.map_or(self.batch_count, |batch| batch as u32);
        self.batch_count = self.batch_count.max(batch + 1);
        self.pairs += earlier.len();
        self.batches.push(batch);
        self.neighbours.push(earlier);
    }
}

/// A primitive at its largest, with planes that it lies behind.
struct Envelope<'a> {
    primitive: Primitive<'a>,
    /// The planes of its flat faces.
    planes: Vec<Plane>,
    /// Points of it: its middle, and then its corners, unless it is round.
    points: Vec<Point>,
    /// The direction of the original's own y, along which a slim part is usually longest.
    spine: Vector,
    /// `CLEARANCE`, in millimetres.
    clearance: f64,
}

impl<'a> Envelope<'a> {
    fn new(original: &'a Primitive, offset: f64) -> Self {
        let primitive = original.offset(ENVELOPE * offset);
        let mut points = vec![primitive.transform.point(primitive.polyhedron.centroid())];
        if !primitive.polyhedron.shape.is_round() {
            points.extend(primitive.corners());
        }
        let mut envelope = Self {
            primitive,
            points,
            planes: Vec::new(),
            spine: original.transform.axis(1),
            clearance: CLEARANCE * offset,
        };
        let to_printer = original.transform.normal_matrix();
        for Plane { normal, .. } in original.polyhedron.planes() {
            let plane = envelope.tangent((to_printer * normal).normalize());
            envelope.planes.push(plane);
        }
        envelope
    }

    /// The plane with this normal that touches the envelope, and has it behind.
    fn tangent(&self, normal: Vector) -> Plane {
        Plane {
            normal,
            offset: self.primitive.part().support(normal),
        }
    }

    /// Whether the whole envelope is more than the clearance in front of `plane`.
    fn lies_beyond(&self, plane: Plane) -> bool {
        // For most planes the first few points tell, which spares a search of all the corners.
        let is_beyond = |point: &Point| plane.distance(point) > self.clearance;
        self.points.iter().all(is_beyond)
            && (!self.primitive.polyhedron.shape.is_round()
                || -self.primitive.part().support(-plane.normal) > plane.offset + self.clearance)
    }

    /// Whether the `other` lies beyond one of its faces.
    fn faces_away_from(&self, other: &Self) -> bool {
        let to_middle = |point: &Point| (point - self.points[0]).norm_squared();
        let mut nearest = &other.points[0];
        let mut least = f64::INFINITY;
        for point in &other.points {
            if to_middle(point) < least {
                (nearest, least) = (point, to_middle(point));
            }
        }
        // This one point is behind most of the planes, if the two overlap.
        (self.planes.iter())
            .any(|&plane| plane.distance(nearest) > self.clearance && other.lies_beyond(plane))
    }

    /// A partial separating axis test: whether a plane parts the two, among the faces of both and a
    /// few guesses. It may miss a pair that is apart, which then counts as neighbours and does no harm
    /// to the union.
    fn is_clear_of(&self, other: &Self) -> bool {
        if self.faces_away_from(other) || other.faces_away_from(self) {
            return true;
        }
        let centre = |envelope: &Self| Vector::from(envelope.primitive.part().centre());
        let between = centre(other) - centre(self);
        let across_both = self.spine.cross(&other.spine);
        // The double cross product keeps only the component of `between` that is square to the spine.
        let away_from = |spine: Vector| spine.cross(&between).cross(&spine);
        // Each points from this envelope towards the other: from centre to centre, square to both
        // spines, and square to each spine alone. The dot product serves only to give the right sign.
        let guesses = [
            between,
            across_both * across_both.dot(&between),
            away_from(self.spine),
            away_from(other.spine),
        ];
        guesses
            .into_iter()
            .filter_map(|guess| guess.try_normalize(0.))
            .any(|normal| other.lies_beyond(self.tangent(normal)))
    }
}
