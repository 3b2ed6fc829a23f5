//! From a script's bytes to every writer. A hash of the input picks the back end and its options,
//! so that any script is a valid input.

#![no_main]

use std::hash::{DefaultHasher, Hasher};
use std::io::sink;
use std::path::Path;

use boxwood::{Colour, Keyword, Palette, Scene, Script, Trouble, View};
use boxwood::{drawing, kit, mesh, script, solid};

/// Larger scenes only make each run slower.
const MAX_PARTS: u64 = 64;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let _ = (text.parse::<Palette>(), text.parse::<Colour>());
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    let mut dice = Dice(hasher.finish());
    if let Ok(profile) = drawing::Profile::from_bytes(bytes) {
        return write_for_press(profile);
    }
    if let Ok(model) = mesh::StandIn::from_obj(bytes) {
        // The same bytes serve as the model's MTL file, and as its pictures.
        let model = model.with_materials(Path::new(""), |_| Ok(bytes.to_vec()));
        return write_model(model, dice);
    }
    let mut options = script::Options::default();
    options.depth = Some(3);
    options.max_parts = MAX_PARTS;
    let writers = [
        write_mesh,
        write_drawing,
        write_drawing,
        write_render,
        write_solid,
        write_solid,
        write_kit,
    ];
    let Some(mut script) = made(Script::parse("fuzz", bytes)) else {
        return;
    };
    script.set_seed(dice.pick(&[script.seed(), 7]));
    if let Some(scene) = made(script.run(&options)) {
        assert_rewritten_alike(&script, &scene, &options);
        dice.pick(&writers)(&scene, dice);
    }
});

/// What was made, unless it was refused. Then the cause and the ways out are worked out, as for a user.
fn made<T>(outcome: Result<T, impl Trouble>) -> Option<T> {
    if let Err(trouble) = &outcome {
        assert!(!trouble.to_string().is_empty());
        trouble.remedies();
    }
    outcome.ok()
}

/// A script that was saved with its seed grows the same tree.
fn assert_rewritten_alike(script: &Script, scene: &Scene, options: &script::Options) {
    let Some(text) = made(script.rewritten(None)) else {
        return;
    };
    let again = Script::parse("fuzz", text).unwrap().run(options).unwrap();
    assert_eq!(again.part_count(), scene.part_count());
    assert_eq!(again.bounds(), scene.bounds());
}

fn one_box() -> Scene {
    let script = Script::parse("box", "diff = vec(0.9, 0.4, 0.1)  box").unwrap();
    script.run(&Default::default()).unwrap()
}

/// Choices that follow from one number.
struct Dice(u64);

impl Dice {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        let mut hasher = DefaultHasher::new();
        hasher.write_u64(self.0);
        self.0 = hasher.finish();
        choices[(self.0 % choices.len() as u64) as usize]
    }

    fn flag(&mut self) -> bool {
        self.pick(&[false, true])
    }

    fn view(&mut self) -> View {
        self.pick(&[
            View::FRONT,
            View::new(30., 15.),
            View::new(0., 90.),
            View::new(-100., -40.),
        ])
    }

    fn palette(&mut self) -> Option<Palette> {
        self.pick(&["", "2", "red,white"]).parse().ok()
    }

    /// What all styles of drawing share.
    fn page(&mut self) -> drawing::Options {
        use drawing::{Orientation, Paper, Sheet};
        let mut options = drawing::Options::default();
        options.view = Some(self.view());
        options.sheet = Sheet::Width(60.);
        options.background = self.pick(&["", "white", "black", "navy"]).parse().ok();
        options.cmyk = self.pick(&[false, false, false, true]);
        if self.pick(&[false, false, true]) {
            options.tile = Some(Paper::new(100., 110.));
            options.sheet = self.pick(&[Sheet::Width(90.), Sheet::Grid([2, 1], Orientation::Auto)]);
            options.tile_margin = self.pick(&[None, Some(0.)]);
        } else {
            options.crop_marks = self.flag();
        }
        options
    }
}

fn write_mesh(scene: &Scene, mut dice: Dice) {
    let mut options = mesh::Options::default();
    if dice.flag() {
        let leaf = mesh::StandIn::from_obj("v 0 0 0\nv 1 1 0\nv 0 2 1\nf 1 2 3").unwrap();
        let names: Vec<String> = scene.shape_names().into_iter().map(String::from).collect();
        options.models.insert(names[names.len() - 1].clone(), leaf);
    }
    write_mesh_with(scene, options, dice);
}

fn write_model(model: mesh::StandIn, mut dice: Dice) {
    let mut options = mesh::Options::default();
    if dice.flag() {
        options.stand_in = Some(model);
    } else {
        options.models.insert("box".into(), model);
    }
    write_mesh_with(&one_box(), options, dice);
}

