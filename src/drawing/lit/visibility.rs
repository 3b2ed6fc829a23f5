//! Which surfaces show in each pixel, and how much of it they cover.
//!
//! Each block of pixels first finds its *candidates*, the few parts that may show in it, and its rays
//! test only these.
//!
//! Faces are convex, so a pixel whose four corners see one face shows only that face, unless a part
//! thin enough to slip between them lies in front. Only the other pixels take many rays.

use super::block::{BLOCK, BLOCK_PIXELS, Block, PixelFragment};
use super::sampler::Sampler;
use super::tracer::{Sighting, SurfaceId, Tracer};
use super::world::Candidate;
use crate::drawing::Page;
use crate::geometry::Vector;

/// A pixel on an edge takes this many rays for each of the samples asked for.
const EDGE_DENSITY: u32 = 4;

/// A part thinner than this many pixels may be missed by the corners of a pixel, whose diagonal is √2.
const THIN: f64 = 1.5;

/// Behind so much glass that less than this of the light gets through, nothing more is looked for.
const FAINTEST: f64 = 1. / 512.;

/// Sends rays into the page. Positions are in pixels, right of and below its top left corner.
pub struct Camera<'a> {
    tracer: &'a Tracer<'a>,
    /// The side of a pixel, in millimetres.
    pixel_size: f64,
    /// In millimetres.
    page_height: f64,
    samples: u32,
}

/// The rays of one pixel that saw one surface.
struct Tally {
    surface: SurfaceId,
    /// A ray that has come through glass, or that goes on through this surface, counts for less than 1.
    rays: f64,
    sum_of_positions: Vector,
}

impl<'a> Camera<'a> {
    pub fn new(tracer: &'a Tracer<'a>, page: &Page, samples: u32) -> Self {
        Self {
            tracer,
            pixel_size: page.pixel(),
            page_height: page.size()[1],
            samples,
        }
    }

    /// What shows in the block at a column and a row.
    pub fn block(&self, at: [usize; 2]) -> Block<'a> {
        let [left, top] = at.map(|index| index * BLOCK);
        let half = BLOCK as f64 / 2.;
        let centre = self.on_page([left as f64 + half, top as f64 + half]);
        let candidates = self.tracer.candidates(centre, half * self.pixel_size);
        let candidates = candidates.as_deref();
        let edge_rays = self.samples * EDGE_DENSITY;

        // What is seen at the corners of the pixels, by column and then by row.
        let mut corners = [[None; BLOCK + 1]; BLOCK + 1];
        for (x, column) in corners.iter_mut().enumerate() {
            for (y, corner) in column.iter_mut().enumerate() {
                *corner = self.look([(left + x) as f64, (top + y) as f64], candidates);
            }
        }

        let mut fragments = Vec::with_capacity(BLOCK_PIXELS);
        for pixel in 0..BLOCK_PIXELS {
            let x = pixel % BLOCK;
            let y = pixel / BLOCK;
            let position = [left + x, top + y];
            let around = [
                &corners[x][y],
                &corners[x + 1][y],
                &corners[x][y + 1],
                &corners[x + 1][y + 1],
            ];
            // A pixel is whole if it shows one surface all over, or nothing at all.
            let at_corner = surface(around[0]);
            let mut is_whole = around.iter().all(|corner| surface(corner) == at_corner);
            is_whole &= around[0].is_none_or(|seen| seen.opacity == 1.);
            if is_whole && self.may_have_thin_part_before(at_corner, candidates) {
                let mut sightings = self.sightings(position, self.samples, candidates);
                is_whole = sightings.all(|seen| surface(&seen) == at_corner);
            }
            if !is_whole {
                for tally in self.tallies(position, edge_rays, candidates) {
                    let coverage = tally.rays / f64::from(edge_rays);
                    fragments.push(self.fragment(pixel, coverage, &tally));
                }
            } else if let Some(surface) = at_corner {
                let seen = around.into_iter().flatten();
                let tally = Tally {
                    surface,
                    rays: 4.,
                    sum_of_positions: seen.map(|corner| corner.position.coords).sum(),
                };
                fragments.push(self.fragment(pixel, 1., &tally));
            }
        }
        Block::new(fragments, self.tracer, at, self.samples)
    }

    /// With no list of candidates, rays search the whole scene, and any part that they meet may be thin.
    fn may_have_thin_part_before(
        &self,
        surface: Option<SurfaceId>,
        candidates: Option<&[Candidate]>,
    ) -> bool {
        let Some(candidates) = candidates else {
            return true;
        };
        let own_part = surface.and_then(SurfaceId::direct_part);
        let mut others = candidates.iter().filter(|it| Some(it.part) != own_part);
        others.any(|it| it.target.may_be_thinner_than(THIN * self.pixel_size))
    }

    /// Takes a position in pixels to page coordinates, which are millimetres with y up.
    #[inline]
    fn on_page(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [x * self.pixel_size, self.page_height - y * self.pixel_size]
    }

    #[inline]
    fn look(&self, position: [f64; 2], candidates: Option<&[Candidate]>) -> Option<Sighting> {
        self.tracer.look(self.on_page(position), candidates)
    }

    /// What is seen by each of some rays that are spread over a pixel.
    fn sightings(
        &self,
        pixel @ [x, y]: [usize; 2],
        rays: u32,
        candidates: Option<&[Candidate]>,
    ) -> impl Iterator<Item = Option<Sighting>> {
        (0..rays).map(move |index| {
            let [right, down] = Sampler::new(pixel, index, rays).in_pixel();
            self.look([x as f64 + right, y as f64 + down], candidates)
        })
    }

    /// The fragment for a tally, which is lit at the mean of the points that its rays saw.
    #[inline]
    fn fragment(&self, pixel: usize, coverage: f64, tally: &Tally) -> PixelFragment<'a> {
        let middle = (tally.sum_of_positions * tally.rays.recip()).into();
        PixelFragment {
            surface: tally.surface,
            pixel,
            coverage,
            point: self
                .tracer
                .surface_point(tally.surface, middle, -Vector::z()),
        }
    }

    /// A tally for each surface that is seen by some rays that are spread over a pixel.
    fn tallies(
        &self,
        pixel: [usize; 2],
        rays: u32,
        candidates: Option<&[Candidate]>,
    ) -> Vec<Tally> {
        let mut tallies = Vec::new();
        for mut next in self.sightings(pixel, rays, candidates) {
            let mut unstopped = 1.;
            while let Some(seen) = next.take() {
                let share = unstopped * f64::from(seen.opacity);
                count(&seen, share, &mut tallies);
                unstopped -= share;
                if unstopped > FAINTEST {
                    next = self.tracer.look_past(&seen, candidates);
                }
            }
        }
        tallies
    }
}

#[inline]
fn count(seen: &Sighting, share: f64, tallies: &mut Vec<Tally>) {
    let position = seen.position.coords * share;
    if let Some(tally) = tallies.iter_mut().find(|it| it.surface == seen.surface) {
        tally.rays += share;
        tally.sum_of_positions += position;
    } else {
        tallies.push(Tally {
            surface: seen.surface,
            rays: share,
            sum_of_positions: position,
        });
    }
}

#[inline]
fn surface(seen: &Option<Sighting>) -> Option<SurfaceId> {
    seen.map(|seen| seen.surface)
}
