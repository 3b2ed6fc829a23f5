//! `boxwood draw`: draws a scene on a page, as vectors or, in the style `lit`, as a rendered picture.
//! With `--tile`, the page is a poster, which is printed on several sheets and glued together.

mod artwork;
mod leftovers;
mod page;
mod summary;
mod values;

use boxwood::drawing::{Error, Format, Light, Lighting, Options, Page, PosterSheet, Stroke, Style};
use boxwood::{Colour, Fix, View};

use super::joints::Joints;
use super::message::Complaint;
use super::output::{OutputArgs, Plan};
use super::palette::PaletteArgs;
use super::scene_args::SceneArgs;
use super::{Failure, Outcome, keyword, units};
use artwork::Artwork;
use page::PageArgs;
use values::stroke;

/// Write a drawing for print: .svg (the default), .pdf, .eps or .png
#[derive(clap::Args)]
#[command(after_help = "Examples:
  boxwood draw twisted --view 30,15 --paper a3 -o tree.pdf
  boxwood draw twisted --paper 50x70cm --background ivory --crop-marks --cmyk -o shop.pdf
  boxwood draw twisted --view 30,15 --sheets 3x2 --tile a4 -o sheets.pdf
  boxwood draw twisted --view 30,15 --style hatch --shadows --pen 0.3mm --paper a3
  boxwood draw spline --style lines --pen 0.3mm --palette 3 --paper a4 -o plot.svg
  boxwood draw classic --depth 6 --style silhouette --min-feature 1mm --stroke 0.01mm -o cut.svg
  boxwood draw twisted --style lit --view 30,15 --background white -o lit.png
  boxwood draw oblique --style flat --dpi 600 -o tree.png -o tree.eps")]
pub struct Args {
    #[command(flatten)]
    output: OutputArgs,
    /// front, back, left, right, top, iso, or AZ,EL in degrees [default: the scene's own, or front]
    #[arg(long, allow_hyphen_values = true)]
    view: Option<View>,
    /// What to draw
    #[arg(long, value_parser = keyword::parser::<Style>(), ignore_case = true, default_value = "shaded")]
    style: Style,
    /// The widest line, or none [default: to suit the style and the page]
    #[arg(long, value_name = "LENGTH", value_parser = stroke, allow_hyphen_values = true)]
    stroke: Option<Stroke>,
    /// Instead, one width for every line, as a plotter's pen draws them
    #[arg(long, value_name = "LENGTH", value_parser = units::positive_length)]
    #[arg(allow_hyphen_values = true)]
    pen: Option<f64>,
    /// The colour of lines and of the silhouette; in hatch with --palette, of the outlines [default: black, or white on a dark background]
    #[arg(long, value_name = "COLOUR")]
    ink: Option<Colour>,
    /// Where the light comes from, with the angles of --view [default: over your left shoulder]
    #[arg(long, value_name = "AZ,EL", allow_hyphen_values = true)]
    sun: Option<View>,
    /// Cast shadows, on the tree and on the ground, in --style shaded or hatch
    #[arg(long)]
    shadows: bool,
    /// Widen all that is narrower than this in --style silhouette, and close smaller holes
    #[arg(long, value_name = "LENGTH", value_parser = units::length, allow_hyphen_values = true)]
    min_feature: Option<f64>,
    /// The mood of --style lit [default: day]
    #[arg(long, value_parser = keyword::parser::<Light>(), ignore_case = true)]
    light: Option<Light>,
    /// Rays a pixel for --style lit: more is smoother, and slower [default: 16]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=Lighting::MAX_SAMPLES.into()))]
    samples: Option<u32>,
    /// Whether to fill the forks, as `boxwood solid` does
    #[arg(long, value_enum, ignore_case = true, default_value = "none")]
    joints: Joints,
    #[command(flatten)]
    page: PageArgs,
    #[command(flatten)]
    colours: PaletteArgs,
    #[command(flatten)]
    pub scene: SceneArgs,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let lighting = self.lighting()?;
        let usual_format = if lighting.is_some() {
            Format::Png
        } else {
            Format::Svg
        };
        let plan = self.output.plan(usual_format, &self.scene.input)?;
        let options = self.options()?;
        check_formats(&plan, &options, lighting.is_some())?;
        let scene = self.joints.apply(self.scene.grow()?)?;

        // A page that cannot be laid out, or has too many pixels, is refused before the slow work.
        let page = Page::new(&scene, &options).map_err(failure)?;
        let formats: Vec<Format> = plan.formats().collect();
        let has_png = formats.contains(&Format::Png);
        if has_png {
            page.pixels()?;
        }
        let console = self.scene.console;
        let artwork =
            Artwork::new(&scene, &options, lighting.as_ref(), console).map_err(failure)?;

        // A lit picture's own page differs from the one above, since its shadow depends on the light.
        let page = artwork.page();
        let sheets: Vec<PosterSheet> = page.poster().iter().flat_map(|it| it.sheets()).collect();
        let plan = self.with_file_per_sheet(plan, page, &sheets)?;
        plan.write(console, |format, files| {
            let sheet = files.sheet.map(|number| sheets[number]);
            Ok(artwork.write(sheet, format, files.main)?)
        })?;

