//! `boxwood solid`, as a user meets it.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::stl::{Mesh, Vector};

/// Runs the command in a new folder that holds `script` as `a&b.woo`. Returns the folder, the exit
/// code and standard error.
fn solid(script: &str, arguments: &str) -> (TempDir, i32, String) {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("a&b.woo"), script).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_boxwood"));
    command
        .current_dir(&folder)
        .arg("solid")
        .args(arguments.split(' '));
    let output = command.output().unwrap();
    assert_eq!(output.stdout, b"");
    (
        folder,
        output.status.code().unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn the_default_is_an_stl_and_a_report() {
    let (folder, code, report) = solid("box", "a&b.woo --height 10cm");
    assert_eq!(code, 0);
    let mesh = Mesh::read(&fs::read(folder.path().join("a&b.stl")).unwrap());
    assert_eq!((mesh.sound_pieces(), mesh.bounds()[1][2]), (1, 100.));
    for words in [
        "100.0 x 100.0 x 100.0 mm",
        "g of PLA at 15% infill",
        "support   none",
        "stands",
    ] {
        assert!(report.contains(words), "{report}");
    }
    assert!(!report.contains("thickened") && !report.contains("pruned"));
}

#[test]
fn an_obj_is_the_same_solid_in_metres_with_y_up() {
    let (folder, code, _) = solid("", "twisted --depth 6 -o a.stl -o a.obj");
    assert_eq!(code, 0);
    let stl = Mesh::read(&fs::read(folder.path().join("a.stl")).unwrap());
    let (models, materials) =
        tobj::load_obj(folder.path().join("a.obj"), &Default::default()).unwrap();
    assert_eq!(materials.unwrap().len(), 6);
    let triangles = models.iter().flat_map(|model| {
        let corner = |i: u32| Vector::from_row_slice(&model.mesh.positions[3 * i as usize..][..3]);
        model
            .mesh
            .indices
            .chunks(3)
            .map(move |t| [t[0], t[1], t[2]].map(corner))
    });
    let obj = Mesh {
        triangles: triangles.collect(),
    };
    assert_eq!(
        (obj.sound_pieces(), obj.bounds().map(|corner| corner[1])),
        (1, [0., 0.12])
    );
    approx::assert_relative_eq!(obj.volume() * 1e9, stl.volume(), max_relative = 1e-5);
}

#[test]
fn a_solid_that_fails_leaves_no_file() {
    let (folder, code, message) = solid("box  pos.y += 5  box", "a&b.woo -o a.stl -o a.3mf");
    assert!(code == 1 && message.contains("2 loose pieces"), "{message}");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn warnings_are_shown_even_when_quiet() {
    let (_, code, message) = solid("rz += 30  box", "a&b.woo --base none -q");
    assert_eq!((code, message.lines().count()), (0, 2));
    assert!(
        message.starts_with("warning: the print would tip"),
        "{message}"
    );
}

#[test]
fn bad_options_are_bad_usage() {
    for (arguments, cause) in [
        ("--height 0", "more than 0"),
        ("--height 1000m", "--height must be from"),
        ("--height 1 --fit 1x1x1", "cannot be used with"),
        ("--view top", "--relief"),
        ("--split halves --relief 5", "lies flat already"),
        ("--normals -o a.stl -o a.3mf", "only to a .glb or .obj"),
        ("--palette 3", "an STL holds no colour"),
        ("--palette 17 -o a.3mf", "at most 16 filaments"),
        ("--slicer orca -o a.3mf", "--palette"),
        ("--slicer orca --palette 3 -o a.glb", "only to a .3mf"),
        ("-o a.svg", "boxwood draw"),
        ("-o a.zip", "boxwood solid --split kit"),
        ("--pieces 5", "need --split kit"),
        ("--split halves --bed 200x200x200", "need --split kit"),
        ("--clearance 0.15", "needs --split kit"),
        ("--split kit -o a.stl", "--split kit writes .zip, .glb"),
        ("--split kit --pieces 1", "--pieces must be from 2"),
        ("--split kit --bed 10x200x200", "--bed must be"),
        ("--split kit --clearance 2", "--clearance must be from"),
        ("--split kit --relief 5", "lies flat already"),
        ("--split kit --allow-loose", "does not apply"),
        ("--split kit --normals", "only to a .glb"),
        ("--split kit --palette 2 --slicer orca", "has one colour"),
    ] {
        let (_, code, message) = solid("", &format!("classic {arguments}"));
        assert!(code == 2 && message.contains(cause), "{message}");
    }
}

#[test]
fn the_summary_tells_of_filaments_halves_and_supports() {
    let cases: [(_, &[_], _); 5] = [
        ("--palette 2 -o a.glb", &["1 piece"], "slot"),
        (
            "-o a.3mf",
            &["with no palette", "start in mid-air", "(--split halves)"],
            "slot",
        ),
        ("-o a.stl", &["start in mid-air"], "palette"),
        (
            "--palette 2 -o a.3mf -o a.stl",
            &[
                "slot 1    #",
                "slot 2    #",
                "warning: an STL holds no colour",
            ],
            "one filament",
        ),
        (
            "--split halves -o a.glb",
            &[
                "2 halves",
                "120.0 mm, assembled",
                "cut 3 of 1.75 mm",
                "support   none",
            ],
            "advice",
        ),
    ];
    for (arguments, said, unsaid) in cases {
        let (_, code, summary) = solid("", &format!("345 --depth 6 {arguments}"));
        assert_eq!(code, 0, "{summary}");
        assert!(
            said.iter().all(|words| summary.contains(words)) && !summary.contains(unsaid),
            "{summary}"
        );
    }
}

#[test]
fn a_standing_tree_is_offered_a_kit_which_is_a_zip() {
    let (_, _, summary) = solid("", "twisted --depth 6");
    assert!(summary.contains("(--split kit)"), "{summary}");

    let (folder, code, summary) = solid("", "twisted --depth 3 --split kit --palette 2 --pieces 9");
    assert_eq!(code, 0, "{summary}");
    assert!(
        fs::read(folder.path().join("twisted.zip"))
            .unwrap()
            .starts_with(b"PK")
    );
    for words in [
        "a kit of 8 pieces, 7 of them different, on 3 plates",
        "support   none",
        "on plates 1 to 2",
    ] {
        assert!(summary.contains(words), "{summary}");
    }
}

#[test]
fn a_trial_fit_that_takes_two_plates_says_so() {
    let arguments = "a&b.woo --split kit --bed 60x60x60 --height 100 -o a.glb";
    let (_, _, summary) = solid(crate::trees::FIR, arguments);
    assert!(
        summary.contains("plates 1 to 2 are a trial fit"),
        "{summary}"
    );
}

#[test]
fn more_finishes_than_a_file_has_materials_get_a_warning() {
    for (count, file, warns) in [
        (300, "a.glb", true),
        (300, "a.stl", false),
        (200, "a.glb", false),
    ] {
        let row = format!("repeat ({count}) {{ emi = vec(0:1, 0:1, 0:1)  box  pos.x += 1 }}");
        let (_, code, message) = solid(&row, &format!("a&b.woo --height 2 -q -o {file}"));
        assert_eq!(code, 0, "{message}");
        assert_eq!(
            message.contains("similar ones were merged"),
            warns,
            "{message}"
        );
    }
}
