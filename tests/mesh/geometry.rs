//! Faces, normals and sizes.

use super::*;

const ALL_SHAPES: &str = "repeat (2) { box pos.x += 2 sphere pos.x += 2 cylinder pos.x += 2 wedge(2) pos.x += 2 cone(0) pos.x += 2 cone(0.5) pos.x += 2 pyramid(0.3) pos.y += 2 scale *= vec(-1, 2, 0.5) rz += 30 }";

#[test]
fn both_formats_hold_every_scenes_geometry() {
    for scene in Script::builtin_names().map(scene).chain([run(ALL_SHAPES)]) {
        let (glb, obj) = (
            Glb::new(&scene, &exact()).triangles(),
            obj_triangles(&obj(&scene, &exact()).0),
        );
        assert_eq!(glb.len(), obj.len());
        assert_shows(&glb, &scene);
        assert_shows(&obj, &scene);
    }
}

#[test]
fn normals_point_out_of_mirrored_and_sheared_parts() {
    let scene = run(ALL_SHAPES).with_joints().unwrap();
    let glb = Glb::new(&scene, &with(|options| options.normals = true));
    for primitive in glb.json["meshes"][0]["primitives"].as_array().unwrap() {
        let [positions, normals] =
            ["POSITION", "NORMAL"].map(|key| glb.read(&primitive["attributes"][key]));
        let at =
            |data: &[f64], index: f64| Vector::from_row_slice(&data[3 * index as usize..][..3]);
        for &[a, b, c] in glb.read(&primitive["indices"]).as_chunks().0 {
            let face = (at(&positions, b) - at(&positions, a))
                .cross(&(at(&positions, c) - at(&positions, a)));
            assert!(at(&normals, a).dot(&face.normalize()) > 0.85);
            assert_abs_diff_eq!(at(&normals, a).norm(), 1., epsilon = 1e-6);
        }
    }
}

#[test]
fn joints_add_outward_faces() {
    let (bare, joined) = (scene("classic"), scene("classic").with_joints().unwrap());
    let volumes =
        [&bare, &joined].map(|scene| volume(&Glb::new(scene, &Options::default()).triangles()));
    assert!(volumes[1] > 1.2 * volumes[0]);
    assert_relative_eq!(
        volume(&obj_triangles(&obj(&joined, &Options::default()).0)),
        volumes[1],
        max_relative = 1e-5
    );
}

#[test]
fn a_glb_takes_at_most_110_bytes_a_box() {
    let scene = scene_with("twisted", &[], &options(Some(16), 0));
    assert!(
        bytes(&scene, &Options::default(), Format::Glb).len() as u64 <= 110 * scene.part_count()
    );
    assert_shows(&Glb::new(&scene, &exact()).triangles(), &scene);
}

#[test]
fn height_is_in_millimetres_and_the_file_in_metres() {
    for layout in [Layout::Merged, Layout::Shared] {
        let glb = Glb::new(
            &scene("twisted"),
            &with(|options| {
                (options.height, options.layout) = (Some(120.), layout);
                options.exact = true;
            }),
        );
        assert_abs_diff_eq!(
            glb.triangles()
                .iter()
                .flatten()
                .map(|v| v.y)
                .fold(0., f64::max),
            0.12,
            epsilon = 1e-6
        );
    }
    for height in [0., f64::NAN, 1e40] {
        assert!(matches!(
            Mesh::new(
                &scene("twisted"),
                &with(|options| options.height = Some(height))
            ),
            Err(Error::Height)
        ));
    }
}
