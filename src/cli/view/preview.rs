//! The preview: a tree's parts and parameters, in the binary form that the page of `boxwood view`
//! draws. A tree with too many parts is previewed with fewer levels.

use std::error::Error;

use boxwood::script::Diagnostic;
use boxwood::{Form, Part, Scene, SceneError};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde_json::json;

use super::choice::Choice;
use crate::cli::scene_args::Setting;
use crate::cli::{Outcome, info, list, units};

/// The most parts that the page draws. More would not turn smoothly on a laptop.
const MOST_SHOWN: u64 = 150_000;

/// As much of a tree as the page can draw.
struct Preview {
    scene: Scene,
    depth: u32,
    /// A sentence that tells the user what is missing, if the scene is not the whole tree.
    shortfall: Option<String>,
}

/// The sphere around a tree's bounding box, in units of the scene. The preview gives all lengths
/// relative to this sphere, so that a tree of any size fits `f32`.
struct BoundingSphere {
    centre: [f64; 3],
    radius: f64,
}

/// The preview of a tree: the length of a JSON header in 4 bytes, the header, and then for each form
/// its corners and its parts. All numbers are little-endian. `page/tree.js` describes the header.
pub fn encode(choice: &Choice) -> Outcome<Vec<u8>> {
    let Preview {
        scene,
        depth,
        shortfall,
    } = preview(choice).map_err(|error| choice.failure(&error))?;
    let bounds = scene.bounds();
    let sphere = BoundingSphere {
        centre: [0, 1, 2].map(|axis| (bounds.min[axis] + bounds.max[axis]) / 2.),
        radius: nalgebra::Vector3::from(bounds.size()).norm() / 2.,
    };
    // Faces that overlap in one plane would flicker on the page.
    let apart = scene.with_faces_apart()?;
    let mut parts_by_form = IndexMap::<Form, Vec<u8>, FxBuildHasher>::default();
    for part in apart.parts().take(MOST_SHOWN as usize) {
        append(
            parts_by_form.entry(part.form()).or_default(),
            &part,
            &sphere,
        );
    }
    let mut lengths = Vec::new();
    let mut body = Vec::new();
    for (form, parts) in parts_by_form {
        let corners = corners_of(form);
        lengths.push(json!({ "corners": corners.len(), "parts": parts.len() }));
        body.extend(corners);
        body.extend(parts);
    }

    let mut controls = Vec::new();
    for (parameter, own) in choice
        .script
        .parameters()
        .iter()
        .zip(choice.own.parameters())
    {
        let mut control = info::control(parameter);
        control["own"] = info::json_value(own.value);
        controls.push(control);
    }
    let settings: Vec<_> = choice
        .args
        .settings
        .iter()
        .map(Setting::to_string)
        .collect();
    let header = json!({
        "summary": list::summary(&choice.script),
        "words": choice.args.words(),
        "flags": choice.flags(),
        "set": settings,
        "refusals": choice.refusals,
        "shortfall": shortfall,
        "depth": choice.script.default_depth(),
        "ownDepth": choice.own.default_depth(),
        "shownDepth": depth,
        "ownSeed": choice.own.seed().to_string(),
        "view": [scene.view().azimuth(), scene.view().elevation()],
        "parameters": controls,
        "lengths": lengths,
        "size": bounds.size().map(|side| side / sphere.radius),
    });
    let mut header_bytes = header.to_string().into_bytes();
    // The header is padded with spaces, because the parts' floats must start at a multiple of 4 bytes.
    header_bytes.resize(header_bytes.len().next_multiple_of(size_of::<f32>()), b' ');
    let length = (header_bytes.len() as u32).to_le_bytes();
    Ok([&length[..], &header_bytes, &body].concat())
}

/// The whole tree, or else as many levels as have at most [`MOST_SHOWN`] parts. The depth is found by
/// bisection, in which `fits` never has too many parts and `too_deep` always has. If no shallower tree
/// can be shown, the whole tree is returned, and only its first parts are drawn.
fn preview(choice: &Choice) -> Result<Preview, Diagnostic> {
    let asked = &choice.options;
    let wanted = asked.depth.unwrap_or(choice.script.default_depth());
    if let Some(scene) = grow_if_it_fits(choice, asked.depth)? {
        return Ok(Preview {
            scene,
            depth: wanted,
            shortfall: None,
        });
    }

    let mut fits = 0;
    let mut too_deep = wanted;
    let mut deepest = None;
    while too_deep - fits > 1 {
        let depth = fits.midpoint(too_deep);
        match grow_if_it_fits(choice, Some(depth)) {
            Ok(None) => too_deep = depth,
            Ok(Some(scene)) => {
                fits = depth;
                deepest = Some(scene);
            }
            // A shallow tree may place nothing at all, which is an error. So the search goes on among
            // the greater depths, with no tree to show for this one.
            Err(_) => {
                fits = depth;
                deepest = None;
            }
        }
    }
    let limit = units::counted(MOST_SHOWN, "part");
    let shown = if deepest.is_some() {
        format!("{fits} of {wanted} levels: the preview holds {limit}")
    } else {
        format!("only the first {limit}")
    };
    let (scene, depth) = match deepest {
        Some(scene) => (scene, fits),
        None => (choice.script.run(asked)?, wanted),
    };
    let shortfall = Some(format!("Showing {shown}. Downloads have the whole tree."));
    Ok(Preview {
        scene,
        depth,
        shortfall,
    })
}

/// The tree at `depth`, or `None` if it has more parts than the page draws. If the user has set
/// `--max-parts` no higher than the page's limit, a tree that exceeds it is an error instead.
fn grow_if_it_fits(choice: &Choice, depth: Option<u32>) -> Result<Option<Scene>, Diagnostic> {
    let mut options = choice.options.clone();
    let is_own_limit_lower = options.max_parts <= MOST_SHOWN;
    options.depth = depth;
    options.max_parts = options.max_parts.min(MOST_SHOWN);
    match choice.script.run(&options) {
        Ok(scene) if scene.part_count() <= MOST_SHOWN => Ok(Some(scene)),
        Ok(_) => Ok(None),
        Err(error) if is_too_many(&error) && !is_own_limit_lower => Ok(None),
        Err(error) => Err(error),
    }
}

fn is_too_many(error: &Diagnostic) -> bool {
    let cause = error.source().and_then(|cause| cause.downcast_ref());
    matches!(cause, Some(SceneError::TooManyParts { .. }))
}

/// A position and a normal for each corner of each triangle, as 6 `f32`.
fn corners_of(form: Form) -> Vec<u8> {
    let mut bytes = Vec::new();
    for corner in form.triangles().as_flattened() {
        for &number in corner.position.iter().chain(&corner.normal) {
            bytes.extend((number as f32).to_le_bytes());
        }
    }
    bytes
}

/// Appends a part's 56 bytes. Its centre and three edges are 12 `f32`, relative to `sphere`. Then come
/// its sRGB colour and its opacity, a byte each, and its sRGB emission with a byte of padding.
fn append(bytes: &mut Vec<u8>, part: &Part, sphere: &BoundingSphere) {
    let offset = [0, 1, 2].map(|axis| part.centre()[axis] - sphere.centre[axis]);
    for length in offset.iter().chain(part.edges().as_flattened()) {
        bytes.extend(((length / sphere.radius) as f32).to_le_bytes());
    }
    let material = part.material();
    let byte = |fraction: f64| (fraction * 255.).round() as u8;
    bytes.extend(material.colour.srgb().map(byte));
    bytes.push(byte(material.opacity.into()));
    bytes.extend(material.emission.srgb().map(byte));
    bytes.push(0);
}
