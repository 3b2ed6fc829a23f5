//! The pens that a palette gives.

use boxwood::drawing::{Drawing, Options, Stroke, Style};
use boxwood::{Colour, View};

use crate::svg::Svg;
use crate::{common, options};

const SQUARES: &str =
    "diff = vec(1, 0.84, 0.05) box  pos.x += 2 diff = 1 box  pos.x += 2 diff = 0 box";

fn hatched(palette: &str, change: impl Fn(&mut Options)) -> Drawing {
    let mut options = options(Style::Hatch, View::FRONT);
    (options.palette, options.stroke) = (palette.parse().ok(), Stroke::Pen(0.3));
    change(&mut options);
    Drawing::new(&common::run(SQUARES), &options).unwrap()
}

/// Each pen, and how many straight strokes it draws.
fn strokes(drawing: &Drawing) -> Vec<(String, usize)> {
    let paths = Svg::of(drawing).0.into_iter();
    paths
        .map(|path| (path.stroke.clone().unwrap(), path.segments().count()))
        .collect()
}

#[test]
fn no_pen_is_one_that_the_paper_hides_and_each_hatches_its_own_colour() {
    for (paper, other) in [(None, "#000000"), (Some(Colour::BLACK), "#ffffff")] {
        let drawn = strokes(&hatched("5", |options| options.background = paper));
        let [(yellow, of_yellow), (second, of_second)] = &drawn[..] else {
            panic!("{drawn:?}")
        };
        assert_eq!([yellow, second], ["#ffd60d", other]);
        // The second pen also outlines the square that the paper hides, and leaves it bare.
        assert!(*of_yellow > 20 && *of_second == of_yellow + 4, "{drawn:?}");
    }
}

#[test]
fn an_ink_with_a_palette_is_a_key_pen_for_the_outlines() {
    let drawing = hatched("2", |options| options.ink = "navy".parse().unwrap());
    assert_eq!(strokes(&drawing)[2], ("#000080".into(), 12));
    assert_eq!(
        drawing
            .layers()
            .map(|(number, _)| number)
            .collect::<Vec<_>>(),
        [1, 2, 3]
    );
}

#[test]
fn an_unpainted_tree_gets_a_black_pen() {
    let mut options = options(Style::Lines, View::FRONT);
    options.palette = "3".parse().ok();
    let drawing = Drawing::new(&common::run("box"), &options).unwrap();
    assert_eq!(drawing.layers().collect::<Vec<_>>(), [(1, Colour::BLACK)]);
}
