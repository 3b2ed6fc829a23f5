//! Dividing boxes in two by the binned surface area heuristic.
//!
//! A ray meets a box in proportion to its surface, so a child costs its surface times its number of
//! leaves, each of which holds up to [`ORIENTED_LANES`] boxes. The boxes are put into a few bins along each
//! axis, and the cheapest cut between bins wins.

use super::lanes::ORIENTED_LANES;
use crate::geometry::Bounds;

/// More bins than this find hardly any better a cut.
const BINS: usize = 16;

/// A box, and the number of the item in it.
#[derive(Clone, Copy)]
pub struct Entry {
    pub bounds: Bounds,
    pub item: u32,
}

/// A way to divide the boxes.
struct Cut {
    cost: f64,
    axis: usize,
    /// How many bins go into the first child.
    bins_before: usize,
}

/// The box round all the entries.
pub fn around(entries: &[Entry]) -> Bounds {
    let boxes = entries.iter().map(|entry| entry.bounds);
    boxes.fold(Bounds::EMPTY, Bounds::union)
}

/// Reorders two or more entries, and returns how many go into the first child. With `evenly`, or if
/// their centres coincide, that is half of them.
pub fn partition(entries: &mut [Entry], evenly: bool) -> usize {
    if evenly {
        return entries.len() / 2;
    }
    let centres = Bounds::around(entries.iter().map(|entry| entry.bounds.centre()));
    let bin = |entry: &Entry, axis: usize| {
        let fraction = (entry.bounds.centre()[axis] - centres.min[axis]) / centres.size()[axis];
        // Along an axis with no extent this is 0/0, and NaN becomes bin 0.
        ((fraction * BINS as f64) as usize).min(BINS - 1)
    };
    let mut cheapest: Option<Cut> = None;
    for axis in 0..3 {
        let mut bins = [(Bounds::EMPTY, 0); BINS];
        for entry in &*entries {
            let (bounds, count) = &mut bins[bin(entry, axis)];
            *bounds = bounds.union(entry.bounds);
            *count += 1;
        }
        // `above` counts its bins from the far end.
        let below = running_costs(bins.iter());
        let above = running_costs(bins.iter().rev());
        for bins_before in 1..BINS {
            if let (Some(first), Some(second)) =
                (below[bins_before - 1], above[BINS - 1 - bins_before])
            {
                let cost = first + second;
                if cheapest.as_ref().is_none_or(|best| cost < best.cost) {
                    cheapest = Some(Cut {
                        cost,
                        axis,
                        bins_before,
                    });
                }
            }
        }
    }
    let Some(cut) = cheapest else {
        return entries.len() / 2;
    };
    let mut first_count = 0;
    for index in 0..entries.len() {
        if bin(&entries[index], cut.axis) < cut.bins_before {
            entries.swap(first_count, index);
            first_count += 1;
        }
    }
    first_count
}

/// For each bin, the cost of one child that holds it and all before it; `None` if they are empty.
fn running_costs<'a>(bins: impl Iterator<Item = &'a (Bounds, usize)>) -> [Option<f64>; BINS] {
    let mut costs = [None; BINS];
    let mut all = Bounds::EMPTY;
    let mut total = 0;
    for (running, &(bounds, count)) in costs.iter_mut().zip(bins) {
        all = all.union(bounds);
        total += count;
        *running = (total > 0).then(|| cost(all, total));
    }
    costs
}

/// What a child costs that has so many boxes within these bounds.
pub fn cost(bounds: Bounds, boxes: usize) -> f64 {
    let [x, y, z] = bounds.size();
    (x * y + y * z + z * x) * boxes.div_ceil(ORIENTED_LANES) as f64
}
