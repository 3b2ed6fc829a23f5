//! What is left of a segment once convex polygons in its plane have covered parts of it.

use super::polytope::PolygonSide;
use crate::geometry::{Point, Vector};

/// A segment that lies within a facet: one of its sides, or a side of a section by it.
#[derive(Clone, Copy)]
pub struct Chord {
    pub from: Point,
    pub to: Point,
}

/// Where a stretch of a segment ends.
#[derive(Clone, Copy)]
pub struct Endpoint {
    /// From 0 at the segment's start to 1 at its end.
    pub at: f64,
    /// The facet that crosses the segment there, unless that is a vertex of the segment's own polytope.
    pub facet: Option<u32>,
}

/// Disjoint stretches of one segment, each from its start to its end.
#[derive(Default)]
pub struct Stretches(Vec<[Endpoint; 2]>);

impl Endpoint {
    pub const START: Self = Self {
        at: 0.,
        facet: None,
    };
    pub const END: Self = Self {
        at: 1.,
        facet: None,
    };

    pub fn new(at: f64, facet: u32) -> Self {
        Self {
            at,
            facet: Some(facet),
        }
    }
}

impl Chord {
    pub fn point(self, endpoint: Endpoint) -> Point {
        self.from + (self.to - self.from) * endpoint.at
    }

    /// Where the segment's line enters and leaves a convex polygon, if the segment meets it. Both lie
    /// in a plane with this `normal`. The entry may lie before the segment's start, and the exit past
    /// its end.
    pub fn clip(self, normal: Vector, polygon: &[PolygonSide]) -> Option<[Endpoint; 2]> {
        let direction = self.to - self.from;
        let left = normal.cross(&direction);
        let mut entry = None;
        let mut exit = None;
        let mut side = polygon.last()?;
        // How far each end of the side lies to the left of the line, times the segment's length.
        let mut start_to_left = left.dot(&(side.start - self.from));
        for next in polygon {
            let end_to_left = left.dot(&(next.start - self.from));
            if (start_to_left > 0.) != (end_to_left > 0.) {
                let fraction = start_to_left / (start_to_left - end_to_left);
                let crossing = (side.start - self.from) + (next.start - side.start) * fraction;
                let at = direction.dot(&crossing) / direction.norm_squared();
                // An anticlockwise outline crosses to the line's left where the line leaves it.
                if end_to_left > 0. {
                    exit = Some(Endpoint::new(at, side.facet));
                } else {
                    entry = Some(Endpoint::new(at, side.facet));
                }
            }
            side = next;
            start_to_left = end_to_left;
        }
        let entry = entry?;
        let exit = exit?;
        if entry.at < 1. && exit.at > 0. {
            Some([entry, exit])
        } else {
            None
        }
    }
}

impl Stretches {
    /// Starts again from one stretch.
    pub fn reset(&mut self, whole: [Endpoint; 2]) {
        self.0.clear();
        self.0.push(whole);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = [Endpoint; 2]> {
        self.0.iter().copied()
    }

    /// Removes all between `entry` and `exit`. The stretches are disjoint, so at most one of them holds
    /// the exit and goes on past it.
    pub fn subtract(&mut self, [entry, exit]: [Endpoint; 2]) {
        // A stretch that is hit keeps what lies before `entry`, and is dropped if that is nothing.
        // What lies after `exit` is added as a new stretch.
        let mut past_exit = None;
        self.0.retain_mut(|[start, end]| {
            if exit.at > start.at && entry.at < end.at {
                if past_exit.is_none() && exit.at < end.at {
                    past_exit = Some([exit, *end]);
                }
                *end = entry;
            }
            start.at < end.at
        });
        if let Some(stretch) = past_exit {
            self.0.push(stretch);
        }
    }
}
