//! The built-in names: commands, functions and variables.

use super::names::{Binding, Builtin, Callee, Names};
use crate::geometry::{Shape, ShapeId};
use crate::script::program::{Command, Function, Variable, register};
use crate::script::syntax::Type;

const COMMANDS: [(&str, Command); 17] = [
    ("box", Command::Place(ShapeId::BOX)),
    ("sphere", Command::Place(ShapeId::SPHERE)),
    ("cylinder", Command::Place(ShapeId::CYLINDER)),
    ("spherelight", Command::SphereLight),
    ("circle", Command::Circle),
    ("wedge", Command::Wedge),
    ("cone", Command::Taper(Shape::Cone)),
    ("pyramid", Command::Taper(Shape::Pyramid)),
    ("menger", Command::Menger),
    ("distance", Command::RayMarched),
    ("fractal", Command::RayMarched),
    ("svo", Command::RayMarched),
    ("resetrotation", Command::ResetRotation),
    ("pointat", Command::PointAt),
    ("level", Command::Level),
    ("push", Command::Push),
    ("pop", Command::Pop),
];

const FUNCTIONS: [(&str, Function); 16] = [
    ("normalise", Function::Normalise),
    ("length", Function::Length),
    ("sinf", Function::Sin),
    ("cosf", Function::Cos),
    ("tanf", Function::Tan),
    ("asinf", Function::Asin),
    ("acosf", Function::Acos),
    ("atan2f", Function::Atan2),
    ("sqrt", Function::Sqrt),
    ("absf", Function::Abs),
    ("floor", Function::Floor),
    ("round", Function::Round),
    ("min", Function::Min),
    ("max", Function::Max),
    ("pow", Function::Pow),
    ("mix", Function::Mix),
];

/// The variables that are only stored: the name, the first [register] and the type of each.
const REGISTERS: [(&str, usize, Type); 24] = [
    ("diff", register::DIFF, Type::Vector),
    ("emi", register::EMI, Type::Vector),
    ("refl", register::REFL, Type::Vector),
    ("spec", register::SPEC, Type::Vector),
    ("gloss", register::GLOSS, Type::Number),
    ("power", register::POWER, Type::Number),
    ("opacity", register::OPACITY, Type::Number),
    ("recursions", register::RECURSIONS, Type::Number),
    (
        "mengeriterations",
        register::MENGER_ITERATIONS,
        Type::Number,
    ),
    ("v0", register::FREE, Type::Vector),
    ("v1", register::FREE + 3, Type::Vector),
    ("v2", register::FREE + 6, Type::Vector),
    ("v3", register::FREE + 9, Type::Vector),
    ("abs", register::INERT, Type::Vector),
    ("distancescale", register::INERT + 3, Type::Vector),
    ("distanceoffset", register::INERT + 6, Type::Vector),
    ("distanceextents", register::INERT + 9, Type::Vector),
    ("density", register::INERT + 12, Type::Number),
    ("tintdensity", register::INERT + 13, Type::Number),
    ("refractiveindex", register::INERT + 14, Type::Number),
    ("depth", register::INERT + 15, Type::Number),
    ("stepsize", register::INERT + 16, Type::Number),
    ("distanceminimum", register::INERT + 17, Type::Number),
    ("distanceiterations", register::INERT + 18, Type::Number),
];

pub(super) fn variables<'a>() -> Names<'a, Binding> {
    let turtle = [
        ("pos", Variable::Position, Type::Vector),
        ("scale", Variable::Scale, Type::Vector),
        ("rx", Variable::Angle(0), Type::Number),
        ("ry", Variable::Angle(1), Type::Number),
        ("rz", Variable::Angle(2), Type::Number),
    ];
    let stored = REGISTERS.map(|(name, first, kind)| (name, Variable::Register(first, kind), kind));
    let all = turtle.into_iter().chain(stored);
    Names::new(
        "variable",
        all.map(|(name, variable, kind)| (name, Binding::Variable(variable, kind))),
    )
}

pub(super) fn callees<'a>() -> Names<'a, Callee> {
    Names::new(
        "rule or shape",
        COMMANDS.map(|(name, command)| (name, Callee::Command(command))),
    )
}

pub(super) fn functions<'a>() -> Names<'a, Builtin> {
    let pure = FUNCTIONS.map(|(name, function)| (name, Builtin::Pure(function)));
    Names::new(
        "function",
        pure.into_iter()
            .chain([("vec", Builtin::Vec), ("random", Builtin::Random)]),
    )
}
