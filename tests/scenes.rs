//! The built-in scenes, against reference figures and against their rules stated as geometry.

mod common;

use approx::assert_abs_diff_eq;
use boxwood::script::Value;
use boxwood::{Colour, Part, Scene, Script, Shape};
use common::{Vector, assert_same_parts, numbers, options, point, scene, scene_with};
use nalgebra::{Complex, Rotation2, Vector2};

type Plane = Complex<f64>;

fn base(part: &Part) -> Vector {
    point(part, [0., 0., 0.])
}

fn tip(part: &Part) -> Vector {
    point(part, [0., 1., 0.])
}

fn heading(part: &Part) -> Vector {
    part.edges()[1].into()
}

/// A point of the part's cell, seen from the front.
fn seen(part: &Part, x: f64, y: f64) -> Plane {
    let point = point(part, [x, y, 0.]);
    Plane::new(point.x, point.y)
}

/// The degrees that `child` is turned anticlockwise from `parent`, seen from the front.
fn turn(parent: &Part, child: &Part) -> f64 {
    Rotation2::rotation_between(&heading(parent).xy(), &heading(child).xy())
        .angle()
        .to_degrees()
}

fn ratio(parent: &Part, child: &Part) -> f64 {
    heading(child).norm() / heading(parent).norm()
}

/// Each part that has children, with them, in a tree of one part a limb.
fn forks<'a>(parts: impl Iterator<Item = Part<'a>>) -> Vec<(Part<'a>, Vec<Part<'a>>)> {
    let (mut all, mut open) = (Vec::<(Part, Vec<Part>)>::new(), Vec::<usize>::new());
    for part in parts {
        open.retain(|&index| all[index].0.level() < part.level());
        if let Some(&parent) = open.last() {
            all[parent].1.push(part);
        }
        open.push(all.len());
        all.push((part, Vec::new()));
    }
    all.retain(|(_, children)| !children.is_empty());
    assert!(all.len() > 50);
    all
}

/// All values lie in the range, and they come near both its ends.
#[track_caller]
fn assert_fills(values: impl Iterator<Item = f64>, low: f64, high: f64) {
    let (least, most) = values.fold((f64::MAX, f64::MIN), |(least, most), value| {
        (least.min(value), most.max(value))
    });
    let near = -1e-9..(high - low) / 10.;
    assert!(
        near.contains(&(least - low)) && near.contains(&(high - most)),
        "{least}..{most}"
    );
}

#[track_caller]
fn assert_bounds(min: Vector, max: Vector, expected: &[f64]) {
    let found: Vec<f64> = (0..expected.len() / 2)
        .flat_map(|axis| [min[axis], max[axis]])
        .collect();
    assert_abs_diff_eq!(found[..], expected[..], epsilon = 0.002);
}

#[test]
fn counts_and_bounds() {
    let check = |scene: Scene, parts, bounds: &[f64]| {
        assert_eq!(scene.part_count(), parts);
        assert_bounds(scene.bounds().min.into(), scene.bounds().max.into(), bounds);
    };
    let with = |name, setting| scene_with(name, &[setting], &options(None, 0));
    check(
        scene("classic"),
        1023,
        &[-2.875, 2.875, 0., 3.875, -0.5, 0.5],
    );
    check(scene("345"), 1023, &[-2.522, 3.542, 0., 4.176, -0.5, 0.5]);
    check(
        scene("twisted"),
        2046,
        &[-2.284, 2.518, 0., 4.158, -3.146, 1.752],
    );
    check(
        with("345", ("sink", 0.025)),
        1023,
        &[-2.478, 3.525, 0., 4.144],
    );
    check(
        with("twisted", ("sink", 0.025)),
        2046,
        &[-2.255, 2.497, 0., 4.131, -3.135, 1.719],
    );
    check(scene("row"), 8178, &[]);
    check(scene("oblique"), 1023, &[-2.131, 4.152, 0., 4.258]);
    check(scene("mondrian"), 1023 + 511, &[-2.131, 4.152, 0., 4.258]);
    check(scene("christmas"), 1023, &[-3.518, 3.518, 0., 6.660]);
    check(scene("apex"), 1023, &[-1.979, 2.602, 0., 3.443]);
    check(
        with("logo", ("count", 0.)),
        1023,
        &[-3.458, 2.587, 0., 4.156],
    );
    check(scene("sierpinski"), 243, &[]);
    check(scene("random"), 2047, &[]);
    check(
        scene_with("oblique", &[("angle", 45.)], &options(Some(60), 0)),
        (1 << 60) - 1,
        &[-3., 3., 0., 4.],
    );
}

