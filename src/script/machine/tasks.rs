//! Growing a large tree on all cores, if it cannot be [instanced](super::instancing).
//!
//! The end of a block restores the turtle's state, so nothing depends on the state that the block's last
//! call leaves. A call's random values depend only on the chain of calls that led to it. So a call that
//! ends a block can run later, on any thread. A machine that has placed its quota of parts *defers* such
//! calls, as tasks for other machines, which do the same in turn. What is deferred never depends on the
//! number of threads.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::memo::MOST_RECORDINGS;
use super::{Machine, Memo, StackFrame, State, Step, Stop, Strategy, Stream};
use crate::geometry::Vector;
use crate::scene::{FinishedTask, PartialScene, Placeholder, SceneError};
use crate::script::program::{Command, Instruction, Program};
use crate::script::{Options, Problem};

/// After deferring this many calls without getting any nearer the root, a machine places another
/// quota itself. That keeps a loop of small calls from becoming a million tasks.
const TASKS_PER_LEVEL: usize = 32;

/// Calls deeper than this are never deferred, since a task carries the calls that led to it.
const DEEPEST_DEFERRAL: usize = 128;

/// Parts are added to the count that all machines share this many at a time, so that the cores seldom
/// contend for it.
const PARTS_PER_BATCH: u64 = 1024;

/// What all the machines of one run have in common.
pub(super) struct Execution<'a> {
    pub program: &'a Program,
    pub options: &'a Options,
    pub strategy: Strategy,
    /// Whether calls may be deferred. They may not if the script uses `push` or `pop`, since a state
    /// that a call pushes is still on the stack after the call's block has ended.
    divisible: bool,
    /// The *common count*: a lower bound on the parts that all the machines hold between them.
    held: AtomicU64,
    /// Whether any machine has passed [`MOST_RECORDINGS`].
    has_unrecorded_calls: AtomicBool,
}

/// A call that was entered and then deferred.
pub(super) struct Task {
    /// Where the call's parts belong among those of the machine that deferred it.
    placeholder: Placeholder,
    state: State,
    stream: Stream,
    locals: Vec<Vector>,
    calls: Vec<StackFrame>,
}

/// The tasks that one machine has deferred, and its counts of parts.
#[derive(Default)]
pub(super) struct Workload {
    tasks: Vec<Task>,
    /// How many parts the machine held when its present quota began.
    quota_start: u64,
    /// How many of the machine's parts have been added to the common count.
    counted: u64,
    /// Of the calls deferred since the present quota was used up, the one nearest to the root.
    shallowest: Option<Deferral>,
}

/// The moment at which a call was deferred.
#[derive(Clone, Copy)]
struct Deferral {
    /// How many calls were in progress.
    depth: usize,
    /// How many tasks the machine had, with this one.
    task_count: usize,
}

impl Workload {
    /// Adds a task. If the tasks have stopped getting nearer the root, a new quota starts, from the
    /// number of parts now `held`.
    fn add(&mut self, task: Task, held: u64) {
        let depth = task.calls.len();
        self.tasks.push(task);
        let task_count = self.tasks.len();
        match self.shallowest {
            Some(shallowest) if shallowest.depth <= depth => {
                if task_count - shallowest.task_count >= TASKS_PER_LEVEL {
                    self.quota_start = held;
                    self.shallowest = None;
                }
            }
            _ => self.shallowest = Some(Deferral { depth, task_count }),
        }
    }
}

impl<'a> Execution<'a> {
    pub fn new(program: &'a Program, options: &'a Options, strategy: Strategy) -> Self {
        let pushes = |instruction: &Instruction| {
            matches!(
                instruction,
                Instruction::Command(Command::Push | Command::Pop, _)
            )
        };
        Self {
            program,
            options,
            strategy,
            divisible: !program.code.iter().any(pushes),
            held: AtomicU64::new(0),
            has_unrecorded_calls: AtomicBool::new(false),
        }
    }

    /// Notes that a call ran the plain way only because of [`MOST_RECORDINGS`].
    pub fn note_unrecorded_call(&self) {
        self.has_unrecorded_calls.store(true, Relaxed);
    }

    /// Adds a hint to a problem that [`MOST_RECORDINGS`] may have caused.
    pub fn explain(&self, problem: Problem) -> Problem {
        if !problem.is_too_many_parts() || !self.has_unrecorded_calls.load(Relaxed) {
            return problem;
        }
        problem.hint(format!(
            "the script passed the limit of {MOST_RECORDINGS} different calls that are held once, \
             so later calls count in full each time; give its rules fewer different arguments or colours"
        ))
    }
}

