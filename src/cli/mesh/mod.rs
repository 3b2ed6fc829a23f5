//! `boxwood mesh`: writes a scene's parts as glTF or OBJ, without uniting them.

mod parts;
mod report;

use boxwood::mesh::{Animation, Error, Format, Layout, Materials, Mesh, Options};
use boxwood::{Scene, View};

use super::joints::Joints;
use super::output::{OutputArgs, Plan};
use super::palette::PaletteArgs;
use super::scene_args::SceneArgs;
use super::{Failure, Outcome, keyword, units};
use parts::PartArgs;

/// Write a mesh for Blender: .glb (the default), .gltf or .obj
#[derive(clap::Args)]
#[command(after_help = "Examples:
  boxwood mesh twisted -o tree.glb
  boxwood mesh classic --depth 8 --height 2m -o tree.glb -o tree.obj
  boxwood mesh honda --uv --animate grow,wind -o living.glb
  boxwood mesh leafy --part blade=leaf.obj --materials shapes -o leafy.glb
  boxwood mesh twisted --depth 29 -o billion.glb")]
pub struct Args {
    #[command(flatten)]
    output: OutputArgs,
    /// How to divide the parts among objects
    #[arg(long, value_parser = keyword::parser::<Layout>(), ignore_case = true, default_value = "auto")]
    layout: Layout,
    /// Scale the tree to this height, such as 2m or 30cm; a bare number is mm [default: a trunk 1m wide]
    #[arg(long, value_name = "LENGTH", value_parser = units::positive_length)]
    #[arg(allow_hyphen_values = true)]
    height: Option<f64>,
    /// Add normals to flat faces, which Unity and Godot need to shade them flat
    #[arg(long)]
    normals: bool,
    /// Add texture coordinates, unstretched and with v along each branch
    #[arg(long)]
    uv: bool,
    /// The sides of a cylinder or sphere, from 3 to 256 [default: 32]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    segments: Option<u32>,
    /// Add animation to a glTF; grow,wind gives both clips
    #[arg(long, value_name = "CLIP", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = keyword::parser::<Animation>())]
    animate: Vec<Animation>,
    /// The length of each clip [default: 4]
    #[arg(long, value_name = "SECONDS", value_parser = units::number, allow_negative_numbers = true)]
    duration: Option<f64>,
    #[command(flatten)]
    parts: PartArgs,
    /// What there is a material for
    #[arg(long, value_parser = keyword::parser::<Materials>(), ignore_case = true, default_value = "colours")]
    materials: Materials,
    /// Leave faces that overlap in one plane where the script put them, though they render black
    #[arg(long)]
    exact: bool,
    /// Whether to fill the forks, as `boxwood solid` does
    #[arg(long, value_enum, ignore_case = true, default_value = "none")]
    joints: Joints,
    /// Squash the tree along --view to this depth; it then faces the front
    #[arg(long, value_name = "DEPTH", value_parser = units::positive_length)]
    #[arg(allow_hyphen_values = true)]
    relief: Option<f64>,
    /// The relief's view: front, back, left, right, top, iso or AZ,EL [default: the scene's own]
    #[arg(long, requires = "relief", allow_hyphen_values = true)]
    view: Option<View>,
    #[command(flatten)]
    colours: PaletteArgs,
    #[command(flatten)]
    pub scene: SceneArgs,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let plan = self.output.plan(Format::Glb, &self.scene.input)?;
        for file in self.parts.files() {
            plan.check_not_overwritten(file)?;
        }
        let options = self.options()?;
        for format in plan.formats() {
            options
                .check(format)
                .map_err(|error| Failure::usage(error.to_string()))?;
        }
        let grown = self.joints.apply(self.scene.grow()?)?;
        let scene = self.squash(grown)?;
        let mesh = Mesh::new(&scene, &options).map_err(failure)?;

        let mut reports = Vec::new();
        plan.write(self.scene.console, |format, files| {
            let report = match files.companion {
                Some(companion) => {
                    mesh.write_with_companion(format, files.main, companion.name, companion.sink)?
                }
                None => mesh.write(format, files.main)?,
            };
            reports.push(report);
            Ok(())
        })?;

        let console = self.scene.console;
        console.summarise(report::summary(&options.name, &scene, &reports));
        for warning in report::warnings(&options, &reports) {
            console.warn(warning);
        }
        self.warn_of_options(&plan, &scene);
        Ok(())
    }

    /// Warns of the options that will not have their full effect on these files or this scene.
    fn warn_of_options(&self, plan: &Plan<Format>, scene: &Scene) {
        let console = self.scene.console;
        if self.materials == Materials::Shapes && plan.formats().any(|format| format == Format::Obj)
        {
            console.warn("Blender does not connect an OBJ's vertex colours, so each shape shows in its mean colour; a .glb keeps them");
        }
        if self.relief.is_some() && !scene.bounds_are_tight() {
            console.warn("the tree is too large to measure exactly, so the relief may be shallower than asked");
        }
    }

    /// Squashes the scene along the view to the depth that `--relief` gives, if it gives one. The depth
    /// is a length in the file, whatever `--height` scales the tree by.
    fn squash(&self, scene: Scene) -> Outcome<Scene> {
        let Some(depth) = self.relief else {
            return Ok(scene);
        };
        let view = self.view.unwrap_or(scene.view());
        let millimetres_per_unit = match self.height {
            Some(height) => {
                // A relief's height does not depend on its depth, so any depth serves to measure it.
                let trial_depth = 1.;
                let [_, height_in_units, _] = scene.relief(view, trial_depth)?.bounds().size();
                height / height_in_units
            }
            // With no `--height`, a unit of the scene is a metre.
            None => 1000.,
        };
        let squashed = scene.relief(view, depth / millimetres_per_unit);
        squashed.map_err(|error| Failure::job(format!("cannot make a relief that deep: {error}")))
    }

    /// The library's options. This reads the models that `--part` names.
    fn options(&self) -> Outcome<Options> {
        let mut options = Options::default();
        options.name = self.scene.input.name();
        options.palette = self.colours.palette.clone();
        options.layout = self.layout;
        options.height = self.height;
        options.normals = self.normals;
        options.uv = self.uv;
        options.animations = self.animate.clone();
        options.duration = self.duration;
        options.segments = self.segments;
        options.materials = self.materials;
        options.exact = self.exact;
        self.parts.read_into(&mut options)?;
        Ok(options)
    }
}

/// An error of the library, as bad usage if an option is at fault.
fn failure(error: Error) -> Failure {
    match error {
        Error::Height | Error::UnknownShape { .. } | Error::TwoModels { .. } => {
            Failure::usage(error.to_string())
        }
        other => other.into(),
    }
}
