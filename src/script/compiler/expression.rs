//! Compiles expressions to formulas: names are resolved and types checked here. A [`Slot`] holds one
//! number, so an operation on vectors becomes one operation for each component.

use super::code::{Code, Components};
use super::names::{Binding, Builtin};
use super::{Compiled, Compiler};
use crate::script::Problem;
use crate::script::program::{Formula, Function, Operation, Slot};
use crate::script::span::Span;
use crate::script::syntax::{Expression, Operator, Site, SpannedTerm, Term, Type};

/// What an expression's term means, once its name is resolved.
enum Meaning {
    Number(f64),
    Component(usize),
    Range(Site),
    Choice(Site),
    Binding(Binding),
    Function(Function),
    Vec,
}

/// A term whose name, if it has one, is resolved.
struct ResolvedTerm {
    meaning: Meaning,
    /// How many operands the term takes.
    arity: usize,
    span: Span,
}

/// The value of a part of an expression.
#[derive(Clone, Copy)]
struct Operand {
    slots: Components,
    kind: Type,
    /// The index of the first of the operations that compute it. `&&` and `||` need this, to pass over
    /// their right side.
    first_operation: usize,
    span: Span,
}

impl Compiler<'_> {
    pub(super) fn code(&mut self) -> Code<'_> {
        Code::new(&mut self.program.slots)
    }

    /// Compiles an expression that must serve as the type `wanted`. A number also serves as a
    /// vector.
    pub(super) fn typed(&mut self, expression: &Expression, wanted: Type) -> Compiled<Formula> {
        match self.expression(expression)? {
            (_, Type::Vector) if wanted == Type::Number => Err(not_a_number(expression.span)),
            (formula, _) => Ok(formula),
        }
    }

    /// Compiles an expression of either type. The terms are in postfix order, so each takes its
    /// operands from a stack and leaves its value there.
    pub(super) fn expression(&mut self, expression: &Expression) -> Compiled<(Formula, Type)> {
        let mut resolved = Vec::new();
        for &SpannedTerm { term, span } in &expression.terms {
            let (meaning, arity) = self
                .resolve(term, span)
                .map_err(|problem| problem.or_at(span))?;
            resolved.push(ResolvedTerm {
                meaning,
                arity,
                span,
            });
        }
        let mut code = self.code();
        let mut stack: Vec<Operand> = Vec::new();
        for ResolvedTerm {
            meaning,
            arity,
            span,
        } in resolved
        {
            let operands = stack.split_off(stack.len() - arity);
            let first_operation = match operands.first() {
                Some(leftmost) => leftmost.first_operation,
                None => code.len(),
            };
            let (slots, kind) = emit(&mut code, meaning, &operands, span)?;
            let mut whole = span;
            for operand in &operands {
                whole.start = whole.start.min(operand.span.start);
                whole.end = whole.end.max(operand.span.end);
            }
            stack.push(Operand {
                slots,
                kind,
                first_operation,
                span: whole,
            });
        }
        let result = stack[0];
        Ok((code.finish(result.slots), result.kind))
    }

    /// A term's meaning, and how many operands it takes.
    fn resolve(&self, term: Term, span: Span) -> Compiled<(Meaning, usize)> {
        let function = |function: Function| (Meaning::Function(function), function.arity());
        Ok(match term {
            Term::Number(value) => (Meaning::Number(value), 0),
            Term::Component(index) => (Meaning::Component(index), 1),
            Term::Range(site) => (Meaning::Range(site), 2),
            Term::Choice { count, site } => (Meaning::Choice(site), count),
            Term::Negate => function(Function::Negate),
            Term::Not => function(Function::Not),
            Term::Binary(operator) => function(Function::Binary(operator)),
            Term::Variable => (
                Meaning::Binding(self.variables.find(span.of(self.text))?),
                0,
            ),
            Term::Function { count, site } => {
                let (meaning, arity) = match self.functions.find(span.of(self.text))? {
                    Builtin::Pure(pure) => function(pure),
                    Builtin::Vec => (Meaning::Vec, 3),
                    Builtin::Random => {
                        let site = site.expect("the parser gives every `random` a site");
                        (Meaning::Range(site), 2)
                    }
                };
                self.check_arity(span, arity, count)?;
                (meaning, arity)
            }
        })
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
        let problem = Problem::at(name, message);
        if given > wanted && has_comma_between_digits(&self.text[name.end as usize..]) {
            return Err(problem.hint("if that is a decimal comma, write a point, as in `0.5`"));
        }
        Err(problem)
    }
}

