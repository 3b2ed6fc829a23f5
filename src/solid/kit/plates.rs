//! Laying the pieces out on as many beds as they need.
//!
//! Their bounding rectangles are packed in rows, the deepest first, and each goes into the first row
//! that has room: the shelf algorithm known as first-fit decreasing height.
//!
//! A row is called a shelf. It runs along x, and its depth is along y.

use super::make::{Design, Piece, Purpose};
use crate::geometry::{Bounds, Matrix, Point, Transform, Vector};
use crate::scene::{Colour, Material};
use crate::solid::bed::Bed;

/// The millimetres between pieces: room for the supports or the brims of both.
const GAP: f64 = 12.;

/// What is printed at one time.
#[derive(Clone)]
pub struct Plate {
    /// The colour of its filament, if there is a palette.
    pub colour: Option<Colour>,
    pub items: Vec<Item>,
    /// Whether it is one piece that is larger than the bed.
    pub is_oversize: bool,
}

/// One copy of a design on a plate.
#[derive(Clone, Copy)]
pub struct Item {
    pub design: usize,
    pub material: Material,
    /// The rigid motion from the design to the bed.
    pub placement: Transform,
}

/// A row of items, and where the next would go.
struct Shelf {
    plate: usize,
    /// The y of the row's front edge.
    y: f64,
    depth: f64,
    /// The x at which the next item would go.
    filled: f64,
}

/// A plate that is being filled.
struct OpenPlate {
    items: Vec<Item>,
    /// The y at which the next shelf would go. `None` if the plate holds an item that is larger than the
    /// bed, and so takes no shelf.
    next_y: Option<f64>,
}

/// The items that are printed in one filament.
struct ColourGroup {
    colour: Option<Colour>,
    items: Vec<Item>,
}

/// The trial fit on plates of its own, and then the pieces, one colour of the `palette` after another.
pub fn lay_out(designs: &[Design], pieces: &[Piece], palette: &[Colour], bed: Bed) -> Vec<Plate> {
    let item = |design: usize, material| Item {
        design,
        material,
        placement: lengthways(designs[design].size, bed),
    };
    let mut groups: Vec<ColourGroup> = Vec::new();
    for piece in pieces {
        // With no palette, all pieces go into one group that has no colour.
        let colour = if palette.contains(&piece.material.colour) {
            Some(piece.material.colour)
        } else {
            None
        };
        let copy = item(piece.design, piece.material);
        match groups.iter().position(|group| group.colour == colour) {
            Some(known) => groups[known].items.push(copy),
            None => groups.push(ColourGroup {
                colour,
                items: vec![copy],
            }),
        }
    }

    // The trial fit is printed in the filament of the first piece, whose plates come next.
    let is_trial = |&design: &usize| !matches!(designs[design].purpose, Purpose::Piece(_));
    let trial_designs = (0..designs.len()).filter(is_trial);
    let trial_items = trial_designs.map(|design| item(design, pieces[0].material));
    let mut plates = pack(trial_items.collect(), designs, groups[0].colour, bed);
    for group in groups {
        plates.extend(pack(group.items, designs, group.colour, bed));
    }
    plates
}

/// A quarter turn, if that lays a design's longer side along the rows and the design then fits the bed.
/// Otherwise the identity.
fn lengthways([width, depth, _]: [f64; 3], bed: Bed) -> Transform {
    let [bed_width, bed_depth, _] = bed.room;
    // Squares stay as they are, whatever rounding has made of their sides.
    if depth.round() <= width.round() || depth > bed_width || width > bed_depth {
        return Transform::IDENTITY;
    }
    Transform {
        axes: Matrix::new(0., -1., 0., 1., 0., 0., 0., 0., 1.),
        origin: Point::new(depth, 0., 0.),
    }
}

/// Packs items of one colour onto plates. An item that is larger than the bed gets a plate to itself.
fn pack(mut items: Vec<Item>, designs: &[Design], colour: Option<Colour>, bed: Bed) -> Vec<Plate> {
    let [bed_width, bed_depth, _] = bed.room;
    let size = |item: &Item| item.bounds(designs).size();
    // Rows are whole millimetres deep, so that rounding does not shuffle pieces of one depth.
    items.sort_by_key(|item| {
        let [_, depth, _] = size(item);
        (std::cmp::Reverse(depth.ceil() as u64), item.design)
    });

    let mut plates: Vec<OpenPlate> = Vec::new();
    let mut shelves: Vec<Shelf> = Vec::new();
    for mut item in items {
        let [width, depth, _] = size(&item);
        if width > bed_width || depth > bed_depth {
            plates.push(OpenPlate {
                items: vec![item],
                next_y: None,
            });
            continue;
        }
        let has_room = |shelf: &Shelf| depth <= shelf.depth && shelf.filled + width <= bed_width;
        let shelf_number = match shelves.iter().position(has_room) {
            Some(number) => number,
            None => {
                shelves.push(open_shelf(&mut plates, depth.ceil(), bed_depth));
                shelves.len() - 1
            }
        };
        let shelf = &mut shelves[shelf_number];
        item.placement.origin += Vector::new(shelf.filled, shelf.y, 0.);
        shelf.filled += width + GAP;
        plates[shelf.plate].items.push(item);
    }
    let centred = |plate: OpenPlate| Plate::centred(plate.items, designs, colour, bed);
    plates.into_iter().map(centred).collect()
}

/// Starts an empty shelf on the first plate that has `depth` left of its `usable_depth`, or else on a
/// new plate.
fn open_shelf(plates: &mut Vec<OpenPlate>, depth: f64, usable_depth: f64) -> Shelf {
    let shelf_at = |plate: usize, y: f64| Shelf {
        plate,
        y,
        depth,
        filled: 0.,
    };
    for (number, plate) in plates.iter_mut().enumerate() {
        if let Some(y) = plate.next_y
            && y + depth <= usable_depth
        {
            plate.next_y = Some(y + (depth + GAP));
            return shelf_at(number, y);
        }
    }
    plates.push(OpenPlate {
        items: Vec::new(),
        next_y: Some(depth + GAP),
    });
    shelf_at(plates.len() - 1, 0.)
}

impl Plate {
    /// The plate with its items moved together to the middle of the bed.
    fn centred(mut items: Vec<Item>, designs: &[Design], colour: Option<Colour>, bed: Bed) -> Self {
        let of_items = items.iter().map(|item| item.bounds(designs));
        let bounds = of_items.fold(Bounds::EMPTY, Bounds::union);
        let step = bed.step_to_middle(bounds);
        for item in &mut items {
            item.placement.origin += step;
        }
        Self {
            colour,
            items,
            is_oversize: (0..2).any(|axis| bounds.size()[axis] > bed.room[axis]),
        }
    }
}

impl Item {
    /// The box around the item, in the bed's coordinates.
    pub fn bounds(&self, designs: &[Design]) -> Bounds {
        let corners = [Point::origin(), designs[self.design].size.into()];
        Bounds::around(corners.map(|corner| self.placement.point(corner)))
    }
}
