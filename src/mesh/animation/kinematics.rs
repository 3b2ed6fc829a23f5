//! A scene as a kinematic tree: rigid links, each of which pivots where it meets its parent.
//!
//! Each part gets a stage, which is the earliest at which it may grow, and most get a parent. A part
//! joins its parent's link, and grows with it, unless its stage is later than that link's. Then it
//! starts a new link, as does a part with no parent.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::parents::parents;
use crate::geometry::{Point, Vector};
use crate::scene::{Part, SceneError};

/// Beyond this many levels, neighbouring ones make one stage, and the report says so. Viewers keep a
/// copy of every vertex for each stage.
const MOST_STAGES: usize = 32;

/// A scene of one level is cut into this many stages, by distance from its foot. A recursive tree has
/// about this many levels, so both kinds of scene grow at the same pace.
const DISTANCE_STAGES: f64 = 12.;

/// The search for the point where two parts meet ends at a step of this fraction of the child's
/// shortest side, which is too little to see.
const CONVERGED: f64 = 1e-5;

pub(super) struct KinematicTree {
    /// Parents come before their children.
    pub links: Vec<Link>,
    /// For each part, the number of its link.
    pub part_links: Vec<u32>,
    /// The lowest of the parts' bases.
    pub foot: Point,
    /// Whether there were too many levels for a stage each.
    pub joins_levels: bool,
}

/// Parts that hang on one another and grow together, such as the pieces of a curved branch.
pub(super) struct Link {
    pub parent: Option<usize>,
    /// When it grows, counting from 0; always later than its parent.
    pub stage: u8,
    /// The point of its parent that it touches or comes nearest to, or else its own base.
    pub pivot: Point,
    /// The unit y axis of its first part.
    pub direction: Vector,
    /// The summed lengths of its parts, and of all that it carries. A part's length is its longest side.
    pub load: f64,
}

impl KinematicTree {
    /// `scale` takes the scene's units to the file's. It applies to points, and not to loads.
    pub fn new(parts: &[Part], scale: f64) -> Result<Self, SceneError> {
        let bases = parts.iter().map(|part| part.transform.origin);
        let foot = bases.min_by(|a, b| a.y.total_cmp(&b.y)).unwrap_or_default();
        let stages = stages(parts, foot);
        let parents = parents(parts, &stages)?;
        let pivots = pivots(parts, &parents);

        let mut links = Vec::<Link>::new();
        let mut part_links = vec![0; parts.len()];
        for part in parents_first(&parents) {
            let parent = parents[part].map(|parent| part_links[parent] as usize);
            // The part joins its parent's link, unless it grows later or has no parent.
            let link = match parent {
                Some(parent) if links[parent].stage >= stages[part] => parent,
                _ => {
                    links.push(Link {
                        parent,
                        stage: stages[part],
                        pivot: pivots[part] * scale,
                        direction: parts[part].transform.axis(1).normalize(),
                        load: 0.,
                    });
                    links.len() - 1
                }
            };
            let [_, _, longest] = parts[part].sides();
            links[link].load += longest;
            part_links[part] = link as u32;
        }
        add_loads_to_ancestors(&mut links);
        Ok(Self {
            links,
            part_links,
            foot: foot * scale,
            joins_levels: level_count(parts) > MOST_STAGES,
        })
    }
}

/// For each part, the point at which it meets its parent, or its own base if it has no parent.
fn pivots(parts: &[Part], parents: &[Option<usize>]) -> Vec<Point> {
    let pivot = |(part, parent): (&Part, &Option<usize>)| match *parent {
        Some(parent) => contact(&parts[parent], part),
        None => part.transform.origin,
    };
    parts.par_iter().zip(parents).map(pivot).collect()
}

/// Adds each link's load to the loads of all the links that carry it.
fn add_loads_to_ancestors(links: &mut [Link]) {
    // Children come after their parents, so going backwards completes each load before it is added.
    for link in (0..links.len()).rev() {
        if let Some(parent) = links[link].parent {
            links[parent].load += links[link].load;
        }
    }
}

fn level_count(parts: &[Part]) -> usize {
    let levels: FxHashSet<_> = parts.iter().map(Part::level).collect();
    levels.len()
}

/// The earliest stage at which each part may grow: the rank of its level, or if all have the same
/// level, of its distance from the foot. A joint waits only for its parent.
fn stages(parts: &[Part], foot: Point) -> Vec<u8> {
    let distance = |part: &Part| (part.transform.origin - foot).norm();
    let farthest = parts.iter().map(distance).fold(0., f64::max);
    let one_level = parts.iter().all(|part| part.level() == parts[0].level());
    // Parts of a lesser order grow sooner. The orders that occur may have gaps, and may be too many, so
    // their ranks are then spread evenly over the stages.
    let order = |part: &Part| {
        if one_level {
            // Taking off a half keeps the farthest part in the last stage, and not in one of its own.
            (distance(part) / farthest * (DISTANCE_STAGES - 0.5)) as u32
        } else {
            part.level()
        }
    };
    let not_joints = parts.iter().filter(|part| !part.shape().is_joint());
    let mut distinct: Vec<_> = not_joints.map(order).collect();
    distinct.sort_unstable();
    distinct.dedup();

    let stage_count = distinct.len().min(MOST_STAGES);
    let stage = |part: &Part| {
        if part.shape().is_joint() {
            return 0;
        }
        let own = order(part);
        let rank = distinct.partition_point(|&other| other < own);
        (rank * stage_count / distinct.len()) as u8
    };
    parts.iter().map(stage).collect()
}

/// The numbers of all parts, each after its parent's.
fn parents_first(parents: &[Option<usize>]) -> Vec<usize> {
    let mut order = Vec::new();
    let mut listed = vec![false; parents.len()];
    for part in 0..parents.len() {
        // List the part and its unlisted ancestors, and then reverse them to put the oldest first.
        let start = order.len();
        let mut next = Some(part);
        while let Some(ancestor) = next
            && !listed[ancestor]
        {
            listed[ancestor] = true;
            order.push(ancestor);
            next = parents[ancestor];
        }
        order[start..].reverse();
    }
    order
}

/// A point of `parent` at which `child` touches it, starting the search at the child's base. A cube
/// that leans on a corner must turn about that corner, or it would come loose.
///
/// This is the method of alternating projections: a point is moved onto the child and back onto the
/// parent, again and again. It ends once a step is tiny or brings the two points no closer.
fn contact(parent: &Part, child: &Part) -> Point {
    let [shortest, ..] = child.sides();
    let tiny = CONVERGED * shortest;
    let mut point = parent.project(child.transform.origin);
    let mut gap = f64::INFINITY;
    loop {
        let on_child = child.project(point);
        let next = parent.project(on_child);
        let next_gap = (next - on_child).norm();
        let advances = (next - point).norm() > tiny && next_gap < gap;
        if !advances {
            return point;
        }
        point = next;
        gap = next_gap;
    }
}
