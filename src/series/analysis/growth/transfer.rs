//! From powers and logarithms at the singularities to the counts.
//!
//! With z = ρω·e^−t, the term t^−α·Lᵏ adds (ρω)^−n times the k-th derivative in α of n^(α−1)/Γ(α).
//! What it leaves out is as small as the next power of t.

use super::law::Law;
use crate::math::real::{
    Attempt, Complex, Germ, GermTerm, Obstacle, Real, SAME_POWER, reciprocal_gamma,
};

/// The sum of the germs at the roots of unity, each turned as it counts for the sizes with a residue.
pub fn for_residue(germs: &[(u32, Germ)], roots: &[Complex], residue: usize) -> Germ {
    let mut sum = Germ::zero(roots[0].re.bits()).sifted();
    let mut terms = Vec::new();
    for (turn, germ) in germs {
        let back = (roots.len() - *turn as usize) * residue % roots.len();
        terms.append(&mut germ.scaled(&roots[back]).terms);
        sum.order = sum.order.min(germ.order);
    }
    sum.with_terms(terms)
}

/// A power of t that is a whole number is analytic.
pub fn is_singular(term: &GermTerm) -> bool {
    term.logs > 0 || term.key < -SAME_POWER || !term.has_power(term.key.round())
}

/// The law of the largest singular terms of a germ.
pub fn transfer(germ: &Germ, radius: &Real) -> Attempt<Law> {
    let first = germ.terms.first().ok_or(Obstacle::Imprecise)?;
    let alpha = match first.has_power(first.key.round()) {
        true => radius.like(-first.key.round() as i64),
        false => -&first.power,
    };
    let gamma = reciprocal_gamma(&alpha, first.logs as usize + 1);
    let mut logs = vec![radius.like(0); gamma.len()];
    for term in germ
        .terms
        .iter()
        .take_while(|term| term.has_power(first.key))
    {
        let mut factor = term.coefficient.re.clone();
        for power in (0..=term.logs as usize).rev() {
            logs[power] = &logs[power] + &factor * &gamma[term.logs as usize - power];
            factor = factor * power as i64;
        }
    }
    logs.pop_if(|last| last.is_zero());
    if !first.coefficient.is_real() || logs.last().is_none_or(Real::is_negative) {
        return Err(Obstacle::Imprecise);
    }
    Ok(Law::new(radius.like(1), radius.like(1) / radius, alpha - 1).with_logs(&logs))
}
