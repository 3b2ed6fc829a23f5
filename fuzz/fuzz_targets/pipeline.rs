//! From a script's bytes to every writer. The input's length picks the back end and its options,
//! so that any script is a valid input.

#![no_main]

use std::io::sink;

use boxwood::{Scene, Script, View, drawing, mesh, script, solid};

/// Larger scenes only make each run slower.
const MAX_PARTS: u64 = 64;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = mesh::StandIn::from_obj(bytes);
    let mut dice = Dice(bytes.len());
    let mut options = script::Options::default();
    (options.depth, options.max_parts) = (Some(3), MAX_PARTS);
    let scene = Script::parse("fuzz", bytes).and_then(|script| script.run(&options));
    match scene {
        Err(diagnostic) => assert!(!diagnostic.to_string().is_empty()),
        Ok(scene) => dice.pick(&[write_mesh, write_drawing, write_drawing, write_render, write_solid])(&scene, dice),
    }
});

struct Dice(usize);

impl Dice {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        let choice = choices[self.0 % choices.len()];
        self.0 /= choices.len();
        choice
    }

    fn view(&mut self) -> View {
        self.pick(&[View::FRONT, View::new(30., 15.)])
    }
}

fn write_mesh(scene: &Scene, mut dice: Dice) {
    let mut options = mesh::Options::default();
    options.layout = dice.pick(&[mesh::Layout::Auto, mesh::Layout::Levels, mesh::Layout::Shared]);
    options.normals = dice.pick(&[false, true]);
    options.height = dice.pick(&[None, Some(100.)]);
    for scene in [Ok(scene.clone()), scene.with_joints(), scene.relief(dice.view(), 0.1)].iter().flatten() {
        let Ok(mesh) = mesh::Mesh::new(scene, &options) else { continue };
        for format in [mesh::Format::Glb, mesh::Format::Gltf, mesh::Format::Obj] {
            let _ = mesh.write_with_companion(format, sink(), "companion", sink());
        }
    }
}

fn write_drawing(scene: &Scene, mut dice: Dice) {
    use drawing::{Format, Style};
    let mut options = drawing::Options::default();
    options.style = dice.pick(&[Style::Shaded, Style::Flat, Style::Lines, Style::Silhouette]);
    (options.view, options.dpi) = (Some(dice.view()), 10.);
    if let Ok(drawing) = drawing::Drawing::new(scene, &options) {
        for format in [Format::Svg, Format::Pdf, Format::Eps, Format::Png] {
            drawing.write(format, sink()).unwrap();
        }
    }
}

fn write_render(scene: &Scene, mut dice: Dice) {
    let (mut options, mut lighting) = (drawing::Options::default(), drawing::Lighting::default());
    (options.view, options.dpi, lighting.samples) = (Some(dice.view()), 2., 2);
    lighting.light = dice.pick(&[drawing::Light::Day, drawing::Light::Night]);
    let _ = drawing::Render::new(scene, &options, &lighting);
}

fn write_solid(scene: &Scene, mut dice: Dice) {
    let mut options = solid::Options::default();
    options.allow_loose = dice.pick(&[true, false]);
    options.relief = dice.pick(&[None, None, Some(8.)]);
    if let Ok(solid) = solid::Solid::new(scene, &options) {
        for format in [solid::Format::Stl, solid::Format::ThreeMf, solid::Format::Obj, solid::Format::Glb] {
            let _ = solid.write(format, sink());
        }
    }
}
