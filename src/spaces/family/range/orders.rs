//! Subsets and arrangements of the letters below some n, in lexicographic order.

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::math::binomials::Binomials;
use crate::math::numbers::{choose, long_falling};
use crate::math::subsets::{
    arrangement_at, random_arrangement, random_subset, rank_arrangement, subset_counts,
};
use crate::spaces::family::order::{FamilyOrder, Steps};
use crate::spaces::space::Random;

pub struct RangeSubsets(pub u64);

struct RangeSubset {
    items: u64,
    word: Vec<u64>,
}

/// Counted from the last subset, and with the items counted from the last, a rank is a sum of
/// binomials.
impl FamilyOrder<u64> for RangeSubsets {
    fn counts(&self, sizes: RangeInclusive<Size>, control: &Control) -> Result<Vec<BigUint>> {
        subset_counts(self.0, sizes, control)
    }

    fn unrank(&self, size: Size, rank: BigUint, control: &Control) -> Result<Box<dyn Steps<u64>>> {
        let mut word: Vec<u64> = (0..size.into()).collect();
        if rank > BigUint::ZERO {
            let mut binomials = Binomials::new(size);
            let mut later = choose(&self.0.into(), size) - 1u32 - rank;
            for (letter, left) in word.iter_mut().zip((1..=size).rev()) {
                control.check()?;
                let above = binomials.last_within(&later, left);
                later -= binomials.get(above, left);
                *letter = self.0 - 1 - above;
            }
        }
        Ok(Box::new(RangeSubset {
            items: self.0,
            word,
        }))
    }

    fn rank(&self, word: &[u64], control: &Control) -> Result<BigUint> {
        let size = word.len() as Size;
        let mut binomials = Binomials::new(size);
        let mut rank = binomials.get(self.0, size) - 1u32;
        for (letter, left) in word.iter().zip((1..=size).rev()) {
            control.check()?;
            rank -= binomials.get(self.0 - 1 - letter, left);
        }
        Ok(rank)
    }

    fn guess(&self, size: Size, random: &mut Random, _: &Control) -> Result<Option<Vec<u64>>> {
        Ok(Some(random_subset(self.0, size, random)))
    }
}

impl Steps<u64> for RangeSubset {
    fn word(&self) -> &[u64] {
        &self.word
    }

    fn step(&mut self, _: &Control) -> Option<usize> {
        let unused = self.items - self.word.len() as u64;
        let place =
            (0..self.word.len()).rfind(|&place| self.word[place] < unused + place as u64)?;
        let first = self.word[place] + 1;
        for (letter, next) in self.word[place..].iter_mut().zip(first..) {
            *letter = next;
        }
        Some(place)
    }
}

pub struct RangeArrangements(pub u64);

struct RangeArrangement {
    items: u64,
    word: Vec<u64>,
    used: FxHashSet<u64>,
}

impl FamilyOrder<u64> for RangeArrangements {
    fn counts(&self, sizes: RangeInclusive<Size>, control: &Control) -> Result<Vec<BigUint>> {
        let mut counts = vec![long_falling(self.0, *sizes.start())];
        for size in sizes.skip(1) {
            control.check()?;
            counts.push(&counts[counts.len() - 1] * (self.0 + 1 - u64::from(size)));
        }
        Ok(counts)
    }

    fn unrank(&self, size: Size, rank: BigUint, control: &Control) -> Result<Box<dyn Steps<u64>>> {
        let word = arrangement_at(self.0, size, rank, control)?;
        Ok(Box::new(RangeArrangement {
            items: self.0,
            used: word.iter().copied().collect(),
            word,
        }))
    }

    fn rank(&self, word: &[u64], control: &Control) -> Result<BigUint> {
        rank_arrangement(self.0, word.iter().copied(), control)
    }

    fn guess(&self, size: Size, random: &mut Random, _: &Control) -> Result<Option<Vec<u64>>> {
        Ok(Some(random_arrangement(self.0, size, random)))
    }
}

impl Steps<u64> for RangeArrangement {
    fn word(&self) -> &[u64] {
        &self.word
    }

    fn step(&mut self, _: &Control) -> Option<usize> {
        for place in (0..self.word.len()).rev() {
            self.used.remove(&self.word[place]);
            let mut greater = self.word[place] + 1..self.items;
            let Some(next) = greater.find(|&letter| self.used.insert(letter)) else {
                continue;
            };
            self.word[place] = next;
            let unused = (0..).filter(|&letter| self.used.insert(letter));
            for (letter, least) in self.word[place + 1..].iter_mut().zip(unused) {
                *letter = least;
            }
            return Some(place);
        }
        None
    }
}
