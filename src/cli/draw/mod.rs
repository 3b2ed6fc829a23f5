//! `boxwood draw`: draws a scene on a page, as vectors or, in the style `lit`, as a rendered picture.
//! With `--tile`, the page is a poster, which is printed on several sheets and glued together.

mod leftovers;
mod page;
mod summary;

use boxwood::drawing::{Drawing, Error, Format, Options, Page, PosterSheet};
use boxwood::drawing::{Light, Lighting, Render, Stroke, Style};
use boxwood::{Colour, Scene, View};

use super::joints::Joints;
use super::output::{OutputArgs, Plan};
use super::palette::PaletteArgs;
use super::scene_args::SceneArgs;
use super::{Failure, Outcome, keyword, units};
use page::PageArgs;

/// Write a drawing for print: .svg (the default), .pdf, .eps or .png
#[derive(clap::Args)]
#[command(after_help = "Examples:
  boxwood draw twisted --view 30,15 --paper a3 -o tree.pdf
  boxwood draw twisted --paper 50x70cm --background ivory --bleed 3mm --cmyk -o poster.pdf
  boxwood draw twisted --view 30,15 --paper a1 --tile a4 -o sheets.pdf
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
    #[arg(allow_hyphen_values = true, conflicts_with = "stroke")]
    pen: Option<f64>,
    /// The colour of lines and of the silhouette: any CSS colour, or R,G,B
    #[arg(long, value_name = "COLOUR", default_value = "black")]
    ink: Colour,
    /// Where the light comes from, with the angles of --view [default: over your left shoulder]
    #[arg(long, value_name = "AZ,EL", allow_hyphen_values = true)]
    sun: Option<View>,
    /// Cast shadows, on the tree and on the ground, in --style shaded or hatch; in lit, make room for them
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
        let options = self.options();
        check_formats(&plan, &options)?;
        let scene = self.joints.apply(self.scene.grow()?)?;

        // A page that cannot be laid out, or has too many pixels, is refused before the slow work.
        let page = Page::new(&scene, &options).map_err(failure)?;
        let mut pixels = None;
        if plan.formats().any(|format| format == Format::Png) {
            pixels = Some(page.pixels()?);
        }
        match &lighting {
            Some(lighting) => self.write_render(plan, &scene, &options, lighting),
            None => self.write_drawing(plan, &scene, &options, &page, pixels),
        }
    }

    /// Renders the style `lit`, writes its files, and prints the summary and the warnings.
    fn write_render(
        &self,
        plan: Plan<Format>,
        scene: &Scene,
        options: &Options,
        lighting: &Lighting,
    ) -> Outcome {
        let console = self.scene.console;
        let render =
            Render::with_progress(scene, options, lighting, &console.progress("rendering"))?;
        // The render lays out its own page, because the room for the shadow depends on the light.
        let page = render.page();
        let mut summary = summary::of_page(scene, options, page, Some(page.pixels()?));
        let sheets = render.sheets();
        let plan = self.with_file_per_sheet(plan, page, sheets)?;
        plan.write(console, |_, files| match files.sheet {
            Some(number) => Ok(render.write_sheet(sheets[number], files.main)?),
            None => Ok(render.write(files.main)?),
        })?;
        summary::add_poster(&mut summary, page, sheets);
        console.summarise(summary);
        for warning in render.warnings() {
            self.scene.warn(warning);
        }
        if let Some(warning) = leftovers::warning(&plan.sheet_paths()) {
            console.warn(warning);
        }
        Ok(())
    }

    /// Draws a vector style, writes its files, and prints the summary and the warnings. `pixels` is
    /// the width and height of the PNG, if one of the files is a PNG.
    fn write_drawing(
        &self,
        plan: Plan<Format>,
        scene: &Scene,
        options: &Options,
        page: &Page,
        pixels: Option<[u32; 2]>,
    ) -> Outcome {
        let console = self.scene.console;
        let has_svg = plan.formats().any(|format| format == Format::Svg);
        let drawing = Drawing::with_progress(scene, options, &console.progress("drawing"))?;
        let sheets = drawing.sheets();
        let plan = self.with_file_per_sheet(plan, page, sheets)?;
        plan.write(console, |format, files| match files.sheet {
            Some(number) => Ok(drawing.write_sheet(sheets[number], format, files.main)?),
            None => Ok(drawing.write(format, files.main)?),
        })?;
        let mut summary = summary::of_page(scene, options, page, pixels);
        summary::add_drawing(&mut summary, &drawing, options);
        summary::add_poster(&mut summary, page, sheets);
        console.summarise(summary);
        for warning in drawing.warnings() {
            self.scene.warn(warning);
        }
        if let Some(warning) = leftovers::warning(&plan.sheet_paths()) {
            console.warn(warning);
        }
        if has_svg && options.background.is_some() && self.is_for_plotter_or_cutter() {
            console.warn(
                "a plotter or cutter may trace the edge of --background; leave it out for those",
            );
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
                return misuse("--light and --samples need --style lit");
            }
            return Ok(None);
        }
        if self.pen.is_some() || matches!(self.stroke, Some(Stroke::Width(_))) {
            return misuse("--style lit draws no lines; leave out --stroke and --pen");
        }
        let mut lighting = Lighting::default();
        lighting.samples = self.samples.unwrap_or(lighting.samples);
        lighting.light = self.light.unwrap_or_default();
        Ok(Some(lighting))
    }

    fn options(&self) -> Options {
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
        options.ink = self.ink;
        self.page.apply(&mut options);
        options
    }
}

/// Refuses an option that does not suit the files asked for.
fn check_formats(plan: &Plan<Format>, options: &Options) -> Outcome {
    if options.style == Style::Lit && plan.formats().any(|format| format != Format::Png) {
        return misuse(Error::NotVector);
    }
    let is_for_press = |format| matches!(format, Format::Pdf | Format::Eps);
    if options.cmyk && !plan.formats().any(is_for_press) {
        return misuse("SVG and PNG are always RGB; with --cmyk, write a .pdf or .eps");
    }
    if options.tile.is_some() && plan.streamed_formats().any(has_one_page) {
        return misuse(
            "--tile writes a file for each sheet, so only a PDF can go to standard output or a pipe",
        );
    }
    Ok(())
}

/// Whether a file of this format can hold only one sheet of a poster.
fn has_one_page(format: Format) -> bool {
    format != Format::Pdf
}

fn misuse<T>(message: impl ToString) -> Outcome<T> {
    Err(Failure::usage(message.to_string()))
}

/// An error of the library, as bad usage if the options are at fault and not the scene.
fn failure(error: Error) -> Failure {
    match error {
        Error::OutOfRange { .. }
        | Error::NoRoom { .. }
        | Error::Inapplicable { .. }
        | Error::TooManySheets { .. }
        | Error::NoStroke => Failure::usage(error.to_string()),
        _ => error.into(),
    }
}

/// Whether an option's value is the word `none`.
fn says_none(text: &str) -> bool {
    text.trim().eq_ignore_ascii_case("none")
}

/// Parses `--stroke`: a length, or `none`. A length of 0 is no stroke either.
fn stroke(text: &str) -> Result<Stroke, String> {
    if says_none(text) {
        return Ok(Stroke::None);
    }
    let width = units::length(text)?;
    if width == 0. {
        return Ok(Stroke::None);
    }
    Ok(Stroke::Width(width))
}
