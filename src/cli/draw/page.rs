//! The options of `boxwood draw` that describe the page, and the paper that it is printed on.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use boxwood::Fix;
use boxwood::drawing::{Options, Orientation, Paper, Profile, Sheet};

use super::values::{Background, background, grid, paper};
use crate::cli::message::Complaint;
use crate::cli::{Failure, Outcome, units};

/// What shops ask for, in millimetres.
const USUAL_BLEED: f64 = 3.;

/// The heading under which `--help` lists these options.
const PAGE: &str = "The page (lengths take mm, cm, m, in or pt)";

#[derive(clap::Args)]
pub struct PageArgs {
    /// a0 to a6, b0 to b6, letter, legal, tabloid, or WxH such as 50x70cm; it turns to suit the tree
    #[arg(long, help_heading = PAGE, value_name = "SIZE", value_parser = paper)]
    paper: Option<Paper>,
    /// Keep the paper, or each sheet of --sheets, upright
    #[arg(long, help_heading = PAGE)]
    portrait: bool,
    /// Keep the paper, or each sheet of --sheets, on its side
    #[arg(long, help_heading = PAGE)]
    landscape: bool,
    /// Crop the page to the drawing, and make it this wide [default: 200mm]
    #[arg(long, help_heading = PAGE, value_name = "LENGTH", value_parser = units::positive_length)]
    #[arg(allow_hyphen_values = true)]
    width: Option<f64>,
    /// Space round the drawing [default: 5% of the width, or of the paper's shorter side]
    #[arg(long, help_heading = PAGE, value_name = "LENGTH", value_parser = units::length)]
    #[arg(allow_hyphen_values = true)]
    margin: Option<f64>,
    /// Extra background on every side, to be trimmed off [default: 0, or 3mm with --crop-marks]
    #[arg(long, help_heading = PAGE, value_name = "LENGTH", value_parser = units::length)]
    #[arg(allow_hyphen_values = true)]
    bleed: Option<f64>,
    /// Mark the trim outside the bleed, for a shop that will cut the page
    #[arg(long, help_heading = PAGE)]
    crop_marks: bool,
    /// Print the page at its true size on sheets of this paper, to be glued together
    #[arg(long, help_heading = PAGE, value_name = "SIZE", value_parser = paper)]
    tile: Option<Paper>,
    /// Make the page as large as so many sheets of --tile, in place of --paper
    #[arg(long, help_heading = PAGE, value_name = "COLUMNSxROWS", value_parser = grid)]
    sheets: Option<[u32; 2]>,
    /// The bare edge of each sheet of --tile [default: 15mm on short edges, 7mm on long ones]
    #[arg(long, help_heading = PAGE, value_name = "LENGTH", value_parser = units::length)]
    #[arg(allow_hyphen_values = true)]
    tile_margin: Option<f64>,
    /// The strip that neighbouring sheets of --tile share [default: 10mm]
    #[arg(long, help_heading = PAGE, value_name = "LENGTH", value_parser = units::length)]
    #[arg(allow_hyphen_values = true)]
    overlap: Option<f64>,
    /// The colour of the page, or none
    #[arg(long, help_heading = PAGE, value_name = "COLOUR", value_parser = background)]
    #[arg(default_value = "none")]
    background: Background,
    /// Pixels an inch in a PNG, and the finest detail kept of a deep tree in any format
    #[arg(long, help_heading = PAGE, value_name = "N", value_parser = units::number)]
    #[arg(allow_hyphen_values = true, default_value = "300")]
    dpi: f64,
    /// Give PDF and EPS colours as the inks of a press, and make a PDF a PDF/X
    #[arg(long, help_heading = PAGE)]
    cmyk: bool,
    /// The ICC profile of the shop's press, which implies --cmyk [default: SWOP on coated paper]
    #[arg(long, help_heading = PAGE, value_name = "FILE.icc")]
    profile: Option<PathBuf>,
}

