//! Finding each design a mark, on a face that assembly hides: beside its socket, or under the tree.

use super::blueprint::{Blueprint, FOOT};
use super::piece::PlannedPiece;
use super::sites::Site;
use crate::geometry::{Matrix, Point, Transform, Vector, centroid, sin_cos_degrees};
use crate::solid::kit::convex::{self, PARALLEL};
use crate::solid::kit::footprint::Footprint;
use crate::solid::kit::mark::{DEPTH, Mark, Sign};
use crate::solid::kit::peg::Room;

/// The sides of a pixel that are tried, in millimetres. The least is two lines from a common nozzle, and
/// makes digits 4 mm high.
const PIXELS: [f64; 4] = [1.6, 1.2, 1., 0.8];

/// The millimetres between a mark and its socket, or the edge of its face: more than one line.
const MARGIN: f64 = 0.5;

/// More dots than this are easily miscounted.
const MOST_DOTS: usize = 6;

/// Pieces with no mark are told apart if one is this many times as long as the other. It is so much
/// that the smaller is at least 15% shorter.
const DISTINCT: f64 = 1.18;

/// The face at the foot of one piece.
struct Foot<'r> {
    /// In the tree. The origin is on the face, or at the root of its peg, and z runs into the piece.
    frame: Transform,
    room: &'r Room,
    /// The corners of the socket's mouth in that frame, if there is one.
    mouth: Vec<Point>,
}

/// Marks each blueprint that has room. Returns those that have none, and could be mistaken for an
/// earlier one that has none.
pub fn mark_all(
    blueprints: &mut [Blueprint],
    pieces: &[PlannedPiece],
    sites: &[Option<Site>],
) -> Vec<usize> {
    let underside = underside(&pieces[0], blueprints);
    let foot = |piece: &PlannedPiece| match (piece.peg, &sites[piece.foot()]) {
        (Some(peg), Some(site)) => Some(Foot {
            frame: peg.frame,
            room: &site.room,
            mouth: peg
                .moved(&peg.frame.inverse())
                .socket()
                .rings
                .swap_remove(0),
        }),
        _ => underside.as_ref().map(|(frame, room)| Foot {
            frame: *frame,
            room,
            mouth: Vec::new(),
        }),
    };

    let mut dots = 0;
    let mut unmarked_lengths: Vec<f64> = Vec::new();
    let mut mistakable = Vec::new();
    for (design, blueprint) in blueprints.iter_mut().enumerate() {
        let copies: Vec<_> = pieces.iter().filter(|it| it.design == design).collect();
        let feet: Vec<_> = copies.iter().filter_map(|piece| foot(piece)).collect();
        let mut mark = place(Sign::Number(design + 1), &feet);
        if mark.is_none() && dots < MOST_DOTS {
            mark = place(Sign::Dots(dots + 1), &feet);
            dots += usize::from(mark.is_some());
        }
        if let Some(mark) = mark {
            blueprint.mark = Some(mark.moved(&(&copies[0].to_bed * &feet[0].frame)));
            continue;
        }
        let length = Footprint::default().with(blueprint.corners()).length();
        let is_like = |other: &f64| length.max(*other) < DISTINCT * length.min(*other);
        if unmarked_lengths.iter().any(is_like) {
            mistakable.push(design);
        } else {
            unmarked_lengths.push(length);
        }
    }
    mistakable
}

/// The frame and the room of the face that the `first` piece stands on, if it has one. A cut may have
/// left it only some of the tree's.
fn underside(first: &PlannedPiece, blueprints: &[Blueprint]) -> Option<(Transform, Room)> {
    let on_bed = &blueprints[first.design].primitives[FOOT];
    let mut above = convex::facets(&convex::moved(on_bed, &first.to_bed.inverse()));
    let sole = above.iter().position(|face| -face.normal.z > PARALLEL)?;
    let middle = centroid(&above.swap_remove(sole).corners);
    let room = Room {
        below: Vec::new(),
        above,
        setback: 0.,
        least_width: 0.,
    };
    Some((Transform::translation(middle.coords), room))
}

/// The largest mark that fits all the `feet` of alike pieces, in the frame that each of them has. The
/// socket is above it as it is read.
fn place(sign: Sign, feet: &[Foot]) -> Option<Mark> {
    let mouth = &feet.first()?.mouth;
    let [_, rows] = sign.size();
    let candidate = |pixel: f64, degrees: u32| {
        let (sin, cos) = sin_cos_degrees(f64::from(degrees));
        let up = Vector::new(-sin, cos, 0.);
        let outwards = -Vector::z();
        let past_mouth = |corner: &Point| MARGIN + rows * pixel / 2. - up.dot(&corner.coords);
        let distance = mouth.iter().map(past_mouth).fold(0., f64::max);
        let frame = Transform {
            axes: Matrix::from_columns(&[up.cross(&outwards), up, outwards]),
            origin: Point::from(up * -distance),
        };
        Mark { sign, frame, pixel }
    };
    let turns = |pixel| {
        (0..360)
            .step_by(15)
            .map(move |degrees| candidate(pixel, degrees))
    };
    let mut candidates = PIXELS.into_iter().flat_map(turns);
    candidates.find(|mark| feet.iter().all(|foot| foot.hides(mark)))
}

impl Foot<'_> {
    /// Whether the pocket lies within the piece, and is covered by the face that the piece sits on.
    fn hides(&self, mark: &Mark) -> bool {
        let inwards = self.frame.axis(2);
        let depths = [self.room.setback, self.room.setback + DEPTH];
        mark.moved(&self.frame).corners().iter().all(|&corner| {
            let is_within = |&depth: &f64| self.room.holds_above(corner + inwards * depth, MARGIN);
            self.room.holds_below(corner, 0.) && depths.iter().all(is_within)
        })
    }
}
