//! The numbers of unlabelled sets by their size and their largest component, in one dense table.
//!
//! It stands in for a state at each pair of sizes, where no condition or mark narrows the sets.
//! Cost: a few operations a cell if a size has few objects, and else one for each that may be taken.

use num_bigint::BigUint;
use num_traits::{One, Zero};

use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::math::numbers::saturate;

pub struct BagTable {
    is_distinct: bool,
    /// One more than the greatest size of a set.
    width: usize,
    /// For each size that has components, from 0: the sets with none larger, of each size from
    /// that one on.
    rows: Vec<(usize, Vec<BigUint>)>,
    /// For each size that has been added, the last row up to it.
    places: Vec<usize>,
    bytes: f64,
}

impl BagTable {
    pub fn new(is_distinct: bool, last: Size) -> Self {
        let mut empty = vec![BigUint::ZERO; last as usize + 1];
        empty[0] = BigUint::ONE;
        Self {
            is_distinct,
            width: empty.len(),
            rows: vec![(0, empty)],
            places: vec![0],
            bytes: 0.0,
        }
    }

    /// The sizes of components below this one have been added.
    pub fn next_size(&self) -> Size {
        self.places.len() as Size
    }

    pub fn get(&self, size: usize, largest: usize) -> &BigUint {
        let (first, row) = &self.rows[self.places[largest.min(size)]];
        &row[size - first]
    }

    /// Adds the components of the next size.
    pub fn add(&mut self, objects: &BigUint, control: &Control) -> Result<()> {
        let part = self.places.len();
        if !objects.is_zero() {
            let row = self.row(part, objects, control)?;
            let bits: u64 = row.iter().map(BigUint::bits).sum();
            self.bytes += 40.0 * row.len() as f64 + bits as f64 / 8.0;
            control.reserve(self.bytes, "ranking sets of this size")?;
            self.rows.push((part, row));
        }
        self.places.push(self.rows.len() - 1);
        Ok(())
    }

    /// The row before times (1 + z^part)^objects, or over (1 − z^part)^objects. With few objects, to
    /// divide by that polynomial is shorter than to multiply by its inverse.
    fn row(&self, part: usize, objects: &BigUint, control: &Control) -> Result<Vec<BigUint>> {
        let fitting = (self.width - 1) / part;
        let divides = !self.is_distinct && saturate(objects) < fitting as u64;
        let mut ways = vec![BigUint::ONE];
        let is_finite = divides || self.is_distinct;
        for taken in 0..if is_finite {
            fitting.min(saturate(objects) as usize)
        } else {
            fitting
        } {
            let choices = if is_finite {
                objects - taken
            } else {
                objects + taken
            };
            ways.push(&ways[taken] * choices / (taken + 1));
        }
        let mut row: Vec<BigUint> = Vec::with_capacity(self.width - part);
        for size in part..self.width {
            control.check()?;
            let (mut added, mut removed) = (self.get(size, part - 1).clone(), BigUint::ZERO);
            for (taken, ways) in ways.iter().enumerate().take(size / part + 1).skip(1) {
                let rest = size - taken * part;
                let rests = match rest.checked_sub(part).filter(|_| divides) {
                    Some(place) => &row[place],
                    None => self.get(rest, part - 1),
                };
                let sum = if divides && taken % 2 == 0 {
                    &mut removed
                } else {
                    &mut added
                };
                if ways.is_one() {
                    *sum += rests;
                } else {
                    *sum += ways * rests;
                }
            }
            row.push(added - removed);
        }
        Ok(row)
    }
}
