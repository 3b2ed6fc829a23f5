//! Tone made of lines.

use boxwood::drawing::{Drawing, Stroke, Style};
use boxwood::{Colour, Palette, Scene, View};

use crate::rays::Rays;
use crate::scenes::cases;
use crate::svg::{self, Spot, Svg};
use crate::{common, options};

const PEN: f64 = 0.5;

fn hatched(scene: &Scene, view: View, sun: View) -> Vec<[Spot; 2]> {
    let mut options = options(Style::Hatch, view);
    (options.stroke, options.sun) = (Stroke::Pen(PEN), Some(sun));
    let svg = Svg::of(&Drawing::new(scene, &options).unwrap());
    assert!(svg.0.iter().all(|path| path.fill == "none"));
    svg.strokes()
}

#[test]
fn no_line_crosses_a_part_that_hides_its_face() {
    let mut checked = 0;
    for case in cases(4) {
        // With a pen for each part, a line's colour says whose it is. The ground is out of sight.
        let view = View::new(case.view.azimuth(), -case.view.elevation().abs());
        let mut options = options(Style::Hatch, view);
        let colours = case.scene.parts().map(|part| part.material().colour);
        (options.palette, options.shadows) = (Some(Palette::from_colours(colours).unwrap()), true);
        let drawing = Drawing::new(&case.scene, &options).unwrap();
        let rays = Rays::new(&case.scene, view, &drawing);
        for path in Svg::of(&drawing).0 {
            let owns = |seen: Option<(usize, usize)>| {
                seen.is_some_and(|(part, _)| {
                    Some(rays.parts[part].material().colour.to_string()) == path.stroke
                })
            };
            for spot in path
                .segments()
                .flat_map(|[a, b]| [0.03, 0.5, 0.97].map(|t| a + (b - a) * t))
            {
                let near =
                    |share: &f64| rays.around(spot, case.slack * share).into_iter().any(owns);
                assert!(
                    owns(rays.cast(spot)) || [1., 0.3, 0.1].iter().any(near),
                    "{}: at {spot}",
                    case.name
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 20_000);
}

#[test]
fn lines_follow_the_edges_closer_where_it_is_darker_and_cross_in_the_darkest() {
    let scene = common::run("rz += 30 scale.y = 2 box");
    let counts = [0., 55., 75., 90., 180.].map(|azimuth| {
        let strokes = hatched(&scene, View::FRONT, View::new(azimuth, 0.));
        let slants = strokes.iter().map(|[a, b]| (b - a).normalize().x.abs());
        let [along, across] = [0.5, 0.75_f64.sqrt()].map(|x| {
            slants
                .clone()
                .filter(|slant| (slant - x).abs() < 1e-3)
                .count()
        });
        assert_eq!(along + across, strokes.len());
        [along - 2, across - 2]
    });
    assert!(
        counts.is_sorted_by(|a, b| a[0] < b[0]) && counts[0] == [0, 0],
        "{counts:?}"
    );
    assert!(counts[3][1] == 0 && counts[4][1] > 50, "{counts:?}");
}

#[test]
fn no_line_runs_closer_to_another_than_the_pen_allows() {
    for case in cases(2) {
        let strokes = hatched(&case.scene, case.view, View::new(-70., 20.));
        let long: Vec<_> = strokes
            .iter()
            .filter(|[a, b]| (b - a).norm() > 8. * PEN)
            .collect();
        for (index, &&[a, b]) in long.iter().enumerate() {
            for &&other in &long[..index] {
                let beside = [0.25, 0.5, 0.75]
                    .iter()
                    .all(|&t| svg::distance(a + (b - a) * t, other) < 0.7 * PEN);
                assert!(!beside, "{}: {a} {b} and {other:?}", case.name);
            }
        }
    }
}

#[test]
fn a_cylinder_darkens_round_its_side() {
    let strokes = hatched(&common::run("cylinder"), View::FRONT, View::new(-45., 0.));
    let upright = strokes.iter().filter(|[a, b]| (a.x - b.x).abs() < 0.01);
    let mut thirds = [0; 3];
    upright.for_each(|[a, _]| thirds[((a.x - 10.) / 60.) as usize] += 1);
    assert!(thirds.is_sorted_by(|a, b| a < b), "{thirds:?}");
}

#[test]
fn a_sphere_darkens_away_from_the_sun() {
    let strokes = hatched(&common::run("sphere"), View::FRONT, View::new(-60., 0.));
    let mut thirds = [0.; 3];
    for [a, b] in strokes {
        thirds[(((a.x + b.x) / 2. - 10.) / 60.) as usize] += (b - a).norm();
    }
    assert!(
        thirds[0] < thirds[1] && 2. * thirds[0] < thirds[2],
        "{thirds:?}"
    );
}

#[test]
fn light_ink_on_dark_paper_draws_the_light() {
    let [facing, averted] = [0., 180.].map(|azimuth| {
        let mut options = options(Style::Hatch, View::FRONT);
        (options.ink, options.background) = (Colour::WHITE, Some(Colour::BLACK));
        options.sun = Some(View::new(azimuth, 0.));
        Drawing::new(&common::run("box"), &options)
            .unwrap()
            .line_length()
    });
    assert!(facing > 10. * averted, "{facing} {averted}");
}
