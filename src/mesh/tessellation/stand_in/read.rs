//! OBJ text as modelling programs write it, made plain enough for tobj.
//!
//! tobj does not join continued lines, invents the normals that a face lacks, and overflows on a
//! wild index. So it is given only `v`, `vn` and checked `f` statements, each on its first line.

use super::StandInError;

/// All objects' faces. Either every corner has a normal, or none has.
pub(super) fn meshes(bytes: &[u8]) -> Result<Vec<tobj::Mesh>, StandInError> {
    let text = encoding_rs::UTF_8
        .decode(bytes)
        .0
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    let statements = statements(&text);
    let faces = statements
        .iter()
        .filter(|words| words.first() == Some(&"f"));
    let has_normals = faces
        .flat_map(|words| &words[1..])
        .all(|corner| normal_of(corner).is_some());
    let at_line = |number: usize, cause: &dyn std::fmt::Display| {
        let statement = statements[number - 1].join(" ").escape_debug().to_string();
        StandInError(format!("line {number}: {cause}: `{statement:.80}`"))
    };

    let (mut plain, mut counts) = (String::new(), [0; 2]);
    for (words, number) in statements.iter().zip(1..) {
        match words[..] {
            ["vn", ..] if !has_normals => {}
            // What follows the coordinates is a weight or a colour.
            [kind @ ("v" | "vn"), ..] => {
                counts[usize::from(kind == "vn")] += 1;
                plain += &words[..words.len().min(4)].join(" ");
            }
            ["f", ref corners @ ..] => {
                let unknown = || at_line(number, &"a corner of this face is not in the file");
                plain += &face(corners, counts, has_normals).ok_or_else(unknown)?;
            }
            _ => {}
        }
        plain.push('\n');
    }

    let mut rest = plain.as_bytes();
    match tobj::load_obj_buf(&mut rest, &Default::default(), |_| Ok(Default::default())) {
        Ok((models, _)) => Ok(models.into_iter().map(|model| model.mesh).collect()),
        Err(error) => Err(at_line(
            plain[..plain.len() - rest.len()].lines().count().max(1),
            &error,
        )),
    }
}

/// The words of each line, without comments. A line that ends in `\` takes those of the next.
fn statements(text: &str) -> Vec<Vec<&str>> {
    let (mut statements, mut continued) = (Vec::<Vec<&str>>::new(), None);
    for (index, line) in text.lines().enumerate() {
        let line = line.split('#').next().unwrap_or_default().trim_end();
        let first = continued.unwrap_or(index);
        statements.push(Vec::new());
        statements[first].extend(line.trim_end_matches('\\').split_whitespace());
        continued = line.ends_with('\\').then_some(first);
    }
    statements
}

fn normal_of(corner: &str) -> Option<&str> {
    corner.split('/').nth(2).filter(|index| !index.is_empty())
}

/// A face whose indices count from 1, given how many positions and normals precede it. It is empty
/// if it has fewer than three distinct corners, and `None` if an index is wrong.
fn face(corners: &[&str], [positions, normals]: [i64; 2], has_normals: bool) -> Option<String> {
    let index = |text: &str, count: i64| {
        let index: i64 = text.parse().ok()?;
        Some(if index < 0 { count + 1 + index } else { index })
            .filter(|index| (1..=count).contains(index))
    };
    let corner = |corner: &&str| {
        let position = index(corner.split('/').next()?, positions)?;
        let normal = if has_normals {
            format!("//{}", index(normal_of(corner)?, normals)?)
        } else {
            String::new()
        };
        Some((position, normal))
    };
    let mut corners: Vec<_> = corners.iter().map(corner).collect::<Option<_>>()?;
    corners.dedup_by_key(|&mut (position, _)| position);
    let first = corners.first().map(|&(position, _)| position);
    corners.pop_if(|(last, _)| Some(*last) == first);
    let written = corners
        .iter()
        .map(|(position, normal)| format!(" {position}{normal}"));
    Some(if corners.len() < 3 {
        String::new()
    } else {
        format!("f{}", written.collect::<String>())
    })
}
