//! A palette's colours, as a printer's slots.

use approx::assert_abs_diff_eq;
use boxwood::solid::{Base, Error, Format, Options, Solid, Split};
use boxwood::{Colour, Palette, Scene, Script};

use crate::options;
use crate::stl::{Vector, normal};

/// A red cube under a blue one of half its width.
fn tower() -> Scene {
    let text =
        "diff = vec(0.9, 0.1, 0)  box  pos.y += 1  diff = vec(0, 0.1, 0.9)  scale *= 0.5  box";
    Script::parse("tower", text)
        .unwrap()
        .run(&Default::default())
        .unwrap()
}

fn painted(palette: &str, change: impl FnOnce(&mut Options)) -> Solid {
    let mut options = options(change);
    options.palette = Some(palette.parse().unwrap());
    Solid::new(&tower(), &options).unwrap()
}

/// The colours of the triangles that are `wanted`, which must be some.
fn colours(solid: &Solid, wanted: impl Fn(&[Vector; 3]) -> bool) -> Vec<String> {
    let vertices: Vec<_> = solid
        .vertices()
        .map(|v| Vector::from(v.map(f64::from)))
        .collect();
    let triangles = solid
        .triangles()
        .filter(|(t, _)| wanted(&t.map(|i| vertices[i as usize])));
    let mut colours: Vec<_> = triangles
        .map(|(_, material)| material.colour.to_string())
        .collect();
    colours.sort();
    colours.dedup();
    colours
}

#[test]
fn slots_follow_the_palette_and_divide_the_surface() {
    let solid = painted("#0000ff,#ffffff,#ff0000", |_| {});
    let (colours, fractions): (Vec<_>, Vec<_>) = (solid.report().filaments.iter())
        .map(|filament| (filament.colour.to_string(), filament.fraction))
        .unzip();
    assert_eq!(colours, ["#0000ff", "#ffffff", "#ff0000"]);
    assert_abs_diff_eq!(fractions[..], [1.25 / 7., 0., 5.75 / 7.], epsilon = 1e-3);
}

#[test]
fn a_plinth_has_the_trunks_colour_and_a_plate_the_least_used() {
    let on_bed = |t: &[Vector; 3]| t.iter().all(|corner| corner.z == 0.);
    let (two, three) = ("#0000ff,#ff0000", "#0000ff,#ffffff,#ff0000");
    assert_eq!(
        colours(&painted(two, |o| o.base = Base::Round), on_bed),
        ["#ff0000"]
    );
    assert_eq!(
        colours(&painted(two, |o| o.relief = Some(5.)), on_bed),
        ["#0000ff"]
    );
    assert_eq!(
        colours(&painted(three, |o| o.relief = Some(5.)), on_bed),
        ["#ffffff"]
    );
}

#[test]
fn a_cut_face_has_the_colour_of_the_walls_beside_it() {
    // The tower is taller than wide, so both halves have their feet at y = 0.
    let solid = painted("#0000ff,#ff0000", |o| o.split = Some(Split::Halves));
    let cut = |t: &[Vector; 3]| normal(t).normalize().z == -1.;
    assert_eq!(
        colours(&solid, |t| cut(t) && t.iter().all(|p| p.y > 80.1)),
        ["#0000ff"]
    );
    assert_eq!(
        colours(&solid, |t| cut(t) && t.iter().any(|p| p.y < 1.)),
        ["#ff0000"]
    );
}

#[test]
fn more_than_sixteen_filaments_are_refused_before_anything_is_written() {
    for (count, fits) in [(16, true), (17, false)] {
        let greys = (0..count)
            .map(|i| f64::from(i) / 20.)
            .map(|grey| Colour::new(grey, grey, grey));
        let solid = Solid::new(
            &tower(),
            &options(|o| o.palette = Palette::from_colours(greys).ok()),
        )
        .unwrap();
        let mut bytes = Vec::new();
        let refused = matches!(
            solid.write(Format::ThreeMf, &mut bytes),
            Err(Error::TooManyFilaments { colours: 17, .. })
        );
        assert_eq!((refused, bytes.is_empty()), (!fits, !fits));
        solid.write(Format::Glb, &mut bytes).unwrap();
    }
}

#[test]
fn of_a_number_of_colours_a_plate_has_one_to_itself() {
    let solid = painted("2", |o| o.relief = Some(5.));
    let [tree, plate] = [0, 1].map(|slot| solid.report().filaments[slot].colour.to_string());
    assert_eq!(colours(&solid, |t| t.iter().any(|p| p.z > 2.5)), [tree]);
    assert_eq!(colours(&solid, |t| t.iter().all(|p| p.z == 0.)), [plate]);
}
