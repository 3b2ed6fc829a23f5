//! The syntax tree: a script as written, in the current spelling or either older one (function style
//! and adjust style). Names are spans of the script's text.
//!
//! A component is 0, 1 or 2, for x, y or z.

use super::span::Span;

/// Numbers a random value, a call or a loop within its rule, in the order written. Random streams
/// derive from it, so the numbering is part of what a seed means and must never change.
pub(super) type Site = u32;

#[derive(Clone, Debug, Default)]
pub(super) struct File {
    pub rules: Vec<Rule>,
    /// `param`s, `let`s and `view`s outside any rule that are known before running.
    pub declarations: Vec<Declaration>,
    /// The other statements outside any rule.
    pub loose: Vec<Statement>,
    pub seed: Option<Seed>,
    /// The first shader, light or background. The parser skips these, and the script gets a warning.
    pub first_skipped: Option<Span>,
}

/// The number in `seed(n)`. It is no expression, since an `f64` cannot hold every seed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Seed {
    pub value: u64,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(super) enum Declaration {
    Parameter {
        name: Span,
        default: Expression,
        range: Option<[Expression; 2]>,
        help: String,
    },
    Constant {
        name: Span,
        value: Expression,
    },
    /// The azimuth, then the elevation.
    View([Expression; 2]),
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub name: Span,
    /// Declared with `shape`: a call spends no recursion and restores the state.
    pub is_shape: bool,
    pub arguments: Vec<Argument>,
    pub body: Vec<Statement>,
}

/// An argument as a rule declares it: `float name` or `vec name`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Argument {
    pub name: Span,
    pub kind: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Number,
    Vector,
}

#[derive(Clone, Debug)]
pub(super) struct Statement {
    pub span: Span,
    pub kind: StatementKind,
}

#[derive(Clone, Debug)]
pub(super) enum StatementKind {
    /// `operator` is `None` for `=`.
    Assign {
        target: Target,
        operator: Option<Operator>,
        value: Expression,
    },
    Let {
        name: Span,
        value: Expression,
    },
    Call(Call),
    /// Statements after which the state is restored to what it was before them.
    Block(Vec<Statement>),
    /// Statements whose changes to the state last, such as the three assignments of one `adjust`.
    Sequence(Vec<Statement>),
    /// An `if` and its `else if`s, then the `else`.
    If(Vec<IfArm>, Vec<Statement>),
    Repeat {
        count: Expression,
        body: Vec<Statement>,
        site: Site,
    },
    /// `repeat(rule, n)`.
    RepeatCall {
        call: Call,
        count: Expression,
        site: Site,
    },
    /// `branch(a, weight, b, weight, …)`.
    Branch(Vec<BranchArm>, Site),
    /// `finalcall(rule)`, which runs only when `recursions` is 0.
    FinalCall(Call),
    /// The 27 cells of `mengerpattern`. Bit x + 3z + 9y is set if that cell is filled.
    MengerPattern(u32),
}

/// One `if` or `else if`.
#[derive(Clone, Debug)]
pub(super) struct IfArm {
    pub condition: Expression,
    pub body: Vec<Statement>,
}

/// One of the calls that a `branch` picks from at random, in proportion to their weights.
#[derive(Clone, Debug)]
pub(super) struct BranchArm {
    pub call: Call,
    pub weight: Expression,
}

#[derive(Clone, Debug)]
pub(super) struct Call {
    pub name: Span,
    pub arguments: Vec<Expression>,
    pub site: Site,
}

/// What an assignment changes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    pub name: Span,
    /// In an `adjust`, the built-in variable that `name` stands for, such as `pos` for `x`. It is
    /// `None` in any other assignment.
    pub alias: Option<&'static str>,
    pub component: Option<usize>,
}

/// Terms in postfix order, so that nothing about a long expression recurses.
#[derive(Clone, Debug)]
pub(super) struct Expression {
    pub span: Span,
    pub terms: Vec<SpannedTerm>,
}

/// A term, and where it was written.
#[derive(Clone, Copy, Debug)]
pub(super) struct SpannedTerm {
    pub term: Term,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Term {
    Number(f64),
    /// The variable or constant that the term's span names.
    Variable,
    /// `.x`, `.y` or `.z` of the value before this term.
    Component(usize),
    Negate,
    Not,
    Binary(Operator),
    /// `a:b`: a random value from `a` to `b`.
    Range(Site),
    /// `a|b|c`: one of the `count` values before this term, picked at random.
    Choice {
        count: usize,
        site: Site,
    },
    /// A call with `count` arguments. The term's span is the function's name. Only `random` has a
    /// site.
    Function {
        count: usize,
        site: Option<Site>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
}
