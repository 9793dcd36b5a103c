//! The depth-first search for least representatives, from left to right.
//!
//! A prefix is dropped as soon as it breaks a constraint, cannot be finished, or has an image below itself. The
//! rotations that still tie with the prefix are kept in a list, and each new letter costs one comparison for each of them:
//! Flener and Pearson's incremental probing. While a rotation ties, its renaming can be read off the prefix, so none is
//! stored.

use std::cmp::Ordering;
use std::sync::Arc;

use super::automaton::{Automaton, DEAD, wraps_well};
use super::lookahead::Lookahead;
use super::rules::{Demands, Letter, Rules};
use super::symmetry::{Renaming, reversed, rotated};
use crate::control::{Control, FastPath};
use crate::error::Result;
use crate::object::Constructor;

/// Steps between looks at whether the user wants to stop.
const STEPS_BETWEEN_CHECKS: u32 = 1 << 12;

/// The numbers of letters still wanted in each column. The letters with no number of their own share one.
#[derive(Clone)]
struct Quota {
    /// For each place, where its column starts in `left`; for each letter, its cell in a column.
    columns: Vec<usize>,
    cells: Vec<usize>,
    left: Vec<u32>,
}

impl Quota {
    /// None if the numbers exceed the length.
    fn new(demands: &Demands, width: usize, length: usize) -> Option<Self> {
        let letters = demands.len();
        let mut left = Vec::new();
        for column in 0..width {
            let numbers = demands.iter().map(|numbers| numbers.as_ref().map_or(0, |numbers| numbers[column]));
            let spare = numbers.clone().try_fold((length / width) as u32, u32::checked_sub)?;
            left.extend(numbers.chain([spare]));
            if spare > 0 && demands.iter().all(Option::is_some) {
                return None;
            }
        }
        let cells = (0..letters).map(|letter| if demands[letter].is_some() { letter } else { letters }).collect();
        let columns = (0..length).map(|place| place % width * (letters + 1)).collect();
        length.is_multiple_of(width).then_some(Self { columns, cells, left })
    }

    #[inline(always)]
    fn cell(&mut self, place: usize, letter: Letter) -> &mut u32 {
        &mut self.left[self.columns[place] + self.cells[letter as usize]]
    }
}

/// What all the searches for one length share.
pub struct Problem {
    pub rules: Arc<Rules>,
    pub length: usize,
    is_void: bool,
    automaton: Automaton,
    quotas: Vec<Quota>,
    lookaheads: Vec<Lookahead>,
}

impl Problem {
    pub fn new(rules: &Arc<Rules>, length: usize, control: &Control) -> Result<Self> {
        let automaton = Automaton::new(rules, length, control)?;
        let demands = [(&rules.columns, rules.width), (&rules.content, 1)]
            .into_iter()
            .filter(|(demands, _)| demands.iter().any(Option::is_some));
        let quotas: Option<Vec<Quota>> = demands.map(|(demands, width)| Quota::new(demands, width, length)).collect();
        let mut lookaheads = Vec::new();
        if rules.has_patterns() && quotas.is_some() && control.allows(FastPath::Lookahead) {
            for (letter, (columns, content)) in (0..).zip(rules.columns.iter().zip(&rules.content)) {
                control.check()?;
                let mut demands = [columns, content].into_iter().flatten();
                lookaheads
                    .extend(demands.find_map(|demands| Lookahead::new(&automaton, length, Some(letter), demands)));
            }
            if lookaheads.is_empty() {
                lookaheads.extend(Lookahead::new(&automaton, length, None, &[0]));
            }
        }
        let is_void = quotas.is_none() || !rules.card.contains(length as u32);
        Ok(Self {
            rules: Arc::clone(rules),
            length,
            is_void,
            automaton,
            quotas: quotas.unwrap_or_default(),
            lookaheads,
        })
    }
}

/// What is known of a prefix.
#[derive(Clone, Copy, Default)]
struct Prefix {
    state: u32,
    period: u32,
    /// Where its rotations that still tie start and end in the stack of them.
    ties: (u32, u32),
    /// The length of its longest prefix that ties with its own reversal; 0 if none does.
    mirror_tie: u32,
    /// One more than the last place, before its own last letter, that held that letter; 0 if none did.
    seen_before: u32,
}

pub struct Search {
    problem: Arc<Problem>,
    word: Vec<Letter>,
    prefixes: Vec<Prefix>,
    filled: usize,
    /// The search does not back up past this many places.
    floor: usize,
    /// Whether the prefix in hand has not been looked into yet.
    is_fresh: bool,
    quotas: Vec<Quota>,
    /// For each prefix, the code of each lookahead.
    codes: Vec<usize>,
    renaming: Renaming,
    ties: Vec<u32>,
    /// For each letter, one more than the last place that holds it, and than the first; 0 if none does.
    last_seen: Vec<u32>,
    first_seen: Vec<u32>,
    /// For each letter, the one before it in its group, which must come first in the word.
    predecessor: Vec<Option<Letter>>,
    uses_period: bool,
    probes: bool,
    steps: u32,
}

