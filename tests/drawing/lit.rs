//! Lit renders.

use boxwood::drawing::{Drawing, Format, Light, Lighting, Options, Render, Sheet, Stroke, Style};
use boxwood::{Colour, Scene, Script, View, script};

fn scene(text: &str) -> Scene {
    Script::parse("test.woo", text)
        .unwrap()
        .run(&script::Options::default())
        .unwrap()
}

fn options(view: View) -> Options {
    let mut options = Options::default();
    options.stroke = Stroke::None;
    (options.view, options.style, options.sheet, options.dpi) =
        (Some(view), Style::Flat, Sheet::Width(40.), 100.);
    options
}

struct Picture {
    width: usize,
    pixels: Vec<[u8; 4]>,
}

fn decode(bytes: Vec<u8>) -> Picture {
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes))
        .read_info()
        .unwrap();
    let mut data = vec![0; reader.output_buffer_size().unwrap()];
    let info = reader.next_frame(&mut data).unwrap();
    let pixel = |channels: &[u8]| std::array::from_fn(|i| channels.get(i).copied().unwrap_or(255));
    Picture {
        width: info.width as usize,
        pixels: data.chunks(info.color_type.samples()).map(pixel).collect(),
    }
}

fn render(scene: &Scene, options: &Options, light: Light) -> (Vec<u8>, Render) {
    let mut lighting = Lighting::default();
    lighting.light = light;
    let (render, mut bytes) = (Render::new(scene, options, &lighting).unwrap(), Vec::new());
    render.write(&mut bytes).unwrap();
    (bytes, render)
}

/// The colour at each of some points of the scene.
fn colours<const N: usize>(
    scene: &Scene,
    options: &Options,
    light: Light,
    points: [[f64; 3]; N],
) -> [[u8; 4]; N] {
    let (bytes, render) = render(scene, options, light);
    let picture = decode(bytes);
    points.map(|point| {
        let [x, y] = render
            .page()
            .project(point)
            .map(|mm| (mm / 25.4 * options.dpi) as usize);
        picture.pixels[y * picture.width + x]
    })
}

#[test]
fn it_covers_the_same_pixels_as_the_vector_drawing() {
    let shapes = scene(
        "box pos.x += 1.2 rz += 20 sphere pos.x += 1.2 scale.x *= -1 cylinder pos.y += 1.2 wedge(1.4) pos.x += 2 circle",
    );
    let twisted = Script::builtin("twisted")
        .unwrap()
        .run(&script::Options::default())
        .unwrap();
    for scene in [shapes.with_joints().unwrap(), twisted] {
        // From above, the two pages differ by the room for the shadow.
        for view in [View::FRONT, View::new(30., 0.), View::new(-100., -40.)] {
            let (options, mut flat) = (options(view), Vec::new());
            Drawing::new(&scene, &options)
                .unwrap()
                .write(Format::Png, &mut flat)
                .unwrap();
            let (flat, lit) = (decode(flat), decode(render(&scene, &options, Light::Day).0));
            assert_eq!(
                (flat.width, flat.pixels.len()),
                (lit.width, lit.pixels.len())
            );
            for (flat, lit) in flat.pixels.iter().zip(&lit.pixels) {
                assert!(
                    (-70..=70).contains(&(i32::from(lit[3]) - i32::from(flat[3]))),
                    "{view}: {flat:?} {lit:?}"
                );
            }
        }
    }
}

#[test]
fn a_tree_held_as_repeats_looks_the_same() {
    let script = Script::builtin("twisted").unwrap();
    let pictures = [1_000, 10_000].map(|max_parts| {
        let mut run = script::Options::default();
        run.max_parts = max_parts;
        decode(
            render(
                &script.run(&run).unwrap(),
                &options(View::new(30., 15.)),
                Light::Day,
            )
            .0,
        )
        .pixels
    });
    let differing = pictures[0]
        .iter()
        .zip(&pictures[1])
        .filter(|(a, b)| a.iter().zip(*b).any(|(a, b)| a.abs_diff(*b) > 8));
    assert!(differing.count() < pictures[0].len() / 200);
}