        let pixels = if has_png { page.pixels().ok() } else { None };
        let mut summary = summary::of_page(&scene, &options, page, pixels);
        if let Artwork::Drawn(drawing) = &artwork {
            summary::add_drawing(&mut summary, drawing, &options, &formats);
        }
        summary::add_poster(&mut summary, page);
        console.summarise(summary);
        for warning in artwork.warnings() {
            self.scene.warn(warning);
        }
        if let Some(warning) = leftovers::warning(&plan.sheet_paths()) {
            console.warn(warning);
        }
        if formats.contains(&Format::Svg)
            && options.background.is_some()
            && self.is_for_plotter_or_cutter()
        {
            let warning =
                Complaint::new("a plotter or cutter may trace the edge of the background");
            console
                .warn(warning.with_fix(Fix::new("leave the background out").unset("background")));
        }
        Ok(())
    }

    /// A poster gets a file for each sheet, such as `tree-r1c2.svg`, in every format but PDF.
    fn with_file_per_sheet(
        &self,
        plan: Plan<Format>,
        page: &Page,
        sheets: &[PosterSheet],
    ) -> Outcome<Plan<Format>> {
        let Some(poster) = page.poster() else {
            return Ok(plan);
        };
        // With leading zeros, the files sort in the order of assembly.
        let digits = poster.rows().max(poster.columns()).to_string().len();
        let suffix =
            |sheet: &PosterSheet| format!("-r{:0digits$}c{:0digits$}", sheet.row, sheet.column);
        let suffixes: Vec<String> = sheets.iter().map(suffix).collect();
        plan.split(has_one_page, &suffixes, &self.scene.input)
    }

    /// Whether the lines are for a plotter, as `--pen` implies, or for a cutter, which follows the
    /// outline of a silhouette.
    fn is_for_plotter_or_cutter(&self) -> bool {
        let is_outlined = matches!(self.stroke, Some(Stroke::Width(_)));
        self.pen.is_some() || (self.style == Style::Silhouette && is_outlined)
    }

    /// The lighting of the style `lit`, or `None` for a vector style. An option that belongs to the
    /// other kind of style is refused.
    fn lighting(&self) -> Outcome<Option<Lighting>> {
        if self.style != Style::Lit {
            if self.light.is_some() || self.samples.is_some() {
                let fix = Fix::new("keep this style").unset("light").unset("samples");
                return misuse("--light and --samples need --style lit", fix);
            }
            return Ok(None);
        }
        if self.pen.is_some() || matches!(self.stroke, Some(Stroke::Width(_))) {
            let fix = Fix::new("leave the lines out").unset("stroke").unset("pen");
            return misuse(
                "--style lit draws no lines, so it takes no --stroke or --pen",
                fix,
            );
        }
        let mut lighting = Lighting::default();
        lighting.samples = self.samples.unwrap_or(lighting.samples);
        lighting.light = self.light.unwrap_or_default();
        Ok(Some(lighting))
    }

    fn options(&self) -> Outcome<Options> {
        if self.pen.is_some() && self.stroke.is_some() {
            let fix = Fix::new("draw every line with the pen").unset("stroke");
            return misuse("--pen cannot be used with --stroke", fix);
        }
        let mut options = Options::default();
        options.name = self.scene.input.name();
        options.palette = self.colours.palette.clone();
        options.view = self.view;
        options.sun = self.sun;
        options.shadows = self.shadows;
        options.min_feature = self.min_feature.filter(|&width| width > 0.);
        options.style = self.style;
        let stroke = self.stroke.unwrap_or_default();
        options.stroke = self.pen.map_or(stroke, Stroke::Pen);
        options.ink = self.ink.unwrap_or(options.ink);
        options.ink_is_chosen = self.ink.is_some();
        self.page.apply(&mut options)?;
        Ok(options)
    }
}

/// Refuses an option that does not suit the files asked for.
fn check_formats(plan: &Plan<Format>, options: &Options, is_picture: bool) -> Outcome {
    if is_picture && plan.formats().any(|format| format == Format::Svg) {
        return Err(Failure::usage(Complaint::of(&Error::NotVector)));
    }
    let takes_inks = |format| matches!(format, Format::Pdf | Format::Eps);
    if options.press_name().is_some() && !plan.formats().any(takes_inks) {
        let fix = Fix::new("keep the colours of a screen")
            .unset("cmyk")
            .unset("profile");
        let complaint = Complaint::new("SVG and PNG are always RGB").with_fix(fix);
        return Err(Failure::usage(
            complaint.with_hint("for a press, write a .pdf or .eps"),
        ));
    }
    if options.tile.is_some() && plan.streamed_formats().any(has_one_page) {
        let cause = "--tile writes a file for each sheet, so only a PDF can go to standard output or a pipe";
        return Err(Failure::usage(
            Complaint::new(cause).with_hint("write a PDF, or name a file"),
        ));
    }
    Ok(())
}

/// Whether a file of this format can hold only one sheet of a poster.
fn has_one_page(format: Format) -> bool {
    format != Format::Pdf
}

fn misuse<T>(cause: &str, fix: Fix) -> Outcome<T> {
    Err(Failure::usage(Complaint::new(cause).with_fix(fix)))
}

/// An error of the library, as bad usage if the options are at fault and not the scene.
fn failure(error: Error) -> Failure {
    match error {
        Error::OutOfRange { .. }
        | Error::NoRoom { .. }
        | Error::Inapplicable { .. }
        | Error::TooManySheets { .. }
        | Error::NoStroke => Failure::usage(Complaint::of(&error)),
        _ => error.into(),
    }
}
