//! What the operators and functions compute. Angles are in degrees; true is 1 and false is 0.

use super::Problem;
use super::program::Function;
use super::syntax::Operator;
use crate::scene::{Vector, sin_cos_degrees};

#[inline]
pub(super) fn is_finite(v: Vector) -> bool {
    // Zero times anything finite is zero.
    v.x * 0. + v.y * 0. + v.z * 0. == 0.
}

impl Operator {
    #[inline]
    pub fn apply(self, a: Vector, b: Vector) -> Vector {
        let truth = |holds: bool| Vector::repeat(holds.into());
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a.component_mul(&b),
            Self::Divide => a.component_div(&b),
            // With the divisor's sign, so that `n % 2` is 0 or 1 for a negative `n` too.
            Self::Remainder => a.zip_map(&b, |a, b| match a % b {
                rest if rest * b < 0. => rest + b,
                rest => rest,
            }),
            Self::Less => truth(a.x < b.x),
            Self::LessOrEqual => truth(a.x <= b.x),
            Self::Greater => truth(a.x > b.x),
            Self::GreaterOrEqual => truth(a.x >= b.x),
            Self::Equal => truth(a == b),
            Self::NotEqual => truth(a != b),
            Self::And => truth(a.x != 0. && b.x != 0.),
            Self::Or => truth(a.x != 0. || b.x != 0.),
        }
    }
}

impl Function {
    /// How many operands it takes.
    #[inline]
    pub fn arity(self) -> usize {
        match self {
            Self::Vec | Self::Mix => 3,
            Self::Binary(_) | Self::Atan2 | Self::Min | Self::Max | Self::Pow => 2,
            _ => 1,
        }
    }

    #[inline]
    pub fn apply(self, operands: &[Vector]) -> Vector {
        let (a, b, number) = (operands[0], || operands[1], Vector::repeat);
        match self {
            Self::Binary(operator) => operator.apply(a, b()),
            Self::Component(index) => number(a[index]),
            Self::Negate => -a,
            Self::Not => number((a.x == 0.).into()),
            Self::Vec => Vector::new(a.x, b().x, operands[2].x),
            Self::Normalise => a / a.norm(),
            Self::Length => number(a.norm()),
            Self::Sin => number(sin_cos_degrees(a.x).0),
            Self::Cos => number(sin_cos_degrees(a.x).1),
            Self::Tan => {
                let (sin, cos) = sin_cos_degrees(a.x);
                number(sin / cos)
            }
            Self::Asin => number(libm::asin(a.x).to_degrees()),
            Self::Acos => number(libm::acos(a.x).to_degrees()),
            Self::Atan2 => number(libm::atan2(a.x, b().x).to_degrees()),
            Self::Sqrt => a.map(f64::sqrt),
            Self::Abs => a.abs(),
            Self::Floor => a.map(f64::floor),
            Self::Round => a.map(f64::round),
            Self::Min => a.inf(&b()),
            Self::Max => a.sup(&b()),
            Self::Pow => a.zip_map(&b(), libm::pow),
            Self::Mix => mix(a, b(), operands[2]),
        }
    }

    /// Why the result for these operands is not finite.
    #[cold]
    pub fn failure(self, operands: &[Vector]) -> Problem {
        let has_zero = |v: &Vector| v.iter().any(|&c| c == 0.);
        let cause = match self {
            Self::Binary(Operator::Divide | Operator::Remainder) if has_zero(&operands[1]) => {
                "division by zero"
            }
            Self::Normalise => "a vector of length zero has no direction",
            Self::Sqrt => "the square root of a negative number",
            Self::Asin | Self::Acos => "no angle has a sine or cosine outside -1..1",
            Self::Tan => "the tangent of a right angle",
            Self::Pow => "this power is too large, or not a real number",
            _ => "the result is too large",
        };
        Problem::new(format!("a value is not finite: {cause}"))
    }
}

/// `a` at 0 and `b` at 1.
#[inline]
pub(super) fn mix(a: Vector, b: Vector, t: Vector) -> Vector {
    a + (b - a).component_mul(&t)
}
