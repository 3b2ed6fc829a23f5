//! One piece as it is printed: united, given its socket and pegs, turned to suit the bed, and verified.
//!
//! Lengths are in millimetres.

use super::blueprint::{Blueprint, Fitting};
use crate::geometry::{Hull, Point, Transform, Vector, triangle_normal};
use crate::progress::Stage;
use crate::scene::{Builder, Scene};
use crate::solid::build::{self, Union};
use crate::solid::kit::convex::{self, PARALLEL, ROUNDING};
use crate::solid::kit::footprint::Footprint;
use crate::solid::kit::overhang::overhangs;
use crate::solid::loft::Loft;
use crate::solid::prepare::{Assembly, Primitive};
use crate::solid::report::{mid_air, volume_and_centre};
use crate::solid::triangle_mesh::TriangleMesh;
use crate::solid::union::boundary::{Boundary, BoundaryEdge};
use crate::solid::union::overlaps::Overlaps;
use crate::solid::union::{round, verify};
use crate::solid::{Error, stability};

/// A ledge narrower than this many millimetres, half a common nozzle, prints with no support.
const LEDGE: f64 = 0.2;

/// A piece wants a brim if a tilt of this many degrees would topple it, as a nudge from the nozzle
/// may.
const FIRM_TILT: f64 = 15.;
/// A piece also wants a brim if it has fewer square millimetres on the bed than this.
const FIRM_SOLE: f64 = 25.;

/// A shape to print, once or many times. It rests on z = 0, with the least x and y at 0.
#[derive(Clone)]
pub struct Design {
    pub purpose: Purpose,
    pub mesh: TriangleMesh,
    /// Its convex parts and its pegs, for drawing it.
    pub scene: Scene,
    /// The rigid motion from its blueprint's coordinates to its own.
    pub placement: Transform,
    pub size: [f64; 3],
    pub volume: f64,
    /// Its centre of mass.
    pub centre: Point,
    pub needs_support: bool,
    pub needs_brim: bool,
}

/// What a design is printed for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Pieces of the tree, which the guide calls by this number.
    Piece(usize),
    /// A socket to try, which has this clearance.
    TrialSocket(f64),
    /// The peg to try the sockets with.
    TrialPeg,
}

impl Design {
    /// Unites the blueprint's primitives, each grown by `offset`, into one verified mesh. `bed` is the
    /// printer's width, depth and height.
    pub fn new(
        blueprint: &Blueprint,
        purpose: Purpose,
        offset: f64,
        bed: [f64; 3],
    ) -> Result<Self, Error> {
        let assembly = Assembly::of_primitives(blueprint.primitives.clone(), offset);
        let overlaps = Overlaps::find(&assembly.primitives, offset)?;
        let (mesh, placement) = build::until_sound(|seed| {
            let mut mesh = unite(blueprint, &assembly, &overlaps, seed)?;
            let placement = settle(&mut mesh, bed);
            let overhang_limit = None;
            round::round(&mut mesh, overhang_limit);
            let shells = 1;
            verify::sound(&mesh, shells)?;
            Ok((mesh, placement))
        })?;
        let (volume, centre) = volume_and_centre(&mesh);
        Ok(Self {
            purpose,
            scene: scene(blueprint, &placement)?,
            placement,
            size: mesh.bounds().size(),
            volume,
            centre,
            needs_support: needs_support(&mesh),
            needs_brim: needs_brim(&mesh, centre),
            mesh,
        })
    }
}

/// The union of the piece's primitives, with its pegs and socket added afterwards, so that the offset
/// does not change their sizes.
fn unite(
    blueprint: &Blueprint,
    assembly: &Assembly,
    overlaps: &Overlaps,
    seed: u64,
) -> Result<TriangleMesh, Error> {
    let no_progress = Stage::new(&|_| {}, [0., 1.]);
    let Union { mut boundary, .. } = Union::new(assembly, overlaps, seed, &no_progress)?;
    for fitting in &blueprint.pegs {
        let outwards = fitting.peg.axis();
        add_to_face(&mut boundary, &fitting.peg.surface(), fitting, outwards)?;
    }
    if let Some(fitting) = &blueprint.socket {
        let outwards = -fitting.peg.axis();
        add_to_face(&mut boundary, &fitting.peg.socket(), fitting, outwards)?;
    }
    Ok(boundary.triangulate(&assembly.primitives)?.compacted())
}

