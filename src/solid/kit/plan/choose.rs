//! Which sites to cut at: those that leave the least support, by dynamic programming over the tree.
//!
//! Supports add up over a piece's sections, given its pose. So the best ways to print all that grows
//! from a site follow from the best ways for the sites beyond it: each branch is either kept in the
//! piece, or cut off and printed in its own best way. A limit on pieces makes this a knapsack problem,
//! in which the best way is kept for each number of cuts.
//!
//! With a palette, the surface in the wrong colour adds up in the same way, given the piece's colour.

use rustc_hash::FxHashMap;

use super::colours::Colours;
use super::sections::{Pose, Section};
use super::tree::Tree;
use crate::geometry::Vector;

/// A cut must save this many more cubic millimetres for each square millimetre of the twigs that it
/// causes to be pruned. A higher price keeps more twigs, and leaves more support.
const LOSS_PRICE: f64 = 3.;

/// More than any support, so a cut at this price is made only if nothing else fits the bed.
const LAST_RESORT: f64 = 1e13;

/// A piece that was chosen.
#[derive(Clone, Copy)]
pub struct Chosen {
    /// The section that it starts with.
    pub section: usize,
    /// Which of that section's poses it has.
    pub pose: usize,
    /// The piece that it goes onto.
    pub parent: Option<usize>,
}

/// A way to print some sections of a piece, and all that grows from them.
#[derive(Clone)]
struct Way {
    /// How many cuts it makes, in this piece and all beyond.
    cut_count: usize,
    /// Its support, and the prices of its cuts and wrong colours, in cubic millimetres.
    cost: f64,
    /// The index of this piece's pose, among the poses of its first section.
    pose: usize,
    /// The cuts at which this piece itself ends.
    cuts: Vec<Cut>,
}

/// What ways are compared by: the `cut_count` and `cost` of a [`Way`]. Less of either is better.
struct Rank {
    cut_count: usize,
    cost: f64,
}

/// A place where a piece ends and another starts.
#[derive(Clone, Copy)]
struct Cut {
    /// The first section of the piece beyond the cut.
    section: usize,
    /// Which of that section's best ways it is printed in.
    way: usize,
}

/// The table of the dynamic programme. It holds the best kit, and if `most_pieces` is given the best
/// for each smaller number too, from the fewest pieces up. It holds none if no way fits the bed.
pub struct Choices<'s> {
    tree: &'s Tree<'s>,
    sections: &'s [Section<'s>],
    colours: &'s Colours,
    /// The thinnest wall that a socket may leave, in millimetres.
    wall: f64,
    /// The cubic millimetres of support that any cut must save.
    cut_price: f64,
    /// For each section, the best ways for a piece to start there, from the fewest cuts to the lowest
    /// cost. Section 0 stands on the ground, so its ways are whole kits.
    best: Vec<Vec<Way>>,
    most_cuts: Option<usize>,
}

impl<'s> Choices<'s> {
    /// Fills the table. `most_pieces`, if it is given, must be at least 1.
    pub fn new(
        tree: &'s Tree,
        sections: &'s [Section],
        colours: &'s Colours,
        wall: f64,
        cut_price: f64,
        most_pieces: Option<usize>,
    ) -> Self {
        let mut choices = Self {
            tree,
            sections,
            colours,
            wall,
            cut_price,
            best: vec![Vec::new(); sections.len()],
            most_cuts: most_pieces.map(|pieces| pieces - 1),
        };
        // A section comes before all that grow from it, so going backwards solves those first.
        for first in (0..sections.len()).rev() {
            let mut ways = Vec::new();
            for (pose, lying) in sections[first].poses.iter().enumerate() {
                for colour in colours.of(lying) {
                    ways.extend(choices.in_pose(first, pose, colour));
                }
            }
            choices.best[first] = choices.undominated(ways, Way::rank);
        }
        choices
    }

    /// The fewest pieces of any kit that was kept.
    pub fn fewest_pieces(&self) -> Option<usize> {
        self.best[0].first().map(|way| way.cut_count + 1)
    }

    /// The pieces of the best kit, breadth first, which is the order of assembly.
    pub fn pieces(&self) -> Option<Vec<Chosen>> {
        let cheapest = self.best[0].last()?;
        // The way of each piece in `pieces`.
        let mut ways = vec![cheapest];
        let mut pieces = vec![Chosen {
            section: 0,
            pose: cheapest.pose,
            parent: None,
        }];
        // A kit has one more piece than cuts. `ways` grows ahead of this loop, as a queue.
        for parent in 0..=cheapest.cut_count {
            for cut in &ways[parent].cuts {
                let way = &self.best[cut.section][cut.way];
                ways.push(way);
                pieces.push(Chosen {
                    section: cut.section,
                    pose: way.pose,
                    parent: Some(parent),
                });
            }
        }
        Some(pieces)
    }

