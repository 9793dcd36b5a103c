//! The gamma, zeta and Lambert functions, in any precision.

use num_bigint::BigInt;

use super::number::Real;

/// A truncated series in ε, times x + ε.
fn times_linear(series: &mut [Real], x: &Real) {
    for index in (0..series.len()).rev() {
        series[index] = &series[index] * x;
        if index > 0 {
            series[index] = &series[index] + &series[index - 1];
        }
    }
}

fn over_linear(series: &mut [Real], x: &Real) {
    for index in 0..series.len() {
        if index > 0 {
            series[index] = &series[index] - &series[index - 1];
        }
        series[index] = &series[index] / x;
    }
}

/// The first Taylor coefficients of 1/Γ at a point.
///
/// For x in [1, 2], Γ(x) = N^x·e^−N·Σₖ Nᵏ/(x(x + 1)…(x + k)), but for a tail of about N·e^−N.
pub fn reciprocal_gamma(at: &Real, length: usize) -> Vec<Real> {
    let steps = at.to_f64().floor() as i64 - 1;
    let x = at - steps;
    let cut = i64::from(at.bits()) * 7 / 10 + 12 + 3 * length as i64;
    let mut sum = vec![at.like(0); length];
    let mut term = sum.clone();
    term[0] = at.like(1);
    for index in 0..3 * cut {
        over_linear(&mut term, &(&x + index));
        for (sum, term) in sum.iter_mut().zip(&mut term) {
            *sum = &*sum + &*term;
            *term = &*term * cut;
        }
    }
    // N^−(x + ε)·e^N, divided by the sum.
    let log = at.like(cut).ln();
    let mut scale = (at.like(cut) - &x * &log).exp();
    let mut series: Vec<Real> = Vec::new();
    for index in 0..length {
        let known = (0..index).map(|earlier| &series[earlier] * &sum[index - earlier]);
        series.push(known.fold(scale.clone(), |rest, known| rest - known) / &sum[0]);
        scale = -(scale * &log) / (index as i64 + 1);
    }
    for step in 0..steps {
        over_linear(&mut series, &(&x + step));
    }
    for step in steps..0 {
        times_linear(&mut series, &(&x + step));
    }
    series
}

/// B₂ⱼ/(2j)! for j from 1 on, from the tangent numbers (Brent and Harvey).
fn bernoulli_weights(count: usize, bits: u32) -> Vec<Real> {
    let mut tangents = vec![BigInt::ONE];
    for index in 1..count {
        tangents.push(&tangents[index - 1] * index);
    }
    for round in 1..count {
        for index in round..count {
            tangents[index] =
                &tangents[index - 1] * (index - round) + &tangents[index] * (index - round + 2);
        }
    }
    let (mut weights, mut factorial) = (Vec::new(), Real::small(1, bits));
    for (j, tangent) in (1..).zip(&tangents) {
        let power = factorial.like(1).shifted(2 * j as i32);
        let weight = Real::integer(tangent, bits) / (&power * (&power - 1) * &factorial);
        weights.push(if j % 2 == 1 { weight } else { -weight });
        factorial = factorial * (2 * j * (2 * j + 1));
    }
    weights
}

/// ζ(s, y) at s = `halves`/2, and its derivative in s, by the formula of Euler and Maclaurin. y is
/// past the terms of [`summed`].
fn zeta_tail(halves: i64, y: &Real) -> [Real; 2] {
    let s = y.like(halves) / 2;
    let power = y.sqrt().powi(-halves);
    let mut sum = [y / (&s - 1) + y.like(1) / 2, -(y / (&s - 1).powi(2))];
    let mut rising = [&s / y, y.like(1) / y];
    let count = y.bits() as usize / 8 + halves.unsigned_abs() as usize;
    for (j, weight) in (1..).zip(bernoulli_weights(count, y.bits())) {
        sum = [0, 1].map(|order| &sum[order] + &weight * &rising[order]);
        for step in [2 * j - 1, 2 * j] {
            times_linear(&mut rising, &(&s + step));
            rising = rising.map(|part| part / y);
        }
    }
    [&sum[0] * &power, (&sum[1] - &sum[0] * y.ln()) * power]
}

/// The number of terms of ζ(s, x) that are summed, and x with room for what cancels.
fn summed(halves: i64, x: &Real) -> (i64, Real) {
    let terms = i64::from(x.bits()) / 2 + 4 * halves.abs() + 32;
    let lost = (halves.min(0).unsigned_abs() as u32 / 2 + 2) * (terms.ilog2() + 1);
    (terms, x.with_bits(x.bits() + lost))
}

