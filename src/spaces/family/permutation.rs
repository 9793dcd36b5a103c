//! Arrangements of some or all the items of a multiset, in lexicographic order (Thanh, Loan and
//! Ham, "From Permutations to Iterative Permutations").

use std::collections::hash_map::Entry;
use std::ops::RangeInclusive;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::order::{FamilyOrder, Steps};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::math::numbers::{falling, falls_in, multinomial};
use crate::math::subsets::{
    arrangement_at, next_permutation, random_arrangement, rank_arrangement, rank_permutation,
    unrank_permutation,
};
use crate::spaces::space::Random;

pub struct Permutations {
    pub content: Vec<u32>,
}

/// The chosen items, and then the others in ascending order.
struct Permutation {
    items: Vec<u32>,
    chosen: usize,
}

/// The numbers of words of each length up to `last` that use no letter more often than the content
/// has it.
fn words(content: &[u32], last: Size, control: &Control) -> Result<Vec<BigUint>> {
    let mut counts = vec![BigUint::ZERO; last as usize + 1];
    counts[0] = BigUint::ONE;
    for &most in content {
        for length in (1..=last).rev() {
            let mut places = BigUint::ONE;
            let mut added = BigUint::ZERO;
            for times in 1..=most.min(length) {
                control.check()?;
                places = places * (length + 1 - times) / times;
                added += &places * &counts[(length - times) as usize];
            }
            counts[length as usize] += added;
        }
    }
    Ok(counts)
}

pub fn all_items(content: &[u32]) -> impl Iterator<Item = u32> {
    (0..)
        .zip(content)
        .flat_map(|(letter, &times)| std::iter::repeat_n(letter, times as usize))
}

impl Permutations {
    /// How many full permutations each arrangement of this size starts, if that is the same for
    /// all.
    fn items(&self) -> u32 {
        self.content.iter().sum()
    }

    fn are_distinct(&self) -> bool {
        self.content.len() == self.items() as usize
    }

    /// Whether each arrangement of this size starts just one full permutation.
    fn is_full(&self, size: Size) -> bool {
        self.items() - size <= 1
    }

    /// A word, and then the items that it leaves.
    fn completed(&self, mut word: Vec<u32>) -> Vec<u32> {
        let mut left = self.content.clone();
        for &letter in &word {
            left[letter as usize] -= 1;
        }
        word.extend(all_items(&left));
        word
    }

    /// Chooses the letters of an arrangement in turn. `take` is told how many arrangements go on
    /// with a letter.
    fn decide(
        &self,
        size: Size,
        control: &Control,
        mut take: impl FnMut(usize, u32, BigUint) -> bool,
    ) -> Result<Vec<u32>> {
        let mut left = self.content.clone();
        let mut word = Vec::new();
        for after in (0..size).rev() {
            // Letters with equally many copies left have equally many endings.
            let mut known: FxHashMap<u32, BigUint> = FxHashMap::default();
            for letter in 0..left.len() {
                if left[letter] == 0 {
                    continue;
                }
                control.check()?;
                left[letter] -= 1;
                let endings = match known.entry(left[letter]) {
                    Entry::Occupied(endings) => endings.get().clone(),
                    Entry::Vacant(new) => new
                        .insert(words(&left, after, control)?.swap_remove(after as usize))
                        .clone(),
                };
                if take(word.len(), letter as u32, endings) {
                    word.push(letter as u32);
                    break;
                }
                left[letter] += 1;
            }
        }
        word.extend(all_items(&left));
        Ok(word)
    }
}

impl FamilyOrder for Permutations {
    fn counts(&self, sizes: RangeInclusive<Size>, control: &Control) -> Result<Vec<BigUint>> {
        let items = self.items();
        if self.are_distinct() {
            let mut counts = vec![falling(items, *sizes.start())];
            for size in sizes.skip(1) {
                control.check()?;
                counts.push(&counts[counts.len() - 1] * (items + 1 - size));
            }
            Ok(counts)
        } else if *sizes.start() == items {
            Ok(vec![multinomial(self.content.iter().copied())])
        } else {
            Ok(words(&self.content, *sizes.end(), control)?.split_off(*sizes.start() as usize))
        }
    }

    fn unrank(&self, size: Size, mut rank: BigUint, control: &Control) -> Result<Box<dyn Steps>> {
        let items = if rank == BigUint::ZERO {
            all_items(&self.content).collect()
        } else if self.are_distinct() {
            let word = arrangement_at(self.items().into(), size, rank, control)?;
            self.completed(word.into_iter().map(|letter| letter as u32).collect())
        } else if self.is_full(size) {
            unrank_permutation(&self.content, rank, control)?
        } else {
            self.decide(size, control, |_, _, count| falls_in(&mut rank, &count))?
        };
        Ok(Box::new(Permutation {
            items,
            chosen: size as usize,
        }))
    }

    fn rank(&self, word: &[u32], control: &Control) -> Result<BigUint> {
        if self.are_distinct() {
            return rank_arrangement(
                self.items().into(),
                word.iter().map(|&letter| letter.into()),
                control,
            );
        }
        if self.is_full(word.len() as Size) {
            return rank_permutation(&self.completed(word.to_vec()), control);
        }
        let mut rank = BigUint::ZERO;
        self.decide(word.len() as Size, control, |place, letter, count| {
            if letter < word[place] {
                rank += count;
            }
            letter == word[place]
        })?;
        Ok(rank)
    }

    /// The start of a shuffle, if every arrangement starts equally many.
    fn guess(&self, size: Size, random: &mut Random, _: &Control) -> Result<Option<Vec<u32>>> {
        let items: Vec<u32> = all_items(&self.content).collect();
        let is_even = self.are_distinct() || self.is_full(size);
        let shuffled = || random_arrangement(items.len() as u64, size, random);
        Ok(is_even
            .then(shuffled)
            .map(|places| places.iter().map(|&place| items[place as usize]).collect()))
    }
}

impl Steps for Permutation {
    fn word(&self) -> &[u32] {
        &self.items[..self.chosen]
    }

    fn step(&mut self, _: &Control) -> Option<usize> {
        let (word, unused) = self.items.split_at_mut(self.chosen);
        debug_assert!(unused.first() <= unused.last());
        let last = word.last_mut()?;
        // Most steps only exchange the last letter for the next unused one.
        let greater = unused.partition_point(|letter| letter <= last);
        if let Some(next) = unused.get_mut(greater) {
            std::mem::swap(last, next);
            return Some(self.chosen - 1);
        }
        unused.reverse();
        next_permutation(&mut self.items)
    }
}
