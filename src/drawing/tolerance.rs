//! The tolerances that several stages of a drawing share. Lengths are millimetres on the page.

/// A point this near a plane lies in it. Faces this near each other are coplanar.
pub const CONTACT: f64 = 1e-7;

/// No coordinate may be greater, so that rounding errors stay below [`CONTACT`].
pub const FARTHEST: f64 = 1e8;

/// A face is edge-on if the z of its unit normal is less than this. Two faces are parallel if their
/// unit normals differ by less than this.
pub const GRAZING: f64 = 1e-7;

/// The step of the integer grid on which polygons are united. The largest page spans 2²⁹ steps.
pub const GRID: f64 = 1e-5;

/// Shapes grow by this to close the cracks that rounding to the [`GRID`] opens between them.
pub const WELD: f64 = 3. * GRID;

/// A corner that is nearer than this to the line through its two neighbours is left out.
pub const STRAIGHT: f64 = 3e-4;

/// Lines this near each other are the same line, and ends this near each other meet.
pub const SAME_LINE: f64 = 5e-3;

/// The finest line that a printing press reproduces: a quarter of a point, rounded up to micrometres.
pub const HAIRLINE: f64 = 0.089;

/// How far the flat facets that stand for a round shape may lie inside its true surface.
pub const ROUNDNESS: f64 = 0.02;
