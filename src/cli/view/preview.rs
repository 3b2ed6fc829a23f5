//! A tree as the page draws it.

use std::error::Error;

use boxwood::script::{Diagnostic, Options};
use boxwood::{Part, Scene, SceneError, Shape};
use serde_json::json;

use super::session::Choice;
use crate::cli::{Failure, Outcome, info, list, units};

/// The most parts that the page draws.
const MOST_SHOWN: u64 = 150_000;

/// In the order of the page's own table of shapes.
const SHAPES: [Shape; 4] = [Shape::Box, Shape::Sphere, Shape::Cylinder, Shape::Wedge];

/// The length of a JSON header in 4 bytes, the header, and then each part in 56 bytes, shape by
/// shape: its centre and three edges as `f32`, then its colour and opacity, and its emission.
pub fn encode(choice: &Choice) -> Outcome<Vec<u8>> {
    let (scene, notice) = showable(choice).map_err(Failure::Script)?;
    let bounds = scene.bounds();
    let radius = nalgebra::Vector3::from(bounds.size()).norm() / 2.;
    let centre = [0, 1, 2].map(|i| (bounds.min[i] + bounds.max[i]) / 2.);

    let (mut counts, mut parts) = (Vec::new(), Vec::new());
    for shape in SHAPES {
        let shown = scene.parts().take(MOST_SHOWN as usize);
        let of_shape = shown.filter(|part| part.shape() == shape);
        let appended = of_shape.map(|part| append(&mut parts, &part, centre, radius));
        counts.push(appended.count());
    }
    let skipped = units::counted(scene.skipped_count(), "part");
    let skipped = (scene.skipped_count() > 0).then(|| format!("Skipped {skipped} of zero size."));
    let warning = |warning: Diagnostic| format!("Warning: {}.", warning.message());
    let warnings = choice.script.warnings().map(warning);
    let header = json!({
        "name": choice.name,
        "summary": list::summary(&choice.script),
        "typed": choice.typed(),
        "flags": choice.flags(),
        "script": choice.script.text(),
        "whole": notice.is_none(),
        "depth": choice.script.default_depth(),
        "view": [scene.view().azimuth(), scene.view().elevation()],
        "parameters": choice.script.parameters().iter().map(info::control).collect::<Vec<_>>(),
        "notices": notice.into_iter().chain(choice.refusals.clone()).chain(skipped).chain(warnings).collect::<Vec<_>>(),
        "counts": counts,
        "size": bounds.size().map(|side| side / radius),
    });
    let mut header = header.to_string().into_bytes();
    header.resize(header.len().next_multiple_of(4), b' ');
    Ok([&(header.len() as u32).to_le_bytes()[..], &header, &parts].concat())
}

/// The tree, or the most levels of it that the page can draw, with a notice that says so.
fn showable(choice: &Choice) -> Result<(Scene, Option<String>), Diagnostic> {
    let asked = choice.args.options();
    let small = |depth| {
        let mut options: Options = asked.clone();
        (options.depth, options.max_parts) = (depth, asked.max_parts.min(MOST_SHOWN));
        match choice.script.run(&options) {
            Err(error) if is_too_many(&error) && asked.max_parts > MOST_SHOWN => Ok(None),
            scene => {
                scene.map(|scene| Some(scene).filter(|scene| scene.part_count() <= MOST_SHOWN))
            }
        }
    };
    if let Some(scene) = small(asked.depth)? {
        return Ok((scene, None));
    }

    let wanted = asked.depth.unwrap_or(choice.script.default_depth());
    let (mut fits, mut too_deep, mut best) = (0, wanted, None);
    while too_deep - fits > 1 {
        let depth = fits.midpoint(too_deep);
        match small(Some(depth)) {
            Ok(None) => too_deep = depth,
            // A shallow tree may place nothing at all.
            other => (fits, best) = (depth, other.ok().flatten()),
        }
    }
    let limit = units::counted(MOST_SHOWN, "part");
    let shown = match best {
        Some(_) => format!("{fits} of {wanted} levels: the preview holds {limit}"),
        None => format!("only the first {limit}"),
    };
    let notice = format!("Showing {shown}. Downloads have the whole tree.");
    Ok((
        best.map_or_else(|| choice.script.run(&asked), Ok)?,
        Some(notice),
    ))
}

fn is_too_many(error: &Diagnostic) -> bool {
    let cause = error.source().and_then(|cause| cause.downcast_ref());
    matches!(cause, Some(SceneError::TooManyParts { .. }))
}

/// Lengths are relative to the sphere around the tree, so that they all fit `f32`.
fn append(bytes: &mut Vec<u8>, part: &Part, centre: [f64; 3], radius: f64) {
    let offset = [0, 1, 2].map(|i| part.centre()[i] - centre[i]);
    let lengths = offset.into_iter().chain(part.edges().into_iter().flatten());
    bytes.extend(lengths.flat_map(|length| ((length / radius) as f32).to_le_bytes()));
    let material = part.material();
    let ([r, g, b], [er, eg, eb]) = (material.colour.srgb(), material.emission.srgb());
    bytes.extend(
        [r, g, b, material.opacity.into(), er, eg, eb, 0.].map(|c| (c * 255.).round() as u8),
    );
}
