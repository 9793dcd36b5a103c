//! Stepping through the combinations with a sum. An item is taken only if the sum can then be met.

use super::offer::SumOffer;
use super::window::{Addends, SumWindow};
use crate::base::control::Control;
use crate::base::limits::Size;
use crate::spaces::family::order::Steps;

pub struct SumSelection {
    pub offer: SumOffer,
    pub word: Vec<u32>,
    /// For each place, the sums that it and the later ones may have.
    pub windows: Vec<SumWindow>,
}

impl SumSelection {
    fn empty(addends: &Addends, size: Size) -> Self {
        Self {
            offer: SumOffer::new(addends),
            word: vec![0; size as usize],
            windows: vec![addends.window(size); size as usize + 1],
        }
    }

    /// None if there is none, or the control fails.
    pub fn first(addends: &Addends, size: Size, control: &Control) -> Option<Self> {
        let mut selection = Self::empty(addends, size);
        let exists = !addends.window(size).is_empty() && selection.fill(0, 0, control).is_some();
        exists.then_some(selection)
    }

    /// The word is a member.
    pub fn at(addends: &Addends, word: Vec<u32>) -> Self {
        let mut selection = Self::empty(addends, word.len() as Size);
        for (place, &letter) in word.iter().enumerate() {
            selection.windows[place + 1] =
                selection.windows[place].less(addends.values[letter as usize]);
        }
        Self { word, ..selection }
    }

    /// Fills the places from one on with the first items from an index on that will do. If the first
    /// place can be filled, all can.
    #[inline]
    fn fill(&mut self, first: usize, mut from: usize, control: &Control) -> Option<()> {
        let reach = &mut self.offer.reach;
        for place in first..self.word.len() {
            let window = self.windows[place];
            let index = reach.first(from, self.word.len() - place, window, control)?;
            self.word[place] = self.offer.letters[index];
            self.windows[place + 1] = window.less(reach.value(index));
            from = index + 1;
        }
        Some(())
    }
}

impl Steps for SumSelection {
    fn word(&self) -> &[u32] {
        &self.word
    }

    fn step(&mut self, control: &Control) -> Option<usize> {
        (0..self.word.len()).rev().find(|&place| {
            let greater = self.offer.ends[self.word[place] as usize];
            self.fill(place, greater, control).is_some()
        })
    }
}
