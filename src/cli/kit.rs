//! What `boxwood solid --split kit` writes and says.
//!
//! A kit is a tree cut into pieces that peg together. A plate is one load of the printer's bed, and a
//! spool is one colour of filament with the plates that use it. The library's [`Report`] has the rest.

use boxwood::kit::{Format, Kit, Report};
use boxwood::solid::Options;
use boxwood::{Keyword, Scene};
use serde_json::json;

use super::console::Console;
use super::message::Summary;
use super::output::Plan;
use super::solid::{ROUNDED_MATERIALS, failure};
use super::solid_summary::{Table, balance, decimal, lengths};
use super::{Outcome, units};

/// Makes the kit, writes the plan's files, and prints the summary and the warnings.
pub fn write(scene: &Scene, options: &Options, plan: &Plan<Format>, console: Console) -> Outcome {
    let kit = Kit::with_progress(scene, options, &console.progress("uniting")).map_err(failure)?;
    plan.write(console, |format, files| Ok(kit.write(format, files.main)?))?;
    console.summarise(summary(kit.report(), options));
    if kit.report().rounded_materials && plan.formats().any(|format| format == Format::Glb) {
        console.warn(ROUNDED_MATERIALS);
    }
    for warning in &kit.report().warnings {
        console.warn(super::message::Complaint::of(warning));
    }
    Ok(())
}

/// The table for people, and the same figures for programs.
fn summary(report: &Report, options: &Options) -> Summary {
    let mut summary = Summary::new(table(report, options));
    summary.add_figure("name", options.name.as_str());
    summary.add_figure("pieces", report.pieces);
    summary.add_figure("different", report.different);
    summary.add_figure("plates", report.plates);
    summary.add_figure("size", report.size);
    summary.add_figure("volume", report.volume);
    summary.add_figure("grams", report.grams_of_pla());
    // `whole` reports on the tree before it was cut, when the parts that clash were not yet pruned.
    let kept = report.whole.kept - report.pruned_parts as u64;
    summary.add_figure("kept", kept);
    summary.add_figure("thickened", report.whole.thickened.min(kept));
    summary.add_figure("pruned", report.whole.pruned + report.pruned_parts as u64);
    summary.add_figure("pruned_twigs", report.pruned_twigs);
    summary.add_figure("pruned_parts", report.pruned_parts);
    summary.add_figure("pruned_volume", report.pruned_volume);
    summary.add_figure("base", report.whole.base.name());
    summary.add_figure("safe_tilt", report.whole.safe_tilt);
    summary.add_figure("clearance", options.clearance);
    summary.add_figure("need_support", report.need_support);
    summary.add_figure("need_brim", report.need_brim);
    let mut spools = Vec::new();
    for spool in &report.spools {
        let plates: Vec<_> = spool.plates.clone().collect();
        let colour = spool.colour.to_string();
        spools.push(json!({ "colour": colour, "plates": plates, "pieces": spool.pieces }));
    }
    summary.add_figure("spools", spools);
    summary
}

fn table(report: &Report, options: &Options) -> Table {
    let mut table = Table::new(format!(
        "{}: a kit of {}, {} of them different, on {}",
        options.name,
        counted(report.pieces, "piece"),
        report.different,
        counted(report.plates, "plate")
    ));
    table.row("size", lengths(report.size) + ", assembled");
    table.add_volume(report.volume, report.grams_of_pla());
    table.add_kept(&report.whole, report.pruned_parts as u64);
    table.row("clashes", clashes(report));
    table.row("balance", balance(&report.whole, options));
    let clearance = options.clearance;
    let pegs = format!("{clearance} mm of clearance; plate 1 is a trial fit, to print first");
    table.row("pegs", pegs);
    let support = pieces_need(report.need_support) + " support, for overhangs past 54°";
    table.row("support", support);
    table.row("brim", pieces_need(report.need_brim) + " a brim");
    for spool in &report.spools {
        let first = spool.plates.start();
        let last = spool.plates.end();
        let plates = if first == last {
            format!("plate {first}")
        } else {
            format!("plates {first} to {last}")
        };
        let pieces = counted(spool.pieces, "piece");
        table.row(&spool.colour.to_string(), format!("{pieces}, on {plates}"));
    }
    table
}

/// Says what was pruned because it would have run into another piece.
fn clashes(report: &Report) -> String {
    if report.pruned_twigs == 0 {
        return "none, so no twig was pruned".into();
    }
    format!(
        "{} pruned to avoid them: {}, at most {} cm³",
        counted(report.pruned_twigs, "twig"),
        counted(report.pruned_parts, "part"),
        decimal(report.pruned_volume / 1000.)
    )
}

/// The start of a sentence, such as `no piece needs` or `3 pieces need`.
fn pieces_need(count: usize) -> String {
    match count {
        0 => "no piece needs".into(),
        1 => "1 piece needs".into(),
        _ => format!("{} need", counted(count, "piece")),
    }
}

fn counted(count: usize, noun: &str) -> String {
    units::counted(count as u64, noun)
}
