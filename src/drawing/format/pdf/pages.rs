//! The pages of a PDF, and what they call on.

use std::collections::BTreeSet;
use std::io;

use pdf_writer::types::OverprintMode;
use pdf_writer::writers::{ColorSpace, ExtGraphicsState, Resources};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Ref};
use rayon::prelude::*;
use rstar::Envelope;

use super::content::{self, OVERPRINT, PICTURE, REGISTRATION};
use crate::drawing::Options;
use crate::drawing::convex::Rect;
use crate::drawing::format::image::{Image, PNG_PREDICTOR};
use crate::drawing::format::inking::Inking;
use crate::drawing::format::shared::points;
use crate::drawing::paths::Path;
use crate::drawing::press::PictureInks;
use crate::drawing::sheets::{Canvas, Excerpt};

/// Streams are compressed this many at a time, and then moved into the file. That keeps every core busy,
/// and a poster's streams are not all held twice.
const STREAMS_AT_ONCE: usize = 32;

/// The file so far.
pub struct Pages<'a> {
    options: &'a Options,
    pdf: Pdf,
    next_id: Ref,
    tree_id: Ref,
    page_ids: Vec<Ref>,
    /// The profile of sRGB. A file for a press has none.
    srgb_id: Option<Ref>,
    /// They are worked out for the first picture.
    picture_inks: Option<PictureInks>,
}

impl<'a> Pages<'a> {
    pub fn new(tree_id: Ref, options: &'a Options) -> Self {
        let mut pages = Self {
            options,
            pdf: Pdf::new(),
            next_id: tree_id.next(),
            tree_id,
            page_ids: Vec::new(),
            srgb_id: None,
            picture_inks: None,
        };
        if options.press().is_none() {
            let id = pages.next_id.bump();
            pages.pdf.icc_profile(id, typst_assets::icc::S_RGB_V4).n(3);
            pages.srgb_id = Some(id);
        }
        pages
    }

    /// The file with its tree of pages, and the first number that no object has.
    pub fn finish(mut self) -> (Pdf, Ref) {
        let count = self.page_ids.len() as i32;
        self.pdf
            .pages(self.tree_id)
            .count(count)
            .kids(self.page_ids);
        (self.pdf, self.next_id)
    }

    pub fn add(&mut self, canvas: &Canvas) -> io::Result<()> {
        let stream_ids = self.add_content(canvas)?;
        let picture_id = match &canvas.picture {
            Some(picture) => Some(self.add_picture(picture)?),
            None => None,
        };
        let id = self.next_id.bump();
        self.page_ids.push(id);
        let mut page = self.pdf.page(id);
        page.parent(self.tree_id);
        page.media_box(in_points(&Rect::from_corners([0.; 2], canvas.size)));
        page.bleed_box(in_points(&canvas.printed.merged(&canvas.trimmed)));
        page.trim_box(in_points(&canvas.trimmed));
        page.contents_array(stream_ids);
        let mut resources = page.resources();
        if let Some(id) = picture_id {
            resources.x_objects().pair(PICTURE, id);
        }
        match self.srgb_id {
            Some(id) => name_srgb_resources(&mut resources, id, canvas),
            None => name_press_resources(&mut resources),
        }
        Ok(())
    }

    fn add_content(&mut self, canvas: &Canvas) -> io::Result<Vec<Ref>> {
        let inking = Inking::new(canvas, self.options);
        let compressed_paths = |paths: &&[Path]| {
            let mut content = Content::new();
            for path in *paths {
                content::paint(path, inking.of_path(path), &mut content);
            }
            content::compress(content)
        };
        let mut ids = vec![self.add_stream(&content::compress(content::prologue(canvas, inking))?)];
        for some_batches in content::batches(&canvas.paths).chunks(STREAMS_AT_ONCE) {
            let streams: Vec<_> = some_batches.par_iter().map(compressed_paths).collect();
            for stream in streams {
                ids.push(self.add_stream(&stream?));
            }
        }
        if !canvas.marks.is_empty() {
            let mut marks = Content::new();
            for mark in &canvas.marks {
                content::paint(mark, inking.of_mark(mark), &mut marks);
            }
            ids.push(self.add_stream(&content::compress(marks)?));
        }
        Ok(ids)
    }

