//! From an exponential at the singularity, or far away, to the counts: the saddle-point method.
//!
//! The exponent is Σ cⱼ·t^−αⱼ, with t = log(ρ/z), or t = 1/z if the series is entire. Its first term
//! alone would put the saddle at t = s, a power of n. The true saddle is s·u, where u is a germ in s.

use super::law::{BellPart, Law, PowerSum};
use crate::math::real::{Attempt, Complex, Germ, Obstacle, Real, SAME_POWER, Surge, TOO_FAST};

/// With more terms in the exponent, the error of the formula falls like n^(−1/12) at best.
const MOST_ROUNDS: f64 = 12.0;

/// The exponent less n·log z at the saddle, as a germ in s, without the term n·log s.
/// `shift` is 1 at a singularity and 0 far away.
fn peak(polar: &Germ, shift: i64) -> Attempt<Germ> {
    let (first, bits) = (&polar.terms[0], polar.bits);
    let (alpha, order) = (-&first.power, 0.01 - first.key);
    let slope = first.coefficient.scaled(&alpha);
    let mut u = Germ::small(1, bits).sifted().truncated(order);
    let gap = polar
        .terms
        .get(1)
        .map_or(order, |second| second.key - first.key);
    if order / gap > MOST_ROUNDS {
        return Err(Obstacle::Unsupported(
            "its counts approach their formula too slowly to confirm it",
        ));
    }
    for _ in 0..(order / gap) as u32 {
        let mut sum = Germ::zero(bits);
        for term in &polar.terms {
            let lag = &alpha + &term.power;
            let factor = Germ::monomial(
                &term.coefficient.scaled(&-&term.power) / &slope,
                lag.clone(),
            );
            sum = &sum + &(&factor * &u.pow(&lag)?);
        }
        u = sum
            .pow(&(alpha.like(1) / (&alpha + shift)))?
            .truncated(order);
    }
    let mut peak = &Germ::monomial(slope, -&alpha) * &if shift == 0 { u.ln()? } else { u.clone() };
    for term in &polar.terms {
        peak = &peak
            + &(&Germ::monomial(term.coefficient.clone(), term.power.clone())
                * &u.pow(&term.power)?);
    }
    Ok(peak)
}

/// The polynomial in log n that the first terms of an amplitude make, where L = `offset` + `slope`·log n.
fn logs_of(amplitude: &Germ, offset: &Real, slope: &Real) -> Vec<Real> {
    let first = &amplitude.terms[0];
    let mut logs = vec![offset.like(0); first.logs as usize + 1];
    for term in amplitude
        .terms
        .iter()
        .take_while(|term| term.has_power(first.key))
    {
        let (mut binomial, times) = (term.coefficient.re.clone(), i64::from(term.logs));
        for (power, sum) in (0..=times).zip(&mut logs) {
            *sum = &*sum + &binomial * slope.powi(power) * offset.powi(times - power);
            binomial = binomial * (times - power) / (power + 1);
        }
    }
    logs
}

/// The law of amplitude·exp(surge). With no radius, it is that of n! times the coefficient.
pub fn saddle(surge: &Surge, amplitude: &Germ, radius: Option<&Real>) -> Attempt<Law> {
    let lead = amplitude
        .terms
        .first()
        .filter(|lead| lead.coefficient.is_positive())
        .ok_or(Obstacle::Imprecise)?;
    if let Some((scale, rate)) = &surge.tower {
        return match radius {
            None if scale.is_positive() => Ok(bell(&scale.re, rate, &surge.polar, amplitude)),
            _ => Err(TOO_FAST),
        };
    }
    let (first, shift) = (&surge.polar.terms[0], i64::from(radius.is_some()));
    let (alpha, one) = (-&first.power, first.power.like(1));
    // s = (slope/n)^step.
    let (slope, step) = (&first.coefficient.re * &alpha, &one / (&alpha + shift));
    let (mut base, mut exponent, mut stretch) = (
        radius.map_or(one.clone(), |radius| &one / radius),
        one.like(0),
        Vec::new(),
    );
    for term in peak(&surge.polar, shift)?.terms {
        let coefficient = &term.coefficient.re * slope.pow(&(&term.power * &step));
        if radius.is_none() && term.has_power(first.key) {
            base = coefficient.exp();
        } else if term.key < -SAME_POWER {
            stretch.push((coefficient, -(&term.power * &step)));
        } else if term.has_power(0.0) {
            exponent = coefficient;
        }
    }
    // The amplitude and the width of the peak together are this power of s.
    let power = (&lead.power + &alpha / 2 + shift) * &step;
    let spread = Real::pi(one.bits()) * 2 * &slope * (&alpha + shift);
    let constant = exponent.exp() * slope.pow(&power) / spread.sqrt();
    let logs = logs_of(amplitude, &-(slope.ln() * &step), &step);
    let mut law = Law {
        stretch,
        ..Law::new(constant, base, -power).with_logs(&logs)
    };
    if radius.is_none() {
        // sⁿ, and Stirling's formula.
        law.base = law.base * slope.pow(&step) / one.exp();
        law.self_power = &one - &step;
        law.constant = law.constant * (Real::pi(one.bits()) * 2).sqrt();
        law.power = law.power + &one / 2;
    }
    Ok(law)
}

/// For scale·exp(rate·z) in the exponent. The rest of it is a polynomial, which moves the saddle by
/// far less than its width, so that rate·z = LambertW(n/scale) will do.
fn bell(scale: &Real, rate: &Real, polar: &Germ, amplitude: &Germ) -> Law {
    let in_w = |germ: &Germ| -> PowerSum {
        let terms = germ
            .terms
            .iter()
            .filter(|term| Complex::is_real(&term.coefficient));
        terms
            .map(|term| (&term.coefficient.re * rate.pow(&term.power), -&term.power))
            .collect()
    };
    let mut amplitude = in_w(amplitude);
    let leading = amplitude[0].0.clone();
    for (coefficient, _) in &mut amplitude {
        *coefficient = &*coefficient / &leading;
    }
    let constant = leading / (Real::pi(rate.bits()) * 2).sqrt();
    Law {
        has_factorial: true,
        bell: Some(BellPart {
            scale: scale.clone(),
            exponent: in_w(polar),
            amplitude,
        }),
        ..Law::new(constant, rate.clone(), rate.like(-1) / 2)
    }
}
