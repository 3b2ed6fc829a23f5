//! Averaging each record with its neighbours on the same surface, under a tent filter.
//!
//! Neighbouring blocks are taken in pairs that lie opposite each other about the middle one. A pair
//! counts only if both its blocks show the surface, and both get the same weight. So a steady
//! gradient is not shifted, and beside an edge the filter runs along the edge.

use super::estimate::Estimate;
use super::{Cache, Record, record_of, tent};
use crate::drawing::lit::Spectrum;
use crate::drawing::lit::banded_grid::BandedGrid;
use crate::drawing::lit::tracer::Source;
use crate::geometry::lesser;

impl Cache<'_> {
    /// A block's records, filtered.
    pub fn filter(&self, estimates: &BandedGrid<Estimate>, at: [usize; 2]) -> Vec<Record> {
        let mut records = estimates[at].records.clone();
        for record in &mut records {
            for &source in self.tracer.sources() {
                let light = smoothed(estimates, at, record, source);
                record.light.set_column(source as usize, &light);
            }
        }
        records
    }
}

/// The filtered light of one source on a record of the block `at`.
fn smoothed(
    estimates: &BandedGrid<Estimate>,
    at @ [x, y]: [usize; 2],
    own: &Record,
    source: Source,
) -> Spectrum {
    let reach = estimates[at].level.reach(source);
    let of_source = source as usize;
    let mut total_weight = own.area * tent([0, 0], reach);
    let mut sum = own.light.column(of_source) * total_weight;
    // A pair that would reach off the page is left out.
    let [columns, rows] = estimates.size();
    let across = reach.min(x).min(columns - 1 - x);
    for down in 0..=reach.min(y).min(rows - 1 - y) {
        let below = &estimates.row(y + down)[x - across..=x + across];
        let above = &estimates.row(y - down)[x - across..=x + across];
        // The block's own row is both `below` and `above`. Only the blocks to its right are taken there,
        // or each pair would come twice.
        let first = if down == 0 { across + 1 } else { 0 };
        for index in first..below.len() {
            let one = record_of(own.surface, &below[index].records);
            let opposite = record_of(own.surface, &above[2 * across - index].records);
            if let (Some(one), Some(opposite)) = (one, opposite) {
                let distance = [index.abs_diff(across), down];
                let weight = lesser(one.area, opposite.area) * tent(distance, reach);
                sum += (one.light.column(of_source) + opposite.light.column(of_source)) * weight;
                total_weight += 2. * weight;
            }
        }
    }
    sum / total_weight
}
