//! The steps of the search: filling a place, emptying it, and judging a whole word.
//!
//! A prefix is dropped as soon as it breaks a constraint, cannot be finished, or has an image below
//! itself. The rotations that still tie with the prefix are kept in a list, and each new letter
//! costs one comparison for each of them: Flener and Pearson's incremental probing. While a
//! rotation ties, its renaming can be read off the prefix, so none is stored.

use std::cmp::Ordering;

use super::automaton::{DEAD, wraps_well};
use super::problem::Problem;
use super::quota::{Allowance, Quota};
use super::rules::{Letter, Rules};
use super::symmetry::{Renaming, reversed, rotated};
use crate::base::constructor::Necklace;
use crate::base::control::Control;
use crate::base::error::Result;

/// About so many letters are compared between looks at whether the user wants to stop. A word that
/// ties with most of its images costs the square of its length.
const COMPARISONS_BETWEEN_CHECKS: usize = 1 << 22;

/// What is known of a prefix.
#[derive(Clone, Copy, Default)]
struct Prefix {
    state: u32,
    period: u32,
    /// Where its rotations that still tie start and end in the stack of them.
    ties: (u32, u32),
    /// The length of its longest prefix that ties with its own reversal; 0 if none does.
    mirror_tie: u32,
    /// One more than the last place, before its own last letter, that held that letter; 0 if none
    /// did.
    seen_before: u32,
}

/// The prefix in hand, and what is known of each of its own prefixes.
pub struct Stack {
    word: Vec<Letter>,
    prefixes: Vec<Prefix>,
    filled: usize,
    /// The search does not back up past this many places.
    floor: usize,
    /// Whether the prefix in hand has not been looked into yet.
    is_fresh: bool,
    quotas: Vec<Quota>,
    allowance: Option<Allowance>,
    /// For each prefix, the code of each lookahead.
    codes: Vec<usize>,
    renaming: Renaming,
    ties: Vec<u32>,
    /// For each letter, one more than the last place that holds it, 0 if none does; and if any
    /// does, than the first.
    last_seen: Vec<u32>,
    first_seen: Vec<u32>,
    /// For each letter, the group that it is in, if any.
    groups: Vec<Option<usize>>,
    group_count: usize,
    /// For each prefix and each group, the least letter of the group that the prefix does not use.
    unused: Vec<Letter>,
    uses_period: bool,
    probes: bool,
    /// The steps back between two looks at whether the user wants to stop, and until the next.
    check_interval: usize,
    until_check: usize,
}

impl Stack {
    pub fn new(problem: &Problem) -> Self {
        let rules = &problem.rules;
        let length = problem.length;
        let mut groups = vec![None; rules.letters.len()];
        for (index, group) in rules.groups.iter().enumerate() {
            debug_assert!(group.is_sorted());
            for &letter in group {
                groups[letter as usize] = Some(index);
            }
        }
        let empty = Prefix {
            period: 1,
            ..Prefix::default()
        };
        let first_codes: Vec<usize> = problem
            .lookaheads
            .iter()
            .map(|lookahead| lookahead.first_code)
            .collect();
        let leaders: Vec<Letter> = rules.groups.iter().map(|group| group[0]).collect();
        let dearest_step = length * (length + rules.letters.len()) + 1;
        let check_interval = COMPARISONS_BETWEEN_CHECKS.div_ceil(dearest_step);
        Self {
            word: vec![0; length],
            prefixes: vec![empty; length + 1],
            filled: 0,
            floor: 0,
            is_fresh: !problem.is_void,
            quotas: problem.quotas.clone(),
            allowance: problem.allowance.clone(),
            codes: first_codes.repeat(length + 1),
            renaming: Renaming::new(rules),
            ties: Vec::new(),
            last_seen: vec![0; rules.letters.len()],
            first_seen: vec![0; rules.letters.len()],
            groups,
            group_count: rules.groups.len(),
            unused: leaders.repeat(length + 1),
            uses_period: rules.necklace.is_some() && rules.step == 1,
            probes: rules.necklace.is_some() && (rules.step > 1 || !rules.groups.is_empty()),
            check_interval,
            until_check: check_interval,
        }
    }

