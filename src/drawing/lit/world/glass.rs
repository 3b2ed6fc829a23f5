//! How a ray treats a part that can be seen through.

use crate::drawing::lit::traced_part::TracedPart;
use crate::geometry::hash;

#[derive(Clone, Copy)]
pub enum Glass {
    /// It stops a share of the rays, which is its opacity. Light is the mean of many rays anyway.
    ByChance,
    /// It stops a ray only past this distance. The camera thus finds each layer in turn, with no noise.
    Beyond(f64),
}

impl Glass {
    /// Whether a ray ends where it enters a part, at this distance.
    #[inline]
    pub fn stops(self, part: &TracedPart, distance: f64) -> bool {
        let opacity = part.material.opacity;
        opacity == 1.
            || match self {
                Self::ByChance => {
                    hash::fraction(hash::split_mix(distance.to_bits(), 0)) < opacity.into()
                }
                Self::Beyond(passed) => distance > passed,
            }
    }
}
