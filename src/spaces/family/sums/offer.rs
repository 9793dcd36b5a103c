//! All the items of a family in a row, to be searched for sums.

use super::reach::Reach;
use super::window::Addends;
use crate::spaces::family::permutation::all_items;

pub struct SumOffer {
    pub reach: Reach,
    /// The letter of each item.
    pub letters: Vec<u32>,
    /// For each letter, the index after its last item.
    pub ends: Vec<usize>,
}

impl SumOffer {
    pub fn new(addends: &Addends) -> Self {
        let letters: Vec<u32> = all_items(&addends.content).collect();
        let mut reach = Reach::default();
        reach.offer(
            letters
                .iter()
                .map(|&letter| addends.values[letter as usize]),
        );
        let ends = addends.content.iter().scan(0, |end, &copies| {
            *end += copies as usize;
            Some(*end)
        });
        Self {
            reach,
            letters,
            ends: ends.collect(),
        }
    }

    /// The index of the first item that is greater than this one.
    #[inline]
    pub fn after(&self, index: usize) -> usize {
        self.ends[self.letters[index] as usize]
    }
}
