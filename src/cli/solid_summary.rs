//! What `boxwood solid` says of the solid that it has made: a table for people, and the same figures
//! for programs. The terms are those of the library's [`Report`]. A kit's summary shares some rows.

use std::fmt;

use boxwood::Keyword;
use boxwood::solid::{Base, Format, Halves, Options, Report, Warning};
use serde_json::json;

use super::message::Summary;
use super::units;

/// A summary for people: a heading, and then a labelled row for each matter.
pub struct Table(String);

impl Table {
    pub fn new(heading: String) -> Self {
        Self(heading)
    }

    pub fn row(&mut self, label: &str, value: String) {
        self.0 += &format!("\n  {label:10}{value}");
    }

    /// Adds the rows for the volume, and for the weight of the filament with that of any `support`.
    pub fn add_filament(&mut self, volume: f64, support: f64, grams: f64) {
        self.row("volume", format!("{} cm³", decimal(volume / 1000.)));
        let supports = if support > 0. { ", with supports" } else { "" };
        let weight = if grams < 10. {
            decimal(grams)
        } else {
            format!("{grams:.0}")
        };
        self.row(
            "filament",
            format!("about {weight} g of PLA at 15% infill{supports}"),
        );
    }

    /// Adds the row that counts the parts that were kept, thickened and pruned. `pruned_later` parts
    /// count as kept in the report, but were then pruned from a kit.
    pub fn add_kept(&mut self, report: &Report, pruned_later: u64) {
        let kept_count = report.kept - pruned_later;
        let mut text = units::counted(kept_count, "part");
        let thickened = report.thickened.min(kept_count);
        if thickened > 0 {
            text += &format!(", {} thickened", units::grouped(thickened));
        }
        let pruned = report.pruned + pruned_later;
        if pruned > 0 {
            text += &format!("; {} pruned", units::grouped(pruned));
        }
        self.row("kept", text);
    }
}

impl fmt::Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// The summary of a solid that was written in these `formats`.
pub fn of(report: &Report, options: &Options, formats: &[Format]) -> Summary {
    let mut summary = Summary::new(table(report, options, formats));
    summary.add_figure("name", options.name.as_str());
    summary.add_figure("pieces", report.pieces);
    summary.add_figure("triangles", report.triangles);
    summary.add_figure("size", report.size);
    summary.add_figure("volume", report.volume);
    summary.add_figure("grams", report.grams_of_pla());
    summary.add_figure("corner", report.corner);
    summary.add_figure("filament", report.filament);
    summary.add_figure("support", report.support);
    summary.add_figure("filament_grams", report.grams_of_filament());
    summary.add_figure("kept", report.kept);
    summary.add_figure("thickened", report.thickened);
    summary.add_figure("pruned", report.pruned);
    summary.add_figure("base", report.base.name());
    summary.add_figure("safe_tilt", report.safe_tilt);
    summary.add_figure("overhang", report.overhang);
    summary.add_figure("mid_air_starts", report.mid_air_starts);
    summary.add_figure("suits_kit", report.suits_kit);
    if let Some(halves) = &report.halves {
        summary.add_figure("assembled_size", halves.assembled_size);
        summary.add_figure("half_size", halves.half_size);
        summary.add_figure("pins", halves.pins);
        summary.add_figure("pin_length", halves.pin_length);
    }
    let mut filaments = Vec::new();
    for filament in &report.filaments {
        let colour = filament.colour.to_string();
        filaments.push(json!({ "colour": colour, "fraction": filament.fraction }));
    }
    summary.add_figure("filaments", filaments);
    summary
}

fn table(report: &Report, options: &Options, formats: &[Format]) -> Table {
    let pieces = if report.halves.is_some() && report.pieces == 2 {
        "2 halves".into()
    } else {
        units::counted(report.pieces as u64, "piece")
    };
    let triangles = units::counted(report.triangles as u64, "triangle");
    let mut table = Table::new(format!("{}: {pieces}, {triangles}", options.name));

    match &report.halves {
        Some(halves) => add_halves(&mut table, halves),
        None => table.row("size", lengths(report.size)),
    }
    table.add_filament(report.volume, report.support, report.grams_of_filament());
    table.row("support", support(report));
    let pruned_later = 0;
    table.add_kept(report, pruned_later);
    table.row(
        "balance",
        balance(report.base, report.safe_tilt, &report.warnings, options),
    );
    if formats.contains(&Format::ThreeMf) {
        add_filaments(&mut table, report);
    }
    table
}

/// Adds the sizes of a tree that was cut in two, and the pins that line its halves up.
fn add_halves(table: &mut Table, halves: &Halves) {
    table.row("size", lengths(halves.assembled_size) + ", assembled");
    table.row("each half", lengths(halves.half_size) + ", as it lies");
    let length = halves.pin_length;
    let pins = match halves.pins {
        0 => "none: the tree is too thin for holes".into(),
        count => format!("cut {count} of 1.75 mm filament, {length} mm long"),
    };
    table.row("pins", pins);
}

fn support(report: &Report) -> String {
    if report.support == 0. && report.mid_air_starts == 0 {
        return "none".into();
    }
    let volume = decimal(report.support / 1000.);
    match report.mid_air_starts {
        0 => format!("about {volume} cm³"),
        1 => format!("about {volume} cm³; 1 place starts in mid-air"),
        count => format!(
            "about {volume} cm³; {} places start in mid-air",
            units::grouped(count as u64)
        ),
    }
}

/// Adds a row for each of the printer's filament slots that a 3MF assigns. If a tree of several
/// colours has no slots, a row says so.
fn add_filaments(table: &mut Table, report: &Report) {
    for (index, filament) in report.filaments.iter().enumerate() {
        let usage = if filament.fraction == 0. {
            "unused".into()
        } else {
            share_of_surface(filament.fraction)
        };
        let slot = index + 1;
        let colour = filament.colour;
        table.row(&format!("slot {slot}"), format!("{colour}, {usage}"));
    }
    if report.coloured && report.filaments.is_empty() {
        let note = "with no palette, slicers print this in one filament";
        table.row("colours", note.into());
    }
}

fn share_of_surface(fraction: f64) -> String {
    format!("{:.1}% of the surface", 100. * fraction)
}

/// A size in millimetres, such as `120.0 x 35.5 x 0.80 mm`.
pub fn lengths(size: [f64; 3]) -> String {
    format!("{} mm", size.map(decimal).join(" x "))
}

/// Says what the print rests on, and whether it stands.
pub fn balance(base: Base, safe_tilt: f64, warnings: &[Warning], options: &Options) -> String {
    let base = match (base, options.relief) {
        (Base::None, _) => "with no base",
        (Base::Round, None) => "on a round plinth",
        (_, None) => "on a square plinth",
        (_, Some(_)) => "on a backing",
    };
    let is_loose = |warning: &Warning| matches!(warning, Warning::Loose { .. });
    if options.relief.is_some() {
        format!("lies flat {base}")
    } else if warnings.iter().any(is_loose) {
        format!("not judged for loose pieces, {base}")
    } else if warnings.contains(&Warning::Tips) {
        format!("does not stand {base}")
    } else {
        format!("stands {base}, up to a tilt of {safe_tilt:.0}°")
    }
}

/// A number with one decimal, or with as many as it takes to show two significant digits, up to 12.
pub fn decimal(number: f64) -> String {
    // The first digit of 0.05 is at the power -2, so its second digit is the third decimal.
    let first_digit_power = number.log10().floor();
    let decimals = (1. - first_digit_power).clamp(1., 12.) as usize;
    format!("{number:.decimals$}")
}
