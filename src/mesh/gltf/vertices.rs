//! The vertices of one primitive: their extent, and their bytes.

use std::iter::repeat;

use gltf_json::Accessor;
use gltf_json::accessor::{ComponentType, Type};
use gltf_json::mesh::{MorphTarget, Semantic};

use super::document::{Attributes, Document, accessor};
use super::extent::Extent;
use super::morph::{Displacements, Morph, displacements};
use crate::mesh::animation::RigBinding;
use crate::mesh::tessellation::{Placement, Template};
use crate::scene::Material;

const VECTOR_BYTES: usize = size_of::<[f32; 3]>();

/// The layout, number and bounds of a primitive's vertices, but not their bytes. They are interleaved:
/// a position, and then the attributes that they have, in the order of these fields.
#[derive(Clone, Copy)]
pub(super) struct Vertices {
    pub count: usize,
    extent: Extent,
    normals: bool,
    uvs: bool,
    colours: bool,
    /// Whether they have a bone and its weight.
    skinned: bool,
    /// Present if they have the displacements of the growth animation.
    morph: Option<Morph>,
}

/// The accessors by which a primitive refers to its vertices.
pub(super) struct Description {
    pub attributes: Attributes,
    /// `None` unless the tree grows.
    pub targets: Option<Vec<MorphTarget>>,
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

    /// The bytes of one vertex.
    #[inline]
    pub fn stride(&self) -> usize {
        let if_present = |present: bool, bytes: usize| if present { bytes } else { 0 };
        VECTOR_BYTES
            + if_present(self.normals, VECTOR_BYTES)
            + if_present(self.uvs, size_of::<[f32; 2]>())
            + if_present(self.colours, size_of::<[u16; 4]>())
            + if_present(self.skinned, 2 * size_of::<[u8; 4]>())
            + if_present(self.morph.is_some(), 2 * VECTOR_BYTES)
    }

    pub fn bytes(&self) -> usize {
        self.count * self.stride()
    }

    /// Adds these vertices to the document as the next ones to be streamed. `stages` is the number of
    /// morph targets, if the tree grows.
    pub fn describe(&self, document: &mut Document, stages: usize) -> Description {
        use {ComponentType::*, Type::*};
        let view = document.stream(self.count, self.stride());
        let mut offset = 0;
        // Gives the accessor of the attribute that comes next within a vertex.
        let mut next = |component: ComponentType, kind: Type| {
            let start = offset;
            offset += component.size() * kind.multiplicity();
            accessor(view, start, self.count, component, kind)
        };
        let normalised = |accessor| Accessor {
            normalized: true,
            ..accessor
        };

        let mut accessors = vec![(Semantic::Positions, self.extent.bound(next(F32, Vec3)))];
        if self.normals {
            accessors.push((Semantic::Normals, next(F32, Vec3)));
        }
        if self.uvs {
            accessors.push((Semantic::TexCoords(0), next(F32, Vec2)));
        }
        if self.colours {
            accessors.push((Semantic::Colors(0), normalised(next(U16, Vec4))));
        }
        if self.skinned {
            accessors.push((Semantic::Joints(0), next(U8, Vec4)));
            accessors.push((Semantic::Weights(0), normalised(next(U8, Vec4))));
        }
        let mut targets = None;
        if let Some(morph) = self.morph {
            let stored = Displacements {
                own: next(F32, Vec3),
                with_parent: next(F32, Vec3),
            };
            targets = Some(morph.targets(document, stages, stored));
        }
        Description {
            attributes: document.attributes(accessors),
            targets,
        }
    }

    /// Adds a part's vertices to the count and the bounds.
    #[inline(always)]
    pub fn add(&mut self, template: &Template, placement: &Placement, binding: RigBinding) {
        self.count += template.vertices.len();
        // The quick path, for a box whose bounds can be found without placing each corner.
        if template.is_cell && self.morph.is_none() {
            let [min, max] = placement.extreme_corners();
            self.extent = self.extent.union(Extent { min, max });
            return;
        }
        let positions = template
            .positions
            .iter()
            .map(|&point| placement.position(point));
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
        // The quick path, for a box whose eight vertices have nothing but positions.
        let only_corners = template.is_cell && size_of_val(words) == 8 * VECTOR_BYTES;
        if only_corners {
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
        let positions = corners()
            .map(|corner| placement.position(template.positions[corner.position as usize]));
        columns.add_floats(positions.clone());
        if self.normals {
            let normals = corners().map(|corner| template.normals[corner.normal as usize]);
            columns.add_floats(normals.map(placement.normals()));
        }
        if self.uvs {
            // glTF's v runs down the image.
            let coordinates = template.uvs.coordinates(placement);
            let uvs = corners().map(|corner| coordinates[corner.uv as usize]);
            columns.add_floats(uvs.map(|[u, v]| [u, 1. - v]));
        }
        if self.colours {
            columns.add_words(repeat(colour_words(material)));
        }
        if let Some(bone) = binding.bone {
            // One bone, with all the weight.
            columns.add_words(repeat([[bone, 0, 0, 0], [u8::MAX, 0, 0, 0]]));
        }
        if let Some(shrinkage) = binding.shrinkage {
            let both = positions.map(|position| displacements(shrinkage, position));
            columns.add_floats(both.clone().map(|displacement| displacement.own));
            columns.add_floats(both.map(|displacement| displacement.with_parent));
        }
    }
}

/// Interleaved vertices, filled one attribute at a time.
struct Columns<'a> {
    words: &'a mut [[u8; 4]],
    /// The words of one vertex.
    stride: usize,
    /// How many words of each vertex are filled.
    filled: usize,
}

impl Columns<'_> {
    /// Gives each vertex its next attribute, of `N` words. `values` may be endless.
    #[inline(always)]
    fn add_words<const N: usize>(&mut self, values: impl Iterator<Item = [[u8; 4]; N]>) {
        for (vertex, value) in self.words.chunks_exact_mut(self.stride).zip(values) {
            vertex[self.filled..][..N].copy_from_slice(&value);
        }
        self.filled += N;
    }

    #[inline(always)]
    fn add_floats<const N: usize>(&mut self, values: impl Iterator<Item = [f32; N]>) {
        self.add_words(values.map(|value| value.map(f32::to_le_bytes)));
    }
}

/// Linear red, green and blue, and opacity, in 16 bits each.
pub(super) fn colour_words(material: &Material) -> [[u8; 4]; 2] {
    let [red, green, blue] = material.colour.linear();
    let channels: [f64; 4] = [red, green, blue, material.opacity.into()];
    let [red, green, blue, opacity] = channels.map(|channel| (channel * 65_535. + 0.5) as u32);
    // Words are little-endian, so the low half of each comes first in the file.
    [red | green << 16, blue | opacity << 16].map(u32::to_le_bytes)
}
