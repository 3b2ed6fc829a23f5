//! Nothing vanishes into its paper.

use boxwood::drawing::{Drawing, Options, Sheet, Stroke, Style, Warning};
use boxwood::{Colour, Keyword, Scene, Script, View};
use rayon::prelude::*;

use crate::{Print, common, on_white, options};

const UNPAINTED: &str = "rule tree { box  pos.y += 1
    { rz -= 45  scale *= 0.7071  pos.y += 0.5  tree }  { rz += 45  scale *= 0.7071  pos.y += 0.5  tree } }";

/// The least difference from the paper that counts as visible, in levels of one channel.
const VISIBLE: i32 = 24;

fn small(style: Style, view: View, background: Option<Colour>) -> Options {
    let mut options = options(style, view);
    (options.sheet, options.dpi, options.background) = (Sheet::Width(40.), 150., background);
    options
}

/// Whether anything within two pixels of a place can be told from the paper.
fn shows_near(print: &Print, [x, y]: [f64; 2], paper: Option<Colour>) -> bool {
    let paper = paper
        .unwrap_or(Colour::WHITE)
        .srgb()
        .map(|it| (it * 255.).round() as i32);
    let near = |middle: f64| (middle as usize).saturating_sub(2)..=middle as usize + 2;
    let places = near(y).flat_map(|row| near(x).map(move |column| row * print.width + column));
    let mut seen = places
        .filter_map(|place| print.pixels.get(place))
        .map(|&it| on_white(it));
    seen.any(|colour| (0..3).any(|i| (colour[i] - paper[i]).abs() >= VISIBLE))
}

/// The share of the silhouette's outline that shows in each style, on each paper, must be nearly all.
fn check_outline(name: &str, scene: &Scene, papers: &[Option<Colour>]) {
    let mask = Print::new(scene, &small(Style::Silhouette, scene.view(), None));
    let is_in = |place: usize| mask.pixels.get(place).is_some_and(|pixel| pixel[3] > 160);
    let is_outline = |&place: &usize| {
        let around = || [place - 1, place + 1, place - mask.width, place + mask.width];
        is_in(place) && !around().into_iter().all(is_in)
    };
    let outline: Vec<usize> = (0..mask.pixels.len()).filter(is_outline).collect();
    assert!(outline.len() > 20, "{name}");
    for &style in Style::ALL {
        for &paper in papers {
            let print = Print::new(scene, &small(style, scene.view(), paper));
            let zoom = print.page.scale() / mask.page.scale();
            let [from, to] = [&mask, &print].map(|it| it.place([0.; 3]));
            let is_lost = |&&place: &&usize| {
                let on_mask = [place % mask.width, place / mask.width].map(|it| it as f64 + 0.5);
                !shows_near(
                    &print,
                    [0, 1].map(|i| to[i] + (on_mask[i] - from[i]) * zoom),
                    paper,
                )
            };
            let lost = outline.iter().filter(is_lost).count();
            assert!(
                lost * 100 <= outline.len(),
                "{name}, {style}, on {paper:?}: {lost} of {}",
                outline.len()
            );
        }
    }
}

#[test]
fn the_whole_outline_of_every_scene_shows_in_every_style_on_any_paper() {
    let papers = [None, Some(Colour::WHITE), Some(Colour::BLACK)];
    check_outline("unpainted", &common::run(UNPAINTED), &papers);
    let names: Vec<_> = Script::builtin_names().collect();
    names.par_iter().for_each(|name| {
        let whole = common::scene(name);
        let shallow = (2..9)
            .rev()
            .map(|depth| common::scene_with(name, &[], &common::options(Some(depth), 0)));
        let scene = match whole.part_count() {
            ..=1200 => None,
            _ if *name == "apple" => {
                Some(common::scene_with(name, &[], &common::options(Some(2), 0)))
            }
            _ => shallow.into_iter().find(|scene| scene.part_count() <= 1200),
        };
        check_outline(name, &scene.unwrap_or(whole), &papers);
    });
}

