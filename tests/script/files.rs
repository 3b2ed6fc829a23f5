//! Scripts as people save and paste them.

use crate::common::{assert_same_parts, run, try_run};

const CLEAN: &str = "// Café tree
rule main {
  recursions = 3 // levels
  mengerpattern(\"111111111000000000111111111\")
  tree
}
rule tree {
  box  pos.y += 1  scale *= 7e-1
  { rz -= 45  pos.x += -0.5  tree }
  if (recursions > 0) { mengeriterations = 1  menger }
}
";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_tree() {
    let marked = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
    let pasted = CLEAN
        .replace(' ', "\u{a0}")
        .replace("(\"", "(“")
        .replace("\")", "”)");
    let variants: [Vec<u8>; 13] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        CLEAN.chars().map(|c| c as u8).collect(),
        CLEAN
            .chars()
            .map(|c| if c == '-' { 0x96 } else { c as u8 })
            .collect(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace(' ', "\t").trim_end().into(),
        pasted.replace('-', "−").into(),
        pasted.replace('-', "–").replace('\n', "\u{200b}\n").into(),
        CLEAN.to_uppercase().into(),
        CLEAN
            .replace("rule tree", "Rule Tree")
            .replace("pos", "Pos")
            .into(),
        CLEAN.replace("  box", "  box; /* a cube */").into(),
    ];
    for variant in variants {
        assert_same_parts(&run(variant), &run(CLEAN));
    }
}

#[test]
fn positions_count_lines_and_characters_in_any_encoding() {
    for bytes in [
        utf16("\u{feff}// é\r\n\r\n\tbx", u16::to_le_bytes),
        b"// \xe9\r\r\xa0bx".into(),
    ] {
        assert_eq!(try_run(bytes).unwrap_err().position(), Some((3, 2)));
    }
}

#[test]
fn other_files_are_named_for_what_they_are() {
    let files: [(&[u8], _); 4] = [
        (b"%!PS-Adobe-3.0\n/tree {} def", "PostScript"),
        (b"{\\rtf1 box}", "rich text"),
        (b"glTF\x02\0\0\0", "glTF"),
        (b"\x7fELF\x02\0\0\x01", "binary"),
    ];
    for (bytes, expected) in files {
        assert!(try_run(bytes).unwrap_err().message().contains(expected));
    }
}
