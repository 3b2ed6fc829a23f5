//! Choosing, from the estimates of support, the way to print that needs least.

use super::proposal::{Proposal, is_buried};
use crate::Remedies;
use crate::solid::kit::plan::{Plan, thick_limbs};
use crate::solid::prepare::Assembly;
use crate::solid::{Advice, Options, Report};

/// With no more than this fraction of its surface overhanging, a solid needs no supports.
const SLIGHT_OVERHANG: f64 = 0.001;

/// A tree whose depth is less than this fraction of its width and height loses little in a relief.
const SHALLOW: f64 = 0.35;

/// If more than this fraction of the parts had to be thickened, the twigs are taken to be so frail
/// that they would snap off with the supports.
const MOSTLY: f64 = 0.5;

/// If a tree has more parts than this for each limb that can take a peg, its pieces would be whole crowns
/// that save next to no support, and no kit is planned to find that out.
const MOST_PARTS_PER_LIMB: u64 = 100;

/// Adds the advice and its remedies to the report of a solid, unless it needs no supports.
pub fn advise(report: &mut Report, assembly: Assembly, options: &Options) {
    let is_self_supporting = report.mid_air_starts == 0 && report.overhang <= SLIGHT_OVERHANG;
    if is_self_supporting || options.relief.is_some() {
        return;
    }
    let (advice, remedies) = best_way(report, assembly, options);
    report.suits_kit = advice == Advice::Kit;
    report.advice = Some(advice);
    report.remedies = remedies;
}

/// The way out for a tree that was prepared standing, and needs too much support.
pub fn relief(options: &Options) -> Remedies {
    let proposal = Proposal::new("make a relief, which needs no support", options).relief();
    match proposal.options.check() {
        Ok(()) => Remedies::from(proposal.fix),
        Err(_) => Remedies::default(),
    }
}

fn best_way(report: &Report, assembly: Assembly, options: &Options) -> (Advice, Remedies) {
    let relief = relief(options);
    let expected_pieces = if options.is_halved() { 2 } else { 1 };
    if report.pieces > expected_pieces {
        return (Advice::Relief, relief);
    }
    let is_frail = report.thickened as f64 > MOSTLY * report.kept as f64;
    if !options.is_halved() {
        if assembly.is_plane_tree {
            let halves = Proposal::new("cut it into halves", options).halves();
            return (Advice::Halves, halves.fix.into());
        }
        let kit = Proposal::new("cut it into a kit", options).kit();
        // A kit's crowns need support too, so it does not save frail twigs.
        if !is_frail
            && kit.options.check().is_ok()
            && report.kept <= MOST_PARTS_PER_LIMB * thick_limbs(&assembly, options) as u64
            && let Ok(plan) = Plan::new(&assembly.into_printed(&kit.options), &kit.options)
            && plan.saves_support()
            && !is_buried(plan.support, report.filament)
        {
            let pieces = plan.pieces.len();
            let support = (plan.support / 1000.).ceil();
            let gain = format!("a kit has {pieces} pieces, and about {support} cm³ of support");
            return (Advice::Kit, Remedies::from(kit.fix).with_hint(gain));
        }
    }

    let [width, depth, height] = match &report.halves {
        Some(halves) => halves.assembled_size,
        None => report.size,
    };
    if report.support <= report.filament {
        let threshold = "in PrusaSlicer, an overhang threshold of 35° is enough";
        (Advice::Supports, Remedies::default().with_hint(threshold))
    } else if depth < SHALLOW * width.min(height) {
        (Advice::Relief, relief)
    } else if is_frail || is_buried(report.support, report.filament) {
        (Advice::ResinOrPowder, relief)
    } else {
        let fewer = "a tree of fewer levels needs less";
        (Advice::FewerLevels, relief.with_hint(fewer))
    }
}