/// Puts the loft, which is the surface of a peg or a socket, on its host. The host is the face of the
/// fitting's primitive that looks `outwards`, wherever the union's offset has left that face.
///
/// The union cuts a piece level at the bed. If the face lay there, it has been replaced by the face of
/// that cut, which belongs to no primitive. So such a face may be the host too.
fn add_to_face(
    boundary: &mut Boundary,
    loft: &Loft,
    fitting: &Fitting,
    outwards: Vector,
) -> Result<(), Error> {
    let primitive = fitting.primitive as u32;
    let is_host = |number: &u32| {
        let face = boundary.faces[*number as usize];
        let looks_outwards = face.normal.normalize().dot(&outwards) > PARALLEL;
        looks_outwards && face.primitive.is_none_or(|owner| owner == primitive)
    };
    let has_host = |edge: &&BoundaryEdge| edge.faces.iter().any(is_host);
    let no_face = || Error::Unsound {
        flaw: "a cut has no face for its peg",
    };
    // A face does not know its own plane, so it is found through an edge, which gives a point of it.
    let edge = boundary.edges.iter().find(has_host).ok_or_else(no_face)?;
    let host = edge.faces.into_iter().find(is_host).ok_or_else(no_face)?;
    // The step takes the loft's first ring into the plane of the host.
    let on_host = boundary.vertices[edge.ends[0] as usize];
    let on_first_ring = loft.rings[0][0];
    let step = outwards * outwards.dot(&(on_host - on_first_ring));
    loft.add_to(boundary, host, step, primitive);
    Ok(())
}

/// Turns the mesh to take the least room on the bed, and moves its least corner to the origin. Returns
/// that motion.
fn settle(mesh: &mut TriangleMesh, bed: [f64; 3]) -> Transform {
    let footprint = Footprint::default().with(mesh.vertices.iter().copied());
    let turn = footprint.best_turn(bed);
    mesh.transform(&turn);
    let step = Transform::translation(-Vector::from(mesh.bounds().min));
    mesh.transform(&step);
    // Rounding can leave a socket's mouth a hair above the sole, which a slicer would take for a step.
    // So heights below 1e-9 mm become 0.
    for vertex in &mut mesh.vertices {
        if vertex.z < ROUNDING {
            vertex.z = 0.;
        }
    }
    &step * &turn
}

/// The blueprint's primitives and pegs as convex parts, moved by `placement`. The socket is left out.
fn scene(blueprint: &Blueprint, placement: &Transform) -> Result<Scene, Error> {
    let max_parts = u64::MAX;
    let mut builder = Builder::new(max_parts);
    for primitive in &blueprint.primitives {
        builder.copy(&convex::moved(primitive, placement).part())?;
    }
    for fitting in &blueprint.pegs {
        let corners: Vec<_> = fitting.peg.surface().points().collect();
        let material = blueprint.primitives[fitting.primitive].material;
        if let Some(hull) = Hull::around(&corners) {
            let is_joint = false;
            let peg = Primitive::of_hull(hull, material, is_joint);
            builder.copy(&convex::moved(&peg, placement).part())?;
        }
    }
    Ok(builder.finish()?)
}

/// Whether some of the mesh starts in mid-air, or some triangle overhangs. Triangles that are no wider
/// than `LEDGE`, or lie within `LEDGE` of the bed, do not count.
fn needs_support(mesh: &TriangleMesh) -> bool {
    let hangs = |corners: [Point; 3]| {
        let normal = triangle_normal(corners);
        // The normal is as long as twice the area, so this is the height over the longest side.
        let width = normal.norm() / verify::longest_side(corners);
        overhangs(normal) && width > LEDGE && corners.iter().any(|corner| corner.z > LEDGE)
    };
    mesh.faces().any(hangs) || mid_air::starts(mesh) > 0
}

/// Whether the mesh, with this `centre` of mass, has too little on the bed or topples too easily.
fn needs_brim(mesh: &TriangleMesh, centre: Point) -> bool {
    let is_on_bed = |corners: &[Point; 3]| corners.iter().all(|corner| corner.z == 0.);
    let sole: Vec<_> = mesh.faces().filter(is_on_bed).collect();
    let area: f64 = sole
        .iter()
        .map(|&corners| triangle_normal(corners).norm() / 2.)
        .sum();
    let bed_height = 0.;
    area < FIRM_SOLE || stability::tilt(sole.as_flattened(), centre, bed_height) < FIRM_TILT
}
