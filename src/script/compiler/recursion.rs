//! Tells the rules that grow the tree, called *branches*, from their helpers.
//!
//! The rules and their calls form a directed graph, in which a recursion is a cycle. A topological
//! sort of the graph finds the rules that a cycle reaches, and one of the reversed graph finds the
//! rules that lead to a cycle.

use crate::script::program::{Instruction, Program};

/// An edge of the call graph, between two rules' indices.
#[derive(Clone, Copy)]
struct Edge {
    from: usize,
    to: usize,
}

/// Marks as branches the rules that both lead to a recursion and are reached from one.
pub(super) fn mark_branches(program: &mut Program) {
    let mut calls = Vec::new();
    for (caller, rule) in program.rules.iter().enumerate() {
        for instruction in &program.code[rule.entry..] {
            match instruction {
                Instruction::Call { rule: callee, .. } => calls.push(Edge {
                    from: caller,
                    to: *callee,
                }),
                Instruction::Return => break,
                _ => {}
            }
        }
    }
    let reached = after_a_cycle(program.rules.len(), calls.iter().copied());
    let leading = after_a_cycle(
        program.rules.len(),
        calls.iter().map(|call| Edge {
            from: call.to,
            to: call.from,
        }),
    );
    for (index, rule) in program.rules.iter_mut().enumerate() {
        rule.is_branch = reached[index] && leading[index];
    }
}

/// For each node, whether it lies on a cycle or can be reached from one. Kahn's topological sort keeps
/// removing a node that has no incoming edge left, and these are the nodes that it can never remove.
fn after_a_cycle(nodes: usize, edges: impl Iterator<Item = Edge>) -> Vec<bool> {
    let mut successors = vec![Vec::new(); nodes];
    let mut incoming = vec![0_usize; nodes];
    for Edge { from, to } in edges {
        successors[from].push(to);
        incoming[to] += 1;
    }
    let mut removable: Vec<usize> = (0..nodes).filter(|&node| incoming[node] == 0).collect();
    while let Some(node) = removable.pop() {
        for &next in &successors[node] {
            incoming[next] -= 1;
            if incoming[next] == 0 {
                removable.push(next);
            }
        }
    }
    incoming.into_iter().map(|count| count > 0).collect()
}
