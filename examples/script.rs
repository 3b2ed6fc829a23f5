//! Runs a script from Rust, and draws it at three angles.

use std::{error::Error, fs::File};

use boxwood::drawing::{self, Drawing, Format};
use boxwood::script::{self, Script};

const TREE: &str = "
    param angle = 30 in 5..85 // between a branch and its parent

    rule tree {
      { scale *= vec(0.15, 1, 0.15)  box }
      pos.y += 1  ry += 90  scale *= 0.72  diff *= vec(0.8, 0.95, 0.8)
      { rz -= angle  tree }
      { rz += angle  tree }
    }";

fn main() -> Result<(), Box<dyn Error>> {
    let mut script = Script::parse("tree", TREE)?;
    let mut options = script::Options::default();
    options.depth = Some(9);

    for angle in [20.0, 35.0, 50.0] {
        script.set("angle", angle)?;
        let scene = script.run(&options)?;
        let name = format!("tree-{angle}.svg");
        Drawing::new(&scene, &drawing::Options::default())?
            .write(Format::Svg, File::create(&name)?)?;
        println!("wrote {} parts to {name}", scene.part_count());
    }
    Ok(())
}
