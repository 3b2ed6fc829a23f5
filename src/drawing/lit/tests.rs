//! The furnace test, which needs a sky that users cannot ask for.

use super::film::Film;
use super::irradiance::Cache;
use super::sky::Sky;
use super::tracer::Tracer;
use super::visibility::Camera;
use super::{Spectrum, pipeline};
use crate::drawing::{Light, Options, Page};
use crate::progress::Stage;
use crate::{Shape, Turtle, View};

#[test]
fn a_convex_white_object_under_an_even_sky_comes_out_even() {
    for shape in Shape::PLACEABLE {
        let mut turtle = Turtle::new();
        turtle
            .turn_x(20.)
            .turn_z(35.)
            .stretch([1., -2., 0.7])
            .place(shape);
        let scene = turtle.finish().unwrap();
        let view = View::new(30., 15.);
        let page = Page::new(
            &scene,
            &Options {
                view: Some(view),
                dpi: 10.,
                ..Options::default()
            },
        )
        .unwrap();
        let sky = Sky {
            glow: Spectrum::repeat(0.5),
            sunlight: Spectrum::zeros(),
            ground: None,
            ..Sky::new(Light::Day, view, view)
        };

        let on_page = scene.transformed(&page.transform());
        let tracer = Tracer::new(&on_page, sky).unwrap();
        let film = Film::new(&page, None, &tracer.sky).unwrap();
        let camera = Camera::new(&tracer, &page, 8);
        let cache = Cache::new(&tracer, 8);
        let stage = Stage::new(&|_| {}, [0., 1.]);
        let pixels: Vec<_> = pipeline::bands(&camera, &cache, &film, &stage)
            .flatten()
            .filter(|pixel| pixel[3] > 0)
            .collect();
        assert!(pixels.len() > 1000);
        // Half of white, in sRGB.
        assert!(
            pixels.iter().all(|pixel| pixel[..3] == [188; 3]),
            "{shape:?}"
        );
    }
}
