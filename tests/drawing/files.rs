//! What each format promises. `tests/readers` checks the same files with other people's readers.

use std::io::{self, Write};

use boxwood::drawing::{Drawing, Error, Format, Style};
use boxwood::{Colour, View};

use crate::scenes::classic;
use crate::{bytes, draw, options};

const FORMATS: [Format; 4] = [Format::Svg, Format::Pdf, Format::Eps, Format::Png];

fn text(drawing: &Drawing, format: Format) -> String {
    String::from_utf8_lossy(&bytes(drawing, format)).into()
}

#[test]
fn the_bytes_do_not_depend_on_the_number_of_threads() {
    let files = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap().install(|| {
            [Style::Shaded, Style::Lines, Style::Silhouette].map(|style| {
                let mut options = options(style, View::new(30., 15.));
                options.dpi = 100.;
                let drawing = Drawing::new(&classic(10), &options).unwrap();
                FORMATS.map(|format| bytes(&drawing, format))
            })
        })
    };
    assert!(files(1) == files(5));
}

#[test]
fn nor_do_those_of_shadows_hatching_or_a_deep_tree() {
    let files = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap().install(|| {
            [
                (Style::Shaded, 9),
                (Style::Hatch, 9),
                (Style::Shaded, 17),
                (Style::Hatch, 17),
            ]
            .map(|(style, depth)| {
                let mut options = options(style, View::new(30., 15.));
                (options.shadows, options.dpi, options.stroke) =
                    (true, 40., boxwood::drawing::Stroke::Pen(0.5));
                let scene = crate::common::scene_with(
                    "twisted",
                    &[],
                    &crate::common::options(Some(depth), 0),
                );
                bytes(&Drawing::new(&scene, &options).unwrap(), Format::Pdf)
            })
        })
    };
    assert!(files(1) == files(5));
}

#[test]
fn a_title_stays_text() {
    let mut options = options(Style::Flat, View::FRONT);
    options.name = format!("</title>&\n) é\u{0} \\{}", "(".repeat(300));
    let drawing = Drawing::new(&classic(1), &options).unwrap();
    assert!(text(&drawing, Format::Svg).contains("<title>&lt;/title&gt;&amp;) é \\((("));
    let eps = text(&drawing, Format::Eps);
    assert!(eps.contains(r"%%Title: (</title>&\051 \303\251 \134\050"));
    assert!(eps.is_ascii() && eps.lines().all(|line| line.len() <= 255));
}

#[test]
fn eps_continues_a_title_that_is_too_long_for_a_line() {
    let mut options = options(Style::Flat, View::FRONT);
    options.name = "é".repeat(200);
    let eps = text(&Drawing::new(&classic(1), &options).unwrap(), Format::Eps);
    let title = format!("%%Title: ({})\n", r"\303\251".repeat(200));
    assert!(eps.replace(")\n%%+ (", "").contains(&title));
    assert!(eps.lines().all(|line| line.len() <= 255));
}

#[test]
fn eps_keeps_to_the_conventions() {
    let eps = text(
        &draw(&classic(6), Style::Shaded, View::new(30., 15.)),
        Format::Eps,
    );
    assert!(eps.starts_with("%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 567 "));
    assert!(eps.contains("\n%%HiResBoundingBox: 0 0 566.9291 "));
    assert!(eps.lines().all(|line| line.len() <= 255) && eps.ends_with("%%EOF\n"));
}

#[test]
fn a_press_file_has_the_same_bytes_on_every_machine() {
    let mut options = options(Style::Flat, View::FRONT);
    (options.cmyk, options.background) = (true, Some(Colour::new(0.2, 0.6, 0.)));
    let drawing = Drawing::new(&crate::common::run("diff = 0 box"), &options).unwrap();
    let eps = text(&drawing, Format::Eps);
    let inks: Vec<_> = eps.lines().filter(|line| line.ends_with("color")).collect();
    assert_eq!(
        inks,
        [
            "false setoverprint 0.657 0 1 0.075 setcmykcolor",
            "false setoverprint 0.75 0.63 0.6 1 setcmykcolor"
        ]
    );
}

/// Takes so many bytes, and no more.
struct Disk(usize);

impl Write for Disk {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 = self
            .0
            .checked_sub(bytes.len())
            .ok_or(io::ErrorKind::StorageFull)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_full_disk_is_reported_as_such() {
    let drawing = draw(&classic(7), Style::Shaded, View::new(30., 15.));
    for format in FORMATS {
        for room in [0, bytes(&drawing, format).len() - 1] {
            let error = drawing.write(format, Disk(room)).unwrap_err();
            let full = matches!(&error, Error::Io(io) if io.kind() == io::ErrorKind::StorageFull);
            assert!(full, "{format:?}: {error:?}");
        }
    }
}

#[test]
fn progress_ends_at_one() {
    let reports = std::sync::Mutex::new(Vec::new());
    let report = |done| reports.lock().unwrap().push(done);
    Drawing::with_progress(&classic(8), &Default::default(), &report).unwrap();
    let reports = reports.into_inner().unwrap();
    assert!(reports.len() > 10 && reports.iter().all(|done| (0. ..=1.).contains(done)));
    assert_eq!(reports.last(), Some(&1.));
}
