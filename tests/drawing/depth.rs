//! Deep trees: detail below the resolution is merged, and the picture stays the same.

use boxwood::drawing::{Drawing, Error, Format, Sheet, Stroke, Style, Warning};
use boxwood::{Scene, SceneError, Script, View, script};

use crate::svg::Svg;
use crate::{bytes, common, options, pixels, squint};

fn grow(script: &Script, depth: u32, max_parts: u64) -> Scene {
    let mut options = script::Options::default();
    (options.depth, options.max_parts) = (Some(depth), max_parts);
    script.run(&options).unwrap()
}

fn twisted(depth: u32) -> Scene {
    grow(&Script::builtin("twisted").unwrap(), depth, 1_000_000)
}

fn stamp(scene: &Scene, style: Style, dpi: f64) -> Result<Drawing, Error> {
    let mut options = options(style, View::new(30., 15.));
    (options.sheet, options.dpi) = (Sheet::Width(25.4), dpi);
    if style == Style::Shaded {
        options.stroke = Stroke::None;
    }
    Drawing::new(scene, &options)
}

#[test]
fn merging_dust_makes_no_visible_change() {
    let scene = twisted(16);
    for style in [Style::Shaded, Style::Silhouette] {
        let [coarse, fine] = [300., 3000.].map(|dpi| stamp(&scene, style, dpi).unwrap());
        assert!(coarse.fine_part_count() > scene.part_count() * 9 / 10);
        assert!(fine.fine_part_count() < coarse.fine_part_count());
        let (coarse, fine) = (squint(&coarse, 6), squint(&fine, 60));
        let pairs = coarse.as_flattened().iter().zip(fine.as_flattened());
        let errors: Vec<f64> = pairs.map(|(a, b)| (a - b).abs()).collect();
        let mean = errors.iter().sum::<f64>() / errors.len() as f64;
        let worst = errors.iter().copied().fold(0., f64::max);
        assert!(mean < 0.008 && worst < 0.2, "{style:?}: {mean}, {worst}");
    }
}

#[test]
fn the_work_depends_on_the_page_and_not_on_the_depth() {
    for style in [Style::Shaded, Style::Lines, Style::Silhouette] {
        let [deep, deeper] = [29, 50].map(|depth| {
            let scene = twisted(depth);
            let drawing = stamp(&scene, style, 300.).unwrap();
            assert!(scene.part_count() - drawing.fine_part_count() < 10_000);
            Svg::of(&drawing)
                .0
                .iter()
                .flat_map(|path| path.segments())
                .count()
        });
        assert!(
            deep > 1000 && deeper < 2 * deep,
            "{style:?}: {deep}, {deeper}"
        );
    }
}

#[test]
fn of_coplanar_parts_the_later_shows_however_fine_either_is() {
    let tiles = "{ diff = vec(1, 0, 0) pos.x -= 0.49
        repeat (260) { { repeat (390) { { scale *= vec(0.002, 0.002, 1) box } pos.x += 0.0025 } } pos.y += 0.0025 } }";
    let slab = "{ diff = vec(0, 0, 1) scale.x = 1.2 box }";
    let red = |source: String| {
        let mut options = options(Style::Flat, View::FRONT);
        (options.sheet, options.dpi) = (Sheet::Width(50.), 100.);
        let drawing = Drawing::new(&common::run(source), &options).unwrap();
        assert!(drawing.fine_part_count() > 100_000);
        pixels(&drawing)
            .1
            .iter()
            .filter(|pixel| pixel[0] > 0)
            .count()
    };
    assert_eq!(red(format!("{tiles} {slab}")), 0);
    assert!(red(format!("{slab} {tiles}")) > 5000);
}

#[test]
fn a_billion_large_parts_are_refused() {
    let source = "rule main { tree } rule tree { box { rz += 9 tree } { pos.y += 1 tree } }";
    let scene = grow(&Script::parse("heap", source).unwrap(), 30, 10_000);
    let error = stamp(&scene, Style::Flat, 300.).unwrap_err();
    assert!(
        matches!(error, Error::Scene(SceneError::TooManyParts { .. })),
        "{error}"
    );
}

/// Visiting each of these specks would take days, so the test ends only if they stay closed.
#[test]
fn a_trillion_specks_in_one_spot_ink_no_more_than_that_spot() {
    let source = "rule main { box pos.x += 1 scale *= 0.002 diff = vec(1, 0, 0) heap }
        rule heap { { scale.x *= 0.01 box } { heap } { heap } }";
    let scene = grow(&Script::parse("heap", source).unwrap(), 40, 10_000);
    assert!(scene.part_count() > 1_000_000_000_000);
    let drawing = stamp(&scene, Style::Flat, 300.).unwrap();
    assert_eq!(drawing.fine_part_count(), scene.part_count() - 1);
    let Svg(paths) = Svg::of(&drawing);
    let red = paths.iter().filter(|path| path.fill == "#ff0000");
    let pixels = red.map(|path| path.area()).sum::<f64>() / (25.4_f64 / 300.).powi(2);
    assert!(pixels < 1.5, "{pixels}");
}

