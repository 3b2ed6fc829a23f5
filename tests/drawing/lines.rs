//! Every visible line is drawn, once, and no other.

use boxwood::drawing::{Drawing, Stroke, Style};
use boxwood::{Shape, Turtle, View};

use crate::rays::Rays;
use crate::scenes::{Random, cases, classic};
use crate::svg::{self, Spot, Svg};
use crate::{draw, options};

#[test]
fn every_line_parts_two_surfaces_that_show() {
    for case in cases(20) {
        let drawing = draw(&case.scene, Style::Lines, case.view);
        let rays = Rays::new(&case.scene, case.view, &drawing);
        for [a, b] in Svg::of(&drawing).strokes() {
            for spot in [0.07, 0.53, 0.91].map(|t| a + (b - a) * t) {
                let parts = |share: &f64| rays.around(spot, case.slack * share).len() > 1;
                let found = [1., 0.3, 0.1, 0.03].iter().any(parts);
                assert!(found, "{}: a hidden line at {spot}", case.name);
            }
        }
    }
}

#[test]
fn wherever_one_surface_gives_way_to_another_there_is_a_line() {
    let mut borders = 0;
    for case in cases(20) {
        let drawing = draw(&case.scene, Style::Lines, case.view);
        let rays = Rays::new(&case.scene, case.view, &drawing);
        let (strokes, mut random) = (Svg::of(&drawing).strokes(), Random(2));
        for _ in 0..150 {
            let [mut from, mut to] = [(); 2].map(|()| random.spot(&drawing));
            let surface = rays.cast(from);
            if rays.cast(to) == surface {
                continue;
            }
            while (to - from).norm() > 1e-3 {
                let middle = nalgebra::center(&from, &to);
                *(if rays.cast(middle) == surface {
                    &mut from
                } else {
                    &mut to
                }) = middle;
            }
            let drawn = strokes
                .iter()
                .any(|&line| svg::distance(from, line) < case.slack);
            assert!(drawn, "{}: no line at {from}", case.name);
            borders += 1;
        }
    }
    assert!(borders > 5000);
}

#[test]
fn no_stretch_is_drawn_twice() {
    let trees = [View::FRONT, View::new(90., 0.), View::new(30., 15.)];
    let trees = trees.map(|view| (format!("classic from {view}"), classic(8), view));
    for (name, scene, view) in cases(10).map(|c| (c.name, c.scene, c.view)).chain(trees) {
        let strokes = Svg::of(&draw(&scene, Style::Lines, view)).strokes();
        for (index, &first) in strokes.iter().enumerate() {
            for &second in &strokes[..index] {
                assert!(
                    overlap(first, second) < 0.02,
                    "{name}: {first:?} and {second:?}"
                );
            }
        }
    }
}

/// The length along which two segments are within 2 µm of each other, unless they merely cross.
fn overlap([a, b]: [Spot; 2], other: [Spot; 2]) -> f64 {
    let (length, along) = ((b - a).norm(), (b - a).normalize());
    let ends = other.map(|end| (end - a).dot(&along).clamp(0., length));
    let on = |&end: &f64| svg::distance(a + along * end, other) < 0.002;
    if ends.iter().all(on) {
        (ends[1] - ends[0]).abs()
    } else {
        0.
    }
}

#[test]
fn a_plotter_gets_no_fills_and_moves_less_in_the_air_than_on_paper() {
    let svg = Svg::of(&draw(&classic(8), Style::Lines, View::new(30., 15.)));
    assert!(svg.0.iter().all(|path| path.fill == "none"));
    let strokes = svg.strokes();
    let down: f64 = strokes.iter().map(|[a, b]| (b - a).norm()).sum();
    let hops: Vec<f64> = strokes
        .windows(2)
        .map(|s| (s[1][0] - s[0][1]).norm())
        .collect();
    let lifts = hops.iter().filter(|&&hop| hop > 0.).count();
    let up: f64 = hops.iter().sum();
    assert!(up < down, "{up} in the air, {down} on paper");
    assert!(lifts < strokes.len() / 2);
}

