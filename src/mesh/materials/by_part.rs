//! Tables in which a part's entry depends on its shape: on the shape's name, or on its model's picture.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::groups::{EntryColour, Groups, MOST_ENTRIES};
use super::rounding::{Channels, Rounding};
use super::table::{Lookup, MaterialTable};
use crate::geometry::IndexSet;
use crate::mesh::error::Error;
use crate::mesh::options::Materials;
use crate::mesh::stand_in::Picture;
use crate::scene::{Material, Part, Scene};

/// All that decides how the parts look.
#[derive(Clone, Copy)]
pub(in crate::mesh) struct Appearance<'a> {
    pub scene: &'a Scene,
    pub materials: Materials,
    /// The picture of each [section](Part::section), if it has one.
    pub pictures: &'a [Option<Arc<Picture>>],
}

impl<'a> Appearance<'a> {
    fn picture(&self, part: &Part) -> Option<&'a Arc<Picture>> {
        self.pictures[part.section()?].as_ref()
    }

    /// Whether materials alone decide the entries.
    fn is_plain(&self) -> bool {
        self.materials == Materials::Colours && self.pictures.iter().all(Option::is_none)
    }
}

impl<'a> MaterialTable<'a> {
    /// The table for a glTF. Its readers multiply a material's colour by a vertex's, so the entries
    /// are white whenever the vertices have colours.
    pub fn for_gltf(appearance: Appearance<'a>) -> Result<Self, Error> {
        if appearance.is_plain() {
            return Ok(Self::exact_or_uncoloured(appearance.scene.materials()));
        }
        if appearance.materials == Materials::Colours
            && let Some(table) = Self::by_part(appearance, EntryColour::Mean, Material::bits)
        {
            return Ok(table);
        }
        Self::uncoloured_for_gltf(appearance)
    }

    /// The table for a glTF whose vertices carry the colours, however few there are.
    pub fn uncoloured_for_gltf(appearance: Appearance<'a>) -> Result<Self, Error> {
        if appearance.is_plain() {
            return Ok(Self::uncoloured(appearance.scene.materials()));
        }
        Self::least_rounded_by_part(appearance, EntryColour::White)
    }

    /// The table for an OBJ. Its readers show either a material's colour or a vertex's, so the
    /// entries always keep their colours.
    pub fn for_obj(appearance: Appearance<'a>) -> Result<Self, Error> {
        if appearance.is_plain() {
            return Ok(Self::coloured(appearance.scene.materials()));
        }
        Self::least_rounded_by_part(appearance, EntryColour::Mean)
    }

    /// It is an error if even one entry for each name is too many.
    fn least_rounded_by_part(
        appearance: Appearance<'a>,
        colour: EntryColour,
    ) -> Result<Self, Error> {
        let kept_apart = |material: &Material| match appearance.materials {
            Materials::Shapes => colour.finish(material),
            Materials::Colours => colour.apply(material),
        };
        let rounded = |rounding: Rounding| {
            Self::by_part(appearance, colour, |material| {
                rounding.key(kept_apart(material))
            })
        };
        let table = Rounding::FINEST_FIRST.into_iter().find_map(rounded);
        table
            .or_else(|| Self::by_part(appearance, colour, |_| [0; _]))
            .ok_or(Error::TooManyMaterials(MOST_ENTRIES))
    }

    /// An entry for each pair of a name that matters and a class of materials with the same `key`.
    /// Gives `None` if there would be more than [`MOST_ENTRIES`].
    fn by_part(
        appearance: Appearance<'a>,
        entry_colour: EntryColour,
        key: impl Fn(&Material) -> Channels<u32>,
    ) -> Option<Self> {
        let scene = appearance.scene;
        let materials = scene.materials();
        let mut keys = IndexSet::default();
        let mut classes = Vec::with_capacity(materials.len());
        for material in materials {
            let (class, _) = keys.insert_full(key(material));
            classes.push(u8::try_from(class).ok()?);
        }

        let by_shape = appearance.materials == Materials::Shapes;
        let mut is_named = vec![by_shape; scene.names().len()];
        let mut groups = Groups::new(entry_colour);
        let mut entry_indices = FxHashMap::default();
        let mut pictures = Vec::new();
        for part in scene.distinct_parts() {
            let class = classes[materials.element_offset(part.material)?];
            let picture = appearance.picture(&part);
            is_named[part.call.name.index()] |= picture.is_some();
            let name = is_named[part.call.name.index()].then_some(part.call.name);
            let index = groups.add((name.map(|_| part.shape_name()), class), part.material)?;
            entry_indices.insert((name, class), index);
            if usize::from(index) == pictures.len() {
                pictures.push(picture.cloned());
            }
        }
        let mut entries = groups.entries();
        for ((entry, (shape, _)), picture) in entries.iter_mut().zip(groups.keys()).zip(pictures) {
            entry.shape = shape.map(String::from);
            entry.picture = picture;
        }
        Some(Self {
            entries,
            lookup: Lookup::ByPart {
                materials,
                classes,
                is_named,
                entry_indices,
            },
            vertex_colours: by_shape || entry_colour == EntryColour::White || groups.mixes_colours,
            mixes_finishes: groups.mixes_finishes,
            mixes_colours: groups.mixes_colours,
        })
    }
}
