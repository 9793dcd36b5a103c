//! The place of a necklace among those of its content, and the necklace at a place.
//!
//! A symbol that occurs once makes necklaces permutations, and distinct bracelets have a formula.
//! Other necklaces are counted by blocks, and other bracelets are walked. Both are refused past
//! [`NECKLACE_STEPS`], except that a listing which is resumed walks the rest of the way.

use num_bigint::BigUint;

use super::blocks::Counter;
use super::count::count;
use super::distinct;
use super::rotation::period;
use super::sawada::Necklaces;
use crate::base::constructor::Necklace;
use crate::base::control::Control;
use crate::base::error::{Error, ErrorKind, Result, shorten};
use crate::base::limits::NECKLACE_STEPS;
use crate::math::arrangements::Walk;
use crate::math::numbers::saturate;
use crate::math::subsets::{rank_permutation, unrank_permutation};

/// Unranking walks the last few necklaces, which is quicker than counting them. Speed only.
const SHORT_WALK: u32 = if cfg!(test) { 2 } else { 1000 };
/// The work of tables is known beforehand, so they may take so many times the limit on steps.
const TABLE_ALLOWANCE: u64 = 10;
/// A walk shows its progress after each so many words.
const WORDS_IN_A_STRETCH: u64 = 1 << 12;

pub fn rank(kind: Necklace, content: &[u32], word: &[u32], control: &Control) -> Result<BigUint> {
    if kind != Necklace::Reversible {
        if content[0] == 1 {
            return rank_permutation(&word[1..], control);
        }
        let mut counter = Counter::new(kind, content, NECKLACE_STEPS, control);
        let Some(from_word) = counter.necklaces_from(word, NECKLACE_STEPS)? else {
            return Err(too_dear(kind, content));
        };
        return Ok(count(kind, content) - from_word);
    }
    if content.len() == word.len() {
        return distinct::rank(word, control);
    }
    if saturate(&count(kind, content)) > NECKLACE_STEPS {
        return Err(too_dear(kind, content));
    }
    let mut walk = Necklaces::default();
    walk.start(kind, content, control)?;
    let mut rank = 0u64;
    while walk.word() != word && walk.step(control)?.is_some() {
        control.check()?;
        rank += 1;
    }
    Ok(rank.into())
}

/// A search that stands at the word of this rank.
pub fn unrank(
    kind: Necklace,
    content: &[u32],
    rank: BigUint,
    control: &Control,
) -> Result<Necklaces> {
    let start = approach(kind, content, rank, NECKLACE_STEPS, control)?;
    let mut walk = Necklaces::default();
    walk.start_at(kind, content, &start.prefix, control)?;
    pass_over(&mut walk, saturate(&start.distance), control)?;
    Ok(walk)
}

/// A word, told by its distance from the first word with some prefix.
pub(super) struct Approach {
    pub prefix: Vec<u32>,
    pub distance: BigUint,
}

/// Comes within a walk of the word of this rank, in at most so many steps of counting.
pub(super) fn approach(
    kind: Necklace,
    content: &[u32],
    rank: BigUint,
    steps: u64,
    control: &Control,
) -> Result<Approach> {
    let length = content.iter().sum::<u32>() as usize;
    let mut start = Approach {
        prefix: vec![0],
        distance: BigUint::ZERO,
    };
    if kind == Necklace::Reversible && content.len() == length {
        start.prefix = distinct::unrank(length, rank, control)?;
    } else if kind == Necklace::Reversible {
        if saturate(&rank) > control.longest_walk(steps) {
            return Err(too_dear(kind, content));
        }
        start.distance = rank;
    } else if content[0] == 1 {
        let mut others = content.to_vec();
        others[0] = 0;
        start
            .prefix
            .extend(unrank_permutation(&others, rank, control)?);
    } else {
        start.distance = rank;
        if let Err(error) = narrow(kind, content, &mut start, steps, control) {
            let can_walk = saturate(&start.distance) <= control.longest_walk(0);
            if error.kind() != ErrorKind::Limit || !can_walk {
                return Err(error);
            }
        }
    }
    Ok(start)
}

/// Extends the prefix `0` until the distance is short. After an error, `start` tells the same word
/// from as near as the counts came.
fn narrow(
    kind: Necklace,
    content: &[u32],
    start: &mut Approach,
    steps: u64,
    control: &Control,
) -> Result<()> {
    if start.distance < SHORT_WALK.into() {
        return Ok(());
    }
    let counts = u64::from(content.iter().sum::<u32>()) * content.len() as u64 / 2;
    let mut counter = Counter::new(
        kind,
        content,
        TABLE_ALLOWANCE * steps / counts.max(1),
        control,
    );
    let from_target = count(kind, content) - &start.distance;
    let mut left = content.to_vec();
    left[0] -= 1;
    while start.distance >= SHORT_WALK.into() {
        control.check()?;
        // An even share of the steps, several times over, since early prefixes are the dear ones.
        let share = 8 * steps / u64::from(left.iter().sum::<u32>() + 8);
        let allowance = steps.min(counter.steps + share);
        let place = start.prefix.len();
        let least = start.prefix[place - period(&start.prefix)];
        let mut symbols = (least..left.len() as u32).filter(|&symbol| left[symbol as usize] > 0);
        start.prefix.push(symbols.next().unwrap_or(least));
        let mut trial = start.prefix.clone();
        for symbol in symbols {
            trial[place] = symbol;
            let Some(from_here) = counter.necklaces_from(&trial, allowance)? else {
                return Err(too_dear(kind, content));
            };
            if from_here < from_target {
                break;
            }
            start.prefix[place] = symbol;
            start.distance = from_here - &from_target;
        }
        left[start.prefix[place] as usize] -= 1;
    }
    Ok(())
}

fn pass_over(walk: &mut Necklaces, words: u64, control: &Control) -> Result<()> {
    let _task = (words > WORDS_IN_A_STRETCH).then(|| control.task(words, false));
    for passed in 1..=words {
        control.check()?;
        let changed = walk.step(control)?;
        debug_assert!(changed.is_some(), "some word has the rank");
        if passed.is_multiple_of(WORDS_IN_A_STRETCH) {
            control.advance(WORDS_IN_A_STRETCH);
        }
    }
    Ok(())
}

fn too_dear(kind: Necklace, content: &[u32]) -> Error {
    let (what, cause) = match kind {
        Necklace::Reversible => (
            "bracelet",
            "bracelets with a repeated component are ranked by walking",
        ),
        Necklace::Plain | Necklace::Aperiodic => (
            "cycle",
            "no quick method is known when many components are all frequent",
        ),
    };
    let content = shorten(&format!("{content:?}"));
    let message = format!(
        "ranking a {what} whose components occur {content} times \
         is past the limit of {NECKLACE_STEPS} steps"
    );
    let help = format!("{cause}; count, list from the start and random have no such limit");
    Error::limit(message).help(help)
}
