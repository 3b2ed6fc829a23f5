//! The extruded plane figures.

use super::*;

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
