//! Parts and shadows that can be seen through.

use boxwood::drawing::{Drawing, Error, Format, Options, Sheet, Style};
use boxwood::{Colour, Keyword, View};

use crate::{Print, bytes, common, options};

const BALL: &str = "{ diff = vec(0.9, 0.1, 0.1)  scale *= 0.6  pos.y += 0.3  sphere }";
const PANE: &str = "{ diff = vec(0, 0, 1)  opacity = 0.2  scale *= 1.2  box }";
const FILLS: [Style; 3] = [Style::Shaded, Style::Flat, Style::Lit];

fn small(style: Style) -> Options {
    let mut options = options(style, View::FRONT);
    (options.sheet, options.dpi) = (Sheet::Width(30.), 100.);
    options
}

#[test]
fn a_ball_shows_through_a_pane_and_so_does_the_page() {
    let scene = common::run(format!("{BALL} {PANE}"));
    for style in FILLS {
        let print = Print::new(&scene, &small(style));
        let [r, g, b] = print.at([0., 0.48, 0.]);
        assert!(r > 150 && g < 60 && b > g + 25, "{style}: {r} {g} {b}");
        let [.., alpha] = print.pixel_at([0.45, 1., 0.]);
        assert!(alpha.abs_diff(51) <= 1, "{style}: {alpha}");
    }
}

#[test]
fn glass_blends_from_the_back_and_is_hidden_by_what_is_opaque() {
    // A script's z points away from the viewer.
    let scene = common::run(
        "{ pos = vec(0.3, 0.3, -4) scale *= 0.2 diff = vec(0, 1, 0) box }
        opacity = 0.5 { pos.z = -2 diff = vec(1, 0, 0) box } diff = vec(0, 0, 1) box",
    );
    let print = Print::new(&scene, &small(Style::Flat));
    let seen = print.at([-0.2, 0.5, 0.]);
    assert!(
        (0..3).all(|i| (seen[i] - [191, 64, 127][i]).abs() <= 2),
        "{seen:?}"
    );
    assert_eq!(print.at([0.3, 0.4, 0.]), [0, 255, 0]);
}

#[test]
fn a_part_with_no_opacity_is_left_out_of_every_style() {
    let with = common::run(format!("{{ pos.x += 2 diff = 0 opacity = 0 box }} {BALL}"));
    for &style in Style::ALL {
        let [with, without] = [&with, &common::run(BALL)].map(|it| Print::new(it, &small(style)));
        assert!(with.pixels == without.pixels, "{style}");
    }
    let error = Drawing::new(&common::run("opacity = 0 box"), &small(Style::Flat)).unwrap_err();
    assert!(matches!(error, Error::Invisible), "{error}");
}

#[test]
fn invisible_parts_are_left_out_of_repeated_subtrees_too() {
    let tree = |ghost: &str| {
        common::run(format!(
            "rule t {{ box {ghost} pos.y += 1 scale *= 0.6 {{ rz += 40 t }} {{ rz -= 40 t }} }}
            shape ghost {{ opacity = 0 scale *= 3 box }}"
        ))
    };
    let [with, without] = ["ghost", ""].map(|it| Print::new(&tree(it), &small(Style::Silhouette)));
    assert!(with.pixels == without.pixels);
}

#[test]
fn fine_parts_show_behind_glass_hide_it_and_can_be_glass() {
    let floor = "repeat (330) { { repeat (330) { box pos.x += 1 } } pos.y += 1 }";
    let pane = |x, z| {
        format!(
            "{{ pos = vec({x}, 100, {z}) scale = vec(80, 80, 1) opacity = 0.5 diff = vec(0, 0, 1) box }}"
        )
    };
    let scene = common::run(format!(
        "{} {} diff = vec(1, 0, 0) {floor}",
        pane(80, -9),
        pane(240, 9)
    ));
    let print = Print::new(&scene, &small(Style::Flat));
    let [r, g, b] = print.at([80., 140., 0.]);
    assert!(
        (r - 127).abs() <= 1 && g == 0 && (b - 128).abs() <= 1,
        "{r} {g} {b}"
    );
    assert_eq!(print.at([240., 140., 0.]), [255, 0, 0]);

    let veil = common::run(format!("diff = 0 opacity = 0.3 {floor}"));
    let mut options = small(Style::Flat);
    options.margin = Some(0.);
    let pixels = Print::new(&veil, &options).pixels;
    let cover = pixels.iter().map(|it| f64::from(it[3]) / 255.).sum::<f64>() / pixels.len() as f64;
    assert!((0.25..0.35).contains(&cover), "{cover}");
}

#[test]
fn only_formats_with_no_transparency_are_flattened() {
    let mut options = small(Style::Flat);
    let flattened = |script: &str, options: &Options| {
        let drawing = Drawing::new(&common::run(script), options).unwrap();
        [Format::Svg, Format::Pdf, Format::Eps].map(|format| {
            let has_image =
                String::from_utf8_lossy(&bytes(&drawing, format)).contains("/BitsPerComponent");
            assert_eq!(has_image, drawing.is_flattened_in(format));
            has_image
        })
    };
    assert_eq!(flattened(PANE, &options), [false, false, true]);
    options.cmyk = true;
    assert_eq!(flattened(PANE, &options), [false, true, true]);
    assert_eq!(flattened(BALL, &options), [false; 3]);
}

#[test]
fn a_shadow_on_a_transparent_page_is_translucent_black() {
    let mut options = small(Style::Shaded);
    (options.view, options.sun) = (Some(View::new(0., 60.)), Some(View::new(-90., 45.)));
    options.shadows = true;
    let shadow =
        |options: &Options| Print::new(&common::run("box"), options).pixel_at([1., 0., 0.]);
    assert_eq!(shadow(&options), [0, 0, 0, 54]);
    options.background = Some(Colour::WHITE);
    assert!(matches!(shadow(&options), [190..210, _, _, 255]));
}
