//! Subsets of 0, 1, 2, … by their sum.
//!
//! The k-subsets of n values, by how far their sum is above the least, are the Gaussian binomial
//! Π (1 − qⁿ⁻ᵏ⁺ⁱ) / (1 − qⁱ). A change of n or k by one is a pass over its coefficients. It reads the
//! same backwards, so only those up to the nearer end of the window are kept.

use num_bigint::BigUint;

use super::window::SumWindow;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::math::numbers::{falls_in, scale_by_quotient};

pub struct Gaussian {
    /// Of the whole family.
    all: usize,
    /// Of the coefficients in hand. No more are chosen than there are.
    values: usize,
    chosen: usize,
    coefficients: Vec<BigUint>,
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
        let mut coefficients = vec![BigUint::ZERO; terms];
        coefficients[0] = BigUint::ONE;
        Self {
            all,
            values: all,
            chosen: 0,
            coefficients,
        }
    }

    /// Multiplies by (1 − q^`above`) / (1 − q^`below`). The division comes first, so that nothing is
    /// ever negative.
    fn scale(&mut self, above: usize, below: usize, control: &Control) -> Result<()> {
        scale_by_quotient(&mut self.coefficients, above, below);
        control.check()
    }

    fn move_to(&mut self, values: usize, chosen: usize, control: &Control) -> Result<()> {
        let chosen_or_left = chosen.min(values - chosen);
        if self.values.abs_diff(values) + self.chosen.abs_diff(chosen_or_left) > chosen_or_left {
            self.coefficients
                .iter_mut()
                .for_each(|coefficient| coefficient.assign_from_slice(&[]));
            self.coefficients[0] = BigUint::ONE;
            (self.values, self.chosen) = (values, 0);
        }
        while self.chosen > chosen_or_left {
            self.scale(self.chosen, self.values - self.chosen + 1, control)?;
            self.chosen -= 1;
        }
        while self.values > values {
            self.scale(self.values - self.chosen, self.values, control)?;
            self.values -= 1;
        }
        while self.values < values {
            self.values += 1;
            self.scale(self.values, self.values - self.chosen, control)?;
        }
        while self.chosen < chosen_or_left {
            self.scale(self.values - self.chosen, self.chosen + 1, control)?;
            self.chosen += 1;
        }
        Ok(())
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
        if excess.high as usize >= self.coefficients.len() {
            excess = excess.negated().less(-degree);
        }
        self.move_to(self.all - from, chosen, control)?;
        Ok(
            self.coefficients[excess.low as usize..=excess.high as usize]
                .iter()
                .sum(),
        )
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
