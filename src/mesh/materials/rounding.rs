//! Rounding materials, so that similar ones become equal and can share one material of a file.

use crate::scene::Material;

/// A material's numbers, in the order of [`Material::bits`].
pub(super) type Channels<T> = [T; 10];

#[inline]
pub(super) fn channels(material: &Material) -> Channels<f32> {
    material.bits().map(f32::from_bits)
}

/// How alike two materials must be to count as equal.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rounding {
    /// They must be equal in every bit.
    Exact,
    /// The range from 0 to 1 is cut into this many steps, and each channel is rounded to the nearest.
    Steps(f32),
    /// Roughness and the emission's strength are ignored, and the other eight channels are rounded to
    /// 0 or 1. That leaves at most 256 different materials, which always fit in a table.
    Coarsest,
}

impl Rounding {
    /// The roundings to try, in order. Each try is a pass over the scene's materials. With fewer
    /// roundings in the list, materials would more often be rounded further than they need be.
    pub const FINEST_FIRST: [Self; 10] = [
        Self::Exact,
        Self::Steps(128.),
        Self::Steps(32.),
        Self::Steps(16.),
        Self::Steps(10.),
        Self::Steps(7.),
        Self::Steps(5.),
        Self::Steps(3.),
        Self::Steps(2.),
        Self::Coarsest,
    ];

    /// A key that two materials share exactly if they count as equal.
    #[inline]
    pub fn key(self, mut material: Material) -> Channels<u32> {
        let steps = match self {
            Self::Exact => return material.bits(),
            Self::Steps(steps) => steps,
            Self::Coarsest => {
                material.roughness = 0.;
                material.emission_strength = 1.;
                1.
            }
        };
        // The reciprocal lies within 0 to 1, as the other channels do.
        material.emission_strength = material.emission_strength.recip();
        channels(&material).map(|channel| (channel * steps + 0.5) as u32)
    }
}
