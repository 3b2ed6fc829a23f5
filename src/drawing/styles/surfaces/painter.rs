//! The coloured patches and the edges of one part.

use crate::drawing::convex::{self, Rect};
use crate::drawing::paths::fills::Patch;
use crate::drawing::paths::strokes::{Line, LineWeights};
use crate::drawing::paths::{Path, Srgb8};
use crate::drawing::styles::job::Job;
use crate::drawing::visibility::{OccluderIndex, ProjectedPart, Shadows, VisiblePart};
use crate::geometry::Vector;
use crate::scene::Material;

/// A part that is fewer traps broad than this is small: it lies on an underlay.
const SMALL_TRAPS: f64 = 3.;

/// So does a face of which less shows than a square this broad, if edges are drawn over its seams.
const SMALL_EDGED_TRAPS: f64 = 16.;

/// How a style colours surfaces, in the sun or `shaded` from it.
pub trait Shader: Sync {
    /// The colour of faces too small to tell apart.
    fn mean(&self, material: &Material, shaded: bool) -> Srgb8;

    /// The colour of a face with this unit normal, on a part that has room for so many tones.
    fn face(&self, material: &Material, _normal: &Vector, _room: f64, shaded: bool) -> Srgb8 {
        self.mean(material, shaded)
    }

    /// The colour of the shadow on the ground.
    fn ground(&self) -> Srgb8 {
        self.mean(&Material::default(), true)
    }
}

/// The fills of a drawing, and the edges that go between them.
pub struct Painting {
    pub under_edges: Vec<Path>,
    pub edges: Vec<Line>,
    pub over_edges: Vec<Path>,
}

pub struct Painter<'a> {
    pub job: &'a Job<'a>,
    pub shader: &'a dyn Shader,
    pub shadows: Option<&'a Shadows<'a>>,
    /// Whether each colour is to be printed alone, and so can have no underlay.
    pub separate: bool,
    pub trap: f64,
    weights: Option<LineWeights>,
}

impl<'a> Painter<'a> {
    pub fn new(
        job: &'a Job<'a>,
        shader: &'a dyn Shader,
        shadows: Option<&'a Shadows<'a>>,
        separate: bool,
    ) -> Self {
        let weights = job
            .page
            .stroke
            .map(|widest| LineWeights::new(widest, job.options));
        Self {
            job,
            shader,
            shadows,
            separate,
            trap: job.page.trap(),
            weights,
        }
    }

    /// Whether a part is too small for traps to hide its seams.
    pub fn is_small(&self, part: &ProjectedPart) -> bool {
        !self.separate && part.breadth < SMALL_TRAPS * self.trap
    }

    /// What shows within `area` of the part of this number.
    pub fn part(
        &self,
        index: &OccluderIndex,
        number: usize,
        area: &Rect,
    ) -> (Vec<Patch>, Vec<Line>) {
        let (part, Some(visible)) = (&index.parts[number], VisiblePart::new(index, number, area))
        else {
            return Default::default();
        };
        let weights = self
            .weights
            .filter(|weights| part.breadth >= weights.small());
        let edges = weights.map_or(Vec::new(), |weights| {
            let pen = weights.pen(part.breadth, self.job.options.ink.bytes());
            visible
                .lines()
                .into_iter()
                .map(|line| pen.along(line))
                .collect()
        });
        let (material, traps) = (part.part.material, part.breadth / self.trap);
        let seams_hidden = weights.is_some() && !part.is_round() && !self.separate;

        let lit_and_shaded = match self.shadows {
            Some(shadows) => shadows.on_part(part, visible.fragments()),
            None => [visible.fragments(), Vec::new()],
        };
        let (mut patches, mean) = (
            Vec::new(),
            self.shader.mean(material, self.shadows.is_some()),
        );
        for (mut fragments, shaded) in lit_and_shaded.into_iter().zip([false, true]) {
            fragments.sort_by_key(|fragment| fragment.face);

            for face in fragments.chunk_by_mut(|a, b| a.face == b.face) {
                let colour = self.shader.face(
                    material,
                    &part.facet(face[0].face).plane.normal,
                    traps,
                    shaded,
                );
                let area: f64 = face
                    .iter()
                    .map(|fragment| convex::area(&fragment.corners))
                    .sum();
                let small = self.is_small(part)
                    || seams_hidden && area < (SMALL_EDGED_TRAPS * self.trap).powi(2);
                let small = small.then_some(mean);
                let polygons = face
                    .iter_mut()
                    .map(|fragment| std::mem::take(&mut fragment.corners));
                patches.extend(polygons.map(|corners| Patch {
                    corners,
                    colour,
                    small,
                }));
            }
        }
        (patches, edges)
    }
}
