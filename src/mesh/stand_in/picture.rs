//! A material's picture and its cut-out, as the one PNG or JPEG that glTF wants.

use std::io::Cursor;
use std::path::PathBuf;

use image::imageops::FilterType;
use image::{DynamicImage, GrayImage, ImageFormat, ImageResult, Luma, Rgba, RgbaImage};

#[derive(Debug)]
pub(in crate::mesh) struct Picture {
    pub bytes: Vec<u8>,
    pub mime_type: &'static str,
    pub alpha: Alpha,
    /// The MTL keywords and the paths by which an OBJ refers to the files that it was made from.
    pub sources: Vec<(&'static str, String)>,
}

/// What a picture's alpha stands for.
#[derive(Clone, Copy, Debug)]
pub(in crate::mesh) enum Alpha {
    Opaque,
    /// An outline, outside which the picture is clear.
    CutOut,
    /// Most of what is not clear is under half opaque, and so would vanish as a cut-out.
    Translucent,
}

impl Alpha {
    fn of(pixels: &RgbaImage) -> Self {
        let count = |range: std::ops::RangeInclusive<u8>| {
            pixels
                .pixels()
                .filter(|pixel| range.contains(&pixel[3]))
                .count()
        };
        if count(0..=254) == 0 {
            Self::Opaque
        } else if count(1..=127) > count(128..=255) {
            Self::Translucent
        } else {
            Self::CutOut
        }
    }
}

/// One file that an MTL names.
pub(super) struct PictureFile {
    path: PathBuf,
    bytes: Vec<u8>,
    format: ImageFormat,
    pixels: DynamicImage,
}

impl PictureFile {
    pub fn decode(path: PathBuf, bytes: Vec<u8>) -> ImageResult<Self> {
        // Only its name tells a TGA.
        let format = image::guess_format(&bytes).or_else(|_| ImageFormat::from_path(&path))?;
        let pixels = image::load_from_memory_with_format(&bytes, format)?;
        Ok(Self {
            path,
            bytes,
            format,
            pixels,
        })
    }

    fn has_clear_pixels(&self) -> bool {
        let is_clear = |&Rgba([.., alpha]): &Rgba<u8>| alpha < u8::MAX;
        self.pixels.color().has_alpha() && self.pixels.to_rgba8().pixels().any(is_clear)
    }

    /// glTF takes a PNG, or a JPEG that is grey or RGB.
    fn suits_gltf(&self) -> bool {
        if self.format != ImageFormat::Jpeg {
            return self.format == ImageFormat::Png;
        }
        let mut decoder = zune_jpeg::JpegDecoder::new(Cursor::new(&self.bytes));
        decoder.decode_headers().is_ok() && decoder.info().is_some_and(|info| info.components != 4)
    }

    /// A cut-out is in the alpha if there is any, and otherwise in the brightness.
    fn coverage(&self, width: u32, height: u32) -> GrayImage {
        let resized = self.pixels.resize_exact(width, height, FilterType::Nearest);
        if !self.has_clear_pixels() {
            return resized.to_luma8();
        }
        let pixels = resized.to_rgba8();
        GrayImage::from_fn(width, height, |x, y| Luma([pixels[(x, y)][3]]))
    }
}

impl Picture {
    /// `None` if there is neither file. A cut-out alone is put on white.
    pub(super) fn new(
        colours: Option<PictureFile>,
        cut_out: Option<PictureFile>,
    ) -> ImageResult<Option<Self>> {
        let own_cut_out = colours.as_ref().filter(|file| file.has_clear_pixels());
        let is_one_file =
            |file: &PictureFile| colours.as_ref().is_some_and(|own| own.path == file.path);
        let separate = cut_out.as_ref().filter(|file| !is_one_file(file));
        let Some(first) = colours.as_ref().or(separate) else {
            return Ok(None);
        };
        let mut sources = Vec::new();
        for (keyword, file) in [
            ("map_Kd", colours.as_ref()),
            ("map_d", separate.or(own_cut_out)),
        ] {
            sources.extend(file.map(|file| (keyword, file.path.display().to_string())));
        }
        if separate.is_none() && first.suits_gltf() {
            return Ok(Some(Self {
                bytes: first.bytes.clone(),
                mime_type: first.format.to_mime_type(),
                alpha: own_cut_out.map_or(Alpha::Opaque, |file| Alpha::of(&file.pixels.to_rgba8())),
                sources,
            }));
        }

        let last = separate.unwrap_or(first);
        let width = first.pixels.width().max(last.pixels.width());
        let height = first.pixels.height().max(last.pixels.height());
        let mut pixels = match &colours {
            Some(file) => file
                .pixels
                .resize_exact(width, height, FilterType::Nearest)
                .to_rgba8(),
            None => RgbaImage::from_pixel(width, height, Rgba([u8::MAX; 4])),
        };
        if let Some(file) = separate {
            let coverage = file.coverage(width, height);
            for (pixel, &Luma([alpha])) in pixels.pixels_mut().zip(coverage.pixels()) {
                pixel[3] = alpha;
            }
        }
        let mut bytes = Vec::new();
        pixels.write_to(&mut Cursor::new(&mut bytes), ImageFormat::Png)?;
        Ok(Some(Self {
            bytes,
            mime_type: ImageFormat::Png.to_mime_type(),
            alpha: Alpha::of(&pixels),
            sources,
        }))
    }
}
