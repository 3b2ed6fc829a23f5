//! `boxwood solid`: unites a scene's parts into one watertight solid for a 3D printer. With
//! `--split kit`, the tree is cut into pieces that peg together, which [`kit`] writes.

use boxwood::kit::Format as KitFormat;
use boxwood::solid::{Base, Error, Format, Options, Report, Size, Slicer, Solid, Split};
use boxwood::{Palette, View};

use super::joints::Joints;
use super::output::OutputArgs;
use super::palette::PaletteArgs;
use super::scene_args::SceneArgs;
use super::{Failure, Outcome, keyword, kit, solid_summary, units};

/// The warning for a tree with more materials than a file can hold.
pub const ROUNDED_MATERIALS: &str = "the tree has more kinds of emission and shine than the 256 \
    materials of a .glb or .obj, so similar ones were merged";

/// The error for `--normals` when none of the formats has optional normals.
const NO_NORMALS: &str =
    "--normals applies only to a .glb or .obj: an STL always has them, and a 3MF never";

/// Write one watertight solid for 3D printing: .stl (the default), .3mf, .glb or .obj; or a kit, as .zip
#[derive(clap::Args)]
#[command(after_help = "Examples:
  boxwood solid twisted --height 120mm -o tree.stl
  boxwood solid classic --fit 250x210x220 --base square -o tree.3mf
  boxwood solid 345 --split halves --palette 4 -o halves.3mf
  boxwood solid twisted --height 400mm --split kit --bed 220x220x250 -o kit.zip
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
    /// Cut the tree up, to print with no supports or few and glue together
    #[arg(long, value_name = "HOW", value_parser = keyword::parser::<Split>(), ignore_case = true)]
    split: Option<Split>,
    /// The most pieces in a kit [default: as many as save support]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pieces: Option<usize>,
    /// The printer that every piece of a kit is cut to fit: width x depth x height
    #[arg(long, value_name = "WxDxH", value_parser = volume)]
    bed: Option<[f64; 3]>,
    /// The gap on each side of a kit's pegs [default: 0.15mm]
    #[arg(long, value_name = "LENGTH", value_parser = units::length, allow_hyphen_values = true)]
    clearance: Option<f64>,
    /// Write the solid even if it is in several pieces
    #[arg(long)]
    allow_loose: bool,
    /// Add normals to a .glb or .obj, for readers that insist on them
    #[arg(long)]
    normals: bool,
    #[command(flatten)]
    colours: PaletteArgs,
    /// Whose way of assigning the palette's filaments a .3mf uses [default: prusa]
    #[arg(long, value_parser = keyword::parser::<Slicer>(), ignore_case = true, requires = "palette")]
    slicer: Option<Slicer>,
    #[command(flatten)]
    pub scene: SceneArgs,
}

impl Args {
    pub fn run(&self) -> Outcome {
        if self.split == Some(Split::Kit) {
            return self.run_kit();
        }
        let plan = self.output.plan(Format::Stl, &self.scene.input)?;
        let formats: Vec<_> = plan.formats().collect();
        self.check_applies(&formats).map_err(Failure::usage)?;
        let scene = self.scene.grow()?;
        let options = self.options();
        let console = self.scene.console;
        let solid = Solid::with_progress(&scene, &options, &console.progress("uniting"))
            .map_err(failure)?;
        plan.write(console, |format, files| {
            match files.companion {
                Some(companion) => solid.write_with_companion(
                    format,
                    files.main,
                    companion.name,
                    companion.sink,
                )?,
                None => solid.write(format, files.main)?,
            }
            Ok(())
        })?;
        console.summarise(solid_summary::of(solid.report(), &options, &formats));
        self.print_warnings(solid.report(), &formats);
        Ok(())
    }

    /// Prints what the `formats` could not hold, and then the library's own warnings.
    fn print_warnings(&self, report: &Report, formats: &[Format]) {
        let console = self.scene.console;
        if self.colours.palette.is_some() && formats.contains(&Format::Stl) {
            console.warn("an STL holds no colour, so --palette leaves it plain");
        }
        let has_materials = formats.contains(&Format::Glb) || formats.contains(&Format::Obj);
        if report.rounded_materials && has_materials {
            console.warn(ROUNDED_MATERIALS);
        }
        for warning in &report.warnings {
            self.scene.warn(warning);
        }
    }

    fn run_kit(&self) -> Outcome {
        let plan = self.output.plan(KitFormat::Zip, &self.scene.input)?;
        if self.slicer.is_some() {
            let reason = "each plate of a kit has one colour, so --slicer has nothing to assign";
            return Err(Failure::usage(reason));
        }
        if self.normals && !plan.formats().any(|format| format == KitFormat::Glb) {
            return Err(Failure::usage(NO_NORMALS));
        }
        let scene = self.scene.grow()?;
        kit::write(&scene, &self.options(), &plan, self.scene.console)
    }

    /// Refuses an option that does not apply to a solid that is no kit, or to any of its `formats`.
    fn check_applies(&self, formats: &[Format]) -> Result<(), String> {
        let writes = |format| formats.contains(&format);
        let palette = self.colours.palette.as_ref();
        // With no `--palette`, there are 0 colours.
        let colours = palette.map_or(0, Palette::max_colours);
        if self.clearance.is_some() {
            return Err(
                "--clearance is the gap around a kit's pegs, so it needs --split kit".into(),
            );
        }
        if self.normals && !writes(Format::Glb) && !writes(Format::Obj) {
            return Err(NO_NORMALS.into());
        }
        if colours > 0 && formats.iter().all(|&format| format == Format::Stl) {
            return Err("an STL holds no colour, so --palette does not apply; write a .3mf".into());
        }
        if self.slicer.is_some() && !writes(Format::ThreeMf) {
            let reason = "--slicer applies only to a .3mf, since no other format assigns filaments";
            return Err(reason.into());
        }
        let most = Slicer::MAX_FILAMENTS;
        if colours > most && writes(Format::ThreeMf) {
            return Err(format!(
                "a 3MF can assign at most {most} filaments, and the --palette has {colours} colours"
            ));
        }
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
        options.slicer = self.slicer.unwrap_or_default();
        options.split = self.split;
        options.pieces = self.pieces;
        options.bed = self.bed;
        options.clearance = self.clearance.unwrap_or(options.clearance);
        options
    }
}

/// Parses a printer's width, depth and height, into millimetres.
fn volume(text: &str) -> Result<[f64; 3], String> {
    let expected = "expected width, depth and height, such as 250x210x220 or 25x21x22cm";
    units::sides(text, expected)
}

/// An error of the library, as bad usage if the options alone are at fault.
pub fn failure(error: Error) -> Failure {
    match error {
        Error::OutOfRange { .. } | Error::SplitRelief | Error::Inapplicable { .. } => {
            Failure::usage(error.to_string())
        }
        _ => error.into(),
    }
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