#[test]
fn centre_lines() {
    let ends = |scene: &Scene| {
        scene
            .parts()
            .flat_map(|part| [base(&part), tip(&part)])
            .collect::<Vec<_>>()
    };
    for (name, parts, bounds) in [
        ("line", 1023, [-1.906, 1.906, 0., 2.906]),
        ("h-fractal", 1023, [-1.370, 1.370, 0., 1.938]),
        ("trinary", 1092, [-1.631, 1.631, -0.941, 1.883]),
    ] {
        let ends = ends(&scene(name));
        assert_eq!(ends.len(), 2 * parts);
        let (min, max) = ends.iter().fold((ends[0], ends[0]), |(min, max), end| {
            (min.inf(end), max.sup(end))
        });
        assert_bounds(min, max, &bounds);
    }
    let ends = ends(&scene("aono-kunii"));
    assert_eq!(ends.len(), 2 * 1023);
    assert_abs_diff_eq!(
        ends.iter().map(|end| end.y).fold(0., f64::max),
        6.165,
        epsilon = 0.002
    );
    assert_abs_diff_eq!(
        ends.iter().map(|end| end.xz().norm()).fold(0., f64::max),
        3.424,
        epsilon = 0.002
    );
}

#[test]
fn the_oblique_tree_three_ways() {
    // Each square as the two ends of its base, with the trunk on 0..1.
    type Square = [Plane; 2];
    let (sin, cos) = 60_f64.to_radians().sin_cos();

    let map = |angle: f64, size: f64, shift: [f64; 2]| {
        move |p: Plane| {
            let p = Rotation2::new(angle.to_radians()) * Vector2::new(p.re, p.im) * size
                + Vector2::from(shift);
            Plane::new(p.x, p.y)
        }
    };
    let maps = [
        map(60., cos, [0., 1.]),
        map(-30., sin, [cos * cos, 1. + cos * sin]),
    ];
    let trunk: Square = [0.0.into(), 1.0.into()];
    let by_maps = (1..10).fold(vec![trunk], |tree, _| {
        let images = maps
            .iter()
            .flat_map(|map| tree.iter().map(move |square| square.map(map)));
        [trunk].into_iter().chain(images).collect()
    });

    let (mut by_corners, mut open) = (Vec::new(), vec![(trunk[0], trunk[1], 10)]);
    while let Some((corner, base, levels)) = open.pop() {
        by_corners.push([corner, corner + base]);
        let (top, leg) = (
            corner + Plane::i() * base,
            base * Plane::new(cos * cos, cos * sin),
        );
        open.extend(
            [(top + leg, base - leg, levels - 1), (top, leg, levels - 1)]
                .into_iter()
                .filter(|_| levels > 1),
        );
    }

    let numbered = |n: u32| {
        let (mut at, mut angle, mut side) = (Plane::from(0.), 0., 1.);
        let step = |length: f64, degrees: f64| Plane::from_polar(length, degrees.to_radians());
        for bit in (0..n.ilog2()).rev().map(|place| n >> place & 1) {
            at += step(side, angle + 90.) + step(side * cos * f64::from(bit), angle + 60.);
            (angle, side) = if bit == 0 {
                (angle + 60., side * cos)
            } else {
                (angle - 30., side * sin)
            };
        }
        [at, at + step(side, angle)]
    };

    let scene = scene("oblique");
    let squares: Vec<Square> = scene
        .parts()
        .map(|part| [-0.5, 0.5].map(|x| seen(&part, x, 0.) + 0.5))
        .collect();
    assert!(scene.parts().all(|part| {
        (seen(&part, 0., 1.)
            - seen(&part, 0., 0.)
            - Plane::i() * (seen(&part, 1., 0.) - seen(&part, 0., 0.)))
        .norm()
            < 1e-9
    }));
    for others in [by_maps, by_corners, (1..1024).map(numbered).collect()] {
        assert_eq!(others.len(), squares.len());
        let among = |set: &[Square], [a, b]: &Square| {
            set.iter()
                .any(|[c, d]| (a - c).norm() + (b - d).norm() < 1e-9)
        };
        assert!(
            squares.iter().all(|square| among(&others, square))
                && others.iter().all(|square| among(&squares, square))
        );
    }
}

