//! Combinations with a sum, where the items have gaps and most of them lead nowhere.
//!
//! A *pick* is an item at a place, with the sum that is left. Many prefixes come to the same pick,
//! so each remembers the next pick at its own place and the first at the next place. A step then
//! follows links, and searches only where it has not been before.

use rustc_hash::FxHashMap;

use super::offer::SumOffer;
use super::selections::SumSelection;
use super::window::SumWindow;
use crate::base::control::{Control, FastPath};
use crate::spaces::family::order::Steps;

/// Picks are forgotten once there are so many. Speed only.
const MOST_PICKS: usize = 1 << 19;
/// In shorter selections, few prefixes share a pick. Speed only.
const SHORTEST: usize = 4;

const UNKNOWN: u32 = u32::MAX;
const NO_PICK: u32 = u32::MAX - 1;

#[derive(Clone, Copy)]
struct Pick {
    letter: u32,
    alternative: u32,
    following: u32,
}

/// The place, the index of the item, and the least sum from that place on.
type PickKey = (u32, u32, i64);

pub struct LinkedSelection {
    offer: SumOffer,
    width: i64,
    picks: Vec<Pick>,
    keys: Vec<PickKey>,
    numbers: FxHashMap<PickKey, u32>,
    /// The pick of each place.
    path: Vec<u32>,
    word: Vec<u32>,
}

impl LinkedSelection {
    /// The selection itself, unless links would pay.
    pub fn or_plain(selection: SumSelection, control: &Control) -> Box<dyn Steps> {
        let window = selection.windows[0];
        if selection.word.len() < SHORTEST
            || selection.offer.reach.is_dense(window)
            || !control.allows(FastPath::Tails)
        {
            return Box::new(selection);
        }
        let SumSelection {
            offer,
            word,
            windows,
        } = selection;
        let mut keys = Vec::new();
        let mut from = 0;
        for (place, &letter) in word.iter().enumerate() {
            let index = from.max(offer.letters.partition_point(|&other| other < letter));
            keys.push((place as u32, index as u32, windows[place].low));
            from = index + 1;
        }
        let mut linked = Self {
            offer,
            width: window.high - window.low,
            picks: Vec::new(),
            keys: Vec::new(),
            numbers: FxHashMap::default(),
            path: Vec::new(),
            word,
        };
        linked.start_afresh(keys);
        Box::new(linked)
    }

    fn start_afresh(&mut self, path: Vec<PickKey>) {
        self.picks.clear();
        self.keys.clear();
        self.numbers.clear();
        self.path = path.into_iter().map(|key| self.number(key)).collect();
    }

    fn number(&mut self, key: PickKey) -> u32 {
        *self.numbers.entry(key).or_insert_with(|| {
            self.keys.push(key);
            self.picks.push(Pick {
                letter: self.offer.letters[key.1 as usize],
                alternative: UNKNOWN,
                following: UNKNOWN,
            });
            self.picks.len() as u32 - 1
        })
    }

    /// The first pick at a place from an index on.
    fn search(&mut self, place: u32, from: usize, low: i64, control: &Control) -> u32 {
        let window = SumWindow {
            low,
            high: low + self.width,
        };
        let wanted = self.word.len() - place as usize;
        match self.offer.reach.first(from, wanted, window, control) {
            Some(index) => self.number((place, index as u32, low)),
            None => NO_PICK,
        }
    }

    #[inline]
    fn alternative(&mut self, pick: usize, control: &Control) -> u32 {
        if self.picks[pick].alternative == UNKNOWN {
            let (place, index, low) = self.keys[pick];
            let greater = self.offer.after(index as usize);
            self.picks[pick].alternative = self.search(place, greater, low, control);
        }
        self.picks[pick].alternative
    }

    #[inline]
    fn following(&mut self, pick: usize, control: &Control) -> u32 {
        if self.picks[pick].following == UNKNOWN {
            let (place, index, low) = self.keys[pick];
            let left = low - self.offer.reach.value(index as usize);
            self.picks[pick].following = self.search(place + 1, index as usize + 1, left, control);
        }
        self.picks[pick].following
    }
}

impl Steps for LinkedSelection {
    fn word(&self) -> &[u32] {
        &self.word
    }

    fn step(&mut self, control: &Control) -> Option<usize> {
        if self.picks.len() > MOST_PICKS + self.path.len() {
            self.start_afresh(
                self.path
                    .iter()
                    .map(|&pick| self.keys[pick as usize])
                    .collect(),
            );
        }
        let (mut changed, mut pick) = (self.path.len(), NO_PICK);
        while pick == NO_PICK {
            changed = changed.checked_sub(1)?;
            pick = self.alternative(self.path[changed] as usize, control);
        }
        for place in changed..self.path.len() {
            if place > changed {
                pick = self.following(pick as usize, control);
            }
            if self.offer.reach.is_stopped() {
                return None;
            }
            self.path[place] = pick;
            self.word[place] = self.picks[pick as usize].letter;
        }
        Some(changed)
    }
}
