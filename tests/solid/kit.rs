//! Kits, judged by the files in their archives.

use std::io::{Cursor, Read};

use boxwood::kit::{Format, Kit};
use boxwood::solid::{Base, Error, Options, Size, Solid, Split, Warning};
use boxwood::{Scene, Script, script};
use serde_json::Value;

use crate::options;
use crate::stl::{Mesh, Vector};
use crate::trees::{FIR, boxes, cubes, random};

fn builtin(name: &str, depth: u32) -> Scene {
    let mut options = script::Options::default();
    options.depth = Some(depth);
    Script::builtin(name).unwrap().run(&options).unwrap()
}

fn scripted(text: &str) -> Scene {
    let script = Script::parse("tree", text).unwrap();
    script.run(&Default::default()).unwrap()
}

fn kit(scene: &Scene, height: f64, change: impl FnOnce(&mut Options)) -> Result<Kit, Error> {
    let mut options = options(change);
    options.size = Size::Height(height);
    Kit::new(scene, &options)
}

fn bytes(kit: &Kit, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    kit.write(format, &mut bytes).unwrap();
    bytes
}

/// Each piece of `kit.json`, and its mesh as it lies on the bed, which must be sound.
fn pieces(kit: &Kit) -> Vec<(Value, Mesh)> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes(kit, Format::Zip))).unwrap();
    let mut read = |name: &str| {
        let mut bytes = Vec::new();
        archive
            .by_name(name)
            .unwrap()
            .read_to_end(&mut bytes)
            .unwrap();
        bytes
    };
    let manifest: Value = serde_json::from_slice(&read("kit.json")).unwrap();
    let mut pieces = Vec::new();
    for entry in manifest["pieces"].as_array().unwrap() {
        let mesh = Mesh::read(&read(entry["file"].as_str().unwrap()));
        assert_eq!((mesh.sound_pieces(), mesh.bounds()[0]), (1, [0.; 3]));
        pieces.push((entry.clone(), mesh));
    }
    assert_eq!(pieces.len(), kit.report().pieces);
    pieces
}

fn vector(list: &Value) -> Vector {
    Vector::from_fn(|axis, _| list[axis].as_f64().unwrap() as _)
}

#[test]
fn every_fork_of_the_twisted_tree_is_a_piece_and_alike_ones_share_a_file() {
    let kit = kit(&builtin("twisted", 4), 200., |o| o.pieces = Some(99)).unwrap();
    let report = kit.report();
    // A base, and a piece from the middle of each of 15 cubes. Level n has n sizes of cube.
    assert_eq!((report.pieces, report.different), (16, 1 + 10));
    assert_eq!((report.need_support, report.pruned_twigs), (0, 0));
    assert!(report.whole.mid_air_starts > 0);
    approx::assert_abs_diff_eq!(report.size[..], report.whole.size[..], epsilon = 0.1);
    let volume: f64 = pieces(&kit).iter().map(|(_, mesh)| mesh.volume()).sum();
    approx::assert_relative_eq!(volume, report.volume, max_relative = 1e-9);
    assert!((0.95..1.).contains(&(volume / report.whole.volume)));
}

#[test]
fn the_seam_goes_where_parts_meet() {
    // A post with a table top: the cut is under the top, which is four fifths of the way up.
    let table = boxes(&[([0.; 3], [1., 4., 1.]), ([0., 4., 0.], [3., 1., 3.])]);
    let pieces = pieces(&kit(&table, 100., |o| o.base = Base::None).unwrap());
    assert_eq!(pieces.len(), 2);
    approx::assert_abs_diff_eq!(vector(&pieces[1].0["peg"]["root"]).z, 80., epsilon = 0.1);
    approx::assert_abs_diff_eq!(pieces[1].1.bounds()[1][2], 20., epsilon = 0.1);
}

