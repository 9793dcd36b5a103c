//! Real numbers as text.

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::number::Real;

/// A fraction is simple up to these bits in its numerator and denominator.
const SIMPLE_BITS: [u64; 2] = [40, 20];

/// A real number, rounded to some significant digits, all of which are right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal(String);

impl Decimal {
    /// The magnitude of the value is moderate, since it is taken as an exact fraction.
    pub(crate) fn new(value: &Real, digits: u32) -> Self {
        if value.is_zero() {
            return Self("0".to_owned());
        }
        let exact = value.abs().to_fraction();
        // The exponent of the first digit is guessed too low, and raised until the digits fit.
        let mut exponent = ((value.magnitude() - 2.0) * std::f64::consts::LOG10_2).floor() as i64;
        let figures = loop {
            let shift = i64::from(digits) - 1 - exponent;
            let power = |exponent: i64| BigInt::from(10).pow(exponent.max(0) as u32);
            let (above, below) = (exact.numer() * power(shift), exact.denom() * power(-shift));
            let figures = ((above * 2u32 + &below) / (below * 2u32)).to_string();
            if figures.len() <= digits as usize {
                break figures;
            }
            exponent += 1;
        };
        let pointed = |place: usize| match figures.split_at(place) {
            (whole, "") => whole.to_owned(),
            (whole, rest) => format!("{whole}.{rest}"),
        };
        let text = match exponent {
            -5..0 => format!("0.{}{figures}", "0".repeat((-exponent - 1) as usize)),
            0.. if exponent < i64::from(digits) => pointed(exponent as usize + 1),
            _ => format!("{}e{exponent}", pointed(1)),
        };
        Self(if value.is_negative() {
            format!("-{text}")
        } else {
            text
        })
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        self.0.parse().unwrap_or(f64::NAN)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// The fraction of small terms that agrees with a value in so many bits, if there is one. They are
/// far more than the bits of such a fraction, so it is no accident.
pub fn simple_fraction(value: &Real, bits: u32) -> Option<BigRational> {
    let exact = value.abs().to_fraction();
    let (mut above, mut below) = (exact.numer().clone(), exact.denom().clone());
    let (mut earlier, mut last) = ([BigInt::ZERO, BigInt::ONE], [BigInt::ONE, BigInt::ZERO]);
    while !below.is_zero() {
        let (whole, rest) = above.div_rem(&below);
        let next = [0, 1].map(|side| &whole * &last[side] + &earlier[side]);
        if next[0].bits() > SIMPLE_BITS[0] || next[1].bits() > SIMPLE_BITS[1] {
            return None;
        }
        let miss = (exact.numer() * &next[1] - exact.denom() * &next[0]).abs();
        if miss << bits <= exact.numer() * &next[1] {
            let [above, below] = next;
            return Some(BigRational::new(
                if value.is_negative() { -above } else { above },
                below,
            ));
        }
        (earlier, last, above, below) = (last, next, below, rest);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_rounded_to_the_nearest_at_every_scale() {
        let cases = [
            (2, 3, 3, "0.667"),
            (-9999, 1000, 3, "-10.0"),
            (1, 7000, 2, "0.00014"),
            (1, 7_000_000, 2, "1.4e-7"),
            (12345, 1, 5, "12345"),
            (12345, 1, 1, "1e4"),
        ];
        for (above, below, digits, text) in cases {
            let value = Real::small(above, 200) / below;
            assert_eq!(Decimal::new(&value, digits).to_string(), text);
            let is_simple = below < 1 << 20;
            let fraction = BigRational::new(above.into(), below.into());
            assert_eq!(simple_fraction(&value, 150), is_simple.then_some(fraction));
        }
        assert_eq!(simple_fraction(&Real::pi(200), 150), None);
    }
}