fn write_mesh_with(scene: &Scene, mut options: mesh::Options, mut dice: Dice) {
    options.layout = dice.pick(mesh::Layout::ALL);
    options.materials = dice.pick(mesh::Materials::ALL);
    options.normals = dice.flag();
    options.uv = dice.flag();
    options.palette = dice.palette();
    options.height = dice.pick(&[None, Some(100.)]);
    options.segments = dice.pick(&[Some(3), Some(7), Some(12)]);
    options.animations = mesh::Animation::ALL
        .iter()
        .copied()
        .filter(|_| dice.flag())
        .collect();
    if dice.pick(&[false, false, true]) {
        let mut wind = mesh::Wind::default();
        wind.strength = dice.pick(&[0., 5.]);
        wind.azimuth = 100.;
        options.wind = Some(wind);
    }
    for scene in [
        Ok(scene.clone()),
        scene.with_joints(),
        scene.relief(dice.view(), 0.1),
    ]
    .iter()
    .flatten()
    {
        let Some(mesh) = made(mesh::Mesh::new(scene, &options)) else {
            continue;
        };
        for &format in mesh::Format::ALL {
            made(mesh.write_with_companion(format, sink(), "companion", sink()));
        }
        made(mesh.write_arrays(sink()));
    }
}

fn write_drawing(scene: &Scene, mut dice: Dice) {
    use drawing::{Format, Stroke, Style};
    let mut options = dice.page();
    options.dpi = 10.;
    options.ink_is_chosen = dice.flag();
    options.style = dice.pick(Style::ALL);
    options.stroke = dice.pick(&[Stroke::Auto, Stroke::Pen(0.7), Stroke::Width(0.1)]);
    match options.style {
        Style::Silhouette => options.min_feature = dice.pick(&[None, Some(2.)]),
        _ => options.palette = dice.palette(),
    }
    if matches!(options.style, Style::Shaded | Style::Hatch) {
        options.shadows = dice.flag();
        options.sun = dice.flag().then(|| dice.view());
    }
    let Some(drawing) = made(drawing::Drawing::new(scene, &options)) else {
        return;
    };
    for &format in Format::ALL {
        if options.tile.is_none() || format == Format::Pdf {
            drawing.write(format, sink()).unwrap();
        }
        for &sheet in drawing.sheets() {
            drawing.write_sheet(sheet, format, sink()).unwrap();
        }
    }
}

fn write_for_press(profile: drawing::Profile) {
    let mut options = drawing::Options::default();
    options.profile = Some(profile);
    let drawing = drawing::Drawing::new(&one_box(), &options).unwrap();
    drawing.write(drawing::Format::Pdf, sink()).unwrap();
}

fn write_render(scene: &Scene, mut dice: Dice) {
    use drawing::Format;
    let mut options = dice.page();
    options.dpi = 6.;
    options.sun = dice.flag().then(|| dice.view());
    options.shadows = dice.flag();
    let mut lighting = drawing::Lighting::default();
    lighting.samples = 2;
    lighting.light = dice.pick(drawing::Light::ALL);
    let Some(render) = made(drawing::Render::new(scene, &options, &lighting)) else {
        return;
    };
    let format = dice.pick(&[Format::Png, Format::Pdf, Format::Eps]);
    if options.tile.is_none() {
        render.write_as(format, sink()).unwrap();
    }
    for &sheet in render.sheets() {
        render.write_sheet_as(sheet, format, sink()).unwrap();
    }
}

fn write_solid(scene: &Scene, mut dice: Dice) {
    let mut options = solid::Options::default();
    options.allow_loose = dice.flag();
    options.normals = dice.flag();
    options.palette = dice.palette();
    options.size = dice.pick(&[options.size, solid::Size::Fit([180.; 3])]);
    options.base = dice.pick(solid::Base::ALL);
    options.relief = dice.pick(&[None, None, Some(8.)]);
    if options.relief.is_none() {
        options.split = dice.pick(&[None, Some(solid::Split::Halves)]);
    }
    let Some(solid) = sound(solid::Solid::new(scene, &options)) else {
        return;
    };
    for &format in solid::Format::ALL {
        solid.write(format, sink()).unwrap();
    }
}

fn write_kit(scene: &Scene, mut dice: Dice) {
    let mut options = solid::Options::default();
    options.palette = dice.palette();
    options.pieces = dice.pick(&[None, Some(3)]);
    options.bed = dice.pick(&[None, Some([100.; 3])]);
    let Some(kit) = sound(kit::Kit::new(scene, &options)) else {
        return;
    };
    for &format in kit::Format::ALL {
        kit.write(format, sink()).unwrap();
    }
}

/// What was made, unless the scene was refused. A failed verification is a fault of the union's.
fn sound<T>(outcome: Result<T, solid::Error>) -> Option<T> {
    if let Err(error @ solid::Error::Unsound { .. }) = &outcome {
        panic!("{error}");
    }
    made(outcome)
}
