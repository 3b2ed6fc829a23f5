//! The preview: a tree's parts and parameters, in the binary form that the page of `boxwood view`
//! draws. A tree with too many parts is previewed with fewer levels.

use std::error::Error;

use boxwood::mesh::{self, Mesh};
use boxwood::script::Diagnostic;
use boxwood::{Part, Scene, SceneError, Shape, Turtle};
use serde_json::json;

use super::session::Choice;
use crate::cli::{Failure, Outcome, info, list, units};

/// The most parts that the page draws. More would not turn smoothly on a laptop.
const MOST_SHOWN: u64 = 150_000;

/// The header counts the parts of each shape. Released programs expect the first four counts to be of
/// these shapes, so any other shape comes after them.
const FIRST_SHAPES: [Shape; 4] = [Shape::Box, Shape::Sphere, Shape::Cylinder, Shape::Wedge];

/// The sides of a round shape: enough to look round, with many thousands on the screen.
const SEGMENTS: u32 = 20;

/// As much of a tree as the page can draw.
struct Preview {
    scene: Scene,
    /// A sentence that tells the user what is missing, if the scene is not the whole tree.
    shortfall: Option<String>,
}

/// The sphere around a tree's bounding box, in units of the scene. The preview gives all lengths
/// relative to this sphere, so that a tree of any size fits `f32`.
struct BoundingSphere {
    centre: [f64; 3],
    radius: f64,
}

/// The parts that the page draws, grouped by shape.
#[derive(Default)]
struct ShownParts {
    /// For each shape, how many parts have it.
    counts: Vec<u32>,
    /// For each shape, the result of [`triangles_of`], or nothing if no part has the shape.
    triangles: Vec<Vec<f32>>,
    /// The parts, shape by shape, as [`append`] writes them.
    bytes: Vec<u8>,
}

/// The preview of a tree: the length of a JSON header in 4 bytes, the header, and then the parts,
/// shape by shape, as [`append`] writes them. All numbers are little-endian.
pub fn encode(choice: &Choice) -> Outcome<Vec<u8>> {
    let Preview { scene, shortfall } = preview(choice).map_err(Failure::script)?;
    let bounds = scene.bounds();
    let sphere = BoundingSphere {
        centre: [0, 1, 2].map(|axis| (bounds.min[axis] + bounds.max[axis]) / 2.),
        radius: nalgebra::Vector3::from(bounds.size()).norm() / 2.,
    };
    // Faces that overlap in one plane would flicker on the page.
    let apart = scene.with_faces_apart()?;
    let parts = shown_parts(&apart, &sphere)?;

    let controls: Vec<_> = choice
        .script
        .parameters()
        .iter()
        .map(info::control)
        .collect();
    let header = json!({
        "name": choice.name,
        "summary": list::summary(&choice.script),
        "typed": choice.typed(),
        "words": choice.words(),
        "flags": choice.flags(),
        "script": choice.script.text(),
        "whole": shortfall.is_none(),
        "depth": choice.script.default_depth(),
        "view": [scene.view().azimuth(), scene.view().elevation()],
        "parameters": controls,
        "notices": notices(choice, &scene, shortfall),
        "counts": parts.counts,
        "shapes": parts.triangles,
        "size": bounds.size().map(|side| side / sphere.radius),
    });
    let mut header_bytes = header.to_string().into_bytes();
    // The header is padded with spaces, because the parts' floats must start at a multiple of 4 bytes.
    header_bytes.resize(header_bytes.len().next_multiple_of(size_of::<f32>()), b' ');
    let length = (header_bytes.len() as u32).to_le_bytes();
    Ok([&length[..], &header_bytes, &parts.bytes].concat())
}

/// Encodes the scene's first [`MOST_SHOWN`] parts.
fn shown_parts(scene: &Scene, sphere: &BoundingSphere) -> Outcome<ShownParts> {
    let first_parts = || scene.parts().take(MOST_SHOWN as usize);
    let mut shapes = FIRST_SHAPES.to_vec();
    for part in first_parts() {
        if !shapes.contains(&part.shape()) {
            shapes.push(part.shape());
        }
    }
    let mut shown = ShownParts::default();
    for shape in shapes {
        let mut count = 0;
        for part in first_parts().filter(|part| part.shape() == shape) {
            append(&mut shown.bytes, &part, sphere);
            count += 1;
        }
        shown.counts.push(count);
        if count > 0 {
            shown.triangles.push(triangles_of(shape)?);
        } else {
            shown.triangles.push(Vec::new());
        }
    }
    Ok(shown)
}

/// Sentences for the user: the `shortfall`, the settings that were refused, and the warnings.
fn notices(choice: &Choice, scene: &Scene, shortfall: Option<String>) -> Vec<String> {
    let mut notices = Vec::from_iter(shortfall);
    notices.extend(choice.refusals.clone());
    if scene.skipped_count() > 0 {
        let parts = units::counted(scene.skipped_count(), "part");
        notices.push(format!("Skipped {parts} of zero size."));
    }
    for warning in choice.script.warnings() {
        notices.push(format!("Warning: {}.", warning.message()));
    }
    notices
}

/// The whole tree, or else as many levels as have at most [`MOST_SHOWN`] parts. The depth is found by
/// bisection, in which `fits` never has too many parts and `too_deep` always has. If no shallower tree
/// can be shown, the whole tree is returned, and only its first parts are drawn.
fn preview(choice: &Choice) -> Result<Preview, Diagnostic> {
    let asked = choice.args.options();
    if let Some(scene) = grow_if_it_fits(choice, asked.depth)? {
        return Ok(Preview {
            scene,
            shortfall: None,
        });
    }

    let wanted = asked.depth.unwrap_or(choice.script.default_depth());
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
    let scene = match deepest {
        Some(scene) => scene,
        None => choice.script.run(&asked)?,
    };
    let shortfall = Some(format!("Showing {shown}. Downloads have the whole tree."));
    Ok(Preview { scene, shortfall })
}

/// The tree at `depth`, or `None` if it has more parts than the page draws. If the user has set
/// `--max-parts` no higher than the page's limit, a tree that exceeds it is an error instead.
fn grow_if_it_fits(choice: &Choice, depth: Option<u32>) -> Result<Option<Scene>, Diagnostic> {
    let mut options = choice.args.options();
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

/// A position and a normal for each corner of each triangle of a shape, about its centre. They are
/// read back from a mesh of one part, so the page draws whatever shapes the library has.
fn triangles_of(shape: Shape) -> Outcome<Vec<f32>> {
    let mut turtle = Turtle::new();
    // A part stands on the turtle and is 1 high, so half a step back puts its centre at the origin.
    turtle.forward(-0.5).place(shape);
    let mut options = mesh::Options::default();
    options.normals = true;
    options.segments = Some(SEGMENTS);
    let mut obj = Vec::new();
    Mesh::new(&turtle.finish()?, &options)?.write(mesh::Format::Obj, &mut obj)?;

    let no_materials = |_: &_| Ok(Default::default());
    let (models, _) = tobj::load_obj_buf(&mut &obj[..], &tobj::GPU_LOAD_OPTIONS, no_materials)
        .map_err(std::io::Error::other)?;
    let mut numbers = Vec::new();
    for tobj::Model { mesh, .. } in models {
        for vertex in mesh.indices {
            let start = 3 * vertex as usize;
            let xyz = start..start + 3;
            let corner = mesh.positions[xyz.clone()].iter().chain(&mesh.normals[xyz]);
            numbers.extend(corner.map(|&number| number as f32));
        }
    }
    Ok(numbers)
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
