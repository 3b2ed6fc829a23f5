//! The page, and pages that cannot be.

use approx::assert_abs_diff_eq;
use boxwood::drawing::{Drawing, Error, Format, Options, Orientation, Page, Paper};
use boxwood::drawing::{Sheet, Stroke, Style};
use boxwood::{Scene, Shape, Turtle};

use crate::scenes::classic;
use crate::svg::Svg;

fn block(size: [f64; 3]) -> Scene {
    let mut turtle = Turtle::new();
    turtle.stretch(size).place(Shape::Box);
    turtle.finish().unwrap()
}

fn with(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

#[test]
fn paper_turns_to_suit_the_tree_unless_told() {
    let size = |scene: &Scene, orientation| {
        let sheet = Sheet::Paper(Paper::named("A3").unwrap(), orientation);
        Page::new(scene, &with(|o| o.sheet = sheet)).unwrap().size()
    };
    let (wide, tall) = (block([2., 1., 1.]), block([1., 2., 1.]));
    assert_eq!(size(&wide, Orientation::Auto), [420., 297.]);
    assert_eq!(size(&tall, Orientation::Auto), [297., 420.]);
    assert_eq!(size(&wide, Orientation::Portrait), [297., 420.]);
    assert_eq!(size(&tall, Orientation::Landscape), [420., 297.]);
}

#[test]
fn a_cropped_page_holds_the_strokes_inside_its_margins_and_bleed() {
    let options = with(|o| {
        (o.sheet, o.stroke) = (Sheet::Width(111.), Stroke::Width(1.));
        (o.margin, o.bleed) = (Some(5.), 3.);
    });
    let drawing = Drawing::new(&block([2., 1., 1.]), &options).unwrap();
    assert_eq!(drawing.page().size(), [117., 67.]);
    let strokes = Svg::of(&drawing).strokes();
    assert_eq!(strokes.len(), 4);
    for [corner, _] in strokes {
        assert_abs_diff_eq!((corner.x - 58.5).abs(), 50., epsilon = 1e-9);
        assert_abs_diff_eq!((corner.y - 33.5).abs(), 25., epsilon = 1e-9);
    }
}

#[test]
fn the_default_page_narrows_for_a_pole() {
    let size = |scene: &Scene| Page::new(scene, &Options::default()).unwrap().size();
    assert_eq!(size(&classic(3))[0], 200.);
    assert_eq!(size(&block([1., 100., 1.]))[0], 50.);
}

#[test]
fn impossible_pages_name_their_cause() {
    let paper = |w, h| Sheet::Paper(Paper::new(w, h), Orientation::Auto);
    let cases = [
        (
            with(|o| o.margin = Some(100.)),
            "margins of 100 mm leave no room",
        ),
        (
            with(|o| o.margin = Some(-1.)),
            "--margin must be from 0 to 5080 mm, not -1",
        ),
        (
            with(|o| o.bleed = f64::NAN),
            "--bleed must be from 0 to 5080 mm, not NaN",
        ),
        (with(|o| o.bleed = 2600.), "past the limit of 5080 mm"),
        (with(|o| o.dpi = 0.), "--dpi must be from 1 to 10000"),
        (with(|o| o.dpi = f64::INFINITY), "not inf"),
        (
            with(|o| o.sheet = Sheet::Width(1e300)),
            "--width must be from 2 to 5080 mm, not 1.0e300",
        ),
        (
            with(|o| o.sheet = Sheet::Width(5000.)),
            "the page would be 5000 × 9499",
        ),
        (
            with(|o| o.sheet = paper(0., 100.)),
            "a side of --paper must be",
        ),
        (
            with(|o| o.sheet = paper(100., f64::NAN)),
            "a side of --paper must be",
        ),
        (with(|o| o.stroke = Stroke::Width(0.)), "--stroke must be"),
        (
            with(|o| (o.sheet, o.stroke) = (paper(9., 9.), Stroke::Width(9.))),
            "and the stroke",
        ),
        (
            with(|o| (o.style, o.stroke) = (Style::Lines, Stroke::None)),
            "draws nothing",
        ),
    ];
    for (options, cause) in cases {
        let message = Drawing::new(&block([1., 2., 1.]), &options)
            .unwrap_err()
            .to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_png_past_a_gigapixel_is_refused_before_a_byte_is_written() {
    let square = |dpi| with(|o| (o.sheet, o.dpi) = (Sheet::Width(254.), dpi));
    let page = Page::new(&block([1.; 3]), &square(3162.)).unwrap();
    assert_eq!(page.pixels().unwrap(), [31_620; 2]);

    let (drawing, mut file) = (
        Drawing::new(&block([1.; 3]), &square(3163.)).unwrap(),
        vec![],
    );
    let error = drawing.write(Format::Png, &mut file).unwrap_err();
    assert!(matches!(error, Error::TooManyPixels { .. }) && file.is_empty());
    drawing.write(Format::Pdf, &mut file).unwrap();
}

#[test]
fn scenes_of_any_size_are_drawn_or_refused() {
    let sides = [1e-99, 1e-9, 1e-3, 1., 1e29];
    for index in 0..sides.len().pow(3) {
        let size = [1, 5, 25].map(|step| sides[index / step % 5]);
        let options =
            with(|o| (o.sheet, o.dpi) = (Sheet::Paper(Paper::new(99., 99.), <_>::default()), 9.));
        match Drawing::new(&block(size), &options) {
            Ok(drawing) => assert!(!crate::bytes(&drawing, Format::Png).is_empty()),
            Err(error) => {
                assert!(size[0] != size[1] || size[2] > size[0], "{size:?}: {error}");
                assert!(
                    matches!(error, Error::Imprecise | Error::Blank),
                    "{size:?}: {error}"
                );
            }
        }
    }
}
