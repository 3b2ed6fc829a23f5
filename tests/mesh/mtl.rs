//! A model's own colours, pictures and cut-outs.

use std::io::{self, Cursor};
use std::path::Path;

use image::{GrayImage, ImageFormat, Luma, Rgb, RgbImage};

use super::*;

const LEAF: &str =
    "mtllib my leaf.mtl\nv 0 0 0\nv 1 1 0\nv 0 2 0\nv -1 1 0\nvt 0 0\nvt 1 0.5\nvt 0 1
usemtl blade\nf 1/1 2/2 3/3\nusemtl stalk\nf 1/1 3/3 4/2";

/// Options with the leaf for every `box`, in a folder that has this MTL and two pictures.
fn with_mtl(mtl: &str) -> Options {
    let read = |path: &Path| {
        let mut file = Cursor::new(Vec::new());
        match path.strip_prefix("models").ok().and_then(Path::to_str) {
            Some("my leaf.mtl") => return Ok(mtl.into()),
            Some("green leaf.bmp") => {
                RgbImage::from_pixel(2, 1, Rgb([0, 200, 0])).write_to(&mut file, ImageFormat::Bmp)
            }
            Some("mask.png") => {
                GrayImage::from_fn(4, 2, |x, _| Luma([if x < 2 { 0 } else { 255 }]))
                    .write_to(&mut file, ImageFormat::Png)
            }
            Some("veil.png") => {
                GrayImage::from_pixel(2, 2, Luma([100])).write_to(&mut file, ImageFormat::Png)
            }
            _ => return Err(io::ErrorKind::NotFound.into()),
        }
        .unwrap();
        Ok(file.into_inner())
    };
    let model = StandIn::from_obj(LEAF)
        .unwrap()
        .with_materials(Path::new("models"), read);
    with(|options| options.models = [("box".into(), model)].into())
}

#[test]
fn the_picture_and_its_cut_out_become_one_masked_texture() {
    let scene = run("diff = vec(1, 0, 0)  box");
    for materials in [Materials::Colours, Materials::Shapes] {
        let mut options = with_mtl(
            "newmtl blade\r\nKd 0 0 0\r\nNs bad\r\nmap_Kd -s 2 1 1 -clamp on green leaf.bmp\r
             map_d C:\\art\\mask.png\r\nnewmtl stalk\r\nKd 0.5 0.25 0",
        );
        options.materials = materials;
        assert_eq!(report(&scene, &options).warnings(&options), []);
        let glb = Glb::new(&scene, &options);
        let [blade, stalk] = glb.all("materials") else {
            panic!("{}", glb.json["materials"]);
        };
        assert!(blade["alphaMode"] == "MASK" && stalk["alphaMode"] == "OPAQUE");
        assert_eq!(blade["pbrMetallicRoughness"]["baseColorFactor"][1], 1.);
        assert!(stalk["pbrMetallicRoughness"]["baseColorTexture"].is_null());

        let number = |value: &Value| value.as_u64().unwrap() as usize;
        let view = &glb.json["bufferViews"][number(&glb.json["images"][0]["bufferView"])];
        let png = &glb.buffer[number(&view["byteOffset"])..][..number(&view["byteLength"])];
        let pixels = image::load_from_memory(png)
            .unwrap()
            .into_rgba8()
            .into_raw();
        // The cut-out is finer than the colours, and keeps its size.
        let row = [0, 0, 255, 255].map(|alpha| [0, 200, 0, alpha]).concat();
        assert_eq!(pixels, row.repeat(2));
        let uvs = glb.read(&glb.json["meshes"][0]["primitives"][0]["attributes"]["TEXCOORD_0"]);
        assert_eq!(uvs[2..4], [2., 0.5]);

        let (_, written) = obj(&scene, &options);
        assert!(
            written[0]
                .diffuse_texture
                .as_ref()
                .unwrap()
                .ends_with("green leaf.bmp")
        );
        assert!(
            written[0]
                .dissolve_texture
                .as_ref()
                .unwrap()
                .ends_with("mask.png")
        );
        assert_abs_diff_eq!(
            written[1].diffuse.unwrap()[..],
            [0.5, 0.25, 0.][..],
            epsilon = 1e-5
        );
    }
}

#[test]
fn an_unpainted_material_and_a_lost_picture_leave_the_scripts_colour() {
    let scene = run("diff = vec(1, 0, 0)  box");
    let options = with_mtl("newmtl blade\nmap_Kd lost.png\nnewmtl stalk\nKd 0.8 0.8 0.8");
    let (_, written) = obj(&scene, &options);
    assert!(written.len() == 1 && written[0].diffuse == Some([1., 0., 0.]));
    let warnings = report(&scene, &options).warnings(&options);
    assert!(warnings.len() == 1 && warnings[0].to_string().contains("lost.png"));
}

#[test]
fn a_grey_of_one_number_is_read_and_an_unknown_statement_spoils_nothing() {
    let options =
        with_mtl("newmtl blade\nKd 0.5\nd -halo 0.25\nmap_Kd\nnewmtl stalk\nKd\nKd spectral a.rfl");
    let (_, written) = obj(&run("box"), &options);
    assert_abs_diff_eq!(
        written[0].diffuse.unwrap()[..],
        [0.5; 3][..],
        epsilon = 1e-5
    );
    assert_eq!(written[0].dissolve, Some(0.25));
}

#[test]
fn a_picture_that_is_translucent_all_over_is_blended() {
    let glb = Glb::new(&run("box"), &with_mtl("newmtl blade\nmap_d veil.png"));
    assert_eq!(glb.json["materials"][0]["alphaMode"], "BLEND");
}
