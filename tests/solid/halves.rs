//! `--split halves`.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use boxwood::solid::{Advice, Base, Error, Options, Report, Size, Solid, Split};
use boxwood::{Scene, Script, Shape};

use crate::stl::{Mesh, Vector, normal};
use crate::trees::{Dice, boxes, classic, grow_classic, random_plane, scene};
use crate::{options, print};

/// Both halves, stood up and put back where they were in the `whole`.
struct Assembled {
    halves: [Mesh; 2],
    /// The y of the cut.
    plane: f64,
    report: Report,
}

/// Checks that each half is one sound piece that needs no supports.
#[track_caller]
fn split(scene: &Scene, change: impl FnOnce(&mut Options)) -> Assembled {
    let (mesh, report) = print(scene, |o| {
        o.split = Some(Split::Halves);
        change(o);
    });
    assert_eq!(
        (report.pieces, report.mid_air_starts, report.advice),
        (2, 0, None)
    );
    for triangle in mesh.triangles.iter().filter(|t| t.iter().any(|p| p.z > 0.)) {
        assert!(
            normal(triangle).normalize().z > -0.5f64.sqrt(),
            "{triangle:?}"
        );
    }
    let axis = usize::from(report.size[1] > report.halves.as_ref().unwrap().half_size[1] + 1.);
    let (front, back) = mesh
        .triangles
        .iter()
        .partition(|t| t[0][axis] < report.size[axis] / 2.);
    let [mut front, mut back] = [front, back].map(|triangles| Mesh { triangles });
    assert_eq!((front.sound_pieces(), back.sound_pieces()), (1, 1));
    let plane = front.bounds()[1][2];
    for p in front.triangles.as_flattened_mut() {
        *p = Vector::new(p.x, plane - p.z, p.y);
    }
    let [[_, foot, _], [right, ..]] = back.bounds();
    for p in back.triangles.as_flattened_mut() {
        *p = Vector::new(right - p.x, plane + p.z, p.y - foot);
    }
    Assembled {
        halves: [front, back],
        plane,
        report,
    }
}

/// The tips of the holes' roofs: the corners that have a dozen triangles around them, all facing
/// the cut.
fn hole_tips(half: &Mesh, plane: f64) -> Vec<Vector> {
    let faces_cut = |t: &&[Vector; 3]| {
        normal(t).normalize().y * (plane - t[0].y).signum() > 0.5 && t[0].y != plane
    };
    let corners: Vec<_> = half
        .triangles
        .iter()
        .filter(faces_cut)
        .flatten()
        .copied()
        .collect();
    let mut tips = corners.clone();
    tips.retain(|tip| corners.iter().filter(|&corner| corner == tip).count() == 12);
    tips.sort_by(|a, b| (a.x + 0.37 * a.z).total_cmp(&(b.x + 0.37 * b.z)));
    tips.dedup();
    tips
}

/// Returns the number of pins.
#[track_caller]
fn assert_halves_are_the_whole_less_holes(scene: &Scene, height: f64, dice: &mut Dice) -> usize {
    // With a least feature, thin parts would be deeper in the halves than in the whole.
    let sized = |o: &mut Options| (o.size, o.min_feature) = (Size::Height(height), 0.);
    let (
        (whole, unsplit),
        Assembled {
            halves,
            plane,
            report,
        },
    ) = (print(scene, sized), split(scene, sized));
    let split = report.halves.unwrap();
    assert_abs_diff_eq!(split.assembled_size[..], unsplit.size[..], epsilon = 1e-4);

    let [front, back] = halves.each_ref().map(|half| hole_tips(half, plane));
    assert_eq!((front.len(), back.len()), (split.pins, split.pins));
    let mut holes = 0.;
    for (a, b) in front.iter().zip(&back) {
        assert!((a - b).xz().norm() < 0.02, "{a} {b}");
        assert!(b.y - a.y > split.pin_length + 2.);
        holes += 2.85 * (split.pin_length + 2.);
        // A wall of 0.4 mm lies beyond each tip, and all round the hole to its full depth.
        assert!(whole.contains(a - Vector::y() * 0.39) && whole.contains(b + Vector::y() * 0.39));
        for step in 0..16 {
            let (sin, cos) = (f64::from(step) * 0.4).sin_cos();
            let along = f64::from(step % 3 - 1) * split.pin_length / 2.;
            assert!(whole.contains(Vector::new(
                a.x + 1.33 * cos,
                plane + along,
                a.z + 1.33 * sin
            )));
        }
    }
    // The cut itself takes some thousandths of a millimetre.
    let kerf = 0.006
        * whole
            .triangles
            .iter()
            .map(|t| normal(t).y.max(0.) / 2.)
            .sum::<f64>();
    let lost = unsplit.volume - report.volume;
    assert!(
        (0.95 * holes..1.05 * holes + kerf).contains(&lost),
        "{lost} {holes}"
    );

    for _ in 0..20 {
        let triangle = &whole.triangles[dice.between(0., whole.triangles.len() as f64) as usize];
        let near = triangle[0] + Vector::from_fn(|_, _| dice.between(-0.4, 0.4));
        let verdicts = [-0.03, 0.03]
            .into_iter()
            .flat_map(|step| (0..3).map(move |axis| Vector::ith(axis, step)));
        let verdicts: Vec<_> = verdicts.map(|step| whole.contains(near + step)).collect();
        if verdicts.iter().all(|&inside| inside == verdicts[0]) && (near.y - plane).abs() > 0.01 {
            assert_eq!(
                halves.iter().any(|half| half.contains(near)),
                verdicts[0],
                "{near}"
            );
        }
    }
    split.pins
}

