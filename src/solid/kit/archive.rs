//! The ZIP archive that holds a kit.

use std::io::{self, Cursor, Write};

use rayon::prelude::*;
use zip::{CompressionMethod, ZipWriter};

use super::contents::Contents;
use super::paths::{piece_path, plate_path};
use super::plates::Plate;
use super::{guide, manifest};
use crate::solid::format::three_mf::zip_options;

/// Writes the guide, the manifest, an STL for each different piece, and a 3MF for each plate.
pub fn write(kit: &Contents, mut out: impl Write) -> io::Result<()> {
    let guide = guide::pdf(kit)?;
    let package = |plate: &Plate| {
        let mut bytes = Vec::new();
        kit.write_plate(plate, &mut bytes).map(|()| bytes)
    };
    let plates: Vec<_> = kit.plates.par_iter().map(package).collect();

    // Built in memory, since the archive's writer must seek.
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let uncompressed = zip_options()
        .compression_method(CompressionMethod::Stored)
        .compression_level(None);
    archive.start_file("assembly.pdf", uncompressed)?;
    archive.write_all(&guide)?;
    archive.start_file("kit.json", zip_options())?;
    manifest::write(kit, &mut archive)?;
    // The tree's designs come first. Those after them test the fit of the pegs, and get no STL.
    for design in 0..kit.report.different {
        archive.start_file(piece_path(kit, design), zip_options())?;
        kit.designs[design].write_stl(&mut archive)?;
    }
    // A 3MF is a ZIP archive already, so it is not compressed again.
    for (plate, bytes) in plates.into_iter().enumerate() {
        archive.start_file(plate_path(kit, plate), uncompressed)?;
        archive.write_all(&bytes?)?;
    }
    out.write_all(archive.finish()?.get_ref())?;
    out.flush()
}
