//! Texture coordinates, and the sides of round parts.

use nalgebra::{Matrix2, Matrix3x2, Vector2};

use super::*;

/// A triangle, and its texture coordinates with v running up the image.
type Textured = (Triangle, [Vector2<f64>; 3]);

fn from_glb(scene: &Scene, options: &Options) -> Vec<Textured> {
    let (glb, mut uvs) = (Glb::new(scene, options), Vec::new());
    for node in glb.all("nodes").iter().filter(|node| node["mesh"].is_u64()) {
        for primitive in glb.primitives(node) {
            let all = glb.read(&primitive["attributes"]["TEXCOORD_0"]);
            let at = |i: f64| Vector2::new(all[2 * i as usize], 1. - all[2 * i as usize + 1]);
            uvs.extend(glb.read(&primitive["indices"]).into_iter().map(at));
        }
    }
    let uvs = uvs.as_chunks().0.iter().copied();
    glb.triangles().into_iter().zip(uvs).collect()
}

fn from_obj(scene: &Scene, options: &Options) -> Vec<Textured> {
    let models = obj(scene, options).0;
    let uvs = models.iter().flat_map(|tobj::Model { mesh, .. }| {
        let at = |i: u32| Vector2::from_row_slice(&mesh.texcoords[2 * i as usize..][..2]);
        let triangles = mesh.texcoord_indices.as_chunks().0.iter();
        triangles.map(move |corners: &[u32; 3]| corners.map(at))
    });
    obj_triangles(&models).into_iter().zip(uvs).collect()
}

/// The steps over the surface that one unit of u and of v make.
fn tangents(([a, b, c], [p, q, r]): &Textured) -> [Vector; 2] {
    let inverse = Matrix2::from_columns(&[q - p, r - p])
        .try_inverse()
        .unwrap();
    let tangents = Matrix3x2::from_columns(&[b - a, c - a]) * inverse;
    [0, 1].map(|i| tangents.column(i).into())
}

#[test]
fn a_texture_is_square_and_reads_the_right_way_on_every_face() {
    let options = with(|options| options.uv = true);
    let turned = "rz += 30  ry += 20  scale = vec(-0.1, 3, 0.25)";
    let scenes = [
        run(format!("{turned} box")),
        run(format!("{turned} cylinder")),
        run(format!("{turned} wedge(2)")),
        run(format!(
            "{turned} cone(0)  cone(0.4)  pyramid(0)  pyramid(0.4)"
        )),
        run("scale.y = 0.1  cone(0.2)")
            .relief(boxwood::View::new(30., 20.), 0.3)
            .unwrap(),
        run("circle"),
        scene("honda").relief(Default::default(), 0.5).unwrap(),
        scene("classic").with_joints().unwrap(),
    ];
    for scene in &scenes {
        for read in [from_glb, from_obj] {
            let triangles = read(scene, &options);
            assert!(triangles.len() >= 8);
            for textured @ ([a, b, c], _) in &triangles {
                let [u, v] = tangents(textured);
                assert_relative_eq!(u.norm(), v.norm(), max_relative = 0.01);
                let normal = (b - a).cross(&(c - a)).normalize();
                assert!(u.normalize().cross(&v.normalize()).dot(&normal) > 0.999);
            }
        }
    }
}

#[test]
fn v_runs_along_a_branch_and_u_four_times_around_it() {
    for shape in ["box", "cylinder"] {
        let scene = run(format!("rz += 90  scale = vec(0.1, 2, 0.1)  {shape}"));
        let mut sides = from_glb(&scene, &with(|options| options.uv = true));
        sides.retain(|([a, b, c], _)| (a.x - b.x).abs() + (a.x - c.x).abs() > 1.);
        assert!(
            sides
                .iter()
                .all(|side| tangents(side)[1].normalize().x > 0.9999)
        );
        let us = sides.iter().flat_map(|(_, uvs)| uvs.map(|uv| uv.x));
        assert_eq!(
            [us.clone().fold(9., f64::min), us.fold(0., f64::max)],
            [0., 4.]
        );
    }
}

