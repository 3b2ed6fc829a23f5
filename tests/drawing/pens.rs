//! What is too fine to outline is drawn all the same, once.

use boxwood::drawing::{Drawing, Orientation, Paper, Sheet, Stroke, Style};
use boxwood::{Scene, View};

use crate::svg::Svg;
use crate::{common, options, pixels};

const POLE: &str = "box pos.y += 1 repeat (100) { { scale *= 0.03 box } pos.y += 0.03 } box";

fn plotted(scene: &Scene, pen: f64) -> Drawing {
    let mut options = options(Style::Lines, scene.view());
    options.sheet = Sheet::Paper(Paper::named("a4").unwrap(), Orientation::Auto);
    (options.stroke, options.dpi) = (Stroke::Pen(pen), 100.);
    Drawing::new(scene, &options).unwrap()
}

/// How many islands of ink there are.
fn islands(drawing: &Drawing) -> usize {
    let (width, pixels) = pixels(drawing);
    let mut inked: Vec<_> = pixels.iter().map(|pixel| pixel[3] > 40).collect();
    let flood = |&start: &usize| {
        let (is_new, mut waiting) = (inked[start], Vec::new());
        waiting.extend(is_new.then_some(start));
        while let Some(at) = waiting.pop() {
            if std::mem::take(&mut inked[at]) {
                waiting.extend(
                    [at - width, at, at + width]
                        .into_iter()
                        .flat_map(|row| row - 1..=row + 1),
                );
            }
        }
        is_new
    };
    (0..pixels.len()).filter(flood).count()
}

#[test]
fn nothing_floats_that_is_attached_in_the_tree() {
    let beam = "box pos += vec(0.5, 0.5, 0) repeat (600) { { scale *= 0.005 box } pos.x += 0.005 } pos += vec(0.49, -0.5, 0) box";
    let scenes = ["spline", "classic", "lauwerier", "line", "random"].map(common::scene);
    for (number, scene) in [POLE, beam]
        .map(common::run)
        .iter()
        .chain(&scenes)
        .enumerate()
    {
        for pen in [0.3, 0.7] {
            assert_eq!(
                islands(&plotted(scene, pen)),
                1,
                "scene {number}, pen {pen}"
            );
        }
    }
}

#[test]
fn a_chain_of_slim_parts_is_one_stroke() {
    let drawing = plotted(&common::run(POLE), 2.);
    let units = drawing.line_length() / drawing.page().scale();
    approx::assert_relative_eq!(units, 8. + 3., max_relative = 0.005);
    assert!(Svg::of(&drawing).strokes().len() <= 8 + 2);
}

#[test]
fn a_thin_tree_takes_no_more_line_than_its_branches() {
    let scene = common::scene_with("line", &[("width", 0.005)], &Default::default());
    let branches: f64 = scene
        .parts()
        .map(|part| common::Vector::from(part.edges()[1]).norm())
        .sum();
    let drawing = plotted(&scene, 0.3);
    let ratio = drawing.line_length() / drawing.page().scale() / branches;
    assert!((0.9..1.15).contains(&ratio), "{ratio}");
}

#[test]
fn a_centre_line_is_hidden_by_what_is_in_front() {
    let length = |z: f64| {
        let drawing = plotted(
            &common::run(format!(
                "{{ pos += vec(0, 1, {z}) box }} scale = vec(0.001, 3, 0.001) box"
            )),
            0.3,
        );
        drawing.line_length() / drawing.page().scale()
    };
    approx::assert_relative_eq!(length(-2.), 4. + 2., epsilon = 0.01);
    approx::assert_relative_eq!(length(2.), 4. + 3., epsilon = 0.01);
}

#[test]
fn dense_foliage_is_about_half_inked_and_no_spot_over_and_over() {
    let mut options = options(Style::Lines, View::new(30., 15.));
    (options.stroke, options.dpi) = (Stroke::Pen(0.7), 100.);
    let scene = common::scene_with("twisted", &[], &common::options(Some(24), 0));
    let drawing = Drawing::new(&scene, &options).unwrap();
    let (width, pixels) = pixels(&drawing);
    let ink = |at: usize| f64::from(pixels[at][3]) / 255.;
    let area = (0..pixels.len()).map(ink).sum::<f64>() * 0.254 * 0.254;
    let coats = drawing.line_length() * 0.7 / area;
    assert!((0.8..1.2).contains(&coats), "{coats}");
    // In squares of about seven pen widths.
    let tone = |corner: usize| {
        (0..400)
            .map(|i| ink(corner + i / 20 * width + i % 20))
            .sum::<f64>()
            / 400.
    };
    let darkest = (0..pixels.len() - 20 * width)
        .step_by(97)
        .map(tone)
        .fold(0., f64::max);
    assert!((0.5..0.85).contains(&darkest), "{darkest}");
}
