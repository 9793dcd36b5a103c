//! Stepping through the permutations with a sum.
//!
//! Each place has a *pool*: the unused items that are not plainly too small or too large for it and
//! the places after it. A prefix is kept only if its pool can meet the sum.

use std::sync::Arc;

use super::reach::Reach;
use super::triples::Triples;
use super::window::{Addends, SumWindow};
use crate::base::control::Control;
use crate::base::limits::Size;
use crate::spaces::family::order::Steps;
use crate::spaces::family::permutation::all_items;

/// Prefixes that are dropped between looks at whether the user wants to stop.
const DROPS_BETWEEN_CHECKS: u32 = 64;

#[derive(Clone)]
struct PlaceOffer {
    /// Letters, ascending, with their repetitions.
    pool: Vec<u32>,
    /// The index of the letter in hand, at its first copy.
    choice: usize,
    window: SumWindow,
}

pub struct SumArrangement {
    addends: Arc<Addends>,
    places: Vec<PlaceOffer>,
    word: Vec<u32>,
    reach: Reach,
    triples: Option<Triples>,
    /// Room for the next pool of the last two places.
    partners: Vec<u32>,
}

impl SumArrangement {
    fn empty(addends: &Arc<Addends>, size: Size, control: &Control) -> Self {
        let offer = PlaceOffer {
            pool: Vec::new(),
            choice: 0,
            window: addends.window(size),
        };
        let mut places = vec![offer; size as usize];
        if let [first, later @ ..] = &mut places[..] {
            first.pool.extend(all_items(&addends.content));
            if later.is_empty() {
                first
                    .pool
                    .retain(|&letter| first.window.contains(addends.values[letter as usize]));
            }
        }
        Self {
            addends: Arc::clone(addends),
            places,
            word: vec![0; size as usize],
            reach: Reach::default(),
            triples: Triples::new(addends, size, control),
            partners: Vec::new(),
        }
    }

    /// There is one. None if the control fails.
    pub fn first(addends: &Arc<Addends>, size: Size, control: &Control) -> Option<Self> {
        let mut arrangement = Self::empty(addends, size, control);
        (size == 0 || arrangement.settle(0, control).is_some()).then_some(arrangement)
    }

    /// The word is a member.
    pub fn at(addends: &Arc<Addends>, word: Vec<u32>, control: &Control) -> Self {
        let mut arrangement = Self::empty(addends, word.len() as Size, control);
        for (place, &letter) in word.iter().enumerate() {
            if place > 0 {
                arrangement.open(place, control);
            }
            let offer = &mut arrangement.places[place];
            offer.choice = offer.pool.partition_point(|&other| other < letter);
            arrangement.word[place] = letter;
        }
        arrangement
    }

    /// Makes the pool of a place from the one before; false if it cannot meet the sum.
    #[inline]
    fn open(&mut self, place: usize, control: &Control) -> bool {
        let value = |&letter: &u32| self.addends.values[letter as usize];
        let wanted = self.word.len() - place;
        let [before, offer, ..] = &mut self.places[place - 1..] else {
            return false;
        };
        let (items, chosen) = (&before.pool[..], before.choice);
        let window = before.window.less(value(&self.word[place - 1]));
        (offer.choice, offer.window) = (0, window);
        if let (3, Some(triples)) = (wanted, &mut self.triples) {
            triples.fill(&mut offer.pool, &self.word[..place], window, control);
            // A list that was cut short must give no word.
            return !offer.pool.is_empty() && control.check().is_ok();
        }
        if items.len() == wanted + 1 {
            // The pool before meets the sum, and so in any order.
            offer.pool.clear();
            let others = items
                .iter()
                .enumerate()
                .filter(|&(index, _)| index != chosen);
            offer.pool.extend(others.map(|(_, &letter)| letter));
            return true;
        }
        // The pool before has more than `wanted` items.
        let least_others: i64 = items[..wanted - 1].iter().map(value).sum();
        let greatest_others: i64 = items[items.len() + 1 - wanted..].iter().map(value).sum();
        let start = items.partition_point(|letter| value(letter) + greatest_others < window.low);
        offer.pool.clear();
        for (index, letter) in items.iter().enumerate().skip(start) {
            if value(letter) + least_others > window.high {
                break;
            }
            if index != chosen {
                offer.pool.push(*letter);
            }
        }
        if wanted == 2 {
            keep_paired(&mut offer.pool, &mut self.partners, window, value);
        }
        if wanted <= 2 || offer.pool.len() < wanted {
            return offer.pool.len() >= wanted;
        }
        self.reach.offer(offer.pool.iter().map(value));
        self.reach.first(0, wanted, window, control).is_some()
    }

    #[inline]
    fn pass_over(&mut self, place: usize) {
        let offer = &mut self.places[place];
        while offer.pool.get(offer.choice) == Some(&self.word[place]) {
            offer.choice += 1;
        }
    }

    /// Goes to the first word from the choice at a place on, and returns the first place that changed.
    #[inline]
    fn settle(&mut self, mut place: usize, control: &Control) -> Option<usize> {
        let mut changed = place;
        let mut drops = 0u32;
        loop {
            let offer = &self.places[place];
            let Some(&letter) = offer.pool.get(offer.choice) else {
                place = place.checked_sub(1)?;
                changed = changed.min(place);
                self.pass_over(place);
                continue;
            };
            self.word[place] = letter;
            if place + 1 == self.word.len() {
                return Some(changed);
            }
            if self.open(place + 1, control) {
                place += 1;
                continue;
            }
            self.pass_over(place);
            drops = drops.wrapping_add(1);
            if self.reach.is_stopped()
                || (drops.is_multiple_of(DROPS_BETWEEN_CHECKS) && control.check().is_err())
            {
                return None;
            }
        }
    }
}

/// Keeps the items that make a wanted sum with another.
#[inline]
fn keep_paired(
    pool: &mut Vec<u32>,
    kept: &mut Vec<u32>,
    window: SumWindow,
    value: impl Fn(&u32) -> i64,
) {
    kept.clear();
    // The items before `end` are not too large for the one in hand.
    let mut end = pool.len();
    for (index, letter) in pool.iter().enumerate() {
        while end > 0 && value(letter) + value(&pool[end - 1]) > window.high {
            end -= 1;
        }
        let greatest = end.checked_sub(1 + usize::from(end == index + 1));
        if greatest.is_some_and(|partner| value(letter) + value(&pool[partner]) >= window.low) {
            kept.push(*letter);
        }
    }
    std::mem::swap(pool, kept);
}

impl Steps for SumArrangement {
    fn word(&self) -> &[u32] {
        &self.word
    }

    fn step(&mut self, control: &Control) -> Option<usize> {
        let last = self.word.len().checked_sub(1)?;
        self.pass_over(last);
        self.settle(last, control)
    }
}
