//! Which of its neighbours decide what shows of a facet.
//!
//! In a crowd, a few neighbours hide all or most of a facet, and the others meet it only where it is
//! hidden already. Those give no edge and take none away, so they need not be cut by its plane.
//!
//! The facet is worn away piece by piece. A neighbour that holds the middle of a piece is chosen, and
//! what lies outside it makes new convex pieces. If none holds the middle, the piece shows, and all
//! that come near it are chosen.

use super::polytope::{Polytope, PolytopeFacet};
use crate::geometry::{Bounds, Point, centroid, cycle};

/// So few neighbours are all chosen, since that is quicker than choosing among them.
const FEW: usize = 12;

/// The most times that pieces of one facet are split. A facet that takes more is large beside its
/// neighbours, and needs most of them. This changes only the speed.
const MOST_SPLITS: usize = 64;

/// A neighbour is near a piece unless this many millimetres part them. It is far more than rounding can
/// move the plane of even a sliver, and one neighbour too many does no harm.
const NEAR: f64 = 1e-3;

/// A polytope that may overlap the one in hand.
#[derive(Clone, Copy)]
pub struct Neighbour<'a> {
    pub polytope: &'a Polytope,
    /// Whether the edges in which the two cross are found here. They fall to the polytope with fewer
    /// neighbours to test them against.
    pub is_ours: bool,
}

/// The neighbours of one polytope, to choose from for each of its facets.
pub struct Covers<'a> {
    /// The one that last hid something comes first, since it is likely to hide the next thing too.
    neighbours: Vec<Neighbour<'a>>,
}

impl<'a> Covers<'a> {
    pub fn new(own: &Polytope, mut neighbours: Vec<Neighbour<'a>>) -> Self {
        let shared = |neighbour: &Neighbour| shared_volume(own.bounds, neighbour.polytope.bounds);
        neighbours.sort_by_cached_key(|neighbour| std::cmp::Reverse(shared(neighbour).to_bits()));
        Self { neighbours }
    }

    /// The neighbours that the facet with these `corners` must be cut by, in the order of their numbers.
    /// `None` if all of it is hidden.
    pub fn of(&mut self, corners: &[Point]) -> Option<Vec<Neighbour<'a>>> {
        if self.holder_of(corners).is_some() {
            return None;
        }
        let bounds = Bounds::around(corners.iter().copied());
        let meets = |neighbour: &Neighbour| neighbour.polytope.bounds.meets(&bounds);
        let meeting = self.neighbours.iter().copied().filter(meets);
        let mut chosen: Vec<_> = meeting.take(FEW + 1).collect();
        if chosen.len() > FEW {
            chosen = self.by_pieces(corners)?;
        }
        chosen.sort_unstable_by_key(|it| it.polytope.first_facet);
        chosen.dedup_by_key(|it| it.polytope.first_facet);
        Some(chosen)
    }

    /// The same in no order, and with repeats.
    fn by_pieces(&mut self, corners: &[Point]) -> Option<Vec<Neighbour<'a>>> {
        let mut chosen = Vec::new();
        let mut shown = Vec::new();
        let mut pieces = vec![corners.to_vec()];
        while let Some(piece) = pieces.pop() {
            if chosen.len() < MOST_SPLITS
                && let Some(cover) = self.holder_of(&[centroid(&piece)])
            {
                chosen.push(cover);
                subtract(piece, cover.polytope, &mut pieces);
            } else {
                shown.push(piece);
            }
        }
        if shown.is_empty() {
            return None;
        }
        let around = |piece: &Vec<Point>| Bounds::around(piece.iter().copied()).padded(NEAR);
        let boxes: Vec<_> = shown.iter().map(around).collect();
        let around_all = boxes.iter().copied().fold(Bounds::EMPTY, Bounds::union);
        for &neighbour in &self.neighbours {
            let polytope = neighbour.polytope;
            let is_near = |(piece, bounds): (&Vec<Point>, _)| {
                polytope.bounds.meets(bounds) && !is_beyond_a_facet(piece, polytope)
            };
            if polytope.bounds.meets(&around_all) && shown.iter().zip(&boxes).any(is_near) {
                chosen.push(neighbour);
            }
        }
        Some(chosen)
    }

    /// A neighbour that has all the points inside it.
    fn holder_of(&mut self, points: &[Point]) -> Option<Neighbour<'a>> {
        let bounds = Bounds::around(points.iter().copied());
        let holds = |Neighbour { polytope, .. }: &Neighbour| {
            polytope.bounds.contains(&bounds) && polytope.contains(points)
        };
        let place = self.neighbours.iter().position(holds)?;
        self.neighbours[..=place].rotate_right(1);
        Some(self.neighbours[0])
    }
}

