//! A scene's materials, cut down to as many as an importer handles well.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::scene::{Colour, Material};

/// Up to this many materials each get their own entry. Blender slows down beyond a few hundred.
const MOST_ENTRIES: usize = 256;

/// Ever coarser steps to round each channel to, until few enough materials are left.
const ROUNDINGS: [f64; 9] = [128., 32., 16., 10., 7., 5., 3., 2., 1.];

pub(super) struct Palette {
    pub entries: Vec<Material>,
    /// For each of the scene's materials.
    indices: Vec<u16>,
    /// Whether the entries are too few to give every colour, so that vertices must carry them.
    pub vertex_colours: bool,
    /// Whether anything that vertices do not carry was rounded.
    pub rounded: bool,
}

impl Palette {
    /// For glTF, where a vertex's colour and opacity multiply its material's.
    pub fn multiplied(materials: &[Material]) -> Self {
        let finishes = || {
            materials.iter().map(|&m| Material {
                colour: Colour::WHITE,
                opacity: 1.,
                ..m
            })
        };
        Self::exact(materials.iter().copied()).unwrap_or_else(|| Self {
            vertex_colours: true,
            ..Self::exact(finishes()).unwrap_or_else(|| Self::nearest(finishes()))
        })
    }

    /// For OBJ, whose readers show the material or the vertex's colour, but not both.
    pub fn approximate(materials: &[Material]) -> Self {
        Self::exact(materials.iter().copied()).unwrap_or_else(|| {
            let finish = |m: &Material| Material {
                colour: Colour::WHITE,
                ..*m
            };
            Self {
                vertex_colours: true,
                rounded: materials.iter().any(|m| finish(m) != finish(&materials[0])),
                ..Self::nearest(materials.iter().copied())
            }
        })
    }

    /// The entry for one of the scene's materials.
    #[inline]
    pub fn index(&self, material_id: u32) -> u16 {
        self.indices[material_id as usize]
    }

    /// Names that differ and hold no spaces, such as `twisted_ffe0e0`.
    pub fn names(&self, tree: &str) -> Vec<String> {
        let mut uses = FxHashMap::default();
        let name = |entry: &Material| {
            let stem = format!("{tree}_{}", &entry.colour.to_string()[1..]);
            match *uses
                .entry(entry.colour.bytes())
                .and_modify(|n| *n += 1)
                .or_insert(1)
            {
                1 => stem,
                number => format!("{stem}_{number}"),
            }
        };
        self.entries.iter().map(name).collect()
    }

    fn exact(materials: impl Iterator<Item = Material>) -> Option<Self> {
        let (indices, entries) = classify(materials, Material::bits, MOST_ENTRIES)?;
        Some(Self {
            entries,
            indices,
            vertex_colours: false,
            rounded: false,
        })
    }

    /// Each entry is the mean of the materials that round alike.
    fn nearest(materials: impl Iterator<Item = Material> + Clone) -> Self {
        let rounded = |steps: f64| {
            let key = |material: &Material| channels(material).map(|c| (c * steps + 0.5) as u8);
            classify(
                materials.clone(),
                key,
                if steps > 1. { MOST_ENTRIES } else { usize::MAX },
            )
        };
        let (indices, firsts) = ROUNDINGS.into_iter().find_map(rounded).unwrap_or_default();
        let mut sums = vec![([0.; 9], 0.); firsts.len()];
        for (material, &index) in materials.zip(&indices) {
            let (sum, count) = &mut sums[usize::from(index)];
            sum.iter_mut()
                .zip(channels(&material))
                .for_each(|(sum, channel)| *sum += channel);
            *count += 1.;
        }
        let entries = sums
            .into_iter()
            .map(|(sum, count)| from_channels(sum.map(|c| c / count)))
            .collect();
        Self {
            entries,
            indices,
            vertex_colours: false,
            rounded: true,
        }
    }
}

/// Each material's class and each class's first material, unless there are more than `most` classes.
fn classify<K: Eq + Hash>(
    materials: impl Iterator<Item = Material>,
    key: impl Fn(&Material) -> K,
    most: usize,
) -> Option<(Vec<u16>, Vec<Material>)> {
    let (mut classes, mut indices, mut firsts) = (FxHashMap::default(), Vec::new(), Vec::new());
    for material in materials {
        indices.push(*classes.entry(key(&material)).or_insert_with(|| {
            firsts.push(material);
            firsts.len() as u16 - 1
        }));
        if firsts.len() > most {
            return None;
        }
    }
    Some((indices, firsts))
}

fn channels(material: &Material) -> [f64; 9] {
    material.bits().map(|bits| f32::from_bits(bits).into())
}

fn from_channels([r, g, b, er, eg, eb, opacity, roughness, metallic]: [f64; 9]) -> Material {
    Material {
        colour: Colour::new(r, g, b),
        emission: Colour::new(er, eg, eb),
        opacity: opacity as f32,
        roughness: roughness as f32,
        metallic: metallic as f32,
    }
}
