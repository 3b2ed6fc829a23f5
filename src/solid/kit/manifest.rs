//! `kit.json`: where each piece goes, for a program to read. It holds no text from the user, so
//! nothing needs escaping.

use std::io::{self, BufWriter, Write};

use super::paths::{piece_path, plate_path};
use crate::geometry::Transform;
use crate::solid::kit::{Contents, Piece};

pub fn write(kit: &Contents, out: impl Write) -> io::Result<()> {
    let pieces: Vec<_> = kit
        .pieces
        .iter()
        .map(|piece| piece_object(kit, piece))
        .collect();
    let mut plates = Vec::new();
    for (index, plate) in kit.plates.iter().enumerate() {
        let colour = plate
            .colour
            .map_or("null".into(), |colour| format!(r#""{colour}""#));
        let file = plate_path(kit, index);
        plates.push(format!(r#"{{"file": "{file}", "colour": {colour}}}"#));
    }

    let mut out = BufWriter::new(out);
    writeln!(out, "{{")?;
    writeln!(out, r#"  "clearance": {},"#, kit.options.clearance)?;
    writeln!(out, "  \"pieces\": [\n    {}\n  ],", pieces.join(",\n    "))?;
    writeln!(out, "  \"plates\": [\n    {}\n  ]", plates.join(",\n    "))?;
    writeln!(out, "}}")?;
    out.flush()
}

/// One piece as a JSON object, on one line. Its `transform` takes the shape in its `file` to the
/// assembled tree, and its `peg` is in the tree's coordinates. Lengths are in millimetres.
fn piece_object(kit: &Contents, piece: &Piece) -> String {
    let design = &kit.designs[piece.design];
    let mut fields = vec![
        format!(r#""file": "{}""#, piece_path(kit, piece.design)),
        format!(r#""transform": {}"#, matrix(&piece.transform)),
        format!(r#""colour": "{}""#, piece.material.colour),
        format!(r#""needs_support": {}"#, design.needs_support),
        format!(r#""needs_brim": {}"#, design.needs_brim),
    ];
    // Every piece but the first sits on a peg of another piece, its parent.
    if let Some(seat) = piece.seat {
        let peg = seat.peg;
        fields.push(format!(r#""parent": {}"#, seat.parent));
        fields.push(format!(
            r#""peg": {{"root": {}, "axis": {}, "width": {}, "length": {}}}"#,
            list(peg.frame.origin.iter()),
            list(peg.axis().iter()),
            number(peg.width),
            number(peg.length())
        ));
    }
    format!("{{{}}}", fields.join(", "))
}

/// The transform as a JSON matrix of 4 × 4, row by row.
fn matrix(transform: &Transform) -> String {
    let [x, y, z] = [0, 1, 2].map(|row| {
        let linear = transform.axes.row(row);
        list(linear.iter().chain([&transform.origin[row]]))
    });
    format!("[{x}, {y}, {z}, [0, 0, 0, 1]]")
}

/// The numbers as a JSON array.
fn list<'a>(numbers: impl Iterator<Item = &'a f64>) -> String {
    let numbers: Vec<_> = numbers.copied().map(number).collect();
    format!("[{}]", numbers.join(", "))
}

/// A number to twelve decimals, past which there is only rounding. Adding zero turns -0 into 0.
fn number(value: f64) -> String {
    ((value * 1e12).round() / 1e12 + 0.).to_string()
}
