//! One deterministic automaton for `runs` and `avoid`, reading a word as a line.
//!
//! Invariant: the last letters read decide the state, whichever state they were read from. So a
//! word that goes well around a cycle has just one closed walk, unless it repeats one letter.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::factors::FactorMatcher;
use super::rules::{Letter, Rules};
use crate::base::control::Control;
use crate::base::error::Result;

pub const DEAD: u32 = u32::MAX;

/// State 0 is the start. A state other than that comes after one that leads to it.
pub struct Automaton {
    pub letters: usize,
    transitions: Vec<u32>,
    pub accepts: Vec<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum LastRun {
    /// There is none yet, and the first may have begun before the word did, around the cycle.
    Awaited,
    /// There is none, or it may have any length.
    Free,
    /// The length is counted as far as it matters. An open run is the awaited one.
    Watched {
        letter: Letter,
        length: u32,
        is_open: bool,
    },
}

/// The longest run of a letter that has a state of its own, in words up to a length.
fn longest_told(rules: &Rules, letter: usize, length: u32) -> u32 {
    let runs = &rules.runs[letter];
    if *runs.end() >= length {
        length.min(*runs.start())
    } else {
        *runs.end()
    }
}

impl LastRun {
    fn may_end(self, rules: &Rules) -> bool {
        match self {
            Self::Awaited | Self::Free => true,
            Self::Watched {
                letter,
                length,
                is_open,
            } => is_open || length >= *rules.runs[letter as usize].start(),
        }
    }

    fn followed_by(self, next: Letter, rules: &Rules, word_length: u32) -> Option<Self> {
        let (length, is_open) = match self {
            Self::Watched {
                letter,
                length,
                is_open,
            } if letter == next => (length + 1, is_open),
            _ if !self.may_end(rules) => return None,
            _ if !rules.restricts_runs(next as usize) => return Some(Self::Free),
            _ => (1, self == Self::Awaited),
        };
        (length <= *rules.runs[next as usize].end()).then(|| Self::Watched {
            letter: next,
            length: length.min(longest_told(rules, next as usize, word_length)),
            is_open,
        })
    }
}

impl Automaton {
    /// For words of at most this length.
    ///
    /// The least rotation of a cycle starts and ends with a whole run. If only some rotations
    /// count, it need not: then the first and the last run may be short here, and [`wraps_well`]
    /// judges them.
    pub fn new(rules: &Rules, length: u32, control: &Control) -> Result<Self> {
        let letters = rules.letters.len();
        let has_open_ends = rules.wraps && rules.step > 1;
        let bytes_of_state = 4.0 * letters as f64 + 64.0;
        control.reserve(
            2.0 * Self::most_states(rules, length) * bytes_of_state,
            "the automaton for runs and avoid",
        )?;
        let matcher = FactorMatcher::new(&rules.factors, letters);
        let start = if has_open_ends {
            LastRun::Awaited
        } else {
            LastRun::Free
        };
        let mut states = IndexSet::<(u32, LastRun), FxBuildHasher>::from_iter([(0, start)]);
        let mut transitions = Vec::new();
        let mut accepts = Vec::new();
        while let Some(&(matched, run)) = states.get_index(accepts.len()) {
            control.check()?;
            accepts.push(has_open_ends || run.may_end(rules));
            for letter in 0..letters as Letter {
                let matched = matcher.next(matched, letter);
                transitions.push(match matched.zip(run.followed_by(letter, rules, length)) {
                    Some(target) => states.insert_full(target).0 as u32,
                    None => DEAD,
                });
            }
        }
        Ok(Self {
            letters,
            transitions,
            accepts,
        })
    }

    /// A bound on the number of states, if the ends are not open. The start of a factor tells the
    /// last run, or else the last run tells it.
    fn most_states(rules: &Rules, length: u32) -> f64 {
        let starts: usize = rules.factors.iter().map(Vec::len).sum();
        let watched = (0..rules.letters.len()).filter(|&letter| rules.restricts_runs(letter));
        let runs: f64 = watched
            .map(|letter| f64::from(longest_told(rules, letter, length).max(1)))
            .sum();
        1.0 + starts as f64 + runs
    }

    pub fn states(&self) -> usize {
        self.accepts.len()
    }

    /// The greatest length, up to `longest`, of which no state can read more than so many words.
    pub fn longest_with(&self, most_words: u64, longest: usize) -> usize {
        let mut words = vec![1; self.states()];
        for length in 0..longest {
            let from = |nexts: &[u32]| {
                nexts
                    .iter()
                    .filter(|&&next| next != DEAD)
                    .map(|&next| words[next as usize])
                    .sum()
            };
            words = self
                .transitions
                .chunks(self.letters.max(1))
                .map(from)
                .collect();
            if words.iter().any(|&count: &u64| count > most_words) {
                return length;
            }
        }
        longest
    }

    #[inline(always)]
    pub fn next(&self, state: u32, letter: Letter) -> u32 {
        self.transitions[state as usize * self.letters + letter as usize]
    }
}

/// Whether the factors and runs that cross the end of an accepted word are allowed.
pub fn wraps_well(rules: &Rules, word: &[Letter]) -> bool {
    let length = word.len();
    let crosses = |factor: &Vec<Letter>| {
        let mut starts = (length + 1).saturating_sub(factor.len())..length;
        starts.any(|start| {
            word[start..]
                .iter()
                .chain(word.iter().cycle())
                .take(factor.len())
                .eq(factor)
        })
    };
    if rules.factors.iter().any(crosses) {
        return false;
    }
    if rules.step == 1 {
        // The word is its least rotation, so no run crosses its end.
        return true;
    }
    let mut runs = word.chunk_by(|a, b| a == b);
    let allows = |run: &[Letter], extra: usize| {
        rules.runs[run[0] as usize].contains(&((run.len() + extra) as u32))
    };
    match (runs.next(), runs.next_back()) {
        (Some(first), Some(last)) if first[0] == last[0] => allows(first, last.len()),
        (Some(first), Some(last)) => allows(first, 0) && allows(last, 0),
        (Some(only), None) => allows(only, 0),
        (None, _) => true,
    }
}
