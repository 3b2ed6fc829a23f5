//! The 3D turtle, for building a scene from Rust with no script.

mod pose;

pub(crate) use pose::Pose;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::geometry::{Shape, ShapeId, Transform, Vector};
use crate::scene::{Builder, Colour, MAX_PARTS, Material, NameId, Scene, SceneError};

/// A cursor in space that places shapes.
///
/// It starts at the origin with scale 1, its own axes along the scene's: x right, y up, z to the
/// front. Turns follow the right-hand rule. A shape fills the cell x, z in -0.5..0.5 and y in 0..1,
/// times the scale, so it stands on the turtle. The first error is kept for [`finish`](Self::finish).
///
/// ```
/// use boxwood::{Shape, Turtle};
///
/// fn grow(turtle: &mut Turtle, levels: u32) {
///     turtle.place(Shape::Box).forward(1.0);
///     for angle in [45.0, -45.0].into_iter().filter(|_| levels > 1) {
///         turtle.branch(|t| grow(t.turn_z(angle).scale(0.5_f64.sqrt()).forward(0.5), levels - 1));
///     }
/// }
///
/// let mut turtle = Turtle::new();
/// grow(&mut turtle, 10);
/// assert_eq!(turtle.finish()?.part_count(), 1023);
/// # Ok::<(), boxwood::SceneError>(())
/// ```
pub struct Turtle {
    pose: Pose,
    material: Material,
    builder: Builder,
    /// The names that shapes have been given so far.
    names: FxHashMap<String, NameId>,
    error: Option<SceneError>,
}

impl Turtle {
    /// A turtle that may place up to [`MAX_PARTS`] parts.
    pub fn new() -> Self {
        Self::with_max_parts(MAX_PARTS)
    }

    /// A turtle that may place up to `max_parts` parts.
    pub fn with_max_parts(max_parts: u64) -> Self {
        Self {
            pose: Pose::START,
            material: Material::default(),
            builder: Builder::new(max_parts),
            names: FxHashMap::default(),
            error: None,
        }
    }

    /// Where the turtle stands, in scene coordinates.
    pub fn position(&self) -> [f64; 3] {
        self.pose.position.into()
    }

    /// The turtle's own x, y and z, as unit vectors in scene coordinates.
    pub fn orientation(&self) -> [[f64; 3]; 3] {
        self.pose.axes.into()
    }

    /// The scale on each of the turtle's own axes. A negative one mirrors.
    pub fn scale_factors(&self) -> [f64; 3] {
        self.pose.scale.into()
    }

    /// Goes to a point given in scene coordinates.
    pub fn move_to(&mut self, position: [f64; 3]) -> &mut Self {
        self.pose.position = position.into();
        self
    }

    /// Moves along the turtle's own axes, in units of its scale.
    pub fn move_by(&mut self, step: [f64; 3]) -> &mut Self {
        self.pose.step(step.into());
        self
    }

    /// Moves along the turtle's own y, the way its shapes grow, in units of its scale.
    pub fn forward(&mut self, distance: f64) -> &mut Self {
        self.move_by([0., distance, 0.])
    }

    /// Turns about the turtle's own x, tipping its y towards its z.
    pub fn turn_x(&mut self, degrees: f64) -> &mut Self {
        self.pose.turn(0, degrees);
        self
    }

    /// Turns about the turtle's own y, swinging its z towards its x.
    pub fn turn_y(&mut self, degrees: f64) -> &mut Self {
        self.pose.turn(1, degrees);
        self
    }

    /// Turns about the turtle's own z: anticlockwise, seen from the front.
    pub fn turn_z(&mut self, degrees: f64) -> &mut Self {
        self.pose.turn(2, degrees);
        self
    }

    /// Turns about the turtle's own y, the shorter way, until its x is horizontal.
    /// Nothing happens if y is vertical.
    pub fn level(&mut self) -> &mut Self {
        self.pose.level();
        self
    }

    /// Multiplies the scale on all three axes.
    pub fn scale(&mut self, factor: f64) -> &mut Self {
        self.stretch([factor; 3])
    }

    /// Multiplies the scale on each of the turtle's own axes. A negative factor mirrors.
    pub fn stretch(&mut self, factors: [f64; 3]) -> &mut Self {
        self.pose.scale.component_mul_assign(&Vector::from(factors));
        self
    }

    /// The material of the parts to come.
    pub fn material(&self) -> Material {
        self.material
    }

    /// Sets the material of the parts to come.
    pub fn set_material(&mut self, material: Material) -> &mut Self {
        self.material = material;
        self
    }

