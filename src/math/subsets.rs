//! Subsets and multiset permutations in lexicographic order: successor, rank and unrank.

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;
use rand::Rng;
use rustc_hash::FxHashMap;

use super::numbers::{binomial, choose, falls_in, multinomial, saturate, small_uniform_below};
use crate::base::control::Control;
use crate::base::error::Result;

/// Steps `items[..chosen]` to the next subset of `items`.
///
/// Invariant: the chosen part and the rest are each ascending. After the last subset all is
/// ascending again, which is the first, and the result is false.
#[inline]
pub fn next_subset(items: &mut [u32], chosen: usize) -> bool {
    debug_assert!(chosen <= items.len());
    let Some(&largest) = items[chosen..].last() else {
        return false;
    };
    let Some(place) = items[..chosen].iter().rposition(|&item| item < largest) else {
        items.rotate_left(chosen);
        return false;
    };
    let mut successor = chosen;
    while items[successor] < items[place] {
        successor += 1;
    }
    items.swap(place, successor);
    // The chosen items after `place` exceed the whole rest. So they and the rest after `successor`,
    // read as one sequence, are sorted by a rotation.
    let (front, back) = items.split_at_mut(successor + 1);
    let front = &mut front[place + 1..chosen];
    if front.is_empty() {
        return true;
    } else if front.len() <= back.len() {
        front.swap_with_slice(&mut back[..front.len()]);
        back.rotate_left(front.len());
    } else {
        let kept = front.len() - back.len();
        front[kept..].swap_with_slice(back);
        front.rotate_left(kept);
    }
    true
}

/// Whether a subset that is neither empty nor full is the last.
#[inline]
pub fn is_last_subset(items: &[u32]) -> bool {
    items[0] > items[items.len() - 1]
}

/// Visits the candidates for a subset in order. `take` is told how many subsets hold the candidate,
/// given the decisions so far, and decides on it. Cost: one small multiplication and division a
/// candidate.
fn decide(
    total: usize,
    chosen: usize,
    control: &Control,
    mut take: impl FnMut(usize, &BigUint) -> bool,
) -> Result<()> {
    let mut subsets = binomial(total as u32, chosen as u32);
    let mut wanted = chosen;
    for place in 0..total {
        if wanted == 0 {
            break;
        }
        control.check()?;
        let with = &subsets * wanted / (total - place);
        if take(place, &with) {
            subsets = with;
            wanted -= 1;
        } else {
            subsets -= with;
        }
    }
    Ok(())
}

/// Moves the subset of this rank to the front of the ascending `items`.
pub fn unrank_subset(
    items: &mut [u32],
    chosen: usize,
    mut rank: BigUint,
    control: &Control,
) -> Result<()> {
    debug_assert!(items.is_sorted());
    let mut front = Vec::with_capacity(items.len());
    let mut passed = Vec::new();
    decide(items.len(), chosen, control, |place, with| {
        let is_taken = falls_in(&mut rank, with);
        if is_taken {
            front.push(items[place]);
        } else {
            passed.push(items[place]);
        }
        is_taken
    })?;
    // The items after the last one taken stay where they are.
    front.extend(passed);
    items[..front.len()].copy_from_slice(&front);
    Ok(())
}

/// The rank of `subset` among the subsets of `items` of its size; both are ascending.
pub fn rank_subset(items: &[u32], subset: &[u32], control: &Control) -> Result<BigUint> {
    debug_assert!(items.is_sorted() && subset.is_sorted());
    let mut rank = BigUint::ZERO;
    let mut found = 0;
    decide(items.len(), subset.len(), control, |place, with| {
        let is_taken = subset[found] == items[place];
        if is_taken {
            found += 1;
        } else {
            rank += with;
        }
        is_taken
    })?;
    Ok(rank)
}

/// Steps to the next permutation and returns the first place that changed.
#[inline]
pub fn next_permutation(word: &mut [u32]) -> Option<usize> {
    let place = word.windows(2).rposition(|pair| pair[0] < pair[1])?;
    let successor = word.iter().rposition(|&letter| letter > word[place])?;
    word.swap(place, successor);
    word[place + 1..].reverse();
    Some(place)
}

/// The rank of `word` among the permutations of its letters.
pub fn rank_permutation(word: &[u32], control: &Control) -> Result<BigUint> {
    let mut content = vec![0u32; word.iter().max().map_or(0, |&largest| largest as usize + 1)];
    let mut rank = BigUint::ZERO;
    let mut permutations = BigUint::ONE;
    for (after, &letter) in word.iter().rev().enumerate() {
        control.check()?;
        content[letter as usize] += 1;
        let smaller: u32 = content[..letter as usize].iter().sum();
        rank += &permutations * smaller / content[letter as usize];
        permutations = permutations * (after + 1) / content[letter as usize];
    }
    Ok(rank)
}

/// The permutation of this rank of the letters `0..`, each as often as `content` says.
pub fn unrank_permutation(
    content: &[u32],
    mut rank: BigUint,
    control: &Control,
) -> Result<Vec<u32>> {
    let mut left = content.to_vec();
    let mut permutations = multinomial(content.iter().copied());
    let length: u32 = content.iter().sum();
    debug_assert!(rank < permutations);
    let mut word = Vec::with_capacity(length as usize);
    for remaining in (1..=length).rev() {
        control.check()?;
        // Each of the remaining places starts an equal share of the permutations.
        let share = saturate(&(&rank * remaining / &permutations)) as u32;
        let mut letter = 0;
        let mut smaller = 0;
        while smaller + left[letter] <= share {
            smaller += left[letter];
            letter += 1;
        }
        rank -= &permutations * smaller / remaining;
        permutations = &permutations * left[letter] / remaining;
        left[letter] -= 1;
        word.push(letter as u32);
    }
    Ok(word)
}