impl<'a> Machine<'a> {
    /// Leaves the call just entered to another machine if it can, and returns whether it did. A call
    /// is kept if it is part of a recording, or if its rule may still be instanced, which saves more.
    #[inline]
    pub(super) fn defer(&mut self, rule: usize) -> bool {
        let held = self.builder.held();
        let is_quota_used =
            held.saturating_sub(self.workload.quota_start) >= self.execution.strategy.quota;
        let ends_block =
            |call: &StackFrame| matches!(self.program.code[call.resume], Instruction::Restore);
        let can_defer = is_quota_used
            && self.execution.divisible
            && self.calls.len() <= DEEPEST_DEFERRAL
            && self.recordings.is_empty()
            && self.memo.has_given_up(rule)
            && self.calls.last().is_some_and(ends_block);
        if !can_defer {
            return false;
        }
        let task = Task {
            placeholder: self.builder.reserve(),
            state: self.state,
            stream: self.stream,
            locals: self.locals[self.base..].to_vec(),
            calls: self.calls.clone(),
        };
        self.workload.add(task, held);
        true
    }

    /// Adds this machine's new parts to the common count, so that all machines stop once they hold too
    /// many between them.
    #[inline]
    pub(super) fn count_parts(&mut self) -> Step {
        if self.builder.held() < self.workload.counted + PARTS_PER_BATCH {
            return Ok(());
        }
        self.workload.counted += PARTS_PER_BATCH;
        let limit = self.options.max_parts;
        let held_before_batch = self.execution.held.fetch_add(PARTS_PER_BATCH, Relaxed);
        if held_before_batch >= limit {
            return Err(SceneError::TooManyParts {
                limit,
                enough: None,
            }
            .into());
        }
        Ok(())
    }

    /// Runs to the end, and then runs the tasks that this machine deferred. Of several mistakes, it
    /// returns the one that a single machine would have met first.
    pub(super) fn complete(mut self) -> Result<PartialScene, Problem> {
        let own_mistake = loop {
            match self.execute() {
                Ok(()) => break None,
                Err(Stop::Limit(problem)) => return Err(self.locate(*problem)),
                Err(Stop::Mistake(problem)) if self.recordings.is_empty() => {
                    break Some(self.locate(*problem));
                }
                // A recorded call runs at size 1, which may itself cause a mistake. So the call starts
                // again without recording, and the mistake counts only if it happens again.
                Err(Stop::Mistake(_) | Stop::NotInstanceable) => self.rewind(),
            }
        };
        // The tasks come before this machine's own mistake in the script's order.
        let tasks = run_all(self.execution, self.workload.tasks, &self.memo)?;
        match own_mistake {
            Some(mistake) => Err(mistake),
            None => Ok(PartialScene {
                builder: self.builder,
                tasks,
            }),
        }
    }

    /// A machine at the start of the call that `task` deferred.
    fn for_task(execution: &'a Execution, task: Task, memo: Memo) -> Self {
        let rule = task
            .calls
            .last()
            .map_or(execution.program.main, |call| call.rule);
        Self {
            state: task.state,
            stream: task.stream,
            locals: task.locals,
            inherited: task.calls.len(),
            calls: task.calls,
            ..Self::new(execution, rule, memo)
        }
    }
}

/// Runs the tasks on all cores. A failure cancels the tasks after it and no others, so the error is that
/// of the first task to fail, whatever the threads do.
fn run_all(
    execution: &Execution,
    tasks: Vec<Task>,
    memo: &Memo,
) -> Result<Vec<FinishedTask>, Problem> {
    let first_failure = AtomicUsize::new(usize::MAX);
    let run = |(index, task): (usize, Task)| {
        if index > first_failure.load(Relaxed) {
            return None;
        }
        let placeholder = task.placeholder;
        let outcome = Machine::for_task(execution, task, memo.emptied()).complete();
        if outcome.is_err() {
            first_failure.fetch_min(index, Relaxed);
        }
        Some(outcome.map(|scene| FinishedTask { placeholder, scene }))
    };
    // A job of one task each lets any idle core take any task.
    let one_by_one = tasks.into_par_iter().enumerate().with_max_len(1);
    let outcomes: Vec<_> = one_by_one.filter_map(run).collect();
    // Collecting in order gives the first error. A parallel `collect` could give any of them.
    outcomes.into_iter().collect()
}
