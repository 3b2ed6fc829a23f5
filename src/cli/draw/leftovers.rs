//! Finding the sheets of an earlier poster that lie among a new poster's.

use std::fs;
use std::path::{Path, PathBuf};

use crate::cli::message::Complaint;

/// A warning if the folder of the `written` files holds other sheets with the same stem and extension.
/// They could be printed with the rest by mistake.
pub fn warning(written: &[PathBuf]) -> Option<Complaint> {
    let mut leftovers = Vec::new();
    let mut searched = Vec::new();
    for file in written {
        let Some(poster) = poster_of(file) else {
            continue;
        };
        if searched.contains(&poster) {
            continue;
        }
        // `with_file_name` keeps the folder as it was typed, so that paths can be compared.
        let Ok(entries) = fs::read_dir(file.with_file_name(".")) else {
            continue;
        };
        for entry in entries.flatten() {
            let other = file.with_file_name(entry.file_name());
            if poster_of(&other).as_ref() == Some(&poster) && !written.contains(&other) {
                leftovers.push(format!("`{}`", other.display()));
            }
        }
        searched.push(poster);
    }
    if leftovers.is_empty() {
        return None;
    }
    leftovers.sort();
    let cause = format!(
        "these sheets were there already, and are not of this poster: {}",
        leftovers.join(", ")
    );
    Some(Complaint::new(cause).with_hint("delete them, so that they are not printed with the rest"))
}

/// The poster that a sheet's file is named after: `tree.svg` for `tree-r1c2.svg`.
fn poster_of(sheet: &Path) -> Option<PathBuf> {
    let (stem, place) = sheet.file_stem()?.to_str()?.rsplit_once("-r")?;
    let (row, column) = place.split_once('c')?;
    if row.parse::<u32>().is_err() || column.parse::<u32>().is_err() {
        return None;
    }
    let mut poster = sheet.with_file_name(stem);
    if let Some(extension) = sheet.extension() {
        poster.add_extension(extension);
    }
    Some(poster)
}
