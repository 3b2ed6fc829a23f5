//! `boxwood draw`, as a user meets it.

use std::process::Command;

use tempfile::TempDir;

/// The exit code, standard error, and the names of the files left in a new folder.
fn draw(arguments: &str) -> (i32, String, Vec<String>) {
    let folder = TempDir::new().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_boxwood"));
    let command = command
        .current_dir(&folder)
        .arg("draw")
        .args(arguments.split(' '));
    let output = command.output().unwrap();
    let files = folder.path().read_dir().unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let said = String::from_utf8(output.stderr).unwrap();
    (output.status.code().unwrap(), said, names.collect())
}

#[test]
fn the_default_is_an_svg_200_mm_wide_from_the_scenes_own_view() {
    let view = crate::common::scene("lauwerier").view();
    let (code, said, files) = draw("lauwerier");
    assert_eq!((code, files), (0, vec!["lauwerier.svg".into()]));
    assert!(said.contains(&format!("view {view}, 200 × ")), "{said}");
}

#[test]
fn values_take_any_letter_case_and_angles_may_be_negative() {
    let (code, said, _) = draw(
        "classic --depth 3 --view -30,-15 --style FLAT --paper A6 --stroke None \
         --background NONE --ink Navy --margin 1CM --dpi 25.4 -o A.PNG",
    );
    assert_eq!(code, 0, "{said}");
    assert!(
        said.contains("view -30,-15, 148 × 105 mm, 148 × 105 pixels"),
        "{said}"
    );
}

#[test]
fn parts_that_are_not_drawn_one_by_one_are_counted() {
    let deep = "twisted --depth 20 --width 20mm";
    assert!(draw(deep).1.contains("parts finer than 300 dpi"));
    assert!(
        draw(&format!("{deep} --style lines"))
            .1
            .contains("parts too small to outline")
    );
}

#[test]
fn the_summary_gives_the_length_drawn_and_a_weak_cut_warns_of_it() {
    assert!(
        draw("classic --depth 3 --style hatch")
            .1
            .contains(" m of line")
    );
    let (code, said, _) = draw("classic --depth 6 --style silhouette --stroke 0.01mm -q");
    assert!(
        code == 0 && said.starts_with("warning: ") && said.contains("--min-feature"),
        "{said}"
    );
}

#[test]
fn what_cannot_be_drawn_says_why_and_leaves_no_file() {
    for (options, expected, cause) in [
        ("--paper a6 --margin 6cm", 2, "leave no room"),
        (
            "--style silhouette --width 100 --min-feature 90",
            2,
            "--min-feature must be from 0.05 to 45 mm, not 90",
        ),
        ("--margin -1", 2, "0 or more"),
        ("--dpi 0", 2, "--dpi must be"),
        ("--paper a4 --width 5cm", 2, "cannot be used with"),
        ("--portrait", 2, "--paper"),
        ("--cmyk", 2, "always RGB"),
        ("--style lines --stroke none", 2, "draws nothing"),
        ("--style hatch --stroke none", 2, "draws nothing"),
        ("--style silhouette --shadows", 2, "shaded or hatch"),
        ("--style lines --sun 30,40", 2, "--sun needs"),
        ("--min-feature 1mm", 2, "needs --style silhouette"),
        (
            "--style silhouette --min-feature 0.001",
            2,
            "--min-feature must be",
        ),
        ("--style silhouette --palette 3", 2, "no --palette"),
        ("--style lines --palette 3 --ink red", 2, "no --ink"),
        ("--overlap 5", 2, "needs --tile"),
        (
            "--tile a4 --overlap 70",
            2,
            "--overlap must be from 0 to 62 mm",
        ),
        ("--tile 5x5cm", 2, "a side of --tile must be"),
        ("--tile a4 --crop-marks", 2, "no --crop-marks"),
        ("--tile a4 --bleed 3", 2, "no --bleed"),
        ("--tile a4 --format svg -o -", 2, "only a PDF"),
        ("--paper 5x5m --tile a6", 2, "sheets, past the limit"),
        ("-o tree.stl", 2, "boxwood solid"),
        ("--paper a0 --dpi 1200 -o a.svg -o a.png", 1, "1 gigapixel"),
    ] {
        let (code, said, files) = draw(&format!("classic {options}"));
        assert_eq!((code, files.len()), (expected, 0), "{options}: {said}");
        assert!(said.contains(cause), "{options}: {said}");
    }
}

#[test]
fn the_summary_lists_the_pens_and_a_background_is_none_of_them() {
    let plot = "twisted --depth 4 --style lines --pen 0.3 --palette black,red --background ivory";
    let (_, said, _) = draw(plot);
    assert!(
        said.contains("layers: 2 #ff0000; the rest of the palette is unused"),
        "{said}"
    );
    assert!(
        said.contains("warning: a plotter or cutter may trace"),
        "{said}"
    );
    assert_eq!(
        draw("classic --depth 3 --style silhouette --min-feature 0").0,
        0
    );
}

#[test]
fn a_poster_is_one_pdf_or_a_file_a_sheet() {
    let (code, said, mut files) =
        draw("classic --depth 5 --paper b3 --tile a4 --overlap 0 -o a.pdf -o a.svg");
    assert_eq!(code, 0, "{said}");
    files.sort();
    let sheets = ["a-r1c1.svg", "a-r1c2.svg", "a-r2c1.svg", "a-r2c2.svg"];
    assert_eq!(files, [&sheets[..], &["a.pdf"]].concat());
    assert!(
        said.contains("4 sheets of 297 × 210 mm, in 2 rows and 2 columns"),
        "{said}"
    );
}

#[test]
fn crop_marks_bring_a_bleed_unless_one_is_given() {
    for (bleed, figure) in [("", "3 mm"), (" --bleed 0", "0 mm"), (" --bleed 5", "5 mm")] {
        let (_, said, _) = draw(&format!("classic --depth 2 --paper a5 --crop-marks{bleed}"));
        assert!(
            said.contains(&format!("148 × 210 mm, with {figure} of bleed")),
            "{said}"
        );
    }
}
