//! Blind holes in the cut faces, for offcuts of filament that align the halves.
//!
//! A site is a place where a hole might go. Sites are tried at a few points of each thick primitive,
//! and a few that have room and lie far apart are chosen.

use crate::geometry::{CELL_CENTRE, Point, Transform, Vector, sin_cos_degrees};
use crate::scene::Part;
use crate::solid::loft::Loft;
use crate::solid::prepare::Assembly;
use crate::solid::union::boundary::Boundary;

/// A hole is a prism of so many sides, about 1.9 mm wide: a printed hole comes out narrower, and must
/// take 1.75 mm. With the default walls, it just fits the plinth of a tree of the default height.
const SIDES: u32 = 12;
const RADIUS: f64 = 0.975;

/// The height of a hole's pointed roof, in millimetres. The roof leans 34° from the vertical, so it
/// needs no support.
const ROOF: f64 = 1.4;

/// The depths that a hole may have below its roof, in millimetres. The deeper is taken if it gives two
/// holes, or as many as the shallower does.
const DEPTHS: [f64; 2] = [3., 2.];

/// A pin is this much shorter than its two holes, so that a rough cut does not hold the halves apart.
const PLAY: f64 = 1.;

/// A hole is tried at the centre of each primitive's cell, and at these fractions of the cell from
/// there along each axis.
const SITES: [f64; 4] = [-0.4, -0.25, 0.25, 0.4];

/// Three pins are more than enough to keep the halves from sliding or turning.
const MOST_HOLES: usize = 3;

/// The holes of a pair of halves.
pub struct Holes {
    sites: Vec<HoleSite>,
    /// The depth of every hole, without its roof.
    depth: f64,
}

#[derive(Clone, Copy)]
struct HoleSite {
    /// On the plane of the cut, in the assembled solid.
    centre: Point,
    /// The primitive that holds the hole with its walls, in both halves.
    primitive: u32,
    /// The greatest depth of hole that the primitive holds.
    greatest_depth: f64,
}

impl Holes {
    /// Holes that lie far apart on y = `plane`, each with `wall` millimetres around it inside one
    /// primitive. There may be none. `fit` takes the assembly to the finished solid.
    pub fn place(assembly: &Assembly, fit: &Transform, plane: f64, wall: f64) -> Self {
        let sites = candidate_sites(assembly, fit, plane, wall);
        let [deep, shallow] = DEPTHS.map(|depth| {
            let roomy: Vec<_> = sites
                .iter()
                .copied()
                .filter(|site| site.greatest_depth >= depth)
                .collect();
            Self {
                sites: far_apart(&roomy, 2. * RADIUS + wall),
                depth,
            }
        });
        // Two pins keep the halves from turning, so a third is not worth shallower holes.
        if deep.count() >= shallow.count().min(2) {
            deep
        } else {
            shallow
        }
    }

    pub fn count(&self) -> usize {
        self.sites.len()
    }

    pub fn pin_length(&self) -> f64 {
        2. * self.depth - PLAY
    }

    /// Adds the holes to a half whose last face is the cut, on z = 0, where `lay` has put it.
    pub fn drill(&self, half: &mut Boundary, lay: &Transform) {
        let cut = half.faces.len() as u32 - 1;
        for site in &self.sites {
            let centre = lay.point(site.centre);
            let at = |[x, y]: [f64; 2], z| Point::new(centre.x + x, centre.y + y, z);
            // The cut faces down, so anticlockwise from outside is clockwise from above.
            let ring = |z| (0..SIDES).rev().map(|side| at(corner(side), z)).collect();
            let hole = Loft {
                rings: vec![ring(0.), ring(self.depth)],
                apex: at([0., 0.], self.depth + ROOF),
            };
            let no_move = Vector::zeros();
            hole.add_to(half, cut, no_move, site.primitive);
        }
    }
}

