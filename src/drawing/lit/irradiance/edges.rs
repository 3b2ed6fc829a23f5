//! Lighting a fragment of a part, with a check on the cache at edges.
//!
//! A contact shadow or a crack can be too narrow for the cache. So in a pixel on an edge, a few trial
//! paths test the cached light of the sun and of the lamps. If they differ from it, many more paths replace
//! it. The light of the surroundings is too smooth to need that.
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

/// The light is tested only if the noise, times the fragment's coverage, is at least this.
const LEAST_NOISE: f64 = 0.04;

/// The trial paths in a pixel, for each of the samples asked for, if one path has a noise of 1.
const TRIAL_DENSITY: f64 = 3.;

/// By how many standard errors the mean of the trial paths may differ from the cached light. It is
/// strict, because each path is one quick ray, and a shadow's edge is often sharp.
const TOLERANCE: f64 = 0.4;

/// As [`TRIAL_DENSITY`], for the paths that replace the cached light. The mean of fewer paths would be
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
            let noise = neighbourhood.own.noise[source as usize];
            if source == Source::Surroundings || noise * fragment.coverage < LEAST_NOISE {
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
            let trials = self.paths(fragment.coverage, noise * TRIAL_DENSITY);
            let difference = mean_of_paths(trials, Stream::Trial) - cached;
            let standard_error = noise / f64::from(trials).sqrt();
            let seen_error = brightness(albedo, difference).abs() * sensitivity;
            if seen_error > TOLERANCE * standard_error {
                let count = self.paths(fragment.coverage, noise * RETRACE_DENSITY);
                irradiance += mean_of_paths(count, Stream::Retrace) - cached;
            }
        }
        self.tracer.radiance(point, irradiance)
    }
}
