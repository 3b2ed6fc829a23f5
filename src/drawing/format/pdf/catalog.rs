//! What a PDF says of itself: its title, how it is to be printed, and for a press that it is PDF/X.

use std::io::{self, Write};

use flate2::{Compression, Crc, write::ZlibEncoder};
use pdf_writer::types::{OutputIntentSubtype, TrappingStatus};
use pdf_writer::writers::OutputIntent;
use pdf_writer::{Date, Filter, Finish, Name, Pdf, Ref, TextStr};
use xmp_writer::{DateTime, RenditionClass, Timezone, XmpWriter};

use crate::drawing::Options;
use crate::drawing::format::shared::{CREATOR, title};
use crate::drawing::press::Press;
use crate::geometry::hash;

/// PDF/X wants a date, and the same job must give the same bytes. So it is the start of this year.
const YEAR: u16 = 2000;

/// The level of ISO 15930 that a file keeps to.
#[derive(Clone, Copy, PartialEq)]
enum Standard {
    /// Every shop takes it. It is PDF 1.4, which holds profiles only of version 2.
    X1a,
    X4,
}

impl Standard {
    fn for_press(press: Press) -> Self {
        match press {
            Press::Shop(profile) if !profile.is_version_2() => Self::X4,
            _ => Self::X1a,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::X1a => "PDF/X-1a:2003",
            Self::X4 => "PDF/X-4",
        }
    }

    fn pdf_minor_version(self) -> u8 {
        match self {
            Self::X1a => 4,
            Self::X4 => 6,
        }
    }
}

/// Adds the catalogue and the file's information, as objects numbered from `next_id`.
pub fn add(pdf: &mut Pdf, tree_id: Ref, mut next_id: Ref, options: &Options) -> io::Result<()> {
    let is_poster = options.tile.is_some();
    // A poster is for a home printer, and asking for its actual size takes a later PDF than PDF/X-1a is.
    if let Some(press) = options.press()
        && !is_poster
    {
        let title = title(options).unwrap_or("Untitled".into());
        return add_for_press(pdf, tree_id, next_id, press, &title);
    }
    // The profile of sRGB is of version 4.2, which came with PDF 1.7.
    pdf.set_version(1, 7);
    let mut catalog = pdf.catalog(next_id.bump());
    catalog.pages(tree_id);
    if is_poster {
        catalog
            .viewer_preferences()
            .pair(Name(b"PrintScaling"), Name(b"None"));
    }
    catalog.finish();
    let mut info = pdf.document_info(next_id.bump());
    info.producer(TextStr(CREATOR));
    if let Some(title) = title(options) {
        info.title(TextStr(&title));
    }
    Ok(())
}

fn add_for_press(
    pdf: &mut Pdf,
    tree_id: Ref,
    mut next_id: Ref,
    press: Press,
    title: &str,
) -> io::Result<()> {
    let standard = Standard::for_press(press);
    let [catalog_id, info_id, profile_id, metadata_id] = [(); 4].map(|()| next_id.bump());
    pdf.set_version(1, standard.pdf_minor_version());

    let mut catalog = pdf.catalog(catalog_id);
    catalog.pages(tree_id);
    describe_press(&mut catalog.output_intents().push(), press, profile_id);
    if standard == Standard::X4 {
        catalog.metadata(metadata_id);
    }
    catalog.finish();

    if let Press::Shop(profile) = press {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(profile.bytes())?;
        pdf.icc_profile(profile_id, &encoder.finish()?)
            .n(4)
            .filter(Filter::FlateDecode);
    }

    let date = Date::new(YEAR)
        .month(1)
        .day(1)
        .hour(0)
        .minute(0)
        .second(0)
        .utc_offset_hour(0);
    let mut info = pdf.document_info(info_id);
    info.title(TextStr(title))
        .creator(TextStr(CREATOR))
        .producer(TextStr(CREATOR));
    info.creation_date(date).modified_date(date);
    // Our own traps hide seams on a screen. Those for a press are left to the shop.
    info.trapped(TrappingStatus::NotTrapped);
    info.pair(Name(b"GTS_PDFXVersion"), TextStr(standard.name()));
    info.finish();

    let id = fingerprint(pdf.as_bytes());
    if standard == Standard::X4 {
        pdf.metadata(metadata_id, metadata(title, standard, id).as_bytes());
    }
    pdf.set_file_id((id.to_be_bytes().into(), id.to_be_bytes().into()));
    Ok(())
}

fn describe_press(intent: &mut OutputIntent, press: Press, profile_id: Ref) {
    intent.subtype(OutputIntentSubtype::PDFX);
    match press {
        // A condition that is in the registry needs no profile.
        Press::BuiltIn => intent
            .output_condition_identifier(TextStr(Press::BUILT_IN_NAME))
            .registry_name(TextStr("http://www.color.org"))
            .info(TextStr("SWOP: web offset on coated paper")),
        Press::Shop(profile) => intent
            .output_condition_identifier(TextStr("Custom"))
            .info(TextStr(profile.name()))
            .dest_output_profile(profile_id),
    };
}

/// The same facts as the file's information has, as XMP.
fn metadata(title: &str, standard: Standard, id: u128) -> String {
    let date = DateTime::new(YEAR, 1, 1, 0, 0, 0, Timezone::Utc);
    let id = format!("xmp.did:{id:032x}");
    let mut xmp = XmpWriter::new();
    xmp.title([(None, title)])
        .creator_tool(CREATOR)
        .producer(CREATOR);
    xmp.create_date(date).modify_date(date).metadata_date(date);
    xmp.document_id(&id).instance_id(&id).version_id("1");
    xmp.rendition_class(RenditionClass::Default);
    xmp.trapped(false).pdfx_version(standard.name());
    xmp.finish(None)
}

fn fingerprint(bytes: &[u8]) -> u128 {
    let mut checksum = Crc::new();
    checksum.update(bytes);
    let seed = hash::split_mix(checksum.sum().into(), bytes.len() as u64);
    u128::from(seed) << 64 | u128::from(hash::split_mix(seed, 0))
}
