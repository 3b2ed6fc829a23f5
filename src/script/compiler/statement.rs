//! Compiles statements to instructions. The statements that jump are in [`super::control`].

use super::names::{Binding, Callee};
use super::{Compiled, Compiler};
use crate::script::Problem;
use crate::script::program::{Command, Formula, Instruction, Variable, register};
use crate::script::span::Span;
use crate::script::syntax::{Call, Expression, Operator, Statement, StatementKind, Target, Type};

/// The variable `recursions`: how many more levels of calls may run.
pub(super) const RECURSIONS: Variable = Variable::Register(register::RECURSIONS, Type::Number);

/// What a call of a rule takes from `recursions` until it returns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cost {
    /// The call spends one recursion, and is skipped if none is left.
    OneRecursion,
    Free,
}

impl Compiler<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) -> Compiled<()> {
        let span = statement.span;
        match &statement.kind {
            StatementKind::Assign {
                target,
                operator,
                value,
            } => self.assignment(target, *operator, value, span)?,
            StatementKind::Let { name, value } => {
                let (value, kind) = self.expression(value)?;
                let variable = self.local(*name, name.of(self.text), kind)?;
                self.set(variable, value, span);
            }
            StatementKind::Call(call) => self.call(call, Cost::OneRecursion)?,
            StatementKind::Block(body) => {
                self.emit(Instruction::Save, span);
                self.body(body)?;
                self.emit(Instruction::Restore, span);
            }
            StatementKind::Sequence(body) => self.body(body)?,
            StatementKind::If(arms, otherwise) => self.conditional(arms, otherwise)?,
            StatementKind::Repeat { count, body, site } => {
                let count = self.typed(count, Type::Number)?;
                self.repeat(count, *site, span, |compiler| compiler.body(body))?;
            }
            StatementKind::RepeatCall { call, count, site } => {
                self.repeat_call(call, count, *site, span)?
            }
            StatementKind::Branch(arms, site) => self.branch(arms, *site, span)?,
            StatementKind::FinalCall(call) => self.final_call(call, span)?,
            StatementKind::MengerPattern(cells) => {
                self.emit(Instruction::MengerPattern(*cells), span);
            }
        }
        Ok(())
    }

    /// Compiles the statements of a block, loop or arm. A `let` among them is not known after the last.
    pub(super) fn body(&mut self, statements: &[Statement]) -> Compiled<()> {
        // This needs no restoring, since it is set anew for each outermost statement of a rule.
        self.outermost_in_main = false;
        let scope = self.variables.len();
        for statement in statements {
            self.statement(statement)?;
        }
        self.variables.truncate(scope);
        Ok(())
    }

    fn assignment(
        &mut self,
        target: &Target,
        operator: Option<Operator>,
        value: &Expression,
        span: Span,
    ) -> Compiled<()> {
        let Target {
            name,
            alias,
            component,
        } = *target;
        let text = name.of(self.text);
        let binding = self
            .target_binding(text, alias, operator)
            .map_err(|problem| problem.or_at(name))?;
        let Binding::Variable(variable, kind) = binding else {
            return Err(Problem::at(
                name,
                format!("`{text}` is fixed before the script runs, and cannot change"),
            )
            .hint(format!("`let {text} = {text}` makes a copy that can")));
        };
        let wanted = match (variable, kind, component) {
            (_, Type::Number, Some(_)) => {
                return Err(Problem::at(
                    name,
                    format!("`{text}` is a number, and has no components"),
                ));
            }
            // The registers from `INERT` on are a ray tracer's variables, which have no effect here.
            // Asking for a vector allows any value, since a number also serves as one.
            (Variable::Register(register::INERT.., _), ..) => Type::Vector,
            (_, _, Some(_)) => Type::Number,
            _ => kind,
        };
        let value = self.typed(value, wanted)?;
        // This assignment sets the script's depth, which its user may replace.
        if self.outermost_in_main && variable == RECURSIONS && operator.is_none() {
            let is_constant = value.operations.is_empty();
            if is_constant {
                let [slot, ..] = value.result;
                self.program.default_depth = self.program.slots[slot].round() as u32;
            }
            self.emit(Instruction::SetDepth(value), span);
        } else {
            self.emit(
                Instruction::Assign {
                    variable,
                    component,
                    operator,
                    value,
                },
                span,
            );
        }
        Ok(())
    }

    /// What the `name` on the left of an assignment means. An `alias` is the built-in variable that an
    /// `adjust` means by the name. `operator` is `None` for `=`.
    fn target_binding(
        &self,
        name: &str,
        alias: Option<&str>,
        operator: Option<Operator>,
    ) -> Compiled<Binding> {
        if let Some(binding) = alias.and_then(|alias| self.variables.builtin(alias)) {
            return Ok(binding);
        }
        match self.variables.find(name) {
            Err(problem) if operator.is_none() => {
                Err(problem.hint(format!("`let {name:.40} = …` makes a new variable")))
            }
            found => found,
        }
    }

    /// Emits `variable = value`.
    pub(super) fn set(&mut self, variable: Variable, value: Formula, span: Span) {
        let instruction = Instruction::Assign {
            variable,
            component: None,
            operator: None,
            value,
        };
        self.emit(instruction, span);
    }

    pub(super) fn callee(&self, call: &Call) -> Compiled<Callee> {
        self.callees
            .find(call.name.of(self.text))
            .map_err(|problem| problem.or_at(call.name))
    }

    /// Calls a rule, shape or command. Only a rule pays the `cost`. A shape restores the state
    /// afterwards.
    pub(super) fn call(&mut self, call: &Call, cost: Cost) -> Compiled<()> {
        let rule = match self.callee(call)? {
            Callee::Rule(index) => index,
            Callee::Command(command) => return self.command(call, command),
        };
        let definition = &self.file.rules[rule];
        let instruction = Instruction::Call {
            rule,
            arguments: self.arguments(
                call,
                definition.arguments.iter().map(|argument| argument.kind),
            )?,
            site: call.site,
            spends: cost == Cost::OneRecursion && !definition.is_shape,
            prunable: !definition.is_shape,
        };
        self.rule.is_compound = true;
        if definition.is_shape {
            self.emit(Instruction::Save, call.name);
            self.emit(instruction, call.name);
            self.emit(Instruction::Restore, call.name);
        } else {
            self.emit(instruction, call.name);
        }
        Ok(())
    }

    /// Compiles a call of a built-in statement.
    fn command(&mut self, call: &Call, command: Command) -> Compiled<()> {
        if command == Command::Menger {
            // A sponge takes many steps to build, so a rule that places one is worth reusing.
            self.rule.is_compound = true;
        }
        let types: &[Type] = match command {
            Command::Wedge | Command::Taper(_) => &[Type::Number],
            Command::PointAt => &[Type::Vector; 2],
            _ => &[],
        };
        let arguments = self.arguments(call, types.iter().copied())?;
        self.emit(Instruction::Command(command, arguments), call.name);
        Ok(())
    }

    /// Compiles a call's arguments, which must match `types` in number and type.
    fn arguments(
        &mut self,
        call: &Call,
        types: impl ExactSizeIterator<Item = Type>,
    ) -> Compiled<Vec<Formula>> {
        self.check_arity(call.name, types.len(), call.arguments.len())?;
        call.arguments
            .iter()
            .zip(types)
            .map(|(argument, kind)| self.typed(argument, kind))
            .collect()
    }
}
