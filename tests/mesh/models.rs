//! A user's model for each call of a named shape, and a material for each shape.

use boxwood::mesh::Animation;
use boxwood::{Turtle, View};

use super::animation::distance_to_boxes;
use super::*;

/// A lopsided tetrahedron far from the origin, 2 high. Its first vertex is its foot, and is in its
/// first three faces.
const SPIKE: &str = "v 7 3 5\nv 7 5 5\nv 8 4 5\nv 7 4 5.5
usemtl blade\nf 1 2 3\nf 1 4 2\nf 1 3 4\nusemtl tip\nf 2 4 3";

/// The spike's corners when it stands on the origin, 1 high.
const CORNERS: [[f64; 3]; 4] = [[0.; 3], [0., 1., 0.], [0.5, 0.5, 0.], [0., 0.5, 0.25]];

/// The spike's volume when it is 1 high.
const VOLUME: f64 = 0.5 * 0.25 / 6.;

fn with_model(shape: &str, obj: &str) -> Options {
    let mut options = Options::default();
    options
        .models
        .insert(shape.into(), StandIn::from_obj(obj).unwrap());
    options
}

fn material_names(glb: &Glb) -> Vec<&str> {
    let materials = glb.all("materials").iter();
    materials.map(|it| it["name"].as_str().unwrap()).collect()
}

#[track_caller]
fn assert_has_corners(triangles: &[Triangle], corners: impl IntoIterator<Item = Vector>) {
    for corner in corners {
        let mut vertices = triangles.iter().flatten();
        assert!(
            vertices.any(|vertex| (vertex - corner).norm() < 1e-5),
            "{corner}"
        );
    }
}

#[test]
fn a_model_keeps_its_proportions_and_spans_the_calls_parts() {
    // The first part is the tip, and the second lies across, from 1 to 3 along the turtle's y.
    let leaf =
        "shape leaf { { pos.y += 3  wedge(0.5) }  pos.y += 2  rx += 90  scale.z = 2  cylinder }";
    for (start, x) in [("", 1.), ("scale.x = -1", -1.)] {
        let scene = run(format!(
            "rule main {{ pos.x = 10  rz -= 90  {start}  leaf }} {leaf}"
        ));
        let options = with_model("leaf", SPIKE);
        let as_obj = obj_triangles(&obj(&scene, &options).0);
        for triangles in [Glb::new(&scene, &options).triangles(), as_obj] {
            assert_eq!(triangles.len(), 4);
            assert_relative_eq!(volume(&triangles), 27. * VOLUME, max_relative = 1e-4);
            let placed = |[a, b, c]: [f64; 3]| Vector::new(9. - 3. * b, 3. * a * x, 3. * c);
            assert_has_corners(&triangles, CORNERS.map(placed));
        }
    }
}

#[test]
fn a_model_runs_from_end_to_end_of_a_curved_branch() {
    let scene = scene_with("spline", &[], &options(Some(1), 0));
    let triangles = Glb::new(&scene, &with_model("curve", SPIKE)).triangles();
    assert_has_corners(&triangles, CORNERS.map(Vector::from));
}

#[test]
fn only_the_outermost_calls_of_that_shape_are_replaced() {
    let scene = run(
        "rule main { pair  pos.x += 5  bunch  pos.x += 5  pair  box }
         rule pair { repeat (2) { pos.z += 2  leaf } }
         shape bunch { pair }
         shape leaf { repeat (3) { box  pos.y += 1 } }",
    );
    let count = |shape| {
        Glb::new(&scene, &with_model(shape, SPIKE))
            .triangles()
            .len()
    };
    assert_eq!(count("leaf"), 4 * 4 + 7 * 12);
    assert_eq!(count("Bunch"), 4 + 13 * 12);
    assert_eq!(count("box"), 4 + 18 * 12);
}

