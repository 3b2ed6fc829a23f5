//! Cast shadows, held against a ray cast to the sun.

use boxwood::drawing::{Drawing, Options, Sheet, Stroke, Style};
use boxwood::{Colour, Palette, Scene, View};

use crate::rays::{self, Rays};
use crate::scenes::{Random, cases};
use crate::svg::Svg;
use crate::{common, options, pixels};

/// On white parts, what is in the sun is a pure grey, and what is in shadow is a little blue. The
/// shadow on the ground is translucent black.
fn white_in_the_sun(view: View, sun: View) -> Options {
    let mut options = options(Style::Shaded, view);
    (options.shadows, options.sun, options.stroke) = (true, Some(sun), Stroke::None);
    options.palette = Some(Palette::from_colours([Colour::WHITE]).unwrap());
    options
}

#[test]
fn away_from_edges_shadows_agree_with_a_ray_cast_to_the_sun() {
    let (mut random, mut counts) = (Random(3), [0; 3]);
    for case in cases(15).filter(|case| !case.name.starts_with("round")) {
        let sun = View::new(
            case.view.azimuth() + random.between(-100., 100.),
            random.between(20., 80.),
        );
        let drawing = Drawing::new(&case.scene, &white_in_the_sun(case.view, sun)).unwrap();
        let (rays, svg) = (
            Rays::new(&case.scene, case.view, &drawing),
            Svg::of(&drawing),
        );
        for spot in (0..400).map(|_| random.spot(&drawing)) {
            let drawn = svg
                .colour_at(spot)
                .map(|hex| hex == "#000000" || hex[1..3] != hex[5..7]);
            let (surface, truth) = (rays.cast(spot), rays.shadow(spot, sun));
            let on_edge = || {
                rays::ring(spot, case.slack)
                    .any(|near| (rays.cast(near), rays.shadow(near, sun)) != (surface, truth))
            };
            assert!(
                drawn == truth || on_edge(),
                "{}, sun {sun}: at {spot}",
                case.name
            );
            if let Some(shaded) = truth {
                counts[usize::from(shaded) + usize::from(surface.is_none())] += 1;
            }
        }
    }
    assert!(
        counts.iter().all(|&count| count > 300),
        "lit, shaded, ground: {counts:?}"
    );
}

#[test]
fn the_page_makes_room_for_the_ground_only_when_it_is_seen_from_above() {
    let scene = common::run("box");
    let scale = |view, shadows| {
        let mut options = white_in_the_sun(view, View::new(-90., 45.));
        options.shadows = shadows;
        Drawing::new(&scene, &options).unwrap().page().scale()
    };
    let above = View::new(0., 30.);
    approx::assert_relative_eq!(scale(above, true), scale(above, false) / 2., epsilon = 1e-9);
    for view in [View::FRONT, View::new(0., -30.)] {
        assert_eq!(scale(view, true), scale(view, false));
    }
}

#[test]
fn the_page_makes_no_room_for_a_shadow_that_its_paper_cannot_show() {
    let scene = common::run("box");
    let makes_room = |style, paper: &str, ink| {
        let mut options = options(style, View::new(0., 30.));
        (options.background, options.ink) = (paper.parse().ok(), ink);
        let plain = Drawing::new(&scene, &options).unwrap().page().size();
        options.shadows = true;
        Drawing::new(&scene, &options).unwrap().page().size() != plain
    };
    assert!(makes_room(Style::Shaded, "navy", Colour::WHITE));
    assert!(!makes_room(Style::Shaded, "black", Colour::WHITE));
    assert!(makes_room(Style::Hatch, "ivory", Colour::BLACK));
    assert!(!makes_room(Style::Hatch, "navy", Colour::WHITE));
}

#[test]
fn a_deep_tree_casts_the_shadow_of_its_fine_parts() {
    let picture = |scene: &Scene| {
        let mut options = white_in_the_sun(View::new(20., 40.), View::new(-60., 50.));
        options.sheet = Sheet::Width(30.);
        let drawing = Drawing::new(scene, &options).unwrap();
        let shaded = pixels(&drawing)
            .1
            .iter()
            .map(|&[r, _, b, alpha]| alpha > 128 && b > r.saturating_add(5))
            .collect::<Vec<_>>();
        (drawing.fine_part_count(), shaded)
    };
    let floor = "{ scale = vec(2, 0.1, 2) box } pos.y = 1";
    let whole = common::run(format!("{floor} scale.y = 0.003125 box"));
    let tiles = "pos -= vec(0.4984375, 0, 0.4984375) repeat (320) {
        { repeat (320) { { scale *= 0.003125 box } pos.x += 0.003125 } } pos.z += 0.003125 }";
    let ((none, exact), (fine, mapped)) = (
        picture(&whole),
        picture(&common::run(format!("{floor} {tiles}"))),
    );
    assert_eq!((none, fine), (0, 320 * 320));
    let (shaded, wrong) = (
        exact.iter().filter(|&&s| s).count(),
        exact.iter().zip(&mapped).filter(|(a, b)| a != b).count(),
    );
    assert!(shaded > 3000 && wrong < shaded / 10, "{wrong} of {shaded}");
}
