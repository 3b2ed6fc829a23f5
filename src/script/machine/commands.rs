//! The built-in statements: shapes, aiming, and `push` and `pop`. A statement that depends on the
//! turtle's true pose calls `require_plain_run`, which stops any [recording](super::instancing).

use super::state::flip;
use super::{Machine, Step, Stop};
use crate::geometry::{Matrix, Point, ShapeId, Transform, Vector};
use crate::scene::{Builder, Material, NameId, SceneError};
use crate::script::Problem;
use crate::script::arithmetic::not_finite;
use crate::script::limits::{MAX_MENGER_ITERATIONS, MAX_PUSHES};
use crate::script::program::{Command, Formula, register};
use crate::turtle::Pose;

impl Machine<'_> {
    #[inline]
    pub(super) fn command(&mut self, command: Command, arguments: &[Formula]) -> Step {
        match command {
            Command::Place(shape) => {
                self.place(shape, self.state.pose.cell(), self.state.material())?
            }
            Command::Circle => self.as_shape(NameId::CIRCLE, |machine| {
                let state = &machine.state;
                machine.place(ShapeId::CYLINDER, state.pose.disc_cell(), state.material())
            })?,
            Command::Wedge => {
                let across = self.evaluate(&arguments[0])?.x;
                self.place(
                    ShapeId::WEDGE,
                    self.state.pose.wedge_cell(across),
                    self.state.material(),
                )?;
            }
            Command::Taper(shape) => {
                let top = self.evaluate(&arguments[0])?.x;
                let id = ShapeId::new(shape, top).ok_or_else(|| {
                    Problem::new(format!("a top must be from 0 to 1, not {top}"))
                        .hint("it is a fraction of the base's width; to widen, turn the part over")
                })?;
                self.as_shape(NameId::of(shape), |machine| {
                    machine.place(id, machine.state.pose.cell(), machine.state.material())
                })?;
            }
            Command::SphereLight => {
                let mut material = self.state.material();
                if !material.glows() {
                    material.emission = material.colour;
                }
                self.as_shape(NameId::SPHERE_LIGHT, |machine| {
                    machine.place(ShapeId::SPHERE, machine.state.pose.cell(), material)
                })?;
            }
            Command::Menger => self.as_shape(NameId::MENGER, Self::menger)?,
            Command::RayMarched => {
                let problem = Problem::new("this shape is ray-marched, and has no mesh");
                return Err(problem
                    .hint("use `box`, `sphere`, `cylinder`, `cone`, `pyramid`, `circle`, `wedge` or `menger`")
                    .into());
            }
            Command::ResetRotation => {
                self.require_plain_run()?;
                self.state.pose.axes = Pose::START.axes;
            }
            Command::Level => {
                self.require_plain_run()?;
                self.state.pose.level();
            }
            Command::PointAt => {
                self.require_plain_run()?;
                let target = self.evaluate(&arguments[0])?;
                let up = self.evaluate(&arguments[1])?;
                self.state.pose.axes = aim(target - flip(self.state.pose.position.coords), up)?;
            }
            Command::Push if self.pushed.len() == MAX_PUSHES => {
                let problem = Problem::new(format!(
                    "more than the limit of {MAX_PUSHES} states are pushed"
                ));
                return Err(Stop::Limit(Box::new(
                    problem.hint("match each `push()` with a `pop()`"),
                )));
            }
            Command::Push => self.pushed.push(self.state),
            Command::Pop => {
                self.require_own_push()?;
                self.state = self
                    .pushed
                    .pop()
                    .ok_or_else(|| Problem::new("this `pop()` has no `push()` before it"))?;
            }
        }
        Ok(())
    }

    #[inline]
    fn place(&mut self, shape: ShapeId, cell: Transform, material: Material) -> Step {
        self.build(|builder| builder.place(shape, cell, &material))
    }

    /// Runs `place` as one call of the built-in shape of that name.
    fn as_shape(&mut self, name: NameId, place: impl FnOnce(&mut Self) -> Step) -> Step {
        self.builder.open_shape(name);
        // After a failure a group may be left open, so the call is not closed. The machine then stops,
        // or rewinds to before the call.
        place(self)?;
        self.builder.close_shape();
        Ok(())
    }

    /// Places a Menger sponge. With no iterations, or a flat turtle, the sponge is a box.
    fn menger(&mut self) -> Step {
        let iterations = self.state.registers[register::MENGER_ITERATIONS].round();
        if iterations > MAX_MENGER_ITERATIONS {
            let message = format!(
                "`mengeriterations` is {iterations}, above the limit of {MAX_MENGER_ITERATIONS}"
            );
            return Err(Problem::new(message).into());
        }
        let pose = self.state.pose;
        let pattern = self.state.menger_pattern;
        let material = self.state.material();
        if iterations < 1. || pose.is_flat() {
            return self.place(ShapeId::BOX, pose.cell(), material);
        }
        if pattern == 0 {
            return Ok(());
        }
        self.build(|builder| sponge(builder, &pose, pattern, iterations as u32, &material))
    }
}

/// The axes, in the scene's coordinates, of a turtle whose y points along `direction`. Both arguments
/// are in Wooscript's coordinates. There, the turtle's x is up × y and its z is y × x. That z is the
/// opposite of x × y, so the axes are mirrored.
fn aim(direction: Vector, up: Vector) -> Result<Matrix, Problem> {
    // A vector of no length, or one whose square overflows, does not normalise to about 1.
    let unit = |vector: Vector| {
        let normalised = vector.normalize();
        let length = normalised.norm();
        if length > 0.5 && length < 1.5 {
            Some(normalised)
        } else {
            None
        }
    };
    let y = unit(direction)
        .ok_or_else(|| not_finite("`pointat` needs a target apart from the turtle"))?;
    let x = unit(up.cross(&y)).ok_or_else(|| {
        not_finite("`pointat` needs an up that is not along the line to its target")
    })?;
    // `flip` converts each axis to the scene's coordinates. The last is negated as well, since the
    // turtle's own z also points the other way in the scene.
    Ok(Matrix::from_columns(&[
        flip(x),
        flip(y),
        -flip(y.cross(&x)),
    ]))
}

/// Fills the turtle's cell with a sponge. Each iteration is a group that places the one before, at a
/// third of the size, in each of the 27 cells whose bit is set in `pattern`.
fn sponge(
    builder: &mut Builder,
    pose: &Pose,
    pattern: u32,
    iterations: u32,
    material: &Material,
) -> Result<(), SceneError> {
    let (similarity, local_pose) = pose.split();
    let mark = builder.begin_group();
    builder.place(ShapeId::BOX, local_pose.cell(), material)?;
    let mut group = builder.end_group(mark);
    for _ in 0..iterations {
        let mark = builder.begin_group();
        for index in 0..27_i32 {
            let is_filled = (pattern >> index) & 1 == 1;
            if !is_filled {
                continue;
            }
            // The cell's index is x + 3z + 9y, in Wooscript's axes.
            let x = f64::from(index % 3);
            let z = f64::from(index / 3 % 3);
            let y = f64::from(index / 9);
            // The sponge is centred in x and z, and stands on y = 0. The scene's z is Wooscript's negated.
            let origin =
                Point::from(Vector::new(x - 1., y, 1. - z).component_mul(&local_pose.scale) / 3.);
            builder.place_group(
                group,
                Transform {
                    origin,
                    ..Transform::scaling(1. / 3.)
                },
            )?;
        }
        group = builder.end_group(mark);
    }
    builder.place_group(group, similarity)
}