/// The [`SITES`] and the centre of each primitive that is thick enough, projected onto y = `plane`.
fn candidate_sites(assembly: &Assembly, fit: &Transform, plane: f64, wall: f64) -> Vec<HoleSite> {
    let mut sites = Vec::new();
    for (primitive, number) in assembly.primitives.iter().zip(0..) {
        let part = Part {
            transform: fit * &primitive.transform,
            ..primitive.part()
        };
        // This only skips parts that are plainly too thin. `greatest_depth` makes the exact test.
        if part.thickness() < RADIUS + 2. * wall {
            continue;
        }
        let steps = (0..3).flat_map(|axis| SITES.map(|step| Vector::ith(axis, step)));
        for step in steps.chain([Vector::zeros()]) {
            let mut centre = part.transform.point(CELL_CENTRE + step);
            centre.y = plane;
            sites.push(HoleSite {
                centre,
                primitive: number,
                greatest_depth: greatest_depth(&part, centre, wall),
            });
        }
    }
    sites
}

/// The corner at which a side of a hole starts, measured from the hole's axis in the plane of the cut.
/// The half step turns a flat side, and not a corner, towards the tree's top and bottom.
fn corner(side: u32) -> [f64; 2] {
    let (sin, cos) = sin_cos_degrees(360. * (f64::from(side) + 0.5) / f64::from(SIDES));
    [RADIUS * cos, RADIUS * sin]
}

/// How deep holes may go both ways along y from `centre`, and stay `wall` within every face. It is
/// negative if there is no room for a hole at all.
fn greatest_depth(part: &Part, centre: Point, wall: f64) -> f64 {
    let normals = part.transform.normal_matrix();
    let rim: Vec<_> = (0..SIDES).map(corner).collect();
    let depths = part.polyhedron.faces.iter().map(|face| {
        let normal = (normals * part.polyhedron.normal(face)).normalize();
        let vertex = part.polyhedron.vertices[face.corners[0] as usize];
        let on_face = part.transform.point(vertex);
        let of_rim = rim.iter().map(|[x, z]| normal.x * x + normal.z * z);
        // How far a hole of no depth reaches towards the face, by its rim or by the tip of its roof.
        let reach = of_rim.fold(ROOF * normal.y.abs(), f64::max);
        let spare = normal.dot(&(on_face - centre)) - wall - reach;
        // Each millimetre of depth takes the hole `|normal.y|` nearer to the face. A face that is
        // parallel to y divides by zero: to +∞ if the hole clears it, and to -∞ if not.
        spare / normal.y.abs()
    });
    depths.fold(f64::INFINITY, f64::min)
}

/// Up to `MOST_HOLES` sites that are at least `least_distance` apart, by farthest-point sampling. It
/// starts from the site that is farthest from the first.
fn far_apart(sites: &[HoleSite], least_distance: f64) -> Vec<HoleSite> {
    let Some(&first) = sites.first() else {
        return Vec::new();
    };
    let start = farthest_from(&[first], sites).unwrap_or(first);
    let mut chosen = vec![start];
    while chosen.len() < MOST_HOLES
        && let Some(site) = farthest_from(&chosen, sites)
        && distance_to_nearest(&site, &chosen) >= least_distance
    {
        chosen.push(site);
    }
    chosen
}

/// The one of `sites` whose nearest neighbour among `others` is farthest away.
fn farthest_from(others: &[HoleSite], sites: &[HoleSite]) -> Option<HoleSite> {
    let measured = sites
        .iter()
        .map(|site| (distance_to_nearest(site, others), site));
    let (_, farthest) = measured.max_by(|(one, _), (other, _)| one.total_cmp(other))?;
    Some(*farthest)
}

fn distance_to_nearest(site: &HoleSite, others: &[HoleSite]) -> f64 {
    let distances = others
        .iter()
        .map(|other| (other.centre - site.centre).norm());
    distances.fold(f64::INFINITY, f64::min)
}
