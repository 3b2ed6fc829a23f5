//! A user's model in place of every box.

use super::*;

/// An L-shaped prism, 3/4 of its bounding box, as two objects with concave faces.
const ELL: &str = "\u{feff}# as Blender and MeshLab write\r\nmtllib missing.mtl\r\no ends\r\nusemtl gone\r\ns off\r
v 4 2 0 0.5 0.5 0.5\r\nv 2 2 0\r\nv 2 4 0\r\nv 0 4 0\r\nv 0 0 0\r\nv 4 0 0\r
v 4 2 9\r\nv 2 2 9\r\nv 2 4 9\r\nv 0 4 9\r\nv 0 0 9\r\nv 4 0 9\r\nvt 0 0\r
f 1 6 5 4 3 2\r\nf -6 -5 -4 -3 -2 -1 # the front\r\no sides\r\nl 1 2\r
f 1/1 2/1 8/1 7/1\r\nf 2 3 9 8\r\nf 3 4 10 9\r\nf 4 5 11 10\r\nf 5 6 12 11\r\nf 6 1 7 12";

#[test]
fn a_stand_in_fills_each_boxs_cell() {
    let scene = run("scale = vec(2, -3, 4) box pos.x += 2 wedge(0)");
    for normals in [false, true] {
        let options = with(|options| {
            (options.stand_in, options.normals) = (Some(StandIn::from_obj(ELL).unwrap()), normals)
        });
        let triangles = Glb::new(&scene, &options).triangles();
        assert_relative_eq!(volume(&triangles), 24. * (0.75 + 0.5), max_relative = 1e-6);
        let front = triangles
            .iter()
            .filter(|triangle| triangle.iter().all(|v| v.z == 2. && v.x < 2.));
        assert_relative_eq!(
            front
                .map(|[a, b, c]| (b - a).cross(&(c - a)).norm() / 2.)
                .sum::<f64>(),
            4.5
        );
        let xs: BTreeSet<_> = obj_triangles(&obj(&scene, &options).0)
            .iter()
            .flatten()
            .map(|v| v.x as i32)
            .collect();
        assert!(xs.into_iter().eq([-1, 0, 1, 3, 5]));
    }
}

#[test]
fn a_bad_stand_in_is_explained() {
    for (text, cause) in [
        ("", "no faces"),
        ("v 0 0 0\n\nv 1,5 0 0\nv 0 1 0\nf 1 2 3", "line 3"),
        (
            "v 0 0 0\nf 1 2 3",
            "line 2: a corner of this face is not in the file",
        ),
        (
            "v 0 0 0\nvn 0 0 1\nf 1//1 1//1 1//6148914691236517206",
            "not in the file",
        ),
        ("v 0 0 0\nv 1 0 0\nf 1 2 2 1", "no faces"),
        ("v 0 0 0\nv inf 0 0\nv 0 1 0\nf 1 2 3", "not finite"),
    ] {
        let error = StandIn::from_obj(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn continued_lines_repeated_corners_and_stray_normals() {
    let text = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nvn 0 0 -1\nf 1//1 3//1 2//1\nf 1 2 \\\n 4\nf 1 4 3 3\nf 2 3 4 2";
    let options = with(|options| options.stand_in = Some(StandIn::from_obj(text).unwrap()));
    let glb = Glb::new(&run("box"), &options);
    assert!(glb.json["meshes"][0]["primitives"][0]["attributes"]["NORMAL"].is_null());
    assert_eq!(glb.triangles().len(), 4);
    assert_relative_eq!(volume(&glb.triangles()), 1. / 6.);
}

#[test]
fn a_stand_in_that_shows_back_faces_is_double_sided() {
    let corners = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv -0 0 1\n";
    for (faces, double_sided) in [
        ("f 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 5", false),
        ("f 1 3 2\nf 1 2 4\nf 1 4 3", true),
        ("f 1 2 3\nf 1 4 2\nf 1 3 4\nf 2 4 3", true),
    ] {
        let model = StandIn::from_obj(format!("{corners}{faces}")).unwrap();
        let glb = Glb::new(&run("box"), &with(|options| options.stand_in = Some(model)));
        assert_eq!(
            glb.json["materials"][0]["doubleSided"], double_sided,
            "{faces}"
        );
    }
}

#[test]
fn normals_that_the_file_does_not_hold_are_left_out() {
    let text = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1/1 2/2/2 3/3/3";
    let options = with(|options| options.stand_in = Some(StandIn::from_obj(text).unwrap()));
    let glb = Glb::new(&run("box"), &options);
    let attributes = &glb.json["meshes"][0]["primitives"][0]["attributes"];
    assert!(attributes["NORMAL"].is_null() && attributes["TEXCOORD_0"].is_u64());
}

#[test]
fn an_attribute_that_is_no_number_is_left_out() {
    let attributes = |more: &str| {
        let text = format!("v 0 0 0\nv 1 0 0\nv 0 1 0\n{more}\nf 1/1/1 2/1/1 3/1/1");
        let options = with(|options| options.stand_in = Some(StandIn::from_obj(text).unwrap()));
        let glb = Glb::new(&run("box"), &options);
        let attributes = &glb.json["meshes"][0]["primitives"][0]["attributes"];
        ["TEXCOORD_0", "NORMAL"].map(|name| attributes[name].is_u64())
    };
    assert_eq!(attributes("vt nan nan\nvn 0 0 1"), [false, true]);
    assert_eq!(
        attributes("vt 0 0\nvn -nan(ind) -nan(ind) -nan(ind)"),
        [true, false]
    );
}