/// Hurwitz's ζ(s, x) at s = `halves`/2, which is not 1.
pub fn hurwitz(halves: i64, x: &Real) -> Real {
    let (terms, wide) = summed(halves, x);
    let [mut sum, _] = zeta_tail(halves, &(&wide + terms));
    for index in 0..terms {
        let base = &wide + index;
        sum = sum
            + if halves % 2 == 0 {
                base.powi(-halves / 2)
            } else {
                base.sqrt().powi(-halves)
            };
    }
    sum.with_bits(x.bits())
}

/// The derivative of ζ(s, x) in s, at s = −`degree` and x = `residue`/`period`.
pub fn hurwitz_slope(degree: u32, [residue, period]: [i64; 2], bits: u32) -> Real {
    let halves = -2 * i64::from(degree);
    let (terms, wide) = summed(halves, &Real::small(residue, bits));
    let x = wide / period;
    let [_, tail] = zeta_tail(halves, &(&x + terms));
    // A power and a product cost far less than a logarithm.
    let (mut sum, mut product) = (x.like(0), x.like(1));
    for index in 0..terms {
        let (base, whole) = (&x + index, residue + index * period);
        match whole.checked_pow(degree).filter(|weight| *weight < 1 << 36) {
            Some(weight) => product = product * base.powi(weight),
            None => sum = sum + x.like(whole).powi(degree.into()) * base.ln(),
        }
    }
    (tail - (sum + product.ln()) / x.like(period).powi(degree.into())).with_bits(bits)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LambertBranch {
    /// Above −1.
    Principal,
    Lower,
}

/// A real solution of w·e^w = x, if there is one, by Newton's method from the side away from −1.
pub fn lambert_w(x: &Real, branch: LambertBranch) -> Option<Real> {
    let mut w = match (branch, x.is_negative()) {
        (LambertBranch::Principal, true) => x.like(0),
        (LambertBranch::Principal, false) => (x + 1).ln(),
        (LambertBranch::Lower, true) => x.ln() * 2 - 1,
        (LambertBranch::Lower, false) => return None,
    };
    for _ in 0..200 {
        let step = match branch {
            LambertBranch::Principal => (&w - x / w.exp()) / (&w + 1),
            LambertBranch::Lower => (&w + (&w / x).ln()) * &w / (&w + 1),
        };
        w = w - &step;
        if (&w + 1).is_negative() != (branch == LambertBranch::Lower) {
            return None;
        }

        if step.is_zero() || step.magnitude() < w.magnitude() - f64::from(x.bits() * 2 / 3) {
            return Some(w);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_close(a: Real, b: Real) {
        assert!(
            (&a - &b).magnitude() < -380.0,
            "{} {}",
            a.to_f64(),
            b.to_f64()
        );
    }

    #[test]
    fn classical_identities_hold_to_the_last_bits() {
        let (one, pi) = (Real::small(1, 400), Real::pi(400));
        assert_close(
            reciprocal_gamma(&(&one / -2), 1).remove(0),
            -(&one / 2 / pi.sqrt()),
        );
        assert_close(reciprocal_gamma(&one.like(5), 1).remove(0), &one / 24);
        // 1/Γ(ε) = ε + γε² + (γ²/2 − π²/12)ε³ + …
        let series = reciprocal_gamma(&one.like(0), 4);
        assert_close(series[1].clone(), one.clone());
        assert_close(series[3].clone(), series[2].powi(2) / 2 - pi.powi(2) / 12);
        assert_close(hurwitz(8, &one), pi.powi(4) / 90);
        assert_close(hurwitz(-2, &one), &one / -12);
        assert_close(
            hurwitz(3, &(&one / 2)),
            hurwitz(3, &one) * (one.like(8).sqrt() - 1),
        );
        assert_close(hurwitz_slope(0, [1, 1], 400), (&pi * 2).ln() / -2);
        assert_close(
            hurwitz_slope(2, [3, 3], 400),
            hurwitz(6, &one) / (pi.powi(2) * -4),
        );
        for (w, branch) in [(2, LambertBranch::Principal), (-3, LambertBranch::Lower)] {
            assert_close(
                lambert_w(&(one.like(w).exp() * w), branch).unwrap(),
                one.like(w),
            );
            assert!(lambert_w(&(&one / -2), branch).is_none());
        }
    }
}
