//! The names of the files in a kit's archive.

use super::contents::Contents;

/// The path in the archive of the design that has this index.
pub fn piece_path(kit: &Contents, design: usize) -> String {
    format!("pieces/{}.stl", numbered(design, kit.report.different))
}

/// The path in the archive of the plate that has this index.
pub fn plate_path(kit: &Contents, plate: usize) -> String {
    format!("plates/{}.3mf", numbered(plate, kit.plates.len()))
}

/// The name of the file at `index` among `count` files. It counts from 1, and has leading zeros so that
/// the names sort in order.
fn numbered(index: usize, count: usize) -> String {
    let digits = count.to_string().len().max(2);
    format!("{:0digits$}", index + 1)
}
