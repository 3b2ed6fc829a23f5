//! From a scene to the pieces to unite, at the scale that gives the size asked for.

use super::piece::{self, Piece};
use super::pruning::{self, Kept};
use super::thickening::thicken;
use super::{Base, Error, Options, plaque, plinth, tolerance};
use crate::Scene;
use crate::geometry::{Bounds, Matrix, Point, Transform};
use crate::scene::Part;
use crate::scene::joints::{self, Connectivity, Joint, Tolerance};

/// From the scene's axes, y up, to the printer's, z up.
pub const UPRIGHT: Transform = Transform::linear(Matrix::new(1., 0., 0., 0., 0., -1., 0., 1., 0.));

/// Everything that goes into the union.
pub struct Model<'a> {
    pub pieces: Vec<Piece<'a>>,
    /// Takes the scene to the pieces, but for a relief's squashing.
    pub placement: Transform,
    pub bounds: Bounds,
    /// See [`tolerance::growth`].
    pub growth: f64,
    /// What was put under the tree; never [`Base::Auto`].
    pub base: Base,
    pub kept: u64,
    pub pruned: u64,
    pub thickened: u64,
    /// Pieces that are held only by an edge or a corner.
    pub weak: usize,
}

/// What the rounds of the search for the scale have in common.
struct Plan<'a, 'o> {
    scene: &'a Scene,
    options: &'o Options,
    /// From the scene's axes to the printer's.
    turn: Transform,
    /// The longest side of the scene on those axes, in its own units; a relief's depth is left out.
    extent: f64,
    /// The centre of mass in the scene, if it is known.
    centre: Option<Point>,
    /// Whether a plinth was found to be needed. That stays so, lest the search go to and fro.
    unsteady: bool,
}

impl<'a> Model<'a> {
    /// Pruning, thickening and the base all change the size, and all depend on the scale, so the
    /// model is made again until the two agree.
    ///
    /// `unsteady_about` is the centre of mass, in the scene, of a tree that is known to tip.
    pub fn fit(
        scene: &'a Scene,
        options: &Options,
        unsteady_about: Option<Point>,
    ) -> Result<Self, Error> {
        let turn = match options.relief {
            Some(_) => options.view.unwrap_or(scene.view()).transform(),
            None => UPRIGHT,
        };
        let size = scene.transformed(&turn).bounds().size();
        let depth = if options.relief.is_some() {
            0.
        } else {
            size[2]
        };
        let mut plan = Plan {
            scene,
            options,
            turn,
            extent: size[0].max(size[1]).max(depth),
            centre: unsteady_about,
            unsteady: unsteady_about.is_some(),
        };
        let mut scale = plan.checked(options.ratio(size))?;
        let mut kept = pruning::prune(scene, scale, options)?;
        for round in 0..tolerance::FIT_ROUNDS {
            let model = plan.assemble(&kept, scale)?;
            let ratio = options.ratio(model.bounds.size());
            if (ratio - 1.).abs() < tolerance::FIT {
                return Ok(model);
            }
            scale = plan.checked(scale * ratio)?;
            // After the first correction parts only come back, so the search cannot cycle, and no
            // part is missing that is large enough at the final scale.
            if options.min_feature > 0. && (round == 0 || scale > kept.scale) {
                kept = pruning::prune(scene, scale, options)?;
            }
        }
        Err(Error::DoesNotFit)
    }

    /// The point of the scene that lies at `point` of the finished solid, near enough.
    pub fn to_scene(&self, point: [f64; 3]) -> Point {
        let corner = Point::from(self.bounds.min);
        self.placement
            .inverse()
            .point(corner + Point::from(point).coords)
    }
}

