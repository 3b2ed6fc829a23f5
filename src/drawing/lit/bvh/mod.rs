//! A wide bounding volume hierarchy whose leaves are oriented boxes. It works in single
//! precision and errs on the side of a hit, so that few items need their exact test.

mod lanes;
mod split;

use std::ops::ControlFlow;

use crate::geometry::{Bounds, CELL_CENTRE, Ray, Transform, Vector};
use lanes::{ALIGNED_LANES, AlignedBoxes, ORIENTED_LANES, OrientedBoxes, Probe, lanes};
use split::Entry;

/// How much boxes are widened, as a fraction of the whole extent. It covers some thirty roundings in
/// single precision.
const PADDING: f64 = 4e-6;

/// A ray that starts more than this many extents away is first moved nearer, or its rounding would
/// outgrow the padding.
const FAR: f64 = 3.;

/// A node deeper than this is split into equal halves, whatever that costs. This bounds the recursion.
const DEEPEST_UNEVEN: usize = 32;

pub struct Bvh<T> {
    pub items: Vec<T>,
    pub bounds: Bounds,
    /// The greatest magnitude of any coordinate, which sets the size of rounding errors.
    extent: f64,
    /// The last one is the root.
    nodes: Vec<Branch>,
    leaves: Vec<Leaf>,
}

/// An item, and two boxes that each hold it.
pub struct Enclosed<T> {
    pub item: T,
    /// Takes the unit cell to an oriented box.
    pub cell: Transform,
    pub bounds: Bounds,
}

#[derive(Default)]
struct Branch {
    boxes: AlignedBoxes,
    children: [Child; ALIGNED_LANES],
}

#[derive(Default)]
struct Leaf {
    boxes: OrientedBoxes,
    /// The numbers of the items.
    items: [u32; ORIENTED_LANES],
    /// A bit for each lane that is in use.
    used: u32,
}

#[derive(Clone, Copy, Default)]
struct Child {
    index: u32,
    is_leaf: bool,
}

/// The entries that will go under one lane of a branch.
struct Group<'a> {
    entries: &'a mut [Entry],
    bounds: Bounds,
}

impl<'a> Group<'a> {
    fn new(entries: &'a mut [Entry]) -> Self {
        let bounds = split::around(entries);
        Self { entries, bounds }
    }

    fn fits_leaf(&self) -> bool {
        self.entries.len() <= ORIENTED_LANES
    }

    fn cost(&self) -> f64 {
        split::cost(self.bounds, self.entries.len())
    }
}

impl<T> Bvh<T> {
    pub fn new(enclosed: impl Iterator<Item = Enclosed<T>>) -> Self {
        let mut items = Vec::new();
        let mut cells = Vec::new();
        let mut entries = Vec::new();
        for (Enclosed { item, cell, bounds }, number) in enclosed.zip(0..) {
            items.push(item);
            cells.push(cell);
            entries.push(Entry {
                bounds,
                item: number,
            });
        }
        let bounds = split::around(&entries);
        let mut bvh = Self {
            items,
            bounds,
            extent: 0.,
            nodes: Vec::new(),
            leaves: Vec::new(),
        };
        if !entries.is_empty() {
            let [low, high] = [bounds.min, bounds.max].map(|corner| Vector::from(corner).amax());
            bvh.extent = low.max(high);
            bvh.add_node(&mut entries, &cells, 0);
        }
        bvh
    }