    /// Keeps a new search to the words that start with `prefix`.
    pub fn confine(&mut self, problem: &Problem, prefix: &[Letter]) {
        debug_assert_eq!(self.filled, 0);
        for &letter in prefix {
            if !self.is_fresh {
                break;
            }
            self.is_fresh = letter >= self.least_letter() && self.place::<true>(problem, letter);
        }
        self.floor = self.filled;
    }

    pub fn word(&self) -> &[Letter] {
        &self.word
    }

    pub fn filled(&self) -> usize {
        self.filled
    }

    /// Sets the floor, and returns the old one.
    pub fn replace_floor(&mut self, floor: usize) -> usize {
        std::mem::replace(&mut self.floor, floor)
    }

    pub fn floor(&self) -> usize {
        self.floor
    }

    /// Lets the search look into the prefix at which it has just stopped.
    pub fn reopen(&mut self) {
        self.is_fresh = true;
    }

    /// Writes all that the endings of the prefix in hand depend on, in a search that neither probes nor
    /// reverses. A cycle's endings are compared with its start, and joined to it.
    pub fn describe_prefix(&self, problem: &Problem, key: &mut Vec<u32>) {
        debug_assert!(!self.probes && problem.rules.mirror.is_none());
        let prefix = self.prefixes[self.filled];
        key.clear();
        key.push(prefix.state);
        for quota in &self.quotas {
            key.extend(quota.left());
        }
        if let Some(allowance) = &self.allowance {
            key.extend(allowance.used());
        }
        key.extend(&self.unused[self.filled * self.group_count..][..self.group_count]);
        if self.uses_period {
            let compared = problem.length - prefix.period as usize;
            key.push(prefix.period);
            key.extend(&self.word[..compared.max(problem.longest_factor).min(self.filled)]);
        }
    }
}

/// Without `CONSTRAINED`, the steps are compiled with no thought of constraints or reversals.
impl Stack {
    pub fn next_word<const CONSTRAINED: bool>(
        &mut self,
        problem: &Problem,
        control: &Control,
    ) -> Result<Option<usize>> {
        let mut changed = usize::MAX;
        while let Some(place) = self.advance::<CONSTRAINED>(problem, problem.length, control)? {
            changed = changed.min(place);
            if self.is_wanted::<CONSTRAINED>(problem) {
                return Ok(Some(changed));
            }
        }
        Ok(None)
    }

    /// Goes to the next prefix of this length, and returns the first place that changed.
    #[inline(always)]
    pub fn advance<const CONSTRAINED: bool>(
        &mut self,
        problem: &Problem,
        depth: usize,
        control: &Control,
    ) -> Result<Option<usize>> {
        debug_assert!(self.floor <= self.filled && self.filled <= depth);
        let mut changed = self.filled;
        loop {
            let mut letter = if !self.is_fresh {
                if self.filled == self.floor {
                    return Ok(None);
                }
                self.until_check -= 1;
                if self.until_check == 0 {
                    self.until_check = self.check_interval;
                    control.check()?;
                }
                changed = changed.min(self.filled - 1);
                self.unplace::<CONSTRAINED>() + 1
            } else if self.filled == depth {
                self.is_fresh = false;
                return Ok(Some(changed));
            } else {
                self.least_letter()
            };
            while (letter as usize) < self.groups.len()
                && !self.place::<CONSTRAINED>(problem, letter)
            {
                letter += 1;
            }
            self.is_fresh = (letter as usize) < self.groups.len();
        }
    }

    /// A prenecklace goes on with its period or above it; a necklace ends above it, unless the
    /// period divides its length.
    #[inline(always)]
    fn least_letter(&self) -> Letter {
        if !self.uses_period || self.filled == 0 {
            return 0;
        }
        let period = self.prefixes[self.filled].period;
        let length = self.word.len() as u32;
        let must_rise = self.filled as u32 + 1 == length
            && (2 * period > length || !length.is_multiple_of(period));
        self.word[self.filled - period as usize] + Letter::from(must_rise)
    }

