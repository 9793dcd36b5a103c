//! Linear relations between columns of rationals, found modulo primes.

use num_bigint::BigInt;

use super::modulo::{inverse, lift, primes, subtract_multiple};
use crate::base::control::Control;
use crate::base::error::Result;

/// The weights, ending in 1, under which the first column that depends on those before it and
/// they add up to zero. Cost: rows·columns².
fn relation_modulo(
    columns: Vec<Vec<u32>>,
    prime: u64,
    control: &Control,
) -> Result<Option<Vec<u32>>> {
    // Each has a 1 at its pivot and 0 above. After its rows come the weights that make it.
    let mut basis: Vec<(usize, Vec<u32>)> = Vec::new();
    for (index, mut column) in columns.into_iter().enumerate() {
        control.check()?;
        let rows = column.len();
        column.resize(rows + index, 0);
        column.push(1);
        for (pivot, reduced) in &basis {
            let factor = u64::from(column[*pivot]);
            if factor != 0 {
                subtract_multiple(&mut column[*pivot..], &reduced[*pivot..], factor, prime);
            }
        }
        let Some(pivot) = column[..rows].iter().position(|&entry| entry != 0) else {
            return Ok(Some(column.split_off(rows)));
        };
        let scale = inverse(column[pivot].into(), prime);
        for entry in &mut column[pivot..] {
            *entry = (u64::from(*entry) * scale % prime) as u32;
        }
        basis.push((pivot, column));
    }
    Ok(None)
}

/// False only if the columns, which are given modulo any prime, are independent.
fn has_relation(columns: impl Fn(u64) -> Vec<Vec<u32>>, control: &Control) -> Result<bool> {
    let prime = primes().next().expect("there are primes");
    Ok(relation_modulo(columns(prime), prime, control)?.is_some())
}

/// Integer weights for the shortest start of the columns that is dependent. The caller has to prove them.
pub fn first_relation(
    columns: impl Fn(u64) -> Vec<Vec<u32>>,
    control: &Control,
) -> Result<Option<Vec<BigInt>>> {
    if !has_relation(&columns, control)? {
        return Ok(None);
    }
    lift(|prime| relation_modulo(columns(prime), prime, control))
}