#[test]
fn cubes_fade_to_red_and_stand_apart_in_a_row() {
    let classic = scene("classic");
    for (parent, children) in forks(classic.parts()) {
        let ([r, g, b], child) = (
            parent.material().colour.srgb(),
            children[0].material().colour.srgb(),
        );
        assert_abs_diff_eq!(child[..], [r, g * 0.88, b * 0.88][..], epsilon = 1e-6);
    }
    let row = scene("row");
    let parts: Vec<_> = row.parts().collect();
    let trees: Vec<_> = parts.chunk_by(|_, next| next.level() > 1).collect();
    assert!(
        trees
            .iter()
            .map(|tree| tree.len())
            .eq((1..=12).map(|depth| (1 << depth) - 1))
    );
    let xs = |tree: &[Part]| {
        tree.iter()
            .flat_map(|p| {
                [(-0.5, 0.), (0.5, 0.), (-0.5, 1.), (0.5, 1.)].map(|(x, y)| seen(p, x, y).re)
            })
            .collect::<Vec<_>>()
    };
    for pair in trees.windows(2) {
        assert!(
            xs(pair[0]).into_iter().fold(f64::MIN, f64::max)
                < xs(pair[1]).into_iter().fold(f64::MAX, f64::min)
        );
    }
}

#[test]
fn mondrians_black_triangles_fill_its_forks() {
    let scene = scene("mondrian");
    let triangles = scene.parts().filter(|part| part.shape() == Shape::Wedge);
    for ((parent, children), triangle) in
        forks(scene.parts().filter(|part| part.shape() == Shape::Box))
            .iter()
            .zip(triangles)
    {
        assert_eq!(triangle.material().colour, Colour::BLACK);
        assert!((seen(&triangle, -0.5, 0.) - seen(parent, -0.5, 1.)).norm() < 1e-9);
        assert!((seen(&triangle, 0., 1.) - seen(&children[0], 0.5, 0.)).norm() < 1e-9);
        assert!((seen(&triangle, 0., 1.) - seen(&children[1], -0.5, 0.)).norm() < 1e-9);
    }
    let colours: std::collections::BTreeSet<_> = scene
        .parts()
        .map(|part| part.material().colour.to_string())
        .collect();
    assert_eq!(colours.len(), 5);
}

#[test]
fn stems_forks_drift_by_at_most_ten_degrees() {
    let scene = scene("stem");
    let forks = forks(scene.parts());
    assert!(scene.parts().all(|part| {
        (heading(&part).norm() / Vector::from(part.edges()[0]).norm() - 2.).abs() < 1e-9
    }));
    assert_abs_diff_eq!(turn(&forks[0].0, &forks[0].1[0]), 60., epsilon = 1e-9);
    let angle = |part: &Part| {
        forks
            .iter()
            .find(|(own, _)| own.centre() == part.centre())
            .map(|(own, children)| turn(own, &children[0]))
    };
    let drifts = forks.iter().flat_map(|(parent, children)| {
        children
            .iter()
            .filter_map(|child| Some(angle(child)? - angle(parent)?))
    });
    assert_fills(drifts, -10., 10.);
}