/// Whether `text` has a comma with a digit on each side, before its first `)` or the end of its
/// line.
fn has_comma_between_digits(text: &str) -> bool {
    let arguments = text.split([')', '\n']).next().unwrap_or_default();
    let mut triples = arguments.as_bytes().windows(3);
    triples.any(|three| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']))
}

fn not_a_number(span: Span) -> Problem {
    Problem::at(span, "expected a number, found a vector").hint("pick a component, such as `.x`")
}

/// Adds the operations for one term, and returns the slots and the type of the term's value.
fn emit(
    code: &mut Code,
    meaning: Meaning,
    operands: &[Operand],
    span: Span,
) -> Compiled<(Components, Type)> {
    let first_vector = operands.iter().find(|operand| operand.kind == Type::Vector);
    // A term that works on each component gives a vector if any of its operands is one.
    let kind = if first_vector.is_some() {
        Type::Vector
    } else {
        Type::Number
    };
    let numbers_only = || match first_vector {
        Some(vector) => Err(not_a_number(vector.span)),
        None => Ok(()),
    };
    let all_slots = |axis: usize| operands.iter().map(move |operand| operand.slots[axis]);
    // One component of each of three operands. If there are fewer, the last operand is repeated.
    let operand_slots = |axis: usize| {
        [0, 1, 2].map(|position| operands[position.min(operands.len() - 1)].slots[axis])
    };
    let number = |slot| ([slot; 3], Type::Number);

    Ok(match meaning {
        Meaning::Number(value) => number(code.constant(value)),
        Meaning::Component(index) => number(operands[0].slots[index]),
        Meaning::Binding(Binding::Constant(value, kind)) => {
            by_component(kind, |axis| code.constant(value[axis]))
        }
        Meaning::Binding(Binding::Variable(variable, kind)) => by_component(kind, |axis| {
            code.push(Operation::Read(variable, axis), span)
        }),
        Meaning::Range(site) => by_component(kind, |axis| {
            code.push(
                Operation::Range([operands[0].slots[axis], operands[1].slots[axis]], site),
                span,
            )
        }),
        Meaning::Choice(site) => by_component(kind, |axis| {
            code.push(Operation::Choice(all_slots(axis).collect(), site), span)
        }),
        Meaning::Vec => {
            numbers_only()?;
            (operand_slots(0), Type::Vector)
        }
        Meaning::Function(Function::Length) => {
            number(code.apply(Function::Length, operands[0].slots, span))
        }
        Meaning::Function(Function::Normalise) => {
            let length = code.apply(Function::Length, operands[0].slots, span);
            by_component(Type::Vector, |axis| {
                code.apply(
                    Function::Normalise,
                    [operands[0].slots[axis], length, length],
                    span,
                )
            })
        }
        Meaning::Function(Function::Binary(operator @ (Operator::And | Operator::Or))) => {
            numbers_only()?;
            let right_start = operands[1].first_operation;
            number(code.logical(operator, operand_slots(0), right_start, span))
        }
        Meaning::Function(function @ Function::Binary(Operator::Equal | Operator::NotEqual)) => {
            let ([x, y, z], _) =
                by_component(kind, |axis| code.apply(function, operand_slots(axis), span));
            // Vectors are equal if all their components are, and unequal if any is. Each comparison
            // gives 0 or 1, so their minimum means "all" and their maximum means "any".
            let join = if function == Function::Binary(Operator::Equal) {
                Function::Min
            } else {
                Function::Max
            };
            let x_and_y = code.apply(join, [x, y, y], span);
            number(code.apply(join, [x_and_y, z, z], span))
        }
        Meaning::Function(function) => {
            if !takes_vectors(function) {
                numbers_only()?;
            }
            by_component(kind, |axis| code.apply(function, operand_slots(axis), span))
        }
    })
}

/// Makes a value by calling `slot` for axes 0, 1 and 2, or for a number only for axis 0.
fn by_component(kind: Type, mut slot: impl FnMut(usize) -> Slot) -> (Components, Type) {
    let slots = match kind {
        Type::Vector => [0, 1, 2].map(slot),
        Type::Number => [slot(0); 3],
    };
    (slots, kind)
}

fn takes_vectors(function: Function) -> bool {
    use {Function::*, Operator::*};
    matches!(
        function,
        Binary(Add | Subtract | Multiply | Divide | Remainder)
            | Negate
            | Sqrt
            | Abs
            | Floor
            | Round
            | Min
            | Max
            | Pow
            | Mix
    )
}
