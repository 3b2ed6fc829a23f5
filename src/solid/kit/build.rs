//! The stages that make a kit, from first to last.

use super::plan::{Plan, Unplanned};
use super::{Contents, Report, make, plates};
use crate::progress::Stage;
use crate::scene::{Colour, Scene};
use crate::solid::build::{self, Whole};
use crate::solid::{Error, Options, Size, Split};

/// The fraction of the work that is done once the tree has been united whole.
const UNITED: f64 = 0.4;

/// With no bed given, plates are laid out for one that most printers have.
const USUAL_BED: [f64; 3] = [200., 200., f64::INFINITY];

/// The search for a height that fits the bed ends within this fraction of the greatest such height.
/// Each further step would unite and plan the whole tree again.
const HEIGHT_STEP: f64 = 0.02;

/// The search also ends once its interval is this many millimetres wide. It tries whole millimetres, and
/// the rounded middle of a narrower interval could be one of the ends.
const LEAST_HEIGHT_STEP: f64 = 2.;

impl Contents {
    /// Makes the kit, and tells `progress` the fraction of the work that is done.
    pub fn new(
        scene: &Scene,
        options: &Options,
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<Self, Error> {
        if options.split == Some(Split::Halves) {
            let reason = "a kit is cut across its limbs, so it cannot also be split into halves";
            return Err(Error::Inapplicable { reason });
        }
        let mut options = options.clone();
        options.split = Some(Split::Kit);
        options.check()?;
        let (scene, palette) = build::in_palette(scene, &options);

        // The whole tree settles the scale and the plinth, so the kit is the very tree that `solid`
        // makes.
        let whole = uncut(&scene, &palette, &options, &|done| progress(UNITED * done));
        let whole = whole.map_err(|error| match error {
            Error::Loose { .. } => Error::NothingToCut {
                reason: "it is in loose pieces already; move them to touch, stand them on a plinth \
                         with --base auto, or lay them on a plate with --relief",
            },
            other => other,
        })?;
        let assembly = whole.assembly.transformed(&whole.solid.fit);
        let [_, _, height] = whole.solid.report.size;
        let plan = Plan::new(&assembly, &options);
        let plan = plan.map_err(|cause| explain(cause, &scene, &options, height))?;

        let bed = options.bed.unwrap_or(USUAL_BED);
        let stage = Stage::new(progress, [UNITED, 1.]);
        let (mut designs, pieces) = make::pieces(&plan, &assembly, bed, &stage)?;
        designs.extend(make::trial_fit(options.clearance, bed)?);
        let plates = plates::lay_out(&designs, &pieces, &palette, bed);
        let report = Report::new(&whole.solid, &plan, &designs, &pieces, &plates);
        progress(1.);
        Ok(Self {
            designs,
            pieces,
            plates,
            report,
            root: whole.solid.root(),
            options,
        })
    }
}

/// The tree as one solid, uncut.
fn uncut<'a>(
    scene: &'a Scene,
    palette: &'a [Colour],
    options: &Options,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Whole<'a>, Error> {
    let mut options = options.clone();
    options.split = None;
    build::whole(scene, palette, &options, progress)
}

/// The error for a tree of this `height` that has no plan.
fn explain(cause: Unplanned, scene: &Scene, options: &Options, height: f64) -> Error {
    let no_limbs = |reason| Error::NothingToCut { reason };
    let too_large = |what| Error::LargerThanBed {
        what,
        height: height_that_fits(scene, options, height),
    };
    match cause {
        Unplanned::TooThin => no_limbs(
            "none is thick enough for a peg; raise --height, lower --min-feature or --clearance, \
             or print it whole",
        ),
        Unplanned::Tangled => no_limbs(
            "its parts run into each other wherever a cut could go; print it whole, \
             or try --split halves or --relief",
        ),
        Unplanned::Needless => no_limbs(
            "no cut would save any support; print it whole, or give a --bed that it does not fit",
        ),
        Unplanned::LargePlinth => too_large("the plinth"),
        Unplanned::LargeFork => too_large("a fork or a crown that cannot be cut smaller"),
        Unplanned::TooFewPieces { needed } => Error::TooFewPieces { needed },
    }
}

/// The greatest height, in whole millimetres, at which a kit was found that fits the bed. Twigs, pegs
/// and the plinth do not simply scale, so each height that the bisection tries is planned anew.
fn height_that_fits(scene: &Scene, options: &Options, too_tall: f64) -> Option<f64> {
    let mut options = options.clone();
    let mut found = None;
    let mut low = 0f64;
    let mut high = too_tall;
    while high - low > (HEIGHT_STEP * low).max(LEAST_HEIGHT_STEP) {
        let height = ((low + high) / 2.).round();
        options.size = Size::Height(height);
        // A height that gives no solid is taken to be too low, so the search goes on above it.
        let no_palette: &[Colour] = &[];
        let Ok(whole) = uncut(scene, no_palette, &options, &|_| {}) else {
            low = height;
            continue;
        };
        let assembly = whole.assembly.transformed(&whole.solid.fit);
        match Plan::new(&assembly, &options) {
            Ok(_) => {
                low = height;
                found = Some(height);
            }
            Err(Unplanned::LargePlinth | Unplanned::LargeFork | Unplanned::TooFewPieces { .. }) => {
                high = height;
            }
            // These are not caused by the bed, so a lower tree would not help.
            Err(Unplanned::TooThin | Unplanned::Tangled | Unplanned::Needless) => low = height,
        }
    }
    found
}
