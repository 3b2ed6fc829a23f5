//! Rounding to `f32` without harm.
//!
//! Rounding can make two vertices one, or three collinear. Merging them would tear the surface, so
//! one is moved to a nearby `f32` point instead, and no triangle is added or lost.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::skin::{Skin, normal, single};
use super::union::noise;
use super::{tolerance, verify};
use crate::scene::{Bounds, Point, Vector};

/// The places tried for one vertex in one pass.
const TRIES: u64 = 24;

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
    let flawed = |triangle: &&[u32; 3]| mender.is_flawed(**triangle);
    suspects.par_extend(
        mender
            .skin
            .triangles
            .par_iter()
            .filter(flawed)
            .flat_map_iter(|t| *t),
    );
    for pass in 1..=tolerance::MENDING_PASSES {
        suspects.sort_unstable();
        suspects.dedup();
        suspects = mender.mend(&suspects, pass);
    }
}

/// Adding zero turns -0, whose bits differ, into 0.
fn rounded(point: Point) -> Point {
    single(point).map(|c| f64::from(c) + 0.).into()
}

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

    /// Moves each suspect to the place nearby where the fewest of its triangles are flawed, and
    /// returns the vertices of those that still are.
    fn mend(&mut self, suspects: &[u32], pass: u32) -> Vec<u32> {
        let fans = self.fans(suspects);
        let mut remaining = Vec::new();
        for &vertex in suspects {
            let fan = &fans[&vertex];
            let flaws = |mender: &Self| fan.iter().filter(|&&t| mender.is_flawed(t)).count();
            let mut best = (flaws(self), self.skin.vertices[vertex as usize]);
            for place in self.places(vertex, pass) {
                if best.0 > 0 && !self.occupied.contains(&verify::bits(place)) {
                    self.skin.vertices[vertex as usize] = place;
                    best = std::cmp::min_by_key(best, (flaws(self), place), |trial| trial.0);
                }
            }
            self.settle(vertex, best.1);
            remaining.extend(fan.iter().filter(|&&t| self.is_flawed(t)).flatten());
        }
        remaining
    }

    /// The triangles around each of `vertices`.
    fn fans(&self, vertices: &[u32]) -> FxHashMap<u32, Vec<[u32; 3]>> {
        let mut fans: FxHashMap<_, Vec<_>> = vertices.iter().map(|&v| (v, Vec::new())).collect();
        for triangle in self
            .skin
            .triangles
            .iter()
            .take_while(|_| !vertices.is_empty())
        {
            for vertex in triangle {
                fans.entry(*vertex).and_modify(|fan| fan.push(*triangle));
            }
        }
        fans
    }

    /// Points within `pass` grains of the vertex on each axis.
    fn places(&self, vertex: u32, pass: u32) -> impl Iterator<Item = Point> + use<> {
        let (home, bounds) = (self.skin.vertices[vertex as usize], self.bounds);
        let reach = f64::from(pass) * self.grain;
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

    fn is_flawed(&self, triangle: [u32; 3]) -> bool {
        let corners = self.skin.corners(triangle);
        let hangs = || normal(corners).z < 0. && corners.iter().any(|c| c.z > self.bounds.min[2]);
        !verify::has_area(corners, self.grain) || self.relief && hangs()
    }
}
