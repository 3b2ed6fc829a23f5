//! Gathering rays into pixels. Light, unlike colour, changes slowly across a face, so each pixel
//! borrows its neighbours' where they show the same one: that removes noise and blurs no edge.

use rayon::prelude::*;

use super::sampler::Sampler;
use super::tracer::{Sight, Tracer};
use super::world::FaceId;
use super::{Page, Rgb, Stage};
use crate::scene::Colour;

/// How many pixels each way lend their light: on a part, and on the ground.
const REACH: [usize; 2] = [3, 5];

/// A band has about this many pixels, which bounds the memory in use.
const BAND_PIXELS: usize = 1 << 18;

/// Pixels on an edge cannot borrow, so they take this many rounds of rays.
const EDGE_ROUNDS: u32 = 3;

/// Open ground borrows from more pixels, so it is lit with this many times fewer rays.
const GROUND_SAVING: u32 = 3;

/// The most opaque that a shadow is on a transparent page.
const DARKEST_SHADOW: f64 = 0.48;

/// On a transparent page, shadows fade out over this share of its shorter side.
const FADE: f64 = 0.06;

/// Brighter light than this is compressed towards white, and not cut off.
const SHOULDER: f64 = 0.9;

pub struct Film<'a> {
    tracer: &'a Tracer<'a>,
    page: &'a Page,
    size: [usize; 2],
    samples: u32,
    background: Option<Rgb>,
}

/// What all of a pixel's rays saw.
#[derive(Clone, Copy, Default, PartialEq)]
enum Subject {
    Face(FaceId),
    Ground,
    #[default]
    Nothing,
    Edge,
}

/// Means over a pixel's rays.
#[derive(Clone, Copy, Default)]
struct Pixel {
    subject: Subject,
    /// The share of rays that met a part.
    coverage: f64,
    /// Of those that did: their light, how it showed, and the surface's own colours.
    light: Rgb,
    shown: Rgb,
    albedo: Rgb,
    emission: Rgb,
    /// Of the others: how the tree changes the light on the ground.
    change: Rgb,
}

impl<'a> Film<'a> {
    pub fn new(
        tracer: &'a Tracer,
        page: &'a Page,
        size: [u32; 2],
        samples: u32,
        background: Option<Colour>,
    ) -> Self {
        let background = background.map(|colour| colour.linear().into());
        Self {
            tracer,
            page,
            size: size.map(|side| side as usize),
            samples,
            background,
        }
    }

    /// The picture from the top down, some rows at a time, as sRGB with straight alpha.
    pub fn bands(&self, progress: &Stage) -> impl Iterator<Item = Vec<[u8; 4]>> {
        let ([width, height], reach) = (self.size, REACH[1]);
        let band = BAND_PIXELS.div_ceil(width);
        let (mut rows, mut first) = (Vec::<Vec<Pixel>>::new(), 0);
        (0..height).step_by(band).map(move |top| {
            let (bottom, keep) = ((top + band).min(height), top.saturating_sub(reach));
            rows.drain(..keep - first);
            first = keep;
            let expose_row = |y| {
                let row = (0..width)
                    .into_par_iter()
                    .with_min_len(256)
                    .map(|x| self.expose(x, y))
                    .collect();
                progress.step(height);
                row
            };
            rows.par_extend(
                (first + rows.len()..(bottom + reach).min(height))
                    .into_par_iter()
                    .map(expose_row),
            );
            let develop = |i| {
                let (x, y) = (i % width, top + i / width);
                self.develop(smoothed(&rows, x, y - first), x, y)
            };
            (0..(bottom - top) * width)
                .into_par_iter()
                .map(develop)
                .collect()
        })
    }