#[test]
fn a_crease_is_darker_than_an_open_face() {
    // The wall stands on the side away from the sun, so it casts no shadow on the slab.
    let step = scene(
        "{ scale = vec(8, 1, 4) box } pos += vec(3.5, 1, 0) scale = vec(1, 3, 4) diff = 0.5 box",
    );
    let [open, crease] = colours(
        &step,
        &options(View::new(-20., 50.)),
        Light::Day,
        [[-3., 1., 0.], [2.8, 1., 0.]],
    );
    assert!(crease[2] + 10 < open[2], "{crease:?} {open:?}");
}

#[test]
fn the_ground_takes_a_shadow_and_light_bounces() {
    let mut options = options(View::new(0., 60.));
    (options.background, options.margin) = (Some(Colour::WHITE), Some(12.));
    let [sunny, shaded] = colours(
        &scene("diff = vec(1, 0, 0) box"),
        &options,
        Light::Day,
        [[-0.7, 0., 0.3], [0.7, 0., -0.6]],
    );
    assert!(shaded[1] + 30 < sunny[1], "{shaded:?} {sunny:?}");
    assert!(
        sunny[0] > sunny[1] + 10,
        "the red box tints the ground: {sunny:?}"
    );
}

#[test]
fn lamps_in_repeats_light_the_night_as_others_do() {
    let text = "repeat (8) { row  pos.z += 2 }
        shape row { repeat (16) { box  pos.x += 1 }  pos += vec(-8, 2, 0)  scale *= 0.2  emi = 1  spherelight }";
    let script = Script::parse("test.woo", text).unwrap();
    let [flat, repeated] = [1_000, 100].map(|max_parts| {
        let mut run = script::Options::default();
        run.max_parts = max_parts;
        let scene = script.run(&run).unwrap();
        let options = options(View::new(0., 60.));
        let [under_lamp] = colours(&scene, &options, Light::Night, [[7., 1., -6.]]);
        under_lamp[0]
    });
    assert!(
        flat > 180 && flat.abs_diff(repeated) < 8,
        "{flat} {repeated}"
    );
}

#[test]
fn at_night_a_spherelight_lights_what_is_near() {
    let wall = scene(
        "{ scale = vec(8, 4, 0.2) box } pos = vec(-3, 2, -0.8) scale = 0.3 emi = vec(1, 0.5, 0) spherelight",
    );
    let [lamp, near, far] = colours(
        &wall,
        &options(View::FRONT),
        Light::Night,
        [[-3., 2.15, 0.8], [-2.4, 2., 0.1], [3.5, 2., 0.1]],
    );
    assert!(
        lamp[0] > 230 && near[0] > far[0] + 80 && near[0] > near[2],
        "{lamp:?} {near:?} {far:?}"
    );
}

#[test]
fn lamplight_on_the_ground_keeps_its_hue_in_the_moons_shadow() {
    let wall = scene(
        "{ scale = vec(3, 3, 0.2) box } pos = vec(0, 1.5, -3) scale = 0.3 emi = vec(1, 0.6, 0.2) spherelight",
    );
    let mut options = options(View::new(0., 60.));
    options.sun = Some(View::new(180., 40.));
    options.background = Some(Colour::BLACK);
    let [[red, green, ..]] = colours(&wall, &options, Light::Night, [[1.2, 0., 2.]]);
    let ratio = f64::from(green) / f64::from(red);
    assert!(red > 30 && (0.45..0.65).contains(&ratio), "{red} {green}");
}

