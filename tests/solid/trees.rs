//! Scenes to test with.

use boxwood::{Scene, Shape, Turtle};

pub fn scene(build: impl FnOnce(&mut Turtle)) -> Scene {
    let mut turtle = Turtle::new();
    build(&mut turtle);
    turtle.finish().unwrap()
}

/// Boxes, each given by the centre of its base and its sides.
pub fn boxes(boxes: &[([f64; 3], [f64; 3])]) -> Scene {
    scene(|turtle| {
        for &(position, sides) in boxes {
            turtle.scope(|t| _ = t.move_to(position).stretch(sides).place(Shape::Box));
        }
    })
}

pub fn cubes(positions: &[[f64; 3]]) -> Scene {
    boxes(&positions.iter().map(|&p| (p, [1.; 3])).collect::<Vec<_>>())
}

/// Moves from the top of a part to the base of its left or right child in the classic tree.
pub fn to_child(turtle: &mut Turtle, side: f64) -> &mut Turtle {
    turtle.turn_z(45. * side).scale(0.5f64.sqrt()).forward(0.5)
}

pub fn grow_classic(turtle: &mut Turtle, levels: u32) {
    turtle.place(Shape::Box).forward(1.);
    for side in [1., -1.].into_iter().filter(|_| levels > 1) {
        turtle.branch(|t| grow_classic(to_child(t, side), levels - 1));
    }
}

pub fn classic(levels: u32) -> Scene {
    scene(|turtle| grow_classic(turtle, levels))
}

/// A seeded stream of numbers, by Knuth's linear congruential generator.
pub struct Dice(pub u64);

impl Dice {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        low + (high - low) * (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.between(0., choices.len() as f64) as usize]
    }
}

/// A tree of stout or slim parts of any shape, some mirrored, with one to five children a fork.
pub fn random(seed: u64) -> Scene {
    random_turning(seed, |degrees| degrees)
}

/// The same, but in one plane.
pub fn random_plane(seed: u64) -> Scene {
    random_turning(seed, |degrees| if degrees < 180. { 0. } else { 180. })
}

/// `turn` makes a child's turn about its parent of a random angle.
fn random_turning(seed: u64, turn: fn(f64) -> f64) -> Scene {
    fn grow(turtle: &mut Turtle, dice: &mut Dice, turn: fn(f64) -> f64, width: f64, budget: u32) {
        let shapes = [
            Shape::Box,
            Shape::Box,
            Shape::Box,
            Shape::Cylinder,
            Shape::Sphere,
            Shape::Wedge,
        ];
        let shape = dice.pick(&shapes);
        turtle
            .scope(|t| _ = t.stretch([width, 1., width]).place(shape))
            .forward(1.);
        let children = dice.pick(&[1, 2, 2, 2, 3, 5]);
        for _ in (0..children).filter(|_| budget > children) {
            turtle.branch(|t| {
                t.turn_y(turn(dice.between(0., 360.)))
                    .turn_z(dice.between(0., 70.));
                t.forward(width * dice.pick(&[0., 0.3, 0.6]))
                    .scale(dice.between(0.55, 0.85));
                grow(
                    t.stretch([dice.pick(&[1., -1.]), 1., 1.]),
                    dice,
                    turn,
                    width,
                    (budget - 1) / children,
                );
            });
        }
    }
    let mut dice = Dice(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let width = dice.pick(&[1., 1., 0.4, 0.05]);
    scene(|turtle| grow(turtle, &mut dice, turn, width, 60))
}

/// Brown cones with green tips.
pub const FIR: &str = "recursions = 4  diff = vec(0.5, 0.35, 0.25)  limb
    rule limb {
      { scale *= vec(0.35, 1, 0.35)  cone(0.7) }
      pos.y += 1  ry += 80  scale *= 0.7
      if (recursions < 1) {
        diff = vec(0.1, 0.6, 0.2)  pos.y -= 0.1  scale *= vec(0.6, 0.9, 0.6)  pyramid(0)
      }
      { rz -= 35  limb }
      { rz += 35  limb }
    }";
