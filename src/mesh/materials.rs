//! A file's table of materials: the scene's, cut down to as many as an importer handles well.

use rustc_hash::FxHashMap;

use crate::scene::{Colour, Material};

/// Up to this many materials each get their own entry. Blender slows down beyond a few hundred.
pub(super) const MOST_ENTRIES: usize = 256;

/// Ever fewer steps to round each channel to, until few enough materials are left.
const ROUNDINGS: [f32; 9] = [128., 32., 16., 10., 7., 5., 3., 2., 1.];

/// Colour, emission, opacity, roughness and metal.
type Channels<T> = [T; 9];

pub(super) struct MaterialTable<'a> {
    pub entries: Vec<Material>,
    materials: &'a [Material],
    /// The entry for each of the materials.
    indices: Vec<u16>,
    /// Whether the entries are too few to give every colour, so that vertices must carry them.
    pub vertex_colours: bool,
    /// Whether anything that vertices do not carry was rounded.
    pub rounded: bool,
}

/// Which materials are given the same entry.
#[derive(Clone, Copy, Default)]
struct Grouping {
    /// Whether colour and opacity are left out, and white and opaque in the entry.
    plain: bool,
    /// How many steps each channel is rounded to, if it is.
    steps: Option<f32>,
}

impl Grouping {
    #[inline]
    fn channels(self, material: &Material) -> Channels<f32> {
        let plain = Material {
            colour: Colour::WHITE,
            opacity: 1.,
            ..*material
        };
        (if self.plain { &plain } else { material })
            .bits()
            .map(f32::from_bits)
    }

    #[inline]
    fn key(self, material: &Material) -> Channels<u32> {
        match self.steps {
            Some(steps) => {
                // Even at one step, nine channels would make 512 entries.
                let mut material = *material;
                material.roughness *= f32::from(steps > 1.);
                let channels = self.channels(&material);
                channels.map(|c| (c * steps + 0.5) as u32)
            }
            None => self.channels(material).map(f32::to_bits),
        }
    }
}

impl<'a> MaterialTable<'a> {
    /// For glTF, where a vertex's colour and opacity multiply its material's.
    pub fn multiplied(materials: &'a [Material]) -> Self {
        Self::grouped(materials, Grouping::default()).unwrap_or_else(|| Self::uncoloured(materials))
    }

    /// For OBJ, whose readers show the material or the vertex's colour, but not both.
    pub fn approximate(materials: &'a [Material]) -> Self {
        Self::finest(materials, false)
    }

    /// An entry for each kind of emission and shine, however few the colours are.
    pub fn uncoloured(materials: &'a [Material]) -> Self {
        Self::finest(materials, true)
    }

    /// Rounded no more than it takes to leave few enough entries.
    fn finest(materials: &'a [Material], plain: bool) -> Self {
        let mut roundings = [None].into_iter().chain(ROUNDINGS.map(Some));
        let table = roundings.find_map(|steps| Self::grouped(materials, Grouping { plain, steps }));
        table.expect("the last rounding leaves two values in each of eight channels")
    }

    /// Each entry is the mean of its group.
    fn grouped(materials: &'a [Material], grouping: Grouping) -> Option<Self> {
        let (mut groups, mut indices, mut sums) = (FxHashMap::default(), Vec::new(), Vec::new());
        let mut rounded = false;
        let finish = |material| Material {
            colour: Colour::WHITE,
            ..material
        };
        for &material in materials {
            let (index, first) = *groups
                .entry(grouping.key(&material))
                .or_insert((sums.len() as u16, material));
            rounded |= grouping.steps.is_some() && finish(material) != finish(first);
            indices.push(index);
            sums.resize(groups.len(), ([0.; 9], 0.));
            if sums.len() > MOST_ENTRIES {
                return None;
            }
            let (sum, count) = &mut sums[usize::from(index)];
            let channels = grouping.channels(&material);
            *sum = std::array::from_fn(|i| sum[i] + f64::from(channels[i]));
            *count += 1.;
        }
        let mean = |(sum, count): (Channels<f64>, f64)| from_channels(sum.map(|c| c / count));
        Some(Self {
            entries: sums.into_iter().map(mean).collect(),
            materials,
            indices,
            vertex_colours: grouping.plain || grouping.steps.is_some(),
            rounded,
        })
    }

    /// The entry for a reference into the materials that the table was made from.
    #[inline]
    pub fn index(&self, material: &Material) -> u16 {
        let position = self.materials.element_offset(material);
        self.indices[position.expect("a part's material is among its scene's")]
    }

    /// For each entry, whether any of its materials lets light through.
    pub fn translucent(&self) -> Vec<bool> {
        let mut translucent = vec![false; self.entries.len()];
        for (material, &index) in self.materials.iter().zip(&self.indices) {
            translucent[usize::from(index)] |= material.opacity < 1.;
        }
        translucent
    }

    /// Names that all differ, such as `twisted_ffe0e0`.
    pub fn names(&self, tree: &str) -> Vec<String> {
        let mut uses = FxHashMap::default();
        let name = |entry: &Material| {
            let stem = format!("{tree}_{}", &entry.colour.to_string()[1..]);
            let count = uses.entry(entry.colour.bytes()).or_insert(0);
            *count += 1;
            match *count {
                1 => stem,
                number => format!("{stem}_{number}"),
            }
        };
        self.entries.iter().map(name).collect()
    }
}

fn from_channels([r, g, b, er, eg, eb, opacity, roughness, metallic]: Channels<f64>) -> Material {
    Material {
        colour: Colour::new(r, g, b),
        emission: Colour::new(er, eg, eb),
        opacity: opacity as f32,
        roughness: roughness as f32,
        metallic: metallic as f32,
    }
}
