//! What `boxwood mesh` says of the files that it wrote.

use std::mem::discriminant;

use boxwood::mesh::{Layout, Options, Report, Warning};
use boxwood::{Keyword, Scene};
use serde_json::json;

use crate::cli::message::Summary;
use crate::cli::units;

/// Counts the parts, objects and bones. `reports` has one report for each file, and is not empty.
pub fn summary(name: &str, scene: &Scene, reports: &[Report]) -> Summary {
    let mut layouts: Vec<_> = reports.iter().map(describe).collect();
    layouts.dedup();
    let parts = units::counted(scene.part_count(), "part");
    let mut summary = Summary::new(format_args!("{name}: {parts}, {}", layouts.join("; ")));
    summary.add_figure("name", name);
    summary.add_figure("parts", scene.part_count());
    let mut meshes = Vec::new();
    for report in reports {
        meshes.push(json!({
            "layout": report.layout.name(),
            "objects": report.objects,
            "vertex_colours": report.vertex_colours,
        }));
    }
    summary.add_figure("meshes", meshes);

    let first = &reports[0];
    summary.add_line(format_args!("size: {}", describe_size(first.size)));
    summary.add_figure("size", first.size.to_vec());
    summary.add_figure("coplanar_parts", first.coplanar_parts);
    summary.add_figure("bones", first.bones);
    summary.add_figure("limbs_without_bones", first.limbs_without_bones);
    if first.limbs_without_bones > 0 {
        let limbs = units::counted(first.limbs_without_bones as u64, "smaller limb");
        summary.add_line(format_args!(
            "wind: {} bones, which also carry {limbs}",
            first.bones
        ));
    }
    summary
}

/// Says how one file divides the parts among objects, such as `merged into 1 object`.
fn describe(report: &Report) -> String {
    let objects = units::counted(report.objects as u64, "object");
    let colours = if report.vertex_colours {
        ", with vertex colours"
    } else {
        ""
    };
    match report.layout {
        Layout::Levels => format!("levels as {objects}{colours}"),
        Layout::Shared => format!("shared among {objects}{colours}"),
        _ => format!("merged into {objects}{colours}"),
    }
}

/// The warnings of all files, each kind given once.
pub fn warnings(options: &Options, reports: &[Report]) -> Vec<Warning> {
    let mut warnings = Vec::<Warning>::new();
    for report in reports {
        let mut own = report.warnings(options);
        own.retain(|new| {
            !warnings
                .iter()
                .any(|known| discriminant(known) == discriminant(new))
        });
        warnings.extend(own);
    }
    warnings
}

/// The sides in metres, or in millimetres if all are under one, to three figures of the longest.
fn describe_size(size: [f64; 3]) -> String {
    let longest = size.into_iter().fold(0., f64::max);
    let (unit, millimetres) = if longest < 1000. {
        ("mm", 1.)
    } else {
        ("m", 1000.)
    };
    let decimals = (2. - (longest / millimetres).log10().floor()).clamp(0., 9.) as usize;
    let [width, height, depth] = size.map(|side| format!("{:.decimals$}", side / millimetres));
    format!("{height} {unit} high, {width} wide and {depth} deep")
}
