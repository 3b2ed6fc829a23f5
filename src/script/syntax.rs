//! A script as written, in any of its three spellings. Names are spans of its text.

use super::source::Span;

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
    /// The first shader or light.
    pub first_skipped: Option<Span>,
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
    View([Expression; 2]),
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub name: Span,
    /// Declared with `shape`: a call spends no recursion and restores the state.
    pub is_shape: bool,
    pub arguments: Vec<(Span, Type)>,
    pub body: Vec<Statement>,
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
    /// Restores the state afterwards.
    Block(Vec<Statement>),
    /// Restores nothing.
    Sequence(Vec<Statement>),
    /// An `if` and its `else if`s, then the `else`.
    If(Vec<(Expression, Vec<Statement>)>, Vec<Statement>),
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
    Branch(Vec<(Call, Expression)>, Site),
    FinalCall(Call),
    /// The 27 cells of `mengerpattern`, as bits.
    MengerPattern(u32),
}

#[derive(Clone, Debug)]
pub(super) struct Call {
    pub name: Span,
    pub arguments: Vec<Expression>,
    pub site: Site,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    pub name: Span,
    /// The built-in variable that an `adjust` means by `name`.
    pub alias: Option<&'static str>,
    pub component: Option<usize>,
}

/// Terms in postfix order, so that nothing about a long expression recurses.
#[derive(Clone, Debug)]
pub(super) struct Expression {
    pub span: Span,
    pub terms: Vec<(Term, Span)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Term {
    Number(f64),
    Variable,
    Component(usize),
    Negate,
    Not,
    Binary(Operator),
    /// `a:b`.
    Range(Site),
    /// `a|b|c`.
    Choice {
        count: usize,
        site: Site,
    },
    /// The term's span is the function's name. Only `random` has a site.
    Function {
        count: usize,
        site: Site,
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
