//! Words by changes of one letter: the reflected Gray code, in any base.
//!
//! The last letter runs up the alphabet and down again in turn, and so does each earlier one, more
//! slowly. A letter runs down when the rank of the prefix before it is odd.

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_integer::Integer;

use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::math::numbers::saturate;
use crate::spaces::family::order::{FamilyOrder, Steps};

pub struct Reflected {
    pub letters: u32,
}

struct ReflectedWord {
    last_letter: u32,
    word: Vec<u32>,
    descends: Vec<bool>,
}

impl FamilyOrder for Reflected {
    fn counts(&self, sizes: RangeInclusive<Size>, _: &Control) -> Result<Vec<BigUint>> {
        Ok(sizes
            .map(|size| BigUint::from(self.letters).pow(size))
            .collect())
    }

    fn unrank(&self, size: Size, mut rank: BigUint, control: &Control) -> Result<Box<dyn Steps>> {
        let last_letter = self.letters - 1;
        let (mut word, mut descends) = (vec![0; size as usize], vec![false; size as usize]);
        for place in (0..word.len()).rev() {
            control.check()?;
            let (prefix, digit) = rank.div_rem(&self.letters.into());
            let digit = saturate(&digit) as u32;
            descends[place] = prefix.is_odd();
            word[place] = if descends[place] {
                last_letter - digit
            } else {
                digit
            };
            rank = prefix;
        }
        Ok(Box::new(ReflectedWord {
            last_letter,
            word,
            descends,
        }))
    }

    fn rank(&self, word: &[u32], control: &Control) -> Result<BigUint> {
        let mut rank = BigUint::ZERO;
        for &letter in word {
            control.check()?;
            let digit = if rank.is_odd() {
                self.letters - 1 - letter
            } else {
                letter
            };
            rank = rank * self.letters + digit;
        }
        Ok(rank)
    }
}

impl Steps for ReflectedWord {
    fn word(&self) -> &[u32] {
        &self.word
    }

    fn step(&mut self, _: &Control) -> Option<usize> {
        for place in (0..self.word.len()).rev() {
            let (letter, descends) = (&mut self.word[place], &mut self.descends[place]);
            if *letter == if *descends { 0 } else { self.last_letter } {
                *descends = !*descends;
                continue;
            }
            *letter = if *descends { *letter - 1 } else { *letter + 1 };
            return Some(place);
        }
        None
    }
}
