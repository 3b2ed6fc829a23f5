//! The README, the docs and `--help` tell the truth.

use std::fs;
use std::path::Path;

use boxwood::Script;

use crate::{Folder, text};

fn page(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name))
        .unwrap()
        .replace('\r', "")
}

fn pages() -> Vec<String> {
    let docs = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs")).unwrap();
    let names = docs.map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    names
        .filter(|name| name.ends_with(".md"))
        .chain(["README.md".into()])
        .collect()
}

/// The fenced blocks of a page that are in `language`.
fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
fn the_readmes_commands_work() {
    let (readme, folder) = (page("README.md"), Folder::new());
    folder.write("mine.woo", blocks(&readme, "woo").next().unwrap());
    let lines = blocks(&readme, "sh")
        .flat_map(str::lines)
        .map(|line| line.split('#').next().unwrap());
    let commands = lines.filter_map(|line| {
        line.strip_prefix("boxwood ")
            .or(line.strip_prefix("cargo run --release -- "))
    });
    let commands: Vec<_> = commands.collect();
    assert!(commands.len() > 5);
    for command in commands {
        match command.strip_prefix("view ") {
            // It runs until it is stopped; its scene and options are those of `info`.
            Some(rest) => folder.succeeds(&format!("info {rest}")),
            None if command.contains("--style lit") => {
                folder.succeeds(&format!("{command} --dpi 20"))
            }
            None => folder.succeeds(command),
        };
    }
    assert!(
        ["tree.glb", "tree.stl", "tree.pdf"]
            .iter()
            .all(|name| folder.path(name).exists())
    );
}

#[test]
fn the_docs_scripts_run_and_their_links_lead_somewhere() {
    for name in pages() {
        let content = page(&name);
        for script in blocks(&content, "woo") {
            Script::parse(&name, script)
                .unwrap()
                .run(&Default::default())
                .unwrap();
        }
        let links = content
            .split("](")
            .skip(1)
            .chain(content.split("src=\"").skip(1));
        for link in links
            .filter_map(|rest| rest.split([')', '"', '#']).next())
            .filter(|link| !link.contains("://"))
        {
            assert!(
                Path::new(env!("CARGO_MANIFEST_DIR"))
                    .join(&name)
                    .parent()
                    .unwrap()
                    .join(link)
                    .exists(),
                "{name}: {link}"
            );
        }
    }
}

#[test]
fn the_gallery_shows_every_scene() {
    let gallery = page("docs/gallery.md");
    for name in Script::builtin_names() {
        assert!(
            gallery.contains(&format!("images/scene-{name}.png"))
                && gallery.contains(&format!("boxwood draw {name}`")),
            "{name}"
        );
    }
}

#[test]
fn every_help_ends_with_examples() {
    for command in [
        "",
        "list",
        "show",
        "info",
        "mesh",
        "solid",
        "draw",
        "view",
        "addon",
        "completions",
    ] {
        let output = Folder::new().succeeds(&format!("{command} --help"));
        let (_, examples) = text(&output.stdout).split_once("Examples:\n").unwrap();
        assert!(
            examples
                .lines()
                .filter(|line| line.starts_with("  boxwood "))
                .count()
                >= 2,
            "{command}"
        );
    }
}
