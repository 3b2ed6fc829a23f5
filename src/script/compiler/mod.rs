//! Syntax to a program: names are resolved, types checked and constants folded, all before running.

mod builtins;
mod code;
mod control;
mod declaration;
mod expression;
mod leaves;
mod names;
mod recursion;
mod statement;

pub(super) use names::{parameter_named, unknown};

use std::sync::Arc;

use super::limits::MAX_LOCALS;
use super::machine::STARTING_DEPTH;
use super::program::{Instruction, Program, Rule, Variable};
use super::span::Span;
use super::syntax::{self, Argument, Call, File, Statement, StatementKind, Type};
use super::{Problem, Settings};
use names::{Binding, Builtin, Callee, Names};

type Compiled<T> = Result<T, Problem>;

pub(super) fn compile(text: &str, file: &File, settings: &Settings) -> Compiled<Program> {
    let mut compiler = Compiler {
        text,
        file,
        program: Program {
            default_depth: STARTING_DEPTH,
            seed: file.seed.map_or(0, |seed| seed.value),
            ..Program::default()
        },
        variables: builtins::variables(),
        callees: builtins::callees(),
        functions: builtins::functions(),
        globals: 0,
        rule: Rule::default(),
        outermost_in_main: false,
    };
    compiler.declare_rules()?;
    for declaration in &file.declarations {
        compiler.declaration(declaration, settings)?;
    }
    compiler.rules()?;
    recursion::mark_branches(&mut compiler.program);
    leaves::mark_unused_turns(&mut compiler.program);
    Ok(compiler.program)
}

struct Compiler<'a> {
    text: &'a str,
    file: &'a File,
    program: Program,
    variables: Names<'a, Binding>,
    callees: Names<'a, Callee>,
    functions: Names<'a, Builtin>,
    /// How many of the variables are not local to the current rule.
    globals: usize,
    /// The rule being compiled.
    rule: Rule,
    /// Whether the statement being compiled is in `main`, and in no block.
    outermost_in_main: bool,
}

impl<'a> Compiler<'a> {
    /// Defines every rule's name before any is compiled, so that a rule can call a later one.
    fn declare_rules(&mut self) -> Compiled<()> {
        for (index, rule) in self.file.rules.iter().enumerate() {
            let name = rule.name.of(self.text);
            if self.callees.is_own(name) {
                return Err(Problem::at(
                    rule.name,
                    format!("the rule `{name}` is defined twice"),
                ));
            }
            self.callees.define(name, Callee::Rule(index));
        }
        Ok(())
    }

    /// Compiles the script's rules in order, then a `main` if it has none.
    fn rules(&mut self) -> Compiled<()> {
        let File { rules, loose, .. } = self.file;
        self.program.main = self.main_index()?;
        let has_main = self.program.main < rules.len();
        if has_main {
            for statement in loose {
                self.starting_depth(statement)?;
            }
        }
        for rule in rules {
            self.rule(&rule.arguments, &rule.body)?;
        }
        self.name_shapes();
        if has_main {
            let main = &rules[self.program.main];
            if !main.arguments.is_empty() {
                return Err(Problem::at(main.name, "`main` takes no arguments")
                    .hint("declare a `param` instead"));
            }
            Ok(())
        } else if loose.is_empty() {
            self.main_that_calls_first_rule()
        } else {
            // The statements outside any rule are the body of `main`.
            self.rule(&[], loose)
        }
    }

    /// The index of the script's `main`. If there is none, the index of the `main` that will be added
    /// after the script's rules.
    fn main_index(&self) -> Compiled<usize> {
        let rules = &self.file.rules;
        let is_main = |rule: &syntax::Rule| rule.name.of(self.text).eq_ignore_ascii_case("main");
        match self.callees.find("main") {
            Ok(Callee::Rule(index)) => Ok(index),
            // There are rules such as `Main` and `MAIN`, and none is spelt `main`.
            Err(ambiguous) if rules.iter().any(is_main) => Err(ambiguous),
            _ => Ok(rules.len()),
        }
    }

    /// Compiles a `main` for a script that has no statement outside its rules. It calls the first rule,
    /// or else the first `shape`, and is empty if there is neither.
    fn main_that_calls_first_rule(&mut self) -> Compiled<()> {
        let rules = &self.file.rules;
        let first = rules.iter().find(|rule| !rule.is_shape).or(rules.first());
        let call = first.map(|rule| Statement {
            span: rule.name,
            kind: StatementKind::Call(Call {
                name: rule.name,
                arguments: Vec::new(),
                // The parser numbers a rule's sites from 1.
                site: 1,
            }),
        });
        self.rule(&[], call.as_slice())
    }

    /// Gives each compiled rule that is a `shape` the name that its parts will have.
    fn name_shapes(&mut self) {
        let names = Arc::make_mut(&mut self.program.names);
        for (compiled, written) in self.program.rules.iter_mut().zip(&self.file.rules) {
            if written.is_shape {
                compiled.shape = names.add(written.name.of(self.text));
            }
        }
    }

    /// Compiles one rule, and adds it to the program.
    fn rule(&mut self, arguments: &[Argument], body: &[Statement]) -> Compiled<()> {
        self.rule = Rule {
            entry: self.here(),
            ..Rule::default()
        };
        self.globals = self.variables.len();
        for (index, &Argument { name, kind }) in arguments.iter().enumerate() {
            let text = name.of(self.text);
            if arguments[..index]
                .iter()
                .any(|earlier| earlier.name.of(self.text) == text)
            {
                return Err(Problem::at(
                    name,
                    format!("there are two arguments called `{text}`"),
                ));
            }
            self.local(name, text, kind)?;
        }
        let is_main = self.program.rules.len() == self.program.main;
        for statement in body {
            // It is set for each statement, since a block in the one before has cleared it.
            self.outermost_in_main = is_main;
            self.statement(statement)?;
        }
        self.variables.truncate(self.globals);
        self.emit(
            Instruction::Return,
            body.last().map(|last| last.span).unwrap_or_default(),
        );
        self.program.rules.push(self.rule);
        Ok(())
    }

    /// The index of the next instruction.
    fn here(&self) -> usize {
        self.program.code.len()
    }

    /// Adds an instruction, and returns its index.
    fn emit(&mut self, instruction: Instruction, span: Span) -> usize {
        self.program.code.push(instruction);
        self.program.spans.push(span);
        self.here() - 1
    }

    /// Defines a variable until the end of the current block.
    fn local(&mut self, span: Span, name: &'a str, kind: Type) -> Compiled<Variable> {
        let index = self.variables.len() - self.globals;
        if index == MAX_LOCALS {
            let message = format!("this rule has more than the limit of {MAX_LOCALS} variables");
            return Err(Problem::at(span, message)
                .hint("a `let` ends with its block; split the rule into blocks"));
        }
        self.rule.locals = self.rule.locals.max(index + 1);
        self.variables
            .define(name, Binding::Variable(Variable::Local(index), kind));
        Ok(Variable::Local(index))
    }
}

/// The complaint about a statement that stands outside any rule, in a script that has a `main`.
fn outside_main(statement: &Statement) -> Problem {
    let hint = match statement.kind {
        StatementKind::Let { .. } => {
            "only a `let` that is not random and never changes is known to every rule"
        }
        _ => "move it into `main`, or look for a `}` too many before it",
    };
    Problem::at(
        statement.span,
        "this statement is outside any rule, but the script has a `main`",
    )
    .hint(hint)
}