#[test]
fn a_texture_is_square_around_the_middle_of_a_ball() {
    let mut band = from_glb(
        &run("pos.y -= 0.5 sphere"),
        &with(|options| options.uv = true),
    );
    band.retain(|(corners, _)| corners.iter().all(|corner| corner.y.abs() < 0.1));
    assert_eq!(band.len(), 128);
    for [u, v] in band.iter().map(tangents) {
        assert_relative_eq!(u.norm(), v.norm(), max_relative = 0.03);
        assert!(v.normalize().y > 0.99);
    }
}

#[test]
fn every_layout_has_the_same_coordinates() {
    let sums = [Layout::Merged, Layout::Levels, Layout::Shared].map(|layout| {
        let options =
            with(|options| (options.uv, options.layout, options.exact) = (true, layout, true));
        let triangles = from_glb(&scene("twisted"), &options);
        let area = |textured: &Textured| tangents(textured)[0].norm_squared();
        triangles.iter().map(area).sum::<f64>()
    });
    assert_relative_eq!(sums[0], sums[1], max_relative = 1e-4);
    assert_relative_eq!(sums[0], sums[2], max_relative = 1e-4);
}

#[test]
fn a_stand_in_keeps_its_own_coordinates_and_is_given_those_it_lacks() {
    let model = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nvt 0.25\nvt 7 0.5 0\nvt 0.5 -2\nf 1/1 2/2 3/-1\nf 1 4 2";
    let options = with(|options| options.stand_in = Some(StandIn::from_obj(model).unwrap()));
    for read in [from_glb, from_obj] {
        let triangles = read(&run("scale = vec(1, 5, 2) box"), &options);
        assert_eq!(
            triangles[0].1.map(<[f64; 2]>::from),
            [[0.25, 0.], [7., 0.5], [0.5, -2.]]
        );
        let [u, v] = tangents(&triangles[1]);
        assert_relative_eq!(u.norm(), v.norm(), max_relative = 1e-5);
    }
    let error = StandIn::from_obj("v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/2").unwrap_err();
    assert!(error.to_string().starts_with("line 5: a corner"), "{error}");
}

#[test]
fn segments_set_the_sides_of_round_parts() {
    let with_sides = |sides| with(|options| (options.segments, options.uv) = (Some(sides), true));
    for (sides, cylinder, sphere) in [(3, 8, 8), (7, 24, 28), (32, 124, 960), (256, 1020, 65_024)] {
        let triangles = ["cylinder", "sphere"]
            .map(|shape| Glb::new(&run(shape), &with_sides(sides)).triangles());
        assert_eq!(triangles.each_ref().map(Vec::len), [cylinder, sphere]);
        assert!(triangles.iter().all(|triangles| volume(triangles) > 0.1));
    }
    for sides in [2, 257] {
        let error = Mesh::new(&run("box"), &with_sides(sides)).unwrap_err();
        assert_eq!(
            error.to_string(),
            format!("--segments must be from 3 to 256 sides, not {sides}")
        );
    }
}

#[test]
fn a_limb_that_tapers_has_no_seam_and_an_upright_grain() {
    let scene = run("scale = vec(0.2, 2, 0.2)  cone(0.75)");
    let mut sides = from_glb(&scene, &with(|options| options.uv = true));
    sides.retain(|([a, b, c], _)| (a.y - b.y).abs() + (a.y - c.y).abs() > 1.);
    assert_eq!(sides.len(), 64);
    let mut seen = Vec::<(Vector, Vector2<f64>)>::new();
    for textured @ (corners, uvs) in &sides {
        let [u, v] = tangents(textured);
        assert_relative_eq!(u.norm(), v.norm(), max_relative = 0.15);
        assert!(v.normalize().y > 0.99);
        for (&corner, &uv) in corners.iter().zip(uvs) {
            for (_, other) in seen.iter().filter(|(known, _)| *known == corner) {
                assert!(
                    (uv - other)
                        .iter()
                        .all(|step| (step - step.round()).abs() < 1e-4)
                );
            }
            seen.push((corner, uv));
        }
    }
}
