//! The few parts that a narrow beam from the page may see. Finding them once spares each ray of the
//! beam a walk through the hierarchy.

use std::ops::ControlFlow::{Break, Continue};

use super::{COPLANAR, DIRECT, Glass, Hit, Nearest, World};
use crate::drawing::lit::traced_part::{Beam, TracedPart};
use crate::geometry::{Bounds, Ray};

/// With more candidates than this, a ray finds its part sooner through the hierarchy.
const MOST_CANDIDATES: usize = 24;

/// A part that a beam may meet.
pub struct Candidate<'a> {
    /// The part's number among those that lie in the world directly, and not in an instance.
    pub part: u32,
    pub target: &'a TracedPart<'a>,
    /// No ray of the beam enters the part before this distance.
    least_distance: f64,
}

impl World<'_> {
    /// The parts that may show to the rays of a beam, with the nearest first. There is no list if it
    /// would be long, or if the beam meets an instance.
    pub fn candidates(&self, beam: &Beam) -> Option<Vec<Candidate<'_>>> {
        let start = beam.axis.origin;
        let mut in_sight = Bounds {
            min: [start.x - beam.radius, start.y - beam.radius, f64::MIN],
            max: [start.x + beam.radius, start.y + beam.radius, start.z],
        };
        let instances = self
            .instances
            .visit_within(&mut in_sight, &mut |_, _, _| Break(()));
        if instances.is_break() {
            return None;
        }
        let mut found = Found {
            candidates: Vec::new(),
            hidden_beyond: f64::INFINITY,
        };
        let parts = &self.groups[DIRECT];
        let search = parts.visit_within(&mut in_sight, &mut |part, target, in_sight| {
            found.offer(beam, part, target);
            in_sight.min[2] = start.z - found.hidden_beyond;
            if found.candidates.len() > MOST_CANDIDATES {
                return Break(());
            }
            Continue(())
        });
        if search.is_break() {
            return None;
        }
        let mut candidates = found.candidates;
        candidates.sort_by(|a, b| a.least_distance.total_cmp(&b.least_distance));
        Some(candidates)
    }
}

/// The candidates of a beam, among the parts offered so far.
struct Found<'a> {
    candidates: Vec<Candidate<'a>>,
    /// By this distance an opaque part has stopped the whole beam.
    hidden_beyond: f64,
}

impl<'a> Found<'a> {
    #[inline]
    fn offer(&mut self, beam: &Beam, part: u32, target: &'a TracedPart<'a>) {
        let Some(least_distance) = target.earliest_entry(beam) else {
            return;
        };
        if least_distance > self.hidden_beyond {
            return;
        }
        self.candidates.push(Candidate {
            part,
            target,
            least_distance,
        });
        if target.material.opacity == 1.
            && let Some(latest) = target.latest_entry(beam)
        {
            // A later part in the same plane still shows.
            self.hidden_beyond = self.hidden_beyond.min(latest + 2. * COPLANAR);
            self.candidates
                .retain(|it| it.least_distance <= self.hidden_beyond);
        }
    }
}

impl Candidate<'_> {
    /// The first face that stops a ray, given the `candidates` of its beam.
    #[inline]
    pub fn nearest(candidates: &[Self], ray: &Ray, glass: Glass) -> Option<Hit> {
        let mut nearest = Nearest::new(glass);
        for candidate in candidates {
            if candidate.least_distance > nearest.limit + COPLANAR {
                break;
            }
            nearest.offer(ray, None, candidate.part, candidate.target);
        }
        nearest.hit
    }
}
