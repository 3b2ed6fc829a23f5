//! What `boxwood solid --split kit` says of the kit that it has made.

use boxwood::Keyword;
use boxwood::kit::Report;
use boxwood::solid::Options;
use serde_json::json;

use super::message::Summary;
use super::solid_summary::{Table, balance, decimal, lengths};
use super::units;

/// The table for people, and the same figures for programs.
pub fn summary(report: &Report, options: &Options) -> Summary {
    let mut summary = Summary::new(table(report, options));
    summary.add_figure("name", options.name.as_str());
    summary.add_figure("pieces", report.pieces);
    summary.add_figure("different", report.different);
    summary.add_figure("plates", report.plates);
    summary.add_figure("size", report.size);
    summary.add_figure("volume", report.volume);
    summary.add_figure("grams", report.grams_of_pla());
    summary.add_figure("filament", report.filament);
    summary.add_figure("support", report.support);
    summary.add_figure("filament_grams", report.grams_of_filament());
    // `whole` reports on the tree before it was cut, when the parts that clash were not yet pruned.
    let kept = report.whole.kept - report.pruned_parts as u64;
    summary.add_figure("kept", kept);
    summary.add_figure("thickened", report.whole.thickened.min(kept));
    summary.add_figure("pruned", report.whole.pruned + report.pruned_parts as u64);
    summary.add_figure("pruned_twigs", report.pruned_twigs);
    summary.add_figure("pruned_parts", report.pruned_parts);
    summary.add_figure("pruned_volume", report.pruned_volume);
    summary.add_figure("base", report.whole.base.name());
    summary.add_figure("safe_tilt", report.safe_tilt);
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
    table.add_filament(report.volume, report.support, report.grams_of_filament());
    if report.need_support > 0 {
        let whole = decimal(report.whole.support / 1000.);
        let some = counted(report.need_support, "piece");
        let support = decimal(report.support / 1000.);
        table.row(
            "support",
            format!("about {support} cm³, on {some}; the whole tree would take {whole}"),
        );
    } else {
        table.row("support", "none".into());
    }
    if report.need_brim > 0 {
        table.row("brim", format!("on {}", counted(report.need_brim, "piece")));
    }
    table.add_kept(&report.whole, report.pruned_parts as u64);
    if report.pruned_twigs > 0 {
        table.row("clashes", clashes(report));
    }
    table.row(
        "balance",
        balance(
            report.whole.base,
            report.safe_tilt,
            &report.warnings,
            options,
        ),
    );
    let clearance = options.clearance;
    let trial = match report.trial_plates {
        1 => "plate 1 is".into(),
        last => format!("plates 1 to {last} are"),
    };
    let pegs = format!("{clearance} mm of clearance; {trial} a trial fit, to print first");
    table.row("pegs", pegs);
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
    format!(
        "{} pruned to avoid them: {}, at most {} cm³",
        counted(report.pruned_twigs, "twig"),
        counted(report.pruned_parts, "part"),
        decimal(report.pruned_volume / 1000.)
    )
}

fn counted(count: usize, noun: &str) -> String {
    units::counted(count as u64, noun)
}
