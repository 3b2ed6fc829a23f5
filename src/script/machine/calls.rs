//! Entering and leaving rules.

use super::{Machine, Step, Stop, Stream};
use crate::geometry::Vector;
use crate::script::Problem;
use crate::script::limits::MAX_CALL_DEPTH;
use crate::script::program::{Formula, register};
use crate::script::syntax::Site;

/// A size this little below `--min-size` still counts as reaching it, so that rounding never
/// decides between two branches of the same size.
const SIZE_SLACK: f64 = 1e-9;

/// A call in progress.
#[derive(Clone, Copy)]
pub(super) struct StackFrame {
    pub rule: usize,
    /// The caller's next instruction.
    pub resume: usize,
    /// The caller's random stream.
    stream: Stream,
    /// Where the caller's locals start.
    base: usize,
    /// Whether the call spent a recursion, which it gives back as it returns.
    spent: bool,
}

impl Machine<'_> {
    /// Whether a call runs. One that `spends` needs a recursion left, and one that is `prunable`
    /// needs a turtle of at least `--min-size`. Inside a [recorded](super::instancing) call, this also
    /// notes the sizes at which the answer would be the same, which is why it changes `self`.
    #[inline]
    pub(super) fn may_enter(&mut self, spends: bool, prunable: bool) -> bool {
        if spends && self.state.registers[register::RECURSIONS] <= 0. {
            return false;
        }
        if !prunable || self.options.min_size <= 0. {
            return true;
        }
        let size = self.state.pose.size();
        let least = self.options.min_size * (1. - SIZE_SLACK);
        match self.recordings.last_mut() {
            Some(recording) => recording.reaches(size, least),
            None => size >= least,
        }
    }

    /// Starts a call of rule `index`. The call also ends here if [`super::instancing`] already knows
    /// its effect, or if [`super::tasks`] leaves it to another machine.
    pub(super) fn enter(
        &mut self,
        index: usize,
        arguments: &[Formula],
        site: Site,
        spends: bool,
    ) -> Step {
        self.check_progress()?;
        if self.calls.len() == MAX_CALL_DEPTH {
            let problem = Problem::new(format!(
                "calls nest deeper than the limit of {MAX_CALL_DEPTH}"
            ));
            return Err(Stop::Limit(Box::new(
                problem
                    .of_depth()
                    .hint("`repeat` runs any number of times with no nesting"),
            )));
        }
        let rule = self.program.rules[index];
        let base = self.locals.len();
        for argument in arguments {
            let value = self.evaluate(argument)?;
            self.locals.push(value);
        }
        self.locals.resize(base + rule.locals, Vector::zeros());
        // Setting up the locals takes time, so each counts as a step towards the limit on idle steps.
        self.unproductive_steps += rule.locals as u64;
        self.calls.push(StackFrame {
            rule: index,
            resume: self.next,
            stream: self.stream,
            base: self.base,
            spent: spends,
        });
        self.next = rule.entry;
        self.base = base;
        self.stream = self.stream.child(site.into());
        if spends {
            self.state.registers[register::RECURSIONS] -= 1.;
        }
        if rule.is_branch {
            self.builder.open_branch();
        }
        if let Some(name) = rule.shape {
            self.builder.open_shape(name);
        }
        let was_reused = self.reuse_or_record(index, arguments.len())?;
        if was_reused || self.defer(index) {
            self.leave();
        }
        Ok(())
    }

    /// Ends the innermost call, and goes back to its caller.
    pub(super) fn leave(&mut self) {
        let Some(call) = self.calls.pop() else { return };
        let rule = &self.program.rules[call.rule];
        if rule.is_branch {
            self.builder.close_branch();
        }
        if rule.shape.is_some() {
            self.builder.close_shape();
        }
        if call.spent {
            self.state.registers[register::RECURSIONS] += 1.;
        }
        self.locals.truncate(self.base);
        self.next = call.resume;
        self.base = call.base;
        self.stream = call.stream;
    }
}