impl PageArgs {
    /// Copies these options into the library's.
    pub fn apply(&self, options: &mut Options) -> Outcome {
        self.check()?;
        options.sheet = self.sheet();
        options.margin = self.margin;
        options.bleed = self
            .bleed
            .unwrap_or(if self.crop_marks && self.tile.is_none() {
                USUAL_BLEED
            } else {
                0.
            });
        options.crop_marks = self.crop_marks;
        options.tile = self.tile;
        options.tile_margin = self.tile_margin;
        options.overlap = self.overlap;
        options.background = self.background;
        options.dpi = self.dpi;
        options.cmyk = self.cmyk;
        options.profile = self.profile.as_deref().map(read_profile).transpose()?;
        Ok(())
    }

    /// Refuses options that would each decide the same thing, or that have nothing to act on.
    fn check(&self) -> Outcome {
        let sizes = [
            ("sheets", self.sheets.is_some(), "size it by its sheets"),
            ("paper", self.paper.is_some(), "size it by its paper"),
            ("width", self.width.is_some(), "size it by its width"),
        ];
        let given: Vec<_> = sizes.iter().filter(|(_, is_given, _)| *is_given).collect();
        if let [(first, ..), (second, ..), ..] = given[..] {
            let mut complaint = Complaint::new(format!("--{first} cannot be used with --{second}"));
            for &&(kept, _, text) in &given {
                let mut dropped: Vec<_> = given
                    .iter()
                    .map(|it| it.0)
                    .filter(|&it| it != kept)
                    .collect();
                if kept == "width" && (self.portrait || self.landscape) {
                    dropped.extend(["portrait", "landscape"]);
                }
                complaint =
                    complaint.with_fix(dropped.into_iter().fold(Fix::new(text), Fix::unset));
            }
            return Err(Failure::usage(complaint));
        }
        let as_it_suits = Fix::new("let the page suit the tree")
            .unset("portrait")
            .unset("landscape");
        if (self.portrait || self.landscape) && self.paper.is_none() && self.sheets.is_none() {
            let mut complaint =
                Complaint::new("--portrait and --landscape need --paper or --sheets");
            if !(self.portrait && self.landscape) {
                complaint =
                    complaint.with_fix(Fix::new("use A4 paper").set("paper", "a4").unset("width"));
            }
            return Err(Failure::usage(complaint.with_fix(as_it_suits)));
        }
        if self.portrait && self.landscape {
            let complaint = Complaint::new("--portrait cannot be used with --landscape");
            return Err(Failure::usage(complaint.with_fix(as_it_suits)));
        }
        Ok(())
    }

    fn sheet(&self) -> Sheet {
        let orientation = if self.portrait {
            Orientation::Portrait
        } else if self.landscape {
            Orientation::Landscape
        } else {
            Orientation::Auto
        };
        match (self.sheets, self.paper) {
            (Some(counts), _) => Sheet::Grid(counts, orientation),
            (None, Some(paper)) => Sheet::Paper(paper, orientation),
            (None, None) => self.width.map_or(Sheet::Auto, Sheet::Width),
        }
    }
}

fn read_profile(path: &Path) -> Outcome<Profile> {
    let shown = path.display();
    let mut bytes = Vec::new();
    // One byte past the limit is enough to refuse a larger file.
    let most = Profile::MAX_BYTES as u64 + 1;
    if let Err(error) = File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)) {
        let fix = Fix::new("use the built-in press")
            .unset("profile")
            .switch_on("cmyk");
        let failure = Failure::io(format_args!("read `{shown}`"), &error);
        return Err(failure.map(|complaint| complaint.with_fix(fix)));
    }
    Profile::from_bytes(bytes).map_err(|error| {
        let mut complaint = Complaint::of(&error);
        complaint.cause = format!("cannot use `{shown}`: {error}");
        Failure::job(complaint)
    })
}