    /// Builds the subtree for some entries, and returns the index of its root. The costliest group is
    /// split in two until every lane has a group, or every group fits a leaf.
    fn add_node(&mut self, entries: &mut [Entry], cells: &[Transform], depth: usize) -> usize {
        let mut groups = vec![Group::new(entries)];
        while groups.len() < ALIGNED_LANES {
            groups.sort_by(|a, b| b.cost().total_cmp(&a.cost()));
            let Some(costliest) = groups.iter().position(|group| !group.fits_leaf()) else {
                break;
            };
            let entries = groups.swap_remove(costliest).entries;
            let half = split::partition(entries, depth > DEEPEST_UNEVEN);
            let (first, second) = entries.split_at_mut(half);
            groups.extend([first, second].map(Group::new));
        }
        // Children are visited in this order, greatest z first, so the camera's rays meet the nearest
        // first.
        groups.sort_by(|a, b| b.bounds.max[2].total_cmp(&a.bounds.max[2]));

        let mut node = Branch::default();
        for (lane, group) in groups.into_iter().enumerate() {
            let is_leaf = group.fits_leaf();
            let index = if is_leaf {
                self.add_leaf(group.entries, cells) as u32
            } else {
                self.add_node(group.entries, cells, depth + 1) as u32
            };
            node.boxes.set(lane, group.bounds.padded(self.padding()));
            node.children[lane] = Child { index, is_leaf };
        }
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn add_leaf(&mut self, entries: &[Entry], cells: &[Transform]) -> usize {
        let mut leaf = Leaf::default();
        for (lane, &Entry { item, .. }) in entries.iter().enumerate() {
            leaf.boxes.set(lane, &cells[item as usize], self.padding());
            leaf.items[lane] = item;
            leaf.used |= 1 << lane;
        }
        self.leaves.push(leaf);
        self.leaves.len() - 1
    }

    /// Offers `meet` each item that the ray may reach within `limit`. `meet` gives the new limit,
    /// or ends the search. Returns whether it ended the search.
    #[inline]
    pub fn traverse(
        &self,
        ray: &Ray,
        limit: f64,
        mut meet: impl FnMut(u32, &T) -> ControlFlow<(), f64>,
    ) -> bool {
        let Some(root) = self.nodes.last() else {
            return false;
        };
        // In single precision, the ray must start near and have a direction of about unit length. If it
        // does not, the probe is normalised and starts at the ray's parameter `start`, two extents
        // short of its nearest approach to the origin. That is still before every box.
        let is_far = ray.origin.coords.norm_squared() > (FAR * self.extent).powi(2);
        let is_about_unit = (0.25..4.).contains(&ray.direction.norm_squared());
        let mut start = 0.;
        let mut speed = 1.;
        let Ray {
            mut origin,
            mut direction,
        } = *ray;
        if is_far || !is_about_unit {
            speed = ray.direction.norm();
            start =
                (-ray.origin.coords.dot(&ray.direction) / speed - 2. * self.extent).max(0.) / speed;
            origin = ray.at(start);
            direction /= speed;
        }
        // Turns a limit on the ray into one on the probe, a little long to cover rounding.
        let on_probe = |limit: f64| ((limit - start) * speed) as f32 * (1. + 8. * f32::EPSILON);
        let mut probe = Probe::new(origin.coords, direction, on_probe(limit));
        let mut meet = |index: u32| meet(index, &self.items[index as usize]).map_continue(on_probe);
        self.descend(root, &mut probe, &mut meet).is_break()
    }

    fn descend(
        &self,
        node: &Branch,
        probe: &mut Probe,
        meet: &mut impl FnMut(u32) -> ControlFlow<(), f32>,
    ) -> ControlFlow<()> {
        for lane in lanes(node.boxes.hits(probe)) {
            let child = node.children[lane];
            if !child.is_leaf {
                self.descend(&self.nodes[child.index as usize], probe, meet)?;
                continue;
            }
            let leaf = &self.leaves[child.index as usize];
            for lane in lanes(leaf.boxes.hits(probe) & leaf.used) {
                probe.limit = meet(leaf.items[lane])?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Offers `meet` each item that may lie within `bounds`, roughly from the greatest z down, until it
    /// ends the search. `meet` may shrink the bounds.
    pub fn visit_within<'s>(
        &'s self,
        bounds: &mut Bounds,
        meet: &mut impl FnMut(u32, &'s T, &mut Bounds) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        match self.nodes.last() {
            Some(root) => self.visit_below(root, bounds, meet),
            None => ControlFlow::Continue(()),
        }
    }

    fn visit_below<'s>(
        &'s self,
        node: &Branch,
        bounds: &mut Bounds,
        meet: &mut impl FnMut(u32, &'s T, &mut Bounds) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for lane in lanes(node.boxes.overlaps(bounds)) {
            let child = node.children[lane];
            if !child.is_leaf {
                self.visit_below(&self.nodes[child.index as usize], bounds, meet)?;
                continue;
            }
            let leaf = &self.leaves[child.index as usize];
            for item in lanes(leaf.used).map(|lane| leaf.items[lane]) {
                meet(item, &self.items[item as usize], bounds)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// How far every box is widened.
    pub fn padding(&self) -> f64 {
        PADDING * self.extent
    }
}

/// The axis-aligned box round what a transform makes of the unit cell.
pub fn cell_bounds(cell: &Transform) -> Bounds {
    let centre = cell.point(CELL_CENTRE);
    let half = cell.axes.abs().column_sum() / 2.;
    Bounds::around([centre - half, centre + half])
}
