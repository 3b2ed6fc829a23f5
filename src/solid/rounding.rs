//! Rounding to `f32` without harm.
//!
//! Rounding can make two vertices one, or three collinear. Merging them would tear the surface, so
//! one is moved to a nearby `f32` point instead, or an edge is flipped. No triangle is added or lost.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::growth::noise;
use super::skin::{Skin, normal, single};
use super::{tolerance, verify};
use crate::geometry::{Bounds, Point, Vector};

/// The places tried for one vertex in one pass.
const TRIES: u64 = 24;

/// About the most grains that a vertex moves at once.
const FARTHEST: u32 = 16;

/// In one pass of so many, a flawed vertex moves even if that is a little worse, which loosens knots
/// that no single move undoes.
const SHAKE: u32 = 3;

/// The flaw of a triangle with no area, beside 1 for one that barely hangs.
const NO_AREA: f64 = 16.;

/// Rounds every coordinate, and moves vertices by a few steps of `f32` until each is alone and each
/// triangle has area. In a `relief`, no triangle off the bed is left facing down.
///
/// The bounds stay as they are, and what lies on the bed stays there.
pub fn round(skin: &mut Skin, relief: bool) {
    skin.vertices
        .iter_mut()
        .for_each(|vertex| *vertex = rounded(*vertex));
    let mut mender = Mender::new(skin, relief);
    let mut suspects = mender.separate();
    let flawed = |triangle: &&[u32; 3]| mender.flaw(**triangle) > 0.;
    suspects.par_extend(
        mender
            .skin
            .triangles
            .par_iter()
            .filter(flawed)
            .flat_map_iter(|t| *t),
    );
    for pass in 1..=tolerance::MENDING_PASSES {
        if suspects.is_empty() {
            break;
        }
        suspects.sort_unstable();
        suspects.dedup();
        suspects = mender.mend(&suspects, pass);
    }
}

/// Adding zero turns -0, whose bits differ, into 0.
fn rounded(point: Point) -> Point {
    single(point).map(|c| f64::from(c) + 0.).into()
}

/// The numbers of the triangles around some vertices.
type Fans = FxHashMap<u32, Vec<usize>>;

struct Mender<'s> {
    skin: &'s mut Skin,
    relief: bool,
    bounds: Bounds,
    grain: f64,
    /// The bits of every place that has held a vertex.
    occupied: FxHashSet<[u32; 3]>,
}

impl<'s> Mender<'s> {
    fn new(skin: &'s mut Skin, relief: bool) -> Self {
        Self {
            bounds: skin.bounds(),
            grain: verify::grain(skin),
            occupied: FxHashSet::default(),
            skin,
            relief,
        }
    }

    /// Gives each vertex a place of its own, and returns those that moved.
    fn separate(&mut self) -> Vec<u32> {
        let mut moved = Vec::new();
        self.occupied.reserve(self.skin.vertices.len());
        for vertex in 0..self.skin.vertices.len() as u32 {
            let home = self.skin.vertices[vertex as usize];
            let passes = 1..=tolerance::MENDING_PASSES;
            let mut places =
                std::iter::once(home).chain(passes.flat_map(|pass| self.places(vertex, pass)));
            let place = places.find(|&place| !self.occupied.contains(&verify::bits(place)));
            let place = place.unwrap_or(home);
            drop(places);
            moved.extend(Some(vertex).filter(|_| place != home));
            self.settle(vertex, place);
        }
        moved
    }

    /// Tries both cures on each suspect, and returns the vertices of the triangles that are still
    /// flawed.
    fn mend(&mut self, suspects: &[u32], pass: u32) -> Vec<u32> {
        let mut fans = self.fans(suspects);
        for vertex in suspects {
            for triangle in fans[vertex].clone() {
                if self.flaw_at(triangle) > 0. {
                    self.flip(triangle, &mut fans);
                }
            }
        }
        for &vertex in suspects {
            self.shift(vertex, &fans[&vertex], pass);
        }
        let flawed = fans.values().flatten().filter(|&&t| self.flaw_at(t) > 0.);
        flawed.flat_map(|&t| self.skin.triangles[t]).collect()
    }