    /// The state after a letter in the next place, if the constraints allow it and can still be
    /// met.
    #[inline(always)]
    fn follow(&mut self, problem: &Problem, state: u32, letter: Letter) -> Option<u32> {
        let place = self.filled;
        let state = problem.automaton.next(state, letter);
        if state == DEAD
            || self
                .allowance
                .as_ref()
                .is_some_and(|allowance| !allowance.allows(letter))
        {
            return None;
        }
        for quota in &mut self.quotas {
            if *quota.cell(place, letter) == 0 {
                return None;
            }
        }
        let watched = problem.lookaheads.len();
        for (index, lookahead) in problem.lookaheads.iter().enumerate() {
            let mut code = self.codes[place * watched + index];
            if lookahead.letter == Some(letter) {
                code -= lookahead.strides[place];
            }
            self.codes[(place + 1) * watched + index] = code;
            if !lookahead.allows(place + 1, state, code) {
                return None;
            }
        }
        Some(state)
    }

    /// Fills the next place, if the letter can stand there.
    #[inline(always)]
    fn place<const CONSTRAINED: bool>(&mut self, problem: &Problem, letter: Letter) -> bool {
        let place = self.filled;
        let mut prefix = self.prefixes[place];
        let group = self.groups[letter as usize];
        if group.is_some_and(|group| letter > self.unused[place * self.group_count + group]) {
            return false;
        }
        if CONSTRAINED {
            let Some(state) = self.follow(problem, prefix.state, letter) else {
                return false;
            };
            prefix.state = state;
        }
        let repeats = place == 0 || letter == self.word[place - prefix.period as usize];
        if !repeats {
            prefix.period = place as u32 + 1;
        }
        prefix.seen_before = self.last_seen[letter as usize];
        self.word[place] = letter;
        if self.probes && !self.probe(problem.rules.step, letter, &mut prefix) {
            return false;
        }
        if CONSTRAINED
            && let Some(mirror) = problem.rules.mirror
            && place % problem.rules.step == mirror
        {
            let backwards = self.word[..=place].iter().rev().copied();
            match self.renaming.compare(backwards, &self.word) {
                Ordering::Less => return false,
                Ordering::Equal => prefix.mirror_tie = place as u32 + 1,
                Ordering::Greater => {}
            }
        }
        if CONSTRAINED {
            for quota in &mut self.quotas {
                *quota.cell(place, letter) -= 1;
            }
            if let Some(allowance) = &mut self.allowance {
                allowance.take(letter);
            }
        }
        for cell in place * self.group_count..(place + 1) * self.group_count {
            let unused = self.unused[cell];
            self.unused[cell + self.group_count] = if unused == letter {
                self.renaming.successor[letter as usize]
            } else {
                unused
            };
        }
        if prefix.seen_before == 0 {
            self.first_seen[letter as usize] = place as u32 + 1;
        }
        self.last_seen[letter as usize] = place as u32 + 1;
        self.filled += 1;
        self.prefixes[place + 1] = prefix;
        true
    }

    /// The name of a letter in a rotation that has so far read as the first `tied` letters of the
    /// word.
    ///
    /// If the rotation has met the letter, `met` is one more than where, and the letter keeps its
    /// name from then. A new letter gets the first name of its group that those letters do not use.
    #[inline(always)]
    fn name(&self, letter: Letter, met: u32, tied: usize) -> Letter {
        let Some(group) = self.groups[letter as usize] else {
            return letter;
        };
        let old = self.word[met.saturating_sub(1) as usize];
        let new = self.unused[tied * self.group_count + group];
        std::hint::select_unpredictable(met > 0, old, new)
    }

