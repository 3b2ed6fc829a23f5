//! Gathering a scene's materials into groups. The mean of each group becomes one *entry*, which is
//! one material of the file.

use std::sync::Arc;

use super::rounding::{Channels, channels};
use crate::geometry::IndexMap;
use crate::mesh::stand_in::Picture;
use crate::scene::{Colour, Material};

/// The most materials that a file is given. Blender slows down beyond a few hundred.
pub(in crate::mesh) const MOST_ENTRIES: usize = 256;

/// One material of the file.
pub(in crate::mesh) struct Entry {
    /// The mean of the group's materials.
    pub material: Material,
    /// Whether any material of the group lets light through.
    pub translucent: bool,
    /// The name of the group's shape, if materials are grouped by shape.
    pub(super) shape: Option<String>,
    pub picture: Option<Arc<Picture>>,
}

/// Which colour and opacity the entries have.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum EntryColour {
    /// Each entry has the mean colour and opacity of its group.
    Mean,
    /// Every entry is white and opaque, and the vertices carry colour and opacity. This suits glTF,
    /// whose readers multiply a material's colour and opacity by a vertex's.
    White,
}

impl EntryColour {
    /// The material as an entry would hold it: unchanged, or made white and opaque.
    pub fn apply(self, material: &Material) -> Material {
        match self {
            Self::Mean => *material,
            Self::White => Material {
                colour: Colour::WHITE,
                opacity: 1.,
                ..*material
            },
        }
    }

    /// The material's finish, as a white material. Opacity counts only if the entries hold it.
    pub fn finish(self, material: &Material) -> Material {
        Material {
            colour: Colour::WHITE,
            ..self.apply(material)
        }
    }
}

/// Materials grouped by a key of type `K`. The groups are in the order in which they were started.
pub(super) struct Groups<K> {
    entry_colour: EntryColour,
    groups: IndexMap<K, Group>,
    /// Whether any group has materials of different finishes, so that the file loses a difference.
    pub mixes_finishes: bool,
    /// Whether any entry has the mean of different colours.
    pub mixes_colours: bool,
}

struct Group {
    /// The finish of the group's first material, held as a white material.
    first_finish: Material,
    first_colour: Colour,
    /// The sum of each channel over the group's materials.
    sums: Channels<f64>,
    /// How many materials were added. A material that is added twice counts twice.
    count: f64,
    /// Whether any material of the group lets light through.
    translucent: bool,
}

impl<K: std::hash::Hash + Eq> Groups<K> {
    pub fn new(entry_colour: EntryColour) -> Self {
        Self {
            entry_colour,
            groups: IndexMap::default(),
            mixes_finishes: false,
            mixes_colours: false,
        }
    }

    /// Adds a material to the group of `key`, and gives the group's index. Gives `None`, and adds
    /// nothing, if there would be more than [`MOST_ENTRIES`] groups.
    #[inline]
    pub fn add(&mut self, key: K, material: &Material) -> Option<u16> {
        let in_entry = self.entry_colour.apply(material);
        let finish = self.entry_colour.finish(material);
        let slot = self.groups.entry(key);
        let index = slot.index();
        if index == MOST_ENTRIES {
            return None;
        }
        let group = slot.or_insert(Group {
            first_finish: finish,
            first_colour: in_entry.colour,
            sums: [0.; _],
            count: 0.,
            translucent: false,
        });
        self.mixes_finishes |= finish != group.first_finish;
        self.mixes_colours |= in_entry.colour != group.first_colour;
        for (sum, channel) in group.sums.iter_mut().zip(channels(&in_entry)) {
            *sum += f64::from(channel);
        }
        group.count += 1.;
        group.translucent |= material.opacity < 1.;
        Some(index as u16)
    }

    /// The key of each group, in order.
    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.groups.keys()
    }

    /// The entry of each group, in order. None of the entries names a shape.
    pub fn entries(&self) -> Vec<Entry> {
        let mut entries = Vec::new();
        for group in self.groups.values() {
            entries.push(Entry {
                material: group.mean(),
                translucent: group.translucent,
                shape: None,
                picture: None,
            });
        }
        entries
    }
}

impl Group {
    fn mean(&self) -> Material {
        let means = self.sums.map(|sum| sum / self.count);
        let [
            red,
            green,
            blue,
            emitted_red,
            emitted_green,
            emitted_blue,
            opacity,
            roughness,
            metallic,
            emission_strength,
        ] = means;
        Material {
            colour: Colour::new(red, green, blue),
            emission: Colour::new(emitted_red, emitted_green, emitted_blue),
            emission_strength: emission_strength as f32,
            opacity: opacity as f32,
            roughness: roughness as f32,
            metallic: metallic as f32,
        }
    }
}
