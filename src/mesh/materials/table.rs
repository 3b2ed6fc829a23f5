//! The table of a file's materials, and finding which of them a part has.
//!
//! If the scene has more materials than a table may have entries, colours move to the vertices, and
//! materials are rounded ever more coarsely until few enough differ.

use rustc_hash::FxHashMap;

use super::groups::{Entry, EntryColour, Groups};
use super::rounding::Rounding;
use crate::geometry::IndexSet;
use crate::scene::{Material, NameId, Part};

pub(in crate::mesh) struct MaterialTable<'a> {
    pub entries: Vec<Entry>,
    pub(super) lookup: Lookup<'a>,
    /// Whether the vertices must carry the colours, because the entries may not give every one.
    pub vertex_colours: bool,
    /// Whether some entry stands for materials of different finishes.
    pub mixes_finishes: bool,
    /// Whether some entry has the mean of different colours.
    pub mixes_colours: bool,
}

/// How to find the index of a part's entry.
pub(super) enum Lookup<'a> {
    /// `materials[i]` has the entry `entry_indices[i]`.
    ByMaterial {
        materials: &'a [Material],
        entry_indices: Vec<u16>,
    },
    /// `materials[i]` is of the class `classes[i]`. A part's class gives its entry, together with its
    /// shape's name if that `is_named`.
    ByPart {
        materials: &'a [Material],
        classes: Vec<u8>,
        is_named: Vec<bool>,
        entry_indices: FxHashMap<(Option<NameId>, u8), u16>,
    },
}

impl<'a> MaterialTable<'a> {
    /// An entry for each different material. If there are too many, the table is
    /// [uncoloured](Self::uncoloured).
    pub fn exact_or_uncoloured(materials: &'a [Material]) -> Self {
        Self::by_channels(materials, EntryColour::Mean, Rounding::Exact)
            .unwrap_or_else(|| Self::uncoloured(materials))
    }

    /// Entries that are as near to the materials as they can be, in colour as well as in finish.
    pub fn coloured(materials: &'a [Material]) -> Self {
        Self::least_rounded(materials, EntryColour::Mean)
    }

    /// A white entry for each finish. The vertices carry the colours, however few there are.
    pub fn uncoloured(materials: &'a [Material]) -> Self {
        Self::least_rounded(materials, EntryColour::White)
    }

    /// The table of the finest rounding that leaves few enough entries.
    fn least_rounded(materials: &'a [Material], entry_colour: EntryColour) -> Self {
        for rounding in Rounding::FINEST_FIRST {
            if let Some(table) = Self::by_channels(materials, entry_colour, rounding) {
                return table;
            }
        }
        unreachable!("the last rounding leaves two values in each of eight channels")
    }

    /// An entry for each group of materials that are equal after `rounding`. Gives `None` if there
    /// would be too many.
    fn by_channels(
        materials: &'a [Material],
        entry_colour: EntryColour,
        rounding: Rounding,
    ) -> Option<Self> {
        let mut groups = Groups::new(entry_colour);
        let mut entry_indices = Vec::with_capacity(materials.len());
        for material in materials {
            let key = rounding.key(entry_colour.apply(material));
            entry_indices.push(groups.add(key, material)?);
        }
        Some(Self {
            entries: groups.entries(),
            lookup: Lookup::ByMaterial {
                materials,
                entry_indices,
            },
            vertex_colours: entry_colour == EntryColour::White || rounding != Rounding::Exact,
            mixes_finishes: groups.mixes_finishes,
            mixes_colours: groups.mixes_colours,
        })
    }

    /// The index of a part's entry. The part must belong to the scene that the table was made for.
    #[inline]
    pub fn index_of_part(&self, part: &Part) -> u16 {
        match &self.lookup {
            Lookup::ByPart {
                materials,
                classes,
                is_named,
                entry_indices,
            } => {
                let position = materials.element_offset(part.material);
                let class = classes[position.expect("a part's material is among its scene's")];
                let name = is_named[part.call.name.index()].then_some(part.call.name);
                entry_indices[&(name, class)]
            }
            Lookup::ByMaterial { .. } => self.index_of_material(part.material),
        }
    }

    /// The index of a material's entry.
    ///
    /// # Panics
    ///
    /// If the table goes by part, or if `material` does not point into the very list that the table
    /// was made from. A material is found by its address, so a copy will not do.
    #[inline]
    pub fn index_of_material(&self, material: &Material) -> u16 {
        let Lookup::ByMaterial {
            materials,
            entry_indices,
        } = &self.lookup
        else {
            unreachable!("a material alone does not tell its entry in a table by part");
        };
        let position = materials.element_offset(material);
        entry_indices[position.expect("a part's material is among its scene's")]
    }

    /// A different name for each entry. An entry for a shape has the shape's name. Any other is named
    /// after the tree and its colour, as in `twisted_ffe0e0`, and then `twisted_ffe0e0_2`.
    pub fn names(&self, tree_name: &str) -> Vec<String> {
        distinct_names(self.entries.iter().map(|entry| match &entry.shape {
            Some(shape) => shape.clone(),
            None => {
                let [red, green, blue] = entry.material.colour.bytes();
                format!("{tree_name}_{red:02x}{green:02x}{blue:02x}")
            }
        }))
    }
}

/// The names, with `_2`, `_3` and so on after each that is taken already.
pub(in crate::mesh) fn distinct_names(wanted: impl Iterator<Item = String>) -> Vec<String> {
    let mut names = IndexSet::default();
    for stem in wanted {
        let mut name = stem.clone();
        let mut number = 1;
        while names.contains(&name) {
            number += 1;
            name = format!("{stem}_{number}");
        }
        names.insert(name);
    }
    names.into_iter().collect()
}
