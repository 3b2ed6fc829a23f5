//! The order of assembly. Branches that are alike are built once, away from the tree, and go on whole.
//!
//! The plan only ensures that each piece can go on alone, from the trunk outwards. So a branch goes on
//! whole only if it runs into nothing that is in place, and would be in the way of nothing that is not.
//! Otherwise its first piece goes on alone, and the branches of that piece are tried in turn.

use std::collections::VecDeque;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::make::Piece;
use super::plan::Plan;
use super::plan::collisions::Slides;
use crate::geometry::IndexSet;

/// More additions than this in one step would hide each other in the guide.
const MOST_IN_STEP: usize = 3;

/// A piece with all that grows from it, to be built as one thing. Its steps name the pieces of the first
/// such branch in the tree.
#[derive(Clone)]
pub struct Branch {
    /// Its first piece.
    pub root: usize,
    /// How many to make.
    pub copies: usize,
    pub steps: Vec<Step>,
}

/// What goes onto one piece.
#[derive(Clone)]
pub struct Step {
    pub onto: usize,
    pub additions: Vec<Addition>,
}

#[derive(Clone, Copy)]
pub struct Addition {
    /// The piece that goes onto the peg.
    pub piece: usize,
    /// The earlier branch that it is the first piece of. `None` if it goes on alone.
    pub branch: Option<usize>,
}

/// The branches, each after those that go into it. The last is the whole tree. With `has_palette`,
/// branches are alike only if their colours are.
pub fn branches(plan: &Plan, pieces: &[Piece], has_palette: bool) -> Vec<Branch> {
    let mut sequencer = Sequencer::new(plan);
    sequencer.kinds = sequencer.kinds(pieces, has_palette);
    let mut branches = Vec::new();
    sequencer.build(0, &mut branches, &mut FxHashMap::default());

    let tree = branches.len() - 1;
    branches[tree].copies = 1;
    for user in (0..branches.len()).rev() {
        let (earlier, later) = branches.split_at_mut(user);
        for addition in later[0].steps.iter().flat_map(|step| &step.additions) {
            if let Some(used) = addition.branch {
                earlier[used].copies += later[0].copies;
            }
        }
    }
    branches
}

struct Sequencer<'p> {
    plan: &'p Plan<'p>,
    slides: Slides<'p>,
    /// For each node, the piece that has it, unless it was pruned.
    piece_of: Vec<Option<usize>>,
    /// For each piece, those that go onto it.
    children: Vec<Vec<usize>>,
    /// For each piece, those that would run into it if they went on alone and later.
    in_way_of: Vec<Vec<usize>>,
    /// For each piece, a number that it shares with those from which alike branches grow.
    kinds: Vec<usize>,
}

impl<'p> Sequencer<'p> {
    fn new(plan: &'p Plan) -> Self {
        let count = plan.pieces.len();
        let mut sequencer = Self {
            plan,
            slides: Slides::new(&plan.tree),
            piece_of: vec![None; plan.tree.nodes.len()],
            children: vec![Vec::new(); count],
            in_way_of: vec![Vec::new(); count],
            kinds: Vec::new(),
        };
        for (number, piece) in plan.pieces.iter().enumerate() {
            for &node in &piece.nodes {
                sequencer.piece_of[node] = Some(number);
            }
            if let Some(parent) = piece.parent {
                sequencer.children[parent].push(number);
            }
        }
        let alone = |piece: usize| {
            // The foot of each child stands in for the peg within it.
            let feet = sequencer.children[piece]
                .iter()
                .map(|&child| plan.pieces[child].foot());
            let moving: Vec<_> = plan.pieces[piece]
                .nodes
                .iter()
                .copied()
                .chain(feet)
                .collect();
            sequencer.obstacles(piece, &moving)
        };
        let obstacles: Vec<_> = (0..count).into_par_iter().map(alone).collect();
        for (piece, obstacles) in obstacles.into_iter().enumerate() {
            for obstacle in obstacles {
                sequencer.in_way_of[obstacle].push(piece);
            }
        }
        sequencer
    }

