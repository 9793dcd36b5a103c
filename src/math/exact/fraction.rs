//! Quotients of polynomials, in lowest terms.

use std::ops::{Add, Mul};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::polynomial::Poly;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::math::numbers::natural;
use crate::math::rational::RationalFunction;
use crate::math::real::{from_dashu, to_dashu};
use crate::math::recurrence::rational_function;

/// A quotient by a positive integer. The greatest common divisor of `num_rational` is far slower on
/// long numbers.
pub fn lowest_terms(numerator: &BigInt, denominator: &BigInt) -> BigRational {
    let (above, below) = (to_dashu(numerator), to_dashu(denominator));
    let common = dashu_int::ops::Gcd::gcd(&above, &below);
    BigRational::new_raw(
        from_dashu(&(above / &common)),
        from_dashu(&(below / &common)),
    )
}

/// The two share no factor, and the lowest coefficient of the denominator is positive.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fraction {
    pub numerator: Poly,
    pub denominator: Poly,
}

impl From<Poly> for Fraction {
    fn from(numerator: Poly) -> Self {
        Self {
            numerator,
            denominator: Poly::one(),
        }
    }
}

impl From<RationalFunction> for Fraction {
    fn from(function: RationalFunction) -> Self {
        Self::new(
            &Poly::new(function.numerator),
            &Poly::new(function.denominator),
        )
    }
}

impl Fraction {
    /// The denominator is not zero.
    pub fn new(numerator: &Poly, denominator: &Poly) -> Self {
        let [_, numerator, denominator] = numerator.cancel(denominator);
        let below = denominator.content();
        let common = below.gcd(&numerator.content()) * below.signum();
        Self {
            numerator: numerator.over(&common),
            denominator: denominator.over(&common),
        }
    }

    pub fn constant(value: &BigRational) -> Self {
        Self {
            numerator: Poly::monomial(value.numer().clone(), 0),
            denominator: Poly::monomial(value.denom().clone(), 0),
        }
    }

    /// The polynomial with these coefficients.
    pub fn of_coefficients(coefficients: &[BigRational]) -> Self {
        let common = coefficients
            .iter()
            .fold(BigInt::ONE, |common, term| common.lcm(term.denom()));
        let scaled = coefficients
            .iter()
            .map(|term| &common / term.denom() * term.numer());
        Self {
            numerator: Poly::new(scaled.collect()),
            denominator: Poly::monomial(common, 0),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn degree(&self) -> usize {
        self.numerator.degree().max(self.denominator.degree())
    }

    pub fn as_constant(&self) -> Option<BigRational> {
        let at_zero = |polynomial: &Poly| polynomial.at(&BigInt::ZERO);
        (self.degree() == 0)
            .then(|| BigRational::new(at_zero(&self.numerator), at_zero(&self.denominator)))
    }

    /// A negative power is of a fraction that is not zero.
    pub fn pow(&self, exponent: i64) -> Self {
        let [above, below] = [&self.numerator, &self.denominator]
            .map(|part| part.pow(exponent.unsigned_abs() as usize));
        if exponent < 0 {
            Self::new(&below, &above)
        } else {
            Self::new(&above, &below)
        }
    }

    pub fn derivative(&self) -> Self {
        let (p, q) = (&self.numerator, &self.denominator);
        Self::new(&(&(&p.derivative() * q) - &(p * &q.derivative())), &(q * q))
    }

    /// With another fraction for the variable.
    pub fn at(&self, inner: &Self) -> Self {
        let [above, below] = [&self.numerator, &self.denominator]
            .map(|part| part.at_quotient(&inner.numerator, &inner.denominator, self.degree()));
        Self::new(&above, &below)
    }

    /// The first terms of the series, where term n is multiplied by qⁿ⁺¹ for the constant q of the
    /// denominator, so that it is an integer.
    fn scaled_terms(&self, length: usize, control: &Control) -> Result<Vec<BigInt>> {
        let constant = &self.denominator.coefficients()[0];
        let mut weights = Vec::new();
        for (power, coefficient) in self.denominator.terms().skip(1) {
            weights.push((power, coefficient * constant.pow(power as u32 - 1)));
        }
        let mut terms: Vec<BigInt> = Vec::with_capacity(length);
        for index in 0..length {
            control.check()?;
            let own = self.numerator.coefficients().get(index);
            let mut term = own.map_or(BigInt::ZERO, |own| own * constant.pow(index as u32));
            for (power, weight) in weights.iter().take_while(|(power, _)| *power <= index) {
                term -= weight * &terms[index - power];
            }
            terms.push(term);
        }
        Ok(terms)
    }

    /// The first coefficients of the series, which exists.
    pub(crate) fn terms(&self, length: usize, control: &Control) -> Result<Vec<BigRational>> {
        let (mut terms, mut scale) = (Vec::new(), BigInt::ONE);
        for term in self.scaled_terms(length, control)? {
            scale *= &self.denominator.coefficients()[0];
            terms.push(if scale == BigInt::ONE {
                term.into()
            } else {
                lowest_terms(&term, &scale)
            });
        }
        Ok(terms)
    }

    /// For each r, the series of the coefficients r, r + `step`, r + 2·`step`, and so on. None of
    /// those is negative.
    pub(crate) fn sections(&self, step: usize, control: &Control) -> Result<Vec<Self>> {
        let every = |terms: &[BigInt], first: usize| {
            terms
                .iter()
                .skip(first)
                .step_by(step)
                .cloned()
                .collect::<Vec<_>>()
        };
        if self
            .denominator
            .terms()
            .all(|(power, _)| power.is_multiple_of(step))
        {
            let below = Poly::new(every(self.denominator.coefficients(), 0));
            let section = |first| {
                Self::new(
                    &Poly::new(every(self.numerator.coefficients(), first)),
                    &below,
                )
            };
            return Ok((0..step).map(section).collect());
        }
        let order = self.denominator.degree() + self.numerator.degree() / step + 1;
        let terms = self.scaled_terms(2 * order * step, control)?;
        let constant = BigRational::from(self.denominator.coefficients()[0].clone());
        let unscaled = Self::of_coefficients(&[BigRational::zero(), constant.pow(-(step as i32))]);
        let mut sections = Vec::new();
        for first in 0..step {
            let function = rational_function(
                every(&terms, first).into_iter().map(natural).collect(),
                control,
            )?;
            sections.push(
                &Self::from(function).at(&unscaled)
                    * &Self::constant(&constant.pow(-1 - first as i32)),
            );
        }
        Ok(sections)
    }
}

impl Add for &Fraction {
    type Output = Fraction;
    fn add(self, other: Self) -> Fraction {
        let [_, own, others] = self.denominator.cancel(&other.denominator);
        Fraction::new(
            &(&(&others * &self.numerator) + &(&own * &other.numerator)),
            &(&others * &self.denominator),
        )
    }
}

impl Mul for &Fraction {
    type Output = Fraction;
    fn mul(self, other: Self) -> Fraction {
        Fraction::new(
            &(&self.numerator * &other.numerator),
            &(&self.denominator * &other.denominator),
        )
    }
}
