//! Commands as people type them.

use crate::{Folder, text};

#[test]
fn a_scene_with_no_command_is_shown_the_commands_that_take_it() {
    let folder = Folder::new();
    folder.write("my tree.txt", "box");
    folder.fails("twisted", 2, "`boxwood mesh twisted`");
    folder.fails("mine.woo --depth 3", 2, "`boxwood view mine.woo`");
    folder.fails("my~tree.txt", 2, "is a scene");
    folder.fails("drw twisted", 2, "'draw'");
    let refusal = folder.command("twisted").output().unwrap();
    assert!(!text(&refusal.stderr).contains("list"));
}

#[test]
fn any_css_colour_is_taken_wherever_a_colour_is() {
    let folder = Folder::new();
    let svg = |flags: &str| {
        let output = folder.succeeds(&format!("draw oblique --depth 3 -o - --format svg {flags}"));
        String::from_utf8(output.stdout).unwrap()
    };
    for colour in [
        "rgb(255,240,200)",
        "255,240,200",
        "255,~240,~200",
        "#FFF0C8",
    ] {
        assert!(
            svg(&format!("--background {colour}")).contains("#fff0c8"),
            "{colour}"
        );
    }
    assert!(svg("--ink saddlebrown").contains("#8b4513"));
    assert!(svg("--style flat -D trunk=forestgreen").contains("#228b22"));
    let two = svg("--style flat --palette rgb(139,69,19),forestgreen");
    assert!(two.contains("#8b4513") && two.contains("#228b22"));
    // Among a palette's commas, three numbers are no one colour.
    folder.fails("draw oblique --palette 255,240,200", 2, "is no colour");
    folder.fails("draw oblique --ink rgba(0,0,0,0.5)", 2, "opaque");
}

#[test]
fn inches_may_be_a_mark() {
    let folder = Folder::new();
    let solid = folder.succeeds("solid classic --depth 1 --height 5\"");
    assert!(text(&solid.stderr).contains("x 127.0 mm"));
    let drawing = folder.succeeds("draw classic --depth 1 --paper 18\"x24\" --portrait");
    assert!(text(&drawing.stderr).contains("457.2 × 609.6 mm"));
}

#[test]
fn a_comment_in_another_code_page_is_a_warning() {
    let folder = Folder::new();
    // "ширина" in Windows-1251.
    folder.write("old.woo", b"param w = 1 // \xf8\xe8\xf0\xe8\xed\xe0\nbox");
    let warning = folder.succeeds("info old.woo").stderr;
    assert!(text(&warning).contains("not UTF-8"));
    assert!(text(&warning).contains("old.woo:1:16"));
    folder.write("new.woo", "param w = 1 // ширина\nbox");
    assert_eq!(folder.succeeds("info new.woo").stderr, b"");
}
