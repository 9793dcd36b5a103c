//! Whether some of a sorted list of values can make a sum in a window.
//!
//! From the least choice to the greatest, one value at a time can move to its neighbour. So if no
//! gap is wider than the window, the two extremes decide. Otherwise it is a search that remembers,
//! and so does no more than a table of numbers and sums would.

use rustc_hash::FxHashMap;

use super::window::SumWindow;
use crate::base::control::Control;
use crate::base::limits::deep;

/// Answers are forgotten once there are so many. Speed only.
const MOST_ANSWERS: usize = 1 << 21;

/// Every window that is asked about has the same width.
#[derive(Default)]
pub struct Reach {
    values: Vec<i64>,
    /// Entry i: the sum of the first i values.
    sums: Vec<i64>,
    widest_gap: i64,
    /// By the number of values and the least sum: the starts before the first number succeed, and
    /// those from the second on fail.
    answers: FxHashMap<(usize, i64), (usize, usize)>,
    /// Set once the control has failed. From then on nothing is found.
    is_stopped: bool,
}

impl Reach {
    pub fn offer(&mut self, ascending: impl Iterator<Item = i64>) {
        self.values.clear();
        self.values.extend(ascending);
        self.sums.clear();
        self.sums.push(0);
        self.sums.extend(self.values.iter().scan(0, |sum, value| {
            *sum += value;
            Some(*sum)
        }));
        let gaps = self.values.windows(2).map(|pair| pair[1] - pair[0]);
        self.widest_gap = gaps.max().unwrap_or(0);
        self.answers.clear();
    }

    #[inline]
    pub fn value(&self, index: usize) -> i64 {
        self.values[index]
    }

    /// The first index from `from` on that starts so many values, at least one, with a wanted sum.
    #[inline]
    pub fn first(
        &mut self,
        from: usize,
        wanted: usize,
        window: SumWindow,
        control: &Control,
    ) -> Option<usize> {
        self.first_before(from, usize::MAX, wanted, window, control)
            .filter(|_| !self.is_stopped)
    }

    pub fn is_stopped(&self) -> bool {
        self.is_stopped
    }

    /// Whether no gap between values lets a sum jump over the window.
    #[inline]
    pub fn is_dense(&self, window: SumWindow) -> bool {
        window.high - window.low + 1 >= self.widest_gap
    }

    #[inline]
    fn first_before(
        &mut self,
        from: usize,
        end: usize,
        wanted: usize,
        window: SumWindow,
        control: &Control,
    ) -> Option<usize> {
        let items = self.values.len();
        let end = end.min((items + 1).checked_sub(wanted)?);
        let too_small = window.low - (self.sums[items] - self.sums[items + 1 - wanted]);
        let mut index = from;
        if index < end && self.values[index] < too_small {
            index += self.values[from..end].partition_point(|&value| value < too_small);
        }
        let is_dense = self.is_dense(window);
        while index < end && self.sums[index + wanted] - self.sums[index] <= window.high {
            let value = self.values[index];
            if wanted == 1
                || is_dense
                || self.can(index + 1, wanted - 1, window.less(value), control)
            {
                return Some(index);
            }
            while index < end && self.values[index] == value {
                index += 1;
            }
        }
        None
    }

    fn can(&mut self, from: usize, wanted: usize, window: SumWindow, control: &Control) -> bool {
        if wanted == 1 {
            let first = from + self.values[from..].partition_point(|&value| value < window.low);
            return self
                .values
                .get(first)
                .is_some_and(|&value| value <= window.high);
        }
        let key = (wanted, window.low);
        let (succeeds, fails) = self.answers.get(&key).copied().unwrap_or((0, usize::MAX));
        if from < succeeds || from >= fails {
            return from < succeeds;
        }
        self.is_stopped |= control.check().is_err();
        if self.is_stopped {
            return false;
        }
        let found = deep(|| self.first_before(from, fails, wanted, window, control));
        if self.answers.len() == MOST_ANSWERS {
            self.answers.clear();
        }
        let known = found.map_or((succeeds, from), |index| (index + 1, fails));
        self.answers.insert(key, known);
        found.is_some()
    }
}
