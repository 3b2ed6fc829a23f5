//! A small picture of each style. `BOXWOOD_RENEW=1 cargo test golden` renews them: look before you commit.

use std::path::Path;

use boxwood::drawing::{Drawing, Format, Lighting, Options, Render, Sheet, Stroke, Style};
use boxwood::{Keyword, View};

use crate::{bytes, common, decode, options};

const SCENE: &str = "
    diff = vec(0.9, 0.8, 0.6) { scale = vec(1.2, 0.6, 1.2) box } pos.y += 0.6
    { diff = vec(0.2, 0.6, 0.3) rz += 35 scale *= vec(0.5, 1.2, 0.5) cylinder }
    { diff = vec(0.9, 0.3, 0.2) pos += vec(-0.4, 0, 0.2) scale *= 0.7 sphere }
    { diff = vec(0.3, 0.4, 0.9) rz -= 25 scale = vec(0.01, 1.5, 0.01) box }
    { diff = vec(0.9, 0.7, 0.1) pos += vec(0.9, -0.6, 0.5) scale *= 0.5 wedge(0.5) }";

const PANE: &str = "pos.z -= 1 opacity = 0.3 diff = vec(0.2, 0.7, 1) scale.z = 0.1 box";

fn check(name: &str, style: Style, adjust: impl Fn(&mut Options)) {
    let mut options = options(style, View::new(25., 25.));
    (options.sheet, options.dpi) = (Sheet::Width(40.), 127.);
    adjust(&mut options);
    let scene = common::run(if name == "glass" {
        format!("{SCENE} {PANE}")
    } else {
        SCENE.into()
    });
    let mut made = Vec::new();
    if style == Style::Lit {
        let render = Render::new(&scene, &options, &Lighting::default()).unwrap();
        render.write(&mut made).unwrap();
    } else {
        made = bytes(&Drawing::new(&scene, &options).unwrap(), Format::Png);
    }
    let file =
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/drawing/golden/{name}.png"));
    if std::env::var_os("BOXWOOD_RENEW").is_some_and(|value| value == "1") {
        std::fs::write(&file, &made).unwrap();
    }
    let ((width, made), (its_width, golden)) =
        (decode(made), decode(std::fs::read(&file).unwrap()));
    assert_eq!(
        (width, made.len()),
        (its_width, golden.len()),
        "the size of {name}"
    );
    let premultiplied = |pixel: &[u8; 4]| {
        [pixel[0], pixel[1], pixel[2], 255].map(|c| u32::from(c) * u32::from(pixel[3]) / 255)
    };
    let differs = |(a, b): &(&[u8; 4], &[u8; 4])| {
        premultiplied(a)
            .iter()
            .zip(premultiplied(b))
            .any(|(a, b)| a.abs_diff(b) > 8)
    };
    assert_eq!(
        made.iter().zip(&golden).filter(differs).count(),
        0,
        "pixels that differ from {}",
        file.display()
    );
}

#[test]
fn each_style_looks_as_it_did() {
    for &style in Style::ALL {
        check(style.name(), style, |_| {});
    }
}

#[test]
fn shadows_glass_and_pens_look_as_they_did() {
    check("glass", Style::Shaded, |_| {});
    check("shadows", Style::Shaded, |options| options.shadows = true);
    check("pens", Style::Hatch, |options| {
        (options.shadows, options.stroke, options.palette) =
            (true, Stroke::Pen(0.2), "4".parse().ok());
    });
}