#[test]
fn shade_has_its_corners_and_colours() {
    for turn in [0., 360.] {
        let mut script = Script::builtin("shade").unwrap();
        for (name, value) in [
            ("count", 5.0.into()),
            ("turn", turn.into()),
            ("outer", Value::from([1., 0., 0.])),
            ("inner", [0., 0., 1.].into()),
        ] {
            script.set(name, value).unwrap();
        }
        let (scene, mut front) = (script.run(&options(None, 0)).unwrap(), f64::MIN);
        assert_eq!(scene.part_count(), 5);
        for (part, i) in scene.parts().zip((0..).map(f64::from)) {
            let t = i / 5.;
            let corners = [(t / 2., t / 4.), (1. - t / 2., t / 4.), (0.5, 1. - t / 2.)];
            for ((x, y), (u, v)) in corners.into_iter().zip([(-0.5, 0.), (0.5, 0.), (0., 1.)]) {
                let expected = Plane::new(x - 0.5, y - 0.5) * Plane::cis((turn * t).to_radians())
                    + Plane::new(0., 0.5);
                assert!((seen(&part, u, v) - expected).norm() < 1e-9);
            }
            assert_eq!(part.material().colour, Colour::new(1. - i / 4., 0., i / 4.));
            assert!(std::mem::replace(&mut front, point(&part, [0., 0., 0.5]).z) < front);
        }
    }
    let logo = scene("logo");
    let depth = |part: Part, z| point(&part, [0., 0., z]).z;
    let shade_front = logo
        .parts()
        .filter(|part| part.shape() == Shape::Wedge)
        .map(|part| depth(part, 0.5))
        .fold(f64::MIN, f64::max);
    assert!(
        logo.parts()
            .filter(|part| part.shape() == Shape::Box)
            .all(|part| depth(part, -0.5) > shade_front - 1e-9)
    );
}

#[test]
fn pascal_has_a_box_for_each_odd_coefficient() {
    let (mut row, mut expected) = (vec![1_u64], Vec::new());
    for n in 0..32 {
        let odd = row.iter().zip(0..).filter(|(entry, _)| *entry % 2 == 1);
        expected
            .extend(odd.map(|(_, k)| [f64::from(k) - f64::from(n) / 2., 31.5 - f64::from(n), 0.]));
        row = [&[0], &row[..], &[0]]
            .concat()
            .windows(2)
            .map(|pair| pair[0] + pair[1])
            .collect();
    }
    assert_eq!(expected.len(), 243);
    assert_eq!(
        scene("pascal")
            .parts()
            .map(|part| part.centre())
            .collect::<Vec<_>>(),
        expected
    );
}

/// Whether a point lies in Sierpinski's triangle of side 1, to `levels` halvings.
fn in_gasket(point: Plane, levels: u32) -> bool {
    let up = point.im / 0.75_f64.sqrt();
    let [a, b] = [point.re + 0.5 - up / 2., up].map(|share| share * f64::from(1 << levels));
    a > -1e-6 && b > -1e-6 && (a as u32) & (b as u32) == 0 && a.fract() + b.fract() < 1. + 1e-6
}

