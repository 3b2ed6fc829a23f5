//! One piece as it is printed: united, given its socket and pegs, turned to suit the bed, and verified.

use super::likeness;
use crate::geometry::{Point, Transform, Vector, triangle_normal};
use crate::progress::Stage;
use crate::scene::Scene;
use crate::solid::build::{self, Union};
use crate::solid::kit::convex::{PARALLEL, ROUNDING};
use crate::solid::kit::footprint::Footprint;
use crate::solid::kit::mark::Mark;
use crate::solid::kit::overhang::overhangs;
use crate::solid::kit::plan::blueprint::{Blueprint, FOOT, Fitting};
use crate::solid::loft::Loft;
use crate::solid::prepare::Assembly;
use crate::solid::report::{filament, mid_air, support, volume_and_centre};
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
    /// Estimates of the cubic millimetres of filament in it, and in its support.
    pub filament: f64,
    pub support: f64,
    pub mark: Option<Mark>,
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
        let (mesh, placement, mark) = build::until_sound(|seed| {
            let (mut mesh, mark) = unite(blueprint, &assembly, &overlaps, seed)?;
            let placement = settle(&mut mesh, bed);
            let overhang_limit = None;
            round::round(&mut mesh, overhang_limit);
            let shells = 1;
            verify::sound(&mesh, shells)?;
            Ok((mesh, placement, mark))
        })?;
        let (volume, centre) = volume_and_centre(&mesh);
        let mark = mark.map(|mark| mark.moved(&placement));
        let needs_support = needs_support(&mesh, mark);
        Ok(Self {
            purpose,
            filament: filament(&mesh, volume),
            support: if needs_support {
                support::of_mesh(&mesh)
            } else {
                0.
            },
            mark,
            scene: likeness::scene(blueprint, &placement)?,
            placement,
            size: mesh.bounds().size(),
            volume,
            centre,
            needs_support,
            needs_brim: needs_brim(&mesh, centre),
            mesh,
        })
    }

    /// The corners of its sole.
    pub fn feet(&self) -> impl Iterator<Item = Point> {
        let vertices = self.mesh.vertices.iter().copied();
        vertices.filter(|vertex| vertex.z <= LEDGE / 2.)
    }
}

/// The union of the piece's primitives, with its pegs, socket and mark added afterwards, so that the
/// offset does not change their sizes. The mark is returned where the offset has left its face.
fn unite(
    blueprint: &Blueprint,
    assembly: &Assembly,
    overlaps: &Overlaps,
    seed: u64,
) -> Result<(TriangleMesh, Option<Mark>), Error> {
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
    let mut mark = blueprint.mark;
    if let Some(mark) = &mut mark {
        let (host, step) = host(
            &boundary,
            FOOT as u32,
            mark.frame.axis(2),
            mark.frame.origin,
        )?;
        mark.frame.origin += step;
        mark.sink_into(&mut boundary, host, FOOT as u32);
    }
    Ok((
        boundary.triangulate(&assembly.primitives)?.compacted(),
        mark,
    ))
}

/// Puts the loft, which is the surface of a peg or a socket, on its [host].
fn add_to_face(
    boundary: &mut Boundary,
    loft: &Loft,
    fitting: &Fitting,
    outwards: Vector,
) -> Result<(), Error> {
    let primitive = fitting.primitive as u32;
    let (host, step) = host(boundary, primitive, outwards, loft.rings[0][0])?;
    loft.add_to(boundary, host, step, primitive);
    Ok(())
}

/// The number of the face of `primitive` that looks `outwards`, and the step that takes `point` into its
/// plane, wherever the union's offset has left that.
///
/// The union cuts a piece level at the bed. If the face lay there, it has been replaced by the face of
/// that cut, which belongs to no primitive. So such a face may be the host too.
fn host(
    boundary: &Boundary,
    primitive: u32,
    outwards: Vector,
    point: Point,
) -> Result<(u32, Vector), Error> {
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
    let on_host = boundary.vertices[edge.ends[0] as usize];
    Ok((host, outwards * outwards.dot(&(on_host - point))))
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

/// Whether some of the mesh starts in mid-air, or some triangle overhangs. Triangles that are no wider
/// than `LEDGE`, or lie within `LEDGE` of the bed, do not count. Nor does the `mark`, which is bridged.
fn needs_support(mesh: &TriangleMesh, mark: Option<Mark>) -> bool {
    let hangs = |corners: [Point; 3]| {
        let normal = triangle_normal(corners);
        // The normal is as long as twice the area, so this is the height over the longest side.
        let width = normal.norm() / verify::longest_side(corners);
        overhangs(normal) && width > LEDGE && corners.iter().any(|corner| corner.z > LEDGE)
    };
    let is_of_mark =
        |corners: &[Point; 3]| mark.is_some_and(|mark| corners.iter().all(|&it| mark.holds(it)));
    mesh.faces()
        .any(|corners| hangs(corners) && !is_of_mark(&corners))
        || mid_air::starts(mesh) > 0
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