#[test]
fn a_tree_shows_on_paper_of_its_own_colour() {
    for colour in [
        "0, 0, 0",
        "0.5, 0.5, 0.5",
        "1, 0, 0",
        "0, 0, 0.5",
        "1, 1, 0",
    ] {
        let scene = common::run(format!(
            "rule main {{ recursions = 7 diff = vec({colour}) tree }} {UNPAINTED}"
        ));
        check_outline(colour, &scene, &[colour.parse().ok()]);
    }
}

#[test]
fn every_unpainted_square_shows_at_any_size() {
    for (depth, width) in [(10, 84.), (10, 20.), (17, 40.)] {
        let script = Script::parse("plain.woo", UNPAINTED).unwrap();
        let scene = script.run(&common::options(Some(depth), 0)).unwrap();
        for style in [Style::Shaded, Style::Flat] {
            let mut options = options(style, View::FRONT);
            options.sheet = Sheet::Width(width);
            let print = Print::new(&scene, &options);
            let level = scene.parts().map(|part| part.level()).max();
            let tips = scene.parts().filter(|part| Some(part.level()) == level);
            let corners = tips.map(|part| print.place(common::point(&part, [0.5, 1., 0.]).into()));
            // The others are covered by the squares of other branches.
            let by_bare_paper = |&[x, y]: &[f64; 2]| {
                let is_bare =
                    |[x, y]: [f64; 2]| print.pixels[y as usize * print.width + x as usize][3] == 0;
                [[x - 2., y], [x + 2., y], [x, y - 2.], [x, y + 2.]]
                    .into_iter()
                    .any(is_bare)
            };
            let exposed: Vec<_> = corners.filter(by_bare_paper).collect();
            let lost = exposed
                .iter()
                .filter(|&&place| !shows_near(&print, place, None))
                .count();
            assert!(
                exposed.len() > 200 && lost == 0,
                "{style} {depth} {width}: {lost} of {}",
                exposed.len()
            );
        }
    }
}

#[test]
fn colours_that_were_both_chosen_are_kept_with_a_warning() {
    let warnings = |style, paper, change: fn(&mut Options)| {
        let mut options = small(style, View::FRONT, paper);
        change(&mut options);
        Drawing::new(&common::run("box"), &options)
            .unwrap()
            .warnings()
            .to_vec()
    };
    let (black, white) = (Some(Colour::BLACK), Some(Colour::WHITE));
    assert_eq!(warnings(Style::Lines, black, |_| {}), []);
    assert_eq!(
        warnings(Style::Lines, black, |it| it.ink_is_chosen = true),
        [Warning::InkLikePaper]
    );
    assert_eq!(
        warnings(Style::Lines, None, |it| it.ink = Colour::WHITE),
        []
    );
    assert_eq!(
        warnings(Style::Flat, white, |it| it.stroke = Stroke::None),
        [Warning::PartsLikePaper]
    );
}

#[test]
fn a_glow_keeps_its_colour_in_every_style_of_fills() {
    for style in [Style::Shaded, Style::Flat, Style::Lit] {
        let seen = |script| {
            Print::new(&common::run(script), &small(style, View::FRONT, None)).at([0., 0.5, 0.])
        };
        let [r, g, b] = seen("diff = 0  emi = vec(1, 1, 0)  box");
        assert!(r > 240 && g > 240 && b < 10, "{style}: {r} {g} {b}");
        let [r, g, b] = seen("emi = vec(10, 5, 1)  box");
        assert!(
            r > 240 && (110..200).contains(&g) && b < 100,
            "{style}: {r} {g} {b}"
        );
    }
}

#[test]
fn no_line_is_finer_than_a_quarter_of_a_point() {
    let drawing = crate::draw(&common::scene("twisted"), Style::Hatch, View::FRONT);
    let widths = crate::svg::Svg::of(&drawing)
        .0
        .into_iter()
        .filter_map(|path| path.width);
    let finest = widths.fold(f64::MAX, f64::min) / 25.4 * 72.;
    assert!((0.25..0.26).contains(&finest), "{finest}");
}
