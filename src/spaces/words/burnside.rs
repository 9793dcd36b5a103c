//! Counting words up to rotation, reversal and renaming without a search, by Burnside's lemma.
//!
//! A rotation of order d and a renaming σ fix f^(n/d) words, where f letters are fixed by σ^d. So
//! all that matters of the renamings is how many of them have each f, which a recurrence over the
//! cycle of one letter gives.

use num_bigint::{BigInt, BigUint};
use rustc_hash::FxHashMap;

use super::rules::Rules;
use crate::base::constructor::Necklace;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::math::numbers::{divisors, factorial, falling, moebius, natural, totient};

/// Numbers of renamings, by how many letters σ^d fixes and, where it is asked for, how many σ does.
type Census = FxHashMap<(u32, u32), BigUint>;

/// The rules have no constraints.
pub fn count(rules: &Rules, size: Size, control: &Control) -> Result<BigUint> {
    debug_assert!(!rules.has_constraints());
    if !rules.allows_length(size) {
        return Ok(BigUint::ZERO);
    }
    let renamings: BigUint = rules
        .groups
        .iter()
        .map(|group| factorial(group.len() as u32))
        .product();
    // The words fixed, over all renamings, by a symmetry with so many cycles of length `order` and
    // so many fixed places.
    let fixed = |order: u32, cycles: u32, places: u32| -> Result<BigUint> {
        let mut sum = BigUint::ZERO;
        for ((by_power, by_itself), renamings) in census(rules, order, places > 0, control)? {
            control.check()?;
            sum += renamings
                * BigUint::from(by_power).pow(cycles)
                * BigUint::from(by_itself).pow(places);
        }
        Ok(sum)
    };
    let cycles = |size: Size| -> Result<BigUint> {
        let mut sum = BigUint::ZERO;
        for order in divisors(size) {
            sum += fixed(order, size / order, 0)? * totient(order) as u64;
        }
        Ok(sum / size)
    };
    let total = match rules.necklace {
        Some(Necklace::Plain) => cycles(size)?,
        // Every cycle is a power of just one Lyndon word, and renaming keeps it so.
        Some(Necklace::Aperiodic) => {
            let mut sum = BigInt::ZERO;
            for repeats in divisors(size) {
                sum += BigInt::from(cycles(size / repeats)?) * moebius(repeats);
            }
            natural(sum)
        }
        Some(Necklace::Reversible) if size % 2 == 1 => {
            (cycles(size)? + fixed(2, size / 2, 1)?) / 2u32
        }
        Some(Necklace::Reversible) => {
            (cycles(size)? * 2u32 + fixed(2, size / 2, 0)? + fixed(2, size / 2 - 1, 2)?) / 4u32
        }
        None => fixed(1, size, 0)?,
    };
    Ok(total / renamings)
}

fn census(rules: &Rules, order: u32, counts_fixed: bool, control: &Control) -> Result<Census> {
    let loners = (rules.letters.len() - rules.groups.iter().map(Vec::len).sum::<usize>()) as u32;
    let mut census =
        Census::from_iter([((loners, loners * u32::from(counts_fixed)), BigUint::ONE)]);
    for group in &rules.groups {
        // Entry m: the census once m letters of this group are renamed.
        let mut partial = vec![census];
        for letters in 1..=group.len() as u32 {
            let mut next = Census::default();
            for cycle in 1..=letters {
                control.check()?;
                let more_by_power = if order.is_multiple_of(cycle) {
                    cycle
                } else {
                    0
                };
                let more_by_itself = u32::from(counts_fixed && cycle == 1);
                let ways = falling(letters - 1, cycle - 1);
                for (&(by_power, by_itself), renamings) in &partial[(letters - cycle) as usize] {
                    let key = (by_power + more_by_power, by_itself + more_by_itself);
                    *next.entry(key).or_default() += renamings * &ways;
                }
            }
            partial.push(next);
        }
        census = partial.pop().unwrap_or_default();
    }
    Ok(census)
}
