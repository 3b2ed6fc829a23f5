//! The stages that make a solid, from first to last.
//!
//! The scene becomes an [`Assembly`] of convex primitives. Each primitive grows by its own small offset,
//! and their union is scaled, split if that is asked for, rounded to `f32` and verified.

use super::prepare::{Assembly, backing_grey};
use super::report::Assembled;
use super::triangle_mesh::TriangleMesh;
use super::union::boundary::Boundary;
use super::union::overlaps::Overlaps;
use super::union::{self, round, shells, verify};
use super::{Base, Error, Options, Report, Solid, Warning, split, tolerance};
use crate::Remedies;
use crate::geometry::{Point, sin_cos_degrees};
use crate::progress::Stage;
use crate::scene::{Colour, Palette, Scene};

/// The fraction of the work that is done once the union's edges are found.
const UNITED: f64 = 0.7;

/// A solid, and the assembly that it is the union of.
pub struct Whole<'a> {
    pub solid: Solid,
    pub assembly: Assembly<'a>,
}

/// The outside of an assembly's union, before it is rounded.
pub struct Union {
    pub boundary: Boundary,
    pub mesh: TriangleMesh,
    /// How many separate bodies the mesh has.
    pub pieces: usize,
}

/// Fits, unites and verifies the solid. The scene must be in the `palette` already.
///
/// If the result would tip, it is built once more, with a plinth sized for its true centre of mass.
/// The second result is returned however it stands.
pub fn whole<'a>(
    scene: &'a Scene,
    palette: &'a [Colour],
    options: &Options,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Whole<'a>, Error> {
    // `unstable_about` is the centre of mass, in the scene, of a tree that is known to tip.
    let build = |unstable_about| {
        let assembly = Assembly::fit(scene, palette, options, unstable_about)?;
        let solid = unite(&assembly, options, progress)?;
        Ok(Whole { solid, assembly })
    };
    let unknown_centre = None;
    let first = build(unknown_centre)?;
    if !needs_wider_base(first.solid.report.safe_tilt, options) {
        return Ok(first);
    }
    let united_centre = Point::from(first.solid.report.centre_of_mass);
    let centre = (first.assembly).to_scene(first.solid.fit.inverse().point(united_centre));
    // The first solid is freed, so that two are never in memory at once.
    drop(first);
    build(Some(centre))
}

/// Whether a finished tree that falls at this tilt should be given a plinth, or a wider one.
pub fn needs_wider_base(safe_tilt: f64, options: &Options) -> bool {
    options.base != Base::None && options.relief.is_none() && safe_tilt < tolerance::SAFE_TILT
}

