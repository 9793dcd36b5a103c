//! Holds a derived formula to exact counts.
//!
//! The logarithm of the ratio is taken at n/4, n/2 and n. It has to be small, or to fall
//! geometrically towards 0. Nothing in a formula is fitted: this can only refuse one.

use num_bigint::BigInt;
use num_traits::Zero;

use super::asymptotic::Asymptotic;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::math::numbers::log2;
use crate::series::analysis::generating::Generating;

const FIRST_SIZE: Size = 256;
/// Sizes double while the counts have fewer bits than this in all.
const MOST_BITS: u64 = 60_000_000;
const LAST_SIZE: Size = 1 << 17;
/// How far from 0 the limit of the errors may seem to be.
const TOLERANCE: f64 = 0.003;

fn tends_to_zero([first, second, third]: [f64; 3]) -> bool {
    if third.abs() < TOLERANCE && second.abs() < 4.0 * TOLERANCE {
        return true;
    }
    // Aitken's extrapolation, whose own error is a share of the way that is left.
    let ratio = (third - second) / (second - first);
    let way = (third - second) * ratio / (1.0 - ratio);
    (0.0..0.95).contains(&ratio)
        && third.abs() < 2.0
        && (third + way).abs() < TOLERANCE + 0.15 * way.abs()
}

fn fits(formula: &Asymptotic, counts: &[BigInt], last: Size) -> bool {
    let period = formula.period();
    (0..period).all(|residue| {
        let sizes = [4, 2, 1].map(|share| (last / share).next_multiple_of(period) + residue);
        let count = |size: Size| counts[size as usize].magnitude();
        match formula.growth(residue) {
            None => count(sizes[2]).is_zero(),
            Some(growth) => tends_to_zero(
                sizes.map(|size| growth.ln_at(size) - log2(count(size)) * std::f64::consts::LN_2),
            ),
        }
    })
}

pub fn is_borne_out(
    formula: &Asymptotic,
    series: &Generating,
    largest_constant: Size,
    control: &Control,
) -> Result<bool> {
    let least = formula.period().max(largest_constant).saturating_mul(8);
    let mut last = least.clamp(FIRST_SIZE, 16 * FIRST_SIZE);
    loop {
        let counts = series.counts(last + 2 * formula.period(), control)?;
        if fits(formula, &counts, last) {
            return Ok(true);
        }
        if last >= LAST_SIZE || counts.iter().map(BigInt::bits).sum::<u64>() * 4 > MOST_BITS {
            return Ok(false);
        }
        last *= 2;
    }
}
