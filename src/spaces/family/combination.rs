//! Combinations of a multiset in lexicographic order, and compositions, which are combinations of
//! places to cut.
//!
//! Cost: constant amortised time a step for distinct items, unless nearly all are chosen. A rank
//! takes one pass for distinct items, and a table of (distinct items × size) numbers otherwise.

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;

use super::order::{FamilyOrder, Steps};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::math::subsets::{random_subset, rank_subset, subset_counts, unrank_subset};
use crate::spaces::space::Random;

pub struct Combinations {
    content: Vec<u32>,
    offer: Arc<Offer>,
}

/// All the items in order, and for each letter where the next one starts among them.
struct Offer {
    items: Vec<u32>,
    ends: Vec<usize>,
}

struct Combination {
    offer: Arc<Offer>,
    word: Vec<u32>,
}

impl Combinations {
    pub fn new(content: Vec<u32>) -> Self {
        let items: Vec<u32> = (0..)
            .zip(&content)
            .flat_map(|(letter, &times)| std::iter::repeat_n(letter, times as usize))
            .collect();
        let ends = (0..content.len() as u32)
            .map(|letter| items.partition_point(|&item| item <= letter))
            .collect();
        Self {
            content,
            offer: Arc::new(Offer { items, ends }),
        }
    }

    fn are_distinct(&self) -> bool {
        self.content.len() == self.offer.items.len()
    }

    /// Row i: the numbers of combinations of each size up to `last` from the letters i and later.
    fn ways(&self, last: Size, control: &Control) -> Result<Vec<Vec<BigUint>>> {
        let cells = self.content.len() as f64 * f64::from(last);
        control.reserve(
            cells * (24.0 + self.content.len() as f64 / 16.0),
            "counting combinations of repeated items",
        )?;
        let mut empty = vec![BigUint::ZERO; last as usize + 1];
        empty[0] = BigUint::ONE;
        let mut rows = vec![empty];
        for &times in self.content.iter().rev() {
            control.check()?;
            let later = &rows[rows.len() - 1];
            let mut row = Vec::with_capacity(later.len());
            let mut window = BigUint::ZERO;
            for (size, ways) in later.iter().enumerate() {
                window += ways;
                if let Some(dropped) = size.checked_sub(times as usize + 1) {
                    window -= &later[dropped];
                }
                row.push(window.clone());
            }
            rows.push(row);
        }
        rows.reverse();
        Ok(rows)
    }

    fn word_at(&self, size: Size, mut rank: BigUint, control: &Control) -> Result<Vec<u32>> {
        let mut word = self.offer.items.clone();
        let size = size as usize;
        if rank > BigUint::ZERO && self.are_distinct() {
            unrank_subset(&mut word, size, rank, control)?;
        } else if rank > BigUint::ZERO {
            word.clear();
            let ways = self.ways(size as Size, control)?;
            for ((letter, &most), later) in (0..).zip(&self.content).zip(&ways[1..]) {
                let mut times = (most as usize).min(size - word.len());
                while rank >= later[size - word.len() - times] {
                    rank -= &later[size - word.len() - times];
                    times -= 1;
                }
                word.resize(word.len() + times, letter);
            }
        }
        word.truncate(size);
        Ok(word)
    }
}

impl FamilyOrder for Combinations {
    fn counts(&self, sizes: RangeInclusive<Size>, control: &Control) -> Result<Vec<BigUint>> {
        if !self.are_distinct() {
            let mut counts = self.ways(*sizes.end(), control)?.swap_remove(0);
            return Ok(counts.split_off(*sizes.start() as usize));
        }
        subset_counts(self.content.len() as u64, sizes, control)
    }

    fn unrank(&self, size: Size, rank: BigUint, control: &Control) -> Result<Box<dyn Steps>> {
        Ok(Box::new(Combination {
            offer: Arc::clone(&self.offer),
            word: self.word_at(size, rank, control)?,
        }))
    }

