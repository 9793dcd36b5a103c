//! Arithmetic modulo primes of 31 bits, and the way back to the rationals.

use std::sync::LazyLock;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::base::error::Result;

/// Numbers that need more primes than this are given up.
const MOST_PRIMES: usize = 2000;

fn primes_below(bound: u64) -> impl Iterator<Item = u64> {
    let is_prime = |&odd: &u64| {
        (3..=odd.isqrt() as u32)
            .step_by(2)
            .all(|d| !(odd as u32).is_multiple_of(d))
    };
    (1 << 20..bound)
        .rev()
        .filter(|number| number % 2 == 1)
        .filter(is_prime)
}

/// The primes below 2³¹, descending, so that a product and a residue add up within 64 bits.
pub fn primes() -> impl Iterator<Item = u64> {
    static FIRST: LazyLock<Vec<u64>> = LazyLock::new(|| primes_below(1 << 31).take(4).collect());
    FIRST.iter().copied().chain(primes_below(FIRST[3]))
}

pub fn inverse(value: u64, prime: u64) -> u64 {
    let factor = (value as i64).extended_gcd(&(prime as i64)).x;
    factor.rem_euclid(prime as i64) as u64
}

pub fn residue(value: &BigInt, prime: u64) -> u64 {
    let remainder = (value % prime).to_i64().unwrap_or(0);
    remainder.rem_euclid(prime as i64) as u64
}

/// Of a fraction whose denominator the prime does not divide.
pub fn residue_of_fraction(value: &BigRational, prime: u64) -> u64 {
    residue(value.numer(), prime) * inverse(residue(value.denom(), prime), prime) % prime
}

/// `target` −= `factor`·`source`, with Shoup's quotient in place of a division.
pub fn subtract_multiple(target: &mut [u32], source: &[u32], factor: u64, prime: u64) {
    let factor = (prime - factor) % prime;
    let (quotient, factor, prime) = (((factor << 32) / prime) as u32, factor as u32, prime as u32);
    let reduced = |value: u32| value.min(value.wrapping_sub(prime));
    for (target, &source) in target.iter_mut().zip(source) {
        let multiple = ((u64::from(source) * u64::from(quotient)) >> 32) as u32;
        let product = source
            .wrapping_mul(factor)
            .wrapping_sub(multiple.wrapping_mul(prime));
        *target = reduced(*target + reduced(product));
    }
}

/// The denominator of the fraction with terms up to `bound` that has this residue (Wang).
fn denominator_of(value: &BigInt, modulus: &BigInt, bound: &BigInt) -> Option<BigInt> {
    let (mut earlier, mut last) = (
        [modulus.clone(), BigInt::ZERO],
        [value.mod_floor(modulus), BigInt::ONE],
    );
    while last[0] > *bound {
        let times = &earlier[0] / &last[0];
        let next = [0, 1].map(|side| &earlier[side] - &times * &last[side]);
        (earlier, last) = (last, next);
    }
    Some(last[1].abs()).filter(|denominator| denominator <= bound)
}

/// Small integers that are proportional to some residues.
fn proportional(residues: &[BigInt], modulus: &BigInt) -> Option<Vec<BigInt>> {
    let (bound, mut scale) = ((modulus >> 1u32).sqrt(), BigInt::ONE);
    for value in residues {
        scale *= denominator_of(&(value * &scale), modulus, &bound)?;
        if scale > bound {
            return None;
        }
    }
    let half = modulus >> 1u32;
    let centred = |value: &BigInt| (value * &scale + &half).mod_floor(modulus) - &half;
    Some(residues.iter().map(centred).collect())
}

/// The integers that are proportional to a vector of rationals, from its images modulo primes,
/// which end in 1. A prime may have no image. The answer fits one prime more than it came from,
/// and the caller has to prove it.
pub fn lift(mut image: impl FnMut(u64) -> Result<Option<Vec<u32>>>) -> Result<Option<Vec<BigInt>>> {
    let (mut known, mut modulus) = (Vec::<BigInt>::new(), BigInt::ONE);
    let (mut candidate, mut next_try, mut misses) = (None::<Vec<BigInt>>, 0, 0);
    for prime in primes().take(MOST_PRIMES) {
        let Some(residues) = image(prime)? else {
            misses += 1;
            if misses > 2 {
                break;
            }
            continue;
        };
        // An unlucky prime gives another length, and costs the work before it.
        if residues.len() != known.len() {
            (known, modulus) = (vec![BigInt::ZERO; residues.len()], BigInt::ONE);
            (candidate, next_try) = (None, 0);
        }
        if let Some(integers) = candidate.take() {
            let scale = integers.last().map_or(0, |last| residue(last, prime));
            let fits =
                |(integer, &wanted)| residue(integer, prime) == scale * u64::from(wanted) % prime;
            if !scale.is_zero() && integers.iter().zip(&residues).all(fits) {
                return Ok(Some(integers));
            }
        }
        let scale = inverse(residue(&modulus, prime), prime);
        for (value, wanted) in known.iter_mut().zip(residues) {
            *value +=
                &modulus * ((u64::from(wanted) + prime - residue(value, prime)) * scale % prime);
        }
        modulus *= prime;
        if modulus.bits() >= next_try {
            next_try = modulus.bits() * 5 / 4;
            candidate = proportional(&known, &modulus);
        }
    }
    Ok(None)
}
