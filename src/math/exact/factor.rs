//! The factors of a polynomial that a person would see: powers, 1 − xᵏ, and linear ones.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::polynomial::Poly;
use crate::math::numbers::divisors;

/// Linear factors are looked for among at most so many candidates.
const CANDIDATES: usize = 4000;

/// Primitive polynomials with no repeated root, of which entry i divides i + 1 times (Musser).
pub fn square_free_parts(polynomial: &Poly) -> Vec<Poly> {
    let primitive = polynomial.primitive();
    let [mut repeated, mut roots, _] = primitive.cancel(&primitive.derivative());
    let mut parts = Vec::new();
    while roots.degree() > 0 {
        let [common, part, rest] = roots.cancel(&repeated);
        parts.push(part.primitive());
        (roots, repeated) = (common, rest);
    }
    parts
}

/// content·Π factor^multiplicity, where the lowest coefficient of each factor is positive.
pub struct Factors {
    pub content: BigInt,
    pub powers: Vec<(Poly, usize)>,
}

fn has_every_root_of_unity(polynomial: &Poly, order: usize) -> bool {
    let coefficients = polynomial.coefficients();
    (0..order).all(|first| {
        coefficients[first..]
            .iter()
            .step_by(order)
            .sum::<BigInt>()
            .is_zero()
    })
}

fn linear_candidates(polynomial: &Poly) -> Vec<Poly> {
    let ends =
        [0, polynomial.degree()].map(|power| polynomial.coefficients()[power].magnitude().to_u32());
    let [Some(constant @ 1..), Some(leading @ 1..)] = ends else {
        return Vec::new();
    };
    let (constants, slopes) = (divisors(constant), divisors(leading));
    let mut candidates = Vec::new();
    for &constant in &constants {
        for &slope in slopes.iter().filter(|slope| slope.gcd(&constant) == 1) {
            candidates.extend([-1, 1].map(|sign| Poly::linear(constant, sign * i64::from(slope))));
        }
    }
    candidates.truncate(CANDIDATES / polynomial.degree().max(1));
    candidates
}

impl Factors {
    /// Of a polynomial that is not zero. Each 1 − xᵏ stays whole if `keeps_binomials`.
    pub fn new(polynomial: &Poly, keeps_binomials: bool) -> Self {
        let mut factors = Self {
            content: polynomial.content(),
            powers: Vec::new(),
        };
        let mut rest = polynomial.primitive();
        factors.take(&mut rest, Poly::monomial(1, 1));
        for order in (2..=rest.degree()).rev().filter(|_| keeps_binomials) {
            if order <= rest.degree() && has_every_root_of_unity(&rest, order) {
                factors.take(&mut rest, &Poly::one() - &Poly::monomial(1, order));
            }
        }
        for (times, mut part) in (1..).zip(square_free_parts(&rest)) {
            for linear in linear_candidates(&part) {
                if let Some(quotient) = part.divided(&linear) {
                    factors.powers.push((linear, times));
                    part = quotient;
                }
            }
            if part.degree() > 0 {
                factors.powers.push((part, times));
            }
        }
        factors.powers.sort_by_key(|(factor, _)| {
            (factor.terms().count() > 1, factor.degree(), factor.height())
        });
        factors
    }

    fn take(&mut self, rest: &mut Poly, factor: Poly) {
        let mut times = 0;
        while let Some(quotient) = rest.divided(&factor) {
            (*rest, times) = (quotient, times + 1);
        }
        if times > 0 {
            self.powers.push((factor, times));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_multiply_back_and_show_their_powers() {
        let of = |coefficients: &[i64]| {
            Poly::new(coefficients.iter().map(|&value| value.into()).collect())
        };
        let powers = vec![
            (of(&[0, 1]), 2),
            (of(&[2, -3]), 1),
            (of(&[1, -1, -1 << 40]), 3),
            (of(&[1, 0, 0, -1]), 2),
        ];
        let product = powers.iter().fold(of(&[-6]), |product, (factor, times)| {
            &product * &factor.pow(*times)
        });
        let factors = Factors::new(&product, true);
        assert_eq!((factors.content, factors.powers), ((-6).into(), powers));
    }
}