/// The verified union of the assembly: whole, or as halves if the options ask for them.
pub fn unite(
    assembly: &Assembly,
    options: &Options,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Solid, Error> {
    let overlaps = Overlaps::find(&assembly.primitives, assembly.offset)?;
    if options.is_halved() && assembly.pieces == 1 {
        split::check_halves_hold(assembly, &overlaps, options)?;
    }
    until_sound(|seed| {
        let stage = Stage::new(progress, [0., UNITED]);
        attempt(assembly, &overlaps, options, seed, &stage)
    })
}

/// The scene repainted in the palette, if there is one, and the colours of the printer's slots. If the
/// palette gives only a number of colours and a relief has a backing, the tree gets one fewer, and the
/// last slot holds the backing's grey.
pub fn in_palette(scene: &Scene, options: &Options) -> (Scene, Vec<Colour>) {
    let Some(palette) = &options.palette else {
        return (scene.clone(), Vec::new());
    };
    let has_backing = options.relief.is_some() && options.base != Base::None;
    // A palette hides how it was made, so it is compared with the one that its number alone gives.
    let is_only_a_number = Palette::best(palette.max_colours()).is_ok_and(|best| best == *palette);
    if has_backing
        && is_only_a_number
        && let Ok(one_fewer) = Palette::best(palette.max_colours() - 1)
    {
        let mut colours = one_fewer.colours(scene);
        let repainted = scene.repainted(&colours);
        colours.push(backing_grey());
        return (repainted, colours);
    }
    let colours = palette.colours(scene);
    let repainted = scene.repainted(&colours);
    (repainted, colours)
}

/// Calls `attempt` with the seeds 0, 1 and so on, for as long as it gives `Error::Unsound`, and at
/// most `tolerance::ATTEMPTS` times. Each seed gives the primitives other offsets, and so avoids the
/// near coincidence that spoilt the arithmetic.
pub fn until_sound<T>(attempt: impl Fn(u64) -> Result<T, Error>) -> Result<T, Error> {
    let mut result = attempt(0);
    for seed in 1..tolerance::ATTEMPTS {
        if matches!(result, Err(Error::Unsound { .. })) {
            result = attempt(seed);
        }
    }
    result
}

impl Union {
    /// Unites the primitives, fills the voids, and checks that no part was lost. `seed` picks the
    /// primitives' offsets, and `stage` is told of the progress.
    pub fn new(
        assembly: &Assembly,
        overlaps: &Overlaps,
        seed: u64,
        stage: &Stage,
    ) -> Result<Self, Error> {
        let mut boundary = union::unite(assembly, overlaps, seed, stage)?;
        let mut mesh = boundary.triangulate(&assembly.primitives)?;
        let pieces = shells::keep_outermost(&mut mesh, assembly.offset);
        verify::holds_every_part(&mesh, assembly)?;
        boundary.keep_shells_of(&mesh);
        Ok(Self {
            boundary,
            mesh: mesh.compacted(),
            pieces,
        })
    }
}

/// One try at the solid, with the offsets that `seed` picks: unite, scale, split, round and verify.
fn attempt(
    assembly: &Assembly,
    overlaps: &Overlaps,
    options: &Options,
    seed: u64,
    stage: &Stage,
) -> Result<Solid, Error> {
    let Union {
        boundary,
        mesh: mut whole,
        mut pieces,
    } = Union::new(assembly, overlaps, seed, stage)?;
    if pieces > 1 && !options.allow_loose {
        let floating = shells::floating(&whole, tolerance::GROUND * assembly.offset);
        return Err(Error::Loose {
            pieces,
            floating,
            remedies: Remedies::default(),
        });
    }
    let fit = assembly.exact_fit(whole.bounds(), options);
    whole.transform(&fit);

    let mut assembled = None;
    let meshes = if options.is_halved() {
        let pair = split::halves(&boundary, assembly, &fit, whole.bounds().size(), options)?;
        pieces = pair.pieces;
        assembled = Some(Assembled {
            mesh: whole,
            halves: pair.report,
        });
        Vec::from(pair.meshes)
    } else {
        vec![whole]
    };
    drop(boundary);
    let (mut mesh, objects) = TriangleMesh::joined(meshes);
    let steepest = steepest_overhang(assembly, options);
    // A flaw that rounding leaves is worth another attempt. After the last, an overhang is only a
    // warning, and any other flaw fails `verify::sound`.
    let is_flawless = round::round(&mut mesh, steepest);
    if !is_flawless && seed + 1 < tolerance::ATTEMPTS {
        return Err(Error::Unsound {
            flaw: "rounding left a flaw",
        });
    }
    verify::sound(&mesh, pieces)?;

    let mut report = Report::new(&mesh, pieces, assembled.as_ref(), assembly, options);
    if !is_flawless && let Some(sine) = steepest {
        report.warnings.extend(Warning::of_overhangs(&mesh, sine));
    }
    Ok(Solid {
        fit,
        mesh,
        objects,
        steepest,
        options: options.clone(),
        report,
    })
}

/// The sine of the steepest overhang that rounding may leave in a shape that should need no supports:
/// a relief, or the halves of a [plane tree](Assembly::is_plane_tree). `None` for any other shape.
/// The angle is measured from the vertical, so 0 allows no overhang at all.
fn steepest_overhang(assembly: &Assembly, options: &Options) -> Option<f64> {
    if options.relief.is_some() {
        Some(0.)
    } else if options.is_halved() && assembly.is_plane_tree {
        let (sine, _) = sin_cos_degrees(tolerance::NO_SUPPORT);
        Some(sine)
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::solid::ways;
    use crate::{Shape, Trouble, Turtle};

    /// No scene is known to give an unsound union at every attempt, so this one loses an edge.
    #[test]
    fn a_union_that_stays_unsound_is_refused_and_says_why() {
        let mut turtle = Turtle::new();
        turtle.place(Shape::Box).move_by([0.5; 3]).place(Shape::Box);
        let scene = turtle.finish().unwrap();
        let options = Options::default();
        let assembly = Assembly::fit(&scene, &[], &options, None).unwrap();
        let overlaps = Overlaps::find(&assembly.primitives, assembly.offset).unwrap();
        let attempts = Cell::new(0);
        let broken_until = |sound_seed: u64| {
            until_sound(|seed| {
                attempts.set(seed + 1);
                let stage = Stage::new(&|_| {}, [0., 1.]);
                let mut boundary = union::unite(&assembly, &overlaps, seed, &stage)?;
                if seed < sound_seed {
                    boundary.edges.pop();
                }
                boundary.triangulate(&assembly.primitives)
            })
        };

        assert!(broken_until(1).is_ok());
        assert_eq!(attempts.get(), 2);

        let error = broken_until(u64::MAX).err().unwrap();
        assert_eq!(attempts.get(), tolerance::ATTEMPTS);
        let error = ways::explain(error, &scene, &options);
        assert!(matches!(error, Error::Unsound { .. }));
        assert_eq!(
            error.to_string(),
            "the solid failed its check: the edges of a face do not enclose it"
        );
        let remedies = error.remedies();
        assert!(remedies.fixes().is_empty());
        assert!(remedies.hints()[0].contains("near coincidence in the arithmetic"));
    }
}
