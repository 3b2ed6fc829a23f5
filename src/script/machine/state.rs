//! The state: the turtle and the built-in variables, which is everything that a block restores.

use crate::geometry::Vector;
use crate::scene::{Colour, Material};
use crate::script::program::register;
use crate::turtle::Pose;

/// `recursions`, unless the script or its user says otherwise.
pub(in crate::script) const STARTING_DEPTH: u32 = 10;

/// The `refl` and `spec` of an untouched state, which stands for matt paint.
const PAINT_REFLECTION: f64 = 0.3;
const PAINT_SPECULAR: f64 = 0.4;

/// A `diff` whose brightest channel is below this lets the colour of `refl` show.
const DARK: f64 = 0.5;

/// The classic sponge: every cell but the centre and the middles of the faces. Each group of three bits
/// is a row of cells, and each three groups are a layer.
const SPONGE: u32 = 0b111_101_111_101_000_101_111_101_111;

#[derive(Clone, Copy)]
pub(super) struct State {
    /// In scene coordinates, or in those of the innermost call being [recorded](super::instancing).
    pub pose: Pose,
    /// `rx`, `ry` and `rz`; since the start of the innermost call being recorded, if there is one.
    pub angles: Vector,
    /// The stored variables, at the indices in [`register`].
    pub registers: [f64; register::COUNT],
    /// Bit x + 3z + 9y is set if that cell of a sponge is filled.
    pub menger_pattern: u32,
}

impl State {
    pub fn new(depth: Option<u32>) -> Self {
        let mut registers = [0.; register::COUNT];
        registers[register::DIFF..][..3].fill(1.);
        registers[register::REFL..][..3].fill(PAINT_REFLECTION);
        registers[register::SPEC..][..3].fill(PAINT_SPECULAR);
        registers[register::GLOSS] = 1.;
        registers[register::POWER] = 8.;
        registers[register::OPACITY] = 1.;
        registers[register::RECURSIONS] = depth.unwrap_or(STARTING_DEPTH).into();
        registers[register::MENGER_ITERATIONS] = 4.;
        Self {
            pose: Pose::START,
            angles: Vector::zeros(),
            registers,
            menger_pattern: SPONGE,
        }
    }

    /// The vector in the three registers from `first` on.
    #[inline]
    pub fn vector(&self, first: usize) -> Vector {
        Vector::from_column_slice(&self.registers[first..first + 3])
    }

    /// The material of a part placed in this state. Reflection beyond that of paint counts as metal.
    /// A tighter highlight (`power`), a brighter one (`spec`), more metal and more `gloss` each make
    /// the surface smoother.
    #[inline(always)]
    pub fn material(&self) -> Material {
        let colour = |rgb: Vector| Colour::new(rgb.x, rgb.y, rgb.z);
        // Clamping each channel of a bright light would bleach it, so its excess becomes a strength.
        let mut emission = self.vector(register::EMI);
        let emission_strength = emission.max().max(1.);
        if emission_strength > 1. {
            emission /= emission_strength;
        }
        let clamp_to_unit = |value: f64| value.clamp(0., 1.);
        let metallic = clamp_to_unit(
            (self.vector(register::REFL).max() - PAINT_REFLECTION) / (1. - PAINT_REFLECTION),
        );
        // `power` is a Phong exponent n, which is like a roughness of √(2 / (n + 2)). Here it is
        // √(6 / (n + 2)), so that a `power` of 4 or less gives no highlight.
        let highlight = 1. - (6. / (self.registers[register::POWER].max(4.) + 2.)).sqrt();
        let shine = highlight * clamp_to_unit(self.vector(register::SPEC).max() / PAINT_SPECULAR);
        let mut surface = self.vector(register::DIFF);
        if metallic > 0. {
            surface = metal_colour(surface, self.vector(register::REFL), metallic);
        }
        Material {
            colour: colour(surface),
            emission: colour(emission),
            emission_strength: emission_strength as f32,
            opacity: self.registers[register::OPACITY] as f32,
            roughness: (1. - shine.max(metallic) * clamp_to_unit(self.registers[register::GLOSS]))
                as f32,
            metallic: metallic as f32,
        }
    }
}

/// A metal has one colour, which tints what it mirrors, where a script has two. So `reflection` tints
/// the `diffuse` colour, and takes its place as that darkens to black.
fn metal_colour(diffuse: Vector, reflection: Vector, metallic: f64) -> Vector {
    let tint = Vector::repeat(1.).lerp(&(reflection / reflection.max()), metallic);
    let darkness = (1. - diffuse.max() / DARK).clamp(0., 1.);
    let tinted = diffuse.component_mul(&tint);
    tinted.lerp(&(tint * reflection.max().min(1.)), darkness * metallic)
}

/// Converts between Wooscript's left-handed coordinates and the scene's, either way.
#[inline]
pub(super) fn flip(vector: Vector) -> Vector {
    // Subtracting from zero keeps 0 as it is, where negating would give -0.
    Vector::new(vector.x, vector.y, 0. - vector.z)
}
