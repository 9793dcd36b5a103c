//! The choices or arrangements of some items, by their number and their sum.
//!
//! A letter with c copies multiplies the table by 1 + y + … + yᶜ, where y is one item of its value;
//! for arrangements, each term also chooses the places. The constant is 1, so a letter can be
//! divided out again, and a rank needs no more memory than a count. Only sums that occur are stored.

use std::ops::RangeInclusive;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use super::window::{Addends, SumWindow};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::math::numbers::{binomial, natural};

/// Sums, ascending, each with its number of ways.
type SumRow = Vec<(i64, BigInt)>;

#[derive(Clone)]
pub struct SumTable {
    /// By the number of items.
    rows: Vec<SumRow>,
    /// For each letter, as the table sees it.
    values: Vec<i64>,
    /// No greater sum is stored.
    top: i64,
    /// If the window is near the greatest sums, values are measured down from this one.
    summit: Option<i64>,
    is_arranged: bool,
}

impl SumTable {
    /// A table with no letter in it yet, that serves the windows of these sizes.
    pub fn empty(addends: &Addends, sizes: RangeInclusive<Size>, is_arranged: bool) -> Self {
        let greatest = addends.values.last().copied().unwrap_or(0);
        let (mut last, mut top, mut top_from_summit) = (0, 0, 0);
        for size in sizes {
            let window = addends.window(size);
            if !window.is_empty() {
                last = size as usize;
                top = top.max(window.high);
                top_from_summit = top_from_summit.max(i64::from(size) * greatest - window.low);
            }
        }
        let summit = (top_from_summit < top).then_some(greatest);
        let measured = |&value: &i64| summit.map_or(value, |summit| summit - value);
        let mut rows = vec![Vec::new(); last + 1];
        rows[0].push((0, BigInt::ONE));
        Self {
            rows,
            values: addends.values.iter().map(measured).collect(),
            top: top.min(top_from_summit),
            summit,
            is_arranged,
        }
    }

    /// A bound on the entries once every letter is in.
    pub fn most_entries(&self, addends: &Addends) -> f64 {
        let (mut entries, mut choices) = (0.0, 1.0f64);
        for size in 0..self.rows.len() {
            let sums = self
                .measured(size, addends.extremes(size as Size))
                .within(0, self.top);
            entries += choices.min((sums.high - sums.low + 1).max(0) as f64);
            choices *= (addends.items() - size) as f64 / (size + 1) as f64;
        }
        entries
    }

    fn measured(&self, size: usize, window: SumWindow) -> SumWindow {
        match self.summit {
            Some(summit) => window.less(size as i64 * summit).negated(),
            None => window,
        }
    }

    /// The ways to give so many of some places to one letter.
    fn placings(&self, places: usize, copies: usize) -> BigInt {
        match self.is_arranged {
            true => binomial(places as u32, copies as u32).into(),
            false => BigInt::ONE,
        }
    }

    /// Adds to a row, or takes from it, the lower rows with copies of a letter.
    fn carry(
        &mut self,
        size: usize,
        letter: usize,
        most: u32,
        sign: i32,
        control: &Control,
    ) -> Result<()> {
        for copies in 1..=size.min(most as usize) {
            control.check()?;
            let factor = self.placings(size, copies) * sign;
            let (lower, rest) = self.rows.split_at_mut(size);
            let shift = copies as i64 * self.values[letter];
            let source = &lower[size - copies];
            let fitting = source.partition_point(|(sum, _)| sum + shift <= self.top);
            add_shifted(&mut rest[0], &source[..fitting], shift, &factor);
        }
        Ok(())
    }

    pub fn add(&mut self, letter: usize, copies: u32, control: &Control) -> Result<()> {
        (1..self.rows.len())
            .rev()
            .try_for_each(|size| self.carry(size, letter, copies, 1, control))
    }

    pub fn remove(&mut self, letter: usize, copies: u32, control: &Control) -> Result<()> {
        (1..self.rows.len()).try_for_each(|size| self.carry(size, letter, copies, -1, control))
    }

    /// Forgets the rows of more items.
    pub fn keep_up_to(&mut self, size: usize) {
        self.rows.truncate(size + 1);
    }

    fn entries(&self, size: usize, window: SumWindow) -> std::ops::Range<usize> {
        let (row, window) = (&self.rows[size], self.measured(size, window));
        let start = row.partition_point(|(sum, _)| *sum < window.low);
        start..start + row[start..].partition_point(|(sum, _)| *sum <= window.high)
    }

    pub fn count(&self, size: usize, window: SumWindow) -> BigUint {
        let Some(row) = self.rows.get(size) else {
            return BigUint::ZERO;
        };
        natural(
            row[self.entries(size, window)]
                .iter()
                .map(|(_, ways)| ways)
                .sum(),
        )
    }

    /// For many questions on one table.
    pub fn accumulated(&self) -> RunningSums<'_> {
        let running = |row: &SumRow| {
            let mut totals = vec![BigInt::ZERO];
            for (_, ways) in row {
                totals.push(&totals[totals.len() - 1] + ways);
            }
            totals
        };
        RunningSums {
            table: self,
            totals: self.rows.iter().map(running).collect(),
        }
    }
}

/// Entries that become zero are dropped.
fn add_shifted(row: &mut SumRow, source: &[(i64, BigInt)], shift: i64, factor: &BigInt) {
    let (is_plus, is_minus) = (factor.is_one(), (-factor).is_one());
    let mut fresh = Vec::new();
    let mut place = 0;
    for (sum, ways) in source {
        while row.get(place).is_some_and(|(own, _)| *own < sum + shift) {
            place += 1;
        }
        match row.get_mut(place).filter(|(own, _)| *own == sum + shift) {
            Some((_, own)) if is_plus => *own += ways,
            Some((_, own)) if is_minus => *own -= ways,
            Some((_, own)) => *own += ways * factor,
            None => fresh.push((sum + shift, ways * factor)),
        }
    }
    if !fresh.is_empty() {
        // Two ascending runs, which the sort merges in one pass.
        row.append(&mut fresh);
        row.sort_by_key(|&(sum, _)| sum);
    }
    if !is_plus {
        row.retain(|(_, ways)| !ways.is_zero());
    }
}

pub struct RunningSums<'a> {
    table: &'a SumTable,
    totals: Vec<Vec<BigInt>>,
}

impl RunningSums<'_> {
    /// The count of a size and a window if a letter of this value had one copy less than it has.
    pub fn with_one_less(
        &self,
        size: usize,
        window: SumWindow,
        value: i64,
        copies: u32,
    ) -> BigUint {
        let table = self.table;
        // Entry j: the ways for all but j items without the letter, if those j are its copies.
        let mut without = vec![BigInt::ZERO; size + 1];
        for taken in (0..=size).rev() {
            let rest = size - taken;
            let entries = table.entries(rest, window.less(taken as i64 * value));
            let mut ways = &self.totals[rest][entries.end] - &self.totals[rest][entries.start];
            for more in 1..=rest.min(copies as usize) {
                ways -= table.placings(rest, more) * &without[taken + more];
            }
            without[taken] = ways;
        }
        let allowed = without.iter().enumerate().take(copies as usize);
        natural(
            allowed
                .map(|(taken, ways)| table.placings(size, taken) * ways)
                .sum(),
        )
    }
}