#[test]
fn a_call_that_is_grown_on_several_threads_is_still_one_model() {
    let scene = run("rule main { recursions = 17  crown  pos.x += 3  crown }
         shape crown { t }
         rule t { box  { rz += 0:9  t } { rz -= 0:9  t } }");
    assert_eq!(
        Glb::new(&scene, &with_model("crown", SPIKE))
            .triangles()
            .len(),
        8
    );
}

#[test]
fn every_layout_has_the_same_models_and_what_repeated_still_does() {
    let twisted = scene("twisted");
    let mut options = with_model("half", SPIKE);
    options.materials = Materials::Shapes;
    options.exact = true;
    let merged = Glb::new(&twisted, &options).triangles();
    assert_eq!(merged.len() as u64, 4 * twisted.part_count());
    for layout in [Layout::Levels, Layout::Shared] {
        options.layout = layout;
        let glb = Glb::new(&twisted, &options);
        assert_eq!(report(&twisted, &options).layout, layout);
        assert_eq!(material_names(&glb), ["half/blade", "half/tip"]);
        assert_relative_eq!(
            volume(&glb.triangles()),
            volume(&merged),
            max_relative = 1e-3
        );
    }
    let huge = scene_with("twisted", &[], &common::options(Some(27), 0));
    assert_eq!(
        report(&huge, &with_model("half", SPIKE)).layout,
        Layout::Shared
    );
}

#[test]
fn a_relief_squashes_models_and_joints_stay_on_single_parts() {
    let stick = run("rule main { stick } shape stick { box }");
    let relief = stick.relief(View::FRONT, 0.1).unwrap();
    let triangles = Glb::new(&relief, &with_model("stick", SPIKE)).triangles();
    assert_relative_eq!(volume(&triangles), 0.1 * VOLUME, max_relative = 1e-5);

    let honda = scene_with("honda", &[], &options(Some(3), 0));
    let count = |scene: &Scene, options: &Options| Glb::new(scene, options).triangles().len();
    let joined = honda.with_joints().unwrap();
    let of_joints = count(&joined, &exact()) - count(&honda, &exact());
    let mut options = with_model("timber", SPIKE);
    options.exact = true;
    assert_eq!(count(&joined, &options), 4 * 7 + of_joints);
}

#[test]
fn a_model_keeps_its_normals_and_texture_coordinates() {
    let card = "v 0 0 0\nv 1 4 0\nv -1 4 0\nvt 0.25 0.5\nvn 0.6 0 0.8\nf 1/1/1 2/1/1 3/1/1";
    let scene = run("scale = vec(5, 2, 0.1)  box");
    let glb = Glb::new(&scene, &with_model("box", card));
    let attributes = &glb.json["meshes"][0]["primitives"][0]["attributes"];
    assert_abs_diff_eq!(
        glb.read(&attributes["NORMAL"])[..3],
        [0.6, 0., 0.8][..],
        epsilon = 1e-6
    );
    assert_eq!(glb.read(&attributes["TEXCOORD_0"])[..2], [0.25, 0.5]);
    assert_eq!(glb.json["materials"][0]["doubleSided"], true);
}

#[test]
fn the_sections_of_a_flat_model_move_apart_from_other_models_together() {
    let card = "v 0 0 0\nv 1 1 0\nv 0 2 0\nv -1 1 0\nusemtl a\nf 1 2 3\nusemtl b\nf 1 3 4";
    let mut options = with_model("box", card);
    options.materials = Materials::Shapes;
    let triangles = Glb::new(&run("box  rz += 10  box"), &options).triangles();
    let depths: Vec<_> = triangles.iter().map(|[a, ..]| a.z).collect();
    assert!(depths[0] == 0. && depths[1] > 1e-5);
    assert_eq!(depths[..2], depths[2..]);
}

#[test]
fn a_model_that_cannot_be_placed_is_explained() {
    let leafy = scene("leafy");
    let error = |options: &Options| Mesh::new(&leafy, options).unwrap_err().to_string();
    assert!(
        error(&with_model("leaf", SPIKE)).ends_with("`leaf`; this tree's shapes are box, blade")
    );
    let lying = "v 0 0 0\nv 1 0 0\nv 0 0 1\nf 1 2 3";
    assert!(error(&with_model("blade", lying)).contains("`blade` lies flat"));
    let mut twice = with_model("blade", SPIKE);
    twice.models.extend(with_model("BLADE", SPIKE).models);
    assert!(error(&twice).contains("two models"));
}

/// Leaves at the tips, and pairs of leaves along the twigs. One of each pair is mirrored, and so is
/// every other limb.
const IN_LEAF: &str = "
    rule main { recursions = 5  limb }
    rule limb {
      { scale *= vec(0.1, 1, 0.1)  box }
      { pos.y += 0.6  rz += 60  leaf }
      { pos.y += 0.6  scale.x *= -1  rz += 60  ry += 40  leaf }
      pos.y += 1
      if (recursions == 0) { leaf }
      scale *= 0.7
      { rz += 35  ry += 80  limb }
      { rz -= 35  scale.z *= -1  limb }
    }
    shape leaf { scale *= vec(0.2, 0.2, 0.02)  box  pos.y += 1  wedge(0.5) }";

#[test]
fn each_models_foot_is_on_its_twig_in_every_frame() {
    let leafy = scene_with("leafy", &[], &options(Some(4), 0));
    for (scene, shape) in [(run(IN_LEAF), "leaf"), (leafy, "blade")] {
        for animation in [Animation::Grow, Animation::Wind] {
            let mut options = with_model(shape, SPIKE);
            options.materials = Materials::Shapes;
            options.animations = vec![animation];
            let glb = Glb::new(&scene, &options);
            let mut checked = 0;
            for key in 0..glb.times().len() {
                let twigs = glb.triangles_of_at(|name| name == "box", key);
                let has_size = |faces: &&[Triangle]| (faces[0][1] - faces[0][0]).norm() > 1e-5;
                let twigs: Vec<_> = twigs.chunks(12).filter(has_size).collect();
                // Mirroring reverses a triangle, but leaves its first corner first.
                for [foot, other, _] in glb.triangles_of_at(|name| name.ends_with("/blade"), key) {
                    if (other - foot).norm() > 1e-5 {
                        let gap = distance_to_boxes(twigs.iter().copied(), foot);
                        assert!(gap < 1e-4, "{shape}, {animation}, key {key}: {gap}");
                        checked += 1;
                    }
                }
            }
            assert!(checked > 300, "{checked}");
        }
    }
}

#[test]
fn each_shape_has_one_material_and_the_colours_are_on_the_vertices() {
    let scene = run(
        "rule main { diff = vec(1, 0, 0)  leaf  pos.x += 2  box  pos.x += 2  diff = vec(0, 0, 1)  leaf }
         shape leaf { box }",
    );
    let options = with(|options| options.materials = Materials::Shapes);
    let glb = Glb::new(&scene, &options);
    assert_eq!(material_names(&glb), ["leaf", "box"]);
    let leaves = &glb.json["meshes"][0]["primitives"][0];
    let colours = glb.read(&leaves["attributes"]["COLOR_0"]);
    assert_eq!(colours[..4], [65535., 0., 0., 65535.]);
    assert_eq!(colours[60..], [0., 0., 65535., 65535.]);
    let factor = &glb.json["materials"][0]["pbrMetallicRoughness"]["baseColorFactor"];
    assert_eq!(*factor, serde_json::json!([1., 1., 1., 1.]));

    let (models, materials) = obj(&scene, &options);
    assert!(materials.iter().map(|it| &it.name).eq(["leaf", "box"]));
    assert_eq!(models[0].mesh.vertex_color[..3], [1., 0., 0.]);
    assert!(!report(&scene, &options).rounded_materials);
}

#[test]
fn parts_of_one_shape_keep_their_own_glow() {
    let scene = run("box  pos.x += 2  emi = vec(1, 0, 0)  box  pos.x += 2  diff = 0.5  box");
    let options = with(|options| options.materials = Materials::Shapes);
    let glb = Glb::new(&scene, &options);
    assert_eq!(material_names(&glb), ["box", "box_2"]);
    let glow = |index: usize| &glb.json["materials"][index]["emissiveFactor"][0];
    assert!(glow(0) == 0. && glow(1) == 1.);
    assert!(!report(&scene, &options).rounded_materials);
}

const CUBE: &str = "v 0 0 0\nv 2 0 0\nv 0 2 0\nv 2 2 0\nv 0 0 2\nv 2 0 2\nv 0 2 2\nv 2 2 2
f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6";

#[test]
fn a_model_for_a_limb_fills_it() {
    for (name, shape) in [("twisted", "half"), ("345", "box"), ("honda", "timber")] {
        for depth in [2, 7] {
            let scene = scene_with(name, &[], &options(Some(depth), 0));
            let mut options = with_model(shape, CUBE);
            options.exact = true;
            let triangles = Glb::new(&scene, &options).triangles();
            let corners = scene.parts().map(|part| point(&part, [0.5, 1., -0.5]));
            assert_has_corners(&triangles, corners);
        }
    }
}

#[test]
fn in_any_crown_the_leaves_and_fruit_keep_their_proportions() {
    let lying = "v 0 0 0\nv 1 0 0\nv 0 0 1\nf 1 2 3";
    for (depth, seed) in [(1, 0), (2, 1), (3, 2), (4, 3)] {
        let apple = scene_with("apple", &[], &options(Some(depth), seed));
        let leafy = scene_with("leafy", &[], &options(Some(depth + 2), seed));
        // Only a leaf needs a height.
        let is_leaf = |scene: &Scene, shape: &str| {
            let options = with_model(shape, lying);
            matches!(Mesh::new(scene, &options), Err(Error::FlatModel { .. }))
        };
        assert!(is_leaf(&apple, "leaf") && is_leaf(&apple, "fruit") && !is_leaf(&apple, "limb"));
        assert!(is_leaf(&leafy, "blade") && !is_leaf(&leafy, "box"));
    }
}

#[test]
fn materials_whose_names_are_nearly_alike_stay_apart() {
    for names in [["Material_#25", "Material_#26"], ["a b", "a_b"]] {
        let model = SPIKE.replace("blade", names[0]).replace("tip", names[1]);
        let mut options = with_model("box", &model);
        options.materials = Materials::Shapes;
        let (_, materials) = obj(&run("box"), &options);
        assert!(materials.len() == 2 && materials[0].name != materials[1].name);
    }
}

#[test]
fn a_shared_subtree_has_the_material_of_each_shape_that_it_is_in() {
    let scene = run(
        "rule main { repeat (9) { { diff = 0:1  left }  { diff = 0:1  right }  pos.x += 9 } }
         shape left { diff = 1  mengeriterations = 2  sponge }
         shape right { diff = 1  mengeriterations = 2  pos.z += 3  sponge }
         rule sponge { menger }",
    );
    let mut options = with(|options| options.materials = Materials::Shapes);
    options.layout = Layout::Shared;
    let glb = Glb::new(&scene, &options);
    assert_eq!(material_names(&glb), ["left", "right"]);
    let materials = glb
        .all("meshes")
        .iter()
        .map(|mesh| &mesh["primitives"][0]["material"]);
    assert!(materials.eq([1, 0]));
}

#[test]
fn a_turtles_names_are_its_materials_up_to_a_limit() {
    let scene = |count: u32| {
        let mut turtle = Turtle::new();
        for number in 0..count {
            turtle
                .forward(2.)
                .shape(&format!("oak \"{number}\""), |turtle| {
                    turtle.place(Shape::Box);
                });
        }
        turtle.finish().unwrap()
    };
    let options = with(|options| options.materials = Materials::Shapes);
    assert_eq!(
        material_names(&Glb::new(&scene(256), &options))[255],
        "oak \"255\""
    );
    let too_many = scene(257);
    let written = Mesh::new(&too_many, &options)
        .unwrap()
        .write(Format::Glb, std::io::sink());
    assert!(matches!(written, Err(Error::TooManyMaterials { .. })));
}
