//! The README and `docs/` as web pages, at the paths that they have on the site. Only the tutorial has
//! its pictures, since the others would make each download half as large again.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};

macro_rules! embedded {
    ($include:ident: $($path:literal),+) => {
        &[$(($path, $include!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $path)))),+]
    };
}

const PAGES: &[(&str, &str)] = embedded!(include_str:
    "README.md",
    "CHANGELOG.md",
    "docs/architecture.md",
    "docs/blender.md",
    "docs/command-line.md",
    "docs/drawing.md",
    "docs/gallery.md",
    "docs/glossary.md",
    "docs/installing.md",
    "docs/language.md",
    "docs/lit.md",
    "docs/meshes.md",
    "docs/performance.md",
    "docs/playground.md",
    "docs/printing.md",
    "docs/tutorial.md"
);

const PICTURES: &[(&str, &[u8])] = embedded!(include_bytes:
    "docs/images/tutorial-1.png",
    "docs/images/tutorial-2.png",
    "docs/images/tutorial-3.png",
    "docs/images/tutorial-4.png",
    "docs/images/tutorial-5.png",
    "docs/images/tutorial-6.png"
);

/// The PNG at a path such as `docs/images/tutorial-1.png`.
pub fn picture(path: &str) -> Option<&'static [u8]> {
    let (_, bytes) = PICTURES.iter().find(|(known, _)| *known == path)?;
    Some(bytes)
}

/// The HTML at a path such as `docs/tutorial.html`.
pub fn page(path: &str) -> Option<String> {
    let (_, markdown) = PAGES.iter().find(|(known, _)| as_html(known) == path)?;
    let mut body = String::new();
    html::push_html(&mut body, events(markdown).into_iter());
    let body = without_missing_pictures(&body);
    let title = markdown.lines().next()?.trim_start_matches("# ");
    Some(format!(
        r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/base.css">
<link rel="stylesheet" href="/manual.css">
<nav><a href="/manual/index.html#documentation">Contents</a> <a href="/manual/docs/tutorial.html">A first tree</a></nav>
<main>{body}</main>
</html>"#
    ))
}

fn as_html(address: &str) -> String {
    address
        .replace("README.md", "index.md")
        .replace(".md", ".html")
}

/// The page with an anchor on each heading, and with links only to what is served.
fn events(markdown: &str) -> Vec<Event<'_>> {
    let mut events = Vec::new();
    let mut heading_start = 0;
    let mut is_link_kept = true;
    for mut event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
        match &mut event {
            Event::Start(Tag::Heading { .. }) => heading_start = events.len(),
            Event::End(TagEnd::Heading(_)) => {
                let anchor = anchor(&events[heading_start..]);
                if let Event::Start(Tag::Heading { id, .. }) = &mut events[heading_start] {
                    *id = Some(anchor.into());
                }
            }
            Event::Start(Tag::Link { dest_url, .. }) => {
                let is_foreign = dest_url.starts_with("http");
                is_link_kept = is_foreign || dest_url.starts_with('#') || dest_url.contains(".md");
                if !is_foreign {
                    *dest_url = as_html(dest_url).into();
                }
            }
            _ => {}
        }
        let is_link = matches!(
            event,
            Event::Start(Tag::Link { .. }) | Event::End(TagEnd::Link)
        );
        if is_link_kept || !is_link {
            events.push(event);
        }
    }
    events
}

/// A heading's anchor, as GitHub and mdBook spell it.
fn anchor(heading: &[Event]) -> String {
    let mut anchor = String::new();
    for event in heading {
        if let Event::Text(text) | Event::Code(text) = event {
            anchor += &text.to_lowercase().replace(' ', "-");
        }
    }
    anchor.retain(|letter| letter.is_alphanumeric() || letter == '-' || letter == '_');
    anchor
}

/// This works on HTML, since the pages have pictures in both Markdown and HTML.
fn without_missing_pictures(html: &str) -> String {
    let mut pieces = html.split("<img ");
    let mut kept = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (attributes, rest) = piece.split_once('>').unwrap_or((piece, ""));
        let is_shown =
            |(path, _): &(&str, _)| attributes.contains(path.trim_start_matches("docs/"));
        if PICTURES.iter().any(is_shown) {
            kept += &format!("<img {attributes}>");
        }
        kept += rest;
    }
    kept
}