    /// Moves the vertex to the place nearby where the triangles of its `fan` are least flawed.
    fn shift(&mut self, vertex: u32, fan: &[usize], pass: u32) {
        let flaws = |mender: &Self| fan.iter().map(|&t| mender.flaw_at(t)).sum::<f64>();
        let mut best = (flaws(self), self.skin.vertices[vertex as usize]);
        if best.0 > 0. && pass.is_multiple_of(SHAKE) {
            best.0 = NO_AREA;
        }
        for place in self.places(vertex, pass) {
            if best.0 > 0. && !self.occupied.contains(&verify::bits(place)) {
                self.skin.vertices[vertex as usize] = place;
                best = std::cmp::min_by(best, (flaws(self), place), |a, b| a.0.total_cmp(&b.0));
            }
        }
        self.settle(vertex, best.1);
    }

    /// Cuts a sliver and its neighbour across the longest side the other way, if that is better.
    fn flip(&mut self, sliver: usize, fans: &mut Fans) -> Option<()> {
        let [tip, a, b] = self.skin.widest_corner_first(self.skin.triangles[sliver]);
        let holds = |triangle: usize, vertex| self.skin.triangles[triangle].contains(&vertex);
        let neighbour = *fans
            .get(&a)?
            .iter()
            .find(|&&t| t != sliver && holds(t, b))?;
        let far = self.skin.triangles[neighbour]
            .into_iter()
            .find(|&v| v != a && v != b)?;
        let flipped = [[tip, a, far], [tip, far, b]];
        let better = self.flaw(flipped[0]) + self.flaw(flipped[1])
            < self.flaw_at(sliver) + self.flaw_at(neighbour);
        if !better || fans.get(&tip)?.iter().any(|&t| holds(t, far)) {
            return None;
        }
        [self.skin.triangles[sliver], self.skin.triangles[neighbour]] = flipped;
        self.skin.materials[sliver] = self.skin.materials[neighbour];
        for (vertex, lost) in [(a, neighbour), (b, sliver)] {
            fans.entry(vertex)
                .and_modify(|fan| fan.retain(|&t| t != lost));
        }
        for (vertex, gained) in [(tip, neighbour), (far, sliver)] {
            fans.entry(vertex).and_modify(|fan| fan.push(gained));
        }
        Some(())
    }

    fn fans(&self, vertices: &[u32]) -> Fans {
        let mut fans: Fans = vertices.iter().map(|&v| (v, Vec::new())).collect();
        for (number, triangle) in self.skin.triangles.iter().enumerate() {
            for &vertex in triangle {
                fans.entry(vertex).and_modify(|fan| fan.push(number));
            }
        }
        fans
    }

    /// Points within a few grains of the vertex; how few varies from pass to pass.
    fn places(&self, vertex: u32, pass: u32) -> impl Iterator<Item = Point> + use<> {
        let (home, bounds) = (self.skin.vertices[vertex as usize], self.bounds);
        let reach = f64::from(2 + pass % FARTHEST) * self.grain;
        (0..TRIES).map(move |attempt| {
            let seed = 3 * (u64::from(pass) * TRIES + attempt);
            let mut step =
                Vector::from_fn(|axis, _| 2. * noise(vertex.into(), seed + axis as u64) - 1.);
            step.z *= f64::from(home.z != bounds.min[2]);
            rounded(
                (home + step * reach)
                    .sup(&bounds.min.into())
                    .inf(&bounds.max.into()),
            )
        })
    }

    fn settle(&mut self, vertex: u32, place: Point) {
        self.skin.vertices[vertex as usize] = place;
        self.occupied.insert(verify::bits(place));
    }

    fn flaw_at(&self, triangle: usize) -> f64 {
        self.flaw(self.skin.triangles[triangle])
    }

    /// 0 for a good triangle. One that hangs counts by how far, so that a fold comes undone step by
    /// step. One with no area spoils the file, and counts for more.
    fn flaw(&self, triangle: [u32; 3]) -> f64 {
        let corners = self.skin.corners(triangle);
        let hang = -normal(corners).z;
        if !verify::has_area(corners, self.grain) {
            NO_AREA
        } else if self.relief && hang > 0. && corners.iter().any(|c| c.z > self.bounds.min[2]) {
            1. + hang / (verify::longest_side(corners) * self.grain)
        } else {
            0.
        }
    }
}
