//! The few parts that a narrow beam from the page may meet. Finding them once spares each ray of the
//! beam a walk through the hierarchy.

use std::ops::ControlFlow::{Break, Continue};

use super::{COPLANAR, DIRECT, Glass, Hit, Nearest, World};
use crate::drawing::lit::traced_part::TracedPart;
use crate::geometry::{Bounds, Ray};

/// With more candidates than this, a ray finds its part sooner through the hierarchy.
const MOST_CANDIDATES: usize = 24;

/// A part that a beam may meet.
pub struct Candidate<'a> {
    /// The part's number among those that lie in the world directly, and not in an instance.
    part: u32,
    pub target: &'a TracedPart<'a>,
    /// No ray of the beam enters the part before this distance.
    least_distance: f64,
}

impl World<'_> {
    /// The parts that may be met by rays that run along -z, within `radius` of `axis` in x and in y.
    /// The nearest come first. There is no list if it would be long, or if the beam meets an instance.
    pub fn candidates(&self, axis: &Ray, radius: f64) -> Option<Vec<Candidate<'_>>> {
        let start = axis.origin;
        let beam = Bounds {
            min: [start.x - radius, start.y - radius, f64::MIN],
            max: [start.x + radius, start.y + radius, start.z],
        };
        let instances = self.instances.visit_within(&beam, &mut |_, _| Break(()));
        if instances.is_break() {
            return None;
        }
        let mut candidates = Vec::new();
        let search = self.groups[DIRECT].visit_within(&beam, &mut |part, target| {
            if let Some(least_distance) = target.beam_entry(axis, radius) {
                candidates.push(Candidate {
                    part,
                    target,
                    least_distance,
                });
            }
            if candidates.len() > MOST_CANDIDATES {
                return Break(());
            }
            Continue(())
        });
        if search.is_break() {
            return None;
        }
        candidates.sort_by(|a, b| a.least_distance.total_cmp(&b.least_distance));
        Some(candidates)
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
