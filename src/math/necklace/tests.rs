//! The search and the ranks, against brute force.

use super::count::count;
use super::rank::{approach, rank, unrank};
use super::*;
use crate::base::constructor::Necklace::{Aperiodic, Plain, Reversible};
use crate::base::error::ErrorKind;
use crate::math::arrangements::Walk;
use crate::math::subsets::next_permutation;

fn by_brute_force(kind: Necklace, content: &[u32]) -> Vec<Vec<u32>> {
    let mut word: Vec<u32> = (0..)
        .zip(content)
        .flat_map(|(symbol, &m)| vec![symbol; m as usize])
        .collect();
    let mut found = Vec::new();
    loop {
        let rotations = |word: Vec<u32>| {
            (0..word.len()).map(move |start| [&word[start..], &word[..start]].concat())
        };
        let wanted = match kind {
            Aperiodic => rotations(word.clone())
                .skip(1)
                .all(|rotation| rotation > word),
            Reversible
                if rotations(word.iter().rev().copied().collect()).any(|mirror| mirror < word) =>
            {
                false
            }
            _ => rotations(word.clone()).all(|rotation| rotation >= word),
        };
        if wanted {
            found.push(word.clone());
        }
        if next_permutation(&mut word).is_none() {
            return found;
        }
    }
}

#[test]
fn walk_count_rank_and_unrank_agree_with_brute_force() {
    let contents: [&[u32]; 16] = [
        &[1],
        &[4],
        &[1, 1],
        &[2, 2],
        &[1, 5],
        &[2, 9],
        &[6, 6],
        &[4, 8],
        &[5, 7],
        &[1, 1, 1, 1, 1, 1],
        &[1, 2, 3],
        &[1, 1, 2, 4],
        &[2, 2, 2, 2],
        &[3, 3, 3],
        &[2, 4, 4],
        &[2, 3, 5],
    ];
    let control = Control::default();
    for (kind, content) in contents
        .iter()
        .flat_map(|&content| [Plain, Aperiodic, Reversible].map(|kind| (kind, content)))
    {
        let expected = by_brute_force(kind, content);
        assert_eq!(
            count(kind, content),
            expected.len().into(),
            "{kind:?} {content:?}"
        );
        let mut walk = Necklaces::default();
        let mut alive = walk.start(kind, content, &control).unwrap();
        for (place, word) in expected.iter().enumerate() {
            assert!(
                alive && walk.word() == word,
                "{kind:?} {content:?} at {place}"
            );
            assert_eq!(rank(kind, content, word, &control).unwrap(), place.into());
            walk = unrank(kind, content, place.into(), &control).unwrap();
            assert_eq!(walk.word(), word);
            alive = walk.step(&control).unwrap().is_some();
        }
        assert!(!alive);
    }
}

/// The ascending contents of one length.
fn contents(length: u32, least: u32) -> Vec<Vec<u32>> {
    let mut all = vec![vec![length]];
    for first in least..=length / 2 {
        for rest in contents(length - first, first) {
            all.push([vec![first], rest].concat());
        }
    }
    all
}

#[test]
fn a_search_that_always_stalls_loses_no_word() {
    let control = Control::default();
    let mut all: Vec<Vec<u32>> = (1..=8).flat_map(|length| contents(length, 1)).collect();
    all.extend([
        vec![8, 8],
        vec![7, 10],
        vec![4, 4, 4],
        vec![2, 3, 7],
        vec![2, 2, 3, 3],
    ]);
    for content in &all {
        for kind in [Plain, Aperiodic, Reversible] {
            let mut walk = Necklaces::default();
            let mut words = Vec::new();
            if walk.start(kind, content, &control).unwrap() {
                walk.lose_patience();
                words.push(walk.word().to_vec());
                while let Some(changed) = walk.step(&control).unwrap() {
                    assert_eq!(walk.word()[..changed], words[words.len() - 1][..changed]);
                    words.push(walk.word().to_vec());
                }
            }
            assert_eq!(words, by_brute_force(kind, content), "{kind:?} {content:?}");
        }
    }
}

#[test]
fn a_stalled_search_heeds_a_request_to_stop() {
    let control = Control::default();
    let content = [1; 17];
    let last = count(Reversible, &content) - 1u32;
    let mut walk = unrank(Reversible, &content, last, &control).unwrap();
    control.cancel.cancel();
    assert_eq!(
        walk.step(&control).unwrap_err().kind(),
        ErrorKind::Interrupted
    );
}

#[test]
fn a_resumed_listing_walks_on_from_where_the_counts_gave_up() {
    // With no memory for a table, the counts run out of steps.
    let mut control = Control::default();
    control.max_memory = Some(1);
    let content = [3, 3, 3];
    let mut refusals = 0;
    let mut long_prefixes = 0;
    for kind in [Plain, Aperiodic] {
        let words = by_brute_force(kind, &content);
        for steps in [0, 30, 100, 300] {
            for (place, word) in words.iter().enumerate() {
                let start =
                    approach(kind, &content, place.into(), steps, &control.resuming()).unwrap();
                let first = words.partition_point(|other| *other < start.prefix);
                assert!(word.starts_with(&start.prefix[..start.prefix.len() - 1]));
                assert_eq!(start.distance + first, place.into(), "{kind:?} {steps}");
                if approach(kind, &content, place.into(), steps, &control).is_err() {
                    refusals += 1;
                    long_prefixes += u32::from(first > 0);
                }
            }
        }
    }
    assert!(refusals > long_prefixes && long_prefixes > 0);
}
