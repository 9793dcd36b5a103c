//! Subsets by changes of one item: the revolving door (Nijenhuis and Wilf).
//!
//! The greatest item ascends; for each of its values the next descends; the next ascends again, and
//! so on. A rank is an alternating sum of binomials, in which the number of items has no part.

use std::ops::RangeInclusive;

use num_bigint::{BigInt, BigUint};

use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::math::binomials::Binomials;
use crate::math::numbers::natural;
use crate::math::subsets::{random_subset, subset_counts};
use crate::spaces::family::order::{FamilyOrder, Steps};
use crate::spaces::space::Random;

/// On so many items.
pub struct RevolvingDoor(pub u64);

struct Door<L> {
    items: u64,
    word: Vec<L>,
}

/// A type of letter that holds every item.
pub trait DoorLetter: Copy + Send + Into<u64> + 'static {
    fn of(item: u64) -> Self;
}

impl DoorLetter for u32 {
    fn of(item: u64) -> Self {
        item as Self
    }
}

impl DoorLetter for u64 {
    fn of(item: u64) -> Self {
        item
    }
}

impl<L: DoorLetter> FamilyOrder<L> for RevolvingDoor {
    fn counts(&self, sizes: RangeInclusive<Size>, control: &Control) -> Result<Vec<BigUint>> {
        subset_counts(self.0, sizes, control)
    }

    fn unrank(
        &self,
        size: Size,
        mut rank: BigUint,
        control: &Control,
    ) -> Result<Box<dyn Steps<L>>> {
        let mut binomials = Binomials::new(size);
        let mut word = Vec::new();
        for left in (1..=size).rev() {
            control.check()?;
            let greatest = binomials.last_within(&rank, left);
            rank = binomials.get(greatest + 1, left) - 1u32 - rank;
            word.push(L::of(greatest));
        }
        word.reverse();
        Ok(Box::new(Door {
            items: self.0,
            word,
        }))
    }

    fn rank(&self, word: &[L], control: &Control) -> Result<BigUint> {
        let mut binomials = Binomials::new(word.len() as u32);
        let mut rank = BigInt::ZERO;
        for (place, &letter) in word.iter().enumerate().rev() {
            control.check()?;
            let last = BigInt::from(binomials.get(letter.into() + 1, place as u32 + 1) - 1u32);
            rank += if ascends(word, place) { last } else { -last };
        }
        Ok(natural(rank))
    }

    fn guess(&self, size: Size, random: &mut Random, _: &Control) -> Result<Option<Vec<L>>> {
        let items = random_subset(self.0, size, random);
        Ok(Some(items.into_iter().map(L::of).collect()))
    }
}

fn ascends<L>(word: &[L], place: usize) -> bool {
    (word.len() - place) % 2 == 1
}

impl<L: DoorLetter> Steps<L> for Door<L> {
    fn word(&self) -> &[L] {
        &self.word
    }

    fn step(&mut self, _: &Control) -> Option<usize> {
        let word = &mut self.word;
        let (moved, item) = (0..word.len()).find_map(|place| {
            let item: u64 = word[place].into();
            if ascends(word, place) {
                let bound = word.get(place + 1).map_or(self.items, |&next| next.into());
                (item + 1 < bound).then(|| (place, item + 1))
            } else {
                (item > place as u64).then(|| (place, item - 1))
            }
        })?;
        word[moved] = L::of(item);
        for place in (0..moved).rev() {
            word[place] = match ascends(word, place) {
                true => L::of(place as u64),
                false => L::of(word[place + 1].into() - 1),
            };
        }
        // Below the next place down, the last subset and the first are one.
        Some(moved.saturating_sub(1))
    }
}
