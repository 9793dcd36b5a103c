//! Uniform members of a whole family, of whatever size.

use num_bigint::BigUint;

use super::order::WholeDraws;
use super::set_partition::word_of;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::math::numbers::{divisors, falls_in, small_uniform_below, uniform_below};
use crate::math::subsets::random_arrangement;
use crate::spaces::space::Random;

/// Each letter takes its number of copies alone.
pub struct AnyCombination(pub Vec<u32>);

impl<L: From<u32>> WholeDraws<L> for AnyCombination {
    fn draw(&mut self, random: &mut Random, _: &Control) -> Result<Vec<L>> {
        let mut word = Vec::new();
        for (letter, &copies) in (0..).zip(&self.0) {
            let taken = small_uniform_below(u64::from(copies) + 1, random);
            word.extend((0..taken).map(|_| L::from(letter)));
        }
        Ok(word)
    }
}

/// Of a positive total: each place between two units is cut or not.
pub struct AnyComposition(pub u32);

impl WholeDraws for AnyComposition {
    fn draw(&mut self, random: &mut Random, _: &Control) -> Result<Vec<u32>> {
        let mut word = Vec::new();
        let mut letter = 0;
        for _ in 1..self.0 {
            if small_uniform_below(2, random) == 0 {
                word.push(std::mem::take(&mut letter));
            } else {
                letter += 1;
            }
        }
        word.push(letter);
        Ok(word)
    }
}

/// The numbers of partitions, up to the total. A partition with one unit pointed at is a part that
/// stands some times, beside a smaller partition (Nijenhuis and Wilf).
pub struct AnyPartition(pub Vec<BigUint>);

impl WholeDraws for AnyPartition {
    fn draw(&mut self, random: &mut Random, control: &Control) -> Result<Vec<u32>> {
        let mut word = Vec::new();
        let mut left = self.0.len() - 1;
        while left > 0 {
            control.check()?;
            let mut target = uniform_below(&(&self.0[left] * left), random);
            'pointed: for taken in 1..=left {
                for part in divisors(taken as u32) {
                    if falls_in(&mut target, &(&self.0[left - taken] * part)) {
                        word.resize(word.len() + taken / part as usize, part - 1);
                        left -= taken;
                        break 'pointed;
                    }
                }
            }
        }
        word.sort_unstable_by(|a, b| b.cmp(a));
        Ok(word)
    }
}

/// The numbers of set partitions, up to the number of items. The first block's size is chosen by
/// its weight, and the items are shuffled.
pub struct AnySetPartition(pub Vec<BigUint>);

impl WholeDraws for AnySetPartition {
    fn draw(&mut self, random: &mut Random, control: &Control) -> Result<Vec<u32>> {
        let total = self.0.len() - 1;
        let mut items = random_arrangement(total as u64, total as u32, random);
        let mut blocks = Vec::new();
        while let Some(others) = items.len().checked_sub(1) {
            control.check()?;
            let mut target = uniform_below(&self.0[others + 1], random);
            let (mut companions, mut choices) = (0, BigUint::ONE);
            while !falls_in(&mut target, &(&choices * &self.0[others - companions])) {
                choices = choices * (others - companions) / (companions + 1);
                companions += 1;
            }
            blocks.push(
                items
                    .drain(others - companions..)
                    .map(|item| item as u32)
                    .collect(),
            );
        }
        Ok(word_of(blocks))
    }
}
