//! Parameters, constants, the view and the starting depth: values that are known before running.

use super::names::Binding;
use super::statement::RECURSIONS;
use super::{Compiled, Compiler, outside_main};
use crate::geometry::Vector;
use crate::scene::View;
use crate::script::arithmetic::is_finite;
use crate::script::program::{Operation, Slot};
use crate::script::span::Span;
use crate::script::syntax::{Declaration, Expression, Statement, StatementKind, Type};
use crate::script::{Parameter, Problem, Settings, Value};

impl Compiler<'_> {
    pub(super) fn declaration(
        &mut self,
        declaration: &Declaration,
        settings: &Settings,
    ) -> Compiled<()> {
        match declaration {
            Declaration::Constant { name, value } => {
                let (value, kind) = self.constant(value)?;
                self.define_constant(*name, value, kind)
            }
            Declaration::View(angles) => {
                let [azimuth, elevation] = self.numbers(angles)?;
                self.program.view = View::new(azimuth, elevation);
                Ok(())
            }
            Declaration::Parameter {
                name,
                default,
                range,
                help,
            } => self.parameter(*name, default, range.as_ref(), help, settings),
        }
    }

    /// Takes `recursions = n`, the one statement that may stand outside any rule beside a `main`. A
    /// `main` that calls itself has no other way to state its depth.
    pub(super) fn starting_depth(&mut self, statement: &Statement) -> Compiled<()> {
        if let StatementKind::Assign {
            target,
            operator: None,
            value,
        } = &statement.kind
            && target.component.is_none()
            && let Ok(Binding::Variable(RECURSIONS, _)) =
                self.variables.find(target.name.of(self.text))
        {
            let depth = self.number(value)?.round() as u32;
            self.program.starting_depth = Some(depth);
            self.program.default_depth = depth;
            return Ok(());
        }
        Err(outside_main(statement))
    }

    /// Defines a `param` as a constant, with the value that its user set or else its default.
    fn parameter(
        &mut self,
        name: Span,
        default: &Expression,
        range: Option<&[Expression; 2]>,
        help: &str,
        settings: &Settings,
    ) -> Compiled<()> {
        let text = name.of(self.text);
        let (default_value, kind) = self.constant(default)?;
        let range = match range {
            Some(ends) => {
                let [least, most] = self.numbers(ends)?;
                Some(least..=most)
            }
            None => None,
        };
        let components = match settings.get(text) {
            None => default_value,
            Some(&Value::Number(number)) => Vector::repeat(number),
            Some(&Value::Vector(vector)) if kind == Type::Vector => vector.into(),
            // The user gave a vector, and the parameter is a number.
            Some(vector) => {
                let message = format!("`{text}` is a number, and cannot be set to {vector}");
                return Err(Problem::at(name, message));
            }
        };
        let parameter = Parameter {
            name: text.into(),
            value: match kind {
                Type::Number => Value::Number(components.x),
                Type::Vector => Value::Vector(components.into()),
            },
            range,
            help: help.into(),
        };
        check_range(&parameter, components).map_err(|problem| problem.or_at(name))?;
        self.program.parameters.push(parameter);
        self.define_constant(name, components, kind)
    }

    fn define_constant(&mut self, name: Span, value: Vector, kind: Type) -> Compiled<()> {
        let text = name.of(self.text);
        if self.variables.is_own(text) {
            return Err(Problem::at(name, format!("`{text}` is defined twice")));
        }
        self.variables.define(text, Binding::Constant(value, kind));
        Ok(())
    }

    /// The value and the type of an expression that must be known before the script runs. A number
    /// is returned as a vector of three equal components.
    fn constant(&mut self, expression: &Expression) -> Compiled<(Vector, Type)> {
        let (formula, kind) = self.expression(expression)?;
        let values = |slots: [Slot; 3]| slots.map(|slot| self.program.slots[slot]);
        // Operations on constants are computed while compiling, so any that is left over is an error.
        // The first can have only constants as operands. So if it applies a function, the result was
        // not finite; any other kind of operation varies.
        let Some(first) = formula.operations.first() else {
            return Ok((values(formula.result).into(), kind));
        };
        let problem = match first.operation {
            Operation::Apply(function, operands) => function.failure(values(operands)),
            _ => Problem::new("this value must be known before the script runs")
                .hint("use numbers and earlier parameters, with nothing random"),
        };
        Err(problem.or_at(first.span))
    }

    fn numbers(&mut self, [first, second]: &[Expression; 2]) -> Compiled<[f64; 2]> {
        Ok([self.number(first)?, self.number(second)?])
    }

    fn number(&mut self, expression: &Expression) -> Compiled<f64> {
        // This only checks the type.
        self.typed(expression, Type::Number)?;
        let (components, _) = self.constant(expression)?;
        Ok(components.x)
    }
}

/// Checks that a parameter is finite and within its range. `components` are those of the parameter's
/// value; a number has the same three times.
fn check_range(parameter: &Parameter, components: Vector) -> Compiled<()> {
    let Parameter { name, value, .. } = parameter;
    if let Some(range) = &parameter.range
        && !components.iter().all(|component| range.contains(component))
    {
        return Err(Problem::new(format!(
            "`{name}` is {value}, but must be from {} to {}",
            range.start(),
            range.end()
        )));
    }
    if !is_finite(components) {
        return Err(Problem::new(format!(
            "`{name}` is {value}, which is not finite"
        )));
    }
    Ok(())
}
