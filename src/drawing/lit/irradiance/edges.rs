//! Lighting a fragment of a part, with a check on the cache at edges.
//!
//! A contact shadow or a crack can be too narrow for the cache. So in a pixel on an edge, a few trial
//! paths test the cached light of each source. If they differ from it, many more paths replace it.
//!
//! *Noise* is the standard deviation of one path's brightness, as the [pilots](super::pilot) found it.
//! It is measured as the eye sees it, so it is already multiplied by the [`sensitivity`].

use super::Cache;
use super::neighbourhood::Neighbourhood;
use super::pilot::{brightness, sensitivity};
use crate::drawing::lit::Spectrum;
use crate::drawing::lit::block::PixelFragment;
use crate::drawing::lit::sampler::{Sampler, Stream};
use crate::drawing::lit::tracer::Source;

/// How the cached light of one source is tested.
struct Test {
    /// The light is tested only if the noise, times the fragment's coverage, is at least this.
    least_noise: f64,
    /// The trial paths in a pixel, for each of the samples asked for, if one path has a noise of 1.
    density: f64,
    /// By how many standard errors the mean of the trial paths may differ from the cached light.
    tolerance: f64,
}

/// A path to the sun or a lamp is one quick ray, and a shadow's edge is often sharp. So the test is strict.
const DIRECT_TEST: Test = Test {
    least_noise: 0.04,
    density: 3.,
    tolerance: 0.4,
};

/// A path to the surroundings is slow, and their light is nearly always smooth. So the test finds only
/// gross errors.
const INDIRECT_TEST: Test = Test {
    least_noise: 0.1,
    density: 1.,
    tolerance: 2.5,
};

/// As [`Test::density`], for the paths that replace the cached light. The mean of fewer paths would be
/// noisier than the light that it replaces.
const RETRACE_DENSITY: f64 = 20.;

impl Cache<'_> {
    /// The light that a fragment of a part sends to the viewer. `pixel` is its place on the page.
    pub fn radiance(
        &self,
        neighbourhood: &Neighbourhood,
        fragment: &PixelFragment,
        pixel: [usize; 2],
    ) -> Spectrum {
        let point = &fragment.point;
        // A column for each source, as a fraction of the unshadowed light. `fragment.pixel` is the
        // pixel's number within its block.
        let relative = neighbourhood.light(fragment.pixel);
        let unshadowed = self.tracer.unshadowed(point);
        let mut irradiance = relative.column_sum().component_mul(&unshadowed);
        if fragment.coverage == 1. {
            return self.tracer.radiance(point, irradiance);
        }

        let albedo = self.tracer.albedo(point);
        let sensitivity = sensitivity(brightness(albedo, irradiance));
        for &source in self.tracer.sources() {
            let test = match source {
                Source::Sun | Source::Lamps => DIRECT_TEST,
                Source::Surroundings => INDIRECT_TEST,
            };
            let noise = neighbourhood.own.noise[source as usize];
            if noise * fragment.coverage < test.least_noise {
                continue;
            }
            let mean_of_paths = |count: u32, stream: Stream| {
                let mut sum = Spectrum::zeros();
                for index in 0..count {
                    let mut sampler = Sampler::new(pixel, index, count).in_stream(stream);
                    sum += self.tracer.irradiance(point, source, &mut sampler);
                }
                sum / f64::from(count)
            };
            let cached = relative.column(source as usize).component_mul(&unshadowed);
            let trials = self.paths(fragment.coverage, noise * test.density);
            let difference = mean_of_paths(trials, Stream::Trial) - cached;
            let standard_error = noise / f64::from(trials).sqrt();
            let seen_error = brightness(albedo, difference).abs() * sensitivity;
            if seen_error > test.tolerance * standard_error {
                let count = self.paths(fragment.coverage, noise * RETRACE_DENSITY);
                irradiance += mean_of_paths(count, Stream::Retrace) - cached;
            }
        }
        self.tracer.radiance(point, irradiance)
    }
}
