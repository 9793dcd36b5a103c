//! Subsets of 0, 1, 2, … by their sum.
//!
//! They are the coefficients of a Gaussian binomial. It reads the same backwards, so only those up
//! to the nearer end of the window are kept.

use num_bigint::BigUint;

use super::window::SumWindow;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::math::gaussian::GaussianBinomial;
use crate::math::numbers::falls_in;

pub struct Gaussian {
    /// Of the whole family.
    all: usize,
    binomial: GaussianBinomial,
}

/// How far the sums of a window are above the least, for so many of the values `from..all`.
fn excess(window: SumWindow, from: usize, all: usize, chosen: usize) -> (SumWindow, i64) {
    let least = chosen * from + chosen * chosen.saturating_sub(1) / 2;
    let degree = (chosen * (all - from - chosen)) as i64;
    (window.less(least as i64).within(0, degree), degree)
}

impl Gaussian {
    /// The coefficients that a window needs. Choosing values never makes it need more.
    pub fn terms(all: usize, size: Size, window: SumWindow) -> usize {
        let (excess, degree) = excess(window, 0, all, size as usize);
        if excess.is_empty() {
            return 1;
        }
        excess.high.min(degree - excess.low) as usize + 1
    }

    pub fn new(all: usize, terms: usize) -> Self {
        Self {
            all,
            binomial: GaussianBinomial::new(terms),
        }
    }

    /// The ways to choose so many of the values from one on, with a wanted sum.
    pub fn count(
        &mut self,
        from: usize,
        chosen: usize,
        window: SumWindow,
        control: &Control,
    ) -> Result<BigUint> {
        if from + chosen > self.all {
            return Ok(BigUint::ZERO);
        }
        let (mut excess, degree) = excess(window, from, self.all, chosen);
        if excess.is_empty() {
            return Ok(BigUint::ZERO);
        }
        if excess.high as usize >= self.binomial.terms() {
            excess = excess.negated().less(-degree);
        }
        let coefficients = self.binomial.of(self.all - from, chosen, control)?;
        Ok(coefficients[excess.low as usize..=excess.high as usize]
            .iter()
            .sum())
    }

    pub fn rank(
        &mut self,
        word: &[u32],
        mut window: SumWindow,
        control: &Control,
    ) -> Result<BigUint> {
        let (mut rank, mut from) = (BigUint::ZERO, 0);
        for (place, &letter) in word.iter().enumerate() {
            let left = word.len() - place;
            if letter as usize > from {
                rank += self.count(from, left, window, control)?;
                rank -= self.count(letter as usize, left, window, control)?;
            }
            (from, window) = (letter as usize + 1, window.less(letter.into()));
        }
        Ok(rank)
    }

    pub fn unrank(
        &mut self,
        size: Size,
        mut rank: BigUint,
        mut window: SumWindow,
        control: &Control,
    ) -> Result<Vec<u32>> {
        let mut word = Vec::new();
        let mut letter = 0;
        for left in (1..=size as usize).rev() {
            // The subsets from this letter on. A stride doubles until it passes the rank, and then halves.
            let mut onwards = self.count(letter, left, window, control)?;
            let (mut stride, mut is_growing) = (1, true);
            while stride > 0 {
                let later = self.count(letter + stride, left, window, control)?;
                if falls_in(&mut rank, &(&onwards - &later)) {
                    is_growing = false;
                } else {
                    (letter, onwards) = (letter + stride, later);
                }
                stride = if is_growing { 2 * stride } else { stride / 2 };
            }
            word.push(letter as u32);
            (letter, window) = (letter + 1, window.less(letter as i64));
        }
        Ok(word)
    }
}