impl Search {
    pub fn new(problem: &Arc<Problem>) -> Self {
        let (rules, length) = (&problem.rules, problem.length);
        let mut predecessor = vec![None; rules.letters.len()];
        rules
            .groups
            .iter()
            .flat_map(|group| group.windows(2))
            .for_each(|pair| predecessor[pair[1] as usize] = Some(pair[0]));
        Self {
            word: vec![0; length],
            prefixes: vec![Prefix { period: 1, ..Prefix::default() }; length + 1],
            filled: 0,
            floor: 0,
            is_fresh: !problem.is_void,
            quotas: problem.quotas.clone(),
            codes: problem
                .lookaheads
                .iter()
                .map(|lookahead| lookahead.first_code)
                .collect::<Vec<_>>()
                .repeat(length + 1),
            renaming: Renaming::new(rules),
            ties: Vec::new(),
            last_seen: vec![0; rules.letters.len()],
            first_seen: vec![0; rules.letters.len()],
            predecessor,
            uses_period: rules.kind.is_cyclic() && rules.step == 1,
            probes: rules.kind.is_cyclic() && (rules.step > 1 || !rules.groups.is_empty()),
            steps: 0,
            problem: Arc::clone(problem),
        }
    }

    /// A search for the words that start with `prefix`.
    pub fn within(problem: &Arc<Problem>, prefix: &[Letter]) -> Self {
        let mut search = Self::new(problem);
        search.is_fresh = search.is_fresh
            && prefix.iter().all(|&letter| letter >= search.least_letter() && search.place(problem, letter));
        search.floor = search.filled;
        search
    }

    /// Lets the search go on past the prefix that it was made for.
    pub fn release(&mut self) {
        self.floor = 0;
    }

    pub fn word(&self) -> &[Letter] {
        &self.word
    }

    /// Goes to the next word, and returns the first place that changed.
    #[inline]
    pub fn next_word(&mut self, control: &Control) -> Result<Option<usize>> {
        let (problem, mut changed) = (Arc::clone(&self.problem), usize::MAX);
        while let Some(place) = self.advance(&problem, problem.length, control)? {
            changed = changed.min(place);
            if self.is_wanted(&problem) {
                return Ok(Some(changed));
            }
        }
        Ok(None)
    }

    pub fn next_prefix(&mut self, depth: usize, control: &Control) -> Result<bool> {
        Ok(self.advance(&Arc::clone(&self.problem), depth, control)?.is_some())
    }

    /// Passes over up to so many words, and returns how many there were.
    pub fn skip(&mut self, most: u64, control: &Control) -> Result<u64> {
        let (problem, mut passed) = (Arc::clone(&self.problem), 0);
        while passed < most && self.advance(&problem, problem.length, control)?.is_some() {
            passed += u64::from(self.is_wanted(&problem));
        }
        Ok(passed)
    }

    /// Goes to the next prefix of this length, and returns the first place that changed.
    #[inline(always)]
    fn advance(&mut self, problem: &Problem, depth: usize, control: &Control) -> Result<Option<usize>> {
        let mut changed = self.filled;
        loop {
            self.steps = self.steps.wrapping_add(1);
            if self.steps.is_multiple_of(STEPS_BETWEEN_CHECKS) {
                control.check()?;
            }
            let first = if !self.is_fresh {
                if self.filled == self.floor {
                    return Ok(None);
                }
                changed = changed.min(self.filled - 1);
                self.unplace() + 1
            } else if self.filled == depth {
                self.is_fresh = false;
                return Ok(Some(changed));
            } else {
                self.least_letter()
            };
            self.is_fresh = (first..problem.automaton.letters as Letter).any(|letter| self.place(problem, letter));
        }
    }

    /// A prenecklace goes on with its period or above it.
    #[inline(always)]
    fn least_letter(&self) -> Letter {
        let period = self.prefixes[self.filled].period as usize;
        if self.uses_period && self.filled > 0 { self.word[self.filled - period] } else { 0 }
    }

