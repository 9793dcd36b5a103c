//! Permutations in Tymofiyeva's order: each differs from the last by one transposition.
//!
//! A block of level m arranges the first m places in every way: it is m blocks of level m − 1, with
//! an exchange of place m and an earlier place between them. So a rank is a number in the factorial
//! base, and what a whole block does to the places is one fixed permutation. Cost: constant
//! amortised time a step, and O(n³) for a rank.

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_integer::Integer;

use super::order::{FamilyOrder, Steps};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::Size;
use crate::math::numbers::{factorial, saturate};

pub struct Transpositions {
    pub items: Size,
}

struct TranspositionSteps {
    word: Vec<u32>,
    /// For each level, the exchanges made so far in its present block.
    exchanges: Vec<usize>,
}

/// Makes exchange number `turn` (from 1) of a level, and returns the earlier of its two places.
fn exchange(word: &mut [u32], level: usize, turn: usize) -> usize {
    debug_assert!((1..level).contains(&turn));
    let back = if level.is_multiple_of(2) && turn > 2 {
        turn
    } else {
        1
    };
    let other = level - back - 1;
    word.swap(other, level - 1);
    other
}

/// Runs through one block of the level below, whose effect is given, and the exchange after it.
fn pass_block(word: &mut [u32], effect: &[u32], turn: usize) {
    let moved: Vec<u32> = effect.iter().map(|&place| word[place as usize]).collect();
    word[..moved.len()].copy_from_slice(&moved);
    if turn <= effect.len() {
        exchange(word, effect.len() + 1, turn);
    }
}

impl Transpositions {
    /// Entry m: where each of the first m places gets its item from, over one block of level m.
    fn effects(&self, control: &Control) -> Result<Vec<Vec<u32>>> {
        control.reserve(
            2.0 * f64::from(self.items).powi(2),
            "ranking in the periodic order",
        )?;
        let mut effects = vec![Vec::new()];
        for level in 1..self.items as usize {
            let mut effect: Vec<u32> = (0..level as u32).collect();
            for turn in 1..=level {
                control.check()?;
                pass_block(&mut effect, &effects[level - 1], turn);
            }
            effects.push(effect);
        }
        Ok(effects)
    }

    fn check_size(&self, size: Size) -> Result<()> {
        if size == self.items {
            return Ok(());
        }
        Err(Error::input(format!(
            "order periodic is defined for permutations of all {} items, not of {size}",
            self.items
        ))
        .help("leave the order out: shorter arrangements come in lexicographic order"))
    }
}

impl FamilyOrder for Transpositions {
    fn counts(&self, sizes: RangeInclusive<Size>, _: &Control) -> Result<Vec<BigUint>> {
        let mut counts = Vec::new();
        for size in sizes {
            self.check_size(size)?;
            counts.push(factorial(size));
        }
        Ok(counts)
    }

    fn unrank(&self, size: Size, mut rank: BigUint, control: &Control) -> Result<Box<dyn Steps>> {
        self.check_size(size)?;
        let mut walk = TranspositionSteps {
            word: (0..size).collect(),
            exchanges: vec![0; size as usize + 1],
        };
        let mut top = 1;
        while rank > BigUint::ZERO {
            control.check()?;
            top += 1;
            let (higher, digit) = rank.div_rem(&top.into());
            walk.exchanges[top] = saturate(&digit) as usize;
            rank = higher;
        }
        let moved = Self { items: top as Size };
        for effect in moved.effects(control)?.iter().rev() {
            let turns = walk.exchanges.get(effect.len() + 1).copied().unwrap_or(0);
            for turn in 1..=turns {
                control.check()?;
                pass_block(&mut walk.word, effect, turn);
            }
        }
        Ok(Box::new(walk))
    }

    fn rank(&self, word: &[u32], control: &Control) -> Result<BigUint> {
        self.check_size(word.len() as Size)?;
        let mut here: Vec<u32> = (0..self.items).collect();
        let mut rank = BigUint::ZERO;
        for effect in self.effects(control)?.iter().skip(1).rev() {
            let place = effect.len();
            let mut turn = 0;
            while here[place] != word[place] {
                control.check()?;
                turn += 1;
                pass_block(&mut here, effect, turn);
            }
            rank = rank * (place + 1) + turn;
        }
        Ok(rank)
    }
}

impl Steps for TranspositionSteps {
    fn word(&self) -> &[u32] {
        &self.word
    }

    fn step(&mut self, _: &Control) -> Option<usize> {
        let level = (2..=self.word.len()).find(|&level| self.exchanges[level] + 1 < level)?;
        self.exchanges[..level].fill(0);
        self.exchanges[level] += 1;
        Some(exchange(&mut self.word, level, self.exchanges[level]))
    }
}
