//! Faces that overlap in one plane are moved apart.

use boxwood::{Part, Turtle, View};
use rstar::primitives::{GeomWithData, Rectangle};

use super::*;

fn size(scene: &Scene) -> f64 {
    Vector::from(scene.bounds().size()).max()
}

/// The share of the triangles' area whose middles lie on another triangle that looks the same way.
fn doubled_share(triangles: &[Triangle], size: f64) -> f64 {
    let blur = 2e-7 * size;
    let area_normal = |[a, b, c]: &Triangle| (b - a).cross(&(c - a));
    let boxes = triangles.iter().enumerate().map(|(number, [a, b, c])| {
        let min = a.inf(b).inf(c).add_scalar(-blur);
        let max = a.sup(b).sup(c).add_scalar(blur);
        GeomWithData::new(
            Rectangle::<[f64; 3]>::from_corners(min.into(), max.into()),
            number,
        )
    });
    let index = rstar::RTree::bulk_load(boxes.collect());

    let mut doubled = 0.;
    let mut whole = 0.;
    for (number, own @ [a, b, c]) in triangles.iter().enumerate() {
        let middle = 0.31 * a + 0.33 * b + 0.36 * c;
        let covers = |other @ [a, b, c]: &Triangle| {
            let normal = area_normal(other).normalize();
            let is_left_of =
                |[from, to]: [&Vector; 2]| (to - from).cross(&(middle - from)).dot(&normal) > 0.;
            normal.dot(&area_normal(own).normalize()) > 1. - 1e-7
                && normal.dot(&(middle - a)).abs() < blur
                && [[a, b], [b, c], [c, a]].into_iter().all(is_left_of)
        };
        let mut near = index.locate_all_at_point(middle.into());
        whole += area_normal(own).norm();
        if near.any(|other| other.data != number && covers(&triangles[other.data])) {
            doubled += area_normal(own).norm();
        }
    }
    doubled / whole
}

#[track_caller]
fn assert_separates(scene: &Scene, options: &Options) {
    let mut exact = options.clone();
    exact.exact = true;
    let before = doubled_share(&Glb::new(scene, &exact).triangles(), size(scene));
    assert!(before > 1e-3, "{before}");
    let as_obj = obj_triangles(&obj(scene, options).0);
    for triangles in [Glb::new(scene, options).triangles(), as_obj] {
        let after = doubled_share(&triangles, size(scene));
        assert!(after < 1e-4, "{before} became {after}");
    }
}

/// A shape's corners in its cell. Those of a round shape are some points of its surface.
fn corners(part: &Part) -> Vec<[f64; 3]> {
    let ring = |y| vec![[0.5, y, 0.], [-0.5, y, 0.], [0.3, y, 0.4], [0., y, -0.5]];
    let square = |y| {
        vec![
            [0.5, y, 0.5],
            [-0.5, y, 0.5],
            [0.5, y, -0.5],
            [-0.5, y, -0.5],
        ]
    };
    let narrowed = |end: Vec<[f64; 3]>| -> Vec<_> {
        let narrow = |[x, y, z]: [f64; 3]| [x * part.top(), y, z * part.top()];
        end.into_iter().map(narrow).collect()
    };
    match part.shape() {
        Shape::Cone => [ring(0.), narrowed(ring(1.))].concat(),
        Shape::Pyramid => [square(0.), narrowed(square(1.))].concat(),
        Shape::Box => [square(0.), square(1.)].concat(),
        Shape::Wedge => [square(0.), vec![[0., 1., 0.5], [0., 1., -0.5]]].concat(),
        Shape::Cylinder => [ring(0.), ring(1.)].concat(),
        _ => [ring(0.5), vec![[0.; 3], [0., 1., 0.]]].concat(),
    }
}

fn contains(part: &Part, place: Vector) -> bool {
    let to_cell = nalgebra::Matrix3::from(part.edges()).try_inverse().unwrap();
    let p = to_cell * (place - Vector::from(part.centre()));
    let narrowing = (1. - part.top()) * (p.y + 0.5) / 2.;
    let reach = match part.shape() {
        Shape::Cone => (p.xz().norm() + narrowing).max(p.y.abs()),
        Shape::Pyramid => (p.xz().amax() + narrowing).max(p.y.abs()),
        Shape::Box => p.amax(),
        Shape::Wedge => p.amax().max(2. * p.x.abs() + p.y),
        Shape::Cylinder => p.xz().norm().max(p.y.abs()),
        _ => p.norm(),
    };
    reach <= 0.5 + 1e-9
}