#[test]
fn of_two_faces_in_one_plane_the_later_shows() {
    let pair = scene(
        "diff = vec(1, 0, 0) box pos.x += 0.5 diff = vec(0, 0, 1) box pos.x -= 0.25 scale.x = 0.1 diff = vec(0, 1, 0) box",
    );
    let [blue, green] = colours(
        &pair,
        &options(View::new(20., 10.)),
        Light::Day,
        [[0.1, 0.5, 0.5], [0.25, 0.5, 0.5]],
    );
    assert!(
        blue[2] > 150 && blue[0] == 0 && green[1] > 150 && green[2] == 0,
        "{blue:?} {green:?}"
    );
}

#[test]
fn the_shadow_falls_away_from_the_sun() {
    let mut options = options(View::new(0., 60.));
    (options.background, options.margin) = (Some(Colour::WHITE), Some(12.));
    for (azimuth, shaded_side) in [(90., 0), (-90., 1)] {
        options.sun = Some(View::new(azimuth, 35.));
        let ground = colours(
            &scene("box"),
            &options,
            Light::Day,
            [[-0.8, 0., 0.], [0.8, 0., 0.]],
        );
        assert!(
            ground[shaded_side][1] + 30 < ground[1 - shaded_side][1],
            "{ground:?}"
        );
    }
}

#[test]
fn a_speck_between_the_corners_of_pixels_still_counts() {
    // Each speck is a third of a pixel across.
    let dust = scene(
        "{ scale = vec(36, 1, 1) box } pos = vec(-17, 3, 0) repeat (90) { { scale = 0.0847 box } pos += vec(0.37, 0.11, 0) }",
    );
    let picture = decode(render(&dust, &options(View::FRONT), Light::Day).0);
    let above_the_bar = &picture.pixels[..picture.pixels.len() - 14 * picture.width];
    let covered: f64 = above_the_bar
        .iter()
        .map(|pixel| f64::from(pixel[3]) / 255.)
        .sum();
    assert!((8.5..11.5).contains(&covered), "{covered}");
}

#[test]
fn a_spike_shows_all_the_way_to_its_tip() {
    for shape in ["cone(0)", "pyramid(0)", "wedge(0.5)"] {
        let spike = format!("{{ pos.x += 1  box }}  rz += 1  scale *= vec(0.04, 1, 0.04)  {shape}");
        let scene = scene(&spike);
        let options = options(View::FRONT);
        let (bytes, render) = render(&scene, &options, Light::Day);
        let picture = decode(bytes);
        let [[right, foot], [_, near_tip]] = [[0.2, 0.02, 0.], [0., 0.95, 0.]].map(|point| {
            let on_page = render.page().project(point);
            on_page.map(|mm| (mm / 25.4 * options.dpi) as usize)
        });
        assert!(foot > near_tip + 50);
        for row in near_tip..foot {
            let pixels = &picture.pixels[row * picture.width..][..right];
            assert!(pixels.iter().any(|pixel| pixel[3] > 0), "{shape}: {row}");
        }
    }
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let scene = scene("box pos.y += 1 rz += 30 sphere");
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| render(&scene, &options(View::new(30., 15.)), Light::Day).0)
    });
    assert!(one == three);
}

#[test]
fn an_error_on_flushing_is_not_lost() {
    let mut options = options(View::FRONT);
    options.dpi = 2.;
    let (_, render) = render(&scene("box"), &options, Light::Day);
    assert!(
        render
            .write(std::io::BufWriter::new(&mut [0_u8; 8][..]))
            .is_err()
    );
}

#[test]
fn by_day_the_edge_of_the_page_is_exactly_the_background() {
    let mut options = options(View::new(30., 15.));
    options.background = Some(Colour::new(1., 0.8, 0.6));
    let picture = decode(render(&scene("scale.y = 3 box"), &options, Light::Day).0);
    let rows: Vec<_> = picture.pixels.chunks(picture.width).collect();
    let sides = rows.iter().flat_map(|row| [&row[0], &row[row.len() - 1]]);
    for pixel in sides.chain(rows[0]).chain(rows[rows.len() - 1]) {
        assert_eq!(*pixel, [255, 204, 153, 255]);
    }
}

