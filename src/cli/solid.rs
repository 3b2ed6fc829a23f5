//! `boxwood solid`.

use boxwood::View;
use boxwood::solid::{Base, Error, Format, Options, Report, Size, Solid, Warning};

use super::input::SceneArgs;
use super::joints::Joints;
use super::output::OutputArgs;
use super::palette::PaletteArgs;
use super::{Failure, Outcome, keyword, units};

/// Write one watertight solid for 3D printing: .stl (the default), .3mf, .glb or .obj
#[derive(clap::Args)]
#[command(after_help = "Examples:
  boxwood solid twisted --height 120mm -o tree.stl
  boxwood solid classic --fit 250x210x220 --base square -o tree.3mf
  boxwood solid honda --min-feature 1.5mm -o tree.stl -o preview.glb
  boxwood solid twisted --relief 8mm --view 30,10 -o plaque.stl")]
pub struct Args {
    #[command(flatten)]
    output: OutputArgs,
    /// Height of the finished object or plaque, in mm, cm, m, in or pt
    #[arg(long, value_name = "LENGTH", default_value = "120mm", value_parser = units::positive_length)]
    #[arg(allow_hyphen_values = true)]
    height: f64,
    /// Instead, the largest size that fits a printer: width x depth x height
    #[arg(long, value_name = "WxDxH", value_parser = volume, conflicts_with = "height")]
    fit: Option<[f64; 3]>,
    /// Prune parts smaller than this, and thicken thinner ones; 0 turns it off
    #[arg(long, value_name = "LENGTH", default_value = "0.8mm", value_parser = units::length)]
    #[arg(allow_hyphen_values = true)]
    min_feature: f64,
    /// Whether to fill the forks, and strengthen contacts that would snap
    #[arg(long, value_enum, ignore_case = true, default_value = "fill")]
    joints: Joints,
    /// The plinth under the tree, or the plate under a relief
    #[arg(long, value_parser = keyword::parser::<Base>(), ignore_case = true, default_value = "auto")]
    base: Base,
    /// Make a plaque that needs no supports: the tree, squashed to this depth, on a plate
    #[arg(long, value_name = "DEPTH", value_parser = units::positive_length)]
    #[arg(allow_hyphen_values = true)]
    relief: Option<f64>,
    /// The relief's view: front, back, left, right, top, iso or AZ,EL [default: the scene's own]
    #[arg(long, requires = "relief", allow_hyphen_values = true)]
    view: Option<View>,
    /// Write the solid even if it is in several pieces
    #[arg(long)]
    allow_loose: bool,
    /// Add normals to a .glb or .obj, for readers that insist on them
    #[arg(long)]
    normals: bool,
    #[command(flatten)]
    colours: PaletteArgs,
    #[command(flatten)]
    scene: SceneArgs,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let plan = self.output.plan(Format::Stl, &self.scene.input)?;
        let (scene, options, console) = (self.scene.grow()?, self.options(), self.scene.console);
        let solid = Solid::with_progress(&scene, &options, &console.progress("uniting"));
        let solid = solid.map_err(|error| match error {
            Error::OutOfRange { .. } => Failure::Usage(error.to_string()),
            _ => error.into(),
        })?;
        plan.write(console, |format, files| {
            Ok(match files.companion {
                Some((name, companion)) => {
                    solid.write_with_companion(format, files.main, name, companion)
                }
                None => solid.write(format, files.main),
            }?)
        })?;
        console.say(describe(solid.report(), &options));
        solid
            .report()
            .warnings
            .iter()
            .for_each(|warning| console.warn(warning));
        Ok(())
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        options.name = self.scene.input.name();
        options.palette = self.colours.palette.clone();
        options.size = self.fit.map_or(Size::Height(self.height), Size::Fit);
        options.min_feature = self.min_feature;
        options.joints = matches!(self.joints, Joints::Fill);
        options.base = self.base;
        options.relief = self.relief;
        options.view = self.view;
        options.allow_loose = self.allow_loose;
        options.normals = self.normals;
        options
    }
}

fn volume(text: &str) -> Result<[f64; 3], String> {
    units::sides(
        text,
        "expected width, depth and height, such as 250x210x220 or 25x21x22cm",
    )
}

fn describe(report: &Report, options: &Options) -> String {
    let [width, depth, height] = report.size.map(figure);
    let base = match (report.base, options.relief) {
        (Base::None, _) => "with no base",
        (Base::Round, None) => "on a round plinth",
        (_, None) => "on a square plinth",
        (_, Some(_)) => "on a plate",
    };
    let stance = match options.relief {
        Some(_) => format!("lies flat {base}"),
        None if report.pieces > 1 => format!("not judged for loose pieces, {base}"),
        None if report.warnings.contains(&Warning::Tips) => format!("does not stand {base}"),
        None => format!("stands {base}, up to a tilt of {:.0}°", report.safe_tilt),
    };
    let lines = [
        format!(
            "{}: {}, {}",
            options.name,
            units::counted(report.pieces as u64, "piece"),
            units::counted(report.triangles as u64, "triangle")
        ),
        format!("size      {width} x {depth} x {height} mm"),
        format!(
            "volume    {} cm³, or {} g of solid PLA",
            figure(report.volume / 1000.),
            figure(report.grams_of_pla())
        ),
        format!(
            "kept      {}, {} thickened; {} pruned",
            units::counted(report.kept, "part"),
            units::grouped(report.thickened),
            units::grouped(report.pruned)
        ),
        format!("balance   {stance}"),
        format!(
            "overhang  {:.1}% of the surface, past 45°",
            100. * report.overhang
        ),
    ];
    lines.join("\n  ")
}

/// With one decimal, or with as many as show two digits.
fn figure(number: f64) -> String {
    let decimals = (1. - number.log10().floor()).clamp(1., 12.) as usize;
    format!("{number:.decimals$}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_volume_takes_units_and_spaces() {
        for text in ["250x210x220", "25 × 21 × 22 cm", "25CMX210X0.22m"] {
            assert_eq!(volume(text), Ok([250., 210., 220.]), "{text}");
        }
        for (text, cause) in [
            ("250x210", "width, depth and height"),
            ("1x0x1", "more than 0"),
        ] {
            assert!(volume(text).unwrap_err().contains(cause), "{text}");
        }
    }
}