#[test]
fn sierpinskis_triangles_and_dust_lie_in_the_gasket() {
    for part in scene("sierpinski").parts() {
        assert!(in_gasket(seen(&part, 0., 1. / 3.), 5));
        assert_abs_diff_eq!(
            heading(&part).norm(),
            0.75_f64.sqrt() / 32.,
            epsilon = 1e-12
        );
    }
    // Shaken, each triangle still shares its corners, but for the outer three.
    let shaken = scene_with("sierpinski", &[("jitter", 0.1)], &options(None, 0));
    let corners: Vec<_> = shaken
        .parts()
        .flat_map(|p| [seen(&p, -0.5, 0.), seen(&p, 0.5, 0.), seen(&p, 0., 1.)])
        .collect();
    assert_eq!(
        corners
            .iter()
            .filter(|a| corners.iter().filter(|b| (*a - *b).norm() < 1e-9).count() == 1)
            .count(),
        3
    );
    assert!(
        shaken
            .parts()
            .any(|part| !in_gasket(seen(&part, 0., 1. / 3.), 5))
    );

    let dust = scene("sierpinski-dust");
    let points: Vec<_> = dust.parts().map(|part| seen(&part, 0., 0.)).collect();
    assert_eq!(points.len(), 10_000);
    assert!(points.iter().all(|&point| in_gasket(point, 6)));
    let corners = [
        Plane::from(-0.5),
        Plane::from(0.5),
        Plane::new(0., 0.75_f64.sqrt()),
    ];
    assert!(points.windows(2).all(|step| {
        corners
            .iter()
            .any(|corner| (2. * step[1] - step[0] - corner).norm() < 1e-9)
    }));
}

#[test]
fn apex_dust_steps_by_the_trees_maps() {
    let dust = scene("apex-dust");
    let points: Vec<_> = dust
        .parts()
        .map(|part| seen(&part, 0., 0.5) + 0.5)
        .collect();
    let (apex, mut counts) = (Plane::new(0.4, 0.4), [0; 3]);
    for step in points.windows(2) {
        let images = [
            Plane::i() + apex * step[0],
            Plane::i() + apex + (1. - apex) * step[0],
        ];
        let mapped = images
            .iter()
            .position(|image| (image - step[1]).norm() < 1e-9);
        assert!(
            mapped.is_some()
                || [step[1].re, step[1].im]
                    .iter()
                    .all(|c| (0. ..1.).contains(c))
        );
        counts[mapped.unwrap_or(2)] += 1;
    }
    assert!(
        counts
            .iter()
            .zip([3200, 5200, 1600])
            .all(|(count, expected): (&i32, _)| (count - expected).abs() < 200),
        "{counts:?}"
    );
}

#[test]
fn line_trees_keep_to_their_angles_and_ratios() {
    let line = scene("line");
    let is_green =
        |part: &Part| matches!(part.material().colour.srgb(), [r, g, b] if g > 2. * r.max(b));
    assert!(
        line.parts()
            .all(|part| is_green(&part) == (part.level() == 10))
    );

    let random = scene("random");
    let forks = forks(random.parts());
    assert_fills(
        forks
            .iter()
            .map(|(parent, children)| turn(parent, &children[0])),
        22.5,
        67.5,
    );
    assert_fills(
        forks
            .iter()
            .map(|(parent, children)| turn(parent, &children[1])),
        -67.5,
        -22.5,
    );
    assert_fills(
        forks
            .iter()
            .map(|(parent, children)| ratio(parent, &children[0]) / 0.5_f64.sqrt()),
        0.9,
        1.1,
    );
}

#[test]
fn splines_are_cubics_near_their_chords() {
    let chords = scene_with("spline", &[("pieces", 1.)], &options(None, 0));
    let forks = forks(chords.parts());
    assert_fills(
        forks
            .iter()
            .map(|(parent, children)| turn(parent, &children[0])),
        30.,
        60.,
    );
    assert_fills(
        forks
            .iter()
            .map(|(parent, children)| ratio(parent, &children[1]) - 0.5_f64.sqrt()),
        -0.2,
        0.2,
    );

    let curves = scene_with("spline", &[("pieces", 3.)], &options(None, 0));
    let pieces: Vec<_> = curves.parts().collect();
    let controls = pieces.chunks(3).flat_map(|curve| {
        let (start, end) = (seen(&curve[0], 0., 0.), seen(&curve[2], 0., 1.));
        let [p, q] = [0, 1].map(|i| (seen(&curve[i], 0., 1.) - start) / (end - start));
        assert_abs_diff_eq!([p.re, q.re][..], [1. / 3., 2. / 3.][..], epsilon = 1e-9);
        // A cubic's offsets at 1/3 and 2/3 are (4a + 2b) / 9 and (2a + 4b) / 9.
        [3. * p.im - 1.5 * q.im, 3. * q.im - 1.5 * p.im]
    });
    assert_fills(controls, -0.1, 0.1);
}

