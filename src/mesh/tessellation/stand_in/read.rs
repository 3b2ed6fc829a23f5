//! OBJ text as modelling programs write it, made plain enough for tobj.
//!
//! tobj does not join continued lines, invents the normals that a face lacks, and overflows on a
//! wild index. So it is given only `v`, `vt`, `vn` and checked `f` statements, each on its first
//! line.

/// The fields of a corner such as `7/2/5`.
const POSITION: usize = 0;
const UV: usize = 1;
const NORMAL: usize = 2;

/// All objects' faces as one mesh, and for each face whether it has texture coordinates. Either
/// every corner has a normal, or none has.
pub(super) fn mesh(bytes: &[u8]) -> Result<(tobj::Mesh, Vec<bool>), String> {
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let statements = statements(&text);
    let of_kind = |kind| {
        statements
            .iter()
            .filter(move |it| it.first() == Some(&kind))
    };
    let corners = || of_kind("f").flat_map(|words| &words[1..]);
    let has_normals = corners().all(|corner| field(corner, NORMAL).is_some());
    let has_uvs =
        of_kind("vt").next().is_some() && corners().any(|corner| field(corner, UV).is_some());
    let at_line = |number: usize, cause: &dyn std::fmt::Display| {
        let statement = statements[number - 1].join(" ").escape_debug().to_string();
        format!("line {number}: {cause}: `{statement:.80}`")
    };

    let (mut plain, mut counts, mut textured) = (String::new(), [0; 3], Vec::new());
    for (words, number) in statements.iter().zip(1..) {
        match words[..] {
            ["vn", ..] if !has_normals => {}
            // What follows the coordinates is a weight or a colour.
            [kind @ ("v" | "vn"), ..] => {
                counts[if kind == "v" { POSITION } else { NORMAL }] += 1;
                plain += &words[..words.len().min(4)].join(" ");
            }
            ["vt", ..] if has_uvs => {
                counts[UV] += 1;
                // v may be left out, and tobj reads no further than it.
                plain += &(words.join(" ") + " 0");
            }
            ["f", ref corners @ ..] => {
                let own_uvs = has_uvs && corners.iter().all(|corner| field(corner, UV).is_some());
                let unknown = || at_line(number, &"a corner of this face is not in the file");
                let corners =
                    face(corners, counts, [true, own_uvs, has_normals]).ok_or_else(unknown)?;
                if corners.len() >= 3 {
                    plain += &statement(&corners, has_uvs, has_normals);
                    textured.push(own_uvs);
                }
            }
            _ => {}
        }
        plain.push('\n');
    }

    let mut rest = plain.as_bytes();
    let loaded = tobj::load_obj_buf(&mut rest, &Default::default(), |_| Ok(Default::default()));
    let line = || plain[..plain.len() - rest.len()].lines().count().max(1);
    let (mut models, _) = loaded.map_err(|error| at_line(line(), &error))?;
    let mesh = models.pop().map(|model| model.mesh);
    Ok((mesh.unwrap_or_default(), textured))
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

fn field(corner: &str, which: usize) -> Option<&str> {
    corner
        .split('/')
        .nth(which)
        .filter(|index| !index.is_empty())
}

/// A face's distinct corners, with indices that count from 1, given how many elements of each kind
/// precede it. A field that is not `wanted` is 1. `None` if an index is wrong.
fn face(corners: &[&str], counts: [i64; 3], wanted: [bool; 3]) -> Option<Vec<[i64; 3]>> {
    let corner = |corner: &&str| {
        let mut indices = [1; 3];
        for which in (0..3).filter(|&which| wanted[which]) {
            let (index, count) = (field(corner, which)?.parse::<i64>().ok()?, counts[which]);
            let index = if index < 0 { count + 1 + index } else { index };
            indices[which] = (1..=count).contains(&index).then_some(index)?;
        }
        Some(indices)
    };
    let mut corners: Vec<_> = corners.iter().map(corner).collect::<Option<_>>()?;
    corners.dedup_by_key(|corner| corner[POSITION]);
    let first = corners.first().map(|corner| corner[POSITION]);
    corners.pop_if(|last| Some(last[POSITION]) == first);
    Some(corners)
}

fn statement(corners: &[[i64; 3]], has_uvs: bool, has_normals: bool) -> String {
    let written = corners
        .iter()
        .map(|[position, uv, normal]| match (has_uvs, has_normals) {
            (false, false) => format!(" {position}"),
            (true, false) => format!(" {position}/{uv}"),
            (false, true) => format!(" {position}//{normal}"),
            (true, true) => format!(" {position}/{uv}/{normal}"),
        });
    format!("f{}", written.collect::<String>())
}
