//! Advice on drawings.

use crate::job::Job;

fn draw(options: &str) -> Job {
    Job::new(&format!("draw classic --depth 3 {options}"))
}

fn script(text: &str, options: &str) -> Job {
    Job::new(&format!("draw a.woo {options}")).with_file("a.woo", text)
}

#[test]
fn options_that_do_not_go_together() {
    for (options, words) in [
        ("--style flat --shadows", "--shadows needs"),
        ("--style lines --sun 30,40 --shadows", "--shadows needs"),
        ("--style silhouette --sun 30,40", "--sun needs"),
        ("--min-feature 1", "needs --style silhouette"),
        (
            "--style lit --dpi 9 --light night --min-feature 1",
            "needs --style silhouette",
        ),
        ("--style silhouette --palette 3", "one colour"),
        (
            "--style lines --palette 3 --ink red",
            "nothing for the pens",
        ),
        ("--style lines --stroke none", "draws nothing"),
        ("--pen 0.3 --stroke 0.2", "cannot be used with"),
        ("--light night --samples 4", "need --style lit"),
        ("--style lit --dpi 9 --pen 0.3", "draws no lines"),
        ("--style lit --samples 2 --output a.svg", "made of pixels"),
        ("--cmyk", "always RGB"),
        ("--paper a4 --width 5cm --portrait", "cannot be used with"),
        ("--paper a4 --sheets 2x2 --tile a4", "cannot be used with"),
        ("--paper a4 --portrait --landscape", "cannot be used with"),
        ("--portrait --width 5cm", "need --paper"),
        ("--sheets 2x2 --landscape", "needs --tile"),
        ("--overlap 5 --tile-margin 3", "needs --tile"),
        ("--tile-margin 3", "needs --tile"),
        ("--tile a4 --crop-marks", "own marks"),
        ("--tile a4 --bleed 3", "one page that a shop trims"),
    ] {
        draw(options).assert_fixable(words);
    }
    draw("--tile a4 --format svg --output -").assert_explained("only a PDF");
}

#[test]
fn pages_that_cannot_be() {
    for (options, words) in [
        ("--dpi 0", "--dpi must be"),
        ("--dpi 20000 --output a.png", "--dpi must be"),
        ("--width 1", "--width must be"),
        ("--width 9m", "--width must be"),
        ("--paper 1x100 --portrait", "--paper must be"),
        ("--margin 9m", "--margin must be"),
        ("--bleed 9m", "--bleed must be"),
        ("--stroke 900", "--stroke must be"),
        ("--style lines --pen 0.0001", "--pen must be"),
        (
            "--style silhouette --min-feature 0.001",
            "--min-feature must be",
        ),
        (
            "--style silhouette --width 100 --min-feature 90",
            "--min-feature must be",
        ),
        ("--tile 5x5cm", "--tile must be"),
        ("--tile a4 --overlap 70", "--overlap must be"),
        ("--tile a4 --tile-margin 70", "--tile-margin must be"),
        ("--tile a4 --sheets 5000x1", "--sheets must be"),
        ("--tile a4 --sheets 40x40", "past the limit"),
        ("--paper a6 --margin 6cm", "no room"),
        ("--paper 9x9 --stroke 9 --margin 5", "no room"),
        ("--bleed 2600", "past the limit of 5080"),
        (
            "--paper 5x5m --tile a6 --output a.pdf",
            "sheets, past the limit",
        ),
        ("--dpi 10000 --output a.png", "gigapixel"),
    ] {
        draw(options).assert_fixable(words);
    }
    let strip = "--width 5000 --margin 0 --dpi 6000 --style flat --output a.png";
    script("scale = vec(1000, 0.01, 1) diff = 0 box", strip).assert_fixable("readers take at most");
}

#[test]
fn profiles_that_cannot_be_used() {
    let with = |bytes: &[u8]| draw("--profile a.icc --output a.pdf").with_file("a.icc", bytes);
    let cmyk = typst_assets::icc::CMYK_TO_XYZ;
    with(b"box").assert_fixable("not an ICC profile");
    with(&cmyk[..4000]).assert_fixable("damaged");
    with(typst_assets::icc::S_RGB_V4).assert_fixable("not for CMYK");
    with(cmyk).assert_fixable("not a press's");
    draw("--profile a.icc --output a.pdf").assert_fixable("cannot read");
}

