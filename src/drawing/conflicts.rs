//! Options that do not go together.

use super::options::{Options, Style, Sunlight};
use super::paper::Sheet;
use super::proposal::{Edit, Proposal};
use crate::Colour;

pub struct Conflict {
    pub reason: &'static str,
    /// The best first.
    pub proposals: Vec<Proposal>,
}

/// The first conflict among the options, if there is one.
pub fn first(options: &Options) -> Option<Conflict> {
    of_style(options).or_else(|| of_poster(options))
}

fn conflict(reason: &'static str, proposals: &[(&str, Edit)]) -> Option<Conflict> {
    let proposals = proposals
        .iter()
        .map(|&(text, edit)| Proposal::new(text, edit));
    Some(Conflict {
        reason,
        proposals: proposals.collect(),
    })
}

fn of_style(options: &Options) -> Option<Conflict> {
    let style = options.style;
    let shade = match style {
        Style::Lines => ("hatch it", Edit::Style(Style::Hatch)),
        _ => ("draw it shaded", Edit::Style(Style::Shaded)),
    };
    if options.shadows && style.sunlight() == Sunlight::None {
        return conflict(
            "--shadows needs a style with light and shade: shaded or hatch, or lit",
            &[shade, ("leave the shadows out", Edit::Unset("shadows"))],
        );
    }
    if options.sun.is_some() && style.sunlight() == Sunlight::None {
        return conflict(
            "--sun needs a style with light and shade: shaded, hatch or lit",
            &[shade, ("leave the sun out", Edit::Unset("sun"))],
        );
    }
    if options.min_feature.is_some() && style != Style::Silhouette {
        let reason = "--min-feature widens a shape to be cut out, so it needs --style silhouette";
        let keep = (
            "leave the parts as thin as they are",
            Edit::Unset("min-feature"),
        );
        let cut = ("draw the silhouette", Edit::Style(Style::Silhouette));
        return match style.sunlight() {
            // Its lighting, which is not among these options, would conflict with a silhouette.
            Sunlight::Soft => conflict(reason, &[keep]),
            _ => conflict(reason, &[cut, keep]),
        };
    }
    let no_palette = ("use one ink", Edit::Unset("palette"));
    if options.palette.is_some() && style == Style::Silhouette {
        return conflict(
            "a silhouette has one colour, so it takes no --palette",
            &[
                no_palette,
                ("draw it in flat colours", Edit::Style(Style::Flat)),
            ],
        );
    }
    if options.palette.is_some() && style == Style::Lines && options.ink != Colour::BLACK {
        return conflict(
            "in --style lines, --ink would leave nothing for the pens of --palette to draw",
            &[
                (
                    "hatch with the pens, and outline in the ink",
                    Edit::Style(Style::Hatch),
                ),
                ("outline with the pens", Edit::Unset("ink")),
                no_palette,
            ],
        );
    }
    None
}

fn of_poster(options: &Options) -> Option<Conflict> {
    if options.tile.is_some() {
        let one_page = ("print it on one page", Edit::Unset("tile"));
        if options.crop_marks {
            return conflict(
                "with --tile each sheet has its own marks to cut by, so it takes no --crop-marks",
                &[
                    ("leave the crop marks out", Edit::Unset("crop-marks")),
                    one_page,
                ],
            );
        }
        if options.bleed > 0. {
            return conflict(
                "--bleed is for one page that a shop trims, and not for the sheets of --tile",
                &[("leave the bleed out", Edit::Unset("bleed")), one_page],
            );
        }
        return None;
    }
    let (reason, flag) = if matches!(options.sheet, Sheet::Grid(..)) {
        (
            "--sheets counts the sheets of a poster, so it needs --tile",
            "sheets",
        )
    } else if options.overlap.is_some() {
        (
            "--overlap is the strip that a poster's sheets share, so it needs --tile",
            "overlap",
        )
    } else if options.tile_margin.is_some() {
        (
            "--tile-margin is the edge of a poster's sheets, so it needs --tile",
            "tile-margin",
        )
    } else {
        return None;
    };
    conflict(
        reason,
        &[
            ("print it on sheets of A4", Edit::Tile("a4")),
            ("print it on sheets of letter paper", Edit::Tile("letter")),
            ("do without sheets", Edit::Unset(flag)),
        ],
    )
}
