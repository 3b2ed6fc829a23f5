//! Scripts as people save and paste them.

use boxwood::Script;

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
    let variants: [Vec<u8>; 11] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        CLEAN.chars().map(|c| c as u8).collect(),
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
        b"// \xe9\r\r bx".into(),
    ] {
        assert_eq!(try_run(bytes).unwrap_err().position(), Some((3, 2)));
    }
}

#[test]
fn stray_bytes_in_a_comment_are_a_warning() {
    let script = Script::parse("a.woo", b"box\n// Caf\xe9").unwrap();
    let warnings: Vec<_> = script.warnings().collect();
    assert_eq!(warnings.len(), 1);
    assert_eq!(warnings[0].position(), Some((2, 7)));
    assert!(warnings[0].hints()[0].contains("UTF-8"));
}

#[test]
fn what_is_not_utf_8_elsewhere_says_how_to_save_it() {
    let files = [
        (b"box\nrz \x96= 45".to_vec(), Some((2, 4))),
        (b"caf\xe9\nrule caf\xe9 { box }".to_vec(), Some((1, 4))),
        (utf16(CLEAN, u16::to_le_bytes), None),
        (b"glTF\x02\0\0\0\x01".to_vec(), None),
    ];
    for (bytes, position) in files {
        let error = try_run(bytes).unwrap_err();
        assert!(error.message().contains("not UTF-8"), "{error}");
        assert!(error.hints()[0].contains("save"), "{error}");
        assert_eq!(error.position(), position);
    }
}
