//! What a script may not exceed. Each limit is an error, never a silent cut.

/// The largest script, in bytes.
pub const MAX_SCRIPT_BYTES: usize = 16 << 20;

/// Blocks and brackets inside one another.
pub(super) const MAX_NESTING: usize = 256;

/// Arguments and `let`s in force at once in one rule.
pub(super) const MAX_LOCALS: usize = 1_000;

/// Calls in progress at once.
pub(super) const MAX_CALL_DEPTH: usize = 10_000;

/// States saved by `push()` and not yet popped.
pub(super) const MAX_PUSHES: usize = 100_000;

/// The greatest `mengeriterations`.
pub(super) const MAX_MENGER_ITERATIONS: f64 = 14.;

/// Steps (statements, and terms of expressions) that may run without placing a part.
/// A fuzzer gets fewer, or it would spend its time in endless loops.
pub(super) const MAX_IDLE_STEPS: u64 = if cfg!(fuzzing) { 200_000 } else { 100_000_000 };

/// Steps that placing a part earns back, so that a loop which places one now and then also ends.
pub(super) const STEPS_PER_PART: u64 = 2_000;
