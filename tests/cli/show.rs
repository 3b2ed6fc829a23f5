//! One file is the tree: what `show` prints needs no flags.

use boxwood::Script;
use boxwood::script::Value;

use crate::{Folder, text};

/// Knuth's linear congruential generator.
struct Random(u64);

impl Random {
    fn whole(&mut self) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005);
        self.0 = self.0.wrapping_add(1_442_695_040_888_963_407);
        self.0
    }

    fn fraction(&mut self) -> f64 {
        (self.whole() >> 11) as f64 / (1_u64 << 53) as f64
    }
}

fn random_flags(script: &Script, random: &mut Random) -> String {
    let depth = 2 + (3. * random.fraction()) as u32;
    let mut flags = format!("--depth {depth} --seed {}", random.whole());
    for parameter in script.parameters() {
        let range = parameter.range.clone().unwrap_or(0.0..=1.);
        // Counts of a million would only make the test slow.
        let length = (range.end() - range.start()).min(60.);
        let mut pick = || range.start() + length * random.fraction();
        let value = match parameter.value {
            Value::Number(_) => Value::Number(pick()),
            _ => Value::Vector([pick(), pick(), pick()]),
        };
        flags += &format!(" -D {}={value}", parameter.name);
    }
    flags
}

/// A line without the value that it gives to a parameter or to `recursions`.
fn without_value(line: &str) -> String {
    let is_rewritten = line.starts_with("param ") || line.starts_with("  recursions = ");
    let Some((name, rest)) = line.split_once(" = ").filter(|_| is_rewritten) else {
        return line.into();
    };
    let end = rest.find(" in ").or(rest.find(" //"));
    format!("{name}{}", &rest[end.unwrap_or(rest.len())..])
}

#[test]
fn every_scene_with_random_settings_is_shown_as_the_same_tree() {
    let folder = Folder::new();
    let mut random = Random(32);
    for name in Script::builtin_names() {
        let script = Script::builtin(name).unwrap();
        let flags = random_flags(&script, &mut random);
        let shown = folder.succeeds(&format!("show {name} {flags}")).stdout;
        folder.write("mine.woo", &shown);
        let mesh =
            |scene: &str| folder.succeeds(&format!("mesh {scene} --name a -o - --format glb"));
        let is_same = mesh("mine.woo").stdout == mesh(&format!("{name} {flags}")).stdout;
        assert!(is_same, "{name} {flags}");

        let (comments, rest) = text(&shown).split_once("\n\nseed(").unwrap();
        let (_new_lines, rest) = rest.split_once("\n\n").unwrap();
        let kept = format!("{comments}\n\n{rest}");
        let lines = |text: &str| text.lines().map(without_value).collect::<Vec<_>>();
        assert_eq!(lines(&kept), lines(script.text()), "{name}");
    }
}

#[test]
fn the_flag_wins_over_the_scripts_seed_even_if_it_is_zero() {
    let folder = Folder::new();
    let shown = folder.succeeds("show random --seed 7 --min-size 0.5");
    assert!(text(&shown.stdout).ends_with("\n// Run with --min-size 0.5\n"));
    folder.write("mine.woo", shown.stdout);
    let info = |scene: &str| -> serde_json::Value {
        serde_json::from_slice(&folder.succeeds(&format!("info {scene} --json")).stdout).unwrap()
    };
    assert_eq!(info("mine.woo")["seed"], 7);
    assert_eq!(info("mine.woo"), info("random --seed 7"));
    assert_eq!(info("mine.woo --seed 0"), info("random"));
    assert_ne!(info("mine.woo")["bounds"], info("random")["bounds"]);
}
