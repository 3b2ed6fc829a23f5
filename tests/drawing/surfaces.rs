//! The right surface shows everywhere, and no paper between surfaces.

use approx::assert_relative_eq;
use boxwood::drawing::{Drawing, Stroke, Style};
use boxwood::{Colour, Shape, Turtle, View};

use crate::rays::Rays;
use crate::scenes::{Random, cases, classic};
use crate::svg::{Path, Spot, Svg};
use crate::{draw, options, pixels};

#[test]
fn away_from_edges_fills_agree_with_a_ray_cast() {
    let mut covered = 0;
    for case in cases(20) {
        let flat = draw(&case.scene, Style::Flat, case.view);
        let silhouette = Svg::of(&draw(&case.scene, Style::Silhouette, case.view));
        let (rays, colours) = (Rays::new(&case.scene, case.view, &flat), Svg::of(&flat));
        let mut random = Random(1);
        for spot in (0..600).map(|_| random.spot(&flat)) {
            let seen = rays.cast(spot);
            let colour = seen.map(|(part, _)| rays.parts[part].material().colour.to_string());
            let agree = colours.colour_at(spot) == colour.as_deref()
                && silhouette.colour_at(spot).is_some() == seen.is_some();
            let on_edge = || rays.around(spot, case.slack).len() > 1;
            assert!(agree || on_edge(), "{}: at {spot}", case.name);
            covered += usize::from(seen.is_some());
        }
    }
    assert!(covered > 10_000);
}

#[test]
fn no_paper_shows_between_fills() {
    for case in cases(3) {
        let mut options = options(Style::Shaded, case.view);
        (options.stroke, options.dpi) = (Stroke::None, 50.);
        let drawing = Drawing::new(&case.scene, &options).unwrap();
        let rays = Rays::new(&case.scene, case.view, &drawing);
        let ((width, pixels), pixel) = (pixels(&drawing), 25.4 / options.dpi);
        for index in (0..pixels.len()).filter(|&i| (1..250).contains(&pixels[i][3])) {
            let centre = Spot::new((index % width) as f64 + 0.5, (index / width) as f64 + 0.5);
            let on_outline = (1..=40).any(|ring| {
                let seen = rays.around(centre * pixel, pixel * f64::from(41 - ring) / 40.);
                seen.contains(&None)
            });
            assert!(on_outline, "{}: at pixel {centre}", case.name);
        }
    }
}

#[test]
fn the_silhouette_of_five_levels_has_an_area_of_five() {
    let drawing = draw(&classic(5), Style::Silhouette, View::FRONT);
    let Svg(paths) = Svg::of(&drawing);
    let area = paths.iter().map(Path::area).sum::<f64>() / drawing.page().scale().powi(2);
    assert_relative_eq!(area, 5., max_relative = 1e-4);
}

#[test]
fn a_silhouette_for_a_cutter_is_closed_paths_with_no_inner_lines() {
    let mut turtle = Turtle::new();
    for cell in (0..9).filter(|&cell| cell != 4) {
        turtle
            .move_to([f64::from(cell % 3), f64::from(cell / 3), 0.])
            .place(Shape::Box);
    }
    let mut options = options(Style::Silhouette, View::FRONT);
    options.stroke = Stroke::Width(0.01);
    let Svg(paths) = Svg::of(&Drawing::new(&turtle.finish().unwrap(), &options).unwrap());
    let [ring] = &paths[..] else {
        panic!("{} paths", paths.len())
    };
    assert_eq!((&*ring.fill, ring.width), ("none", Some(0.01)));
    let closed_square = |contour: &Vec<Spot>| contour.len() == 5 && contour[0] == contour[4];
    assert!(ring.contours.len() == 2 && ring.contours.iter().all(closed_square));
}

#[test]
fn a_large_face_behind_a_swarm_shows_in_every_gap() {
    let mut turtle = Turtle::new();
    turtle.scope(|t| {
        _ = t
            .move_to([20., 0., -2.])
            .stretch([41., 41., 1.])
            .place(Shape::Box)
    });
    turtle.set_colour(Colour::BLACK).scale(0.5);
    for cell in 0..1600 {
        turtle.move_to([f64::from(cell % 40) + 0.5, f64::from(cell / 40) + 0.5, 0.]);
        turtle.turn_z(7.).place(Shape::Box);
    }
    let scene = turtle.finish().unwrap();
    let mut options = crate::options(Style::Flat, View::FRONT);
    options.stroke = boxwood::drawing::Stroke::None;
    let drawing = boxwood::drawing::Drawing::new(&scene, &options).unwrap();
    let (_, pixels) = pixels(&drawing);
    let light: f64 = pixels
        .iter()
        .map(|p| f64::from(p[0]) * f64::from(p[3]) / 255. / 255.)
        .sum();
    let pixels_per_unit = drawing.page().scale() * 300. / 25.4;
    assert_relative_eq!(
        light / pixels_per_unit.powi(2),
        41. * 41. - 400.,
        max_relative = 2e-3
    );
}

#[test]
fn the_three_faces_of_a_cube_have_three_tones_and_the_top_is_lightest() {
    let mut turtle = Turtle::new();
    turtle.place(Shape::Box);
    let drawing = draw(
        &turtle.finish().unwrap(),
        Style::Shaded,
        "iso".parse().unwrap(),
    );
    let svg = Svg::of(&drawing);
    let tone = |centre| {
        svg.colour_at(drawing.page().project(centre).into())
            .unwrap()
    };
    let [top, left, right] = [[0., 1., 0.], [0., 0.5, 0.5], [0.5, 0.5, 0.]].map(tone);
    assert!(top > left && left > right, "{top} {left} {right}");
}
