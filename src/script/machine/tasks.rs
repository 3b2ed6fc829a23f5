//! Growing a large tree on all cores, if it cannot be instanced.
//!
//! A call that ends a block leaves its caller no state, and its random values depend only on its
//! place. So a machine that has placed its quota of parts defers such calls, as tasks for other
//! machines, which do the same in turn. What is deferred never depends on the number of threads.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::{Machine, Memo, StackFrame, State, Step, Stop, Strategy, Stream};
use crate::geometry::Vector;
use crate::scene::{PartialScene, Placeholder, SceneError};
use crate::script::program::{Command, Instruction, Program};
use crate::script::{Options, Problem};

/// After deferring this many calls without getting any nearer the root, a machine places another
/// quota itself. That keeps a loop of small calls from becoming a million tasks.
const TASKS_A_LEVEL: usize = 32;

/// Calls deeper than this are never deferred, since a task carries the calls that led to it.
const DEEPEST: usize = 128;

/// Parts are added to the common count this many at a time.
const BATCH: u64 = 1024;

/// What all the machines of one run have in common.
pub(super) struct Execution<'a> {
    pub program: &'a Program,
    pub options: &'a Options,
    pub strategy: Strategy,
    /// Pushed states outlive blocks, so a program that has any keeps to one machine.
    divisible: bool,
    /// A lower bound on the parts that the machines hold.
    held: AtomicU64,
}

/// A call that was entered and then deferred.
pub(super) struct Task {
    placeholder: Placeholder,
    state: State,
    stream: Stream,
    locals: Vec<Vector>,
    calls: Vec<StackFrame>,
}

/// A machine's own part in the execution.
#[derive(Default)]
pub(super) struct Workload {
    tasks: Vec<Task>,
    /// How many parts it held when its present quota began, and when it last counted them.
    quota_start: u64,
    counted: u64,
    /// The least depth of a call deferred since then, and how many tasks it had with that one.
    shallowest: Option<(usize, usize)>,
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
        }
    }
}

impl<'a> Machine<'a> {
    /// Follows entering a call. Returns whether the call was deferred.
    #[inline]
    pub(super) fn defer(&mut self, rule: usize) -> bool {
        let held = self.builder.held();
        let due = held.saturating_sub(self.workload.quota_start) >= self.execution.strategy.quota;
        let ends_block =
            |call: &StackFrame| matches!(self.program.code[call.resume], Instruction::Restore);
        if !(due
            && self.execution.divisible
            && self.calls.len() <= DEEPEST
            && self.recordings.is_empty()
            && self.memo.has_given_up(rule)
            && self.calls.last().is_some_and(ends_block))
        {
            return false;
        }
        self.workload.tasks.push(Task {
            placeholder: self.builder.reserve(),
            state: self.state,
            stream: self.stream,
            locals: self.locals[self.base..].to_vec(),
            calls: self.calls.clone(),
        });
        let (work, depth) = (&mut self.workload, self.calls.len());
        let nearer = (depth, work.tasks.len());
        let (_, before) = *work
            .shallowest
            .insert(work.shallowest.map_or(nearer, |old| old.min(nearer)));
        if work.tasks.len() - before >= TASKS_A_LEVEL {
            (work.quota_start, work.shallowest) = (held, None);
        }
        true
    }

    /// Follows placing a part, so that all machines stop once they hold too many between them.
    #[inline]
    pub(super) fn count_parts(&mut self) -> Step {
        if self.builder.held() < self.workload.counted + BATCH {
            return Ok(());
        }
        self.workload.counted += BATCH;
        let limit = self.options.max_parts;
        match self.execution.held.fetch_add(BATCH, Relaxed) >= limit {
            true => Err(SceneError::TooManyParts { limit }.into()),
            false => Ok(()),
        }
    }

    /// Runs to the end, and then runs the tasks. An error is the first in the script's order.
    pub(super) fn complete(mut self) -> Result<PartialScene, Problem> {
        let own = loop {
            match self.execute() {
                Ok(()) => break Ok(()),
                Err(Stop::Limit(problem)) => return Err(self.locate(*problem)),
                Err(Stop::Mistake(problem)) if self.recordings.is_empty() => {
                    break Err(self.locate(*problem));
                }
                // A mistake may depend on the true size, so it must show again in a plain run.
                Err(Stop::Mistake(_) | Stop::NotInstanceable) => self.rewind(),
            }
        };
        let Self {
            execution,
            builder,
            workload,
            memo,
            ..
        } = self;
        let memo = memo.emptied();
        let run = |task: Task| {
            Ok((
                task.placeholder,
                Self::for_task(execution, task, memo.emptied()).complete()?,
            ))
        };
        // The first failure ends the tasks after it, and only those.
        let failed = AtomicU64::new(u64::MAX);
        let in_turn = |(task, index): (Task, u64)| {
            (index < failed.load(Relaxed))
                .then(|| run(task).inspect_err(|_| _ = failed.fetch_min(index, Relaxed)))
        };
        let numbered: Vec<_> = workload.tasks.into_iter().zip(0..).collect();
        let tasks: Vec<Result<_, Problem>> = numbered
            .into_par_iter()
            .with_max_len(1)
            .filter_map(in_turn)
            .collect();
        let tasks = tasks.into_iter().collect::<Result<_, _>>()?;
        own.map(|()| PartialScene { builder, tasks })
    }

    fn for_task(
        execution: &'a Execution,
        Task {
            state,
            stream,
            locals,
            calls,
            ..
        }: Task,
        memo: Memo,
    ) -> Self {
        let rule = calls
            .last()
            .map_or(execution.program.main, |call| call.rule);
        Self {
            state,
            stream,
            locals,
            inherited: calls.len(),
            calls,
            ..Self::new(execution, rule, memo)
        }
    }
}
