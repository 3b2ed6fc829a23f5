//! Colours, materials and names.

use super::*;

#[test]
fn materials_are_linear_in_both_formats() {
    let scene = run("diff = 0.5  emi = vec(1, 0, 0)  opacity = 0.25  box");
    let material = &Glb::new(&scene, &Options::default()).json["materials"][0];
    let colour: Vec<f64> =
        serde_json::from_value(material["pbrMetallicRoughness"]["baseColorFactor"].clone())
            .unwrap();
    assert_abs_diff_eq!(colour[..], [0.214, 0.214, 0.214, 0.25][..], epsilon = 1e-4);
    assert!(
        material["alphaMode"] == "BLEND"
            && material["emissiveFactor"][0] == 1.
            && material["pbrMetallicRoughness"]["metallicFactor"] == 0.
    );
    let material = &obj(&scene, &Options::default()).1[0];
    assert_abs_diff_eq!(material.diffuse.unwrap()[..], colour[..3], epsilon = 1e-6);
    assert_eq!(
        (material.dissolve, material.emissive),
        (Some(0.25), Some([1., 0., 0.]))
    );
}

#[test]
fn thousands_of_materials_become_vertex_colours() {
    let scene = run("repeat (3000) { diff = vec(0:1, 0:1, 0:1)  pos.x += 1  box }");
    let glb = Glb::new(&scene, &Options::default());
    assert_eq!(glb.all("materials").len(), 1);
    let colours = glb.read(&glb.json["meshes"][0]["primitives"][0]["attributes"]["COLOR_0"]);
    for (part, colour) in scene.parts().zip(colours.chunks(8 * 4)) {
        assert_abs_diff_eq!(
            (colour[1] / 65535.).powf(1. / 2.2),
            part.material().colour.srgb()[1],
            epsilon = 0.04
        );
    }
    let (models, materials) = obj(&scene, &Options::default());
    assert!(
        materials.len() <= 256
            && models
                .iter()
                .all(|model| model.mesh.vertex_color.len() == model.mesh.positions.len())
    );

    let glowing = run("repeat (3000) { emi = vec(0:1, 0:1, 0:1)  box }");
    let report = Mesh::new(&glowing, &Options::default())
        .unwrap()
        .write(Format::Glb, std::io::sink())
        .unwrap();
    assert!(report.rounded_materials);
}

#[test]
fn names_stay_text() {
    let options = with(|options| options.name = "a\"b\nv 9 9 9 #\\".into());
    assert_eq!(
        Glb::new(&run("box"), &options).json["nodes"][0]["name"],
        options.name
    );
    let (models, materials) = obj(&run("box"), &options);
    assert_eq!(
        (
            &*models[0].name,
            models[0].mesh.material_id,
            materials.len()
        ),
        ("a\"b_v_9_9_9___", Some(0), 1)
    );

    let (scene, mut json) = (run("box"), Vec::new());
    let mesh = Mesh::new(&scene, &options).unwrap();
    mesh.write_with_companion(Format::Gltf, &mut json, "é #%.bin", Vec::new())
        .unwrap();
    assert_eq!(
        serde_json::from_slice::<Value>(&json).unwrap()["buffers"][0]["uri"],
        "%C3%A9%20%23%25.bin"
    );
    assert!(matches!(
        mesh.write_with_companion(Format::Obj, Vec::new(), "a\nv 1 1 1", Vec::new()),
        Err(Error::CompanionName)
    ));
}

#[test]
fn there_are_never_more_than_256_materials() {
    let scene = run(
        "repeat (20000) { diff = vec(0:1, 0:1, 0:1)  emi = vec(0:1, 0:1, 0:1)
        opacity = 0:1  refl = 0:1  gloss = 0:1  power = 1:200  box }",
    );
    assert!(obj(&scene, &Options::default()).1.len() <= 256);
    assert!(Glb::new(&scene, &Options::default()).all("materials").len() <= 256);
}

#[test]
fn an_embedded_buffer_is_the_glbs_whatever_the_name() {
    use base64::prelude::{BASE64_STANDARD, Engine};
    let prefix = "data:application/gltf-buffer;base64,";
    let options = with(|options| options.name = format!(r#""uri":"{prefix}"#));
    let json: Value =
        serde_json::from_slice(&bytes(&scene("twisted"), &options, Format::Gltf)).unwrap();
    let base64 = json["buffers"][0]["uri"]
        .as_str()
        .unwrap()
        .strip_prefix(prefix);
    assert!(
        BASE64_STANDARD.decode(base64.unwrap()).unwrap()
            == Glb::new(&scene("twisted"), &options).buffer
    );
    assert_eq!(json["nodes"][0]["name"], options.name);
}

#[test]
fn a_palette_of_thousands_of_near_colours_is_as_large_as_was_asked() {
    let scene = run("repeat (5000) { diff = vec(0.5:0.53, 0.5:0.53, 0.5:0.53)  pos.x += 2  box }");
    let colours = boxwood::Palette::best(32).unwrap().colours(&scene);
    assert_eq!(colours.len(), 32);
}

#[test]
fn a_bright_light_keeps_its_hue_and_its_strength() {
    let scene = run("emi = vec(10, 5, 1)  box");
    let material = &Glb::new(&scene, &Options::default()).json["materials"][0];
    let hue: Vec<f64> = serde_json::from_value(material["emissiveFactor"].clone()).unwrap();
    assert_abs_diff_eq!(hue[..], [1., 0.214, 0.01][..], epsilon = 1e-3);
    let extension = &material["extensions"]["KHR_materials_emissive_strength"];
    assert_eq!(extension["emissiveStrength"], 10.);
    let light = obj(&scene, &Options::default()).1[0].emissive.unwrap();
    assert_abs_diff_eq!(light[..], [10., 2.14, 0.1][..], epsilon = 1e-2);
}

#[test]
fn a_mirror_takes_the_colour_of_its_reflection() {
    let colour = |script: &str| {
        let material = run(script).parts().next().unwrap().material();
        assert_eq!(material.metallic, 1.);
        material.colour.to_string()
    };
    assert_eq!(colour("diff = 0  refl = vec(1, 0.8, 0.2)  box"), "#ffcc33");
    assert_eq!(colour("refl = vec(1, 0.8, 0.2)  box"), "#ffcc33");
    assert_eq!(colour("diff = vec(0.8, 0, 0)  refl = 1  box"), "#cc0000");
}