#[test]
fn colours_that_are_lost_in_the_background() {
    draw("--style lines --ink black --background black").assert_fixable("the ink cannot");
    draw("--style hatch --palette white --background white").assert_fixable("a pen cannot");
    script("box", "--style flat --stroke none --background white")
        .assert_fixable("the parts cannot");
    draw("--style lines --pen 0.3 --background ivory").assert_fixable("may trace the edge");
}

#[test]
fn cuts_that_fall_apart() {
    let cut = "--style silhouette --stroke 0.01";
    draw(cut).assert_fixable("hangs by points");
    let dotted = "scale = 0.004 repeat (200) { box pos.x += 1.2 } scale = 0.3 box";
    script(dotted, cut).assert_fixable("would fall into");
    script("box pos.x += 2 box", cut).assert_explained("would fall into");
}

#[test]
fn trees_that_cannot_be_drawn() {
    script("opacity = 0 box", "").assert_explained("opacity of 0");
    script("pos.x = 1000000000 box", "").assert_explained("distance from the origin");
    script(
        "scale = 0.000001 box pos += vec(1000000, 1000000, 0) box",
        "--style silhouette",
    )
    .assert_explained("too small to show");
    let lattice = "rule main { recursions = 14 { rods(0.5) } pos += vec(-0.5, 0.5, 0.005) rz += 90 rods(0.5) }
        rule rods(float gap) {
            if (recursions == 0) { { scale = vec(0.00002, 1, 0.001) box } }
            { pos.x -= gap / 2 rods(gap / 2) } { pos.x += gap / 2 rods(gap / 2) }
        }";
    script(lattice, "--style flat --width 2m").assert_fixable("cross each other");
    let tangle = "repeat (30000) { { rx += 0:360  ry += 0:360  box } }";
    script(tangle, "").assert_explained("cross each other");
}

#[test]
fn trees_that_are_drawn_in_part() {
    let heap = "rule main { recursions = 30 box pos.x += 1 scale *= 0.002 heap }
        rule heap { { pos.y += 0.5 scale *= 0.01 box } { rz += 7 heap } { rx += 11 heap } }";
    script(heap, "--width 20 --style flat").assert_fixable("exact edges");
    let ring = "rule main { recursions = 30 { scale = vec(200, 0.5, 1) box } pos.y += 10 ring }
        rule ring {
            { pos.x -= 1  scale *= 0.1  box } { pos.x += 1  scale *= 0.1  box }
            { rz += 7  pos.z += 0.007  ring } { scale *= 0.9993  ring }
        }";
    script(ring, "--style silhouette").assert_fixable("heaped together");
    let deep = "repeat (330) { { repeat (330) { box pos.x += 1 } } pos.y += 1 } pos.z = 90000 box";
    script(deep, "--shadows --sun 90,0 --width 20").assert_fixable("shadows have only");
    let sheets = draw("--paper a4 --tile a4 --output a.svg").with_file("a-r9c9.svg", "");
    sheets.assert_explained("were there already");
}

#[test]
fn whatever_is_wrong_with_a_random_trees_page_its_fixes_work() {
    let mistakes = [
        "--shadows",
        "--min-feature 500",
        "--palette 3",
        "--overlap 90",
        "--crop-marks",
        "--tile 9x9",
        "--margin 400",
        "--bleed 4m",
        "--sun 10,20",
        "--tile-margin 80",
        "--dpi 0",
    ];
    let styles = ["shaded", "flat", "lines", "silhouette", "hatch"];
    let mut followed = 0;
    for seed in 0..22 {
        let [first, second] =
            [seed, seed + 1 + seed / 11 * 3].map(|it| mistakes[it % mistakes.len()]);
        let style = styles[seed % styles.len()];
        let line = format!("draw random --depth 4 --seed {seed} --style {style} {first} {second}");
        followed += Job::new(&line).follow_all();
    }
    assert!(followed > 20, "{followed}");
}
