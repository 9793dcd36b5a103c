//! The rational function of a series of integers, from its first terms.
//!
//! Berlekamp and Massey's algorithm finds the denominator modulo one prime after another, until the
//! Chinese remainder theorem gives one that fits every term exactly. By Fatou's lemma its
//! coefficients are integers.

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::exact::modulo::{inverse, primes, residue};
use super::rational::RationalFunction;
use crate::base::control::Control;
use crate::base::error::Result;

/// The shortest c, with c₀ = 1, for which Σ cᵢ tₙ₋ᵢ = 0 wherever all those terms exist.
fn shortest_recurrence(terms: &[u64], prime: u64, control: &Control) -> Result<Vec<u64>> {
    let mut current = vec![1];
    // The recurrence before the last lengthening, and by how much and how long ago it failed.
    let (mut earlier, mut earlier_miss, mut shift) = (vec![1], 1, 0);
    for place in 0..terms.len() {
        control.check()?;
        shift += 1;
        let products = current.iter().zip(terms[..=place].iter().rev());
        let miss = products.fold(0, |sum, (a, b)| (sum + a * b) % prime);
        if miss == 0 {
            continue;
        }
        let factor = prime - miss * inverse(earlier_miss, prime) % prime;
        let mut mended = current.clone();
        mended.resize(current.len().max(earlier.len() + shift), 0);
        for (coefficient, old) in mended[shift..].iter_mut().zip(&earlier) {
            *coefficient = (*coefficient + factor * old) % prime;
        }
        if mended.len() > current.len() {
            (earlier, earlier_miss, shift) = (current, miss, 0);
        }
        current = mended;
    }
    Ok(current)
}

fn trimmed(mut coefficients: Vec<BigInt>) -> Vec<BigInt> {
    while coefficients.pop_if(|last| last.is_zero()).is_some() {}
    coefficients
}

/// The function with a recurrence as its denominator, if all the terms obey that.
fn fitted(
    terms: &[BigInt],
    recurrence: &[BigInt],
    control: &Control,
) -> Result<Option<RationalFunction>> {
    let mut numerator = Vec::new();
    for place in 0..terms.len() {
        control.check()?;
        let products = recurrence.iter().zip(terms[..=place].iter().rev());
        let coefficient: BigInt = products.map(|(a, b)| a * b).sum();
        if place + 1 < recurrence.len() {
            numerator.push(coefficient);
        } else if !coefficient.is_zero() {
            return Ok(None);
        }
    }
    Ok(Some(RationalFunction {
        numerator: trimmed(numerator),
        denominator: trimmed(recurrence.to_vec()),
    }))
}

/// The series must obey a linear recurrence, from its start, whose order is at most half the number
/// of terms. Then no other such series has these terms, and the answer is proved.
pub fn rational_function(terms: Vec<BigUint>, control: &Control) -> Result<RationalFunction> {
    let terms: Vec<BigInt> = terms.into_iter().map(BigInt::from).collect();
    let (mut known, mut modulus) = (Vec::<BigInt>::new(), BigInt::ONE);
    for prime in primes() {
        let residues: Vec<u64> = terms.iter().map(|term| residue(term, prime)).collect();
        let recurrence = shortest_recurrence(&residues, prime, control)?;
        // A prime that divides a determinant gives too short a recurrence.
        if recurrence.len() < known.len() {
            continue;
        }
        if recurrence.len() > known.len() {
            (known, modulus) = (vec![BigInt::ZERO; recurrence.len()], BigInt::ONE);
        }
        let scale = inverse(residue(&modulus, prime), prime);
        let mut is_settled = true;
        for (coefficient, wanted) in known.iter_mut().zip(recurrence) {
            let digit = (wanted + prime - residue(coefficient, prime)) * scale % prime;
            let centred = digit as i64 - if 2 * digit > prime { prime as i64 } else { 0 };
            *coefficient += &modulus * centred;
            is_settled &= digit == 0;
        }
        modulus *= prime;
        if is_settled && let Some(function) = fitted(&terms, &known, control)? {
            return Ok(function);
        }
    }
    unreachable!("a hundred million primes outlast any memory")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expanded(function: &RationalFunction, length: usize) -> Vec<BigUint> {
        let mut terms: Vec<BigInt> = Vec::new();
        for place in 0..length {
            let earlier = function.denominator[1..].iter().zip(terms.iter().rev());
            let own = function.numerator.get(place).cloned().unwrap_or_default();
            terms.push(own - earlier.map(|(a, b)| a * b).sum::<BigInt>());
        }
        terms
            .iter()
            .map(|term| term.to_biguint().unwrap())
            .collect()
    }

    #[test]
    fn a_function_is_found_from_twice_its_order_of_terms() {
        let first_prime = i128::from(primes().next().unwrap());
        let cases: [(&[i128], &[i128]); 6] = [
            (&[], &[1]),
            (&[0, 0, 7], &[1]),
            (&[1, 1], &[1, -1, -1]),
            (&[0, 0, 0, 0, 1], &[1, -2, 1]),
            (&[1], &[1, -(10i128.pow(30)), 0, -3]),
            (&[first_prime], &[1, -first_prime]),
        ];
        for (numerator, denominator) in cases {
            let big = |small: &[i128]| small.iter().map(|&value| value.into()).collect();
            let function = RationalFunction {
                numerator: big(numerator),
                denominator: big(denominator),
            };
            let order = numerator.len().max(denominator.len() - 1);
            let terms = expanded(&function, 2 * order);
            assert_eq!(
                rational_function(terms, &Control::default()).unwrap(),
                function
            );
            for (power, term) in (0..).zip(expanded(&function, 40)) {
                assert_eq!(
                    function.term(power, &Control::default()).unwrap(),
                    term.into()
                );
            }
        }
    }
}
