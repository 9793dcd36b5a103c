//! Counting the ways to finish a derangement, by inclusion and exclusion.
//!
//! Tell the copies of a letter apart. With c copies left and p places that bar it, j of them are
//! put on barred places in C(p, j) c! / (c − j)! ways: the letter's rook polynomial. The product of
//! these, with alternating signs, is kept; a letter's factor is divided out when it changes.

use num_bigint::{BigInt, BigUint};

use crate::base::control::Control;
use crate::base::error::Result;
use crate::math::numbers::natural;

/// What is left of one letter.
#[derive(Clone, Copy, PartialEq)]
pub struct LetterLeft {
    pub barred: u32,
    pub copies: u32,
}

impl LetterLeft {
    /// The coefficients after the constant 1.
    fn factor(self) -> Vec<BigInt> {
        let mut coefficient = BigInt::ONE;
        let mut next = |placed: u32| {
            let choices = u64::from(self.barred - placed) * u64::from(self.copies - placed);
            coefficient = -(&coefficient * choices) / (placed + 1);
            coefficient.clone()
        };
        (0..self.barred.min(self.copies)).map(&mut next).collect()
    }
}

#[derive(Clone)]
pub struct Rooks(Vec<BigInt>);

impl Rooks {
    pub fn new(letters: &[LetterLeft], control: &Control) -> Result<Self> {
        let mut rooks = Self(vec![BigInt::ONE]);
        for &letter in letters {
            rooks.multiply(letter, control)?;
        }
        Ok(rooks)
    }

    /// The terms of a factor that reach a degree from the lower ones.
    fn carried(&self, factor: &[BigInt], degree: usize) -> BigInt {
        let lower = self.0[..degree].iter().rev();
        factor.iter().zip(lower).map(|(a, b)| a * b).sum()
    }

    fn multiply(&mut self, letter: LetterLeft, control: &Control) -> Result<()> {
        let factor = letter.factor();
        if factor.is_empty() {
            return Ok(());
        }
        self.0.resize(self.0.len() + factor.len(), BigInt::ZERO);
        for degree in (1..self.0.len()).rev() {
            control.check()?;
            let carried = self.carried(&factor, degree);
            self.0[degree] += carried;
        }
        Ok(())
    }

    /// Changes what is left of one letter.
    pub fn replace(&mut self, old: LetterLeft, new: LetterLeft, control: &Control) -> Result<()> {
        let factor = old.factor();
        if !factor.is_empty() {
            self.0.truncate(self.0.len() - factor.len());
            for degree in 1..self.0.len() {
                control.check()?;
                let carried = self.carried(&factor, degree);
                self.0[degree] -= carried;
            }
        }
        self.multiply(new, control)
    }

    /// The ways to fill so many places: Σ rⱼ (places − j)!, by Horner's rule.
    pub fn arrangements(&self, places: u32, control: &Control) -> Result<BigUint> {
        let mut sum = BigInt::ZERO;
        for placed in 0..=places {
            control.check()?;
            sum *= places - placed + 1;
            if let Some(coefficient) = self.0.get(placed as usize) {
                sum += coefficient;
            }
        }
        Ok(natural(sum))
    }
}
