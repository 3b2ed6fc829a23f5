//! From a scene to the primitives to unite, at the scale that gives the size asked for.
//!
//! The method is fixed-point iteration. Each round assembles the tree at one scale, measures it, and
//! multiplies the scale by the ratio of the size asked for to the size found. The small error that is
//! left is taken out after the union, by `Assembly::exact_fit`.

use super::assembly::{self, Assembly};
use super::mid_plane::MidPlane;
use super::mount::{Mounted, Mounter};
use super::primitive::{self, Z_UP};
use super::prune::{self, Kept};
use super::thicken::thicken;
use crate::geometry::{Point, Transform};
use crate::scene::{Colour, Part, Scene};
use crate::solid::{Error, Options, tolerance};

/// The search has run away if a scale takes the scene this many times beyond the sizes that can be asked
/// for. The margin is wide because the scene is measured before pruning, thickening and the base have
/// changed its size.
const RUNAWAY: f64 = 100.;

/// What the rounds of the search for the scale have in common. A scale is in millimetres to a unit of
/// the scene.
struct ScaleSearch<'a, 'o> {
    scene: &'a Scene,
    palette: &'a [Colour],
    options: &'o Options,
    /// The rotation from the scene's axes to the printer's.
    turn: Transform,
    /// The longest side of the scene on the printer's axes, in the scene's units. A relief's depth is
    /// left out.
    extent: f64,
    /// Remembers from round to round whether the tree has needed a plinth.
    mounter: Mounter<'o>,
}

impl<'a> Assembly<'a> {
    /// The scene's primitives, at the size that the options ask for.
    ///
    /// Pruning, thickening and the base all change the size, and all depend on the scale, so the
    /// assembly is made again until the size and the scale agree.
    ///
    /// `unstable_about` is the centre of mass, in the scene, of a tree that is known to tip.
    pub fn fit(
        scene: &'a Scene,
        palette: &'a [Colour],
        options: &Options,
        unstable_about: Option<Point>,
    ) -> Result<Self, Error> {
        let turn = match options.relief {
            Some(_) => options.view.unwrap_or(scene.view()).transform(),
            None => Z_UP,
        };
        let size = scene.transformed(&turn).bounds().size();
        let [along_x, along_y, along_z] = size;
        let mut extent = along_x.max(along_y);
        if options.relief.is_none() {
            extent = extent.max(along_z);
        }
        let mut search = ScaleSearch {
            scene,
            palette,
            options,
            turn,
            extent,
            mounter: Mounter::new(options, unstable_about),
        };

        let mut scale = options.ratio(size);
        search.refuse_runaway(scale)?;
        let mut kept = prune::prune(scene, scale, options)?;
        for round in 0..tolerance::FIT_ROUNDS {
            let assembly = search.assemble(&kept, scale)?;
            let ratio = assembly.ratio(assembly.bounds, options);
            if (ratio - 1.).abs() < tolerance::FIT {
                return Ok(assembly);
            }
            scale *= ratio;
            search.refuse_runaway(scale)?;
            // After the first round the scene is pruned again only at a larger scale, which can only
            // bring parts back. So the search cannot cycle between two sets of parts, and no part is
            // missing that is large enough at the final scale.
            if options.min_feature > 0. && (round == 0 || scale > kept.scale) {
                kept = prune::prune(scene, scale, options)?;
            }
        }
        Err(Error::does_not_fit())
    }
}

impl<'a> ScaleSearch<'a, '_> {
    /// Fails if `scale` is not a number, or has [run away](RUNAWAY).
    fn refuse_runaway(&self, scale: f64) -> Result<(), Error> {
        let (least, most) = tolerance::SIZES.into_inner();
        let sensible = least / RUNAWAY..most * RUNAWAY;
        if sensible.contains(&(scale * self.extent)) {
            Ok(())
        } else {
            Err(Error::does_not_fit())
        }
    }

    /// One round of the search: the kept parts at `scale`, thickened, faceted, joined, and put on their
    /// plinth or backing.
    fn assemble(&mut self, kept: &Kept<'a>, scale: f64) -> Result<Assembly<'a>, Error> {
        // The millimetres by which the union will grow each part, so that parts that touch overlap.
        let offset = tolerance::offset(scale * self.extent);
        // The cut between two halves takes a thin slice off each, so it removes any smaller overhang.
        let harmless_overhang = tolerance::KERF * offset;
        let plane_of_kept = MidPlane::of(&kept.parts, harmless_overhang);
        let to_printer = self.kept_to_printer(kept, &plane_of_kept, scale);
        let placement = &to_printer * &Transform::scaling(kept.scale);

        let plane = plane_of_kept.transformed(&to_printer);
        let kept_count = kept.parts.len() as u64 + kept.absorbed;
        let pruned = self.scene.part_count() - kept_count;

        let mut parts = kept.parts.clone();
        // An absorbed part was too thin as well. It lies hidden within a part that is thickened.
        let mut thickened = kept.absorbed;
        for part in &mut parts {
            part.transform = &to_printer * &part.transform;
            let too_thin_to_print = thicken(part, self.options.min_feature);
            let too_thin_to_unite = thicken(part, tolerance::THINNEST * offset);
            let too_thin_to_halve = self.options.is_halved()
                && plane.is_exact
                && plane.deepen(part, self.options.min_feature, harmless_overhang);
            if too_thin_to_print || too_thin_to_unite || too_thin_to_halve {
                thickened += 1;
            }
            primitive::facet(part, offset);
        }
        self.refuse_too_many_triangles(&parts)?;

        let Mounted {
            mut primitives,
            parents,
            base,
            weak,
            pieces,
        } = match self.options.relief {
            Some(depth) => {
                self.mounter
                    .lay_down(&parts, &kept.parents, self.palette, depth, offset)?
            }
            None => self
                .mounter
                .stand_up(parts, &kept.parents, &placement, pruned > 0, offset)?,
        };
        if plane.is_exact {
            for joint in primitives.iter_mut().filter(|primitive| primitive.is_joint) {
                plane.even_out(joint, harmless_overhang);
            }
        }
        Ok(Assembly {
            bounds: assembly::bounds(&primitives, offset),
            primitives,
            parents,
            placement,
            mid_plane: plane.point.y,
            is_plane_tree: plane.is_exact,
            palette: self.palette,
            offset,
            base,
            kept: kept_count,
            pruned,
            thickened,
            weak,
            pieces,
        })
    }

    /// Takes the kept parts, which are at the scale at which they were pruned, to `scale` and to the
    /// printer's axes. A tree that is to be split is also turned so that its `plane` faces the front.
    fn kept_to_printer(&self, kept: &Kept, plane: &MidPlane, scale: f64) -> Transform {
        // A scene may lie far from its origin, where numbers are coarse, so its first part is moved
        // there.
        let to_origin = Transform::translation(-kept.parts[0].transform.origin.coords);
        let turn = if self.options.is_halved() {
            &self.turn * &plane.to_front()
        } else {
            self.turn
        };
        &(&Transform::scaling(scale / kept.scale) * &turn) * &to_origin
    }

    fn refuse_too_many_triangles(&self, parts: &[Part]) -> Result<(), Error> {
        let limit = primitive::triangle_limit(self.scene);
        if parts.iter().map(primitive::triangle_count).sum::<u64>() > limit {
            return Err(primitive::too_detailed(parts, limit));
        }
        Ok(())
    }
}
