//! Ranks among all the necklaces or Lyndon words of a length, in dictionary order (Kociumaka,
//! Radoszewski and Rytter; Sawada and Williams).
//!
//! A necklace is at or after a prenecklace p if none of its rotations is before p. Such a cycle is
//! p's own period repeated, or else splits in one way into blocks: a start of p, and then a letter
//! greater than the next of p. Cycles of blocks obey Newton's identity, and Burnside's sum does the
//! rest. Cost: n² additions for a rank, and n log k ranks for an unrank.

use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint};

use super::count::rotation_weight;
use super::rotation::period;
use crate::base::constructor::Necklace;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::math::numbers::{divisors, natural};

pub struct NecklaceDictionary {
    /// Plain or aperiodic.
    pub kind: Necklace,
    pub letters: u32,
    /// At least 1.
    pub length: usize,
}

impl NecklaceDictionary {
    /// The number of necklaces from a prenecklace on.
    fn at_or_after(&self, word: &[u32], control: &Control) -> Result<BigUint> {
        // By the number of blocks that one length has, those lengths so far.
        let mut blocks: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
        // Entry m: the words of length m that are cycles of blocks.
        let mut cycles = vec![BigUint::ZERO];
        let mut sum = BigUint::ZERO;
        for (length, &letter) in (1..).zip(word) {
            control.check()?;
            let greater = self.letters - 1 - letter;
            let mut words = BigUint::from(u64::from(greater) * length as u64);
            for (&ways, lengths) in &blocks {
                sum.assign_from_slice(&[]);
                for &block in lengths {
                    sum += &cycles[length - block];
                }
                sum *= ways;
                words += &sum;
            }
            cycles.push(words);
            if greater > 0 {
                blocks.entry(greater).or_default().push(length);
            }
        }
        let period = period(word);
        let mut fixed = BigInt::ZERO;
        for order in divisors(self.length as u32) {
            let repeated = self.length / order as usize;
            let own = if repeated.is_multiple_of(period) {
                period
            } else {
                0
            };
            fixed += BigInt::from(&cycles[repeated] + own) * rotation_weight(self.kind, order);
        }
        Ok(natural(fixed) / self.length)
    }

    pub fn rank(&self, necklace: &[u32], total: &BigUint, control: &Control) -> Result<BigUint> {
        Ok(total - self.at_or_after(necklace, control)?)
    }

    /// The necklace at a rank below the total: the last prenecklace with enough from it on.
    pub fn unrank(&self, rank: &BigUint, total: &BigUint, control: &Control) -> Result<Vec<u32>> {
        let wanted = total - rank;
        let mut word = vec![0; self.length];
        let _task = control.task(self.length as u64, false);
        for place in 0..self.length {
            let mut greatest = self.letters - 1;
            while word[place] < greatest {
                let letter = (word[place] + greatest).div_ceil(2);
                let start = word[..place].iter().copied().chain([letter]);
                let raised: Vec<u32> = start.cycle().take(self.length).collect();
                if self.at_or_after(&raised, control)? >= wanted {
                    word = raised;
                } else {
                    greatest = letter - 1;
                }
            }
            control.advance(1);
        }
        Ok(word)
    }
}
