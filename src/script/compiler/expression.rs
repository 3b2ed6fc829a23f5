//! Expressions to formulas.

use super::names::{Binding, Builtin};
use super::{Compiled, Compiler};
use crate::scene::Vector;
use crate::script::Problem;
use crate::script::arithmetic::is_finite;
use crate::script::program::{Formula, Function, Operation};
use crate::script::source::Span;
use crate::script::syntax::{Expression, Operator, Term, Type};

impl Compiler<'_> {
    /// An expression that must serve as `wanted`.
    pub(super) fn typed(&self, expression: &Expression, wanted: Type) -> Compiled<Formula> {
        match self.expression(expression)? {
            (_, Type::Vector) if wanted == Type::Number => Err(not_a_number(expression.span)),
            (formula, _) => Ok(formula),
        }
    }

    pub(super) fn expression(&self, expression: &Expression) -> Compiled<(Formula, Type)> {
        let mut stack = Stack::default();
        for &(term, span) in &expression.terms {
            let name = || span.of(self.text);
            match term {
                Term::Number(number) => stack.push(
                    Operation::Constant(Vector::repeat(number)),
                    Type::Number,
                    span,
                ),
                Term::Variable => match self.variables.find(name()).map_err(|p| p.or_at(span))? {
                    Binding::Constant(value, kind) => {
                        stack.push(Operation::Constant(value), kind, span)
                    }
                    Binding::Variable(variable, kind) => {
                        stack.push(Operation::Read(variable), kind, span)
                    }
                },
                Term::Component(index) => stack.apply(Function::Component(index), span)?,
                Term::Negate => stack.apply(Function::Negate, span)?,
                Term::Not => stack.apply(Function::Not, span)?,
                Term::Binary(operator) => stack.apply(Function::Binary(operator), span)?,
                Term::Range(site) => stack.draw(Operation::Range(site), 2, span),
                Term::Choice { count, site } => {
                    stack.draw(Operation::Choice { count, site }, count, span)
                }
                Term::Function { count, site } => {
                    match self.functions.find(name()).map_err(|p| p.or_at(span))? {
                        Builtin::Random => {
                            self.check_arity(span, 2, count)?;
                            stack.draw(Operation::Range(site), 2, span);
                        }
                        Builtin::Pure(function) => {
                            self.check_arity(span, function.arity(), count)?;
                            stack.apply(function, span)?;
                        }
                    }
                }
            }
        }
        Ok((Formula(stack.operations), stack.operands[0].kind))
    }

    pub(super) fn check_arity(&self, name: Span, wanted: usize, given: usize) -> Compiled<()> {
        if wanted == given {
            return Ok(());
        }
        let plural = if wanted == 1 { "" } else { "s" };
        let message = format!(
            "`{}` takes {wanted} argument{plural}, not {given}",
            name.of(self.text)
        );
        let rest = self.text[name.end as usize..]
            .split([')', '\n'])
            .next()
            .unwrap_or_default();
        let decimal_comma = rest
            .as_bytes()
            .windows(3)
            .any(|three| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']));
        Err(match given > wanted && decimal_comma {
            true => Problem::at(name, message)
                .hint("if that is a decimal comma, write a point, as in `0.5`"),
            false => Problem::at(name, message),
        })
    }
}

fn not_a_number(span: Span) -> Problem {
    Problem::at(span, "expected a number, found a vector").hint("pick a component, such as `.x`")
}

/// The formula so far, and what it leaves on the stack.
#[derive(Default)]
struct Stack {
    operations: Vec<(Operation, Span)>,
    operands: Vec<Operand>,
}

#[derive(Clone, Copy)]
struct Operand {
    kind: Type,
    /// The index of the first of its operations.
    first: usize,
    span: Span,
}

impl Stack {
    fn push(&mut self, operation: Operation, kind: Type, span: Span) {
        self.operands.push(Operand {
            kind,
            first: self.operations.len(),
            span,
        });
        self.operations.push((operation, span));
    }

    /// Replaces the top `count` operands with one that stands for all their operations. It is a
    /// vector if any of them is.
    fn merge(&mut self, count: usize, span: Span) -> &mut Operand {
        let base = self.operands.len() - count;
        let mut merged = Operand {
            span,
            ..self.operands[base]
        };
        for Operand { kind, span, .. } in self.operands.drain(base..) {
            merged.span = Span {
                start: merged.span.start.min(span.start),
                end: merged.span.end.max(span.end),
            };
            merged.kind = if kind == Type::Vector {
                kind
            } else {
                merged.kind
            };
        }
        self.operands.push(merged);
        &mut self.operands[base]
    }

    fn draw(&mut self, operation: Operation, count: usize, span: Span) {
        self.merge(count, span);
        self.operations.push((operation, span));
    }

    fn apply(&mut self, function: Function, span: Span) -> Compiled<()> {
        let (takes_vectors, gives) = signature(function);
        let operands = &self.operands[self.operands.len() - function.arity()..];
        let (first, last) = (operands[0].first, operands[operands.len() - 1].first);
        if let Some(vector) = operands
            .iter()
            .find(|operand| operand.kind == Type::Vector && !takes_vectors)
        {
            return Err(not_a_number(vector.span));
        }
        let result = self.merge(function.arity(), span);
        result.kind = gives.unwrap_or(result.kind);

        if let Some(value) = self.fold(function, first) {
            self.operations.truncate(first);
            self.operations.push((Operation::Constant(value), span));
            return Ok(());
        }
        if let Function::Binary(operator @ (Operator::And | Operator::Or)) = function {
            let count = self.operations.len() - last + 1;
            let truth = operator == Operator::Or;
            self.operations
                .insert(last, (Operation::ShortCircuit { truth, count }, span));
        }
        self.operations.push((Operation::Apply(function), span));
        Ok(())
    }

    /// The result, if the operations from `first` on are constants and it is finite. If it is not,
    /// that is only an error once the statement runs.
    fn fold(&self, function: Function, first: usize) -> Option<Vector> {
        let constant = |(operation, _): &(Operation, Span)| match operation {
            Operation::Constant(value) => Some(*value),
            _ => None,
        };
        let operations =
            Some(&self.operations[first..]).filter(|all| all.len() == function.arity())?;
        let operands: Vec<Vector> = operations.iter().map(constant).collect::<Option<_>>()?;
        Some(function.apply(&operands)).filter(|&value| is_finite(value))
    }
}

/// Whether the operands may be vectors, and the type of the result unless it follows theirs.
fn signature(function: Function) -> (bool, Option<Type>) {
    use {Function::*, Operator::*};
    match function {
        Binary(Add | Subtract | Multiply | Divide | Remainder) => (true, None),
        Negate | Sqrt | Abs | Floor | Round | Min | Max | Pow | Mix => (true, None),
        Binary(Equal | NotEqual) | Component(_) | Length => (true, Some(Type::Number)),
        Normalise => (true, Some(Type::Vector)),
        Vec => (false, Some(Type::Vector)),
        Binary(_) | Not | Sin | Cos | Tan | Asin | Acos | Atan2 => (false, Some(Type::Number)),
    }
}
