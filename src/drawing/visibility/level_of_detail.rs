//! Telling the parts worth drawing exactly from those below the resolution.

use crate::drawing::convex::{self, Rect};
use crate::drawing::{MAX_PIXELS, Page};
use crate::geometry::Vector;
use crate::scene::{Node, Part, Scene, SceneError, Subtree};

/// A scene of no more parts than this is drawn exactly however small they are.
const FEW_PARTS: u64 = 100_000;

/// In a larger scene, parts that span fewer samples than this are fine.
const CUTOFF_SAMPLES: f64 = 4.;

/// A subtree this many times the cutoff is opened, even if it starts with no larger part.
const OPEN_CUTOFFS: f64 = 8.;

/// Below this resolution a sample is half a pixel, so that fine parts are anti-aliased like the rest.
const PRINT_DPI: f64 = 300.;

/// The side of the smallest detail that the page keeps. A whole number of samples make a pixel,
/// unless the page has more pixels than any PNG may.
pub fn sample_size(page: &Page) -> f64 {
    let per_pixel = if page.dpi < PRINT_DPI { 2. } else { 1. };
    let [width, height] = page.size();
    (page.pixel() / per_pixel).max((width * height / MAX_PIXELS as f64).sqrt())
}

/// The extent below which the parts of `scene` are fine.
pub fn cutoff(scene: &Scene, sample_size: f64) -> f64 {
    match scene.part_count() {
        ..=FEW_PARTS => 0.,
        _ => CUTOFF_SAMPLES * sample_size,
    }
}

/// A scene in page coordinates, sorted by size.
#[derive(Default)]
pub struct LevelOfDetail<'a> {
    /// In the order they were placed.
    pub parts: Vec<Part<'a>>,
    /// Small parts, and whole subtrees of them.
    pub fine: Vec<Node<'a>>,
}

impl<'a> LevelOfDetail<'a> {
    /// What spans less than `cutoff` is fine. Subtrees of fine parts stay closed, so the work depends
    /// on the page and not on the depth.
    pub fn new(scene: &'a Scene, cutoff: f64) -> Result<Self, SceneError> {
        let large = move |part: &Part| convex::extent(&footprint(part)) >= cutoff;
        let open = move |subtree: &Subtree| {
            let size = 2. * subtree.ball().radius;
            let shows = |node| matches!(node, Node::Part(part) if large(&part));
            size >= OPEN_CUTOFFS * cutoff || size >= cutoff && subtree.children().any(shows)
        };
        // Counting first refuses a hopeless tree before it takes any memory.
        if scene.check_limit(scene.part_count()).is_err() {
            let mut counts = scene.root().walk(open).zip(1..);
            counts.try_for_each(|(_, count)| scene.check_limit(count))?;
        }
        let mut detail = Self::default();
        for node in scene.root().walk(open) {
            match node {
                Node::Part(part) if large(&part) => detail.parts.push(part),
                _ => detail.fine.push(node),
            }
        }
        Ok(detail)
    }
}

/// The rectangle that a part covers on the page.
pub fn footprint(part: &Part) -> Rect {
    let [right, top] = [Vector::x(), Vector::y()].map(|axis| part.support(axis));
    let [left, bottom] = [Vector::x(), Vector::y()].map(|axis| -part.support(-axis));
    Rect::from_corners([left, bottom], [right, top])
}
