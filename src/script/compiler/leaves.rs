//! Finds the turns that only prepare a call. Half of a tree's calls are those that its leaves cannot
//! make, and a turn is the dearest thing that precedes them.

use crate::script::program::{Instruction, Program, Variable, register};

/// Marks each instruction after which nothing depends on the turtle's rotation, if `recursions`
/// is 0 there: all that follows before the state is restored is skipped calls and other changes.
pub(super) fn mark_idle_turns(program: &mut Program) {
    let mut idle = false;
    let marks = program.code.iter().rev().map(|instruction| {
        idle = match instruction {
            Instruction::Restore => true,
            Instruction::Call { spends, .. } => idle && *spends,
            Instruction::Assign { variable, .. } => {
                idle && !matches!(
                    variable,
                    Variable::Position | Variable::Register(register::RECURSIONS, _)
                )
            }
            _ => false,
        };
        idle
    });
    program.idle_at_leaves = marks.collect();
    program.idle_at_leaves.reverse();
}
