//! The positive root of a polynomial that has no repeated root, and none of smaller modulus.
//!
//! Descartes' rule finds no change of sign on (0, x) as long as the disc of radius x holds no root.
//! So it tells exactly on which side of the root x lies, however the other roots crowd it.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::polynomial::Poly;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::math::real::Real;

/// A polynomial that breaks the premise is given up after so many halvings.
const MOST_STEPS: usize = 10_000;

/// The only root in an interval, which is a point if it is the root itself.
#[derive(Clone)]
pub struct LeastRoot {
    low: BigRational,
    high: BigRational,
}

/// The coefficients of p(x·t), times a positive number that makes them integers.
fn stretched(polynomial: &Poly, x: &BigRational) -> Vec<BigInt> {
    let degree = polynomial.degree() as u32;
    let term = |(power, coefficient): (u32, &BigInt)| {
        coefficient * x.numer().pow(power) * x.denom().pow(degree - power)
    };
    (0..).zip(polynomial.coefficients()).map(term).collect()
}

/// The changes of sign for (0, x), and whether x is a root.
fn sign_changes(polynomial: &Poly, x: &BigRational, control: &Control) -> Result<(usize, bool)> {
    let mut shifted = stretched(polynomial, x);
    for end in (1..shifted.len()).rev() {
        control.check()?;
        for index in 0..end {
            let (done, rest) = shifted.split_at_mut(index + 1);
            rest[0] += &done[index];
        }
    }
    let signs: Vec<bool> = shifted
        .iter()
        .filter(|term| !term.is_zero())
        .map(Signed::is_negative)
        .collect();
    let changes = signs.windows(2).filter(|pair| pair[0] != pair[1]).count();
    Ok((changes, shifted.last().is_some_and(Zero::is_zero)))
}

impl LeastRoot {
    pub fn new(polynomial: &Poly, control: &Control) -> Result<Self> {
        let (mut low, mut high) = (BigRational::zero(), None);
        let (mut x, two) = (BigRational::from(BigInt::ONE), BigInt::from(2));
        for _ in 0..MOST_STEPS {
            match sign_changes(polynomial, &x, control)? {
                (0, true) => {
                    return Ok(Self {
                        low: x.clone(),
                        high: x,
                    });
                }
                (1, false) => return Ok(Self { low, high: x }),
                (0, false) => low = x,
                _ => high = Some(x),
            }
            x = high
                .as_ref()
                .map_or_else(|| &low * &two, |high| (high + &low) / &two);
        }
        Err(Error::internal("a series has no positive singularity"))
    }

    /// Whether it is a root of a factor of its polynomial.
    pub fn is_root_of(&self, factor: &Poly) -> bool {
        let [low, high] =
            [&self.low, &self.high].map(|x| stretched(factor, x).into_iter().sum::<BigInt>());
        !(low * high).is_positive()
    }

    /// By Newton's method on such a factor, or by halving where that leaves the interval.
    pub fn value(&self, factor: &Poly, bits: u32, control: &Control) -> Result<Real> {
        let [mut low, mut high] = [&self.low, &self.high].map(|end| Real::fraction(end, bits));
        if self.low == self.high {
            return Ok(low);
        }
        let (slope, starts_negative) = (factor.derivative(), factor.at_real(&low).is_negative());
        // The root may be very near to an end, which is a simple fraction.
        let (mut x, mut ends_to_try) = (high.clone(), 1);
        for _ in 0..MOST_STEPS {
            control.check()?;
            let value = factor.at_real(&x);
            let step = &value / slope.at_real(&x);
            let next = &x - &step;
            if step.magnitude() < x.magnitude() - f64::from(bits * 2 / 3) {
                return Ok(next);
            }
            if value.is_negative() == starts_negative {
                low = x;
            } else {
                high = x;
            }
            x = if low < next && next < high {
                next
            } else if ends_to_try > 0 {
                ends_to_try -= 1;
                low.clone()
            } else {
                (&low + &high) / 2
            };
        }
        Ok(x)
    }
}
