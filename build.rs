//! Embeds every script in `scenes/`, so that adding a file adds a built-in scene.

use std::{env, error::Error, fmt::Write, fs, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=scenes");
    let mut names = Vec::new();
    for entry in fs::read_dir("scenes")? {
        let file = entry?.file_name();
        names.extend(
            file.to_string_lossy()
                .strip_suffix(".woo")
                .map(String::from),
        );
    }
    names.sort();

    let mut table = String::new();
    for name in names {
        let path = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/scenes/", {name:?}, ".woo")"#);
        writeln!(table, "({name:?}, include_str!({path})),")?;
    }
    fs::write(
        Path::new(&env::var("OUT_DIR")?).join("scenes.rs"),
        format!("&[{table}]"),
    )?;
    Ok(())
}
