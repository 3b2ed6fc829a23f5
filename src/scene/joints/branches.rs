//! The tree of branches, recovered from the [lineages](crate::scene::Lineage) of a list of parts.
//!
//! A branch is one call of a recursive rule, or of `Turtle::branch`. Branches nest, and the parts of
//! each are consecutive. So one pass with a stack of the open branches finds them all.

use std::ops::Range;

use crate::scene::Part;

#[derive(Clone)]
pub(super) struct Branch {
    /// The numbers of its parts, and of the parts of all branches within it.
    pub parts: Range<usize>,
    /// Whether any branch lies within it.
    pub has_inner: bool,
}

/// For each part, the innermost branch that holds it.
pub(super) fn branch_of_each_part(parts: &[Part]) -> Vec<Branch> {
    let mut branches: Vec<Branch> = Vec::new();
    // The numbers of the branches that hold the part in hand, from the root outwards.
    let mut open: Vec<usize> = Vec::new();
    let mut branch_of_part = Vec::with_capacity(parts.len());
    for (number, part) in parts.iter().enumerate() {
        let level = usize::from(part.lineage.level);
        // `open[0]` is the whole scene, at level 0. `kept` does not count it, and it never closes.
        let still_open = open.len().min(usize::from(part.lineage.kept) + 1);
        for finished in open.drain(still_open..) {
            branches[finished].parts.end = number;
        }
        while open.len() <= level {
            if let Some(&outer) = open.last() {
                branches[outer].has_inner = true;
            }
            open.push(branches.len());
            branches.push(Branch {
                parts: number..parts.len(),
                has_inner: false,
            });
        }
        branch_of_part.push(open[level]);
    }
    branch_of_part
        .iter()
        .map(|&branch| branches[branch].clone())
        .collect()
}