impl<'a> Plan<'a, '_> {
    fn checked(&self, scale: f64) -> Result<f64, Error> {
        let (least, most) = tolerance::SIZES.into_inner();
        let sensible = (least / 100.0..most * 100.).contains(&(scale * self.extent));
        sensible.then_some(scale).ok_or(Error::DoesNotFit)
    }

    fn assemble(&mut self, kept: &Kept<'a>, scale: f64) -> Result<Model<'a>, Error> {
        let growth = tolerance::growth(scale * self.extent);
        // A scene may lie far from its origin, where numbers are coarse.
        let to_origin = Transform::translation(-kept.parts[0].transform.origin.coords);
        let to_printer = &(&Transform::scaling(scale / kept.scale) * &self.turn) * &to_origin;
        let placement = &to_printer * &Transform::scaling(kept.scale);

        let (mut parts, mut thickened) = (kept.parts.clone(), kept.swallowed);
        for part in &mut parts {
            part.transform = &to_printer * &part.transform;
            thickened += u64::from(thicken(part, self.options.min_feature));

            thicken(part, tolerance::THINNEST * growth);
            piece::facet(part, growth);
        }
        let limit = piece::triangle_limit(self.scene);
        if parts
            .iter()
            .map(|part| Piece::of_part(part).triangle_count() as u64)
            .sum::<u64>()
            > limit
        {
            return Err(Error::TooDetailed { limit });
        }

        let (pieces, base, weak) = match self.options.relief {
            Some(depth) => self.lay_down(&parts, &kept.parents, depth, growth),
            None => self.stand_up(parts, &kept.parents, &placement, growth),
        };
        let corners = pieces
            .iter()
            .flat_map(|piece| piece.part().corners().collect::<Vec<_>>());
        let count = kept.parts.len() as u64 + kept.swallowed;
        Ok(Model {
            bounds: Bounds::around(corners).padded(growth),
            pieces,
            placement,
            growth,
            base,
            kept: count,
            pruned: self.scene.part_count() - count,
            thickened,
            weak,
        })
    }

    /// The parts, their joints, and a plinth if one is wanted or needed.
    fn stand_up(
        &mut self,
        mut parts: Vec<Part<'a>>,
        parents: &[Option<usize>],
        placement: &Transform,
        growth: f64,
    ) -> (Vec<Piece<'a>>, Base, usize) {
        let connectivity = self.join(&parts, parents, growth);
        let (connected, weak) = (connectivity.pieces, connectivity.weak);
        let mut tree = pieces(&parts, connectivity.joints);
        let known = self.centre.map(|centre| placement.point(centre));
        let load = plinth::Load::new(&tree, known, growth);
        self.unsteady |= self.options.base == Base::Auto && load.is_unsteady(&connected);
        if self.options.base == Base::None || self.options.base == Base::Auto && !self.unsteady {
            return (tree, Base::None, weak);
        }
        if let Some((trunk, transform)) = load.grounded_trunk(&parts, parents) {
            (parts[trunk].transform, tree[trunk].transform) = (transform, transform);
        }
        let (plinth, base) = plinth::Load::new(&tree, known, growth).plinth(self.options, growth);
        parts.push(plinth);
        let connectivity = self.join(&parts, &[parents, &[None]].concat(), growth);
        (pieces(&parts, connectivity.joints), base, connectivity.weak)
    }

    /// The columns of a relief, and its plate. On a plate nothing can snap off, so only forks are
    /// filled.
    fn lay_down(
        &self,
        parts: &[Part<'a>],
        parents: &[Option<usize>],
        depth: f64,
        growth: f64,
    ) -> (Vec<Piece<'a>>, Base, usize) {
        let (joints, weak) = match (self.options.base, self.options.joints) {
            (Base::None, _) => {
                let connectivity = self.join(parts, parents, growth);
                (connectivity.joints, connectivity.weak)
            }
            (_, true) => (joints::forks(parts, parents, self.tolerance(growth)), 0),
            (_, false) => (Vec::new(), 0),
        };
        let (pieces, base) = plaque::lay_down(&pieces(parts, joints), depth, self.options, growth);
        (pieces, base, weak)
    }

    fn join(&self, parts: &[Part], parents: &[Option<usize>], growth: f64) -> Connectivity {
        match self.options.joints {
            true => joints::join(parts, parents, self.tolerance(growth)),
            false => joints::connectivity(parts, self.tolerance(growth)),
        }
    }

    fn tolerance(&self, growth: f64) -> Tolerance {
        Tolerance {
            neck: self.options.min_feature,
            gap: growth,
        }
    }
}

/// The parts, in order, and then the joints.
fn pieces<'a>(parts: &[Part<'a>], joints: Vec<Joint>) -> Vec<Piece<'a>> {
    let fillings = (joints.into_iter())
        .map(|joint| Piece::of_hull(joint.hull, parts[joint.owner].material, true));
    parts.iter().map(Piece::of_part).chain(fillings).collect()
}
