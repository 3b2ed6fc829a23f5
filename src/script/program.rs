//! A script with every name resolved: flat instructions for the [machine](super::machine).
//!
//! The *state* is the turtle and the built-in variables. One of these, `recursions`, is how many
//! more levels of calls may run. A call of a rule *spends* a recursion: it lowers `recursions` by 1
//! until it returns, and is skipped if none is left. A [`Site`] identifies the source of a random
//! value.

use std::sync::Arc;

use super::Parameter;
use super::span::Span;
use super::syntax::{Operator, Site, Type};
use crate::geometry::{Shape, ShapeId};
use crate::scene::{NameId, Names, View};

#[derive(Clone, Debug, Default)]
pub(super) struct Program {
    pub code: Vec<Instruction>,
    /// Where each instruction came from. A call's span is the name of the rule that it calls.
    pub spans: Vec<Span>,
    /// For each instruction, whether a turn of the turtle there can be skipped at the tree's leaves,
    /// where `recursions` is used up and the calls that the turn prepares do not run.
    pub turn_is_unused_at_leaves: Vec<bool>,
    pub rules: Vec<Rule>,
    /// The index in `rules` of the rule that runs first.
    pub main: usize,
    /// What each [`Slot`] holds at the start: a constant, or 0 where an operation will put its result.
    pub slots: Vec<f64>,
    pub parameters: Vec<Parameter>,
    pub view: View,
    pub seed: u64,
    /// The names of the script's `shape`s.
    pub names: Arc<Names>,
    /// What a script that has a `main` sets `recursions` to outside any rule.
    pub starting_depth: Option<u32>,
    /// What `main` sets `recursions` to, if that is known before running, or else the starting value.
    pub default_depth: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rule {
    /// The index of its first instruction.
    pub entry: usize,
    /// The most arguments and `let`s that the rule has in force at once.
    pub locals: usize,
    /// Whether the rule is part of a recursion, and so grows the tree, as opposed to being a helper.
    pub is_branch: bool,
    /// Whether the rule calls, loops or places a sponge. Only then can running a call of it again cost
    /// more than looking up what an earlier call did.
    pub is_compound: bool,
    /// Its name, if it is a `shape`.
    pub shape: Option<NameId>,
}

#[derive(Clone, Debug)]
// `repr(u8)` stores the variant in a byte of its own, and not in a field's unused values. The machine's
// `match` then has nothing to decode, and is one jump.
#[repr(u8)]
pub(super) enum Instruction {
    /// `operator` is `None` for `=`.
    Assign {
        variable: Variable,
        component: Option<usize>,
        operator: Option<Operator>,
        value: Formula,
    },
    /// An outermost assignment to `recursions` in `main`, which a requested depth replaces.
    SetDepth(Formula),
    Command(Command, Vec<Formula>),
    /// Sets which of a sponge's 27 cells are filled: one bit for each cell.
    MengerPattern(u32),
    /// Saves the state at the start of a block.
    Save,
    /// Restores the state that the matching `Save` saved.
    Restore,
    /// Goes on at the instruction with this index.
    Jump(usize),
    /// Jumps to the instruction with this index if the formula's value is 0.
    JumpUnless(Formula, usize),
    /// Jumps to one of the targets, at random by their weights.
    Branch(Vec<WeightedTarget>, Site),
    /// Opens a loop that has run no passes yet.
    LoopStart,
    /// Starts a pass while fewer than `count` have run, or else ends the loop and jumps to `exit`.
    LoopPass {
        count: Formula,
        site: Site,
        exit: usize,
    },
    Call {
        rule: usize,
        arguments: Vec<Formula>,
        site: Site,
        /// Whether the call spends a recursion, and so is skipped if none is left.
        spends: bool,
        /// Whether `--min-size` can skip it.
        prunable: bool,
    },
    Return,
}

/// One of the places to which an [`Instruction::Branch`] can jump.
#[derive(Clone, Debug)]
pub(super) struct WeightedTarget {
    pub weight: Formula,
    /// The index of an instruction.
    pub target: usize,
}

impl Instruction {
    /// Every formula that the instruction evaluates.
    pub fn formulas(&self) -> Vec<&Formula> {
        match self {
            Self::Assign { value: formula, .. }
            | Self::SetDepth(formula)
            | Self::JumpUnless(formula, _)
            | Self::LoopPass { count: formula, .. } => vec![formula],
            Self::Command(_, arguments) | Self::Call { arguments, .. } => {
                arguments.iter().collect()
            }
            Self::Branch(arms, _) => arms.iter().map(|arm| &arm.weight).collect(),
            Self::MengerPattern(_)
            | Self::Save
            | Self::Restore
            | Self::Jump(_)
            | Self::LoopStart
            | Self::Return => Vec::new(),
        }
    }
}

/// A built-in statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    Place(ShapeId),
    SphereLight,
    Circle,
    Wedge,
    /// A cone or a pyramid, whose argument is its top.
    Taper(Shape),
    Menger,
    /// A shape that only a ray marcher can show.
    RayMarched,
    ResetRotation,
    PointAt,
    Level,
    Push,
    Pop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Variable {
    Position,
    Scale,
    /// `rx`, `ry` or `rz`: the sum of the turns so far about axis 0, 1 or 2, in degrees.
    Angle(usize),
    /// A number or vector of the state that is only stored, by its first [register].
    Register(usize, Type),
    /// An argument or `let`, by its index among those of the current call.
    Local(usize),
}

/// Where the stored variables lie in the state. A register holds one number, so a vector takes three
/// in a row. The registers before `RECURSIONS` are the material.
pub(super) mod register {
    pub const DIFF: usize = 0;
    pub const EMI: usize = 3;
    pub const REFL: usize = 6;
    pub const SPEC: usize = 9;
    pub const GLOSS: usize = 12;
    pub const POWER: usize = 13;
    pub const OPACITY: usize = 14;
    pub const RECURSIONS: usize = 15;
    pub const MENGER_ITERATIONS: usize = 16;
    /// `v0` to `v3`.
    pub const FREE: usize = 17;
    /// The first of the ray tracer's variables, which are stored and have no effect here.
    pub const INERT: usize = 29;
    pub const COUNT: usize = 48;
}

/// The index of a number in the machine's scratch space.
pub(super) type Slot = usize;

/// An expression, as operations on single numbers. A constant one has no operations.
#[derive(Clone, Debug)]
pub(super) struct Formula {
    pub operations: Vec<Evaluation>,
    /// The value's components. A number is the same slot three times, which is why it works wherever
    /// a vector is wanted.
    pub result: [Slot; 3],
}

/// One step of a formula.
#[derive(Clone, Debug)]
pub(super) struct Evaluation {
    pub operation: Operation,
    /// The slot that takes its result.
    pub result: Slot,
    /// Where it was written.
    pub span: Span,
}

#[derive(Clone, Debug)]
// As for `Instruction`, this makes the machine's `match` one jump.
#[repr(u8)]
pub(super) enum Operation {
    /// One component of a variable.
    Read(Variable, usize),
    /// A function ignores the operands that it does not take.
    Apply(Function, [Slot; 3]),
    /// Tests the left side of `&&` or `||`. `truth` is the value that decides the result alone: false
    /// for `&&`, and true for `||`. If the slot `left` has that value, so has the result, and the next
    /// `count` operations, which are the right side and the operator itself, are passed over.
    ShortCircuit {
        left: Slot,
        truth: bool,
        count: usize,
    },
    /// A random value between the values of two slots.
    Range([Slot; 2], Site),
    /// The value of one of the slots, picked at random.
    Choice(Box<[Slot]>, Site),
}

/// An operation whose result depends on its operands alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Binary(Operator),
    Negate,
    Not,
    /// The length of the vector whose components are the three operands.
    Length,
    /// The first operand, which is one component of a vector, divided by the second, which is the
    /// vector's length.
    Normalise,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan2,
    Sqrt,
    Abs,
    Floor,
    Round,
    Min,
    Max,
    Pow,
    Mix,
}