#[test]
fn leafy_has_a_leaf_at_every_tip() {
    let scene = scene("leafy");
    let wood = || scene.parts().filter(|part| part.shape() == Shape::Box);
    let counts: std::collections::BTreeSet<_> = forks(wood())
        .iter()
        .map(|(_, children)| children.len())
        .collect();
    assert!(counts.into_iter().eq([2, 3, 4]));
    let (tips, leaves): (Vec<_>, Vec<_>) = (
        wood().filter(|part| part.level() == 6).collect(),
        scene
            .parts()
            .filter(|part| part.shape() == Shape::Cylinder)
            .collect(),
    );
    assert_eq!(tips.len(), leaves.len());
    for (twig, leaf) in tips.iter().zip(leaves) {
        let in_cell = nalgebra::Matrix3::from(leaf.edges()).try_inverse().unwrap()
            * (tip(twig) - Vector::from(leaf.centre()));
        assert!(in_cell.xz().norm() < 0.5 && in_cell.y.abs() < 0.5);
    }
}

/// Both children start at the parent's tip, in the plane through it that is perpendicular to the
/// plane of the upright stem and the parent, at these angles and ratios, and 0.707 as wide.
#[track_caller]
fn assert_level_fork(parent: &Part, children: &[Part], angles: [f64; 2], ratios: [f64; 2]) {
    let across = heading(parent).cross(&Vector::y()).normalize();
    let normal = across.cross(&heading(parent)).normalize();
    let width = |part: &Part| Vector::from(part.edges()[0]).norm();
    assert_eq!(children.len(), 2);
    for ((child, angle), shrink) in children.iter().zip(angles).zip(ratios) {
        let found = [
            (base(child) - tip(parent)).norm(),
            heading(child).dot(&normal),
            ratio(parent, child),
            width(child) / width(parent),
        ];
        assert_abs_diff_eq!(found[..], [0., 0., shrink, 0.707][..], epsilon = 1e-9);
        assert_abs_diff_eq!(
            heading(child).angle(&heading(parent)).to_degrees(),
            angle,
            epsilon = 1e-4
        );
    }
    assert!(heading(&children[0]).dot(&across) * heading(&children[1]).dot(&across) < 1e-9);
}

#[track_caller]
fn assert_spiral(branches: &[Part], pitch: f64) {
    assert!(branches.len() > 8);
    for pair in branches.windows(2) {
        assert!(base(&pair[0]).xz().norm() < 1e-9 && base(&pair[0]).y < base(&pair[1]).y);
        assert_abs_diff_eq!(
            heading(&pair[0]).angle(&Vector::y()).to_degrees(),
            pitch,
            epsilon = 1e-6
        );
        assert_abs_diff_eq!(
            heading(&pair[0])
                .xz()
                .angle(&heading(&pair[1]).xz())
                .to_degrees(),
            137.5,
            epsilon = 1e-6
        );
    }
}

#[test]
fn lauwerier_forks_at_right_angles_to_the_plane_of_stem_and_branch() {
    let settings = [
        ("sigma", 50.),
        ("alpha", 25.),
        ("beta", 40.),
        ("r1", 0.8),
        ("r2", 0.6),
    ];
    let scene = scene_with("lauwerier", &settings, &options(None, 0));
    assert_spiral(
        &scene
            .parts()
            .filter(|part| part.level() == 1)
            .collect::<Vec<_>>(),
        50.,
    );
    for (parent, children) in forks(scene.parts().filter(|part| part.level() > 0)) {
        assert_level_fork(&parent, &children, [25., 40.], [0.8, 0.6]);
    }
}

