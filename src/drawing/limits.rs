//! The most that a drawing may ask for.

/// The longest side of a page with its bleed, in millimetres: 200 inches, the most that PDF allows.
pub const MAX_PAGE_MM: f64 = 5080.;

/// The most pixels in a PNG.
pub const MAX_PIXELS: u64 = 1_000_000_000;

/// The most pixels along a side of a PNG, which is the most that libpng reads.
pub const MAX_PNG_SIDE: u32 = 1_000_000;

/// The most pairs of parts that may cross each other in view.
pub const MAX_CROSSINGS: u64 = 20_000_000;

/// So few parts cannot pass [`MAX_CROSSINGS`], even with a joint for each.
pub const NEVER_INTRICATE_PARTS: u64 = MAX_CROSSINGS.isqrt() / 2;

/// The most sheets of a poster: two reams.
pub const MAX_SHEETS: usize = 1000;
