//! Repainting a scene in a few colours.

use boxwood::{Colour, Palette, Scene};

use crate::common::{options, run, scene, scene_with};

fn colours(scene: &Scene, palette: &str) -> Vec<String> {
    let colours = palette.parse::<Palette>().unwrap().colours(scene);
    colours.iter().map(Colour::to_string).collect()
}

#[test]
fn parts_change_only_in_colour_and_take_one_of_the_palettes() {
    for (name, count) in [("twisted", 3), ("leafy", 4), ("random", 2), ("logo", 1)] {
        let (before, palette) = (scene(name), Palette::best(count).unwrap());
        let (after, chosen) = (before.with_palette(&palette), palette.colours(&before));
        assert_eq!(
            (chosen.len(), &chosen),
            (count, &palette.colours(&scene(name))),
            "{name}"
        );
        for (old, new) in before.parts().zip(after.parts()) {
            assert_eq!((old.centre(), old.edges()), (new.centre(), new.edges()));
            assert!(chosen.contains(&new.material().colour), "{name}");
        }
        assert_eq!(chosen[0], after.parts().next().unwrap().material().colour);
    }
}

#[test]
fn a_tree_with_few_colours_keeps_them() {
    let scene = run("diff = vec(1, 0, 0) box  diff = vec(0, 0, 1) sphere");
    assert_eq!(colours(&scene, "5"), ["#ff0000", "#0000ff"]);
}

#[test]
fn area_counts_and_the_number_of_parts_does_not() {
    let scene = run(
        "diff = vec(1, 0, 0) box  diff = vec(0, 0, 1) scale *= 0.001 repeat (900) { pos.x += 2 box }",
    );
    let [red, _, blue] = Palette::best(1).unwrap().colours(&scene)[0].srgb();
    assert!(red > 0.98 && blue < 0.02);
}

#[test]
fn the_nearest_colour_is_the_one_that_looks_nearest() {
    // By its numbers, this blue is nearer to black.
    let scene = run("diff = vec(0, 0, 0.45) box").with_palette(&"black,blue".parse().unwrap());
    assert_eq!(
        scene.parts().next().unwrap().material().colour.to_string(),
        "#0000ff"
    );
}

#[test]
fn shared_subtrees_are_weighed_as_if_opened_and_are_not() {
    let text = "rule t { box pos.y += 1 scale *= 0.8 diff *= vec(0.9, 0.8, 0.7) { rz += 30 t } { rz -= JITTER t } }";
    let [shared, opened] = ["30", "20:40"].map(|angle| run(text.replace("JITTER", angle)));
    assert_eq!(colours(&shared, "3"), colours(&opened, "3"));
    let vast = scene_with("twisted", &[], &options(Some(50), 0));
    assert_eq!(
        vast.with_palette(&Palette::best(4).unwrap()).part_count(),
        vast.part_count()
    );
}

#[test]
fn thousands_of_colours_are_quantised_too() {
    let scene = run("repeat (9000) { diff = vec(0:1, 0:1, 0:1) pos.x += 1 box }");
    assert_eq!(colours(&scene, "16").len(), 16);
}

#[test]
fn a_palette_is_a_count_or_a_list() {
    assert_eq!(colours(&run("box"), "Brown, #390"), ["#a52a2a", "#339900"]);
    for (text, cause) in [
        ("0", "from 1 to 256"),
        ("339900", "from 1 to 256"),
        ("red,mauve", "`mauve`"),
        ("100,200,255", "`100`"),
        ("red,", "no colour"),
    ] {
        assert!(
            text.parse::<Palette>()
                .unwrap_err()
                .to_string()
                .contains(cause),
            "{text}"
        );
    }
}

#[test]
fn each_hue_gets_a_colour_before_any_gets_two() {
    let hues = |palette| -> String {
        let colours = Palette::best(palette).unwrap().colours(&scene("apple"));
        let initial = |[r, g, _]: [f64; 3]| match r / g {
            ..1. => 'g',
            ..2. => 'b',
            _ => 'r',
        };
        colours
            .iter()
            .map(|colour| initial(colour.srgb()))
            .collect()
    };
    assert_eq!([hues(3), hues(5)], ["bgr", "bgggr"]);
    let mut primaries = colours(&scene("mondrian"), "3");
    primaries.sort();
    assert_eq!(primaries, ["#1440b8", "#de1a1a", "#ffd60d"]);
}

#[test]
fn the_colours_are_the_scenes_own() {
    let speckled = run("repeat (5000) { diff = vec(0:1, 0:1, 0:1) pos.x += 1 box }");
    for scene in [
        scene("twisted"),
        scene("leafy"),
        scene("mondrian"),
        speckled,
    ] {
        for count in [1, 2, 4, 9] {
            for colour in Palette::best(count).unwrap().colours(&scene) {
                assert!(scene.parts().any(|part| part.material().colour == colour));
            }
        }
    }
}
