//! Evaluating a table of an ICC profile, from inks to colours or back (ICC.1, types `lut8`, `lut16`,
//! `lutAToB` and `lutBToA`).

use moxcms::{
    DataColorSpace, LutDataType, LutMultidimensionalType, LutStore, LutType, LutWarehouse,
    ParametricCurve, ToneReprCurve,
};
use nalgebra::Vector4;

use super::lab;
use crate::geometry::{Matrix, Vector};

/// Cyan, magenta, yellow and black, each from 0 to 1.
pub type Inks = Vector4<f64>;

/// The XYZ of a table's greatest value.
const XYZ_RANGE: f64 = 65535. / 32768.;

/// `lut16` keeps the encoding of version 2, in which L* is 100 at 0xff00.
const LEGACY_LAB_RANGE: f64 = 65535. / 65280.;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    ToColour,
    ToInks,
}

/// Stages that each take up to four numbers from 0 to 1, and give as many.
pub struct Table {
    stages: Vec<Stage>,
    encoding: Encoding,
}

enum Encoding {
    Xyz,
    /// L* is 100 at one over this.
    Lab(f64),
}

enum Stage {
    Curves(Vec<Curve>),
    Grid(Grid),
    Affine(Matrix, Vector),
}

enum Curve {
    /// At least two values, evenly spaced.
    Sampled(Vec<f32>),
    Parametric(ParametricCurve),
}

/// Values at the points of a lattice over the unit cube, with the last axis varying fastest.
pub struct Grid {
    /// The number of points along each axis, which is at least two.
    pub sides: Vec<usize>,
    pub outputs: usize,
    pub values: Vec<f32>,
}

impl Table {
    /// It is `None` if the table's parts do not fit each other, or the direction.
    pub fn new(table: &LutWarehouse, space: DataColorSpace, direction: Direction) -> Option<Self> {
        let channels = match direction {
            Direction::ToColour => [4, 3],
            Direction::ToInks => [3, 4],
        };
        let mut range = 1.;
        let mut stages = Vec::new();
        match table {
            LutWarehouse::Lut(table) => {
                if table.lut_type == LutType::Lut16 {
                    range = LEGACY_LAB_RANGE;
                }
                if direction == Direction::ToInks && space == DataColorSpace::Xyz {
                    stages.push(affine(table.matrix.v, [0.; 3]));
                }
                stages.extend(plain_stages(table, channels)?);
            }
            LutWarehouse::Multidimensional(table) => {
                stages = full_stages(table, channels)?;
                if direction == Direction::ToInks {
                    stages.reverse();
                }
            }
        }
        let encoding = match space {
            DataColorSpace::Xyz => Encoding::Xyz,
            DataColorSpace::Lab => Encoding::Lab(range),
            _ => return None,
        };
        Some(Self { stages, encoding })
    }

    /// The L*a*b* that some inks print.
    pub fn colour(&self, inks: Inks) -> Vector {
        let encoded = self.apply(inks).xyz();
        match self.encoding {
            Encoding::Xyz => lab::from_xyz(encoded * XYZ_RANGE),
            Encoding::Lab(range) => {
                let unit = encoded * range;
                Vector::new(100. * unit.x, 255. * unit.y - 128., 255. * unit.z - 128.)
            }
        }
    }

    /// The inks that print some L*a*b*.
    pub fn inks(&self, colour: Vector) -> Inks {
        let encoded = match self.encoding {
            Encoding::Xyz => lab::to_xyz(colour) / XYZ_RANGE,
            Encoding::Lab(range) => {
                Vector::new(
                    colour.x / 100.,
                    (colour.y + 128.) / 255.,
                    (colour.z + 128.) / 255.,
                ) / range
            }
        };
        self.apply(encoded.push(0.))
    }

    fn apply(&self, input: Vector4<f64>) -> Vector4<f64> {
        // Unlike `clamp`, this takes the NaN of a damaged curve to 0.
        let clamped = |values: Vector4<f64>| values.map(|it| if it > 0. { it.min(1.) } else { 0. });
        let mut values = clamped(input);
        for stage in &self.stages {
            match stage {
                Stage::Curves(curves) => {
                    for (value, curve) in values.iter_mut().zip(curves) {
                        *value = curve.at(*value);
                    }
                }
                Stage::Grid(grid) => values = grid.at(values),
                Stage::Affine(matrix, shift) => values = (matrix * values.xyz() + shift).push(0.),
            }
            values = clamped(values);
        }
        values
    }
}

