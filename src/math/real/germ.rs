//! A function as t goes down to 0: Σ c·t^α·L^k + O(t^order), where L = log(1/t).
//!
//! The same type is a value (one term), a Taylor series, and the expansion at a singularity. The O
//! hides any power of L. Each operation works out the order of its result, so a term that is there
//! is right, and one that has cancelled leaves a gap that shows.

use std::ops::{Add, Mul, Sub};

use super::complex::Complex;
use super::number::Real;
use crate::base::error::Error;

/// Powers of t that differ by less than this are equal.
pub const SAME_POWER: f64 = 1e-9;
/// In a sifted germ, a sum is zero once it has lost this share of its bits.
const NOISE: f64 = 0.6;
/// The most terms of an outer series in one composition.
const LONGEST_SERIES: f64 = 500.0;

/// Why an expansion cannot be had.
#[derive(Debug)]
pub enum Obstacle {
    /// More terms or more bits may help.
    Imprecise,
    /// The point is outside the disc of convergence.
    Diverges,
    /// The reason completes "because …".
    Unsupported(&'static str),
    Stopped(Error),
}

pub type Attempt<T> = Result<T, Obstacle>;

impl From<Error> for Obstacle {
    fn from(error: Error) -> Self {
        Self::Stopped(error)
    }
}

#[derive(Clone, Debug)]
pub struct GermTerm {
    pub power: Real,
    /// The power as a double, for comparisons.
    pub key: f64,
    pub logs: u32,
    pub coefficient: Complex,
}

impl GermTerm {
    pub fn new(coefficient: Complex, power: Real) -> Self {
        Self {
            key: power.to_f64(),
            power,
            logs: 0,
            coefficient,
        }
    }

    pub fn has_power(&self, power: f64) -> bool {
        (self.key - power).abs() < SAME_POWER
    }

