//! Builds a tree with the turtle, with no script, and writes it for Blender.

use std::{error::Error, fs::File};

use boxwood::mesh::{Format, Mesh, Options};
use boxwood::{Colour, Shape, Turtle};

const LEVELS: u32 = 7;

/// A post that carries three smaller trees, or a ball once there are no levels left.
fn grow(turtle: &mut Turtle, level: u32) {
    if level == LEVELS {
        turtle
            .set_colour(Colour::new(0.9, 0.3, 0.2))
            .place(Shape::Sphere);
        return;
    }
    let green = 0.3 + 0.06 * f64::from(level);
    turtle.set_colour(Colour::new(0.4, green, 0.2));
    turtle.scope(|t| _ = t.stretch([0.25, 1.0, 0.25]).place(Shape::Box));
    turtle.forward(1.0);
    for _ in 0..3 {
        turtle
            .turn_y(120.0)
            .branch(|t| grow(t.turn_z(38.0).scale(0.66), level + 1));
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut turtle = Turtle::new();
    grow(&mut turtle, 1);
    let scene = turtle.finish()?;

    let file = File::create("turtle.glb")?;
    Mesh::new(&scene, &Options::default())?.write(Format::Glb, file)?;
    println!("wrote {} parts to turtle.glb", scene.part_count());
    Ok(())
}
