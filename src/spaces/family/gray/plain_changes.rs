//! Permutations by exchanges of neighbours: the plain changes of bell ringers (Steinhaus, Johnson
//! and Trotter).
//!
//! The greatest item sweeps across each permutation of the others, leftwards and rightwards in
//! turn. Cost: constant amortised time a step, and O(n²) for a rank.

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_integer::Integer;

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::Size;
use crate::math::numbers::{factorial, saturate};
use crate::math::subsets::random_arrangement;
use crate::spaces::family::order::{FamilyOrder, Steps};
use crate::spaces::space::Random;

pub struct PlainChanges {
    pub items: Size,
}

#[derive(Clone, Copy, Default)]
struct Swing {
    /// The smaller letters to the right of this one.
    passed: usize,
    goes_right: bool,
}

struct Change {
    word: Vec<u32>,
    /// For each letter.
    swings: Vec<Swing>,
}

impl PlainChanges {
    fn check_size(&self, size: Size) -> Result<()> {
        if size == self.items {
            return Ok(());
        }
        Err(Error::input(format!(
            "order gray exchanges neighbours, so it needs all {} items, not {size}",
            self.items
        ))
        .help("leave the order out: shorter arrangements come in lexicographic order"))
    }
}

impl FamilyOrder for PlainChanges {
    fn counts(&self, sizes: RangeInclusive<Size>, _: &Control) -> Result<Vec<BigUint>> {
        let count = |size| self.check_size(size).map(|()| factorial(size));
        sizes.map(count).collect()
    }

    fn unrank(&self, size: Size, mut rank: BigUint, control: &Control) -> Result<Box<dyn Steps>> {
        self.check_size(size)?;
        let mut swings = vec![Swing::default(); size as usize];
        for (letter, swing) in swings.iter_mut().enumerate().rev() {
            control.check()?;
            let (sweeps, moves) = rank.div_rem(&(letter + 1).into());
            let moves = saturate(&moves) as usize;
            swing.goes_right = sweeps.is_odd();
            swing.passed = if swing.goes_right {
                letter - moves
            } else {
                moves
            };
            rank = sweeps;
        }
        let mut word = Vec::new();
        for (letter, swing) in swings.iter().enumerate() {
            word.insert(letter - swing.passed, letter as u32);
        }
        Ok(Box::new(Change { word, swings }))
    }

    fn rank(&self, word: &[u32], control: &Control) -> Result<BigUint> {
        self.check_size(word.len() as Size)?;
        let mut passed = vec![0; word.len()];
        for (place, &letter) in word.iter().enumerate() {
            control.check()?;
            passed[letter as usize] = word[place..]
                .iter()
                .filter(|&&later| later < letter)
                .count();
        }
        let mut rank = BigUint::ZERO;
        for (letter, passed) in passed.into_iter().enumerate() {
            control.check()?;
            let moves = if rank.is_odd() {
                letter - passed
            } else {
                passed
            };
            rank = rank * (letter + 1) + moves;
        }
        Ok(rank)
    }

    fn guess(&self, size: Size, random: &mut Random, _: &Control) -> Result<Option<Vec<u32>>> {
        self.check_size(size)?;
        let word = random_arrangement(size.into(), size, random);
        Ok(Some(word.into_iter().map(|letter| letter as u32).collect()))
    }
}

impl Steps for Change {
    fn word(&self) -> &[u32] {
        &self.word
    }

    fn step(&mut self, _: &Control) -> Option<usize> {
        // The greater letters that rest at the left end.
        let mut resting = 0;
        for (letter, swing) in self.swings.iter_mut().enumerate().rev() {
            if swing.passed == if swing.goes_right { 0 } else { letter } {
                resting += usize::from(!swing.goes_right);
                swing.goes_right = !swing.goes_right;
                continue;
            }
            let place = resting + letter - swing.passed;
            let (left, passed) = match swing.goes_right {
                true => (place, swing.passed - 1),
                false => (place - 1, swing.passed + 1),
            };
            swing.passed = passed;
            self.word.swap(left, left + 1);
            return Some(left);
        }
        None
    }
}
