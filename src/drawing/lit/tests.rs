//! What a picture cannot show: the furnace test, whose sky users cannot ask for, and the short cuts.

use super::film::Film;
use super::irradiance::Cache;
use super::sky::Sky;
use super::tracer::Tracer;
use super::visibility::Camera;
use super::{Spectrum, pipeline};
use crate::drawing::{Light, Options, Page};
use crate::geometry::hash;
use crate::progress::Stage;
use crate::{Script, Shape, Turtle, View};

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

#[test]
fn the_candidates_of_a_beam_show_what_the_whole_scene_does() {
    let text = "
        repeat (40) { { pos = vec(-2:2, -2:2, -2:2)  rx += 0:360  ry += 0:360  opacity = 1|1|0.5
            scale *= vec(0.05:2, 0.05:2, 0.05:2)  part } }
        repeat (10) { { pos = vec(-2:2, -2:2, 2)  wedge(0.3)  box } }
        shape part {
            let kind = 0|1|2|3|4
            if (kind == 0) { box }  if (kind == 1) { wedge(0:1) }  if (kind == 2) { sphere }
            if (kind == 3) { cone(0.2) }  if (kind == 4) { pyramid(0.2) }
        }";
    let script = Script::parse("heap", text).unwrap();
    let scene = script.run(&Default::default()).unwrap();
    let sky = Sky::new(Light::Day, View::FRONT, View::FRONT);
    let tracer = Tracer::new(&scene, sky).unwrap();
    let mut on_parts = 0;
    for seed in 0..2000 {
        let random = |index| 2. * hash::fraction(hash::split_mix(seed, index)) - 1.;
        let centre = [3. * random(0), 3. * random(1)];
        let radius = 0.2 * random(2).abs();
        let candidates = tracer.candidates(centre, radius).unwrap();
        for ray in 2..10 {
            let point = [0, 1].map(|axis| centre[axis] + radius * random(2 * ray + axis as u64));
            let mut quick = tracer.look(point, Some(&candidates));
            let mut slow = tracer.look(point, None);
            loop {
                assert!(
                    quick.map(|it| it.surface) == slow.map(|it| it.surface),
                    "{seed}"
                );
                on_parts += usize::from(slow.is_some());
                let Some(glass) = slow.filter(|seen| seen.opacity < 1.) else {
                    break;
                };
                quick = tracer.look_past(&glass, Some(&candidates));
                slow = tracer.look_past(&glass, None);
            }
        }
    }
    assert!(on_parts > 5000, "{on_parts}");
}
