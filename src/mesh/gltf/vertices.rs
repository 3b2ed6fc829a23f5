//! The vertices of one primitive: their extent, and their bytes.

use crate::mesh::tessellation::{Placement, Template};
use crate::scene::Material;

/// Interleaved vertices: a position, perhaps a normal, and perhaps a colour.
#[derive(Clone, Copy)]
pub(in crate::mesh) struct Vertices {
    pub count: usize,
    pub normals: bool,
    pub colours: bool,
    pub extent: Extent,
}

/// The least and greatest coordinates, as written.
#[derive(Clone, Copy)]
pub(in crate::mesh) struct Extent {
    pub min: [f32; 3],
    pub max: [f32; 3],
}

impl Extent {
    pub const EMPTY: Self = Self {
        min: [f32::INFINITY; 3],
        max: [f32::NEG_INFINITY; 3],
    };

    #[inline(always)]
    pub fn with(mut self, point: [f32; 3]) -> Self {
        for (i, c) in point.into_iter().enumerate() {
            // Unlike `min` and `max`, these need not look for NaN.
            self.min[i] = if c < self.min[i] { c } else { self.min[i] };
            self.max[i] = if c > self.max[i] { c } else { self.max[i] };
        }
        self
    }
}

impl Vertices {
    pub fn stride(&self) -> usize {
        12 + 12 * usize::from(self.normals) + 8 * usize::from(self.colours)
    }

    pub fn bytes(&self) -> usize {
        self.count * self.stride()
    }

    /// Counts a part's vertices.
    #[inline(always)]
    pub(super) fn add(&mut self, template: &Template, placement: &Placement) {
        self.count += template.vertices.len();
        self.extent = if template.is_cell {
            let [low, high] = placement.extreme_corners();
            self.extent.with(low).with(high)
        } else {
            template
                .positions
                .iter()
                .map(|&point| placement.position(point))
                .fold(self.extent, Extent::with)
        };
    }

    /// Fills `words` with a part's vertices.
    #[inline(always)]
    pub(super) fn encode(
        &self,
        template: &Template,
        placement: &Placement,
        material: &Material,
        words: &mut [[u8; 4]],
    ) {
        if template.is_cell && !self.colours {
            for (word, coordinate) in words[..24]
                .iter_mut()
                .zip(placement.corners().as_flattened())
            {
                *word = coordinate.to_le_bytes();
            }
            return;
        }
        let stride = self.stride() / 4;
        for (vertex, &[position, _]) in words.chunks_exact_mut(stride).zip(&template.vertices) {
            vertex[..3].copy_from_slice(
                &placement
                    .position(template.positions[position as usize])
                    .map(f32::to_le_bytes),
            );
        }
        if self.normals {
            let turn = placement.normals();
            for (vertex, &[_, normal]) in words.chunks_exact_mut(stride).zip(&template.vertices) {
                vertex[3..6].copy_from_slice(
                    &turn(template.normals[normal as usize]).map(f32::to_le_bytes),
                );
            }
        }
        if self.colours {
            let colour = colour_words(material);
            words
                .chunks_exact_mut(stride)
                .for_each(|vertex| vertex[stride - 2..].copy_from_slice(&colour));
        }
    }
}

/// Linear red, green and blue, and opacity, in 16 bits each.
pub(in crate::mesh) fn colour_words(material: &Material) -> [[u8; 4]; 2] {
    let [r, g, b] = material.colour.linear();
    let [r, g, b, a] = [r, g, b, material.opacity.into()].map(|c| (c * 65_535. + 0.5) as u32);
    [r | g << 16, b | a << 16].map(u32::to_le_bytes)
}
