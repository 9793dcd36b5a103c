//! Gaussian binomials: the k-subsets of n evenly spaced values, by how far their sum is above the least.
//!
//! That is Π (1 − qⁿ⁻ᵏ⁺ⁱ) / (1 − qⁱ), so a change of n or k by one is a pass over the coefficients.

use num_bigint::BigUint;
use num_traits::{One, Zero};

use crate::base::control::Control;
use crate::base::error::Result;

/// Multiplies a series by (1 − q^`above`) / (1 − q^`below`), where no coefficient of the result is
/// negative. The division comes first, so that none is on the way.
pub fn scale_by_quotient(series: &mut [BigUint], above: usize, below: usize) {
    for degree in below..series.len() {
        let (lower, rest) = series.split_at_mut(degree);
        rest[0] += &lower[degree - below];
    }
    for degree in (above..series.len()).rev() {
        let (lower, rest) = series.split_at_mut(degree);
        rest[0] -= &lower[degree - above];
    }
}

/// The least size, the step, and the number of sizes, if evenly spaced sizes have one object each
/// and the others none.
pub fn evenly_spaced(counts: &[BigUint]) -> Option<[usize; 3]> {
    let sizes: Vec<usize> = (0..counts.len())
        .filter(|&size| !counts[size].is_zero())
        .collect();
    let step = sizes.get(1)? - sizes[0];
    let is_even = sizes.windows(2).all(|pair| pair[1] - pair[0] == step);
    (is_even && sizes.iter().all(|&size| counts[size].is_one())).then_some([
        sizes[0],
        step,
        sizes.len(),
    ])
}

/// The first coefficients of one, which is changed into the next that is asked for.
#[derive(Clone)]
pub struct GaussianBinomial {
    values: usize,
    chosen: usize,
    coefficients: Vec<BigUint>,
}

impl GaussianBinomial {
    pub fn new(terms: usize) -> Self {
        let mut coefficients = vec![BigUint::ZERO; terms];
        coefficients[0] = BigUint::ONE;
        Self {
            values: 0,
            chosen: 0,
            coefficients,
        }
    }

    pub fn terms(&self) -> usize {
        self.coefficients.len()
    }

    /// No more are chosen than there are. After an error it is still of use.
    pub fn of(&mut self, values: usize, chosen: usize, control: &Control) -> Result<&[BigUint]> {
        let chosen = chosen.min(values - chosen);
        if self.values.abs_diff(values) + self.chosen.abs_diff(chosen) > chosen {
            self.coefficients.iter_mut().for_each(BigUint::set_zero);
            self.coefficients[0] = BigUint::ONE;
            (self.values, self.chosen) = (values, 0);
        }
        while (self.values, self.chosen) != (values, chosen) {
            control.check()?;
            let (n, k) = (self.values, self.chosen);
            let (above, below, next) = if k > chosen {
                (k, n - k + 1, (n, k - 1))
            } else if n > values {
                (n - k, n, (n - 1, k))
            } else if n < values {
                (n + 1, n + 1 - k, (n + 1, k))
            } else {
                (n - k, k + 1, (n, k + 1))
            };
            scale_by_quotient(&mut self.coefficients, above, below);
            (self.values, self.chosen) = next;
        }
        Ok(&self.coefficients)
    }
}
