//! The exact bounds that glTF requires of positions.

use gltf_json::Accessor;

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
    pub fn with(self, point: [f32; 3]) -> Self {
        self.union(Self {
            min: point,
            max: point,
        })
    }

    #[inline(always)]
    pub fn union(mut self, Self { min, max }: Self) -> Self {
        for i in 0..3 {
            // Unlike `f32::min` and `f32::max`, these need not look for NaN.
            self.min[i] = if min[i] < self.min[i] {
                min[i]
            } else {
                self.min[i]
            };
            self.max[i] = if max[i] > self.max[i] {
                max[i]
            } else {
                self.max[i]
            };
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
