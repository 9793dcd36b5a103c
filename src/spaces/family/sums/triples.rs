//! The triples of items with each sum, for the last three places of permutations whose items have
//! gaps. Few items then have a part in any triple, and the others need not be tried.

use rustc_hash::FxHashMap;

use super::offer::SumOffer;
use super::window::{Addends, SumWindow};
use crate::base::control::{Control, FastPath};
use crate::base::limits::Size;

/// The lists are forgotten once they hold so many. Speed only.
const MOST_TRIPLES: usize = 1 << 20;

pub struct Triples {
    offer: SumOffer,
    /// By the least sum of the window. The letters of each triple ascend.
    lists: FxHashMap<i64, Vec<[u32; 3]>>,
    kept: usize,
    /// The copies of each letter that a prefix leaves; between calls, all.
    left: Vec<u32>,
    letters: Vec<u32>,
}

fn triples(offer: &mut SumOffer, window: SumWindow, control: &Control) -> Vec<[u32; 3]> {
    let mut triples = Vec::new();
    let mut first = offer.reach.first(0, 3, window, control);
    while let Some(a) = first {
        let window_of_two = window.less(offer.reach.value(a));
        let mut second = offer.reach.first(a + 1, 2, window_of_two, control);
        while let Some(b) = second {
            let window_of_one = window_of_two.less(offer.reach.value(b));
            let mut third = offer.reach.first(b + 1, 1, window_of_one, control);
            while let Some(c) = third {
                triples.push([a, b, c].map(|index| offer.letters[index]));
                third = offer.reach.first(offer.after(c), 1, window_of_one, control);
            }
            second = offer.reach.first(offer.after(b), 2, window_of_two, control);
        }
        first = offer.reach.first(offer.after(a), 3, window, control);
    }
    triples
}

impl Triples {
    /// None unless they would pay: the items have gaps, a list is short, and most of it is unused.
    pub fn new(addends: &Addends, size: Size, control: &Control) -> Option<Self> {
        let (items, window) = (addends.items(), addends.window(size));
        let most_in_list =
            (items as f64).powi(2) * (window.high - window.low + 1).min(items as i64) as f64 / 6.0;
        if size < 4
            || 2 * size as usize > items
            || most_in_list > MOST_TRIPLES as f64
            || !control.allows(FastPath::Tails)
        {
            return None;
        }
        let offer = SumOffer::new(addends);
        (!offer.reach.is_dense(window)).then(|| Self {
            offer,
            lists: FxHashMap::default(),
            kept: 0,
            left: addends.content.clone(),
            letters: Vec::new(),
        })
    }

    /// Fills a pool with the items that a prefix leaves and that are in a triple with a wanted sum.
    pub fn fill(
        &mut self,
        pool: &mut Vec<u32>,
        prefix: &[u32],
        window: SumWindow,
        control: &Control,
    ) {
        if self.kept > MOST_TRIPLES {
            self.lists.clear();
            self.kept = 0;
        }
        let list = self.lists.entry(window.low).or_insert_with(|| {
            let list = triples(&mut self.offer, window, control);
            self.kept += list.len() + 4;
            list
        });
        let left = &mut self.left;
        prefix.iter().for_each(|&letter| left[letter as usize] -= 1);
        self.letters.clear();
        for &[a, b, c] in list.iter() {
            let [has_a, has_b, has_c] = [a, b, c].map(|letter| left[letter as usize]);
            if has_a > 0
                && has_b > u32::from(a == b)
                && has_c > u32::from(a == c) + u32::from(b == c)
            {
                self.letters.extend([a, b, c]);
            }
        }
        self.letters.sort_unstable();
        self.letters.dedup();
        pool.clear();
        for &letter in &self.letters {
            pool.extend(std::iter::repeat_n(
                letter,
                left[letter as usize].min(3) as usize,
            ));
        }
        prefix.iter().for_each(|&letter| left[letter as usize] += 1);
    }
}
