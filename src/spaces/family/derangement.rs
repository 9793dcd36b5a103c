//! The permutations of a multiset that agree with its sorted items at no place, in lexicographic
//! order.
//!
//! By Hall's theorem, a prefix can be finished unless some letter has more copies left than there
//! are places open to it. So the listing meets no dead end. Cost of a rank: about n² operations on
//! big integers, times the greatest multiplicity and the number of different ones.

use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use num_bigint::{BigInt, BigUint};

use super::order::{FamilyOrder, Steps};
use super::permutation::all_items;
use super::rooks::{LetterLeft, Rooks};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::math::numbers::{factorial, falls_in, natural, small_uniform_below};
use crate::spaces::space::Random;

/// Shuffles tried for each item before a draw takes a rank instead. Speed only.
const SHUFFLES_PER_ITEM: usize = 200;

pub struct Derangements {
    home: Arc<Homes>,
    count: OnceLock<BigUint>,
}

/// The sorted items, which no member agrees with.
struct Homes {
    items: Vec<u32>,
    content: Vec<u32>,
    /// For each letter, the place after its last.
    ends: Vec<usize>,
    most_copies: usize,
}

/// Past the place in hand, the items that are left stand in ascending order.
struct Derangement {
    home: Arc<Homes>,
    items: Vec<u32>,
    left: Vec<u32>,
}

/// The map d ↦ a·d + b from the derangements of `first` − 1 distinct items to those of `last`, by
/// dₙ = n dₙ₋₁ + (−1)ⁿ. It is composed in halves, so that the products are balanced.
fn subfactorial_steps(first: u32, last: u32) -> (BigInt, BigInt) {
    if first == last {
        return (first.into(), BigInt::from(1 - 2 * i64::from(first % 2)));
    }
    let middle = first.midpoint(last);
    let (a, b) = subfactorial_steps(first, middle);
    let (c, d) = subfactorial_steps(middle + 1, last);
    (a * &c, b * c + d)
}

impl Derangements {
    pub fn new(content: Vec<u32>) -> Self {
        let items: Vec<u32> = all_items(&content).collect();
        let ends =
            (0..content.len() as u32).map(|letter| items.partition_point(|&item| item <= letter));
        let home = Homes {
            ends: ends.collect(),
            most_copies: content.iter().copied().max().unwrap_or(0) as usize,
            items,
            content,
        };
        Self {
            home: Arc::new(home),
            count: OnceLock::new(),
        }
    }

    /// The letters before any is placed, their polynomial, and the orders of their copies.
    fn start(&self, control: &Control) -> Result<(Vec<LetterLeft>, Rooks, BigUint)> {
        let items = self.home.items.len() as f64;
        control.reserve(
            items * items * items.log2().max(1.0) / 4.0,
            "ranking these derangements",
        )?;
        let whole = |&copies: &u32| LetterLeft {
            barred: copies,
            copies,
        };
        let letters: Vec<LetterLeft> = self.home.content.iter().map(whole).collect();
        let rooks = Rooks::new(&letters, control)?;
        let orders = self.home.content.iter().map(|&copies| factorial(copies));
        Ok((letters, rooks, orders.product()))
    }

    fn count(&self, control: &Control) -> Result<BigUint> {
        let items = self.home.items.len() as u32;
        if self.home.most_copies <= 1 {
            return Ok(natural(subfactorial_steps(0, items).1));
        }
        if let Some(count) = self.count.get() {
            return Ok(count.clone());
        }
        let (_, rooks, orders) = self.start(control)?;
        let count = rooks.arrangements(items, control)? / orders;
        Ok(self.count.get_or_init(|| count).clone())
    }

    /// Chooses the letters in turn. `take` is told how many members go on with a letter at a place.
    fn decide(
        &self,
        control: &Control,
        mut take: impl FnMut(usize, u32, &BigUint) -> bool,
    ) -> Result<Vec<u32>> {
        let (mut letters, mut rooks, mut orders) = self.start(control)?;
        let homes = &self.home.items;
        let _task = control.task(homes.len() as u64, false);
        let mut word = Vec::new();
        for (place, &home) in homes.iter().enumerate() {
            let old = letters[home as usize];
            letters[home as usize].barred -= 1;
            rooks.replace(old, letters[home as usize], control)?;
            // Letters of which the same is left go on in equally many ways.
            let mut known: Vec<(LetterLeft, Rooks, BigUint)> = Vec::new();
            for (letter, left) in (0..).zip(&mut letters) {
                if letter == home || left.copies == 0 {
                    continue;
                }
                let kind = known
                    .iter()
                    .position(|(other, ..)| other == left)
                    .unwrap_or(known.len());
                if kind == known.len() {
                    let mut after = rooks.clone();
                    after.replace(
                        *left,
                        LetterLeft {
                            copies: left.copies - 1,
                            ..*left
                        },
                        control,
                    )?;
                    let told_apart =
                        after.arrangements((homes.len() - place - 1) as u32, control)?;
                    known.push((*left, after, told_apart * left.copies / &orders));
                }
                if take(place, letter, &known[kind].2) {
                    rooks = known.swap_remove(kind).1;
                    orders /= left.copies;
                    left.copies -= 1;
                    word.push(letter);
                    break;
                }
            }
            control.advance(1);
        }
        Ok(word)
    }
}

