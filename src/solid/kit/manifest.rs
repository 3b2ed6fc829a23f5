//! `kit.json`: where each piece goes, for a program to read.

use std::io::{self, BufWriter, Write};

use serde_json::{Value, json};

use super::contents::Contents;
use super::make::Piece;
use super::mark::{Mark, Sign};
use super::paths::{piece_path, plate_path};
use super::plates::Plate;
use super::sequence::{Addition, Branch, Step};
use crate::geometry::{Transform, Vector};

pub fn write(kit: &Contents, out: impl Write) -> io::Result<()> {
    let plate = |(index, plate): (usize, &Plate)| {
        let colour = plate.colour.map(|colour| colour.to_string());
        json!({ "file": plate_path(kit, index), "colour": colour })
    };
    let manifest = json!({
        "clearance": kit.options.clearance,
        "pieces": Value::from_iter(kit.pieces.iter().map(|it| piece(kit, it))),
        "plates": Value::from_iter(kit.plates.iter().enumerate().map(plate)),
        "branches": Value::from_iter(kit.branches.iter().map(branch)),
    });
    let mut out = BufWriter::new(out);
    serde_json::to_writer_pretty(&mut out, &manifest)?;
    writeln!(out)?;
    out.flush()
}

/// Its `transform` takes the shape in its `file` to the assembled tree. Its `peg` is in the tree's
/// coordinates, and its `mark` in the file's.
fn piece(kit: &Contents, piece: &Piece) -> Value {
    let design = &kit.designs[piece.design];
    let mut object = json!({
        "file": piece_path(kit, piece.design),
        "transform": matrix(&piece.transform),
        "colour": piece.material.colour.to_string(),
        "needs_support": design.needs_support,
        "needs_brim": design.needs_brim,
        "mark": design.mark.map(mark),
    });
    if let Some(seat) = piece.seat {
        object["parent"] = seat.parent.into();
        object["peg"] = json!({
            "root": vector(seat.peg.frame.origin.coords),
            "axis": vector(seat.peg.axis()),
            "width": rounded(seat.peg.width),
            "length": rounded(seat.peg.length()),
        });
    }
    object
}

fn mark(mark: Mark) -> Value {
    let [_, height] = mark.size();
    let mut object = json!({
        "centre": vector(mark.frame.origin.coords),
        "normal": vector(mark.frame.axis(2)),
        "up": vector(mark.frame.axis(1)),
        "height": rounded(height),
    });
    if let Sign::Dots(count) = mark.sign {
        object["dots"] = count.into();
    }
    object
}

fn branch(branch: &Branch) -> Value {
    let addition = |it: &Addition| json!({ "piece": it.piece, "branch": it.branch });
    let step = |it: &Step| json!({ "onto": it.onto, "add": Value::from_iter(it.additions.iter().map(addition)) });
    json!({
        "root": branch.root,
        "copies": branch.copies,
        "steps": Value::from_iter(branch.steps.iter().map(step)),
    })
}

/// The transform as a matrix of 4 × 4, row by row.
fn matrix(transform: &Transform) -> [[f64; 4]; 4] {
    let [x, y, z] = [0, 1, 2].map(|row| {
        let [a, b, c] = vector(transform.axes.row(row).transpose());
        [a, b, c, rounded(transform.origin[row])]
    });
    [x, y, z, [0., 0., 0., 1.]]
}

fn vector(vector: Vector) -> [f64; 3] {
    vector.map(rounded).into()
}

/// A number to twelve decimals, past which there is only rounding. Adding zero turns -0 into 0.
fn rounded(value: f64) -> f64 {
    (value * 1e12).round() / 1e12 + 0.
}