fn is_beyond_a_facet(polygon: &[Point], polytope: &Polytope) -> bool {
    let is_beyond = |facet: &PolytopeFacet| polygon.iter().all(|it| facet.height(it) > NEAR);
    polytope.facets.iter().any(is_beyond)
}

fn shared_volume(a: Bounds, b: Bounds) -> f64 {
    let side = |axis: usize| a.max[axis].min(b.max[axis]) - a.min[axis].max(b.min[axis]);
    (0..3).map(|axis| side(axis).max(0.)).product()
}

/// Adds to `outside` the convex pieces of the convex polygon that lie outside the polytope.
fn subtract(mut polygon: Vec<Point>, polytope: &Polytope, outside: &mut Vec<Vec<Point>>) {
    for facet in &polytope.facets {
        if polygon.iter().any(|corner| facet.height(corner) > 0.) {
            let [in_front, behind] = split(&polygon, facet);
            outside.push(in_front);
            polygon = behind;
        }
    }
}

/// What lies in front of the facet's plane, and what lies behind it.
fn split(polygon: &[Point], plane: &PolytopeFacet) -> [Vec<Point>; 2] {
    let mut sides = [(); 2].map(|()| Vec::with_capacity(polygon.len() + 1));
    for [from, to] in cycle(polygon) {
        let [start, end] = [from, to].map(|corner| plane.height(&corner));
        sides[usize::from(start <= 0.)].push(from);
        if (start > 0.) != (end > 0.) {
            let crossing = from + (to - from) * (start / (start - end));
            sides.iter_mut().for_each(|side| side.push(crossing));
        }
    }
    sides
}

#[cfg(test)]
mod tests {
    use super::super::offset::noise;
    use super::super::polytope::number_all;
    use super::*;
    use crate::{Shape, Turtle};

    /// A point of a facet lies in a chosen neighbour if it lies in any, and few are chosen.
    #[test]
    fn the_chosen_neighbours_hide_all_that_any_do() {
        let mut turtle = Turtle::new();
        for number in 0..150 {
            turtle.scope(|turtle| {
                turtle.move_by([0, 1, 2].map(|axis| 2. * noise(number, axis)));
                turtle.turn_y(360. * noise(number, 3));
                turtle.turn_z(360. * noise(number, 4)).place(Shape::Box);
            });
        }
        let scene = turtle.finish().unwrap();
        let mut all: Vec<_> = scene.parts().map(|part| Polytope::new(&part)).collect();
        number_all(&mut all);

        let (mut hidden, mut chosen_count) = (0, 0);
        for own in &all {
            let others = all.iter().filter(|it| it.first_facet != own.first_facet);
            let is_ours = true;
            let others: Vec<_> = others
                .map(|polytope| Neighbour { polytope, is_ours })
                .collect();
            let mut covers = Covers::new(own, others.clone());
            for facet in &own.facets {
                let sides = own.sides(facet).iter();
                let corners: Vec<_> = sides.map(|it| own.vertices[it.from as usize]).collect();
                let chosen = covers.of(&corners);
                hidden += usize::from(chosen.is_none());
                chosen_count += chosen.as_ref().map_or(0, Vec::len);
                for sample in 0..200 {
                    let point = corners[0]
                        + (corners[1] - corners[0]) * noise(sample, 0)
                        + (corners[3] - corners[0]) * noise(sample, 1);
                    let hide =
                        |some: &[Neighbour]| some.iter().any(|it| it.polytope.contains(&[point]));
                    assert_eq!(chosen.as_deref().is_none_or(hide), hide(&others));
                }
            }
        }
        assert!(
            hidden > 200 && chosen_count < 900 * 20,
            "{hidden} {chosen_count}"
        );
    }
}