    fn expose(&self, x: usize, y: usize) -> Pixel {
        let (side, top) = (self.page.pixel(), self.page.size()[1]);
        let (mut sum, mut rays, mut ground) = (Pixel::default(), 0, None);
        while rays
            < self.samples
                * if sum.subject == Subject::Edge {
                    EDGE_ROUNDS
                } else {
                    1
                }
        {
            let mut sampler = Sampler::new([x as u32, y as u32], rays, self.samples);
            let [u, v] = sampler.pair();
            let subject = match self.tracer.look(
                [(x as f64 + u) * side, top - (y as f64 + v) * side],
                &mut sampler,
            ) {
                Sight::Part {
                    face,
                    albedo,
                    emission,
                    light,
                } => {
                    (sum.albedo, sum.emission) = (albedo, emission);
                    sum.coverage += 1.;
                    sum.light += light;
                    sum.shown += albedo.component_mul(&light) + emission;
                    Subject::Face(face)
                }
                Sight::Ground(point) => {
                    ground = Some(point);
                    Subject::Ground
                }
                Sight::Nothing => Subject::Nothing,
            };
            sum.subject = if rays == 0 || subject == sum.subject {
                subject
            } else {
                Subject::Edge
            };
            rays += 1;
        }
        let met = sum.coverage.max(1.);
        let count = match sum.subject {
            Subject::Ground => self.samples.div_ceil(GROUND_SAVING),
            _ => self.samples,
        };
        let change = ground.map_or(Rgb::zeros(), |point| {
            let samplers = (0..count).map(|index| Sampler::new([x as u32, y as u32], index, count));
            samplers
                .map(|mut sampler| self.tracer.change_on_ground(point, &mut sampler))
                .sum()
        });
        Pixel {
            coverage: sum.coverage / f64::from(rays),
            light: sum.light / met,
            shown: sum.shown / met,
            change: change / f64::from(count),
            ..sum
        }
    }

    fn develop(&self, pixel: Pixel, x: usize, y: usize) -> [u8; 4] {
        let sky = &self.tracer.sky;
        let shade = pixel
            .change
            .component_div(&sky.on_ground())
            .map(|change| 1. + change.min(0.));
        let (behind, opacity) = match self.background {
            Some(paper) => {
                let lamplight = sky
                    .ground
                    .unwrap_or_default()
                    .component_mul(&pixel.change.sup(&Rgb::zeros()));
                (paper.component_mul(&shade) + lamplight, 1.)
            }
            None => {
                let [width, height] = self.size;
                let inset = x.min(width - 1 - x).min(y).min(height - 1 - y) as f64
                    / (FADE * width.min(height) as f64);
                let fade = inset.min(1.).powi(2) * (3. - 2. * inset.min(1.));
                (
                    Rgb::zeros(),
                    fade * (1. - Colour::encode(shade.mean())).min(DARKEST_SHADOW),
                )
            }
        };
        // Blended as a vector drawing's edges are, after encoding.
        let under = opacity * (1. - pixel.coverage);
        let alpha = pixel.coverage + under;
        let colour = (pixel.shown.map(|c| Colour::encode(compressed(c))) * pixel.coverage
            + behind.map(Colour::encode) * under)
            / alpha;
        [colour.x, colour.y, colour.z, alpha].map(|c| (c * 255. + 0.5) as u8)
    }
}

/// A pixel with the mean light of those near it that show the same thing, the nearer the more.
fn smoothed(rows: &[Vec<Pixel>], x: usize, y: usize) -> Pixel {
    let own = rows[y][x];
    let reach = match own.subject {
        Subject::Face(_) => REACH[0],
        Subject::Ground => REACH[1],
        Subject::Nothing | Subject::Edge => return own,
    };
    let near = |centre: usize, end: usize| {
        (centre.saturating_sub(reach)..end.min(centre + reach + 1))
            .map(move |i| (i, (reach + 1 - i.abs_diff(centre)) as f64))
    };
    let (mut light, mut change, mut total) = (Rgb::zeros(), Rgb::zeros(), 0.);
    for (row, down) in near(y, rows.len()).map(|(y, weight)| (&rows[y], weight)) {
        for (other, across) in near(x, row.len()).map(|(x, weight)| (&row[x], weight)) {
            let weight = down * across * f64::from(other.subject == own.subject);
            light += other.light * weight;
            change += other.change * weight;
            total += weight;
        }
    }
    Pixel {
        shown: own.albedo.component_mul(&light) / total + own.emission,
        change: change / total,
        ..own
    }
}

fn compressed(light: f64) -> f64 {
    let (over, room) = ((light - SHOULDER).max(0.), 1. - SHOULDER);
    light - over + room * over / (room + over)
}
