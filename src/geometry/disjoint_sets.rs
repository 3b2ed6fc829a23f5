//! Union-find.

use std::cell::Cell;

/// Sets of the numbers below some size. Each is known by its least member.
pub(crate) struct DisjointSets(Vec<Cell<u32>>);

impl DisjointSets {
    /// Each number in a set of its own.
    pub fn new(size: u32) -> Self {
        Self((0..size).map(Cell::new).collect())
    }

    pub fn size(&self) -> u32 {
        self.0.len() as u32
    }

    /// The set that holds `member`. The path to it is halved on the way.
    pub fn find(&self, mut member: u32) -> u32 {
        let parent = |member: u32| &self.0[member as usize];
        while parent(member).get() != member {
            parent(member).set(parent(parent(member).get()).get());
            member = parent(member).get();
        }
        member
    }

    pub fn same(&self, a: u32, b: u32) -> bool {
        self.find(a) == self.find(b)
    }

    pub fn unite(&self, a: u32, b: u32) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b) as usize].set(a.min(b));
    }
}
