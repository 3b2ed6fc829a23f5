//! Compiles the statements that jump: `if`, `repeat`, `branch` and `finalcall`.
//!
//! A forward jump is emitted before its target is known, and is patched once the target is reached.
//! This is known as backpatching.

use super::names::Callee;
use super::statement::{Cost, RECURSIONS};
use super::{Compiled, Compiler};
use crate::script::program::{Formula, Instruction, WeightedTarget};
use crate::script::span::Span;
use crate::script::syntax::{BranchArm, Call, Expression, IfArm, Operator, Site, Statement, Type};

/// The target of a jump, until [`Compiler::patch_jump`] sets it.
const UNPATCHED: usize = usize::MAX;

/// The name of a variable that the compiler adds. No script can write an empty name.
const HIDDEN_NAME: &str = "";

impl Compiler<'_> {
    pub(super) fn conditional(&mut self, arms: &[IfArm], otherwise: &[Statement]) -> Compiled<()> {
        let mut exits = Vec::new();
        for IfArm { condition, body } in arms {
            let formula = self.typed(condition, Type::Number)?;
            let test = self.emit(Instruction::JumpUnless(formula, UNPATCHED), condition.span);
            self.body(body)?;
            exits.push(self.emit(Instruction::Jump(UNPATCHED), condition.span));
            self.patch_jump(test);
        }
        self.body(otherwise)?;
        for exit in exits {
            self.patch_jump(exit);
        }
        Ok(())
    }

    /// Emits a loop around the instructions that `body` emits. `count` is evaluated again before
    /// each pass.
    pub(super) fn repeat(
        &mut self,
        count: Formula,
        site: Site,
        span: Span,
        body: impl FnOnce(&mut Self) -> Compiled<()>,
    ) -> Compiled<()> {
        // A loop may take many steps, so a call of this rule is worth reusing.
        self.rule.is_compound = true;
        self.emit(Instruction::LoopStart, span);
        let pass = self.emit(
            Instruction::LoopPass {
                count,
                site,
                exit: UNPATCHED,
            },
            span,
        );
        body(self)?;
        self.emit(Instruction::Jump(pass), span);
        self.patch_jump(pass);
        Ok(())
    }

    /// `repeat(rule, n)` reads and rounds `n` once, into a hidden variable. The whole loop *spends* one
    /// recursion: it is skipped if `recursions` is used up, and otherwise lowers `recursions` by 1
    /// until it ends. A loop over a shape or a built-in statement spends none.
    pub(super) fn repeat_call(
        &mut self,
        call: &Call,
        count: &Expression,
        site: Site,
        span: Span,
    ) -> Compiled<()> {
        let spends =
            matches!(self.callee(call)?, Callee::Rule(index) if !self.file.rules[index].is_shape);
        let test = if spends {
            Some(self.jump_unless_recursions(Operator::Greater, span))
        } else {
            None
        };

        let unrounded = self.typed(count, Type::Number)?;
        let rounded = self.code().rounded(unrounded, span);
        let one = self.code().number(1.);
        let scope = self.variables.len();
        let passes = self.local(span, HIDDEN_NAME, Type::Number)?;
        self.set(passes, rounded, span);
        if spends {
            self.change_recursions(Operator::Subtract, one.clone(), span);
        }
        let read_passes = self.code().variable(passes, span);
        self.repeat(read_passes, site, span, |compiler| {
            compiler.call(call, Cost::Free)
        })?;
        self.variables.truncate(scope);

        if let Some(test) = test {
            self.change_recursions(Operator::Add, one, span);
            self.patch_jump(test);
        }
        Ok(())
    }

    /// Emits a random choice of one of the calls, in proportion to their weights.
    pub(super) fn branch(&mut self, arms: &[BranchArm], site: Site, span: Span) -> Compiled<()> {
        // This holds the place of the choice, until its targets are known.
        let choice = self.emit(Instruction::Jump(UNPATCHED), span);
        let mut targets = Vec::new();
        let mut exits = Vec::new();
        for BranchArm { call, weight } in arms {
            let weight = self.typed(weight, Type::Number)?;
            targets.push(WeightedTarget {
                weight,
                target: self.here(),
            });
            self.call(call, Cost::OneRecursion)?;
            exits.push(self.emit(Instruction::Jump(UNPATCHED), span));
        }
        self.program.code[choice] = Instruction::Branch(targets, site);
        for exit in exits {
            self.patch_jump(exit);
        }
        Ok(())
    }

    /// `finalcall(rule)` runs its call only when `recursions` is 0.
    pub(super) fn final_call(&mut self, call: &Call, span: Span) -> Compiled<()> {
        let test = self.jump_unless_recursions(Operator::Equal, span);
        self.call(call, Cost::Free)?;
        self.patch_jump(test);
        Ok(())
    }

    /// Emits `recursions += value`, or the same with another `operator`.
    fn change_recursions(&mut self, operator: Operator, value: Formula, span: Span) {
        let instruction = Instruction::Assign {
            variable: RECURSIONS,
            component: None,
            operator: Some(operator),
            value,
        };
        self.emit(instruction, span);
    }

    /// Emits a jump that is taken unless `recursions COMPARISON 0` holds, and returns the jump's index.
    fn jump_unless_recursions(&mut self, comparison: Operator, span: Span) -> usize {
        let test = self.code().compared_with_zero(RECURSIONS, comparison, span);
        self.emit(Instruction::JumpUnless(test, UNPATCHED), span)
    }

    /// Makes the instruction at `jump` lead to the next one emitted.
    fn patch_jump(&mut self, jump: usize) {
        let here = self.here();
        if let Instruction::Jump(target)
        | Instruction::JumpUnless(_, target)
        | Instruction::LoopPass { exit: target, .. } = &mut self.program.code[jump]
        {
            *target = here;
        }
    }
}