fn plain_stages(table: &LutDataType, [inputs, outputs]: [usize; 2]) -> Option<[Stage; 3]> {
    let curves = |store: &LutStore, length: u16, count: usize| {
        let values = fractions(store);
        let each = values
            .chunks(length.into())
            .map(|it| Curve::Sampled(it.to_vec()));
        (values.len() == count * usize::from(length)).then(|| Stage::Curves(each.collect()))
    };
    let sides = vec![table.num_clut_grid_points.into(); inputs];
    Some([
        curves(&table.input_table, table.num_input_table_entries, inputs)?,
        grid(sides, outputs, &table.clut_table)?,
        curves(&table.output_table, table.num_output_table_entries, outputs)?,
    ])
}

/// The stages in the order from inks to colour.
fn full_stages(
    table: &LutMultidimensionalType,
    [inputs, outputs]: [usize; 2],
) -> Option<Vec<Stage>> {
    let curves = |curves: &[ToneReprCurve]| {
        curves
            .iter()
            .map(Curve::new)
            .collect::<Option<_>>()
            .map(Stage::Curves)
    };
    let sides = table.grid_points[..inputs].iter().map(|&side| side.into());
    Some(vec![
        curves(&table.a_curves)?,
        grid(sides.collect(), outputs, table.clut.as_ref()?)?,
        curves(&table.m_curves)?,
        affine(table.matrix.v, table.bias.v),
        curves(&table.b_curves)?,
    ])
}

fn affine(rows: [[f64; 3]; 3], shift: [f64; 3]) -> Stage {
    Stage::Affine(Matrix::from(rows).transpose(), shift.into())
}

fn grid(sides: Vec<usize>, outputs: usize, store: &LutStore) -> Option<Stage> {
    let values = fractions(store);
    let points = sides
        .iter()
        .try_fold(1_usize, |points, &side| points.checked_mul(side))?;
    let is_sound =
        sides.iter().all(|&side| side >= 2) && Some(values.len()) == points.checked_mul(outputs);
    is_sound.then_some(Stage::Grid(Grid {
        sides,
        outputs,
        values,
    }))
}

fn fractions(store: &LutStore) -> Vec<f32> {
    match store {
        LutStore::Store8(values) => values.iter().map(|&it| f32::from(it) / 255.).collect(),
        LutStore::Store16(values) => values.iter().map(|&it| f32::from(it) / 65535.).collect(),
    }
}

/// Of `count` evenly spaced points from 0 to 1, the one before `place`, and how far on to the next.
#[inline]
fn locate(place: f64, count: usize) -> (usize, f64) {
    let scaled = place * (count - 1) as f64;
    let before = (scaled as usize).min(count - 2);
    (before, scaled - before as f64)
}

impl Curve {
    fn new(curve: &ToneReprCurve) -> Option<Self> {
        let parameters = match curve {
            ToneReprCurve::Lut(values) => match values[..] {
                [] => vec![1.],
                [gamma] => vec![f32::from(gamma) / 256.],
                _ => return Some(Self::Sampled(fractions(&LutStore::Store16(values.clone())))),
            },
            ToneReprCurve::Parametric(parameters) if parameters.is_empty() => return None,
            ToneReprCurve::Parametric(parameters) => parameters.clone(),
        };
        ParametricCurve::new(&parameters).map(Self::Parametric)
    }

    fn at(&self, x: f64) -> f64 {
        match self {
            Self::Sampled(values) => {
                let (before, along) = locate(x, values.len());
                f64::from(values[before]) * (1. - along) + f64::from(values[before + 1]) * along
            }
            Self::Parametric(curve) => {
                let ParametricCurve {
                    g,
                    a,
                    b,
                    c,
                    d,
                    e,
                    f,
                } = *curve;
                let [g, a, b, c, d, e, f] = [g, a, b, c, d, e, f].map(f64::from);
                if x < d {
                    c * x + f
                } else {
                    libm::pow(a * x + b, g) + e
                }
            }
        }
    }
}

impl Grid {
    /// Multilinear interpolation. Each coordinate must lie from 0 to 1.
    pub fn at(&self, place: Vector4<f64>) -> Vector4<f64> {
        // The corners of the cell double with each axis. Each is a point's number, and its weight.
        let mut corners = [(0, 1.); 16];
        let mut count = 1;
        for (&side, &coordinate) in self.sides.iter().zip(&place) {
            let (before, along) = locate(coordinate, side);
            for corner in 0..count {
                let (point, weight) = corners[corner];
                corners[corner] = (point * side + before, weight * (1. - along));
                corners[corner + count] = (point * side + before + 1, weight * along);
            }
            count *= 2;
        }
        let mut sum = Vector4::zeros();
        for &(point, weight) in &corners[..count] {
            let values = &self.values[point * self.outputs..][..self.outputs];
            for (total, &value) in sum.iter_mut().zip(values) {
                *total += f64::from(value) * weight;
            }
        }
        sum
    }
}
