//! Lit pictures: the same view and page as a [`Drawing`](super::Drawing), path traced.
//!
//! Everything here is in page coordinates, so the camera's rays all run along -z.

// The scene, ready for rays.
mod bvh;
mod traced_part;
mod world;

// The light along one path.
mod lamps;
mod sampler;
mod sky;
mod tracer;

// The picture. The pipeline finds what shows, then the irradiance on it, and develops the film.
mod banded_grid;
mod block;
mod film;
mod irradiance;
mod pipeline;
mod render;
mod visibility;

#[cfg(test)]
mod tests;

pub use render::Render;

/// Linear red, green and blue: a light's strength, or the fraction of it that a surface returns.
type Spectrum = nalgebra::Vector3<f64>;