    fn kinds(&self, pieces: &[Piece], has_palette: bool) -> Vec<usize> {
        let mut known = IndexSet::default();
        let mut kinds = vec![0; pieces.len()];
        for (number, planned) in self.plan.pieces.iter().enumerate().rev() {
            // What is on each peg, in the order that the design gives its pegs.
            let mut on_pegs = Vec::new();
            for fitting in &self.plan.blueprints[planned.design].pegs {
                let root = planned.to_bed.inverse().point(fitting.peg.frame.origin);
                let distance = |child: &&usize| {
                    let seat = pieces[**child].seat;
                    seat.map_or(f64::INFINITY, |seat| (seat.peg.frame.origin - root).norm())
                };
                let children = self.children[number].iter();
                let nearest = children.min_by(|a, b| distance(a).total_cmp(&distance(b)));
                on_pegs.push(nearest.map(|&child| kinds[child]));
            }
            let colour = has_palette.then(|| pieces[number].material.colour.bits());
            (kinds[number], _) = known.insert_full((planned.design, colour, on_pegs));
        }
        kinds
    }

    /// Adds the branch that grows from `root` to `branches`, after any that it needs, and returns its
    /// place. `known` has the place of each kind that is there already.
    fn build(
        &self,
        root: usize,
        branches: &mut Vec<Branch>,
        known: &mut FxHashMap<usize, usize>,
    ) -> usize {
        if let Some(&branch) = known.get(&self.kinds[root]) {
            return branch;
        }
        let mut is_placed = vec![false; self.children.len()];
        is_placed[root] = true;
        let mut steps = Vec::new();
        let mut waiting = VecDeque::from([root]);
        while let Some(onto) = waiting.pop_front() {
            let mut additions = Vec::new();
            for &piece in &self.children[onto] {
                let mut branch = None;
                if !self.children[piece].is_empty() && self.goes_on_whole(piece, root, &is_placed) {
                    branch = Some(self.build(piece, branches, known));
                    for member in self.members(piece) {
                        is_placed[member] = true;
                    }
                } else {
                    is_placed[piece] = true;
                    waiting.push_back(piece);
                }
                additions.push(Addition { piece, branch });
            }
            steps.extend(additions.chunks(MOST_IN_STEP).map(|additions| Step {
                onto,
                additions: additions.into(),
            }));
        }
        known.insert(self.kinds[root], branches.len());
        branches.push(Branch {
            root,
            copies: 0,
            steps,
        });
        branches.len() - 1
    }

    /// Whether the branch of `piece` can go on now, while that of `root` is being built.
    fn goes_on_whole(&self, piece: usize, root: usize, is_placed: &[bool]) -> bool {
        let is_to_come = |&other: &usize| {
            !is_placed[other] && self.grows_from(other, root) && !self.grows_from(other, piece)
        };
        let mut beyond_first = self.members(piece).filter(|&member| member != piece);
        if beyond_first.any(|member| self.in_way_of[member].iter().any(is_to_come)) {
            return false;
        }
        let members = self.members(piece);
        let moving: Vec<_> = members
            .flat_map(|it| &self.plan.pieces[it].nodes)
            .copied()
            .collect();
        !self
            .obstacles(piece, &moving)
            .iter()
            .any(|&other| is_placed[other])
    }

    /// The pieces outside the branch of `piece` that the `moving` nodes would run into, on its peg.
    fn obstacles(&self, piece: usize, moving: &[usize]) -> Vec<usize> {
        let is_outside =
            |node: usize| self.piece_of[node].is_some_and(|it| !self.grows_from(it, piece));
        let mut obstacles = Vec::new();
        for [_, node] in self
            .slides
            .hits(&self.plan.pieces[piece], moving, is_outside)
        {
            obstacles.extend(self.piece_of[node]);
            // A foot also stands in for the peg of the piece below it.
            let standing = self.piece_of[node].map(|other| &self.plan.pieces[other]);
            obstacles.extend(
                standing
                    .filter(|it| it.foot() == node)
                    .and_then(|it| it.parent),
            );
        }
        obstacles.sort_unstable();
        obstacles.dedup();
        obstacles
    }

    /// Whether `piece` is `root`, or is in its branch.
    fn grows_from(&self, piece: usize, root: usize) -> bool {
        let foot = |piece: usize| self.plan.pieces[piece].foot();
        self.plan.tree.nodes[foot(root)]
            .subtree
            .contains(&foot(piece))
    }

    fn members(&self, root: usize) -> impl Iterator<Item = usize> {
        (root..self.children.len()).filter(move |&piece| self.grows_from(piece, root))
    }
}