#[test]
fn a_part_that_floats_in_a_void_is_filled_in_with_it() {
    let mut parts = vec![
        ([0.; 3], [4., 1., 4.]),
        ([0., 2., 0.], [0.5; 3]),
        ([0., 4., 0.], [4., 1., 4.]),
        ([0., 5., 0.], [1., 3., 1.]),
        ([0., 8., 0.], [5., 1., 5.]),
    ];
    for side in [-1.5, 1.5] {
        parts.push(([side, 1., 0.], [1., 3., 4.]));
        parts.push(([0., 1., side], [4., 3., 1.]));
    }
    let kit = kit(&boxes(&parts), 90., |o| o.joints = false).unwrap();
    let volume: f64 = pieces(&kit).iter().map(|(_, mesh)| mesh.volume()).sum();
    approx::assert_relative_eq!(volume, kit.report().whole.volume, max_relative = 0.01);
}

#[test]
fn a_limit_on_pieces_is_used_up_and_never_passed() {
    let tree = builtin("twisted", 5);
    for most in [2, 3, 7, 20] {
        let kit = kit(&tree, 200., |o| o.pieces = Some(most)).unwrap();
        assert_eq!(kit.report().pieces, most);
    }
    // By default, a cut must also be worth the handling.
    let [usual, ample] =
        [None, Some(500)].map(|most| kit(&tree, 200., |o| o.pieces = most).unwrap());
    assert!(usual.report().pieces < ample.report().pieces);
}

#[test]
fn a_bed_adds_the_cuts_that_make_a_column_fit() {
    let column = boxes(&[([0.; 3], [1., 12., 1.])]);
    let on_bed = |pieces| {
        kit(&column, 360., |o| {
            o.base = Base::None;
            o.bed = Some([100.; 3]);
            o.pieces = pieces;
        })
    };
    let pieces = pieces(&on_bed(None).unwrap());
    assert!((4..=6).contains(&pieces.len()));
    assert!(pieces.iter().all(|(_, mesh)| mesh.bounds()[1][2] <= 100.));
    let refused = on_bed(Some(3)).unwrap_err();
    assert!(matches!(refused, Error::TooFewPieces { needed, .. } if needed == pieces.len()));
}

#[test]
fn the_height_that_an_error_offers_fits_and_is_nearly_the_greatest() {
    let tree = builtin("twisted", 4);
    for (base, culprit) in [(Base::Round, "the plinth"), (Base::None, "a fork")] {
        let at = |height| {
            kit(&tree, height, |o| {
                o.base = base;
                o.bed = Some([120.; 3]);
            })
        };
        let error = at(600.).unwrap_err();
        assert!(error.to_string().starts_with(culprit), "{error}");
        let Error::LargerThanBed {
            height: Some(height),
            ..
        } = error
        else {
            panic!("{error}");
        };
        for (_, mesh) in pieces(&at(height).unwrap()) {
            assert!(mesh.bounds()[1].iter().all(|&side| side <= 120.));
        }
        assert!(matches!(
            at(1.05 * height),
            Err(Error::LargerThanBed { .. })
        ));
    }
}

#[test]
fn no_height_is_offered_at_which_there_is_nothing_to_cut() {
    let tree = builtin("twisted", 3);
    let at = |height| {
        kit(&tree, height, |o| {
            o.clearance = 1.;
            o.bed = Some([70.; 3]);
        })
    };
    let Err(Error::LargerThanBed { height, .. }) = at(110.) else {
        panic!("the tree was to be too large");
    };
    assert!(height.is_none_or(|height| at(height).is_ok()));
}

#[test]
fn a_foot_that_is_cut_across_is_marked_on_what_is_left_of_its_sole() {
    let scene =
        scripted("scale = vec(2, 0.5, 5)  rz += 90  pos.x += 1  box  pos *= 2  cylinder  box");
    let kit = kit(&scene, 120., |options| {
        options.pieces = Some(3);
        options.base = Base::None;
    });
    let pieces = pieces(&kit.unwrap());
    assert!(pieces.len() > 1 && pieces[0].0["mark"].is_object());
}

