//! Files stay within what readers take, and hopeless work is refused.

use boxwood::drawing::{Drawing, Error, Format, Page, Sheet, Stroke, Style};
use boxwood::{Colour, Shape, Turtle, View};

use crate::scenes::Random;
use crate::svg::{Path, Svg};
use crate::{bytes, common, draw, options};

fn points(path: &Path) -> usize {
    path.contours.iter().map(Vec::len).sum()
}

#[test]
fn no_fill_has_over_32000_points_but_a_cutters_outline_stays_closed() {
    let comb = common::run(
        "{ pos.x += 4500 scale.x = 9001 box } repeat (9000) { pos.x += 1 { scale = vec(0.5, 2000, 1) box } }",
    );
    let mut options = options(Style::Silhouette, View::FRONT);
    options.sheet = Sheet::Width(3000.);
    let area = (9001. + 9000. * 0.5 * 1999.) * Page::new(&comb, &options).unwrap().scale().powi(2);
    for style in [Style::Flat, Style::Silhouette] {
        options.style = style;
        let Svg(paths) = Svg::of(&Drawing::new(&comb, &options).unwrap());
        assert!(paths.len() > 1 && paths.iter().all(|path| points(path) <= 32_000));
        approx::assert_relative_eq!(
            paths.iter().map(Path::area).sum::<f64>(),
            area,
            max_relative = 0.01
        );
    }
    options.stroke = Stroke::Width(0.01);
    let Svg(paths) = Svg::of(&Drawing::new(&comb, &options).unwrap());
    let [outline] = &paths[0].contours[..] else {
        panic!("not one outline")
    };
    assert!(outline.len() > 36_000 && outline.first() == outline.last());
}

#[test]
fn the_paths_of_a_deep_tree_are_short_too() {
    let scene = common::scene_with("twisted", &[], &common::options(Some(29), 0));
    for style in [Style::Shaded, Style::Silhouette] {
        let mut options = options(style, View::FRONT);
        options.sheet = Sheet::Width(160.);
        let Svg(paths) = Svg::of(&Drawing::new(&scene, &options).unwrap());
        let counts: Vec<_> = paths.iter().map(points).collect();
        assert!(
            counts.iter().sum::<usize>() > 32_000 && counts.iter().all(|&count| count <= 32_000),
            "{style}"
        );
    }
}

#[test]
fn a_pdf_of_many_colours_has_few_content_streams() {
    let (mut turtle, mut random) = (Turtle::new(), Random(5));
    for cell in 0..4900 {
        let [r, g, b] = [(); 3].map(|()| random.between(0., 1.));
        turtle.set_colour(Colour::new(r, g, b));
        turtle
            .move_to([f64::from(cell % 70), f64::from(cell / 70), 0.])
            .place(Shape::Box);
    }
    let drawing = draw(&turtle.finish().unwrap(), Style::Flat, View::FRONT);
    let streams = String::from_utf8_lossy(&bytes(&drawing, Format::Pdf))
        .matches("endstream")
        .count();
    assert!(
        Svg::of(&drawing).0.len() > 4800 && streams < 10,
        "{streams}"
    );
}

#[test]
fn a_png_too_long_for_libpng_is_refused() {
    let mut options = options(Style::Flat, View::FRONT);
    (options.sheet, options.margin, options.dpi) = (Sheet::Width(5000.), Some(0.), 6000.);
    let drawing = Drawing::new(&common::run("scale = vec(1000, 0.01, 1) box"), &options).unwrap();
    let error = drawing.write(Format::Png, Vec::new()).unwrap_err();
    assert!(
        matches!(
            error,
            Error::SideTooLong {
                pixels: [1_181_102, _],
                ..
            }
        ),
        "{error}"
    );
}

#[test]
fn a_lattice_of_millions_of_crossings_is_refused() {
    let lattice = "repeat (2) { { pos.x -= 0.5 repeat (10000) { { pos.y -= 0.5 scale = vec(0.00005, 1, 0.01) box } pos.x += 0.0001 } }
        rz += 90 pos.z += 0.005 }";
    let mut options = options(Style::Flat, View::FRONT);
    options.sheet = Sheet::Width(2000.);
    let error = Drawing::new(&common::run(lattice), &options).unwrap_err();
    assert!(matches!(error, Error::TooIntricate { .. }), "{error}");
}

#[test]
fn a_lattice_is_refused_when_its_rods_are_shuffled_among_specks() {
    // With more specks, the drawing is made a tile at a time.
    for specks in [5, 20] {
        let lattice = common::run(format!(
            "repeat (6000) {{
                {{ pos = vec(-0.5:0.5, 0, 0:1)  scale = vec(0.0001, 1, 0.0001)  box }}
                {{ pos = vec(-0.5, 0:1, 0:1)  rz += 90  scale = vec(0.0001, 1, 0.0001)  box }}
                repeat ({specks}) {{ {{ pos = vec(0:1, -1:0, 0)  scale *= 0.0001  box }} }}
            }}"
        ));
        for style in [Style::Shaded, Style::Silhouette] {
            let error = Drawing::new(&lattice, &options(style, View::FRONT)).unwrap_err();
            assert!(matches!(error, Error::TooIntricate { .. }), "{error}");
        }
    }
}

#[test]
fn a_wall_behind_thousands_of_parts_is_no_lattice() {
    let scene = common::run(
        "{ pos.z = 2  scale = vec(2, 1, 1)  box }
        repeat (6000) { { pos = vec(-1:1, 0:1, 0)  scale *= 0.001  box } }",
    );
    assert!(Drawing::new(&scene, &options(Style::Flat, View::FRONT)).is_ok());
}
