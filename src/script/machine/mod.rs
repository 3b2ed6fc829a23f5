//! Runs a program. The machine keeps its own stacks, so no script can overflow the real one.
//!
//! [`execute`] is the loop over the instructions. Two things save time and never change the result:
//! [`instancing`] *records* a call once and reuses its parts, and [`tasks`] *defers* calls to
//! machines on other cores.

mod calls;
mod commands;
mod execute;
mod instancing;
mod key;
mod memo;
mod random;
mod state;
mod stop;
mod tasks;
mod values;

#[cfg(test)]
mod tests;

pub(super) use state::STARTING_DEPTH;

use super::limits::{MAX_IDLE_STEPS, STEPS_PER_PART};
use super::program::{Instruction, Program};
use super::{Options, Problem};
use crate::geometry::Vector;
use crate::scene::{Builder, Scene, SceneError};
use calls::StackFrame;
use instancing::Recording;
use memo::Memo;
use random::Stream;
use state::State;
use stop::{Step, Stop};
use tasks::{Execution, Workload};

/// How the work is saved and divided. It never changes the result.
#[derive(Clone, Copy)]
pub(super) struct Strategy {
    /// Whether a call that repeats an earlier one reuses its parts.
    instancing: bool,
    /// How many parts a machine places before it defers calls for others.
    quota: u64,
}

impl Strategy {
    pub const FASTEST: Self = Self {
        instancing: true,
        // Enough that starting a task costs nothing beside running it.
        quota: 1 << 15,
    };
}

/// Runs `program` from its `main`, and returns the parts that it placed.
pub(super) fn run(
    program: &Program,
    options: &Options,
    strategy: Strategy,
) -> Result<Scene, Problem> {
    let execution = Execution::new(program, options, strategy);
    let mut machine = Machine::new(
        &execution,
        program.main,
        Memo::new(program, strategy.instancing),
    );
    machine.builder.view = program.view;
    machine.builder.names = program.names.clone();
    if let Some(name) = program.rules[program.main].shape {
        machine.builder.open_shape(name);
    }
    if program.rules[program.main].is_branch {
        machine.builder.open_branch();
    }
    let partial = machine
        .complete()
        .map_err(|problem| execution.explain(problem))?;
    match partial.merge().and_then(Builder::finish) {
        Ok(scene) => Ok(scene),
        Err(SceneError::Empty) => Err(Problem::from(SceneError::Empty).hint(why_empty(program))),
        Err(error) => Err(execution.explain(error.into())),
    }
}

/// Whether `main` calls any rule or `shape` of the script.
fn main_makes_a_call(program: &Program) -> bool {
    let entry = program.rules[program.main].entry;
    for instruction in &program.code[entry..] {
        match instruction {
            Instruction::Call { .. } => return true,
            // A rule's only `Return` is its last instruction.
            Instruction::Return => break,
            _ => {}
        }
    }
    false
}

/// The hint for a script that placed no parts.
fn why_empty(program: &Program) -> String {
    let advice = if main_makes_a_call(program) {
        "add a shape such as `box` to a rule that it reaches"
    } else if program.rules.len() > 1 {
        "its rules are never called, so call one by its name"
    } else {
        "add a shape such as `box`"
    };
    format!("the script places nothing: {advice}")
}

struct Machine<'a> {
    program: &'a Program,
    options: &'a Options,
    execution: &'a Execution<'a>,
    /// The calls that this machine has deferred to others.
    workload: Workload,
    builder: Builder,
    /// The index of the next instruction.
    next: usize,
    state: State,
    /// The source of random values for the current call or pass of a loop.
    stream: Stream,
    /// The index in `locals` of the current call's first argument or `let`.
    base: usize,
    /// Steps run, less those earned back by placing parts.
    unproductive_steps: u64,
    calls: Vec<StackFrame>,
    /// How many of the `calls` were in progress when this machine started: none for the first machine,
    /// and for one that runs a deferred call, that call and those that led to it.
    inherited: usize,
    /// The arguments and `let`s of all the calls in progress.
    locals: Vec<Vector>,
    loops: Vec<Loop>,
    /// The states that the open blocks will restore.
    saved: Vec<State>,
    /// The states that `push()` has saved.
    pushed: Vec<State>,
    /// The constants and the scratch space of all formulas.
    slots: Vec<f64>,
    /// What earlier recorded calls did, for reuse.
    memo: Memo,
    /// The calls being recorded, innermost last.
    recordings: Vec<Recording>,
}

/// A loop in progress.
struct Loop {
    /// How many passes have started.
    passes: u64,
    /// The stream outside the loop.
    outer: Stream,
}

impl<'a> Machine<'a> {
    /// A machine at the start of a rule, in the state that a script starts in.
    fn new(execution: &'a Execution, rule_index: usize, memo: Memo) -> Self {
        let Execution {
            program, options, ..
        } = *execution;
        let rule = program.rules[rule_index];
        let seed = match options.seed {
            0 => program.seed,
            chosen => chosen,
        };
        Self {
            program,
            options,
            execution,
            workload: Workload::default(),
            builder: Builder::new(options.max_parts),
            next: rule.entry,
            inherited: 0,
            state: State::new(options.depth.or(program.starting_depth)),
            stream: Stream::new(seed),
            base: 0,
            unproductive_steps: 0,
            calls: Vec::new(),
            locals: vec![Vector::zeros(); rule.locals],
            loops: Vec::new(),
            saved: Vec::new(),
            pushed: Vec::new(),
            slots: program.slots.clone(),
            memo,
            recordings: Vec::new(),
        }
    }

    /// Fails if too many steps have run without placing parts. Every pass of a loop and every call
    /// checks this, so nothing runs for ever.
    #[inline]
    fn check_progress(&self) -> Step {
        if self.unproductive_steps <= MAX_IDLE_STEPS {
            return Ok(());
        }
        let message = format!(
            "the script ran more than the limit of {MAX_IDLE_STEPS} steps without placing parts"
        );
        Err(Stop::Limit(Box::new(
            Problem::new(message)
                .of_depth()
                .hint("look for a loop that never ends"),
        )))
    }

    /// Runs `place`, and counts it as progress if the scene grew.
    #[inline]
    fn build(&mut self, place: impl FnOnce(&mut Builder) -> Result<(), SceneError>) -> Step {
        let before = self.builder.held();
        place(&mut self.builder)?;
        if self.builder.held() > before {
            self.unproductive_steps = self.unproductive_steps.saturating_sub(STEPS_PER_PART);
        }
        self.count_parts()
    }

    /// Gives a problem the place of the instruction that just ran, and the calls that led there. A
    /// problem with the scene as a whole gets neither.
    fn locate(&self, mut problem: Problem) -> Problem {
        if problem.is_about_the_whole() {
            return problem;
        }
        // A caller resumes at the instruction after its call, so `resume - 1` is the call itself.
        problem.calls = self
            .calls
            .iter()
            .rev()
            .map(|call| self.program.spans[call.resume - 1])
            .collect();
        problem.or_at(self.program.spans[self.next - 1])
    }
}