/// Two specks, 2 units apart on a page 200 units wide, placed again at every level. With a
/// `turn`, no two copies are in quite the same place.
fn ring(turn: f64, style: Style) -> Drawing {
    let source = format!(
        "rule main {{ {{ scale = vec(200, 0.5, 1) box }} pos.y += 10  diff = vec(1, 0, 0)  ring }}
        rule ring {{
            {{ pos.x -= 1  scale *= 0.1  box }} {{ pos.x += 1  scale *= 0.1  box }}
            {{ rz += {turn}  pos.z += {turn} / 1000  ring }} {{ scale *= 1 - {turn} / 10000  ring }}
        }}"
    );
    let scene = grow(&Script::parse("ring", source).unwrap(), 30, 1_000_000);
    Drawing::new(&scene, &options(style, View::FRONT)).unwrap()
}

#[test]
fn nothing_is_painted_between_specks_however_many_are_heaped_there() {
    for style in [Style::Flat, Style::Silhouette, Style::Lines] {
        for (turn, warnings) in [(0., &[][..]), (7., &[Warning::Crowded])] {
            let drawing = ring(turn, style);
            assert_eq!(drawing.warnings(), warnings, "{style}");
            let (width, pixels) = pixels(&drawing);
            let [x, y] = drawing.page().project([0., 10., 0.]);
            let mut inked = 0;
            for (index, _) in pixels.iter().enumerate().filter(|(_, pixel)| pixel[3] > 64) {
                let [column, row] =
                    [index % width, index / width].map(|it| (it as f64 + 0.5) * 25.4 / 300.);
                let radius = (column - x).hypot(row - y) / drawing.page().scale();
                if radius < 5. {
                    assert!((0.7..1.3).contains(&radius), "{style}, {turn}: {radius}");
                    inked += 1;
                }
            }
            assert!(inked >= 2, "{style}, {turn}");
        }
    }
}

#[test]
fn flat_keeps_colours_apart_however_like_they_are() {
    let half = "repeat (250) { { repeat (250) { box pos.x += 1 } } pos.y += 1 }";
    let scene = common::run(format!(
        "diff = vec(128, 128, 128) / 255  {half}  diff = vec(143, 143, 143) / 255  {half}"
    ));
    let drawing = stamp(&scene, Style::Flat, 300.).unwrap();
    assert_eq!(drawing.fine_part_count(), scene.part_count());
    let svg = Svg::of(&drawing);
    let colour_at = |y| svg.colour_at(drawing.page().project([125., y, 0.]).into());
    assert_eq!(
        [colour_at(125.), colour_at(375.)],
        [Some("#808080"), Some("#8f8f8f")]
    );
}

#[test]
fn a_lower_resolution_makes_no_larger_a_file() {
    let mut options = options(Style::Shaded, View::new(30., 15.));
    options.sheet = Sheet::Width(20.);
    let sizes = [100., 149., 151., 200., 299., 300., 400.].map(|dpi| {
        options.dpi = dpi;
        bytes(&Drawing::new(&twisted(18), &options).unwrap(), Format::Svg).len()
    });
    assert!(sizes.is_sorted(), "{sizes:?}");
}

#[test]
fn a_page_too_large_for_its_resolution_says_what_it_keeps() {
    let specks = common::run(
        "{ scale *= 0.000001 repeat (100001) { box } } pos.x += 1 pos.y += 1 scale *= 0.001 box",
    );
    let mut options = options(Style::Flat, View::FRONT);
    (options.sheet, options.dpi) = (Sheet::Width(1000.), 10_000.);
    let page = boxwood::drawing::Page::new(&specks, &options).unwrap();
    let samples = |dpi: f64| {
        page.size()
            .map(|mm| mm / 25.4 * dpi)
            .iter()
            .product::<f64>()
    };
    let kept = Drawing::new(&specks, &options).unwrap().detail_dpi();
    approx::assert_relative_eq!(samples(kept), 1e9, max_relative = 1e-9);
}

#[test]
fn of_a_pile_of_identical_boxes_the_last_shows() {
    let source = "repeat (20000) { box } diff = vec(1, 0, 0) box";
    let scene = grow(&Script::parse("pile", source).unwrap(), 1, 100_000);
    let Svg(paths) = Svg::of(&stamp(&scene, Style::Flat, 300.).unwrap());
    assert_eq!(
        paths.iter().map(|path| &path.fill).collect::<Vec<_>>(),
        ["#ff0000"]
    );
}

#[test]
fn every_scene_is_drawn_in_every_style() {
    for name in Script::builtin_names() {
        let scene = Script::builtin(name)
            .unwrap()
            .run(&Default::default())
            .unwrap();
        for style in [
            Style::Shaded,
            Style::Flat,
            Style::Lines,
            Style::Hatch,
            Style::Silhouette,
        ] {
            let drawing = Drawing::new(&scene, &options(style, scene.view())).unwrap();
            let segments = Svg::of(&drawing)
                .0
                .iter()
                .flat_map(|path| path.segments())
                .count();
            assert!(segments > 50, "{name} in {style:?}");
        }
    }
}

#[test]
fn a_pile_of_specks_in_one_plane_looks_like_the_last_of_them() {
    let scene = crate::common::run(
        "repeat (101000) { { pos = vec(0:9, 0:9, 0) diff = vec(1, 0, 0) box } }
        diff = vec(0, 0, 1) repeat (5) { { repeat (10) { box pos.y += 1 } } pos.x += 1 }",
    );
    let mut options = crate::options(Style::Flat, View::FRONT);
    (options.sheet, options.dpi) = (Sheet::Width(20.), 100.);
    let print = crate::Print::new(&scene, &options);
    for y in 1..10 {
        assert_eq!(print.at([2.3, y.into(), 0.]), [0, 0, 255]);
        assert_eq!(print.at([7.3, y.into(), 0.]), [255, 0, 0]);
    }
}