/// Every shape, mirrored and turned, on a grid so coarse that many faces coincide.
fn crowd(seed: u64) -> Scene {
    let script = "rz += 20  rx += 35
        repeat (60) { {
          pos += vec(0|0.5|1, 0|0.5|1, 0|0.5|1)
          rx += 0|90|180  rz += 0|90
          scale *= vec(1|1|2|-1, 1|1|0.5, 1)
          let kind = 0|1|2|3|4|5
          if (kind == 0) { box } else if (kind == 1) { wedge(0|0.5|2) }
          else if (kind == 2) { cylinder } else if (kind == 3) { sphere }
          else if (kind == 4) { cone(0|0.5) } else { pyramid(0|0.5) }
        } }";
    let script = Script::parse("crowd", script).unwrap();
    script.run(&options(None, seed)).unwrap()
}

#[test]
fn the_later_part_shows_and_the_earlier_stays() {
    let scene = run("box  pos += vec(0.5, 0.5, 0)  box  pos.x += 1  box");
    let apart = scene.with_faces_apart().unwrap();
    let edges: Vec<_> = apart.parts().map(|part| part.edges()).collect();
    let unit = scene.parts().next().unwrap().edges();
    assert_eq!([edges[0], edges[2]], [unit; 2]);
    assert_eq!(edges[1][..2], unit[..2]);
    assert!(edges[1][2][2] > 1. + 1e-5);
    assert_eq!(report(&scene, &Options::default()).coplanar_parts, 1);
    assert_eq!(report(&scene, &exact()).coplanar_parts, 0);
}

#[test]
fn faces_that_only_touch_or_look_at_each_other_are_left_alone() {
    let grid = run("rz += 17  ry += 3  mengeriterations = 2  menger");
    for scene in [grid, scene("twisted"), scene("pascal")] {
        for format in [Format::Glb, Format::Obj] {
            assert!(bytes(&scene, &Options::default(), format) == bytes(&scene, &exact(), format));
        }
    }
}

#[test]
fn parts_only_grow_and_by_a_thousandth_of_the_size_at_most() {
    let flattened = (0..3).map(|seed| crowd(seed).relief(View::new(30., 10.), 0.05).unwrap());
    let scenes = Script::builtin_names().map(scene).chain((0..20).map(crowd));
    for scene in scenes.chain(flattened) {
        let apart = scene.with_faces_apart().unwrap();
        assert_eq!(apart.part_count(), scene.part_count());
        for (old, new) in scene.parts().zip(apart.parts()) {
            assert_eq!(
                (old.shape_name(), old.level()),
                (new.shape_name(), new.level())
            );
            assert_eq!(old.material(), new.material());
            for corner in corners(&old) {
                assert!(contains(&new, point(&old, corner)));
                let moved = (point(&new, corner) - point(&old, corner)).norm() / size(&scene);
                assert!(moved <= 1e-3, "{:?} moved by {moved}", old.shape());
            }
        }
    }
}

#[test]
fn no_faces_of_any_shapes_are_left_doubled() {
    for seed in 0..6 {
        assert_separates(&crowd(seed), &with(|options| options.segments = Some(16)));
    }
    for name in ["oblique", "mondrian", "leafy", "apex", "sierpinski-dust"] {
        assert_separates(&scene(name), &Options::default());
    }
}

#[test]
fn it_holds_with_levels_joints_reliefs_and_animation() {
    let oblique = scene("oblique");
    assert_separates(&oblique, &with(|options| options.layout = Layout::Levels));
    assert_separates(&oblique.with_joints().unwrap(), &Options::default());
    assert_separates(&scene("line").with_joints().unwrap(), &Options::default());
    assert_separates(
        &oblique.relief(View::FRONT, 0.002).unwrap(),
        &Options::default(),
    );

    let living = with(|options| options.animations = vec![boxwood::mesh::Animation::Grow]);
    assert!(doubled_share(&Glb::new(&oblique, &living).triangles(), size(&oblique)) < 1e-4);
}

