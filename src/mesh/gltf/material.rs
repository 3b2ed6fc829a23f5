//! Materials, in glTF's metallic-roughness model.

use std::sync::Arc;

use gltf_json::extensions::material as extensions;
use gltf_json::image::MimeType;
use gltf_json::material::{
    AlphaMode, EmissiveFactor, PbrBaseColorFactor, PbrMetallicRoughness, StrengthFactor,
};
use gltf_json::texture::{Info, MagFilter, MinFilter, Sampler};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Image, Texture};
use rustc_hash::FxHashMap;

use super::document::Document;
use crate::mesh::materials::{Entry, MaterialTable};
use crate::mesh::stand_in::Alpha;
use crate::scene::Colour;

/// Adds a material for each of the table's entries, called after the document.
pub(super) fn add_all(document: &mut Document, table: &MaterialTable, double_sided: bool) {
    let mut stored = FxHashMap::default();
    for (entry, name) in table.entries.iter().zip(table.names(&document.name)) {
        let mut material = of_entry(entry, name, double_sided);
        if let Some(picture) = &entry.picture {
            let info = stored.entry(Arc::as_ptr(picture)).or_insert_with(|| {
                texture(
                    document,
                    &picture.bytes,
                    picture.mime_type,
                    Sampler::default(),
                )
            });
            material.pbr_metallic_roughness.base_color_texture = Some(info.clone());
            match picture.alpha {
                Alpha::CutOut if !entry.translucent => material.alpha_mode = Valid(AlphaMode::Mask),
                Alpha::Translucent => material.alpha_mode = Valid(AlphaMode::Blend),
                Alpha::CutOut | Alpha::Opaque => {}
            }
        }
        material.extensions = brighter(document, entry.material.emission_strength);
        document.root.push(material);
    }
}

/// Core glTF has no emission brighter than 1. A reader that lacks the extension shows the same hue.
fn brighter(document: &mut Document, strength: f32) -> Option<extensions::Material> {
    if strength == 1. {
        return None;
    }
    document.root.extensions_used = vec!["KHR_materials_emissive_strength".into()];
    Some(extensions::Material {
        emissive_strength: Some(extensions::EmissiveStrength {
            emissive_strength: extensions::EmissiveStrengthFactor(strength),
        }),
    })
}

fn of_entry(entry: &Entry, name: String, double_sided: bool) -> gltf_json::Material {
    let material = &entry.material;
    let [red, green, blue] = material.colour.linear().map(|channel| channel as f32);
    let alpha_mode = if entry.translucent {
        AlphaMode::Blend
    } else {
        AlphaMode::Opaque
    };
    gltf_json::Material {
        name: Some(name),
        alpha_mode: Valid(alpha_mode),
        double_sided,
        emissive_factor: EmissiveFactor(material.emission.linear().map(|channel| channel as f32)),
        pbr_metallic_roughness: PbrMetallicRoughness {
            base_color_factor: PbrBaseColorFactor([red, green, blue, material.opacity]),
            metallic_factor: StrengthFactor(material.metallic),
            roughness_factor: StrengthFactor(material.roughness),
            ..Default::default()
        },
        ..Default::default()
    }
}

/// Replaces the document's materials by one that looks up emission, roughness and metalness in
/// textures one pixel high, with a pixel for each of the table's entries. The table must be
/// [uncoloured](MaterialTable::uncoloured), since colour and opacity are left to the vertices.
pub(super) fn merge(document: &mut Document, table: &MaterialTable) -> std::io::Result<()> {
    let mut emission_pixels = Vec::new();
    let mut shine_pixels = Vec::new();
    let strengths = table
        .entries
        .iter()
        .map(|entry| entry.material.emission_strength);
    let strongest = strengths.fold(1., f32::max);
    for Entry { material, .. } in &table.entries {
        let dimmed = |light: f64| light / f64::from(strongest);
        emission_pixels.push(Colour::from_linear(material.radiance().map(dimmed)).bytes());
        // glTF reads roughness from the green channel, and metalness from the blue.
        let channels: [f32; 3] = [0., material.roughness, material.metallic];
        shine_pixels.push(channels.map(|channel| (channel * 255. + 0.5) as u8));
    }
    let emission = lookup_texture(document, emission_pixels)?;
    let shine = lookup_texture(document, shine_pixels)?;

    // The first material is reused. glTF multiplies a texture by its factor, so each factor becomes 1,
    // which is the default for roughness and metalness.
    document.root.materials.truncate(1);
    document.root.materials[0].extensions = brighter(document, strongest);
    let material = &mut document.root.materials[0];
    material.emissive_factor = EmissiveFactor([1.; 3]);
    material.emissive_texture = Some(emission);
    material.pbr_metallic_roughness = PbrMetallicRoughness {
        metallic_roughness_texture: Some(shine),
        ..Default::default()
    };
    if table.entries.iter().any(|entry| entry.translucent) {
        material.alpha_mode = Valid(AlphaMode::Blend);
    }
    Ok(())
}

/// Adds a PNG of one row, which is sampled without blending.
fn lookup_texture(document: &mut Document, pixels: Vec<[u8; 3]>) -> std::io::Result<Info> {
    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, pixels.len() as u32, 1);
    encoder.set_color(png::ColorType::Rgb);
    encoder
        .write_header()?
        .write_image_data(pixels.as_flattened())?;

    let sampler = Sampler {
        mag_filter: Some(Valid(MagFilter::Nearest)),
        min_filter: Some(Valid(MinFilter::Nearest)),
        ..Sampler::default()
    };
    Ok(texture(document, &png, "image/png", sampler))
}

fn texture(document: &mut Document, file: &[u8], mime_type: &str, sampler: Sampler) -> Info {
    let view = document.store(file.iter().copied(), None);
    let root = &mut document.root;
    // The padding is no part of the image.
    root.buffer_views[view.value()].byte_length = file.len().into();
    let source = root.push(Image {
        buffer_view: Some(view),
        mime_type: Some(MimeType(mime_type.into())),
        uri: None,
        name: None,
        extensions: None,
        extras: Default::default(),
    });
    let sampler = root.push(sampler);
    let index = root.push(Texture {
        sampler: Some(sampler),
        source,
        name: None,
        extensions: None,
        extras: Default::default(),
    });
    Info {
        index,
        tex_coord: 0,
        extensions: None,
        extras: Default::default(),
    }
}