#[test]
fn the_page_makes_room_for_the_whole_shadow() {
    let mut options = options(View::new(0., 60.));
    options.background = Some(Colour::WHITE);
    options.sun = Some(View::new(-90., 45.));
    // The shadow of the slab's top runs from x = 2.5 to 3.5.
    let slab = scene("scale = vec(1, 3, 3) box");
    let [inside, past] = colours(&slab, &options, Light::Day, [[2.8, 0., 0.], [4.1, 0., 0.]]);
    assert!(inside[1] < 215 && past[1] > 245, "{inside:?} {past:?}");
}

#[test]
fn a_wide_penumbra_is_smooth() {
    let mut options = options(View::new(0., 80.));
    (options.sheet, options.dpi) = (Sheet::Width(100.), 100.);
    options.background = Some(Colour::WHITE);
    options.sun = Some(View::new(-90., 45.));
    let (bytes, _) = render(&scene("scale = vec(1, 3, 4) box"), &options, Light::Day);
    let picture = decode(bytes);
    let green = |column: usize, row: usize| picture.pixels[row * picture.width + column][1];
    let middle = picture.pixels.len() / picture.width / 2;
    let columns = picture.width * 6 / 10..picture.width * 9 / 10;
    assert!(green(columns.start, middle) < 200 && green(columns.end, middle) > 240);

    // The edge of the shadow runs down the page, so any change down a column is noise. With rays
    // that neighbouring blocks do not share out, it comes to 2.8 levels a column.
    let mut changes = 0.;
    for column in columns.clone() {
        for row in middle - 40..middle + 39 {
            changes += f64::from(green(column, row).abs_diff(green(column, row + 1)));
        }
    }
    let per_column = changes / columns.len() as f64;
    assert!(per_column < 1.6, "{per_column}");
}

#[test]
fn a_scene_of_nothing_but_repeats_casts_its_shadows() {
    let script = Script::parse(
        "test.woo",
        "repeat (8) { row  pos.z += 2 }  shape row { repeat (16) { box  pos.x += 1 } }",
    )
    .unwrap();
    let mut options = options(View::new(0., 60.));
    options.background = Some(Colour::WHITE);
    options.sun = Some(View::new(0., 30.));
    let [flat, repeated] = [1_000, 100].map(|max_parts| {
        let mut run = script::Options::default();
        run.max_parts = max_parts;
        let scene = script.run(&run).unwrap();
        let [between_rows] = colours(&scene, &options, Light::Day, [[7., 0., -1.3]]);
        between_rows[1]
    });
    assert!(
        flat < 220 && flat.abs_diff(repeated) < 6,
        "{flat} {repeated}"
    );
}

#[test]
fn a_dark_tree_with_no_lamps_can_be_seen_by_night() {
    let bark = scene("diff = vec(0.3, 0.22, 0.15) box");
    let [face, sky] = colours(
        &bark,
        &options(View::FRONT),
        Light::Night,
        [[0., 0.5, 0.], [0.53, 0.5, 0.]],
    );
    assert!(
        face[0] > sky[0] + 50 && face[1] > sky[1] + 35,
        "{face:?} {sky:?}"
    );
}

#[test]
fn glass_casts_a_shadow_as_deep_as_it_is_opaque() {
    let mut options = options(View::new(0., 60.));
    (options.background, options.sun) = (Some(Colour::WHITE), Some(View::new(-90., 45.)));
    let [clear, tinted, opaque] = [0.1, 0.5, 1.].map(|opacity| {
        let slab = scene(&format!("opacity = {opacity} scale = vec(0.2, 3, 3) box"));
        colours(&slab, &options, Light::Day, [[1.5, 0., 0.]])[0][1]
    });
    assert!(
        clear > tinted + 15 && tinted > opaque + 15,
        "{clear} {tinted} {opaque}"
    );
}
