//! Telling the *large* parts, which are worth drawing exactly, from the *fine* ones, which span less of
//! the page than a length called the *cutoff*.
//!
//! To *open* a subtree is to visit its children. Lengths are millimetres on the page.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::iter::Either;
use rayon::prelude::*;

use crate::drawing::convex::{self, Rect};
use crate::drawing::paper::MM_PER_INCH;
use crate::drawing::{MAX_PIXELS, Page};
use crate::scene::{Node, Part, Scene, SceneError, Subtree};

/// A subtree this many cutoffs across is opened even if none of its own children is a large part, since
/// one may lie deeper in.
const OPEN_CUTOFFS: f64 = 8.;

/// A subtree whose radius is less than this many times the cutoff is too little work to share, and
/// is counted on one thread.
const TASK_CUTOFFS: f64 = 64.;

/// The resolution of print, at which one sample to a pixel is too fine to see.
const PRINT_DPI: f64 = 300.;

/// A part, or a subtree, with the number of parts that were placed before it.
#[derive(Clone, Copy)]
pub struct Ordered<T> {
    pub order: u64,
    pub item: T,
}

impl<T> Ordered<T> {
    /// An item with no parts placed before it.
    pub fn first(item: T) -> Self {
        Self { order: 0, item }
    }
}

/// The side of a *sample*, the smallest detail that the page keeps. It never shrinks as `--dpi` is
/// lowered.
///
/// From the resolution of print upwards, a sample is a pixel. Below that, a picture is looked at
/// pixel by pixel, so fine parts are anti-aliased with two samples across each, as long as that is
/// no finer than print. A page never has more samples than a PNG may have pixels.
pub fn sample_size(page: &Page) -> f64 {
    let anti_aliased = PRINT_DPI.min(2. * page.dpi);
    let per_inch = page.dpi.max(anti_aliased);
    let [width, height] = page.size();
    let smallest_allowed = (width * height / MAX_PIXELS as f64).sqrt();
    (MM_PER_INCH / per_inch).max(smallest_allowed)
}

/// How the parts of one scene, in page coordinates, divide into large and fine.
#[derive(Clone, Copy)]
pub struct LevelOfDetail {
    /// The extent below which a part is fine.
    pub cutoff: f64,
    /// How many parts are fine.
    pub fine_parts: u64,
}

/// Some nodes, divided by their size on the page. Both lists are in the order of placing.
#[derive(Default)]
pub struct Division<'a> {
    pub large: Vec<Ordered<Part<'a>>>,
    /// Fine parts, and subtrees of them.
    pub fine: Vec<Ordered<Node<'a>>>,
}

impl LevelOfDetail {
    /// No part is fine.
    pub const FULL: Self = Self {
        cutoff: 0.,
        fine_parts: 0,
    };

    /// A part is fine if it spans less than `cutoff`. Counting the large parts first refuses a
    /// hopeless tree before it takes any memory.
    pub fn new(scene: &Scene, cutoff: f64) -> Result<Self, SceneError> {
        let mut detail = Self {
            cutoff,
            fine_parts: 0,
        };
        detail.fine_parts = scene.part_count() - detail.count_large_parts(scene)?;
        Ok(detail)
    }

    /// Counts on all cores. Fails once more nodes have been visited than the scene's limit allows.
    fn count_large_parts(&self, scene: &Scene) -> Result<u64, SceneError> {
        let all_nodes = AtomicU64::new(0);
        let all_large = AtomicU64::new(0);
        let count = |task| {
            let mut nodes = 0;
            let mut large = 0;
            for node in walk(Ordered::first(task), |subtree| self.opens(subtree)) {
                nodes += 1;
                if self.is_large(&node.item) {
                    large += 1;
                }
                scene.check_limit(nodes)?;
            }
            all_large.fetch_add(large, Relaxed);
            let nodes_of_other_tasks = all_nodes.fetch_add(nodes, Relaxed);
            scene.check_limit(nodes + nodes_of_other_tasks)
        };
        let tasks = scene
            .root()
            .walk(|subtree| subtree.ball().radius > TASK_CUTOFFS * self.cutoff);
        tasks.par_bridge().try_for_each(count)?;
        Ok(all_large.into_inner())
    }

    pub fn is_fine(&self, part: &Part) -> bool {
        convex::extent(&footprint(part)) < self.cutoff
    }

    fn is_large(&self, node: &Node) -> bool {
        matches!(node, Node::Part(part) if !self.is_fine(part))
    }

    /// Whether to look inside a subtree for large parts. Subtrees of fine parts stay closed, so the
    /// work depends on the page and not on the depth.
    pub fn opens(&self, subtree: &Subtree) -> bool {
        let size = 2. * subtree.ball().radius;
        size >= OPEN_CUTOFFS * self.cutoff
            || (size >= self.cutoff && subtree.children().any(|node| self.is_large(&node)))
    }

    /// Divides some nodes, without opening any.
    pub fn divide<'a>(&self, nodes: impl IntoIterator<Item = Ordered<Node<'a>>>) -> Division<'a> {
        let mut division = Division::default();
        for Ordered { order, item: node } in nodes {
            match node {
                Node::Part(part) if self.is_large(&node) => {
                    division.large.push(Ordered { order, item: part })
                }
                _ => division.fine.push(Ordered { order, item: node }),
            }
        }
        division
    }

    /// Divides the whole scene.
    pub fn divide_scene<'a>(&self, scene: &'a Scene) -> Division<'a> {
        let root = Ordered::first(Node::Subtree(scene.root()));
        self.divide(walk(root, |subtree| self.opens(subtree)))
    }
}

/// The nodes that are left of `root` when the subtrees for which `open` is true are opened.
pub fn walk<'a>(
    root: Ordered<Node<'a>>,
    mut open: impl FnMut(&Subtree<'a>) -> bool,
) -> impl Iterator<Item = Ordered<Node<'a>>> {
    let nodes = match root.item {
        Node::Subtree(subtree) if open(&subtree) => Either::Left(subtree.walk(open)),
        _ => Either::Right(std::iter::once(root.item)),
    };
    let mut next_order = root.order;
    nodes.map(move |node| {
        let order = next_order;
        let part_count = match &node {
            Node::Part(_) => 1,
            Node::Subtree(subtree) => subtree.part_count(),
        };
        next_order = order.saturating_add(part_count);
        Ordered { order, item: node }
    })
}

/// The rectangle that a part covers on the page.
#[inline]
pub fn footprint(part: &Part) -> Rect {
    let bound = |axis: usize, sign: f64| {
        // A shape's support is how far it reaches in a direction. The transpose takes a direction
        // on the page to the direction that has the same support in the shape's own unit cell.
        let in_cell = part.transform.axes.row(axis).transpose() * sign;
        part.transform.origin[axis] + sign * part.polyhedron.support(in_cell)
    };
    Rect::from_bounds([bound(0, -1.), bound(1, -1.)], [bound(0, 1.), bound(1, 1.)])
}