#[test]
fn aono_kunii_and_honda_fork_level() {
    let spreading = scene("aono-kunii");
    for (parent, children) in &forks(spreading.parts())[1..] {
        assert_level_fork(parent, children, [10., 60.], [0.9, 0.7]);
    }

    let honda = scene("honda");
    let is_trunk = |part: &Part| tip(part).xz().norm() < 1e-9;
    let (trunk, sprays): (Vec<_>, Vec<_>) = forks(honda.parts())
        .into_iter()
        .partition(|(parent, _)| is_trunk(parent));
    assert_spiral(
        &trunk
            .iter()
            .map(|(_, children)| children[0])
            .collect::<Vec<_>>(),
        45.,
    );
    let side = |parent: &Part, shoot: &Part| heading(parent).cross(&heading(shoot)).y.signum();
    for (parent, children) in &sprays {
        assert_level_fork(parent, children, [45., 0.], [0.6, 0.9]);
        if let Some((next, shoots)) = sprays
            .iter()
            .find(|(own, _)| numbers(own) == numbers(&children[1]))
        {
            assert_eq!(side(next, &shoots[0]), -side(parent, &children[0]));
        }
    }
}

#[test]
fn random_scenes_follow_their_seed_and_keep_their_branches() {
    let mut random = Vec::new();
    for name in Script::builtin_names() {
        let grow = |depth, seed| scene_with(name, &[], &options(Some(depth), seed));
        let wood = |scene: Scene| {
            let boxes = scene
                .parts()
                .filter(|part| part.shape() == Shape::Box && part.level() <= 4);
            boxes
                .flat_map(|part| numbers(&part).into_iter().take(12))
                .collect::<Vec<_>>()
        };
        assert_same_parts(&grow(5, 1), &grow(5, 1));
        if !grow(5, 1)
            .parts()
            .map(|part| numbers(&part))
            .eq(grow(5, 2).parts().map(|part| numbers(&part)))
        {
            assert_abs_diff_eq!(wood(grow(4, 1))[..], wood(grow(6, 1))[..], epsilon = 1e-12);
            random.push(name);
        }
    }
    assert_eq!(
        random,
        [
            "apex-dust",
            "leafy",
            "mondrian",
            "random",
            "sierpinski-dust",
            "spline",
            "stem"
        ]
    );
}

/// Users store seeds. If this fails, their trees have changed.
#[test]
fn random_scenes_keep_their_trees() {
    let expected = [
        ("apex-dust", 34434.275),
        ("leafy", 2679.073),
        ("mondrian", 5631.325),
        ("random", 6171.215),
        ("sierpinski-dust", 14931.472),
        ("spline", 9343.865),
        ("stem", 6037.654),
    ];
    let checksum = |name| {
        scene_with(name, &[], &options(None, 7))
            .parts()
            .flat_map(|part| numbers(&part))
            .sum::<f64>()
    };
    assert_eq!(
        expected.map(|(name, _)| (name, (checksum(name) * 1e3).round() / 1e3)),
        expected
    );
}

#[test]
fn every_parameter_has_help_and_works_at_both_ends_of_its_range() {
    for name in Script::builtin_names() {
        let script = Script::builtin(name).unwrap();
        for parameter in script.parameters() {
            assert!(!parameter.help.is_empty(), "{name} {}", parameter.name);
            let range = parameter.range.clone().unwrap();
            for end in [*range.start(), range.end().min(300.)] {
                let scene = scene_with(name, &[(&parameter.name, end)], &options(Some(4), 0));
                assert_eq!(scene.skipped_count(), 0, "{name} {}={end}", parameter.name);
            }
        }
    }
}
