//! Polynomials and rational functions with integer coefficients, as series.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::base::control::Control;
use crate::base::error::Result;

/// Coefficients run from the constant up. The denominator starts with 1.
#[derive(Clone, Debug, PartialEq)]
pub struct RationalFunction {
    pub numerator: Vec<BigInt>,
    pub denominator: Vec<BigInt>,
}

pub fn product(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    let mut product = vec![BigInt::ZERO; (a.len() + b.len()).saturating_sub(1)];
    for (i, a) in a.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        for (sum, b) in product[i..].iter_mut().zip(b) {
            *sum += a * b;
        }
    }
    product
}

/// a + `factor`·b.
pub fn combination(a: &[BigInt], factor: i32, b: &[BigInt]) -> Vec<BigInt> {
    let mut sum = a.to_vec();
    sum.resize(a.len().max(b.len()), BigInt::ZERO);
    for (sum, b) in sum.iter_mut().zip(b) {
        *sum += b * factor;
    }
    sum
}

/// z times the derivative.
pub fn pointed(polynomial: &[BigInt]) -> Vec<BigInt> {
    (0u32..)
        .zip(polynomial)
        .map(|(power, coefficient)| coefficient * power)
        .collect()
}

/// With z² for z.
pub fn dilated(polynomial: &[BigInt]) -> Vec<BigInt> {
    polynomial
        .iter()
        .flat_map(|coefficient| [coefficient.clone(), BigInt::ZERO])
        .collect()
}

/// The coefficients of a(z)·b(−z) at the powers of one parity, up to so many.
fn folded(
    a: &[BigInt],
    b: &[BigInt],
    parity: usize,
    most: usize,
    control: &Control,
) -> Result<Vec<BigInt>> {
    let mut folded = Vec::new();
    for power in (parity..a.len() + b.len() - 1).step_by(2).take(most) {
        let mut sum = BigInt::ZERO;
        for j in (power + 1).saturating_sub(a.len())..b.len().min(power + 1) {
            control.check()?;
            let term = &a[power - j] * &b[j];
            sum += if j % 2 == 0 { term } else { -term };
        }
        folded.push(sum);
    }
    Ok(folded)
}

impl RationalFunction {
    /// One coefficient of the series (Bostan and Mori). Times Q(−z)/Q(−z), the denominator is even,
    /// so half of the numerator is left, and half of the power. Cost: log n rounds of d² products.
    pub(crate) fn term(&self, power: u32, control: &Control) -> Result<BigInt> {
        let (mut numerator, mut denominator) = (self.numerator.clone(), self.denominator.clone());
        let mut power = power as usize;
        while power > 0 && !numerator.is_empty() {
            numerator = folded(&numerator, &denominator, power % 2, power / 2 + 1, control)?;
            power /= 2;
            denominator = folded(&denominator, &denominator, 0, power + 1, control)?;
        }
        Ok(numerator.into_iter().next().unwrap_or_default())
    }
}
