//! Where a contour keeps its vertices.

use std::ops::{Deref, Range};
use std::sync::Arc;

use super::path::{Contour, Microns, Vertex, nearest_integer};
use crate::geometry::Point;

/// A run of vertices, in a list that the contours of one path share.
///
/// A poster has millions of contours. With an allocation for each they would take half as much memory
/// again, and leave the heap in such small pieces that all other allocation slows down.
#[derive(Clone, Debug)]
pub struct Vertices {
    list: Arc<Vec<Vertex>>,
    run: Range<u32>,
}

impl Vertices {
    /// Moves the vertices of some contours into one list.
    pub fn share(contours: &mut [Contour]) {
        let runs: Vec<&[Vertex]> = contours.iter().map(|contour| &*contour.vertices).collect();
        let list = Arc::new(runs.concat());
        let mut end = 0;
        for contour in contours {
            let start = end;
            end += contour.vertices.len() as u32;
            contour.vertices = Self {
                list: Arc::clone(&list),
                run: start..end,
            };
        }
    }
}

impl From<Vec<Vertex>> for Vertices {
    fn from(vertices: Vec<Vertex>) -> Self {
        Self {
            run: 0..vertices.len() as u32,
            list: Arc::new(vertices),
        }
    }
}

impl Deref for Vertices {
    type Target = [Vertex];

    #[inline]
    fn deref(&self) -> &[Vertex] {
        &self.list[self.run.start as usize..self.run.end as usize]
    }
}

/// Closed contours in the making, with no allocation for each.
#[derive(Default)]
pub struct Polygons {
    list: Vec<Vertex>,
    runs: Vec<Range<u32>>,
}

impl Polygons {
    /// Adds a polygon with its corners rounded to multiples of `step`, unless rounding merges so many
    /// corners that fewer than three are left.
    pub fn add(&mut self, corners: &[Point], step: Microns) {
        let rounded =
            |mm: f64| Microns(nearest_integer(mm * Microns::PER_MM / f64::from(step.0)) * step.0);
        let start = self.list.len();
        self.list.reserve(corners.len());
        for corner in corners {
            let vertex = [corner.x, corner.y].map(rounded);
            if self.list[start..].last() != Some(&vertex) {
                self.list.push(vertex);
            }
        }
        if self.list.len() - start < 3 {
            self.list.truncate(start);
        } else {
            self.runs.push(start as u32..self.list.len() as u32);
        }
    }

    pub fn contours(self) -> Vec<Contour> {
        let list = Arc::new(self.list);
        let contour = |run| Contour {
            vertices: Vertices {
                list: Arc::clone(&list),
                run,
            },
            closed: true,
        };
        self.runs.into_iter().map(contour).collect()
    }
}
