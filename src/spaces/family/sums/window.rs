//! A range of sums, and the integers that are added up.

use std::ops::RangeInclusive;

use num_integer::Integer;

use crate::base::limits::Size;

/// The sums from `low` to `high`; there may be none.
#[derive(Clone, Copy)]
pub struct SumWindow {
    pub low: i64,
    pub high: i64,
}

impl SumWindow {
    pub fn contains(self, sum: i64) -> bool {
        self.low <= sum && sum <= self.high
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    /// What is left for the other items.
    #[inline]
    pub fn less(self, taken: i64) -> Self {
        Self {
            low: self.low - taken,
            high: self.high - taken,
        }
    }

    pub fn negated(self) -> Self {
        Self {
            low: -self.high,
            high: -self.low,
        }
    }

    pub fn within(self, low: i64, high: i64) -> Self {
        Self {
            low: self.low.max(low),
            high: self.high.min(high),
        }
    }
}

/// Items of the form `least` + `unit`·value, with the greatest unit that serves. Values are what is
/// added up: evenly spaced items become 0, 1, 2, and so on.
pub struct Addends {
    /// For each letter, ascending from 0.
    pub values: Vec<i64>,
    pub content: Vec<u32>,
    /// Entry k: the least sum of the values of k items.
    least_sums: Vec<i64>,
    least: i64,
    unit: i64,
    /// Of the items themselves.
    pub wanted: SumWindow,
}

impl Addends {
    /// The items are distinct and ascending.
    pub fn new(items: &[i64], content: Vec<u32>, wanted: &RangeInclusive<i64>) -> Self {
        let least = items.first().copied().unwrap_or(0);
        let unit = items
            .iter()
            .fold(0, |unit, item| (item - least).gcd(&unit))
            .max(1);
        let values: Vec<i64> = items.iter().map(|item| (item - least) / unit).collect();
        let mut least_sums = vec![0];
        for (value, &copies) in values.iter().zip(&content) {
            for _ in 0..copies {
                least_sums.push(least_sums[least_sums.len() - 1] + value);
            }
        }
        Self {
            values,
            content,
            least_sums,
            least,
            unit,
            wanted: SumWindow {
                low: *wanted.start(),
                high: *wanted.end(),
            },
        }
    }

    pub fn items(&self) -> usize {
        self.least_sums.len() - 1
    }

    pub fn are_distinct(&self) -> bool {
        self.values.len() == self.items()
    }

    pub fn are_evenly_spaced(&self) -> bool {
        self.are_distinct()
            && self
                .values
                .last()
                .is_none_or(|&last| last as usize + 1 == self.items())
    }

    pub fn item(&self, letter: u32) -> i64 {
        self.least + self.unit * self.values[letter as usize]
    }

    /// The least and the greatest sum of the values of so many items.
    pub fn extremes(&self, size: Size) -> SumWindow {
        let (size, items) = (size as usize, self.items());
        SumWindow {
            low: self.least_sums[size],
            high: self.least_sums[items] - self.least_sums[items - size],
        }
    }

    /// The sums that are wanted of the values of so many items, between their extremes.
    pub fn window(&self, size: Size) -> SumWindow {
        let shifted = self.wanted.less(i64::from(size) * self.least);
        let scaled = SumWindow {
            low: Integer::div_ceil(&shifted.low, &self.unit),
            high: Integer::div_floor(&shifted.high, &self.unit),
        };
        let extremes = self.extremes(size);
        scaled.within(extremes.low, extremes.high)
    }
}
