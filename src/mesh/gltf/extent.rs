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
    pub fn with(mut self, point: [f32; 3]) -> Self {
        for (i, c) in point.into_iter().enumerate() {
            // Unlike `min` and `max`, these need not look for NaN.
            self.min[i] = if c < self.min[i] { c } else { self.min[i] };
            self.max[i] = if c > self.max[i] { c } else { self.max[i] };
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
