//! Builds the operations of one [`Formula`]. Each operation reads and writes [`Slot`]s, which hold
//! one number each. An operation on constants is computed at once, and its result is another
//! constant.

use crate::script::program::{Evaluation, Formula, Function, Operation, Slot, Variable};
use crate::script::span::Span;
use crate::script::syntax::Operator;

/// The slots of a vector's x, y and z. A number is one slot three times.
pub(super) type Components = [Slot; 3];

pub(super) struct Code<'a> {
    /// The slots of the whole program. Those that this formula has added are at the end.
    slots: &'a mut Vec<f64>,
    /// For each slot that this formula has added, whether it is a constant.
    is_constant: Vec<bool>,
    operations: Vec<Evaluation>,
}

impl<'a> Code<'a> {
    pub fn new(slots: &'a mut Vec<f64>) -> Self {
        Self {
            slots,
            is_constant: Vec::new(),
            operations: Vec::new(),
        }
    }

    /// How many operations there are so far.
    pub fn len(&self) -> usize {
        self.operations.len()
    }

    /// Adds a slot that holds `value`.
    pub fn constant(&mut self, value: f64) -> Slot {
        self.slots.push(value);
        self.is_constant.push(true);
        self.slots.len() - 1
    }

    /// Adds a slot for an operation's result.
    fn result_slot(&mut self) -> Slot {
        self.slots.push(0.);
        self.is_constant.push(false);
        self.slots.len() - 1
    }

    /// The number in `slot`, if it is a constant of this formula.
    fn value(&self, slot: Slot) -> Option<f64> {
        let first_own_slot = self.slots.len() - self.is_constant.len();
        if slot < first_own_slot || !self.is_constant[slot - first_own_slot] {
            return None;
        }
        Some(self.slots[slot])
    }

    /// Adds an operation, and returns the slot that takes its result.
    pub fn push(&mut self, operation: Operation, span: Span) -> Slot {
        let result = self.result_slot();
        self.operations.push(Evaluation {
            operation,
            result,
            span,
        });
        result
    }

    /// Adds a function's operation, or its result if all its operands are constants. A constant result
    /// that is not finite stays an operation: it is only an error if it runs.
    ///
    /// A function of fewer than three operands ignores the rest. Fill them by repeating its last one,
    /// so that they do not keep it from being computed at once.
    pub fn apply(&mut self, function: Function, operands: [Slot; 3], span: Span) -> Slot {
        if let [Some(a), Some(b), Some(c)] = operands.map(|slot| self.value(slot))
            && let value = function.apply([a, b, c])
            && value.is_finite()
        {
            return self.constant(value);
        }
        self.push(Operation::Apply(function, operands), span)
    }

    /// Adds `&&` or `||`, with short-circuit evaluation, and returns the slot of its result. Both sides
    /// have been added already, and the operations from `right_start` on are the right side's.
    ///
    /// If the left side is a constant that decides the result, the right side is dropped. If the left
    /// side varies, a test is inserted before the right side, to pass over it when the left decides.
    pub fn logical(
        &mut self,
        operator: Operator,
        operands: [Slot; 3],
        right_start: usize,
        span: Span,
    ) -> Slot {
        let [left, ..] = operands;
        // A true left side decides `||`, and a false one decides `&&`. It is then the result too.
        let truth = operator == Operator::Or;
        if self.value(left).is_some_and(|value| (value != 0.) == truth) {
            self.operations.truncate(right_start);
            return self.constant(truth.into());
        }
        let result = self.apply(Function::Binary(operator), operands, span);
        if self.value(left).is_none() {
            let count = self.len() - right_start;
            let operation = Operation::ShortCircuit { left, truth, count };
            self.operations.insert(
                right_start,
                Evaluation {
                    operation,
                    result,
                    span,
                },
            );
        }
        result
    }

    pub fn finish(self, result: Components) -> Formula {
        Formula {
            operations: self.operations,
            result,
        }
    }

    // The formulas below are not written in a script. `repeat(rule, n)` and `finalcall` imply them.

    /// The formula for a constant number.
    pub fn number(mut self, value: f64) -> Formula {
        let slot = self.constant(value);
        self.finish([slot; 3])
    }

    /// The formula that reads a variable which holds a number.
    pub fn variable(mut self, variable: Variable, span: Span) -> Formula {
        let slot = self.push(Operation::Read(variable, 0), span);
        self.finish([slot; 3])
    }

    /// The formula for the value of `formula`, rounded to a whole number.
    pub fn rounded(mut self, formula: Formula, span: Span) -> Formula {
        self.operations = formula.operations;
        let slot = self.apply(Function::Round, formula.result, span);
        self.finish([slot; 3])
    }

    /// The formula for a test such as `variable > 0`.
    pub fn compared_with_zero(
        mut self,
        variable: Variable,
        comparison: Operator,
        span: Span,
    ) -> Formula {
        let value = self.push(Operation::Read(variable, 0), span);
        let zero = self.constant(0.);
        let slot = self.apply(Function::Binary(comparison), [value, zero, zero], span);
        self.finish([slot; 3])
    }
}
