//! CIE XYZ and L*a*b* under D50, the spaces in which ICC profiles meet.

use crate::Colour;
use crate::geometry::{Matrix, Vector};

pub const WHITE: Vector = Vector::new(0.9642, 1., 0.8249);

/// From linear sRGB, adapted to D50 by Bradford's method. Each row adds up to that of [`WHITE`].
#[rustfmt::skip]
const LINEAR_TO_XYZ: Matrix = Matrix::new(
    0.436_04, 0.385_11, 0.143_05,
    0.222_48, 0.716_91, 0.060_61,
    0.013_92, 0.097_07, 0.713_91,
);

/// Where the cube root of L*a*b* gives way to a straight line.
const KNEE: f64 = 6. / 29.;

/// A colour, with its range scaled so that black comes to the lightness `darkest`.
pub fn compensated(colour: Colour, darkest: f64) -> Vector {
    let black = to_xyz(Vector::new(darkest, 0., 0.));
    from_xyz(black + LINEAR_TO_XYZ * Vector::from(colour.linear()) * (1. - black.y))
}

pub fn from_xyz(xyz: Vector) -> Vector {
    let root = xyz.component_div(&WHITE).map(|ratio| {
        if ratio > KNEE * KNEE * KNEE {
            libm::cbrt(ratio)
        } else {
            ratio / (3. * KNEE * KNEE) + 4. / 29.
        }
    });
    Vector::new(
        116. * root.y - 16.,
        500. * (root.x - root.y),
        200. * (root.y - root.z),
    )
}

pub fn to_xyz(lab: Vector) -> Vector {
    let y = (lab.x + 16.) / 116.;
    let ratios = Vector::new(y + lab.y / 500., y, y - lab.z / 200.).map(|root| {
        if root > KNEE {
            root * root * root
        } else {
            3. * KNEE * KNEE * (root - 4. / 29.)
        }
    });
    ratios.component_mul(&WHITE)
}