#[test]
fn a_colour_that_no_piece_takes_gets_a_warning() {
    let text = "{ scale.y = 4  box }  pos.y += 4  { scale = vec(3, 1, 3)  box }
                pos.y += 1  diff = vec(1, 0, 0)  scale *= 0.1  box";
    let table = Script::parse("table", text).unwrap();
    let table = table.run(&Default::default()).unwrap();
    let kit = kit(&table, 100., |o| o.palette = "white,red,blue".parse().ok()).unwrap();
    let warnings: Vec<_> = kit
        .report()
        .warnings
        .iter()
        .map(Warning::to_string)
        .collect();
    assert!(
        ["nothing in #ff0000", "nothing in #0000ff"]
            .iter()
            .all(|it| warnings.concat().contains(it)),
        "{warnings:?}"
    );
}

#[test]
fn with_a_palette_a_change_of_colour_is_worth_a_cut() {
    let [plain, painted] = [None, "2".parse().ok()].map(|palette| {
        let on_bed = |o: &mut Options| (o.bed, o.palette) = (Some([220., 220., 250.]), palette);
        kit(&scripted(FIR), 300., on_bed).unwrap().report().clone()
    });
    assert!(plain.pieces < painted.pieces);
    assert_eq!(painted.warnings, []);
    let green = painted.spools.last().unwrap();
    assert_eq!((&*green.colour.to_string(), green.pieces), ("#1a9933", 8));
}

#[test]
fn balance_is_judged_after_pruning() {
    // A table whose top is off centre. The rod under its other side is in the way of the cut.
    let table = |shift: f64, base| {
        let text = format!(
            "{{ scale = vec(2, 6, 2)  box }}
             {{ pos = vec({shift}, 6, 0)  scale = vec(10, 0.5, 10)  box }}
             pos = vec(-1.15, 0.5, 0)  scale = vec(0.3, 5.5, 0.3)  box"
        );
        let change = |o: &mut Options| (o.base, o.joints, o.pieces) = (base, false, Some(2));
        let report = kit(&scripted(&text), 100., change)
            .unwrap()
            .report()
            .clone();
        assert_eq!(report.pruned_twigs, 1);
        report
    };
    let bare = table(1.22, Base::None);
    assert!(!bare.whole.warnings.contains(&Warning::Tips));
    assert!(bare.warnings.contains(&Warning::Tips));

    let bare = table(0.133, Base::None);
    assert!(bare.safe_tilt < 10. && bare.whole.safe_tilt > 10.);
    let mounted = table(0.133, Base::Auto);
    assert!(mounted.whole.base != Base::None && mounted.safe_tilt > 10.);
}

#[test]
fn with_no_bed_a_large_piece_gets_a_warning() {
    let kit = kit(&builtin("twisted", 3), 600., |_| {}).unwrap();
    let is_oversize = |it: &Warning| matches!(it, Warning::LargerThanPlate { .. });
    assert!(kit.report().warnings.iter().any(is_oversize));
}

#[test]
fn a_scene_with_no_limbs_to_cut_says_why() {
    let cases = [
        (cubes(&[[0.; 3]]), 50., "no cut would save enough"),
        (builtin("twisted", 4), 12., "no limb is thick enough"),
    ];
    for (scene, height, cause) in cases {
        let message = kit(&scene, height, |_| {}).unwrap_err().to_string();
        assert!(
            message.contains("no useful kit") && message.contains(cause),
            "{message}"
        );
    }
}

#[test]
fn twigs_that_run_into_another_piece_are_pruned_and_counted() {
    let kit = kit(&builtin("345", 9), 150., |o| o.pieces = Some(99)).unwrap();
    let report = kit.report();
    assert!(report.pruned_twigs > 0 && report.pruned_parts >= report.pruned_twigs);
    assert!(report.pruned_volume < 0.05 * report.volume);
}

#[test]
fn random_trees_give_sound_pieces_or_a_reason() {
    let mut made = 0;
    for seed in 0..16 {
        match kit(&random(seed), 200., |o| o.pieces = Some(99)) {
            Ok(kit) => made += usize::from(pieces(&kit).len() > 1),
            Err(Error::NothingToCut { .. } | Error::Loose { .. }) => {}
            Err(error) => panic!("seed {seed}: {error}"),
        }
    }
    assert!(made >= 8, "only {made} kits");
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let tree = builtin("twisted", 6);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| {
            let kit = kit(&tree, 150., |o| o.pieces = Some(6)).unwrap();
            [Format::Zip, Format::Glb].map(|format| bytes(&kit, format))
        })
    });
    assert!(one == three);
}