    fn add_stream(&mut self, compressed: &[u8]) -> Ref {
        let id = self.next_id.bump();
        self.pdf.stream(id, compressed).filter(Filter::FlateDecode);
        id
    }

    fn add_picture(&mut self, picture: &Excerpt) -> io::Result<Ref> {
        if let Some(press) = self.options.press() {
            let inks = self
                .picture_inks
                .get_or_insert_with(|| PictureInks::new(press));
            let image = Image::opaque(picture, Some(inks))?;
            return Ok(self.add_image(&image, None));
        }
        let mut mask = None;
        if self.options.background.is_none() {
            mask = Some(self.add_image(&Image::opacity(picture)?, None));
        }
        Ok(self.add_image(&Image::colours(picture)?, mask))
    }

    fn add_image(&mut self, image: &Image, mask: Option<Ref>) -> Ref {
        let id = self.next_id.bump();
        let [width, height] = image.size.map(|side| side as i32);
        let mut object = self.pdf.image_xobject(id, &image.deflated);
        object.width(width).height(height).bits_per_component(8);
        match (image.channels, self.srgb_id) {
            (1, _) => object.color_space().device_gray(),
            (_, Some(srgb_id)) => object.color_space().icc_based(srgb_id),
            (_, None) => object.color_space().device_cmyk(),
        }
        if let Some(mask) = mask {
            object.s_mask(mask);
        }
        object.filter(Filter::FlateDecode);
        let mut parameters = object.insert(Name(b"DecodeParms")).dict();
        parameters.pair(Name(b"Predictor"), PNG_PREDICTOR);
        parameters.pair(Name(b"Colors"), image.channels as i32);
        parameters.pair(Name(b"Columns"), width);
        id
    }
}

fn name_srgb_resources(resources: &mut Resources, srgb_id: Ref, canvas: &Canvas) {
    let mut spaces = resources.color_spaces();
    spaces
        .insert(Name(b"DefaultRGB"))
        .start::<ColorSpace>()
        .icc_based(srgb_id);
    spaces.finish();
    let alphas: BTreeSet<u8> = canvas
        .paths
        .iter()
        .filter_map(|path| path.opacity.alpha())
        .collect();
    let mut states = resources.ext_g_states();
    for alpha in alphas {
        let name = content::opacity_name(alpha);
        let mut state: ExtGraphicsState = states.insert(Name(name.as_bytes())).start();
        state.non_stroking_alpha(f32::from(alpha) / 255.);
    }
}

fn name_press_resources(resources: &mut Resources) {
    let mut spaces = resources.color_spaces();
    let space: ColorSpace = spaces.insert(REGISTRATION).start();
    let mut all_plates = space.separation(Name(b"All"));
    all_plates.alternate_color_space().device_cmyk();
    all_plates
        .tint_exponential()
        .domain([0., 1.])
        .c0([0.; 4])
        .c1([1.; 4])
        .n(1.);
    all_plates.finish();
    spaces.finish();
    let mut states = resources.ext_g_states();
    let mut state: ExtGraphicsState = states.insert(OVERPRINT).start();
    state.overprint(true).overprint_fill(true);
    state.overprint_mode(OverprintMode::IgnoreZeroChannel);
}

fn in_points(rect: &Rect) -> pdf_writer::Rect {
    let [left, bottom] = rect.lower().map(|mm| points(mm) as f32);
    let [right, top] = rect.upper().map(|mm| points(mm) as f32);
    pdf_writer::Rect::new(left, bottom, right, top)
}
