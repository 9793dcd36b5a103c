//! The renamings that go with a rotation or a reflection, by kinds that fix equally many words.
//!
//! If a motion of order d and a renaming fix a word, each of its letters lies on a cycle of the
//! renaming whose length divides d. So only those cycles matter, and only by their lengths.

use num_bigint::BigUint;

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::math::numbers::{divisors, falling};
use crate::spaces::words::rules::{Letter, Rules};

/// For each swap, the lengths of the cycles that a word may use, ascending.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Twist(Vec<Vec<u32>>);

impl Twist {
    pub fn identity(rules: &Rules) -> Self {
        let cycles = rules.groups.iter().map(|group| vec![1; group.len()]);
        Self(cycles.collect())
    }

    /// Each kind for a motion of this order, with its number of renamings.
    pub fn all(rules: &Rules, order: u32, control: &Control) -> Result<Vec<(Self, BigUint)>> {
        let mut twists = vec![(Self::default(), BigUint::ONE)];
        for group in &rules.groups {
            let needs_all = *rules.bounds[group[0] as usize].start() > 0;
            let kinds = kinds_of_group(group.len() as u32, order, needs_all, control)?;
            check_number(twists.len().saturating_mul(kinds.len()))?;
            let mut longer = Vec::new();
            for (twist, renamings) in &twists {
                for (lengths, ways) in &kinds {
                    let mut twist = twist.clone();
                    twist.0.push(lengths.clone());
                    longer.push((twist, renamings * ways));
                }
            }
            twists = longer;
        }
        Ok(twists)
    }

    /// The cycles of one renaming of this kind. A letter in no swap is a cycle of its own.
    pub fn cycles(&self, rules: &Rules) -> Vec<Vec<Letter>> {
        let mut cycles = Vec::new();
        let mut is_swapped = vec![false; rules.letters.len()];
        for (group, lengths) in rules.groups.iter().zip(&self.0) {
            let mut rest = &group[..];
            for &length in lengths {
                let (cycle, later) = rest.split_at(length as usize);
                cycles.push(cycle.to_vec());
                rest = later;
            }
            for &letter in group {
                is_swapped[letter as usize] = true;
            }
        }
        for (letter, is_swapped) in (0..).zip(is_swapped) {
            if !is_swapped {
                cycles.push(vec![letter]);
            }
        }
        cycles
    }
}

pub fn check_number(symmetries: usize) -> Result<()> {
    if symmetries <= limits::WORD_SYMMETRIES {
        return Ok(());
    }
    Err(Error::limit(format!(
        "these words have more kinds of symmetry than the limit of {}",
        limits::WORD_SYMMETRIES
    ))
    .help("swap fewer atoms, or ask for fewer sizes"))
}

/// The lists of cycle lengths among so many letters, each with its number of renamings.
fn kinds_of_group(
    letters: u32,
    order: u32,
    needs_all: bool,
    control: &Control,
) -> Result<Vec<(Vec<u32>, BigUint)>> {
    // With each list: the letters that are left, and the ways to choose its cycles.
    let mut kinds = vec![(Vec::new(), letters, BigUint::ONE)];
    for length in divisors(order) {
        for shorter in 0..kinds.len() {
            let (mut lengths, mut left, mut ways) = kinds[shorter].clone();
            for cycles in 1..=left / length {
                control.check()?;
                ways = ways * falling(left, length) / length / cycles;
                left -= length;
                lengths.push(length);
                kinds.push((lengths.clone(), left, ways.clone()));
            }
            check_number(kinds.len())?;
        }
    }
    let unusable = unusable_renamings(letters, order, control)?;
    let mut weighed = Vec::new();
    for (lengths, left, ways) in kinds {
        let renamings = ways * &unusable[left as usize];
        if renamings > BigUint::ZERO && (left == 0 || !needs_all) {
            weighed.push((lengths, renamings));
        }
    }
    Ok(weighed)
}

/// Entry m: the renamings of m letters in which the length of no cycle divides the order.
fn unusable_renamings(letters: u32, order: u32, control: &Control) -> Result<Vec<BigUint>> {
    let mut counts = vec![BigUint::ONE];
    for size in 1..=letters {
        control.check()?;
        let mut count = BigUint::ZERO;
        // The cycles of each length through the last letter.
        let mut cycles = BigUint::ONE;
        for length in 1..=size {
            if !order.is_multiple_of(length) {
                count += &cycles * &counts[(size - length) as usize];
            }
            cycles *= size - length;
        }
        counts.push(count);
    }
    Ok(counts)
}
