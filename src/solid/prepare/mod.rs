//! From a scene to convex [primitives](primitive), in millimetres on the printer's axes. The
//! [search](scale_search) runs the steps at the scale that gives the size asked for.

mod assembly;
mod primitive;
mod scale_search;

// First, the parts to keep are chosen.
mod prune;

// Then their middle plane is found, and the thin ones are thickened.
mod mid_plane;
mod thicken;

// Last comes what goes under the tree.
mod mount;
mod plinth;
mod relief;

pub use assembly::Assembly;
pub use mid_plane::may_be_plane;
pub use primitive::{Primitive, Z_UP, has_few_triangles};
pub use relief::backing_grey;
