//! `boxwood solid`: unites a scene's parts into one watertight solid for a 3D printer. With
//! `--split kit`, the tree is cut into pieces that peg together.

use std::fmt::Display;

use boxwood::kit::{Format as KitFormat, Kit};
use boxwood::solid::{Base, Error, Format, Options, Size, Slicer, Solid, Split, Warning};
use boxwood::{Change, Fix, Keyword, Palette, Remedies, Trouble, View};

use super::joints::Joints;
use super::message::Complaint;
use super::output::OutputArgs;
use super::palette::PaletteArgs;
use super::scene_args::SceneArgs;
use super::{Failure, Outcome, keyword, kit, solid_summary, units};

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
    /// Height of the finished object or plaque, in mm, cm, m, in or pt [default: 120mm]
    #[arg(long, value_name = "LENGTH", value_parser = units::positive_length)]
    #[arg(allow_hyphen_values = true)]
    height: Option<f64>,
    /// Instead, the largest size that fits a printer, with 7 mm around it: width x depth x height
    #[arg(long, value_name = "WxDxH", value_parser = volume, conflicts_with = "height")]
    fit: Option<[f64; 3]>,
    /// Prune parts smaller than this, and thicken thinner ones; 0 turns it off
    #[arg(long, value_name = "LENGTH", default_value = "0.8mm", value_parser = units::length)]
    #[arg(allow_hyphen_values = true)]
    min_feature: f64,
    /// Whether to fill the forks, and strengthen contacts that would snap
    #[arg(long, value_enum, ignore_case = true, default_value = "fill")]
    joints: Joints,
    /// The plinth under the tree, or the backing of a relief
    #[arg(long, value_parser = keyword::parser::<Base>(), ignore_case = true, default_value = "auto")]
    base: Base,
    /// Make a plaque that needs no supports: the tree, squashed to this depth, on a backing
    #[arg(long, value_name = "DEPTH", value_parser = units::positive_length)]
    #[arg(allow_hyphen_values = true)]
    relief: Option<f64>,
    /// The relief's view: front, back, left, right, top, iso or AZ,EL [default: the scene's own]
    #[arg(long, requires = "relief", allow_hyphen_values = true)]
    view: Option<View>,
    /// Cut the tree up, to print with no supports or few and glue together
    #[arg(long, value_name = "HOW", value_parser = keyword::parser::<Split>(), ignore_case = true)]
    split: Option<Split>,
    /// The most pieces in a kit [default: those worth the handling]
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
        match self.split {
            Some(Split::Kit) => self.run_kit(),
            _ => self.run_solid(),
        }
    }

    fn run_solid(&self) -> Outcome {
        let plan = self.output.plan(Format::Stl, &self.scene.input)?;
        let formats: Vec<_> = plan.formats().collect();
        self.check_applies(&formats)?;
        let scene = self.scene.grow()?;
        let options = self.options();
        let console = self.scene.console;
        let solid = Solid::with_progress(&scene, &options, &console.progress("uniting"))
            .map_err(|error| self.failure(&error))?;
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

        let report = solid.report();
        let mut summary = solid_summary::of(report, &options, &formats);
        if let Some(advice) = report.advice {
            summary.advise(self.complaint(advice, &report.remedies));
        }
        console.summarise(summary);
        if self.colours.palette.is_some() && formats.contains(&Format::Stl) {
            let cause = "an STL holds no colour, so the palette leaves it plain";
            console.warn(Complaint::new(cause).with_hint("the other files have the colours"));
        }
        let has_materials = formats.contains(&Format::Glb) || formats.contains(&Format::Obj);
        self.warn(&report.warnings, report.rounded_materials && has_materials);
        Ok(())
    }

    fn run_kit(&self) -> Outcome {
        let plan = self.output.plan(KitFormat::Zip, &self.scene.input);
        let plan = plan.map_err(|failure| self.with_zip(failure))?;
        let has_glb = plan.formats().any(|format| format == KitFormat::Glb);
        if self.slicer.is_some() {
            let cause = "each plate of a kit has one colour, so --slicer has nothing to assign";
            return Err(needless(cause, "slicer"));
        }
        if self.normals && !has_glb {
            return Err(needless(NO_NORMALS, "normals"));
        }
        let scene = self.scene.grow()?;
        let options = self.options();
        let console = self.scene.console;
        let kit = Kit::with_progress(&scene, &options, &console.progress("uniting"))
            .map_err(|error| self.failure(&error))?;
        plan.write(console, |format, files| Ok(kit.write(format, files.main)?))?;

        let report = kit.report();
        let mut summary = kit::summary(report, &options);
        if let Some(advice) = report.advice {
            summary.advise(self.complaint(advice, &report.remedies));
        }
        console.summarise(summary);
        self.warn(&report.warnings, report.rounded_materials && has_glb);
        Ok(())
    }

    /// The failure of a kit's outputs, with its fix if one of them has the extension of a solid.
    fn with_zip(&self, failure: Failure) -> Failure {
        let is_of_solid =
            |it: &String| it.parse::<Format>().is_ok() && it.parse::<KitFormat>().is_err();
        if !self.output.extensions().iter().any(is_of_solid) {
            return failure;
        }
        let fix = self.output.written_as(Fix::new("write a ZIP"), "zip");
        failure.map(|complaint| complaint.with_fix(fix))
    }

    fn warn(&self, warnings: &[Warning], has_merged_materials: bool) {
        let console = self.scene.console;
        if has_merged_materials {
            let cause = "the tree has more kinds of emission and shine than the 256 materials of a \
                         .glb or .obj, so similar ones were merged";
            console.warn(Complaint::new(cause).with_hint("this changes nothing that is printed"));
        }
        for warning in warnings {
            console.warn(self.complaint(warning, &warning.remedies()));
        }
    }

    /// Refuses an option that does not apply to a solid that is no kit, or to any of its `formats`.
    fn check_applies(&self, formats: &[Format]) -> Outcome {
        let writes = |format| formats.contains(&format);
        let colours = self
            .colours
            .palette
            .as_ref()
            .map_or(0, Palette::max_colours);
        // The library refuses any other clearance, and cannot tell that this one was given.
        if self.clearance == Some(Options::default().clearance)
            && self.bed.is_none()
            && self.pieces.is_none()
        {
            let cause = "--clearance is the gap around a kit's pegs, so it needs --split kit";
            return Err(needless(cause, "clearance"));
        }
        if self.normals && !writes(Format::Glb) && !writes(Format::Obj) {
            return Err(needless(NO_NORMALS, "normals"));
        }
        if colours > 0 && formats.iter().all(|&format| format == Format::Stl) {
            let mut complaint =
                Complaint::new("an STL holds no colour, so --palette does not apply");
            if colours <= Slicer::MAX_FILAMENTS {
                complaint =
                    complaint.with_fix(self.output.written_as(Fix::new("write a 3MF"), "3mf"));
            }
            let plain = Fix::new("print it in one colour").unset("palette");
            return Err(Failure::usage(complaint.with_fix(plain.unset("slicer"))));
        }
        if self.slicer.is_some() && !writes(Format::ThreeMf) {
            let cause = "--slicer applies only to a .3mf, since no other format assigns filaments";
            return Err(needless(cause, "slicer"));
        }
        let most = Slicer::MAX_FILAMENTS;
        if colours > most && writes(Format::ThreeMf) {
            let cause = format!(
                "a 3MF can assign at most {most} filaments, and the --palette has {colours} colours"
            );
            let fewer = Fix::new(format!("use {most} colours")).set("palette", most);
            return Err(Failure::usage(Complaint::new(cause).with_fix(fewer)));
        }
        Ok(())
    }

    /// An error of the library, as bad usage if the options alone are at fault.
    fn failure(&self, error: &Error) -> Failure {
        let complaint = self.complaint(error, &error.remedies());
        match error {
            Error::OutOfRange { .. } | Error::SplitRelief | Error::Inapplicable { .. } => {
                Failure::usage(complaint)
            }
            _ => Failure::job(complaint),
        }
    }

    /// A trouble of the library's, with each of its fixes [completed](Self::completed).
    fn complaint(&self, cause: impl Display, remedies: &Remedies) -> Complaint {
        let mut complaint = Complaint::new(cause);
        let fixes = remedies.fixes().iter().cloned();
        complaint.remedies = fixes.map(|fix| self.completed(fix)).collect();
        if let Some(parts) = remedies.most_parts() {
            complaint.remedies = complaint.remedies.with_most_parts(parts);
        }
        remedies
            .hints()
            .iter()
            .fold(complaint, Complaint::with_hint)
    }

    /// The fix, with what the library cannot know of: a kit and a solid have different files and flags.
    fn completed(&self, mut fix: Fix) -> Fix {
        let was_kit = self.split == Some(Split::Kit);
        let is_kit = match fix.changes().iter().find(|(flag, _)| *flag == "split") {
            Some((_, change)) => *change == Change::Set(Split::Kit.name().into()),
            None => was_kit,
        };
        let only_for_solid = [("slicer", self.slicer.is_some())];
        let only_for_kit = [
            ("pieces", self.pieces.is_some()),
            ("bed", self.bed.is_some()),
            ("clearance", self.clearance.is_some()),
        ];
        let misplaced: &[_] = if is_kit {
            &only_for_solid
        } else {
            &only_for_kit
        };
        for &(flag, _) in misplaced.iter().filter(|(_, is_given)| *is_given) {
            fix = fix.unset(flag);
        }

        // The library cannot tell that a height was given, if it is the default.
        let sets_fit = |(flag, change): &(_, _)| *flag == "fit" && *change != Change::Unset;
        if self.height.is_some() && fix.changes().iter().any(sets_fit) {
            fix = fix.unset("height");
        }

        let extensions = self.output.extensions();
        let is_only_glb = !extensions.is_empty() && extensions.iter().all(|it| it == "glb");
        if is_kit == was_kit || is_only_glb {
            return fix;
        }
        if self.normals {
            fix = fix.unset("normals");
        }
        match (is_kit, &self.colours.palette) {
            (false, Some(_)) => self.output.written_as(fix, "3mf"),
            _ if extensions.is_empty() => fix,
            (false, None) => self.output.written_as(fix, "stl"),
            (true, _) => self.output.written_as(fix, "zip"),
        }
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        options.name = self.scene.input.name();
        options.palette = self.colours.palette.clone();
        let size = self.fit.map(Size::Fit).or(self.height.map(Size::Height));
        options.size = size.unwrap_or(options.size);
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
        options.advise = self.scene.console.shows_summaries();
        options
    }
}

/// Parses a printer's width, depth and height, into millimetres.
fn volume(text: &str) -> Result<[f64; 3], String> {
    let expected = "expected width, depth and height, such as 250x210x220 or 25x21x22cm";
    units::sides(text, expected)
}

const NO_NORMALS: &str =
    "--normals applies only to a .glb or .obj: an STL always has them, and a 3MF never";

/// The failure for a `flag` that has nothing to do.
fn needless(cause: &str, flag: &'static str) -> Failure {
    Failure::usage(Complaint::new(cause).with_fix(Fix::new("leave that option out").unset(flag)))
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