impl FamilyOrder for Derangements {
    fn counts(&self, _: RangeInclusive<Size>, control: &Control) -> Result<Vec<BigUint>> {
        Ok(vec![self.count(control)?])
    }

    fn has_objects(&self, _: Size, _: &Control) -> Result<bool> {
        Ok(2 * self.home.most_copies <= self.home.items.len())
    }

    fn unrank(&self, _: Size, mut rank: BigUint, control: &Control) -> Result<Box<dyn Steps>> {
        let mut derangement = Derangement {
            home: Arc::clone(&self.home),
            items: self.home.items.clone(),
            left: self.home.content.clone(),
        };
        if rank == BigUint::ZERO {
            for place in 0..derangement.items.len() {
                control.check()?;
                derangement.fill(place, place);
            }
        } else {
            derangement.items = self.decide(control, |_, _, count| falls_in(&mut rank, count))?;
            derangement.left.fill(0);
        }
        Ok(Box::new(derangement))
    }

    fn objection(&self, word: &[u32]) -> Option<(Option<usize>, String)> {
        let place = word
            .iter()
            .zip(&self.home.items)
            .position(|(a, b)| a == b)?;
        Some((
            Some(place),
            "the sorted items have this one here too".to_owned(),
        ))
    }

    fn rank(&self, word: &[u32], control: &Control) -> Result<BigUint> {
        let mut rank = BigUint::ZERO;
        self.decide(control, |place, letter, count| {
            if letter < word[place] {
                rank += count;
            }
            letter == word[place]
        })?;
        Ok(rank)
    }

    /// One shuffle in e is a derangement of distinct items.
    fn guess(&self, _: Size, random: &mut Random, control: &Control) -> Result<Option<Vec<u32>>> {
        let homes = &self.home.items;
        let mut items = homes.clone();
        for _ in 0..SHUFFLES_PER_ITEM * items.len() {
            control.check()?;
            let is_deranged = (0..items.len()).all(|place| {
                let later = small_uniform_below((items.len() - place) as u64, random);
                items.swap(place, place + later as usize);
                items[place] != homes[place]
            });
            if is_deranged {
                return Ok(Some(items));
            }
        }
        Ok(None)
    }
}

impl Derangement {
    /// Whether the letters that are left fit the places from this one on.
    #[inline]
    fn can_finish(&self, place: usize) -> bool {
        let home = &*self.home;
        let places = home.items.len() - place;
        if places == 0 || places >= 2 * home.most_copies {
            return true;
        }
        let mut start = place;
        (home.items[place] as usize..home.ends.len()).all(|letter| {
            let barred = home.ends[letter] - std::mem::replace(&mut start, home.ends[letter]);
            self.left[letter] as usize + barred <= places
        })
    }

    /// Fills a place with the first item from `from` on that can stand there; false if none can.
    #[inline]
    fn fill(&mut self, place: usize, from: usize) -> bool {
        let mut tried = None;
        for index in from..self.items.len() {
            let letter = self.items[index];
            if letter == self.home.items[place] || tried.replace(letter) == Some(letter) {
                continue;
            }
            self.left[letter as usize] -= 1;
            if self.can_finish(place + 1) {
                for later in (place..index).rev() {
                    self.items.swap(later, later + 1);
                }
                return true;
            }
            self.left[letter as usize] += 1;
        }
        false
    }
}

impl Steps for Derangement {
    fn word(&self) -> &[u32] {
        &self.items
    }

    fn step(&mut self, _: &Control) -> Option<usize> {
        for place in (0..self.items.len()).rev() {
            let letter = self.items[place];
            self.left[letter as usize] += 1;
            let mut greater = place + 1;
            while self.items.get(greater).is_some_and(|&next| next <= letter) {
                self.items.swap(greater - 1, greater);
                greater += 1;
            }
            if self.fill(place, greater) {
                for later in place + 1..self.items.len() {
                    let is_filled = self.fill(later, later);
                    debug_assert!(is_filled);
                }
                return Some(place);
            }
        }
        None
    }
}
