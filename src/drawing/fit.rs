//! Choosing the size of the trimmed page, and the scale at which the picture fills it.
//!
//! The *trimmed* page is what is left when its bleed and crop marks have been cut off. Lengths are in
//! millimetres, unless they are said to be in scene units.

use std::ops::RangeInclusive;

use super::limits::{MAX_PAGE_MM, MAX_SHEETS};
use super::poster::Tiling;
use super::{Error, Options, Orientation, Sheet, Stroke};
use crate::range;

/// The shortest side of a page. PDF allows none under 3 pt.
const MIN_PAGE: f64 = 2.;

/// The room left for a widened silhouette to grow, as a multiple of `--min-feature`. The discs that
/// may widen its narrow places are a little over 1.2 times that width.
const WIDENING: f64 = 1.25;

/// A page this wide prints on A4 and on letter paper without scaling.
const DEFAULT_WIDTH: f64 = 200.;

/// The default margin, as a fraction of the paper's shorter side, or of a cropped page's width.
const DEFAULT_MARGIN_FRACTION: f64 = 0.05;

/// The width of an edge that only sets a part off from its paper, on a page of the default width.
const USUAL_OUTLINE: f64 = 0.2;

/// The least that `--min-feature` may be.
const FINEST_FEATURE: f64 = 0.05;

/// The most that `--min-feature` may be. It also may not pass half of the room inside the margins,
/// rounded down to whole millimetres.
const WIDEST_FEATURE: f64 = 100.;

/// The widths that `--stroke` and `--pen` may have. Paths hold no width finer than a micrometre.
const STROKE_RANGE: RangeInclusive<f64> = 0.001..=100.;

/// The trimmed page, and the size of the picture on it.
pub struct Fit {
    /// The width and height of the trimmed page.
    pub trimmed: [f64; 2],
    /// Millimetres on the page for each unit of the scene.
    pub scale: f64,
    /// The width of the widest line, if there are lines.
    pub stroke: Option<f64>,
    /// The width of the widest edge round a part that its paper hides, unless lines were turned off.
    pub outline: Option<f64>,
    /// The ways that a poster's sheets may lie. The two are the same if the page was sized by them.
    pub tilings: Option<[Tiling; 2]>,
}

impl Fit {
    /// `picture` is the width and height of the view, in scene units. `waste` is the width of
    /// what is trimmed off each side.
    pub fn new(picture: [f64; 2], waste: f64, options: &Options) -> Result<Self, Error> {
        let [picture_width, picture_height] = picture;
        let mut tilings = match options.tile {
            Some(paper) => Some(Tiling::both_ways(paper, options)?),
            None => None,
        };
        let ChosenSize { width, height } = match (options.sheet, &mut tilings) {
            (Sheet::Grid(counts, orientation), Some(tilings)) => {
                let tiling = turned(*tilings, counts, orientation, picture);
                *tilings = [tiling; 2];
                ChosenSize::of_grid(tiling, counts)?
            }
            (sheet, _) => ChosenSize::new(sheet, picture, waste)?,
        };
        // The shorter side of paper, or the width of a page that is cropped to the picture.
        let side = height.unwrap_or(width).min(width);
        let margin = options.margin.unwrap_or(DEFAULT_MARGIN_FRACTION * side);
        let margin = checked_length("--margin", margin, 0.)?;
        let stroke = widest_stroke(options, side)?;

        let no_room = || Error::NoRoom {
            margin,
            side,
            fixes: Vec::new(),
        };
        // How much of the page's width, and of its height, is not available to the picture.
        let mut border = 2. * margin + stroke.unwrap_or(0.);
        if border >= side {
            return Err(no_room());
        }
        if let Some(feature) = options.min_feature {
            let widest = ((side - border) / 2.).floor().min(WIDEST_FEATURE);
            if widest < FINEST_FEATURE {
                return Err(no_room());
            }
            let allowed = FINEST_FEATURE..=widest;
            border += WIDENING * range::check("--min-feature", feature, allowed, "mm")?;
        }

        let scale_for_height = match height {
            Some(height) => (height - border) / picture_height,
            None => f64::INFINITY,
        };
        let scale = scale_for_height.min((width - border) / picture_width);
        let cropped_height = (picture_height * scale + border).max(MIN_PAGE);
        Ok(Self {
            trimmed: [width, height.unwrap_or(cropped_height)],
            scale,
            stroke,
            outline: match options.stroke {
                Stroke::Auto => stroke.or(Some(suited(USUAL_OUTLINE, side))),
                _ => stroke,
            },
            tilings,
        })
    }
}

