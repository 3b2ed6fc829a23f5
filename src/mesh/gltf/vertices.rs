//! The vertices of one primitive: their extent, and their bytes.

use std::iter::repeat;

use gltf_json::Accessor;
use gltf_json::accessor::{ComponentType, Type};
use gltf_json::mesh::Semantic;
use gltf_json::validation::Checked::Valid;

use super::document::{Attributes, Document, accessor};
use crate::mesh::tessellation::{Placement, Template};
use crate::scene::Material;

/// Interleaved vertices: a position, and then those attributes that they have, in this order.
#[derive(Clone, Copy)]
pub(super) struct Vertices {
    pub count: usize,
    pub normals: bool,
    pub uvs: bool,
    pub colours: bool,
    pub extent: Extent,
}

/// The least and greatest coordinates, as written.
#[derive(Clone, Copy)]
pub(super) struct Extent {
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

    /// Gives an accessor these bounds.
    pub fn bound(self, accessor: Accessor) -> Accessor {
        Accessor {
            min: Some(self.min.to_vec().into()),
            max: Some(self.max.to_vec().into()),
            ..accessor
        }
    }
}

impl Vertices {
    /// No vertices yet, with the attributes that `template` has.
    pub fn new(template: &Template, colours: bool) -> Self {
        Self {
            count: 0,
            normals: !template.normals.is_empty(),
            uvs: !template.uvs.is_empty(),
            colours,
            extent: Extent::EMPTY,
        }
    }

    #[inline]
    pub fn stride(&self) -> usize {
        12 + 12 * usize::from(self.normals)
            + 8 * usize::from(self.uvs)
            + 8 * usize::from(self.colours)
    }

    pub fn bytes(&self) -> usize {
        self.count * self.stride()
    }

    /// Describes them as the next vertices to be streamed.
    pub fn describe(&self, document: &mut Document) -> Attributes {
        use ComponentType::{F32, U16};
        let (view, mut offset) = (document.stream(self.count, self.stride()), 0);
        let mut next = |component: ComponentType, kind: Type| {
            let start = offset;
            offset += component.size() * kind.multiplicity();
            accessor(view, start, self.count, component, kind)
        };
        let normalized = |accessor| Accessor {
            normalized: true,
            ..accessor
        };
        let all = [
            (
                Semantic::Positions,
                Some(self.extent.bound(next(F32, Type::Vec3))),
            ),
            (
                Semantic::Normals,
                self.normals.then(|| next(F32, Type::Vec3)),
            ),
            (
                Semantic::TexCoords(0),
                self.uvs.then(|| next(F32, Type::Vec2)),
            ),
            (
                Semantic::Colors(0),
                self.colours.then(|| normalized(next(U16, Type::Vec4))),
            ),
        ];
        let add = |(semantic, accessor): (_, Option<Accessor>)| {
            Some((Valid(semantic), document.root.push(accessor?)))
        };
        all.into_iter().filter_map(add).collect()
    }

    /// Counts a part's vertices.
    #[inline(always)]
    pub fn add(&mut self, template: &Template, placement: &Placement) {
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
    pub fn encode(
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
        let mut columns = Columns {
            words,
            stride: self.stride() / 4,
            filled: 0,
        };
        let corners = template.vertices.iter();
        let positions = corners
            .clone()
            .map(|corner| placement.position(template.positions[corner.position as usize]));
        columns.floats(positions);
        if self.normals {
            let normals = corners
                .clone()
                .map(|corner| template.normals[corner.normal as usize]);
            columns.floats(normals.map(placement.normals()));
        }
        if self.uvs {
            // glTF's v runs down the image.
            let uvs = template.uvs.coordinates(placement);
            columns.floats(
                corners
                    .map(|corner| uvs[corner.uv as usize])
                    .map(|[u, v]| [u, 1. - v]),
            );
        }
        if self.colours {
            columns.words(repeat(colour_words(material)));
        }
    }
}

/// Interleaved vertices, filled one attribute at a time.
struct Columns<'a> {
    words: &'a mut [[u8; 4]],
    stride: usize,
    /// How many words of each vertex are filled.
    filled: usize,
}

impl Columns<'_> {
    #[inline(always)]
    fn words<const N: usize>(&mut self, values: impl Iterator<Item = [[u8; 4]; N]>) {
        for (vertex, value) in self.words.chunks_exact_mut(self.stride).zip(values) {
            vertex[self.filled..][..N].copy_from_slice(&value);
        }
        self.filled += N;
    }

    #[inline(always)]
    fn floats<const N: usize>(&mut self, values: impl Iterator<Item = [f32; N]>) {
        self.words(values.map(|value| value.map(f32::to_le_bytes)));
    }
}

/// Linear red, green and blue, and opacity, in 16 bits each.
pub(super) fn colour_words(material: &Material) -> [[u8; 4]; 2] {
    let [r, g, b] = material.colour.linear();
    let [r, g, b, a] = [r, g, b, material.opacity.into()].map(|c| (c * 65_535. + 0.5) as u32);
    [r | g << 16, b | a << 16].map(u32::to_le_bytes)
}
