//! What shows in a small square of pixels, sorted by surface.
//!
//! A surface that covers enough of the square is a [`Region`], and is lit later by the
//! [irradiance cache](super::irradiance). Smaller faces are lit here, as [`Speck`]s.

use super::Spectrum;
use super::sampler::Sampler;
use super::tracer::{SurfaceId, SurfacePoint, Tracer};

/// Pixels are grouped in square blocks of this side. Light is sampled once a block, so a larger block
/// would blur sharp shadows.
pub const BLOCK: usize = 3;
pub const BLOCK_PIXELS: usize = BLOCK * BLOCK;

/// A face that covers fewer pixels of a block than this is not worth a record in the irradiance cache.
const SMALLEST_REGION: f64 = 0.125;

/// How many paths a whole pixel of specks takes, for each of the samples asked for. Their light is not
/// averaged with that of any other pixel.
const SPECK_DENSITY: f64 = 3.;

/// What shows in a square of `BLOCK` pixels each way.
#[derive(Default)]
pub struct Block<'a> {
    pub regions: Vec<Region<'a>>,
    pub specks: Vec<Speck>,
    /// The surface that covers the whole block, if one does.
    pub sole_surface: Option<SurfaceId>,
    /// The fraction of each pixel that parts cover.
    pub coverage: [f32; BLOCK_PIXELS],
}

/// What one surface covers of one block.
pub struct Region<'a> {
    pub surface: SurfaceId,
    /// The sum of the fragments' coverage, in pixels.
    pub area: f64,
    pub fragments: Vec<PixelFragment<'a>>,
}

/// What one surface covers of one pixel.
#[derive(Clone, Copy)]
pub struct PixelFragment<'a> {
    pub surface: SurfaceId,
    /// The pixel's number in the block, row by row.
    pub pixel: usize,
    /// The fraction of the pixel that the surface covers.
    pub coverage: f64,
    /// The middle of what it covers.
    pub point: SurfacePoint<'a>,
}

/// All the faces in one pixel that are too small for a region. They are lit as soon as they are found.
pub struct Speck {
    /// The pixel's number in the block, row by row.
    pub pixel: usize,
    /// The fraction of the pixel that the faces cover together.
    pub coverage: f64,
    /// The light sent to the viewer, times the coverage.
    pub light: Spectrum,
}

impl<'a> Block<'a> {
    /// Sorts the fragments of the block at a column and a row into regions and specks.
    pub fn new(
        mut fragments: Vec<PixelFragment<'a>>,
        tracer: &Tracer,
        at: [usize; 2],
        samples: u32,
    ) -> Self {
        let mut block = Self::default();
        for fragment in &fragments {
            if fragment.surface != SurfaceId::Ground {
                block.coverage[fragment.pixel] += fragment.coverage as f32;
            }
        }
        if fragments.len() == BLOCK_PIXELS {
            let surface = fragments[0].surface;
            if fragments
                .iter()
                .all(|it| it.surface == surface && it.coverage == 1.)
            {
                block.sole_surface = Some(surface);
                block.regions = vec![Region {
                    surface,
                    area: BLOCK_PIXELS as f64,
                    fragments,
                }];
                return block;
            }
        }

        let mut small: Vec<&PixelFragment> = Vec::new();
        fragments.sort_by_key(|fragment| fragment.surface);
        for of_surface in fragments.chunk_by(|a, b| a.surface == b.surface) {
            let surface = of_surface[0].surface;
            let area: f64 = of_surface.iter().map(|fragment| fragment.coverage).sum();
            // The ground is never a speck, because the film takes its light apart from that of the parts.
            if area < SMALLEST_REGION && surface != SurfaceId::Ground {
                small.extend(of_surface);
            } else {
                block.regions.push(Region {
                    surface,
                    area,
                    fragments: of_surface.to_vec(),
                });
            }
        }
        small.sort_by_key(|fragment| fragment.pixel);
        for of_pixel in small.chunk_by(|a, b| a.pixel == b.pixel) {
            block.specks.push(Speck::new(of_pixel, tracer, at, samples));
        }
        block
    }
}

impl<'a> Region<'a> {
    /// A point to start a path from. Each fragment's is chosen in proportion to its coverage.
    #[inline]
    pub fn pick(&self, sampler: &mut Sampler) -> &SurfacePoint<'a> {
        let [_, choice] = sampler.pair();
        let mut rest = choice * self.area;
        if self.area == BLOCK_PIXELS as f64 {
            // Every fragment is a whole pixel, so no search is needed.
            return &self.fragments[rest as usize].point;
        }
        for fragment in &self.fragments {
            rest -= fragment.coverage;
            if rest < 0. {
                return &fragment.point;
            }
        }
        // Only rounding can leave some of the area over.
        &self.fragments[0].point
    }

    /// The middle of what it covers, in pixels from the block's top left corner.
    pub fn centroid(&self) -> [f64; 2] {
        let mut moments = [0.; 2];
        for fragment in &self.fragments {
            let [x, y] = pixel_centre(fragment.pixel);
            moments[0] += x * fragment.coverage;
            moments[1] += y * fragment.coverage;
        }
        moments.map(|moment| moment / self.area)
    }
}

impl Speck {
    /// Lights the small fragments of one pixel. They share out one set of paths.
    fn new(fragments: &[&PixelFragment], tracer: &Tracer, block: [usize; 2], samples: u32) -> Self {
        let per_pixel = SPECK_DENSITY * f64::from(samples);
        let paths =
            |fragment: &PixelFragment| (fragment.coverage * per_pixel).round().max(1.) as u32;
        let all_paths = fragments.iter().map(|fragment| paths(fragment)).sum();
        let pixel = fragments[0].pixel;
        let mut speck = Self {
            pixel,
            coverage: 0.,
            light: Spectrum::zeros(),
        };
        let mut first = 0;
        for fragment in fragments {
            let count = paths(fragment);
            let mut sum = Spectrum::zeros();
            for index in first..first + count {
                let mut sampler = Sampler::new(pixel_on_page(block, pixel), index, all_paths);
                for &source in tracer.sources() {
                    sum += tracer.irradiance(&fragment.point, source, &mut sampler);
                }
            }
            first += count;
            let radiance = tracer.radiance(&fragment.point, sum / f64::from(count));
            speck.light += radiance * fragment.coverage;
            speck.coverage += fragment.coverage;
        }
        speck
    }
}

/// The column and row, on the page, of a block's pixel.
#[inline]
pub fn pixel_on_page([x, y]: [usize; 2], pixel: usize) -> [usize; 2] {
    [x * BLOCK + pixel % BLOCK, y * BLOCK + pixel / BLOCK]
}

/// The centre of a block's pixel, in pixels from the block's top left corner.
#[inline]
pub fn pixel_centre(pixel: usize) -> [f64; 2] {
    [pixel % BLOCK, pixel / BLOCK].map(|index| index as f64 + 0.5)
}