/// As much of the trimmed page's size as a [`Sheet`] decides.
struct ChosenSize {
    width: f64,
    /// A page that is cropped to the picture has no height until the scale is known.
    height: Option<f64>,
}

/// The sheets the way up that was asked for, or else the way that shows the picture larger.
fn turned(
    [upright, on_its_side]: [Tiling; 2],
    counts: [u32; 2],
    orientation: Orientation,
    picture: [f64; 2],
) -> Tiling {
    let scale = |tiling: Tiling| {
        let [width, height] = tiling.filled(counts);
        (width / picture[0]).min(height / picture[1])
    };
    match orientation {
        Orientation::Landscape => on_its_side,
        Orientation::Auto if scale(on_its_side) > scale(upright) => on_its_side,
        Orientation::Auto | Orientation::Portrait => upright,
    }
}

impl ChosenSize {
    fn of_grid(tiling: Tiling, counts: [u32; 2]) -> Result<Self, Error> {
        for count in counts {
            let allowed = 1.0..=MAX_SHEETS as f64;
            range::check("a side of --sheets", count.into(), allowed, "sheets")?;
        }
        let [width, height] = tiling.filled(counts);
        Ok(Self {
            width,
            height: Some(height),
        })
    }

    /// `picture` and `waste` are as for [`Fit::new`].
    fn new(sheet: Sheet, picture: [f64; 2], waste: f64) -> Result<Self, Error> {
        match sheet {
            Sheet::Auto | Sheet::Grid(..) => {
                let [picture_width, picture_height] = picture;
                // The width at which the page would be as tall as any may be.
                let widest = (MAX_PAGE_MM - 2. * waste) * picture_width / picture_height;
                Ok(Self {
                    width: widest.floor().clamp(MIN_PAGE, DEFAULT_WIDTH),
                    height: None,
                })
            }
            Sheet::Width(width) => Ok(Self {
                width: checked_length("--width", width, MIN_PAGE)?,
                height: None,
            }),
            Sheet::Paper(paper, orientation) => {
                let [width, height] = paper.turned(orientation, picture);
                Ok(Self {
                    width: checked_length("a side of --paper", width, MIN_PAGE)?,
                    height: Some(checked_length("a side of --paper", height, MIN_PAGE)?),
                })
            }
        }
    }
}

/// Checks that a length is at least `least`, and no more than the largest page.
pub fn checked_length(option: &'static str, value: f64, least: f64) -> Result<f64, Error> {
    Ok(range::check(option, value, least..=MAX_PAGE_MM, "mm")?)
}

/// A line's usual width grows with the side of the page, but more slowly, as a draughtsman's pens do.
fn suited(usual: f64, side: f64) -> f64 {
    usual * (side / DEFAULT_WIDTH).sqrt()
}

/// The width of the widest line on a page of the given side, or `None` if there are no lines.
fn widest_stroke(options: &Options, side: f64) -> Result<Option<f64>, Error> {
    Ok(match options.stroke {
        Stroke::Width(width) => Some(range::check("--stroke", width, STROKE_RANGE, "mm")?),
        Stroke::Pen(width) => Some(range::check("--pen", width, STROKE_RANGE, "mm")?),
        Stroke::None if options.style.is_linework() => return Err(Error::NoStroke),
        Stroke::None => None,
        Stroke::Auto => options
            .style
            .usual_stroke()
            .map(|usual| suited(usual, side)),
    })
}