#[test]
fn flat_and_flat_sided_models_are_moved_apart_too() {
    let card = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4";
    let pyramid = format!("{card}\nv 0.5 0.5 -1\nf 2 1 5\nf 3 2 5\nf 4 3 5\nf 1 4 5");
    for model in [card, &pyramid] {
        let options = with(|options| options.stand_in = Some(StandIn::from_obj(model).unwrap()));
        assert_separates(&run("repeat (9) { box  rz += 20  pos.x += 0.1 }"), &options);
    }
}

#[test]
fn a_pile_too_high_to_keep_in_order_is_reported_and_its_last_part_shows() {
    let pile = |count| {
        let mut turtle = Turtle::new();
        for _ in 0..count {
            turtle.place(Shape::Box);
        }
        turtle.finish().unwrap()
    };
    assert_eq!(report(&pile(600), &Options::default()).crowded_parts, 0);

    let high = pile(20_000);
    assert!(report(&high, &Options::default()).crowded_parts > 19_000);
    let apart = high.with_faces_apart().unwrap();
    let mut widths: Vec<_> = apart.parts().map(|part| part.edges()[0][0]).collect();
    let last = widths.pop().unwrap();
    assert!(last < 1.001 && widths.iter().all(|&width| width < last - 5e-7));
}

/// Enough far-flung specks for a scene not to be searched, and then `last`.
fn after_a_multitude(last: &str) -> Scene {
    run(format!(
        "{{ pos.z = -5  repeat (66000) {{ {{ pos += vec(0:9, 0:9, 0:1)  scale = 0.004  box }} }} }} {last}"
    ))
}

#[test]
fn in_a_large_scene_later_parts_show_and_all_grow_only_a_little() {
    let pile = "repeat (20) { box  pos.x += 0.3  rz += 7 }";
    let others = "rx += 20  wedge(0.9)  scale *= vec(1, 0.1, -3)  cylinder  sphere";
    let scene = after_a_multitude(&format!("{pile}  {others}"));
    let apart = scene.with_faces_apart().unwrap();
    let size = size(&scene);
    for (old, new) in scene.parts().zip(apart.parts()) {
        let longest = old.edges().map(|edge| Vector::from(edge).norm());
        let farthest = (1e-3 * size).min(0.04 * Vector::from(longest).max());
        for corner in corners(&old) {
            assert!(contains(&new, point(&old, corner)));
            assert!((point(&new, corner) - point(&old, corner)).norm() <= farthest);
        }
    }
    let pile = apart.parts().skip(66_000).take(20);
    let fronts: Vec<_> = pile.map(|part| point(&part, [0., 0., 0.5]).z).collect();
    assert!(
        fronts
            .windows(2)
            .all(|pair| pair[1] - pair[0] > 5e-7 * size),
        "{fronts:?}"
    );
}

#[test]
fn a_large_scene_whose_only_overlap_comes_last_is_clean_in_every_format() {
    let scene = after_a_multitude("box  pos.x += 0.1  box  pos.x += 0.1  box");
    let is_large = |[a, b, _]: &Triangle| (a - b).norm() > 0.5;
    let doubled = |mut triangles: Vec<Triangle>| {
        triangles.retain(is_large);
        doubled_share(&triangles, size(&scene))
    };
    assert!(doubled(Glb::new(&scene, &exact()).triangles()) > 0.1);
    assert_eq!(
        doubled(Glb::new(&scene, &Options::default()).triangles()),
        0.
    );
    assert_eq!(
        doubled(obj_triangles(&obj(&scene, &Options::default()).0)),
        0.
    );
}

#[test]
fn copies_of_a_shared_subtree_are_parted_too() {
    let scene = run("rule main { repeat (9) { { row }  pos.x += 0.37 } }
         rule row { repeat (200) { box  pos.y += 0.6  rz += 1.7 } }");
    let shared = with(|options| options.layout = Layout::Shared);
    let glb = Glb::new(&scene, &shared);
    assert!(glb.all("nodes").len() > glb.all("meshes").len() + 1);
    assert!(doubled_share(&Glb::new(&scene, &exact()).triangles(), size(&scene)) > 0.3);
    let doubled = doubled_share(&glb.triangles(), size(&scene));
    assert!(doubled < 0.02, "{doubled}");
}
