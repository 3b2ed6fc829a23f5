//! What goes into one piece, as it lies on the bed, and whether two pieces are alike.

use super::piece::PlannedPiece;
use super::tree::Tree;
use crate::geometry::{IndexMap, Point, Transform, Vector};
use crate::solid::Error;
use crate::solid::kit::convex::{self, Facet, Levels, PARALLEL};
use crate::solid::kit::mark::Mark;
use crate::solid::kit::peg::Peg;
use crate::solid::prepare::{Assembly, Primitive};

/// Pieces are alike if their corners agree to within this many millimetres.
const SAME: f64 = 1e-4;

/// Corners are sorted along this direction. Its components are in no simple ratio, so the symmetries
/// of a tree do not put two corners level. A tie could only make alike pieces count as different.
const OBLIQUE: Vector = Vector::new(0.381_966_011, 0.577_215_665, 0.721_347_52);

/// A piece that is yet to be united.
pub struct Blueprint<'a> {
    pub primitives: Vec<Primitive<'a>>,
    /// The socket at its foot. The first piece has none.
    pub socket: Option<Fitting>,
    pub pegs: Vec<Fitting>,
    /// It is on the foot.
    pub mark: Option<Mark>,
}

/// A peg or a socket, and the primitive whose face has it.
pub struct Fitting {
    pub peg: Peg,
    /// An index into the blueprint's `primitives`.
    pub primitive: usize,
}

/// All the corners of a blueprint, in an order that does not depend on the order of its parts.
/// Materials are left out, so pieces that differ only in colour share a design.
struct Signature(Vec<Point>);

/// The portion of one limb that belongs to a piece: all that lies between the `levels`.
struct Stretch {
    /// Its z runs along the limb.
    frame: Transform,
    levels: Levels,
}

/// The index of the primitive that has the socket. A piece's first node is its foot.
pub const FOOT: usize = 0;

/// Heights within this many millimetres of the bed are on it.
const LEVEL: f64 = 1e-3;

/// No brim holds a piece that has fewer square millimetres on the bed.
const LEAST_SOLE: f64 = 4.;

/// A blueprint for each different piece, in the order in which they are first needed. Sets each piece's
/// `design`.
pub fn of_each_design<'a>(
    tree: &Tree,
    pieces: &mut [PlannedPiece],
    assembly: &Assembly<'a>,
) -> Result<Vec<Blueprint<'a>>, Error> {
    let mut blueprints = Vec::new();
    let mut signatures: Vec<Signature> = Vec::new();
    for number in 0..pieces.len() {
        let blueprint = Blueprint::of_piece(tree, pieces, number, assembly)?;
        let signature = blueprint.signature();
        let known = signatures
            .iter()
            .position(|earlier| earlier.is_like(&signature));
        pieces[number].design = known.unwrap_or(blueprints.len());
        if known.is_none() {
            blueprints.push(blueprint);
            signatures.push(signature);
        }
    }
    Ok(blueprints)
}

impl<'a> Blueprint<'a> {
    /// Piece `number` of the plan, laid on the bed: its limbs, its socket, and a peg for each piece
    /// that goes onto it.
    fn of_piece(
        tree: &Tree,
        pieces: &[PlannedPiece],
        number: usize,
        assembly: &Assembly<'a>,
    ) -> Result<Self, Error> {
        let piece = &pieces[number];
        let portion = |node: usize| &tree.nodes[node].portion;
        let no_volume = || Error::Unsound {
            flaw: "a cut left a limb with no volume",
        };

        // The portions of one limb become one primitive again. The foot's comes first.
        let mut limbs = IndexMap::default();
        for portion in piece.nodes.iter().map(|&node| portion(node)) {
            let stretch = limbs.entry(portion.source).or_insert(Stretch {
                frame: portion.frame,
                levels: portion.levels,
            });
            stretch.levels.start = stretch.levels.start.min(portion.levels.start);
            stretch.levels.end = stretch.levels.end.max(portion.levels.end);
        }
        let mut primitives = Vec::new();
        for (&source, stretch) in &limbs {
            let limb = convex::slice(&assembly.primitives[source], &stretch.frame, stretch.levels);
            primitives.push(limb.ok_or_else(no_volume)?);
        }
        // The foot is shortened by the setback, so that it does not overlap the piece that it goes onto
        // once the union has grown them both.
        if let Some(peg) = piece.peg {
            let beyond_setback = Levels {
                start: piece.setback,
                end: f64::INFINITY,
            };
            let set_back = convex::slice(&primitives[FOOT], &peg.frame, beyond_setback);
            primitives[FOOT] = set_back.ok_or_else(no_volume)?;
        }

        let fitting = |peg: Peg, primitive| Fitting {
            peg: peg.moved(&piece.to_bed),
            primitive,
        };
        let mut pegs = Vec::new();
        for child in pieces.iter().filter(|other| other.parent == Some(number)) {
            // The child's foot sits on a node of this piece, and the primitive of that node gets the
            // peg.
            let seat = tree.nodes[child.foot()].parent;
            let host = seat.and_then(|seat| limbs.get_index_of(&portion(seat).source));
            if let Some(peg) = child.peg
                && let Some(host) = host
            {
                pegs.push(fitting(peg, host));
            }
        }
        let lay = |primitive| convex::moved(primitive, &piece.to_bed);
        Ok(Self {
            primitives: primitives.iter().map(lay).collect(),
            socket: piece.peg.map(|peg| fitting(peg, FOOT)),
            pegs,
            mark: None,
        })
    }

    /// The corners of its primitives and its pegs.
    pub fn corners(&self) -> impl Iterator<Item = Point> {
        let of_pegs = self
            .pegs
            .iter()
            .flat_map(|fitting| fitting.peg.surface().rings.concat());
        self.primitives
            .iter()
            .flat_map(Primitive::corners)
            .chain(of_pegs)
    }

    /// Whether it lies on a face, with nothing below that.
    pub fn has_sole(&self) -> bool {
        let is_sole = |facet: &Facet| {
            -facet.normal.z > PARALLEL && facet.corners[0].z < LEVEL && facet.area >= LEAST_SOLE
        };
        let mut facets = self.primitives.iter().flat_map(convex::facets);
        facets.any(|facet| is_sole(&facet)) && self.corners().all(|corner| corner.z > -LEVEL)
    }

    fn signature(&self) -> Signature {
        let mut corners: Vec<_> = self
            .primitives
            .iter()
            .flat_map(|primitive| primitive.corners())
            .collect();
        // A peg is known by the corners of its socket too, which tell its size, place and turn.
        for fitting in self.socket.iter().chain(&self.pegs) {
            corners.extend(fitting.peg.socket().points());
        }
        corners.sort_by(|a, b| a.coords.dot(&OBLIQUE).total_cmp(&b.coords.dot(&OBLIQUE)));
        Signature(corners)
    }
}

impl Signature {
    /// Whether the two blueprints have the same corners, to within `SAME`.
    fn is_like(&self, other: &Self) -> bool {
        let mut pairs = self.0.iter().zip(&other.0);
        self.0.len() == other.0.len() && pairs.all(|(a, b)| (a - b).amax() < SAME)
    }
}
