//! Cutting the solid through the plane of the tree, into halves that lie on their cut faces and are
//! aligned by [pins].
//!
//! The tree stands with z up and its plane square to y. Lengths are in millimetres.

mod pins;

use super::bed::{BETWEEN_HALVES, Bed};
use super::prepare::Assembly;
use super::report::Halves;
use super::triangle_mesh::TriangleMesh;
use super::union::boundary::Boundary;
use super::union::overlaps::Overlaps;
use super::union::shells;
use super::{Error, Options, tolerance};
use crate::Remedies;
use crate::geometry::{DisjointSets, Matrix, Point, Transform, Vector};
use pins::Holes;

/// The front half and the back half.
pub struct Pair {
    /// Side by side along x or y, with the tree's top towards +y.
    pub meshes: [TriangleMesh; 2],
    /// How many separate bodies the two halves have together.
    pub pieces: usize,
    pub report: Halves,
}

#[derive(Clone, Copy)]
enum Side {
    Front,
    Back,
}

/// One half, lying on its cut at z = 0.
struct Half {
    mesh: TriangleMesh,
    /// How many separate bodies the mesh has.
    pieces: usize,
}

/// What is needed to make either half.
struct Cut<'a> {
    whole: &'a Boundary,
    assembly: &'a Assembly<'a>,
    /// Takes `whole` to its final size and place.
    fit: &'a Transform,
    /// The y of the plane of the tree, in that final place.
    plane: f64,
    holes: &'a Holes,
}

/// Cuts the tree in two, drills the holes for the pins, and lays the halves side by side.
///
/// `whole` is the union of the `assembly`, and `fit` takes it to its final size and place, where its
/// width, depth and height are `assembled_size`.
pub fn halves(
    whole: &Boundary,
    assembly: &Assembly,
    fit: &Transform,
    assembled_size: [f64; 3],
    options: &Options,
) -> Result<Pair, Error> {
    let plane = fit.point(Point::new(0., assembly.mid_plane, 0.)).y;
    let holes = Holes::place(assembly, fit, plane, options.wall());
    let cut = Cut {
        whole,
        assembly,
        fit,
        plane,
        holes: &holes,
    };
    let front = cut.half(Side::Front)?;
    let back = cut.half(Side::Back)?;
    let pieces = front.pieces + back.pieces;
    refuse_loose(pieces, options)?;

    let mut meshes = [front.mesh, back.mesh];
    let [width, _, height] = assembled_size;
    let bed = options.fitted_bed();
    lay_side_by_side(&mut meshes, most_compact_axis(width, height, bed));
    if let Some(bed) = bed {
        let step = bed.step_to_middle(meshes[0].bounds().union(meshes[1].bounds()));
        for mesh in &mut meshes {
            mesh.transform(&Transform::translation(step));
        }
    }
    let [front_size, back_size] = meshes
        .each_ref()
        .map(|mesh| Vector::from(mesh.bounds().size()));
    let greater_on_each_axis = front_size.sup(&back_size);
    let report = Halves {
        assembled_size,
        half_size: greater_on_each_axis.into(),
        pins: holes.count(),
        pin_length: holes.pin_length(),
    };
    Ok(Pair {
        meshes,
        pieces,
        report,
    })
}

/// Refuses, with no union, a tree whose halves are sure to fall apart: on one side of the plane, some
/// primitives do not even come near the rest.
pub fn check_halves_hold(
    assembly: &Assembly,
    overlaps: &Overlaps,
    options: &Options,
) -> Result<(), Error> {
    let mut pieces = 0;
    for outwards in [-1., 1.] {
        let plane = outwards * assembly.mid_plane - 4. * assembly.offset;
        let reaches =
            (assembly.primitives.iter()).map(|it| it.part().support(Vector::y() * outwards));
        let is_in_half: Vec<_> = reaches.map(|reach| reach > plane).collect();
        let near = DisjointSets::new(is_in_half.len());
        for own in (0..is_in_half.len()).filter(|&own| is_in_half[own]) {
            pieces += 1;
            let neighbours = overlaps.neighbours[own].iter().map(|&other| other as usize);
            for earlier in neighbours.filter(|&other| other < own && is_in_half[other]) {
                pieces -= usize::from(near.unite(earlier, own));
            }
        }
    }
    refuse_loose(pieces, options)
}

fn refuse_loose(pieces: usize, options: &Options) -> Result<(), Error> {
    if pieces > 2 && !options.allow_loose {
        let remedies = Remedies::default();
        return Err(Error::LooseHalves { pieces, remedies });
    }
    Ok(())
}

impl Cut<'_> {
    /// Turns the tree so that `side` is uppermost, cuts off the other side, and drills the holes.
    fn half(&self, side: Side) -> Result<Half, Error> {
        let lay = self.lay_on_cut(side);
        let turned = self.whole.clone().transformed(&(&lay * self.fit));
        let mut boundary = turned.cut_below(0.);
        self.holes.drill(&mut boundary, &lay);
        let mut mesh = boundary.triangulate(&self.assembly.primitives)?;
        let pieces = shells::keep_outermost(&mut mesh, self.assembly.offset);
        Ok(Half {
            mesh: mesh.compacted(),
            pieces,
        })
    }

    /// Takes the standing tree to where the cut of one half is on z = 0, with that half above it and the
    /// tree's top towards +y. The cut lies a little to the half's own side of the plane of the tree: see
    /// [`tolerance::KERF`].
    fn lay_on_cut(&self, side: Side) -> Transform {
        // The direction along y from the cut into the half.
        let outwards: f64 = match side {
            Side::Front => -1.,
            Side::Back => 1.,
        };
        let kerf = tolerance::KERF * self.assembly.offset;
        let cut_y = self.plane + outwards * kerf;
        // Row by row: the new x is the old x or its opposite, the new y is the old z, and the new z is
        // the old y, counted outwards.
        let turn = Matrix::new(-outwards, 0., 0., 0., 0., 1., 0., outwards, 0.);
        &Transform::linear(turn) * &Transform::translation(Vector::y() * -cut_y)
    }
}

/// Moves the halves into a row along `axis`, which is 0 for x or 1 for y, with a gap between them.
/// Each is first brought to start at x = 0. The tree's foot is at y = 0 already.
fn lay_side_by_side(meshes: &mut [TriangleMesh; 2], axis: usize) {
    let mut start = 0.;
    for mesh in meshes {
        let bounds = mesh.bounds();
        let step = Vector::ith(axis, start) - Vector::x() * bounds.min[0];
        mesh.transform(&Transform::translation(step));
        start = bounds.max[axis] + step[axis] + BETWEEN_HALVES;
    }
}

/// The axis, 0 for x or 1 for y, along which a row of two halves needs the smaller bed. Each half is
/// `width` along x and `length` along y. With no `bed`, a square one is meant.
fn most_compact_axis(width: f64, length: f64, bed: Option<Bed>) -> usize {
    let [bed_width, bed_depth, _] = bed.map_or([1.; 3], |bed| bed.room);
    // The factor by which the bed must be scaled to just hold a rectangle.
    let bed_scale = |x: f64, y: f64| (x / bed_width).max(y / bed_depth);
    let row_along_x = bed_scale(2. * width + BETWEEN_HALVES, length);
    let row_along_y = bed_scale(width, 2. * length + BETWEEN_HALVES);
    if row_along_y < row_along_x { 1 } else { 0 }
}
