//! Embeds every script in `scenes/` and every file of the page, so that adding a file is enough.

use std::{env, error::Error, fmt::Write, fs, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    embed("scenes", ".woo", "scenes.rs")?;
    embed("src/cli/view/page", "", "page.rs")
}

/// Writes a table of the names, less `suffix`, and the contents of a folder's files.
fn embed(folder: &str, suffix: &str, table_name: &str) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={folder}");
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        let file = entry?.file_name();
        names.extend(
            file.to_string_lossy()
                .strip_suffix(suffix)
                .map(String::from),
        );
    }
    names.retain(|name| !name.starts_with('.'));
    names.sort();

    let mut table = String::new();
    for name in names {
        let path = format!("/{folder}/{name}{suffix}");
        writeln!(
            table,
            r#"({name:?}, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), {path:?}))),"#
        )?;
    }
    let destination = Path::new(&env::var("OUT_DIR")?).join(table_name);
    Ok(fs::write(destination, format!("&[{table}]"))?)
}