#[test]
fn round_shapes_show_their_outline_and_rims_but_no_facets() {
    let length = |shape| {
        let mut turtle = Turtle::new();
        turtle.place(shape);
        drawn_length(&draw(
            &turtle.finish().unwrap(),
            Style::Lines,
            View::new(10., 30.),
        ))
    };
    // From 30° above, a rim is an ellipse with axes 1 and ½.
    let (rim, side) = (2.4221, 30f64.to_radians().cos());
    approx::assert_relative_eq!(
        length(Shape::Cylinder),
        1.5 * rim + 2. * side,
        epsilon = 0.01
    );
    approx::assert_relative_eq!(length(Shape::Sphere), std::f64::consts::PI, epsilon = 0.01);
}

#[test]
fn a_limb_of_several_pieces_has_no_line_across_it() {
    let length = |script: &str| {
        drawn_length(&draw(
            &crate::common::run(script),
            Style::Lines,
            View::new(10., 30.),
        ))
    };
    let whole = length("scale.y = 2  cone(0.25)");
    let upper = "pos.y += 1  scale *= vec(0.625, 1, 0.625)  ry += 7  cone(0.4)";
    approx::assert_relative_eq!(
        length(&format!("cone(0.625)  {upper}")),
        whole,
        epsilon = 0.01
    );
    let two_colours = length(&format!("cone(0.625)  diff.r = 0  {upper}"));
    assert!(two_colours > whole + 0.5);
}

#[test]
fn strokes_thin_with_their_parts_down_to_a_quarter_point() {
    let mut options = options(Style::Shaded, View::FRONT);
    options.stroke = Stroke::Width(0.5);
    let svg = Svg::of(&Drawing::new(&classic(13), &options).unwrap());
    let widths: Vec<f64> = svg.0.iter().filter_map(|path| path.width).collect();
    assert!(widths.is_sorted_by(|a, b| a >= b));
    assert_eq!((widths[0], widths[widths.len() - 1]), (0.5, 0.089));
}

#[test]
fn flat_has_edges_only_when_asked() {
    let mut options = options(Style::Flat, View::FRONT);
    assert!(
        Svg::of(&Drawing::new(&classic(2), &options).unwrap())
            .strokes()
            .is_empty()
    );
    options.stroke = Stroke::Width(0.2);
    let drawing = Drawing::new(&classic(2), &options).unwrap();
    approx::assert_relative_eq!(
        drawn_length(&drawing),
        4. + 8. * 0.5f64.sqrt(),
        epsilon = 1e-3
    );
}

/// In units of the scene.
fn drawn_length(drawing: &Drawing) -> f64 {
    let strokes = Svg::of(drawing).strokes();
    strokes.iter().map(|[a, b]| (b - a).norm()).sum::<f64>() / drawing.page().scale()
}

#[test]
fn a_pen_draws_one_width_and_leaves_out_what_it_would_blot() {
    let drawn = |stroke| {
        let mut options = boxwood::drawing::Options::default();
        (options.style, options.stroke) = (Style::Lines, stroke);
        let (drawing, mut svg) = (Drawing::new(&classic(12), &options).unwrap(), Vec::new());
        drawing
            .write(boxwood::drawing::Format::Svg, &mut svg)
            .unwrap();
        let svg = String::from_utf8(svg).unwrap();
        let widths = svg
            .split("stroke-width=\"")
            .skip(1)
            .map(|rest| rest.split('"').next().unwrap().to_owned());
        (
            widths.collect::<std::collections::BTreeSet<_>>(),
            drawing.fine_part_count(),
        )
    };
    let ((thinned, few), (even, many)) = (drawn(Stroke::Width(0.5)), drawn(Stroke::Pen(0.5)));
    assert!(thinned.len() > 3 && even.iter().eq(["0.5"]) && many > few + 1000);
}
