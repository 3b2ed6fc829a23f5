//! Evaluating formulas, and reading and changing variables.

use super::state::flip;
use super::{Machine, Step};
use crate::scene::Vector;
use crate::script::Problem;
use crate::script::arithmetic::{is_finite, mix};
use crate::script::program::{Formula, Function, Operation, Variable, register};
use crate::script::syntax::{Operator, Site, Type};

/// The sense of `rx`, `ry` and `rz` in the scene, whose z is Wooscript's negated.
const TURN_SENSE: [f64; 3] = [1., 1., -1.];

impl Machine<'_> {
    /// The result is finite, as was every value on the way to it.
    #[inline]
    pub(super) fn evaluate(&mut self, formula: &Formula) -> Step<Vector> {
        match formula.as_constant() {
            Some(value) => Ok(value),
            None => self.compute(formula),
        }
    }

    fn compute(&mut self, Formula(operations): &Formula) -> Step<Vector> {
        self.idle += operations.len() as u64;
        self.operands.clear();
        let mut next = 0;
        while let Some((operation, span)) = operations.get(next) {
            next += 1;
            let height = self.operands.len();
            let (taken, value) = match *operation {
                Operation::Constant(value) => (0, value),
                Operation::Read(variable) => (0, self.read(variable)?),
                Operation::Apply(function) => {
                    let operands = &self.operands[height - function.arity()..];
                    (
                        operands.len(),
                        checked(function, operands).map_err(|problem| problem.or_at(*span))?,
                    )
                }
                Operation::ShortCircuit { truth, count } => {
                    if (self.operands[height - 1].x != 0.) != truth {
                        continue;
                    }
                    next += count;
                    (1, Vector::repeat(truth.into()))
                }
                Operation::Range(site) => (
                    2,
                    self.between(self.operands[height - 2], self.operands[height - 1], site)?,
                ),
                Operation::Choice { count, site } => (
                    count,
                    self.operands[height - count + (self.draw(site)? * count as f64) as usize],
                ),
            };
            self.operands.truncate(height - taken);
            self.operands.push(value);
        }
        Ok(self.operands[0])
    }

    /// A random fraction.
    #[inline]
    pub(super) fn draw(&self, site: Site) -> Step<f64> {
        self.require_plain_run()?;
        Ok(self.stream.child(site.into()).fraction())
    }

    #[inline]
    fn between(&self, from: Vector, to: Vector, site: Site) -> Step<Vector> {
        // An empty range is not random, so a tree with its jitter set to 0 can be shared.
        if from == to {
            return Ok(from);
        }
        match mix(from, to, Vector::repeat(self.draw(site)?)) {
            value if is_finite(value) => Ok(value),
            _ => Err(Function::Mix.failure(&[from, to]).into()),
        }
    }

    #[inline]
    fn read(&self, variable: Variable) -> Step<Vector> {
        Ok(match variable {
            Variable::Local(slot) => self.locals[self.base + slot],
            Variable::Register(first, Type::Number) => Vector::repeat(self.state.registers[first]),
            Variable::Register(first, Type::Vector) => self.state.vector(first),
            Variable::Position => self
                .require_plain_run()
                .map(|()| flip(self.state.pose.position.coords))?,
            Variable::Scale => self.require_plain_run().map(|()| self.state.pose.scale)?,
            Variable::Angle(axis) => self
                .require_plain_run()
                .map(|()| Vector::repeat(self.state.angles[axis]))?,
        })
    }

    /// Changes a variable, or one component of it. `operator` is `None` for `=`.
    #[inline]
    pub(super) fn assign(
        &mut self,
        variable: Variable,
        component: Option<usize>,
        operator: Option<Operator>,
        value: Vector,
    ) -> Step {
        let changed = |old: Vector| -> Step<Vector> {
            let new = match operator {
                Some(operator) => operator.apply(old, value),
                None => value,
            };
            let new = component.map_or(new, |index| with_component(old, index, new[index]));
            match operator {
                Some(operator) if !is_finite(new) => {
                    Err(Function::Binary(operator).failure(&[old, value]).into())
                }
                _ => Ok(new),
            }
        };
        // The turtle can be moved, turned and resized without knowing where it is.
        let sums = matches!(operator, Some(Operator::Add | Operator::Subtract));
        let multiplies = operator.is_some() && !sums;
        match variable {
            Variable::Local(slot) => self.locals[self.base + slot] = changed(self.read(variable)?)?,
            Variable::Register(first, Type::Vector) => {
                let new = changed(self.state.vector(first))?;
                self.state.registers[first..first + 3].copy_from_slice(new.as_slice());
            }
            Variable::Register(first, Type::Number) => {
                let new = changed(self.read(variable)?)?.x;
                self.state.registers[first] = if first == register::RECURSIONS {
                    new.round()
                } else {
                    new
                };
            }
            Variable::Angle(axis) => {
                let old = if sums {
                    Vector::zeros()
                } else {
                    self.read(variable)?
                };
                let turn = changed(old)?.x - old.x;
                self.state.angles[axis] = if sums {
                    self.state.angles[axis] + turn
                } else {
                    changed(old)?.x
                };
                self.state.pose.turn(axis, turn * TURN_SENSE[axis]);
                self.check_pose(Vector::new(turn, self.state.angles[axis], 0.))?;
            }
            Variable::Scale => {
                let old = if multiplies {
                    self.state.pose.scale
                } else {
                    self.read(variable)?
                };
                self.state.pose.scale = changed(old)?;
                self.check_pose(self.state.pose.scale)?;
            }
            Variable::Position => {
                let old = if sums {
                    Vector::zeros()
                } else {
                    self.read(variable)?
                };
                match operator {
                    Some(_) => self.state.pose.step(flip(changed(old)? - old)),
                    None => self.state.pose.position = flip(changed(old)?).into(),
                }
                self.check_pose(self.state.pose.position.coords)?;
            }
        }
        Ok(())
    }

    /// Follows any change to the turtle that produced `values`.
    #[inline]
    fn check_pose(&mut self, values: Vector) -> Step {
        if !is_finite(values) {
            return Err(Problem::new("a value is not finite: the result is too large").into());
        }
        self.recordings.last_mut().map_or(Ok(()), |recording| {
            recording.stays_in_range(&self.state.pose)
        })
    }
}

#[inline]
fn checked(function: Function, operands: &[Vector]) -> Result<Vector, Problem> {
    match function.apply(operands) {
        value if is_finite(value) => Ok(value),
        _ => Err(function.failure(operands)),
    }
}

#[inline]
fn with_component(vector: Vector, index: usize, value: f64) -> Vector {
    Vector::from_fn(|i, _| if i == index { value } else { vector[i] })
}
