//! A page on several sheets, and a page with crop marks. `tests/readers` lays the sheets side by side.

use approx::assert_relative_eq;
use boxwood::View;
use boxwood::drawing::{
    Drawing, Error, Format, Options, Orientation, Page, Paper, PosterSheet, Sheet, Stroke, Style,
};

use crate::scenes::classic;
use crate::svg::{Path, Svg};
use crate::{bytes, common, options};

fn paper(name: &str) -> Paper {
    Paper::named(name).unwrap()
}

fn tiled(style: Style, page: Paper, sheet: Paper, overlap: f64) -> Options {
    let mut options = options(style, View::FRONT);
    options.sheet = Sheet::Paper(page, Orientation::Auto);
    options.tile = Some(sheet);
    options.overlap = Some(overlap);
    options
}

fn sheet_text(drawing: &Drawing, sheet: PosterSheet) -> String {
    let mut bytes = Vec::new();
    drawing.write_sheet(sheet, Format::Svg, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The paths of the picture on every sheet, without the marks.
fn pictures(drawing: &Drawing) -> Vec<Path> {
    let mut paths = Vec::new();
    for &sheet in drawing.sheets() {
        let text = sheet_text(drawing, sheet);
        let (picture, _) = text.split_once(" marks\">").unwrap();
        paths.extend(Svg::parse(picture).0);
    }
    paths
}

fn length(paths: &[Path]) -> f64 {
    let segments = paths.iter().flat_map(Path::segments);
    segments.map(|[a, b]| (b - a).norm()).sum()
}

#[test]
fn the_sheets_are_turned_whichever_way_takes_fewer() {
    let wide = common::run("scale.x = 2 box");
    for (page, sheet, overlap, grid, size) in [
        (paper("a1"), "a4", 10., [5, 3], [210., 297.]),
        (paper("a2"), "a3", 10., [2, 2], [420., 297.]),
        (paper("a5"), "a4", 10., [1, 1], [297., 210.]),
        (Paper::new(518., 376.), "a4", 0., [2, 2], [297., 210.]),
        (Paper::new(518., 376.), "a4", 1., [3, 2], [210., 297.]),
    ] {
        let page = Page::new(&wide, &tiled(Style::Flat, page, paper(sheet), overlap)).unwrap();
        let poster = page.poster().unwrap();
        assert_eq!([poster.columns(), poster.rows()], grid, "{poster:?}");
        assert_eq!(poster.sheet_size(), size, "{poster:?}");
    }
}

#[test]
fn with_no_overlap_the_sheets_share_out_every_fill_and_stroke() {
    let scene = classic(7);
    for style in [Style::Silhouette, Style::Lines, Style::Hatch] {
        let mut options = tiled(style, paper("a3"), paper("a6"), 0.);
        let pieces = pictures(&Drawing::new(&scene, &options).unwrap());
        (options.tile, options.overlap) = (None, None);
        let Svg(whole) = Svg::of(&Drawing::new(&scene, &options).unwrap());
        if style == Style::Silhouette {
            let area = |paths: &[Path]| paths.iter().map(Path::area).sum::<f64>();
            assert_relative_eq!(area(&pieces), area(&whole), max_relative = 1e-5);
        } else {
            assert_relative_eq!(length(&pieces), length(&whole), max_relative = 1e-5);
        }
    }
}

#[test]
fn a_line_right_between_two_sheets_is_drawn_once() {
    let scene = common::run("box pos.x += 1 box");
    let window = 188.;
    let mut options = tiled(Style::Lines, Paper::new(2. * window, 250.), paper("a4"), 0.);
    options.stroke = Stroke::Pen(0.3);
    let drawing = Drawing::new(&scene, &options).unwrap();
    assert_eq!(drawing.sheets().len(), 2);
    let sides = length(&pictures(&drawing)) / drawing.page().scale();
    assert_relative_eq!(sides, 7., max_relative = 1e-4);
}

#[test]
fn a_sheet_that_shows_only_a_hole_is_printed_too() {
    let frame = common::run("repeat (4) { { pos.y += 10  scale.x = 22  box } rz += 90 }");
    let mut options = tiled(
        Style::Silhouette,
        Paper::new(300., 300.),
        Paper::new(124., 124.),
        0.,
    );
    options.tile_margin = Some(8.);
    assert_eq!(Drawing::new(&frame, &options).unwrap().sheets().len(), 9);
}

#[test]
fn a_grid_of_sheets_is_filled_whichever_way_shows_the_tree_larger() {
    for (script, orientation, sheet_size, size) in [
        (
            "scale.x = 3 box",
            Orientation::Auto,
            [297., 210.],
            [757., 366.],
        ),
        ("box", Orientation::Auto, [210., 297.], [544., 508.]),
        ("box", Orientation::Landscape, [297., 210.], [757., 366.]),
    ] {
        let mut options = tiled(Style::Flat, paper("a1"), paper("a4"), 10.);
        options.sheet = Sheet::Grid([3, 2], orientation);
        let page = Page::new(&common::run(script), &options).unwrap();
        let poster = page.poster().unwrap();
        assert_eq!([poster.columns(), poster.rows()], [3, 2]);
        assert_eq!((poster.sheet_size(), page.size()), (sheet_size, size));
    }
}

#[test]
fn only_a_pdf_holds_a_whole_poster() {
    let options = tiled(Style::Flat, paper("a3"), paper("a4"), 10.);
    let drawing = Drawing::new(&classic(4), &options).unwrap();
    let pdf = String::from_utf8_lossy(&bytes(&drawing, Format::Pdf)).into_owned();
    assert_eq!(pdf.matches("/MediaBox").count(), drawing.sheets().len());
    let error = drawing.write(Format::Svg, Vec::new()).unwrap_err();
    assert!(matches!(error, Error::Inapplicable { .. }), "{error}");
}

#[test]
fn thousands_of_sheets_are_refused() {
    let options = tiled(Style::Flat, Paper::new(5000., 5000.), paper("a6"), 10.);
    let error = Page::new(&classic(1), &options).unwrap_err();
    assert!(matches!(error, Error::TooManySheets { .. }), "{error}");
}

#[test]
fn crop_marks_line_up_with_the_trim_and_lie_outside_the_bleed() {
    for bleed in [0., 3., 10.] {
        let mut options = options(Style::Flat, View::FRONT);
        options.sheet = Sheet::Paper(paper("a5"), Orientation::Portrait);
        options.bleed = bleed;
        let plain = Page::new(&classic(2), &options).unwrap();
        options.crop_marks = true;
        let drawing = Drawing::new(&classic(2), &options).unwrap();
        assert_eq!(drawing.page().scale(), plain.scale());

        let [width, height] = drawing.page().size();
        let marks = Svg::of(&drawing).strokes();
        assert_eq!(marks.len(), 8);
        for end in marks.as_flattened() {
            let past_side = (end.x - width / 2.).abs() - 148. / 2.;
            let past_top = (end.y - height / 2.).abs() - 210. / 2.;
            assert!(past_side.abs().min(past_top.abs()) < 1e-3, "{end}");
            assert!(past_side.max(past_top) > f64::max(bleed, 3.), "{end}");
            assert!((0.0..width).contains(&end.x) && (0.0..height).contains(&end.y));
        }
    }
}