#[test]
fn a_solid_refuses_the_options_of_a_kit() {
    let changes: [fn(&mut Options); 4] = [
        |o| o.split = Some(Split::Kit),
        |o| o.pieces = Some(5),
        |o| o.bed = Some([100.; 3]),
        |o| o.clearance = 0.2,
    ];
    for change in changes {
        let refused = Solid::new(&cubes(&[[0.; 3]]), &options(change));
        assert!(matches!(refused, Err(Error::Inapplicable { .. })));
    }
}

#[test]
fn a_standing_tree_is_offered_the_kit_only_if_a_peg_would_fit() {
    let suits = |height| {
        let options = options(|o| o.size = Size::Height(height));
        let solid = Solid::new(&builtin("twisted", 5), &options).unwrap();
        solid.report().suits_kit
    };
    assert!(suits(120.) && !suits(15.));
}

#[test]
fn an_automatic_plinth_takes_a_shape_that_fits_the_bed() {
    let on_bed = |o: &mut Options| o.bed = Some([220., 220., 250.]);
    let kit = kit(&builtin("twisted", 6), 500., on_bed).unwrap();
    assert_eq!(kit.report().whole.base, Base::Square);
    assert!(kit.report().safe_tilt > 10.);
}

#[test]
fn every_piece_lies_on_a_face() {
    let text = "rule main { recursions = 4 t }
        rule t {
          { scale *= vec(1, 1, 0.2213607506032192) wedge(0.3) } pos.y += 1 diff *= vec(1, 0.9, 0.8)
          { ry += 90 rz += 45 + (-10:10) scale *= 0.6122248822478635  pos.y += 0.5 t }
          { ry += 90 rz += 33.894484005081814 scale *= 0.5045436233874199 scale.x *= -1 t }
        }";
    let tree = Script::parse("corner", text)
        .unwrap()
        .run(&Default::default());
    for (_, mesh) in pieces(&kit(&tree.unwrap(), 300., |o| o.pieces = Some(99)).unwrap()) {
        assert!(mesh.section(1e-3) > 3.);
    }
}

#[test]
fn a_peg_is_long_and_strong_enough_for_all_that_it_bears() {
    let trees = (0..6)
        .map(random)
        .chain([builtin("twisted", 5), builtin("lauwerier", 5)]);
    let mut pegs = 0;
    for tree in trees {
        let Ok(kit) = kit(&tree, 300., |o| o.pieces = Some(30)) else {
            continue;
        };
        // For each piece, the volume of all that grows from it, and that volume times its centre.
        let mut loads = vec![(0., Vector::zeros()); kit.report().pieces];
        for (number, (entry, mesh)) in pieces(&kit).iter().enumerate().skip(1).rev() {
            let rows = [0, 1, 2].map(|row| &entry["transform"][row]);
            let place = |p: Vector| {
                Vector::from(rows.map(|it| vector(it).dot(&p) + it[3].as_f64().unwrap()))
            };
            let (mut volume, mut moment) = loads[number];
            for [a, b, c] in mesh.triangles.iter().map(|it| it.map(place)) {
                let tetrahedron = a.dot(&b.cross(&c)) / 6.;
                volume += tetrahedron;
                moment += (a + b + c) * tetrahedron / 4.;
            }
            let parent = &mut loads[entry["parent"].as_u64().unwrap() as usize];
            *parent = (parent.0 + volume, parent.1 + moment);

            let [width, length] =
                ["width", "length"].map(|key| entry["peg"][key].as_f64().unwrap());
            let newton_millimetres =
                (moment - vector(&entry["peg"]["root"]) * volume).norm() * 1.24e-3 * 9.81e-3;
            let stress = newton_millimetres / (width.powi(3) / 6.);
            assert!(
                stress < 4. && length - 0.85 >= width.max(3.),
                "{stress} {entry}"
            );
            pegs += 1;
        }
    }
    assert!(pegs > 40, "{pegs}");
}
