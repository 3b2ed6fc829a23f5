//! The trial fit: a small peg, and sockets at a few clearances, to find the one that suits a printer.
//!
//! Each socket is in a block of its own, printed mouth down as the kit's are. Studs on top tell the
//! blocks apart: one on the tightest, two on the next, and so on.
//! The peg leans as the kit's own do, since a leaning peg prints less truly than an upright one.

use std::borrow::Cow;

use super::{Design, Purpose};
use crate::geometry::{Bounds, Hull, Matrix, Point, Polyhedron, Transform, Vector};
use crate::scene::Material;
use crate::solid::kit::convex;
use crate::solid::kit::overhang::STEEPEST;
use crate::solid::kit::peg::Peg;
use crate::solid::kit::plan::Plan;
use crate::solid::kit::plan::blueprint::{Blueprint, Fitting};
use crate::solid::prepare::Primitive;
use crate::solid::{Error, tolerance};

/// Clearances differ by this many millimetres. Around the default, five of them run from a press fit
/// to a loose one.
const STEP: f64 = 0.05;
const SOCKETS: u32 = 5;

/// In millimetres: a peg of middling size, in blocks that fingers can hold.
const PEG_WIDTH: f64 = 4.;
const BLOCK_SIDE: f64 = 12.;
const BLOCK_HEIGHT: f64 = 9.;

/// The thickness of the slab under the peg's block. The union draws a sole down to the bed by stretching
/// its primitive, which would tilt the block's sloping face.
const SLAB: f64 = 2.;

/// The side of a stud, which is also the gap between two. Five studs and their gaps just fit a block.
const STUD: f64 = 1.2;

/// The peg, and the sockets from one step tighter than `clearance` upwards. If that step would make
/// the clearance negative, the sockets start at `clearance`. `bed` is the size of the printer's bed.
pub fn trial_fit(plan: &Plan, clearance: f64, bed: [f64; 3]) -> Result<Vec<Design>, Error> {
    let offset = tolerance::offset(BLOCK_SIDE);
    let block = || cuboid(Point::origin(), BLOCK_SIDE, BLOCK_HEIGHT);
    let peg = leaning_peg(typical_lean(plan))?;
    let mut designs = vec![Design::new(&peg, Purpose::TrialPeg, offset, bed)?];

    let tightest = if clearance >= STEP {
        clearance - STEP
    } else {
        clearance
    };
    for steps_looser in 0..SOCKETS {
        let trial_clearance = tightest + f64::from(steps_looser) * STEP;
        let mut primitives = vec![block()];
        let last_stud = steps_looser;
        for stud in 0..=last_stud {
            // The studs' middles are two sides apart, in a row that is centred on the block.
            let x = STUD * (f64::from(2 * stud) - f64::from(last_stud));
            primitives.push(cuboid(Point::new(x, 0., BLOCK_HEIGHT), STUD, STUD));
        }
        let socket = Blueprint {
            primitives,
            socket: Some(fitting(Transform::IDENTITY, trial_clearance)),
            pegs: Vec::new(),
            mark: None,
        };
        let purpose = Purpose::TrialSocket(trial_clearance);
        designs.push(Design::new(&socket, purpose, offset, bed)?);
    }
    Ok(designs)
}

/// The sine of the median lean of the plan's pegs as they are printed, but no more than needs no support.
fn typical_lean(plan: &Plan) -> f64 {
    let pegs = plan
        .pieces
        .iter()
        .flat_map(|piece| &plan.blueprints[piece.design].pegs);
    let mut sines: Vec<_> = pegs.map(|fitting| fitting.peg.axis().xy().norm()).collect();
    sines.sort_by(f64::total_cmp);
    sines
        .get(sines.len() / 2)
        .map_or(0., |median| median.min(STEEPEST - 1e-3))
}

/// A block with a sloping face, and on that a peg that leans towards +x by the angle with this `sine`.
fn leaning_peg(sine: f64) -> Result<Blueprint<'static>, Error> {
    let half = BLOCK_SIDE / 2.;
    let cosine = (1. - sine * sine).sqrt();
    let downhill = Vector::new(cosine, 0., -sine);
    let face = Transform {
        axes: Matrix::from_columns(&[downhill, Vector::y(), Vector::new(sine, 0., cosine)]),
        origin: Point::new(0., 0., PEG_WIDTH + half * sine),
    };
    let mut corners = Vec::new();
    for y in [-half, half] {
        let [high, low] = [-half, half].map(|x| face.point(Point::new(x, y, 0.)));
        corners.extend([
            high,
            low,
            Point::new(-half, y, SLAB / 2.),
            Point::new(low.x, y, SLAB / 2.),
        ]);
    }
    // The hull is made on the axes of the face, along which the union grows it, so that the face does not tilt.
    let to_face = face.inverse();
    let corners: Vec<_> = corners
        .into_iter()
        .map(|corner| to_face.point(corner))
        .collect();
    let hull = Hull::around(&corners).ok_or(Error::Unsound {
        flaw: "the block of the trial fit has no volume",
    })?;
    let is_joint = false;
    let block = Primitive::of_hull(hull, Material::default(), is_joint);
    // A clearance widens only a socket.
    let no_clearance = 0.;
    Ok(Blueprint {
        primitives: vec![
            convex::moved(&block, &face),
            cuboid(Point::origin(), BLOCK_SIDE, SLAB),
        ],
        socket: None,
        pegs: vec![fitting(face, no_clearance)],
        mark: None,
    })
}

/// A peg or a socket on a block, which is primitive 0.
fn fitting(frame: Transform, clearance: f64) -> Fitting {
    Fitting {
        peg: Peg::upright(frame, PEG_WIDTH, clearance),
        primitive: 0,
    }
}

/// A box with a square base. `foot` is the middle of its underside.
fn cuboid(foot: Point, side: f64, height: f64) -> Primitive<'static> {
    let least = foot - Vector::new(side, side, 0.) / 2.;
    let most = least + Vector::new(side, side, height);
    Primitive {
        transform: Bounds::around([least, most]).cell(),
        polyhedron: Cow::Owned(Polyhedron::cube()),
        material: Material::default(),
        is_joint: false,
    }
}
