//! The vertices of one primitive: their extent, and their bytes.

use std::iter::repeat;

use gltf_json::accessor::{ComponentType, Type};
use gltf_json::mesh::{MorphTarget, Semantic};

use super::document::{Attributes, Document, accessor};
use super::extent::Extent;
use super::morph::{Morph, displacements};
use crate::mesh::animation::RigBinding;
use crate::mesh::tessellation::{Placement, Template};
use crate::scene::Material;

/// Interleaved vertices: a position, and then those attributes that they have, in this order.
#[derive(Clone, Copy)]
pub(super) struct Vertices {
    pub count: usize,
    extent: Extent,
    normals: bool,
    uvs: bool,
    colours: bool,
    /// Whether they have a bone and its weight.
    skinned: bool,
    morph: Option<Morph>,
}

impl Vertices {
    /// No vertices yet, with the attributes that a part needs.
    pub fn new(template: &Template, binding: RigBinding, colours: bool) -> Self {
        Self {
            count: 0,
            normals: !template.normals.is_empty(),
            uvs: !template.uvs.is_empty(),
            colours,
            skinned: binding.bone.is_some(),
            morph: binding.shrinkage.map(Morph::new),
            extent: Extent::EMPTY,
        }
    }

    #[inline]
    pub fn stride(&self) -> usize {
        let pairs = usize::from(self.uvs) + usize::from(self.colours) + usize::from(self.skinned);
        12 + 12 * usize::from(self.normals) + 8 * pairs + 24 * usize::from(self.morph.is_some())
    }

    pub fn bytes(&self) -> usize {
        self.count * self.stride()
    }

    /// Describes them as the next vertices to be streamed, in a tree that grows in `stages`.
    pub fn describe(
        &self,
        document: &mut Document,
        stages: usize,
    ) -> (Attributes, Option<Vec<MorphTarget>>) {
        use {ComponentType::*, Type::*};
        let (view, mut offset) = (document.stream(self.count, self.stride()), 0);
        let mut next = |component: ComponentType, kind: Type| {
            let start = offset;
            offset += component.size() * kind.multiplicity();
            accessor(view, start, self.count, component, kind)
        };
        let mut all = vec![(Semantic::Positions, self.extent.bound(next(F32, Vec3)))];
        for (semantic, present, component, kind, normalized) in [
            (Semantic::Normals, self.normals, F32, Vec3, false),
            (Semantic::TexCoords(0), self.uvs, F32, Vec2, false),
            (Semantic::Colors(0), self.colours, U16, Vec4, true),
            (Semantic::Joints(0), self.skinned, U8, Vec4, false),
            (Semantic::Weights(0), self.skinned, U8, Vec4, true),
        ] {
            if present {
                let mut accessor = next(component, kind);
                accessor.normalized = normalized;
                all.push((semantic, accessor));
            }
        }
        let targets = (self.morph)
            .map(|morph| morph.targets(document, stages, [(); 2].map(|()| next(F32, Vec3))));
        (document.attributes(all), targets)
    }

    /// Counts a part's vertices.
    #[inline(always)]
    pub fn add(&mut self, template: &Template, placement: &Placement, binding: RigBinding) {
        self.count += template.vertices.len();
        if template.is_cell && self.morph.is_none() {
            let [min, max] = placement.extreme_corners();
            self.extent = self.extent.union(Extent { min, max });
            return;
        }
        let positions = template.positions.iter().map(|&p| placement.position(p));
        let own = positions.fold(Extent::EMPTY, Extent::with);
        self.extent = self.extent.union(own);
        if let (Some(shrinkage), Some(morph)) = (binding.shrinkage, &mut self.morph) {
            morph.add(shrinkage, own);
        }
    }

    /// Fills `words` with a part's vertices.
    #[inline(always)]
    pub fn encode(
        &self,
        template: &Template,
        placement: &Placement,
        material: &Material,
        binding: RigBinding,
        words: &mut [[u8; 4]],
    ) {
        if template.is_cell && words.len() == 24 {
            for (word, coordinate) in words.iter_mut().zip(placement.corners().as_flattened()) {
                *word = coordinate.to_le_bytes();
            }
        } else {
            self.encode_attributes(template, placement, material, binding, words);
        }
    }

    /// Kept out of line, so that the loop over plain boxes stays small.
    #[inline(never)]
    fn encode_attributes(
        &self,
        template: &Template,
        placement: &Placement,
        material: &Material,
        binding: RigBinding,
        words: &mut [[u8; 4]],
    ) {
        let mut columns = Columns {
            words,
            stride: self.stride() / 4,
            filled: 0,
        };
        let corners = || template.vertices.iter();
        let positions =
            corners().map(|it| placement.position(template.positions[it.position as usize]));
        columns.floats(positions.clone());
        if self.normals {
            let normals = corners().map(|corner| template.normals[corner.normal as usize]);
            columns.floats(normals.map(placement.normals()));
        }
        if self.uvs {
            // glTF's v runs down the image.
            let all = template.uvs.coordinates(placement);
            let uvs = corners().map(|corner| all[corner.uv as usize]);
            columns.floats(uvs.map(|[u, v]| [u, 1. - v]));
        }
        if self.colours {
            columns.words(repeat(colour_words(material)));
        }
        if let Some(bone) = binding.bone {
            columns.words(repeat([[bone, 0, 0, 0], [u8::MAX, 0, 0, 0]]));
        }
        if let Some(shrinkage) = binding.shrinkage {
            let both = positions.map(|position| displacements(shrinkage, position));
            columns.floats(both.clone().map(|[own, _]| own));
            columns.floats(both.map(|[_, ride]| ride));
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
