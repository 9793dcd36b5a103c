//! The numbers of letters that a content or the columns still ask for.
//!
//! Invariant: the cells of a column add up to the number of its places that are still empty.

use std::ops::RangeInclusive;

use super::rules::{Demands, Letter};

/// The numbers of letters still wanted in each column. The letters with no number of their own
/// share one.
#[derive(Clone)]
pub struct Quota {
    /// For each place, where its column starts in `left`.
    columns: Vec<usize>,
    /// For each letter, its cell in a column.
    cells: Vec<usize>,
    left: Vec<u32>,
}

impl Quota {
    /// None if no word of this length has these numbers.
    pub fn new(demands: &Demands, width: usize, length: usize) -> Option<Self> {
        if !length.is_multiple_of(width) {
            return None;
        }
        let letters = demands.len();
        let has_free_letter = demands.iter().any(Option::is_none);
        let mut left = Vec::new();
        for column in 0..width {
            let mut spare = (length / width) as u32;
            for numbers in demands {
                let number = numbers.as_ref().map_or(0, |numbers| numbers[column]);
                spare = spare.checked_sub(number)?;
                left.push(number);
            }
            if spare > 0 && !has_free_letter {
                return None;
            }
            left.push(spare);
        }
        let mut cells = vec![letters; letters];
        for (letter, numbers) in demands.iter().enumerate() {
            if numbers.is_some() {
                cells[letter] = letter;
            }
        }
        let columns = (0..length)
            .map(|place| place % width * (letters + 1))
            .collect();
        Some(Self {
            columns,
            cells,
            left,
        })
    }

    #[inline(always)]
    pub fn cell(&mut self, place: usize, letter: Letter) -> &mut u32 {
        &mut self.left[self.columns[place] + self.cells[letter as usize]]
    }

    pub fn left(&self) -> &[u32] {
        &self.left
    }
}

/// The same for bounds on the content.
///
/// Invariant: no more letters are owed than places are empty, so no prefix is a dead end for this
/// reason.
#[derive(Clone)]
pub struct Allowance {
    bounds: Vec<RangeInclusive<u32>>,
    used: Vec<u32>,
    /// The empty places that no lower bound needs.
    spare: u32,
}

impl Allowance {
    /// None if no word of this length is within the bounds.
    pub fn new(bounds: &[RangeInclusive<u32>], length: u32) -> Option<Self> {
        let (mut spare, mut room) = (length, 0u32);
        for range in bounds {
            spare = spare.checked_sub(*range.start())?;
            room = room.saturating_add(*range.end());
        }
        (room >= length).then(|| Self {
            bounds: bounds.to_vec(),
            used: vec![0; bounds.len()],
            spare,
        })
    }

    #[inline(always)]
    fn is_owed(&self, letter: Letter) -> bool {
        self.used[letter as usize] < *self.bounds[letter as usize].start()
    }

    #[inline(always)]
    pub fn allows(&self, letter: Letter) -> bool {
        self.is_owed(letter)
            || (self.spare > 0 && self.used[letter as usize] < *self.bounds[letter as usize].end())
    }

    #[inline(always)]
    pub fn take(&mut self, letter: Letter) {
        self.spare -= u32::from(!self.is_owed(letter));
        self.used[letter as usize] += 1;
    }

    #[inline(always)]
    pub fn give_back(&mut self, letter: Letter) {
        self.used[letter as usize] -= 1;
        self.spare += u32::from(!self.is_owed(letter));
    }

    pub fn used(&self) -> &[u32] {
        &self.used
    }
}