    /// Sets the colour of the parts to come, leaving the rest of the material.
    pub fn set_colour(&mut self, colour: Colour) -> &mut Self {
        self.material.colour = colour;
        self
    }

    /// Places a shape in the turtle's cell. One of zero size is skipped and counted. A cone or
    /// a pyramid comes to a point.
    pub fn place(&mut self, shape: Shape) -> &mut Self {
        let id = ShapeId::new(shape, 0.).ok_or(SceneError::JointWithoutFork);
        self.place_in(id, self.pose.cell())
    }

    /// Places a cylinder that narrows to `top`, from 0 to 1, of its base's width.
    pub fn place_cone(&mut self, top: f64) -> &mut Self {
        self.place_tapered(Shape::Cone, top)
    }

    /// Places a box that narrows to `top`, from 0 to 1, of its base's width.
    pub fn place_pyramid(&mut self, top: f64) -> &mut Self {
        self.place_tapered(Shape::Pyramid, top)
    }

    fn place_tapered(&mut self, shape: Shape, top: f64) -> &mut Self {
        // A top of 1 gives a cylinder or a box, which must still have the name that was asked for.
        self.builder.open_shape(NameId::of(shape));
        let id = ShapeId::new(shape, top).ok_or(SceneError::TopOutOfRange);
        self.place_in(id, self.pose.cell());
        self.builder.close_shape();
        self
    }

    /// Places a wedge whose ridge lies `across` the cell, from 0 (left) to 1 (right).
    pub fn place_wedge(&mut self, across: f64) -> &mut Self {
        self.place_in(Ok(ShapeId::WEDGE), self.pose.wedge_cell(across))
    }

    fn place_in(&mut self, shape: Result<ShapeId, SceneError>, cell: Transform) -> &mut Self {
        if self.error.is_none() {
            let placed = shape.and_then(|id| self.builder.place(id, cell, &self.material));
            self.error = placed.err();
        }
        self
    }

    /// Runs `moves`, then restores the position, rotation, scale and material.
    pub fn scope(&mut self, moves: impl FnOnce(&mut Self)) -> &mut Self {
        let pose = self.pose;
        let material = self.material;
        moves(self);
        self.pose = pose;
        self.material = material;
        self
    }

    /// A [`scope`](Self::scope) whose parts are a new branch, one [level](crate::Part::level) deeper.
    /// Branches record which parts grew from which. That is needed to fill the forks with joints, and to
    /// prune the twigs that are too small to print.
    pub fn branch(&mut self, grow: impl FnOnce(&mut Self)) -> &mut Self {
        self.builder.open_branch();
        self.scope(grow);
        self.builder.close_branch();
        self
    }

    /// A [`scope`](Self::scope) whose parts are one call of a shape, and have its
    /// [name](crate::Part::shape_name). A shape here is a named group of parts, as a script defines
    /// one, and not a [`Shape`]. Inside another such shape, the parts keep the outer shape's name.
    ///
    /// ```
    /// use boxwood::{Shape, Turtle};
    ///
    /// let mut turtle = Turtle::new();
    /// turtle.place(Shape::Box).forward(1.0).shape("fruit", |t| {
    ///     t.place(Shape::Cylinder).forward(1.0).place(Shape::Sphere);
    /// });
    /// assert_eq!(turtle.finish()?.shape_names(), ["box", "fruit"]);
    /// # Ok::<(), boxwood::SceneError>(())
    /// ```
    pub fn shape(&mut self, name: &str, place: impl FnOnce(&mut Self)) -> &mut Self {
        let Some(id) = self.name_id(name) else {
            self.error.get_or_insert(SceneError::TooManyNames);
            return self;
        };
        self.builder.open_shape(id);
        self.scope(place);
        self.builder.close_shape();
        self
    }

    /// The id of `name`, which is added to the scene's names if it is new. `None` if no ids are left.
    fn name_id(&mut self, name: &str) -> Option<NameId> {
        if let Some(&id) = self.names.get(name) {
            return Some(id);
        }
        let id = Arc::make_mut(&mut self.builder.names).add(name)?;
        self.names.insert(name.into(), id);
        Some(id)
    }

    /// The parts placed so far.
    ///
    /// # Errors
    ///
    /// If there are none, too many, or one that is too large or not finite, or if the shapes have too
    /// many names.
    pub fn finish(self) -> Result<Scene, SceneError> {
        match self.error {
            Some(error) => Err(error),
            None => self.builder.finish(),
        }
    }
}

impl Default for Turtle {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Turtle {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Turtle")
            .field("pose", &self.pose)
            .field("material", &self.material)
            .finish_non_exhaustive()
    }
}