    /// The best ways for a piece that starts with section `first`, in one of its poses and colours.
    fn in_pose(&self, first: usize, pose: usize, colour: usize) -> Vec<Way> {
        let sections = self.sections;
        let lying = &sections[first].poses[pose];
        // The members are the sections that the piece may hold in this pose. They are taken backwards,
        // so each comes after its children. `kept` has the best ways to keep a member in the piece,
        // from when they are found until its parent uses them.
        let mut kept: FxHashMap<usize, Vec<Way>> = FxHashMap::default();
        for member in lying.members.iter().rev() {
            let mut ways = vec![Way {
                cut_count: 0,
                cost: member.support + self.colours.cost(member.section, colour),
                pose,
                cuts: Vec::new(),
            }];
            for &child in &sections[member.section].children {
                // The child is kept in the piece or cut off. If it can be neither, no way is left.
                let mut either = kept.remove(&child).unwrap_or_default();
                if let Some(price) = self.price(&sections[first], lying, &sections[child]) {
                    either.extend(self.cut_off(child, price, pose, lying.up()));
                }
                ways = self.combine(&ways, &self.undominated(either, Way::rank));
            }
            kept.insert(member.section, ways);
        }
        kept.remove(&first).unwrap_or_default()
    }

    /// What it costs to cut `child` off a piece that starts with `first`. `None` if the cut would come
    /// too near that piece's socket.
    fn price(&self, first: &Section, pose: &Pose, child: &Section) -> Option<f64> {
        let site = child.site?;
        // The price is a whole number, as each support is, so that alike branches choose alike.
        let mut price = self.cut_price + (LOSS_PRICE * site.loss).round();
        let limb = |section: &Section| self.tree.nodes[section.nodes[0]].portion.source;
        let mut cuts_limb_twice = false;
        if let Some(foot) = first.site
            && let Some(foot_peg) = pose.peg
            && limb(first) == limb(child)
        {
            if !foot_peg.is_clear_of(&site.peg, foot.room.setback, self.wall) {
                return None;
            }
            cuts_limb_twice = true;
        }
        // A poor site has a cramped peg, or prunes a heavy twig. One that passes over a seam would show
        // as a line across its limb, though the limb has a good site at a seam, which would hide it.
        if site.is_poor || site.passes_over_seam || cuts_limb_twice {
            price += LAST_RESORT;
        }
        Some(price)
    }

    /// The ways to cut `section` off, at this `price`, from a piece that lies in `pose`. That piece gets
    /// the peg, so the peg must be printable with `up` upwards.
    fn cut_off(&self, section: usize, price: f64, pose: usize, up: Vector) -> Vec<Way> {
        let mut ways = Vec::new();
        for (way, beyond) in self.best[section].iter().enumerate() {
            let peg = self.sections[section].poses[beyond.pose].peg;
            if let Some(peg) = peg.filter(|peg| peg.can_print(up)) {
                // A peg that had support must be filed to fit, which doubles the handling.
                let filing = if peg.needs_support(up) {
                    self.cut_price
                } else {
                    0.
                };
                ways.push(Way {
                    cut_count: beyond.cut_count + 1,
                    cost: beyond.cost + price + filing,
                    pose,
                    cuts: vec![Cut { section, way }],
                });
            }
        }
        ways
    }

    /// The best combinations of a way for the sections so far with a way for one more child.
    fn combine(&self, so_far: &[Way], of_child: &[Way]) -> Vec<Way> {
        let mut pairs = Vec::new();
        for own in so_far {
            for child in of_child {
                pairs.push([own, child]);
            }
        }
        let rank = |[own, child]: &[&Way; 2]| Rank {
            cut_count: own.cut_count + child.cut_count,
            cost: own.cost + child.cost,
        };
        let joined = |[own, child]: [&Way; 2]| Way {
            cut_count: own.cut_count + child.cut_count,
            cost: own.cost + child.cost,
            pose: own.pose,
            cuts: [&own.cuts[..], &child.cuts[..]].concat(),
        };
        let best = self.undominated(pairs, rank);
        best.into_iter().map(joined).collect()
    }

    /// The Pareto front: the ways within the limit that cost less than any other with as few cuts,
    /// from the fewest cuts up. With no limit, only the cheapest is kept. `rank` gives a way's cuts
    /// and cost.
    fn undominated<T>(&self, mut ways: Vec<T>, rank: impl Fn(&T) -> Rank) -> Vec<T> {
        if let Some(most) = self.most_cuts {
            ways.retain(|way| rank(way).cut_count <= most);
        }
        ways.sort_by(|a, b| {
            let first = rank(a);
            let second = rank(b);
            first
                .cut_count
                .cmp(&second.cut_count)
                .then(first.cost.total_cmp(&second.cost))
        });
        // Costs fall along the front, so its last way is the cheapest so far.
        let mut front: Vec<T> = Vec::new();
        for way in ways {
            if let Some(cheapest) = front.last()
                && rank(&way).cost >= rank(cheapest).cost
            {
                continue;
            }
            if self.most_cuts.is_none() {
                front.clear();
            }
            front.push(way);
        }
        front
    }
}

impl Way {
    fn rank(&self) -> Rank {
        Rank {
            cut_count: self.cut_count,
            cost: self.cost,
        }
    }
}
