//! What the ways of painting a scene give back.

use super::glass::Pane;
use crate::drawing::paths::Path;
use crate::drawing::paths::strokes::Line;

/// The fills of a drawing, the edges that go between them, and the glass that goes over both.
pub struct Painting {
    pub under_edges: Vec<Path>,
    pub edges: Vec<Line>,
    pub over_edges: Vec<Path>,
    pub glass: Vec<Pane>,
    /// Whether some subtree had too many parts on one spot to visit them all.
    pub is_crowded: bool,
}
