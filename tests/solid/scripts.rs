//! Solids of the built-in scenes, and of scripts as users write them.

use boxwood::Scene;
use boxwood::script::{self, Script};
use boxwood::solid::{Error, Size, Solid};

use crate::{options, print};

fn run(script: &Script, depth: u32) -> Scene {
    let mut options = script::Options::default();
    options.depth = Some(depth);
    script.run(&options).unwrap()
}

fn builtin(name: &str, depth: u32) -> Scene {
    run(&Script::builtin(name).unwrap(), depth)
}

#[test]
fn the_cube_trees_are_sound_at_any_depth_and_height() {
    for (shift, name) in ["classic", "345", "twisted"].into_iter().enumerate() {
        for depth in [1, 2, 3, 5, 7, 9] {
            let height = [40., 120., 500.][(depth as usize + shift) % 3];
            let (_, report) = print(&builtin(name, depth), |o| o.size = Size::Height(height));
            assert_eq!(
                (report.size[2], &report.warnings[..]),
                (height, &[][..]),
                "{name} {depth}"
            );
        }
    }
}

#[test]
fn every_scene_prints_standing_or_as_a_relief() {
    for name in Script::builtin_names() {
        let mut script = Script::builtin(name).unwrap();
        // Scenes that do not grow by depth are made small by their own parameters.
        for (parameter, value) in [("points", 300.), ("count", 5.)] {
            if script.parameters().iter().any(|p| p.name == parameter) {
                script.set(parameter, value).unwrap();
            }
        }
        let scene = run(&script, script.default_depth().min(5));
        print(&scene, |o| o.relief = Some(4.));
        match Solid::new(&scene, &options(|_| {})) {
            Ok(solid) => assert_eq!(solid.report().warnings, [], "{name}"),
            Err(error) => assert!(name.ends_with("dust"), "{name}: {error}"),
        }
    }
}

#[test]
fn levels_below_the_smallest_feature_cost_nothing() {
    let at = |depth| print(&builtin("twisted", depth), |o| o.size = Size::Height(30.)).1;
    let (deep, deeper) = (at(29), at(60));
    assert_eq!(deep.kept + deep.pruned, 1_073_741_822);
    assert_eq!(deep.kept, deeper.kept);

    let error = Solid::new(&builtin("twisted", 29), &options(|o| o.min_feature = 0.)).unwrap_err();
    assert!(matches!(error, Error::TooDetailed { .. }), "{error}");
}

#[test]
fn twigs_of_an_extruded_tree_are_kept_but_add_little() {
    let at = |depth| print(&builtin("oblique", depth), |o| o.size = Size::Height(10.)).1;
    let (shallow, deep) = (at(8), at(11));
    assert_eq!((deep.kept, deep.pruned), (2047, 0));
    assert!(deep.triangles < 3 * shallow.triangles);
}

#[test]
fn a_users_tree_is_one_piece_with_no_hints() {
    let limbs = [
        "{ scale.y *= 1.5  box }  pos.y += 1.5",
        "limb  pos.y += 1",
        "{ scale *= vec(0.3, 1, 0.3)  cylinder }  pos.y += 0.7",
        "sphere  pos.y += 1",
    ];
    let forks = [
        "{ rz += 40  pos.y += 0.4  scale *= 0.7  tree }  { rz -= 50  pos.y += 0.4  scale *= 0.6  tree }",
        "repeat (5) { ry += 72  { rz += 55  pos.y += 0.55  scale *= 0.45  tree } }",
    ];
    for (limb, fork) in limbs.iter().flat_map(|limb| forks.map(|fork| (limb, fork))) {
        let text =
            format!("rule main {{ tree }}  rule tree {{ {limb}  {fork} }}  rule limb {{ box }}");
        let scene = run(&Script::parse("mine", &text).unwrap(), 3);
        let (_, report) = print(&scene, |_| {});
        assert_eq!(
            (report.pruned, &report.warnings[..]),
            (0, &[][..]),
            "{text}"
        );
    }
}

#[test]
fn joints_do_not_depend_on_which_way_up_a_box_was_placed() {
    let upside_down = "{ pos.y += 1  scale *= vec(0.1, -1, 0.1)  box }";
    let on_its_side = "{ pos.y += 0.5  rz += 90  pos.y -= 0.05  scale *= vec(1, 0.1, 0.1)  box }";
    for limb in [upside_down, on_its_side] {
        let text = format!(
            "rule t {{ {limb} pos.y += 1.1  scale *= 0.7  ry += 90 {{ rz += 35 t }} {{ rz -= 35 t }} }}"
        );
        let (_, report) = print(&run(&Script::parse("test.woo", text).unwrap(), 5), |_| {});
        assert_eq!((report.pieces, report.kept), (1, 31));
    }
}
