//! Polynomials in one variable with integer coefficients.

use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::modulo::{inverse, lift, residue, subtract_multiple};
use crate::math::rational::{combination, product};
use crate::math::real::Real;

/// The coefficients ascend, and the last is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Poly(Vec<BigInt>);

impl Poly {
    pub fn new(mut coefficients: Vec<BigInt>) -> Self {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Self(coefficients)
    }

    pub fn monomial(coefficient: impl Into<BigInt>, power: usize) -> Self {
        let mut coefficients = vec![BigInt::ZERO; power];
        coefficients.push(coefficient.into());
        Self::new(coefficients)
    }

    pub fn one() -> Self {
        Self::monomial(1, 0)
    }

    /// `constant` + `slope`·x.
    pub fn linear(constant: impl Into<BigInt>, slope: impl Into<BigInt>) -> Self {
        Self::new(vec![constant.into(), slope.into()])
    }

    /// x(x − 1)…, with so many factors.
    pub fn falling(factors: usize) -> Self {
        (0..factors as i64).fold(Self::one(), |product, step| {
            &product * &Self::linear(-step, 1)
        })
    }

    pub fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The powers that are there, with their coefficients.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, &BigInt)> {
        self.0
            .iter()
            .enumerate()
            .filter(|(_, coefficient)| !coefficient.is_zero())
    }

    /// The bits of the longest coefficient.
    pub fn height(&self) -> u64 {
        self.0.iter().map(BigInt::bits).max().unwrap_or(0)
    }

    /// The greatest common divisor of the coefficients, with the sign of the lowest.
    pub fn content(&self) -> BigInt {
        let mut content = BigInt::ZERO;
        for (_, coefficient) in self.terms() {
            content = content.gcd(coefficient);
            if content == BigInt::ONE {
                break;
            }
        }
        match self.terms().next() {
            Some((_, lowest)) if lowest.is_negative() => -content,
            _ => content,
        }
    }

    pub fn primitive(&self) -> Self {
        self.over(&self.content())
    }

    pub fn scaled(&self, factor: &BigInt) -> Self {
        Self::new(
            self.0
                .iter()
                .map(|coefficient| coefficient * factor)
                .collect(),
        )
    }

    /// The division is exact.
    pub fn over(&self, divisor: &BigInt) -> Self {
        Self::new(
            self.0
                .iter()
                .map(|coefficient| coefficient / divisor)
                .collect(),
        )
    }

    pub fn pow(&self, exponent: usize) -> Self {
        (0..exponent).fold(Self::one(), |power, _| self * &power)
    }

    pub fn derivative(&self) -> Self {
        let terms = self.0.iter().enumerate().skip(1);
        Self(
            terms
                .map(|(power, coefficient)| coefficient * power)
                .collect(),
        )
    }

    pub fn at(&self, x: &BigInt) -> BigInt {
        self.0
            .iter()
            .rev()
            .fold(BigInt::ZERO, |sum, coefficient| sum * x + coefficient)
    }

    pub fn at_real(&self, x: &Real) -> Real {
        let step = |sum: Real, coefficient| sum * x + Real::integer(coefficient, x.bits());
        self.0.iter().rev().fold(x.like(0), step)
    }

    /// q^`degree` times the value at p/q, where `degree` is at least its own.
    pub fn at_quotient(&self, p: &Self, q: &Self, degree: usize) -> Self {
        let (mut sum, mut power) = (Self::default(), Self::one());
        for index in (0..=degree).rev() {
            sum = p * &sum;
            if let Some(coefficient) = self.0.get(index) {
                sum = &sum + &power.scaled(coefficient);
            }
            if index > 0 {
                power = q * &power;
            }
        }
        sum
    }

    /// The quotient, if it has integer coefficients and leaves no remainder.
    pub fn divided(&self, divisor: &Self) -> Option<Self> {
        if self.is_zero() {
            return Some(Self::default());
        }
        let (leading, mut rest) = (divisor.0.last()?, self.0.clone());
        let mut quotient = vec![BigInt::ZERO; self.0.len().checked_sub(divisor.degree())?];
        for (shift, digit) in quotient.iter_mut().enumerate().rev() {
            let (times, left) = rest[shift + divisor.degree()].div_rem(leading);
            if !left.is_zero() {
                return None;
            }
            if !times.is_zero() {
                for (power, coefficient) in divisor.terms() {
                    rest[shift + power] -= coefficient * &times;
                }
            }
            *digit = times;
        }
        rest.iter().all(Zero::is_zero).then_some(Self(quotient))
    }

    /// The primitive greatest common divisor of two polynomials that are not both zero, and what
    /// it leaves of each.
    pub fn cancel(&self, other: &Self) -> [Self; 3] {
        let split =
            |divisor: Self| Some([self.divided(&divisor)?, other.divided(&divisor)?, divisor]);
        let found = if self.is_zero() || other.is_zero() {
            split((self + other).primitive())
        } else if self.degree() == 0 || other.degree() == 0 {
            None
        } else {
            let divisor = lift(|prime| Ok(gcd_modulo(self, other, prime)))
                .ok()
                .flatten();
            divisor.and_then(|divisor| split(Self::new(divisor).primitive()))
        };
        match found {
            Some([own, others, divisor]) => [divisor, own, others],
            None => [Self::one(), self.clone(), other.clone()],
        }
    }
}

/// The monic one, unless the prime lowers a degree.
fn gcd_modulo(a: &Poly, b: &Poly, prime: u64) -> Option<Vec<u32>> {
    let [mut a, mut b] = [a, b].map(|polynomial| {
        let residues = polynomial
            .0
            .iter()
            .map(|coefficient| residue(coefficient, prime) as u32);
        residues.collect::<Vec<u32>>()
    });
    if a.last() == Some(&0) || b.last() == Some(&0) {
        return None;
    }
    while let Some(&leading) = b.last() {
        let scale = inverse(leading.into(), prime);
        while let Some(shift) = a.len().checked_sub(b.len()) {
            let factor = u64::from(a[a.len() - 1]) * scale % prime;
            subtract_multiple(&mut a[shift..], &b, factor, prime);
            while a.pop_if(|last| *last == 0).is_some() {}
        }
        (a, b) = (b, a);
    }
    let scale = inverse((*a.last()?).into(), prime);
    Some(
        a.iter()
            .map(|&entry| (u64::from(entry) * scale % prime) as u32)
            .collect(),
    )
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: Self) -> Poly {
        Poly::new(combination(&self.0, 1, &other.0))
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: Self) -> Poly {
        Poly::new(combination(&self.0, -1, &other.0))
    }
}

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        Poly(self.0.iter().map(Neg::neg).collect())
    }
}

impl Mul for &Poly {
    type Output = Poly;
    fn mul(self, other: Self) -> Poly {
        Poly::new(product(&self.0, &other.0))
    }
}
