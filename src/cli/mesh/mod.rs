//! `boxwood mesh`: writes a scene's parts as glTF or OBJ, without uniting them.

mod parts;
mod report;

use boxwood::mesh::{Animation, Error, Format, Layout, Materials, Mesh, Options, Report, Wind};
use boxwood::{Fix, MAX_PARTS, Remedies, Scene, Trouble, View};

use super::joints::Joints;
use super::message::Complaint;
use super::output::{OutputArgs, Plan};
use super::palette::PaletteArgs;
use super::scene_args::SceneArgs;
use super::{Failure, Outcome, keyword, units};
use parts::PartArgs;

/// Filling forks gives a part at most a fork, a strut and a gusset.
const MOST_PARTS_WITH_JOINTS: u64 = 4;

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
    /// Scale the tree to this height, such as 2m or 30cm; a bare number is mm [default: 1m for each of the script's units]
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
    /// Add wind of this strength, from 0 to 5, where 1 is a breeze. It blows to the right (0), to the
    /// back (90), or towards any other azimuth
    #[arg(long, value_name = "STRENGTH[,AZIMUTH]", value_parser = parse_wind, allow_hyphen_values = true)]
    wind: Option<Wind>,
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
    #[arg(long, allow_hyphen_values = true)]
    view: Option<View>,
    /// Write the Blender extension's arrays to standard output, in place of any file
    #[arg(long, hide = true)]
    blender_arrays: bool,
    #[command(flatten)]
    colours: PaletteArgs,
    #[command(flatten)]
    pub scene: SceneArgs,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let mut plan = None;
        if !self.blender_arrays {
            plan = Some(self.output.plan(Format::Glb, &self.scene.input)?);
        }
        let mut options = self.options()?;
        let inputs = self.parts.read_into(&mut options)?;
        if let Some(plan) = &plan {
            for file in &inputs {
                plan.check_not_overwritten(file)?;
            }
            // OBJ is the stricter, so a fix that suits it suits the other formats too.
            let strictest = plan.formats().find(|&format| format == Format::Obj);
            let checked = options.check(strictest.unwrap_or(Format::Glb));
            checked.map_err(|error| Failure::usage(Complaint::of(&error)))?;
        }
        let script = self.scene.script()?;
        options.seed = script.seed();
        let grown = self.joints.apply(self.scene.run(&script)?)?;
        let scene = self.squash(grown)?;
        let mesh = Mesh::new(&scene, &options).map_err(|error| self.failure(&error, None))?;
        let reports = self.write(&mesh, plan.as_ref())?;

        let summary = report::summary(&options.name, &scene, &reports);
        self.scene.console.summarise(summary);
        for warning in report::warnings(&options, &reports) {
            self.scene.warn(&warning);
        }
        if self.relief.is_some() && !scene.bounds_are_tight() {
            let mut warning = Complaint::new(
                "the tree is too large to measure exactly, so the relief may be shallower than asked",
            );
            warning.remedies = Remedies::default().with_most_parts(MAX_PARTS);
            self.scene.console.warn(self.scene.with_depth_fix(warning));
        }
        Ok(())
    }

    /// Writes the plan's files, or with no plan the extension's arrays. Gives a report for each.
    fn write(&self, mesh: &Mesh, plan: Option<&Plan<Format>>) -> Outcome<Vec<Report>> {
        let failure = |error| self.failure(&error, Some(mesh));
        let Some(plan) = plan else {
            return Ok(vec![
                mesh.write_arrays(std::io::stdout().lock())
                    .map_err(failure)?,
            ]);
        };
        let mut reports = Vec::new();
        plan.write(self.scene.console, |format, files| {
            let report = match files.companion {
                Some(companion) => {
                    mesh.write_with_companion(format, files.main, companion.name, companion.sink)
                }
                None => mesh.write(format, files.main),
            };
            reports.push(report.map_err(failure)?);
            Ok(())
        })?;
        Ok(reports)
    }

    /// An error of the library, as bad usage if an option is at fault.
    fn failure(&self, error: &Error, mesh: Option<&Mesh>) -> Failure {
        let most_parts = match error {
            Error::TooLarge => mesh.map(Mesh::most_parts_in_glb),
            _ => error.remedies().most_parts(),
        };
        let mut complaint = Complaint::of(error);
        if let Some(most_parts) = most_parts {
            let placed = match self.joints {
                Joints::None => most_parts,
                Joints::Fill => most_parts / MOST_PARTS_WITH_JOINTS,
            };
            complaint.remedies = complaint.remedies.with_most_parts(placed);
        }
        match error {
            Error::Height | Error::UnknownShape { .. } | Error::TwoModels { .. } => {
                Failure::usage(complaint)
            }
            _ => Failure::job(complaint),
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
        squashed.map_err(|error| {
            let fix = Fix::new("leave the tree unsquashed")
                .unset("relief")
                .unset("view");
            Failure::job(
                Complaint::new(format!("cannot make a relief that deep: {error}")).with_fix(fix),
            )
        })
    }

    /// The library's options, but for the models.
    fn options(&self) -> Outcome<Options> {
        if self.view.is_some() && self.relief.is_none() {
            let complaint =
                Complaint::new("--view is the direction of a --relief, and there is none");
            return Err(Failure::usage(
                complaint.with_fix(Fix::new("leave the view out").unset("view")),
            ));
        }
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
        options.wind = self.wind;
        Ok(options)
    }
}

fn parse_wind(text: &str) -> Result<Wind, String> {
    let (strength, azimuth) = text.split_once(',').unwrap_or((text, "0"));
    let number = |text: &str| {
        text.trim().parse().or(Err(
            "expected a strength such as 2, or with an azimuth, 2,90",
        ))
    };
    let mut wind = Wind::default();
    wind.strength = number(strength)?;
    wind.azimuth = number(azimuth)?;
    Ok(wind)
}
