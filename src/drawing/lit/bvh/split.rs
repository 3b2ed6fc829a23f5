//! Dividing boxes in two by the binned surface area heuristic.

use super::lanes::LANES;
use crate::geometry::Bounds;

const BINS: usize = 16;

/// A box, and the number of the item in it.
pub type Entry = (Bounds, u32);

pub fn around(entries: &[Entry]) -> Bounds {
    let boxes = entries.iter().map(|entry| entry.0);
    boxes.fold(Bounds::EMPTY, Bounds::union)
}

/// Reorders two or more entries, and returns how many go into the first half. With `evenly`, or if
/// their centres coincide, that is half of them.
pub fn partition(entries: &mut [Entry], evenly: bool) -> usize {
    let centres = Bounds::around(entries.iter().map(|entry| entry.0.centre()));
    let bin = |entry: &Entry, axis: usize| {
        let fraction = (entry.0.centre()[axis] - centres.min[axis]) / centres.size()[axis];
        ((fraction * BINS as f64) as usize).min(BINS - 1)
    };
    let cheapest_along = |axis: usize| {
        let mut bins = [(Bounds::EMPTY, 0); BINS];
        for entry in &*entries {
            let (bounds, count) = &mut bins[bin(entry, axis)];
            (*bounds, *count) = (bounds.union(entry.0), *count + 1);
        }
        let (below, above) = (running_costs(bins.iter()), running_costs(bins.iter().rev()));
        let cuts =
            (1..BINS).filter_map(|cut| Some((below[cut - 1]? + above[BINS - 1 - cut]?, axis, cut)));
        cuts.min_by(|a, b| a.0.total_cmp(&b.0))
    };
    let cheapest = (0..3)
        .filter(|_| !evenly)
        .filter_map(cheapest_along)
        .min_by(|a, b| a.0.total_cmp(&b.0));
    let Some((_, axis, cut)) = cheapest else {
        return entries.len() / 2;
    };
    let mut first_half = 0;
    for index in 0..entries.len() {
        if bin(&entries[index], axis) < cut {
            entries.swap(first_half, index);
            first_half += 1;
        }
    }
    first_half
}

/// For each bin, the cost of one child that holds it and all before it; `None` if they are empty.
fn running_costs<'a>(bins: impl Iterator<Item = &'a (Bounds, usize)>) -> [Option<f64>; BINS] {
    let (mut costs, mut all, mut total) = ([None; BINS], Bounds::EMPTY, 0);
    for (cost, &(bounds, count)) in costs.iter_mut().zip(bins) {
        (all, total) = (all.union(bounds), total + count);
        let [x, y, z] = all.size();
        *cost = (total > 0).then(|| (x * y + y * z + z * x) * total.div_ceil(LANES) as f64);
    }
    costs
}