    fn times(&self, other: &Self) -> Self {
        Self {
            power: &self.power + &other.power,
            key: self.key + other.key,
            logs: self.logs + other.logs,
            coefficient: &self.coefficient * &other.coefficient,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Germ {
    /// The largest first: by ascending power, then by descending logs. None is zero.
    pub terms: Vec<GermTerm>,
    pub order: f64,
    pub bits: u32,
    /// Whether sums that cancel to within rounding are dropped. It spreads to every result.
    pub is_sifted: bool,
}

impl Germ {
    pub fn zero(bits: u32) -> Self {
        Self {
            terms: Vec::new(),
            order: f64::INFINITY,
            bits,
            is_sifted: false,
        }
    }

    pub fn constant(value: Complex) -> Self {
        let power = value.re.like(0);
        Self::monomial(value, power)
    }

    pub fn small(value: i64, bits: u32) -> Self {
        Self::constant(Complex::small(value, bits))
    }

    pub fn monomial(coefficient: Complex, power: Real) -> Self {
        Self::zero(power.bits()).with_terms(vec![GermTerm::new(coefficient, power)])
    }

    /// x + t, with so many derivatives.
    pub fn around(x: Complex, derivatives: u32) -> Self {
        let one = x.re.like(1);
        let step = Self::monomial(one.clone().into(), one);
        (&Self::constant(x) + &step).truncated(f64::from(derivatives) + 0.5)
    }

    pub fn sifted(self) -> Self {
        Self {
            is_sifted: true,
            ..self
        }
    }

    /// Whether a sum is rounding alone, beside the magnitude of its largest addend.
    pub fn is_noise(sum: &Complex, largest: f64) -> bool {
        sum.is_zero() || sum.magnitude() < largest - NOISE * f64::from(sum.re.bits())
    }

    /// Other terms, in any order and with repetitions, under the same O.
    pub fn with_terms(&self, mut terms: Vec<GermTerm>) -> Self {
        terms.retain(|term| term.key < self.order - SAME_POWER);
        terms.sort_by(|a, b| a.key.total_cmp(&b.key));
        let mut merged = Vec::with_capacity(terms.len());
        for alike in terms.chunk_by_mut(|a, b| a.has_power(b.key)) {
            alike.sort_by_key(|term| std::cmp::Reverse(term.logs));
            for equal in alike.chunk_by(|a, b| a.logs == b.logs) {
                let (mut sum, mut largest) = (equal[0].clone(), f64::NEG_INFINITY);
                for term in &equal[1..] {
                    sum.coefficient = &sum.coefficient + &term.coefficient;
                    largest = largest.max(term.coefficient.magnitude());
                }
                let is_noise = self.is_sifted && Self::is_noise(&sum.coefficient, largest);
                if !is_noise && !sum.coefficient.is_zero() {
                    merged.push(sum);
                }
            }
        }
        Self {
            terms: merged,
            ..*self
        }
    }

    pub fn truncated(mut self, order: f64) -> Self {
        self.order = self.order.min(order);
        self.terms.retain(|term| term.key < order - SAME_POWER);
        self
    }

    /// The least power of t that may be there.
    pub fn valuation(&self) -> f64 {
        self.terms.first().map_or(self.order, |term| term.key)
    }

    /// Of a power of t with no logarithm.
    pub fn coefficient(&self, power: f64) -> Complex {
        let term = self
            .terms
            .iter()
            .find(|term| term.has_power(power) && term.logs == 0);
        term.map_or_else(
            || Complex::small(0, self.bits),
            |term| term.coefficient.clone(),
        )
    }

    pub fn scaled(&self, factor: &Complex) -> Self {
        if factor.is_zero() {
            return Self::zero(self.bits);
        }
        let mut scaled = self.clone();
        for term in &mut scaled.terms {
            term.coefficient = &term.coefficient * factor;
        }
        scaled
    }

    pub fn part(&self, keep: impl Fn(&GermTerm) -> bool) -> Self {
        let terms = self
            .terms
            .iter()
            .filter(|term| keep(term))
            .cloned()
            .collect();
        Self { terms, ..*self }
    }

    /// The limit at 0, and what goes to 0.
    pub fn limit(&self) -> Attempt<(Complex, Self)> {
        match self.terms.first() {
            Some(first) if first.key < -SAME_POWER || (first.has_power(0.0) && first.logs > 0) => {
                Err(Obstacle::Diverges)
            }
            _ if self.order < SAME_POWER => Err(Obstacle::Imprecise),
            _ => Ok((
                self.coefficient(0.0),
                self.part(|term| term.key > SAME_POWER),
            )),
        }
    }

    /// How many terms of an outer series matter, for a germ that goes to 0.
    pub fn terms_needed(&self) -> Attempt<usize> {
        match (self.order / self.valuation() - SAME_POWER).ceil() {
            _ if self.terms.is_empty() => Ok(1),
            needed if (1.0..=LONGEST_SERIES).contains(&needed) => Ok(needed as usize),
            _ => Err(Obstacle::Imprecise),
        }
    }

    /// The polynomial with these coefficients, ascending, at this germ.
    pub fn horner(&self, coefficients: impl DoubleEndedIterator<Item = Complex>) -> Self {
        let mut sum = Self::zero(self.bits);
        for coefficient in coefficients.rev() {
            sum = &(&sum * self) + &Self::constant(coefficient);
        }
        sum
    }

    /// Σ cⱼ·selfʲ for a germ that goes to 0, where c₀ = 1 and `ratio(j)` is cⱼ/cⱼ₋₁.
    fn series(&self, ratio: impl Fn(i64) -> Real) -> Attempt<Self> {
        let mut coefficients = vec![Real::small(1, self.bits)];
        for index in 1..self.terms_needed()? {
            coefficients.push(&coefficients[index - 1] * ratio(index as i64));
        }
        let sum = self.horner(coefficients.into_iter().map(Complex::from));
        Ok(Self {
            is_sifted: self.is_sifted,
            ..sum
        }
        .truncated(self.order))
    }

    /// The first term, and the x for which the germ is that term times 1 + x.
    fn factored(&self) -> Attempt<(&GermTerm, Self)> {
        let first = self.terms.first().ok_or(Obstacle::Imprecise)?;
        if first.logs > 0 {
            return Err(Obstacle::Unsupported(
                "its singularity has a logarithm inside a root, a quotient or another logarithm",
            ));
        }
        let rest = Self {
            terms: self.terms[1..].to_vec(),
            ..*self
        };
        Ok((
            first,
            &rest * &Self::monomial(first.coefficient.inverse(), -&first.power),
        ))
    }

    pub fn pow(&self, exponent: &Real) -> Attempt<Self> {
        let (first, rest) = self.factored()?;
        let series = rest.series(|index| (exponent - (index - 1)) / index)?;
        Ok(&series * &Self::monomial(first.coefficient.pow(exponent), &first.power * exponent))
    }

    pub fn inverse(&self) -> Attempt<Self> {
        self.pow(&Real::small(-1, self.bits))
    }

    pub fn ln(&self) -> Attempt<Self> {
        let (first, rest) = self.factored()?;
        let series = rest.series(|index| Real::small(-index, self.bits) / (index + 1))?;
        let zero = Real::small(0, self.bits);
        let of_power = GermTerm {
            logs: 1,
            ..GermTerm::new((-&first.power).into(), zero.clone())
        };
        let of_first = vec![of_power, GermTerm::new(first.coefficient.ln(), zero)];
        Ok(&Self::zero(self.bits).with_terms(of_first) + &(&series * &rest))
    }

    /// For a germ with no negative power. A multiple of L becomes a power of t.
    pub fn exp(&self) -> Attempt<Self> {
        let is_log = |term: &GermTerm| term.has_power(0.0) && term.logs > 0;
        let slope = match self.terms.first().filter(|term| is_log(term)) {
            None => Complex::small(0, self.bits),
            Some(term) if term.logs == 1 => term.coefficient.clone(),
            Some(_) => {
                return Err(Obstacle::Unsupported(
                    "its singularity is the exponential of a power of a logarithm",
                ));
            }
        };
        let (constant, rest) = self.part(|term| !is_log(term)).limit()?;
        if !slope.is_real() {
            // A complex power turns for ever, so only its size is kept.
            return Ok(Self {
                terms: Vec::new(),
                order: -slope.re.to_f64(),
                ..*self
            });
        }
        let series = rest.series(|index| Real::small(1, self.bits) / index)?;
        Ok(&series * &Self::monomial(constant.exp(), -slope.re))
    }

    /// No terms, under the O and with the sifting of a result of two germs.
    fn beside(&self, other: &Self, order: f64) -> Self {
        Self {
            terms: Vec::new(),
            order,
            bits: self.bits,
            is_sifted: self.is_sifted || other.is_sifted,
        }
    }
}

impl Add for &Germ {
    type Output = Germ;
    fn add(self, other: Self) -> Germ {
        let terms = self.terms.iter().chain(&other.terms).cloned().collect();
        self.beside(other, self.order.min(other.order))
            .with_terms(terms)
    }
}

impl Sub for &Germ {
    type Output = Germ;
    fn sub(self, other: Self) -> Germ {
        self.add(&other.scaled(&Complex::small(-1, self.bits)))
    }
}

impl Mul for &Germ {
    type Output = Germ;
    fn mul(self, other: Self) -> Germ {
        let order = f64::min(
            self.order + other.valuation(),
            other.order + self.valuation(),
        );
        let mut terms = Vec::new();
        for a in &self.terms {
            let partners = other
                .terms
                .iter()
                .take_while(|b| a.key + b.key < order - SAME_POWER);
            terms.extend(partners.map(|b| a.times(b)));
        }
        self.beside(other, order).with_terms(terms)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inverse_operations_give_back_a_singular_germ() {
        let real = |numerator: i64, denominator: i64| Real::small(numerator, 200) / denominator;
        let mut germ = Germ::zero(200).sifted().truncated(3.0);
        for (coefficient, halves) in [(3, 1), (-2, 2), (5, 3)] {
            germ = &germ + &Germ::monomial(real(coefficient, 1).into(), real(halves, 2));
        }
        let root = germ.pow(&real(1, 3)).unwrap();
        for same in [
            germ.ln().unwrap().exp().unwrap(),
            germ.inverse().unwrap().inverse().unwrap(),
            &(&root * &root) * &root,
        ] {
            let difference = &same - &germ;
            assert!(difference.terms.is_empty(), "{difference:?}");
            assert!((difference.order - 3.0).abs() < SAME_POWER);
        }
    }
}