/// The numbers of subsets of each size, for sizes up to the number of items.
pub fn subset_counts(
    items: u64,
    sizes: RangeInclusive<u32>,
    control: &Control,
) -> Result<Vec<BigUint>> {
    let mut counts = vec![choose(&items.into(), *sizes.start())];
    for size in sizes.skip(1) {
        control.check()?;
        counts.push(&counts[counts.len() - 1] * (items + 1 - u64::from(size)) / size);
    }
    Ok(counts)
}

/// The arrangement of so many of the numbers below `items` that has this rank. A rank has a digit
/// for each place: the number of smaller items that are not used yet.
pub fn arrangement_at(
    items: u64,
    size: u32,
    mut rank: BigUint,
    control: &Control,
) -> Result<Vec<u64>> {
    let mut word = vec![0; size as usize];
    let mut end = word.len();
    while end > 0 && !rank.is_zero() {
        control.check()?;
        // As many digits as one word holds take one long division.
        let (mut start, mut radix) = (end, 1u64);
        while start > 0
            && let Some(longer) = radix.checked_mul(items + 1 - start as u64)
        {
            (start, radix) = (start - 1, longer);
        }
        let (higher, digits) = rank.div_rem(&radix.into());
        let mut digits = saturate(&digits);
        for place in (start..end).rev() {
            (digits, word[place]) = digits.div_rem(&(items - place as u64));
        }
        (rank, end) = (higher, start);
    }
    // For each used item in ascending order, the unused items below it.
    let mut gaps: Vec<u64> = Vec::new();
    for letter in &mut word {
        control.check()?;
        let passed = gaps.partition_point(|gap| gap <= letter);
        gaps[passed..].iter_mut().for_each(|gap| *gap -= 1);
        gaps.insert(passed, *letter);
        *letter += passed as u64;
    }
    Ok(word)
}

pub fn rank_arrangement(
    items: u64,
    word: impl Iterator<Item = u64>,
    control: &Control,
) -> Result<BigUint> {
    let mut rank = BigUint::ZERO;
    let mut used = Vec::new();
    for letter in word {
        control.check()?;
        let smaller = used.partition_point(|&other| other < letter);
        rank *= items - used.len() as u64;
        rank += letter - smaller as u64;
        used.insert(smaller, letter);
    }
    Ok(rank)
}

/// So many distinct numbers below `items`, uniformly: the start of a shuffle, of which only the
/// places that change are stored.
pub fn random_arrangement(items: u64, chosen: u32, random: &mut impl Rng) -> Vec<u64> {
    let mut moved: FxHashMap<u64, u64> = FxHashMap::default();
    let mut next = |place: u64| {
        let other = place + small_uniform_below(items - place, random);
        let displaced = moved.remove(&place).unwrap_or(place);
        if other == place {
            return displaced;
        }
        moved.insert(other, displaced).unwrap_or(other)
    };
    (0..chosen.into()).map(&mut next).collect()
}

/// The same, ascending.
pub fn random_subset(items: u64, chosen: u32, random: &mut impl Rng) -> Vec<u64> {
    let mut subset = random_arrangement(items, chosen, random);
    subset.sort_unstable();
    subset
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn random_arrangements_are_distinct_and_equally_frequent() {
        let mut random = rand_chacha::ChaCha12Rng::seed_from_u64(1);
        let mut tallies: FxHashMap<Vec<u64>, u32> = FxHashMap::default();
        for _ in 0..60_000 {
            *tallies
                .entry(random_arrangement(5, 3, &mut random))
                .or_default() += 1;
        }
        assert_eq!(tallies.len(), 5 * 4 * 3);
        for (word, tally) in tallies {
            assert!(word[0] != word[1] && word[1] != word[2] && word[0] != word[2]);
            // Five standard deviations.
            assert!(tally.abs_diff(1000) < 160, "{word:?}: {tally}");
        }
    }

    #[test]
    fn subsets_step_in_rank_order_and_restore_the_items() {
        let control = Control::default();
        let all: Vec<u32> = (1..=7).collect();
        for chosen in 0..=7 {
            let (mut items, mut rank) = (all.clone(), BigUint::ZERO);
            loop {
                let mut unranked = all.clone();
                unrank_subset(&mut unranked, chosen, rank.clone(), &control).unwrap();
                assert_eq!(
                    (
                        &unranked,
                        rank_subset(&all, &items[..chosen], &control).unwrap()
                    ),
                    (&items, rank.clone())
                );
                rank += 1u32;
                if !next_subset(&mut items, chosen) {
                    break;
                }
            }
            assert_eq!((items, rank), (all.clone(), binomial(7, chosen as u32)));
        }
    }

    #[test]
    fn permutations_step_in_rank_order() {
        let control = Control::default();
        let mut word = vec![0, 0, 2, 2, 2, 3];
        for rank in 0..60u32 {
            assert_eq!(
                unrank_permutation(&[2, 0, 3, 1], rank.into(), &control).unwrap(),
                word
            );
            assert_eq!(rank_permutation(&word, &control).unwrap(), rank.into());
            assert_eq!(next_permutation(&mut word).is_some(), rank < 59);
        }
    }

    #[test]
    fn ranks_heed_a_request_to_stop() {
        let control = Control::default();
        control.cancel.cancel();
        assert!(unrank_subset(&mut [0, 1, 2], 1, BigUint::ONE, &control).is_err());
        assert!(rank_subset(&[0, 1, 2], &[1], &control).is_err());
        assert!(unrank_permutation(&[1, 1], BigUint::ONE, &control).is_err());
        assert!(rank_permutation(&[1, 0], &control).is_err());
    }
}
