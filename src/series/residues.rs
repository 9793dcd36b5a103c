//! The ring of residues modulo one batch of primes.

use num_bigint::BigUint;

use super::program::Program;
use super::ring::{Pairing, Ring, near_pairs};
use super::terms::Terms;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::language::spec::Grade;
use crate::math::lanes::{Lanes, Moduli, vectorised};
use crate::math::ntt::Transform;
use crate::math::relaxed::{FarProduct, longest_transform};

/// Residues of the coefficients; labelled counts are divided by n!, so that products need no binomials.
pub struct Residues {
    pub transform: Transform,
    inverses: Vec<Lanes>,
    /// Empty unless labelled.
    factorials: Vec<Lanes>,
    inverse_factorials: Vec<Lanes>,
}

impl Residues {
    pub fn new(moduli: Moduli, program: &Program, labelled: bool) -> Self {
        let integer = |n: usize| Lanes::splat(n as f64);
        let mut factorials = vec![Lanes::ONE];
        for n in 1..=program.largest_divisor() as usize {
            factorials.push(moduli.product(factorials[n - 1], integer(n)));
        }
        // One inversion gives them all: 1/n = (n − 1)!/n!.
        let mut inverses = vec![Lanes::ONE; factorials.len()];
        let mut inverse_factorial = moduli.inverse(factorials[factorials.len() - 1]);
        let mut inverse_factorials = vec![Lanes::ONE; if labelled { factorials.len() } else { 0 }];
        for n in (1..factorials.len()).rev() {
            if labelled {
                inverse_factorials[n] = inverse_factorial;
            }
            inverses[n] = moduli.product(inverse_factorial, factorials[n - 1]);
            inverse_factorial = moduli.product(inverse_factorial, integer(n));
        }
        let transform = Transform::new(
            moduli,
            longest_transform(program.largest_divisor() as usize),
        );
        Self {
            transform,
            inverses,
            factorials: if labelled { factorials } else { Vec::new() },
            inverse_factorials,
        }
    }
}

impl Ring for Residues {
    type Element = Lanes;
    type Far = FarProduct;

    fn monomial(&self, _: Grade) -> Lanes {
        Lanes::ONE
    }

    #[inline]
    fn add(&mut self, sum: &mut Lanes, term: &Lanes, factor: i64, _: u32) {
        self.transform
            .moduli
            .add_product(sum, term, &Lanes::splat(factor as f64));
    }

    #[inline]
    fn add_product(&mut self, sum: &mut Lanes, a: &Lanes, b: &Lanes, _: Pairing) {
        self.transform.moduli.add_product(sum, a, b);
    }

    #[inline]
    fn compose<'e>(
        &mut self,
        products: impl Iterator<Item = (Size, &'e Lanes, &'e Lanes)>,
    ) -> Lanes {
        vectorised!(self.transform.moduli, |field| {
            let mut sum = Lanes::ZERO;
            for (place, (_, coefficient, power)) in products.enumerate() {
                sum = field.add(sum, field.mul(*coefficient, *power));
                // Sixteen products, each below a prime, cannot reach 2^53.
                if place % 16 == 15 {
                    sum = field.reduce(sum);
                }
            }
            field.reduce(sum)
        })
    }

    fn divide(&self, term: &Lanes, divisor: u32) -> Lanes {
        self.transform
            .moduli
            .product(*term, self.inverses[divisor as usize])
    }

    fn unorder(&self, term: &Lanes, components: u32) -> Lanes {
        self.transform
            .moduli
            .product(*term, self.inverse_factorials[components as usize])
    }

    fn integer(&self, count: &BigUint) -> Lanes {
        self.transform.moduli.residues(count)
    }

    fn count(&self, term: &Lanes, size: Size) -> Lanes {
        self.factorials
            .get(size as usize)
            .map_or(*term, |factorial| {
                self.transform.moduli.product(*term, *factorial)
            })
    }

    fn product(
        &mut self,
        far: &mut FarProduct,
        [a, b]: [&Terms<Lanes>; 2],
        (n, last): (usize, usize),
        _: &Control,
    ) -> Result<Lanes> {
        let term = |side: usize, size: usize| [a, b][side].get(size).copied().unwrap_or_default();
        let far = far.term(&self.transform, (n, last), std::ptr::eq(a, b), term);
        Ok(vectorised!(self.transform.moduli, |field| {
            let mut sum = far;
            // The far part and sixteen products, each below a prime, cannot reach 2^53.
            for pairs in near_pairs(a, b, n) {
                for i in pairs {
                    if let Some((a, b)) = a.get(i).zip(b.get(n - i)) {
                        sum = field.add(sum, field.mul(*a, *b));
                    }
                }
                sum = field.reduce(sum);
            }
            sum
        }))
    }
}
