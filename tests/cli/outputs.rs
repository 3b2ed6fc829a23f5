//! Which files are written, and which never are.

use crate::{Folder, text};

#[test]
fn names_and_formats() {
    let folder = Folder::new();
    folder.write("Érable 2.woo", "box");
    for line in [
        "mesh Érable~2.woo",
        "mesh 345 --format OBJ",
        "mesh 345 -o A.GLB -o é~a.gltf -o b~c.obj",
        "draw 345 --style lit --dpi 5",
    ] {
        folder.succeeds(line);
    }
    let expected = [
        "345.mtl",
        "345.obj",
        "345.png",
        "A.GLB",
        "b c.mtl",
        "b c.obj",
        "Érable 2.glb",
        "Érable 2.woo",
        "é a.bin",
        "é a.gltf",
    ];
    assert_eq!(folder.names(), expected);
    assert!(text(&folder.read("é a.gltf")).contains("\"%C3%A9%20a.bin\""));
    let (_, materials) = tobj::load_obj(folder.path("b c.obj"), &Default::default()).unwrap();
    assert_eq!(materials.unwrap().len(), 10);
}

#[test]
fn unclear_formats_are_bad_usage() {
    let folder = Folder::new();
    folder.fails("mesh classic -o a.glb -o a.stl", 2, "`boxwood solid`");
    folder.fails("solid classic -o a.PDF", 2, "`boxwood draw`");
    folder.fails("draw classic -o a.gltf", 2, "`boxwood mesh`");
    folder.fails("mesh classic -o a.fbx", 2, ".glb, .gltf, .obj");
    folder.fails("mesh classic -o a.stl --format glb", 2, "`boxwood solid`");
    folder.fails("mesh classic -o -", 2, "--format");
    folder.fails("mesh classic -o - -o - --format glb", 2, "only one");
    folder.fails("mesh classic -o a.glb --format obj", 2, "does not match");
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::new();
    folder.write("tree.mtl", "box");
    folder.write("leaf.obj", "v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3");
    folder.fails("mesh tree.mtl -o tree.obj", 2, "is an input");
    folder.fails("mesh tree.mtl -o ./tree.mtl --format glb", 2, "is an input");
    folder.fails("mesh classic --part leaf.obj -o leaf.obj", 2, "is an input");
    assert_eq!(folder.read("tree.mtl"), b"box");
}

#[test]
fn a_failed_job_leaves_older_files_and_writes_none() {
    let folder = Folder::new();
    folder.write("a.glb", "older");
    folder.fails(
        "mesh twisted --depth 24 -o a.glb -o a.obj",
        1,
        "limit of 10000000 parts",
    );
    folder.fails(
        "mesh classic -o a.glb -o missing/a.glb",
        1,
        "the folder `missing` does not exist",
    );
    std::fs::create_dir(folder.path("b.mtl")).unwrap();
    folder.fails("mesh classic -o a.glb -o b.obj", 1, "it is a folder");
    assert_eq!(folder.read("a.glb"), b"older");
}

#[test]
fn a_file_is_never_its_own_companion() {
    let folder = Folder::new();
    for files in [
        "t.bin --format gltf",
        "t.BIN --format gltf",
        "t.mtl --format obj",
    ] {
        folder.fails(&format!("mesh classic -o {files}"), 2, "goes beside it");
    }
    folder.fails("solid classic -o t.mtl --format obj", 2, "goes beside it");
    folder.succeeds("mesh classic -o t.obj -o ./t.obj");
    assert_eq!(folder.names(), ["t.mtl", "t.obj"]);
}