    fn rank(&self, word: &[u32], control: &Control) -> Result<BigUint> {
        if self.are_distinct() {
            return rank_subset(&self.offer.items, word, control);
        }
        debug_assert!(word.is_sorted());
        let ways = self.ways(word.len() as Size, control)?;
        let mut rank = BigUint::ZERO;
        let mut rest = word;
        for ((letter, &most), later) in (0..).zip(&self.content).zip(&ways[1..]) {
            let times = rest.partition_point(|&chosen| chosen == letter);
            for more in times + 1..=rest.len().min(most as usize) {
                rank += &later[rest.len() - more];
            }
            rest = &rest[times..];
        }
        Ok(rank)
    }

    fn guess(&self, size: Size, random: &mut Random, _: &Control) -> Result<Option<Vec<u32>>> {
        let subset = || random_subset(self.content.len() as u64, size, random);
        Ok(self
            .are_distinct()
            .then(subset)
            .map(|word| word.iter().map(|&letter| letter as u32).collect()))
    }
}

impl Steps for Combination {
    fn word(&self) -> &[u32] {
        &self.word
    }

    fn step(&mut self, _: &Control) -> Option<usize> {
        let Offer { items, ends } = &*self.offer;
        let last = &items[items.len() - self.word.len()..];
        let place = self
            .word
            .iter()
            .zip(last)
            .rposition(|(letter, greatest)| letter < greatest)?;
        let start = ends[self.word[place] as usize];
        let length = self.word.len() - place;
        self.word[place..].copy_from_slice(&items[start..start + length]);
        Some(place)
    }
}

pub struct Compositions {
    total: u32,
    cuts: Combinations,
}

/// Letter i is the part i + 1, and cut i comes after i + 1 units.
struct Composition {
    total: u32,
    cuts: Combination,
    word: Vec<u32>,
}

impl Compositions {
    pub fn new(total: u32) -> Self {
        Self {
            total,
            cuts: Combinations::new(vec![1; total.saturating_sub(1) as usize]),
        }
    }

    fn with_cuts(&self, size: Size, cuts: Vec<u32>) -> Composition {
        let mut composition = Composition {
            total: self.total,
            cuts: Combination {
                offer: Arc::clone(&self.cuts.offer),
                word: cuts,
            },
            word: vec![0; size as usize],
        };
        composition.measure(0);
        composition
    }
}

impl FamilyOrder for Compositions {
    fn counts(&self, sizes: RangeInclusive<Size>, control: &Control) -> Result<Vec<BigUint>> {
        self.cuts.counts(
            sizes.start().saturating_sub(1)..=sizes.end().saturating_sub(1),
            control,
        )
    }

    fn unrank(&self, size: Size, rank: BigUint, control: &Control) -> Result<Box<dyn Steps>> {
        let cuts = self.cuts.word_at(size.saturating_sub(1), rank, control)?;
        Ok(Box::new(self.with_cuts(size, cuts)))
    }

    fn rank(&self, word: &[u32], control: &Control) -> Result<BigUint> {
        let mut cuts = Vec::new();
        let mut end = 0;
        for letter in word {
            end += letter + 1;
            cuts.push(end - 1);
        }
        // No cut follows the last part.
        cuts.pop();
        self.cuts.rank(&cuts, control)
    }

    fn guess(
        &self,
        size: Size,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Vec<u32>>> {
        let cuts = self.cuts.guess(size.saturating_sub(1), random, control)?;
        Ok(cuts.map(|cuts| self.with_cuts(size, cuts).word))
    }
}

impl Composition {
    fn measure(&mut self, first: usize) {
        for place in first..self.word.len() {
            let start = if place == 0 {
                0
            } else {
                self.cuts.word[place - 1] + 1
            };
            self.word[place] = self.cuts.word.get(place).copied().unwrap_or(self.total - 1) - start;
        }
    }
}

impl Steps for Composition {
    fn word(&self) -> &[u32] {
        &self.word
    }

    fn step(&mut self, control: &Control) -> Option<usize> {
        let place = self.cuts.step(control)?;
        self.measure(place);
        Some(place)
    }
}