    /// Extends each rotation that ties by the new letter; false if one of them falls below the
    /// word.
    #[inline(always)]
    fn probe(&mut self, step: usize, letter: Letter, prefix: &mut Prefix) -> bool {
        let place = self.filled;
        let (start, end) = prefix.ties;
        let mut kept = end as usize;
        let mut is_below = false;
        if self.ties.len() <= 2 * kept {
            self.ties.resize(2 * kept + 1, 0);
        }
        // Each rotation is written, and kept only if it ties: a branch here would be unpredictable.
        for index in start..end {
            let rotation = self.ties[index as usize];
            let tied = place - rotation as usize;
            let name = self.name(letter, prefix.seen_before.saturating_sub(rotation), tied);
            let own = self.word[tied];
            self.ties[kept] = rotation;
            kept += usize::from(name == own);
            is_below |= name < own;
        }
        if place > 0 && (step == 1 || place.is_multiple_of(step)) {
            let name = self.name(letter, 0, 0);
            let own = self.word[0];
            self.ties[kept] = place as u32;
            kept += usize::from(name == own);
            is_below |= name < own;
        }
        prefix.ties = (end, kept as u32);
        !is_below
    }

    #[inline(always)]
    fn unplace<const CONSTRAINED: bool>(&mut self) -> Letter {
        let seen_before = self.prefixes[self.filled].seen_before;
        self.filled -= 1;
        let place = self.filled;
        let letter = self.word[place];
        debug_assert_eq!(self.last_seen[letter as usize] as usize, place + 1);
        if CONSTRAINED {
            for quota in &mut self.quotas {
                *quota.cell(place, letter) += 1;
            }
            if let Some(allowance) = &mut self.allowance {
                allowance.give_back(letter);
            }
        }
        self.last_seen[letter as usize] = seen_before;
        letter
    }

    /// Whether a rotation that ties up to the end of the word falls below it when it goes on from
    /// the start.
    #[inline(always)]
    fn wraps_below(&self, rotation: u32) -> bool {
        let before = self.word.len() as u32 - rotation;
        for (place, &letter) in (0..rotation).zip(&self.word) {
            let first = self.first_seen[letter as usize];
            let met = if first <= place {
                before + first
            } else {
                self.last_seen[letter as usize].saturating_sub(rotation)
            };
            let tied = (before + place) as usize;
            let name = self.name(letter, met, tied);
            if name != self.word[tied] {
                return name < self.word[tied];
            }
        }
        false
    }

    /// The tests that need the whole word: its end, and the images that tie until they wrap around.
    #[inline(always)]
    fn is_wanted<const CONSTRAINED: bool>(&mut self, problem: &Problem) -> bool {
        debug_assert_eq!(self.filled, problem.length);
        let rules = &*problem.rules;
        let whole = self.prefixes[problem.length];
        if rules.necklace == Some(Necklace::Aperiodic) && self.is_periodic(rules) {
            return false;
        }
        if CONSTRAINED {
            if !problem.automaton.accepts[whole.state as usize] {
                return false;
            }
            let may_wrap_badly = rules.wraps && (rules.step > 1 || !rules.factors.is_empty());
            if may_wrap_badly && !wraps_well(rules, &self.word) {
                return false;
            }
        }
        let ties = &self.ties[whole.ties.0 as usize..whole.ties.1 as usize];
        if ties.iter().any(|&start| self.wraps_below(start)) {
            return false;
        }
        if CONSTRAINED {
            let mut tie = whole.mirror_tie as usize;
            while tie > 0 {
                let image = reversed(&self.word, tie - 1);
                if self.renaming.compare(image, &self.word).is_lt() {
                    return false;
                }
                tie = self.prefixes[tie - 1].mirror_tie as usize;
            }
        }
        true
    }

    /// Whether a rotation that keeps the columns leaves the whole word as it is.
    #[inline(always)]
    fn is_periodic(&self, rules: &Rules) -> bool {
        let word = &self.word[..];
        if self.uses_period {
            return (self.prefixes[word.len()].period as usize) < word.len();
        }
        let mut starts = (rules.step..word.len()).step_by(rules.step);
        starts.any(|start| rotated(word, start).eq(word.iter().copied()))
    }
}
