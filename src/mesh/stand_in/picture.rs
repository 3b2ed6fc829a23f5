//! A material's picture and its cut-out, as the one PNG or JPEG that glTF wants.

use std::io::Cursor;
use std::path::PathBuf;

use image::imageops::FilterType;
use image::{DynamicImage, GrayImage, ImageFormat, ImageResult, Luma, Rgba, RgbaImage};

#[derive(Debug)]
pub(in crate::mesh) struct Picture {
    pub bytes: Vec<u8>,
    pub mime_type: &'static str,
    /// Whether any of it is clear.
    pub is_cut_out: bool,
    /// The MTL keywords and the paths by which an OBJ refers to the files that it was made from.
    pub sources: Vec<(&'static str, String)>,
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
        let mut picture = Self {
            bytes: Vec::new(),
            mime_type: ImageFormat::Png.to_mime_type(),
            is_cut_out: separate.or(own_cut_out).is_some(),
            sources,
        };
        if separate.is_none() && matches!(first.format, ImageFormat::Png | ImageFormat::Jpeg) {
            picture.bytes.clone_from(&first.bytes);
            picture.mime_type = first.format.to_mime_type();
            return Ok(Some(picture));
        }

        let (width, height) = (first.pixels.width(), first.pixels.height());
        let mut pixels = match &colours {
            Some(file) => file.pixels.to_rgba8(),
            None => RgbaImage::from_pixel(width, height, Rgba([u8::MAX; 4])),
        };
        if let Some(file) = separate {
            let coverage = file.coverage(width, height);
            for (pixel, &Luma([alpha])) in pixels.pixels_mut().zip(coverage.pixels()) {
                pixel[3] = alpha;
            }
        }
        pixels.write_to(&mut Cursor::new(&mut picture.bytes), ImageFormat::Png)?;
        Ok(Some(picture))
    }
}
