//! The stages that make a kit, from first to last.

use super::contents::Contents;
use super::plan::Plan;
use super::report::Report;
use super::{make, plates, sequence};
use crate::geometry::Point;
use crate::progress::Stage;
use crate::scene::{Colour, Scene};
use crate::solid::bed::Bed;
use crate::solid::prepare::Assembly;
use crate::solid::{Error, Options, build};

/// The fraction of the work that is done once the tree has been united whole.
const UNITED: f64 = 0.4;

/// With no bed given, plates are laid out for one that most printers have.
const USUAL_BED: [f64; 3] = [200., 200., f64::INFINITY];

/// Makes the kit, and tells `progress` the fraction of the work that is done.
///
/// If the tree would tip once its pieces are pruned and glued, the kit is made once more, with a plinth
/// sized for its true centre of mass.
pub fn kit(
    scene: &Scene,
    options: &Options,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Contents, Error> {
    options.check()?;
    let (scene, palette) = build::in_palette(scene, options);
    let unknown_centre = None;
    let (first, centre) = attempt(&scene, &palette, options, unknown_centre, progress)?;
    if !build::needs_wider_base(first.report.safe_tilt, options) {
        return Ok(first);
    }
    drop(first);
    let (second, _) = attempt(&scene, &palette, options, Some(centre), progress)?;
    Ok(second)
}

/// The kit, and its centre of mass in the scene.
fn attempt(
    scene: &Scene,
    palette: &[Colour],
    options: &Options,
    unstable_about: Option<Point>,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<(Contents, Point), Error> {
    let unplaced = Assembly::fit(scene, palette, options, unstable_about)?;
    let assembly = unplaced.clone().into_printed(options);
    // Planning comes first, so that a refusal is quick. But if the tree seems to be in loose pieces, that
    // is the better reason, and only the union can tell.
    let plan = match Plan::new(&assembly, options) {
        Err(error) if assembly.pieces == 1 => return Err(error),
        plan => plan,
    };
    let whole = build::unite(&unplaced, options, &|done| progress(UNITED * done))?;
    let plan = plan?;

    let bed = options.kit_bed().unwrap_or(Bed::new(USUAL_BED));
    let stage = Stage::new(progress, [UNITED, 1.]);
    let (mut designs, pieces) = make::pieces(&plan, &assembly, bed.room, &stage)?;
    designs.extend(make::trial_fit(&plan, options.clearance, bed.room)?);
    let plates = plates::lay_out(&designs, &pieces, palette, bed);
    let report = Report::new(&whole.report, &plan, &designs, &pieces, &plates);
    let centre = assembly.to_scene(report.centre_of_mass.into());
    let contents = Contents {
        branches: sequence::branches(&plan, &pieces, options.palette.is_some()),
        designs,
        pieces,
        plates,
        report,
        root: whole.root(),
        options: options.clone(),
    };
    Ok((contents, centre))
}
