//! Interpolating between the records of one surface, to give each pixel its light.
//!
//! The interpolation is bilinear, except that each record lies at the centroid of what it covers and
//! is weighted by its area.

use super::{Light, Record, record_of};
use crate::drawing::lit::banded_grid::BandedGrid;
use crate::drawing::lit::block::{BLOCK, pixel_centre};
use crate::drawing::lit::tracer::SurfaceId;
use crate::geometry::greater;

/// The records of one surface in a block and in the eight blocks around it.
pub struct Neighbourhood<'a> {
    /// The record of the middle block.
    pub(super) own: &'a Record,
    /// By row and then by column.
    records: [[Option<&'a Record>; 3]; 3],
}

impl<'a> Neighbourhood<'a> {
    /// The block must have a region of `surface`.
    pub fn around(
        grid: &'a BandedGrid<Vec<Record>>,
        [x, y]: [usize; 2],
        surface: SurfaceId,
    ) -> Self {
        let mut records = [[None; 3]; 3];
        for (down, row) in records.iter_mut().enumerate() {
            for (right, record) in row.iter_mut().enumerate() {
                let at = [(x + right).wrapping_sub(1), (y + down).wrapping_sub(1)];
                *record = grid.get(at).and_then(|block| record_of(surface, block));
            }
        }
        let own = records[1][1].expect("every region has a record");
        Self { own, records }
    }

    /// The light at a pixel of the middle block, as a fraction of the unshadowed light there. It comes
    /// from the records of the four nearest blocks.
    #[inline]
    pub fn light(&self, pixel: usize) -> Light {
        let [x, y] = pixel_centre(pixel);
        let mut sum = Light::zeros();
        let mut total = 0.;
        for row in nearest_two(y) {
            for column in nearest_two(x) {
                if let Some(record) = self.records[row][column] {
                    let across = nearness(x, column, record.centroid[0]);
                    let down = nearness(y, row, record.centroid[1]);
                    let weight = record.area * across * down;
                    sum += record.light * weight;
                    total += weight;
                }
            }
        }
        // The middle block's own record is always within reach, so the total is not 0.
        sum * total.recip()
    }
}

/// Along one axis of a neighbourhood, the two blocks whose centres lie on either side of a place in the middle one.
#[inline]
fn nearest_two(place: f64) -> [usize; 2] {
    if 2. * place < BLOCK as f64 {
        [0, 1]
    } else {
        [1, 2]
    }
}

/// A record's weight along one axis, which falls to nothing at a distance of one block. `place` is in
/// pixels from the start of the middle block. `centroid` is in pixels from the start of the record's own
/// `block`, which is 0, 1 or 2.
#[inline]
fn nearness(place: f64, block: usize, centroid: f64) -> f64 {
    let side = BLOCK as f64;
    let block_start = [-side, 0., side][block];
    greater(side - (block_start + centroid - place).abs(), 0.)
}
