//! The Chinese remainder theorem over batches of primes, by a product tree.

use num_bigint::BigUint;

use super::lanes::{LANES, Lanes, Moduli};
use crate::base::control::Control;
use crate::base::error::Result;

/// All that is needed to rebuild numbers from their residues modulo some batches of primes.
pub struct Remainders<'a> {
    batches: &'a [Moduli],
    /// The inverse, modulo each prime, of the product of the others.
    weights: Vec<Lanes>,
    /// Level 0 holds the products of pairs of primes; each further level pairs up the one before.
    products: Vec<Vec<BigUint>>,
    /// With few primes: for each, the limbs of the product of the others. Else empty.
    cofactors: Vec<Vec<u64>>,
}

/// Up to so many batches, one sum over the primes is quicker than the tree. Speed only.
const FEW_BATCHES: usize = 40;

impl<'a> Remainders<'a> {
    /// Cost: quadratic in the number of batches, of which there is at least one.
    pub fn new(batches: &'a [Moduli], control: &Control) -> Result<Self> {
        let primes: Vec<u64> = batches.iter().flat_map(Moduli::primes).collect();
        let mut weights = Vec::new();
        for moduli in batches {
            control.check()?;
            let own = moduli.primes();
            let mut others = Lanes::ONE;
            for &prime in &primes {
                let factor = own.map(|own| if own == prime { 1.0 } else { prime as f64 });
                others = moduli.product(others, Lanes(factor));
            }
            weights.push(moduli.inverse(others));
        }
        let pairs = primes
            .chunks(2)
            .map(|pair| BigUint::from(u128::from(pair[0]) * u128::from(pair[1])));
        let mut products: Vec<Vec<BigUint>> = vec![pairs.collect()];
        while let Some(level) = products.last()
            && level.len() > 1
        {
            control.check()?;
            products.push(level.chunks(2).map(|pair| pair.iter().product()).collect());
        }
        let mut cofactors = Vec::new();
        if batches.len() <= FEW_BATCHES {
            let whole = &products[products.len() - 1][0];
            cofactors.extend(primes.iter().map(|&prime| (whole / prime).to_u64_digits()));
        }
        Ok(Self {
            batches,
            weights,
            products,
            cofactors,
        })
    }

    /// The least natural number with these residues, one [`Lanes`] a batch. Cost: a few products of
    /// its own length.
    pub fn rebuild(&self, residues: impl Iterator<Item = Lanes>) -> BigUint {
        let weighed = self.batches.iter().zip(&self.weights).zip(residues);
        let digits = weighed
            .map(|((moduli, weight), residue)| moduli.canonical(moduli.product(residue, *weight)));
        let sum = if self.cofactors.is_empty() {
            self.sum_by_tree(digits)
        } else {
            self.sum_by_primes(digits)
        };
        sum % &self.products[self.products.len() - 1][0]
    }

    /// Σ digit·cofactor. A column of 320 products of 48 and 64 bits fits in 128.
    fn sum_by_primes(&self, digits: impl Iterator<Item = [u64; LANES]>) -> BigUint {
        let mut columns = vec![0u128; self.cofactors[self.cofactors.len() - 1].len() + 2];
        for (digit, cofactor) in digits.flatten().zip(&self.cofactors) {
            for (column, &limb) in columns.iter_mut().zip(cofactor) {
                *column += u128::from(digit) * u128::from(limb);
            }
        }
        let mut halves = Vec::with_capacity(2 * columns.len());
        let mut carried = 0;
        for column in columns {
            carried += column;
            halves.extend([carried as u32, (carried >> 32) as u32]);
            carried >>= 64;
        }
        BigUint::new(halves)
    }

    fn sum_by_tree(&self, digits: impl Iterator<Item = [u64; LANES]>) -> BigUint {
        let mut sums = Vec::with_capacity(self.products[0].len());
        for (moduli, digits) in self.batches.iter().zip(digits) {
            let (digits, primes) = (digits.map(u128::from), moduli.primes().map(u128::from));
            let pair =
                |i: usize| BigUint::from(digits[i] * primes[i + 1] + digits[i + 1] * primes[i]);
            sums.extend((0..LANES).step_by(2).map(pair));
        }
        debug_assert_eq!(sums.len(), self.products[0].len());
        for level in &self.products[..self.products.len() - 1] {
            let joined = sums.chunks(2).zip(level.chunks(2)).map(|pair| match pair {
                ([a, b], [a_modulus, b_modulus]) => a * b_modulus + b * a_modulus,
                (alone, _) => alone[0].clone(),
            });
            sums = joined.collect();
        }
        sums.swap_remove(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::lanes::batches;
    use crate::math::numbers::saturate;

    #[test]
    fn numbers_are_rebuilt_from_residues_of_either_sign_on_both_paths() {
        for vectors in [false, true] {
            // Odd numbers of batches leave a product without a partner at some level.
            for count in [1, 2, 3, 11, FEW_BATCHES, FEW_BATCHES + 1, FEW_BATCHES + 8] {
                let batches: Vec<Moduli> = batches(vectors).take(count).collect();
                let remainders = Remainders::new(&batches, &Control::default()).unwrap();
                let modulus: BigUint = batches.iter().flat_map(Moduli::primes).product();
                let scattered = BigUint::from(3u32).pow(5000) % &modulus;
                for number in [
                    BigUint::ZERO,
                    BigUint::ONE,
                    &modulus >> 1,
                    &modulus - 1u32,
                    scattered,
                ] {
                    for shift in [0.0, -1.0] {
                        let residue =
                            |prime: u64| saturate(&(&number % prime)) as f64 + shift * prime as f64;
                        let residues = batches
                            .iter()
                            .map(|moduli| Lanes(moduli.primes().map(residue)));
                        assert_eq!(remainders.rebuild(residues), number, "{count} batches");
                    }
                }
            }
        }
    }
}