#[test]
fn the_halves_of_random_plane_trees_are_the_whole_less_holes_that_line_up() {
    let (mut dice, mut pins) = (Dice(7), 0);
    for seed in 0..30 {
        println!("seed {seed}");
        pins += assert_halves_are_the_whole_less_holes(
            &random_plane(seed),
            [40., 120., 300.][seed as usize % 3],
            &mut dice,
        );
    }
    assert!(pins > 30, "{pins}");
}

#[test]
fn a_tree_is_cut_in_its_own_plane_whichever_way_it_faces() {
    let front = split(&classic(5), |_| {}).report;
    for degrees in [90., 33.] {
        let turned = scene(|turtle| grow_classic(turtle.turn_y(degrees), 5));
        assert_eq!(print(&turned, |_| {}).1.advice, Some(Advice::Halves));
        assert_relative_eq!(
            split(&turned, |_| {}).report.volume,
            front.volume,
            max_relative = 1e-3
        );
    }
}

#[test]
fn parts_that_are_flush_at_the_back_are_cut_where_all_of_them_are() {
    let steps = boxes(&[
        ([0., 0., 0.5], [1., 1., 1.]),
        ([0., 1., 0.1], [2., 1., 0.2]),
    ]);
    let [front, back] = split(&steps, |o| o.base = Base::None)
        .halves
        .map(|half| half.volume());
    assert_relative_eq!(front / back, (0.9 + 0.2) / (0.1 + 0.2), max_relative = 0.01);
}

#[test]
fn each_half_of_a_thin_tree_keeps_the_least_feature() {
    let twig = boxes(&[
        ([0.; 3], [0.2, 1., 0.2]),
        ([0., 1., 0.], [0.001, 1., 0.001]),
    ]);
    let Assembled { halves, plane, .. } = split(&twig, |o| o.min_feature = 1.);
    let x = halves[0].bounds()[1][0] / 2. + 0.01;
    for (half, side) in halves.iter().zip([-1., 1.]) {
        let at = |depth: f64| half.contains(Vector::new(x, plane + side * depth, 100.));
        assert!(at(0.98) && !at(1.1));
    }
}

#[test]
fn holes_go_only_where_the_walls_stay_thick_enough() {
    let pins = |min_feature| {
        let rod = scene(|t| _ = t.stretch([0.1, 1., 0.2]).place(Shape::Box));
        let halves = split(&rod, |o| {
            (o.base, o.min_feature) = (Base::None, min_feature)
        });
        halves.report.halves.unwrap().pins
    };
    // The rod is 12 mm wide.
    assert_eq!([pins(5.), pins(5.1)], [3, 0]);
}

#[test]
fn a_tree_that_is_not_plane_is_refused_with_a_way_out() {
    let twisted = Script::builtin("twisted")
        .unwrap()
        .run(&Default::default())
        .unwrap();
    let small = |o: &mut Options| (o.split, o.size) = (Some(Split::Halves), Size::Height(50.));
    let error = Solid::new(&twisted, &options(small)).unwrap_err();
    assert!(
        matches!(error, Error::LooseHalves { pieces: 3.., .. }),
        "{error}"
    );
    assert!(error.to_string().contains("leave the plane"));

    let both = options(|o| (o.split, o.relief) = (Some(Split::Halves), Some(5.)));
    assert!(matches!(
        Solid::new(&classic(2), &both),
        Err(Error::SplitRelief)
    ));
}

#[test]
fn the_pair_lies_compactly() {
    let lying = |sides| {
        let sized = |o: &mut Options| (o.size, o.base) = (Size::Height(100.), Base::None);
        let [width, depth, _] = split(&boxes(&[([0.; 3], sides)]), sized).report.size;
        [width.round(), depth.round()]
    };
    assert_eq!(lying([2., 1., 1.]), [200., 205.]);
    assert_eq!(lying([1., 2., 1.]), [105., 100.]);
}
