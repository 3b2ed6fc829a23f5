//! Random values that depend on where they are drawn, not on what was drawn before.
//!
//! Each call and each pass of a loop derives its stream from the one around it, and a value is a
//! hash of the stream and the value's site. So a deeper tree keeps the branches of a shallower one.
//! Stored seeds depend on every constant here.

#[derive(Clone, Copy, Debug)]
pub(super) struct Stream(u64);

impl Stream {
    pub fn new(seed: u64) -> Self {
        Self(seed).child(0)
    }

    /// Output number `index` of Steele, Lea and Flood's SplitMix64, seeded with this stream.
    #[inline]
    pub fn child(self, index: u64) -> Self {
        let mut bits = self
            .0
            .wrapping_add(index.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        Self(bits ^ bits >> 31)
    }

    /// Uniform in 0..1.
    #[inline]
    pub fn fraction(self) -> f64 {
        (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }
}