    /// Fills the next place, if the letter can stand there.
    #[inline(always)]
    fn place(&mut self, problem: &Problem, letter: Letter) -> bool {
        let (place, before) = (self.filled, self.prefixes[self.filled]);
        let state = problem.automaton.next(before.state, letter);
        let is_early = self.predecessor[letter as usize].is_some_and(|earlier| self.last_seen[earlier as usize] == 0);
        if state == DEAD || is_early || self.quotas.iter_mut().any(|quota| *quota.cell(place, letter) == 0) {
            return false;
        }
        let watched = problem.lookaheads.len();
        for (index, lookahead) in problem.lookaheads.iter().enumerate() {
            let code = self.codes[place * watched + index]
                - if lookahead.letter == Some(letter) { lookahead.strides[place] } else { 0 };
            self.codes[(place + 1) * watched + index] = code;
            if !lookahead.allows(place + 1, state, code) {
                return false;
            }
        }
        let repeats = place == 0 || letter == self.word[place - before.period as usize];
        let period = if repeats { before.period } else { place as u32 + 1 };
        let mut prefix = Prefix { state, period, seen_before: self.last_seen[letter as usize], ..before };
        self.word[place] = letter;
        if self.probes && !self.probe(problem.rules.step, letter, &mut prefix) {
            return false;
        }
        if problem.rules.mirror.is_some_and(|mirror| place % problem.rules.step == mirror) {
            match self.renaming.compare(self.word[..=place].iter().rev().copied(), &self.word) {
                Ordering::Less => return false,
                Ordering::Equal => prefix.mirror_tie = place as u32 + 1,
                Ordering::Greater => {}
            }
        }
        self.quotas.iter_mut().for_each(|quota| *quota.cell(place, letter) -= 1);
        if prefix.seen_before == 0 {
            self.first_seen[letter as usize] = place as u32 + 1;
        }
        self.last_seen[letter as usize] = place as u32 + 1;
        self.filled += 1;
        self.prefixes[place + 1] = prefix;
        true
    }

    /// Extends each rotation that ties by the new letter; false if one of them falls below the word.
    #[inline(always)]
    fn probe(&mut self, step: usize, letter: Letter, prefix: &mut Prefix) -> bool {
        let (place, (start, end)) = (self.filled, prefix.ties);
        self.ties.truncate(end as usize);
        let starts_here = place > 0 && (step == 1 || place.is_multiple_of(step));
        for index in start..end + u32::from(starts_here) {
            let rotation = if index < end { self.ties[index as usize] as usize } else { place };
            let tied = place - rotation;
            // The rotation has read as the first `tied` letters of the word. A letter that it has met keeps its name from
            // then; a new one gets the first name of its group that those letters do not use.
            let mut name = self.renaming.leader[letter as usize];
            if prefix.seen_before as usize > rotation {
                name = self.word[prefix.seen_before as usize - 1 - rotation];
            } else {
                while (1..=tied as u32).contains(&self.first_seen[name as usize]) {
                    name = self.renaming.successor[name as usize];
                }
            }
            match name.cmp(&self.word[tied]) {
                Ordering::Less => return false,
                Ordering::Equal => self.ties.push(rotation as u32),
                Ordering::Greater => {}
            }
        }
        prefix.ties = (end, self.ties.len() as u32);
        true
    }

    #[inline(always)]
    fn unplace(&mut self) -> Letter {
        let seen_before = self.prefixes[self.filled].seen_before;
        self.filled -= 1;
        let (place, letter) = (self.filled, self.word[self.filled]);
        self.quotas.iter_mut().for_each(|quota| *quota.cell(place, letter) += 1);
        self.last_seen[letter as usize] = seen_before;
        if seen_before == 0 {
            self.first_seen[letter as usize] = 0;
        }
        letter
    }

    /// The tests that need the whole word: its end, and the images that tie until they wrap around.
    #[inline(always)]
    fn is_wanted(&mut self, problem: &Problem) -> bool {
        let (rules, word, whole) = (&*problem.rules, &self.word[..], self.prefixes[problem.length]);
        let (length, period) = (word.len(), whole.period as usize);
        let is_periodic = || match self.uses_period {
            true => period < length,
            false => {
                (rules.step..length).step_by(rules.step).any(|start| rotated(word, start).eq(word.iter().copied()))
            }
        };
        let is_broken = !problem.automaton.accepts[whole.state as usize]
            || (self.uses_period && period != length && !length.is_multiple_of(period))
            || (rules.kind == Constructor::Lyndon && is_periodic())
            || (rules.wraps && (rules.step > 1 || !rules.factors.is_empty()) && !wraps_well(rules, word));
        if is_broken {
            return false;
        }
        let mut ties = self.ties[whole.ties.0 as usize..whole.ties.1 as usize].iter().rev();
        let earlier_mirror = |&tie: &usize| Some(self.prefixes[tie.checked_sub(1)?].mirror_tie as usize);
        let mut mirrors =
            std::iter::successors(Some(whole.mirror_tie as usize), earlier_mirror).take_while(|&tie| tie > 0);
        ties.all(|&start| self.renaming.compare(rotated(word, start as usize), word).is_ge())
            && mirrors.all(|tie| self.renaming.compare(reversed(word, tie - 1), word).is_ge())
    }
}
