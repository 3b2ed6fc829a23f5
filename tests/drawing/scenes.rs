//! Scenes that are hard to draw, from seeds. Every part has a colour of its own.

use boxwood::drawing::Drawing;
use boxwood::{Colour, Scene, Shape, Turtle, View};

use crate::svg::Spot;

/// Knuth's 64-bit linear congruential generator.
pub struct Random(pub u64);

impl Random {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = (self.0.wrapping_mul(6364136223846793005)).wrapping_add(1442695040888963407);
        low + (high - low) * (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.between(0., choices.len() as f64) as usize]
    }

    pub fn spot(&mut self, drawing: &Drawing) -> Spot {
        drawing
            .page()
            .size()
            .map(|side| self.between(0., side))
            .into()
    }

    fn view(&mut self) -> View {
        View::new(self.between(-180., 180.), self.between(-90., 90.))
    }

    /// Often one that sees faces edge-on, or edges behind each other.
    fn awkward_view(&mut self) -> View {
        let aligned = View::new(self.pick(&[0., 45., 90., 180.]), self.pick(&[0., 45., 90.]));
        let (diagonal, any) = (
            View::new(45., libm::atan(0.5f64.sqrt()).to_degrees()),
            self.view(),
        );
        self.pick(&[aligned, aligned, diagonal, any])
    }
}

/// A scene, a view of it, and how far in millimetres the drawing's edges may be from the true ones.
pub struct Case {
    pub name: String,
    pub scene: Scene,
    pub view: View,
    pub slack: f64,
}

/// `count` seeds' worth of each kind of scene.
pub fn cases(count: u64) -> impl Iterator<Item = Case> {
    const FLAT: &[Shape] = &[Shape::Box, Shape::Box, Shape::Wedge, Shape::Pyramid];
    const ALL: &[Shape] = &[
        Shape::Box,
        Shape::Wedge,
        Shape::Cylinder,
        Shape::Sphere,
        Shape::Cone,
        Shape::Pyramid,
    ];
    (0..count).flat_map(|seed| {
        let random = &mut Random(seed);
        let parts = if seed % 5 == 4 { 120 } else { 16 };
        let kinds = [
            (
                "piercing",
                piercing(random, parts, FLAT),
                random.view(),
                0.01,
            ),
            ("round", piercing(random, 5, ALL), random.view(), 0.3),
            (
                "lattice",
                lattice(random, parts, FLAT),
                random.awkward_view(),
                0.01,
            ),
            ("coplanar", coplanar(random), random.awkward_view(), 0.01),
        ];
        kinds.map(|(kind, scene, view, slack)| Case {
            name: format!("{kind}, seed {seed}, from {view}"),
            scene,
            view,
            slack,
        })
    })
}

fn scatter(count: u32, mut place: impl FnMut(&mut Turtle)) -> Scene {
    let mut turtle = Turtle::new();
    for index in 0..count {
        let shade = f64::from(index) / f64::from(count);
        turtle.set_colour(Colour::new(
            shade,
            f64::from(index * 7 % 5) / 5.,
            1. - shade,
        ));
        turtle.scope(&mut place);
    }
    turtle.finish().unwrap()
}

/// Parts turned every way through each other, some mirrored and some sheared.
fn piercing(random: &mut Random, count: u32, shapes: &[Shape]) -> Scene {
    scatter(count, |turtle| {
        let [x, y, z] = [(); 3].map(|()| random.between(0., 360.));
        turtle.move_to([(); 3].map(|()| random.between(-0.6, 0.6)));
        turtle.turn_x(x).turn_y(y).turn_z(z);
        turtle.stretch([(); 3].map(|()| random.between(0.2, 1.5) * random.pick(&[1., -1.])));
        match random.pick(shapes) {
            Shape::Wedge => turtle.place_wedge(random.between(-0.5, 1.5)),
            Shape::Cone => turtle.place_cone(random.pick(&[0., 0.3, 0.8])),
            Shape::Pyramid => turtle.place_pyramid(random.pick(&[0., 0.3, 0.8])),
            shape => turtle.place(shape),
        };
    })
}

/// Parts on a coarse lattice, which touch exactly, share faces, and even coincide.
fn lattice(random: &mut Random, count: u32, shapes: &[Shape]) -> Scene {
    scatter(count, |turtle| {
        turtle.move_to([(); 3].map(|()| random.pick(&[0., 0.5, 1., 1., 2.])));
        turtle.turn_z(random.pick(&[0., 0., 90., 180.]));
        turtle.stretch([(); 3].map(|()| random.pick(&[1., 1., -1., 2.])));
        turtle.place(random.pick(shapes));
    })
}

/// Overlapping tiles of one thickness, in a plane that rounding does not hold exactly.
fn coplanar(random: &mut Random) -> Scene {
    let tilt = random.pick(&[0., 17.]);
    scatter(12, |turtle| {
        turtle
            .turn_y(tilt)
            .turn_x(tilt)
            .turn_z(random.between(0., 360.));
        turtle.move_by([random.between(0., 1.), 0., 0.]);
        turtle.stretch([random.between(0.3, 1.), random.between(0.3, 1.), 0.3]);
        turtle.place(Shape::Box);
    })
}

/// The symmetric Pythagoras tree.
pub fn classic(depth: u32) -> Scene {
    fn grow(turtle: &mut Turtle, levels: u32) {
        turtle.place(Shape::Box).forward(1.);
        for angle in [45., -45.].into_iter().filter(|_| levels > 1) {
            turtle.branch(|t| {
                grow(
                    t.turn_z(angle).scale(0.5f64.sqrt()).forward(0.5),
                    levels - 1,
                )
            });
        }
    }
    let mut turtle = Turtle::new();
    grow(turtle.set_colour(Colour::new(0.2, 0.6, 0.)), depth);
    turtle.finish().unwrap()
}
