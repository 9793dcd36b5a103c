//! Sawada's algorithm ("A fast algorithm to generate necklaces with fixed content"), as a resumable
//! search.
//!
//! The search fills places from the left, keeping the period of the prenecklace and a list of the
//! symbols left.
//! Invariant: the unfilled places hold the top symbol, the commonest, so a word is complete as soon
//! as only that one is left, and the length of one run decides whether it is a necklace. Bracelets
//! also compare each prefix with its reversal.
//!
//! Cost: constant amortised time per word, over a whole content. One step may still enter a huge
//! subtree with no word in it, which nothing pays for after a seek. So a step that *stalls* puts
//! its prefixes to a dearer test, and leaves those that are dead.

use std::cmp::Ordering;

use super::feasible::{can_match_reversal, starts_necklace};
use super::mirror::against_reversal;
use crate::base::constructor::Necklace;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::math::arrangements::Walk;

/// A step stalls once it has backed up this often, and once more for each place of the word, which
/// pays for the test. Speed only.
const PATIENCE: usize = 512;
/// Dead prefixes come in crowds, so after one is found the patience is divided by this. Speed only.
const IMPATIENCE: usize = 16;

/// What is known once a prefix is filled.
#[derive(Clone, Copy, Default)]
struct Prenecklace {
    period: u32,
    /// Where the final run of top symbols starts; the prefix's length if there is none.
    run_start: u32,
    /// The length of the longest palindrome that starts the prefix and ends in symbol 0. Bracelets
    /// only.
    palindrome: u32,
    /// The length of the run of top symbols that starts just after the prefix.
    run_after: u32,
}

/// Where [`Necklaces::step`] stops short, at an unfinished prefix whose completions a caller can
/// keep in a table.
///
/// Such a prefix is a Lyndon word. If it has used up symbol 0, every order of the symbols left
/// completes it. Otherwise it is more than half of the word, and its completions depend only on the
/// symbols left and on as many places at the start of the word as are left to fill. The default
/// never stops.
#[derive(Clone, Copy, Default)]
pub struct Horizon {
    /// The most places left, up to [`LONGEST_TAIL`]; and the most if symbol 0 is left too, which is
    /// under half of all.
    pub places: usize,
    pub places_with_zero: usize,
    /// The most orders that the symbols left may have.
    pub orders: f64,
}

pub const LONGEST_TAIL: usize = 31;

const FACTORIALS: [f64; LONGEST_TAIL + 1] = {
    let mut factorials = [1.0; LONGEST_TAIL + 1];
    let mut n = 2;
    while n <= LONGEST_TAIL {
        factorials[n] = factorials[n - 1] * n as f64;
        n += 1;
    }
    factorials
};

#[derive(Clone, Default)]
pub struct Necklaces {
    lyndon: bool,
    bracelet: bool,
    word: Vec<u32>,
    /// Entry `t` describes `word[..t]`.
    prefixes: Vec<Prenecklace>,
    filled: usize,
    /// The search does not back up past this many places.
    floor: usize,
    horizon: Horizon,
    /// How often a step backs up before it stalls; never 0.
    patience: usize,
    left: Vec<u32>,
    /// The symbols left, as a doubly linked ring through `left.len()`.
    next: Vec<u32>,
    previous: Vec<u32>,
}

impl Walk for Necklaces {
    #[inline]
    fn word(&self) -> &[u32] {
        &self.word
    }

    #[inline]
    fn step(&mut self, control: &Control) -> Result<Option<usize>> {
        self.search(false, control)
    }
}

impl Necklaces {
    /// Goes to the first word of an ascending content; false if it has none.
    pub fn start(&mut self, kind: Necklace, content: &[u32], control: &Control) -> Result<bool> {
        self.reset(kind, content);
        Ok(self.search(true, control)?.is_some())
    }

    /// Goes to the first word that starts with `prefix`, which some word must.
    pub(super) fn start_at(
        &mut self,
        kind: Necklace,
        content: &[u32],
        prefix: &[u32],
        control: &Control,
    ) -> Result<()> {
        self.reset(kind, content);
        for &symbol in prefix.iter().skip(1) {
            if !self.is_settled() {
                self.place(symbol);
            }
        }
        let found = self.search(true, control)?;
        debug_assert!(found.is_some());
        Ok(())
    }

    /// Makes every step stall each time that it backs up.
    #[cfg(test)]
    pub(super) fn lose_patience(&mut self) {
        self.patience = 1;
    }

    fn reset(&mut self, kind: Necklace, content: &[u32]) {
        debug_assert!(content.is_sorted() && content[0] > 0);
        let symbols = content.len() as u32;
        let length = content.iter().sum::<u32>() as usize;
        self.lyndon = kind == Necklace::Aperiodic;
        self.bracelet = kind == Necklace::Reversible;
        self.patience = PATIENCE + length;
        content.clone_into(&mut self.left);
        self.word.clear();
        self.word.resize(length, symbols - 1);
        self.prefixes.resize(length + 1, Prenecklace::default());
        self.next.clear();
        self.next.extend((1..=symbols).chain([0]));
        self.previous.clear();
        self.previous
            .extend([symbols].into_iter().chain(0..symbols));
        self.word[0] = 0;
        self.take(0);
        self.prefixes[0] = Prenecklace::default();
        self.prefixes[1] = Prenecklace {
            period: 1,
            run_start: 1,
            palindrome: 1,
            run_after: 0,
        };
        self.filled = 1;
        self.floor = 1;
        self.horizon = Horizon::default();
    }

    /// From this place on, the word holds the top symbol only.
    #[inline]
    pub fn filled(&self) -> usize {
        self.filled
    }

    /// The length of the longest palindrome that starts the word and ends in a filled symbol 0.
    #[inline]
    pub fn palindrome(&self) -> usize {
        self.prefixes[self.filled].palindrome as usize
    }

    /// Keeps the search to the words that start as the one in hand does, in as few places as leave
    /// at most so many orders of the others.
    pub fn confine(&mut self, most_orders: f64) {
        let mut later = vec![0u32; self.left.len()];
        let (mut kept, mut orders) = (self.word.len(), 1.0);
        while kept > 1 {
            let count = &mut later[self.word[kept - 1] as usize];
            *count += 1;
            orders *= (self.word.len() + 1 - kept) as f64 / f64::from(*count);
            if orders > most_orders {
                break;
            }
            kept -= 1;
        }
        self.floor = kept.min(self.filled);
    }

    /// Passes over the words that the search is kept to.
    pub fn leave(&mut self) {
        while self.filled > self.floor {
            self.unplace();
        }
    }

    pub fn release(&mut self) {
        self.floor = 1;
    }

    #[inline(always)]
    fn take(&mut self, symbol: u32) {
        let symbol = symbol as usize;
        self.left[symbol] -= 1;
        if self.left[symbol] == 0 {
            let (previous, next) = (self.previous[symbol], self.next[symbol]);
            self.next[previous as usize] = next;
            self.previous[next as usize] = previous;
        }
    }

    /// Fills the next place; false if no bracelet starts so.
    #[inline(always)]
    fn place(&mut self, symbol: u32) -> bool {
        let place = self.filled;
        let mut prefix = self.prefixes[place];
        debug_assert_eq!(self.word[place] as usize + 1, self.left.len());
        debug_assert!(symbol >= self.word[place - prefix.period as usize]);
        self.prefixes[prefix.run_start as usize].run_after = place as u32 - prefix.run_start;
        self.word[place] = symbol;
        self.take(symbol);
        self.filled += 1;
        if symbol != self.word[place - prefix.period as usize] {
            prefix.period = place as u32 + 1;
        }
        if symbol as usize + 1 != self.left.len() {
            prefix.run_start = place as u32 + 1;
        }
        let mirror = if self.bracelet && symbol == 0 {
            against_reversal(&self.word[..=place])
        } else {
            Ordering::Less
        };
        if mirror == Ordering::Equal {
            prefix.palindrome = place as u32 + 1;
        }
        self.prefixes[place + 1] = prefix;
        mirror != Ordering::Greater
    }

    /// Empties the last filled place, and returns its symbol.
    #[inline(always)]
    fn unplace(&mut self) -> u32 {
        self.filled -= 1;
        let symbol = std::mem::replace(&mut self.word[self.filled], self.left.len() as u32 - 1);
        if self.left[symbol as usize] == 0 {
            let (previous, next) = (self.previous[symbol as usize], self.next[symbol as usize]);
            self.next[previous as usize] = symbol;
            self.previous[next as usize] = symbol;
        }
        self.left[symbol as usize] += 1;
        symbol
    }

    /// Whether only the top symbol is left.
    #[inline(always)]
    fn is_settled(&self) -> bool {
        self.left[self.left.len() - 1] as usize == self.word.len() - self.filled
    }

    /// Whether the settled word is one that is wanted.
    #[inline(always)]
    fn is_wanted(&self) -> bool {
        let length = self.word.len();
        let prefix = self.prefixes[self.filled];
        let tops = (length - self.filled) as u32;
        let period = prefix.period as usize;
        let matched = if self.left.len() == 1 {
            tops
        } else {
            self.prefixes[self.filled - period].run_after
        };
        let is_aperiodic = tops > matched || period == length;
        let is_necklace =
            is_aperiodic || (tops == matched && !self.lyndon && length.is_multiple_of(period));
        is_necklace
            && !(self.bracelet
                && against_reversal(&self.word[prefix.palindrome as usize..]).is_gt())
    }

    /// Runs to the next word, first going down from the present prefix if `descend`, else past it.
    #[inline(always)]
    fn search(&mut self, mut descend: bool, control: &Control) -> Result<Option<usize>> {
        let end = self.left.len() as u32;
        let mut changed = self.filled;
        let mut patience = self.patience;
        loop {
            let mut symbol = end;
            if !descend {
                if self.filled == self.floor {
                    return Ok(None);
                }
                patience -= 1;
                if patience == 0 {
                    patience = self.stall(control)?;
                }
                let last = self.unplace();
                symbol = self.next[last as usize];
                changed = changed.min(self.filled);
            } else if self.is_settled() {
                if self.is_wanted() {
                    return Ok(Some(changed));
                }
            } else if self.left[0] as usize != self.word.len() - self.filled {
                // A necklace of several symbols never ends in symbol 0, so something else must be
                // left.
                let period = self.prefixes[self.filled].period as usize;
                if period == self.filled && self.is_at_horizon() {
                    return Ok(Some(changed));
                }
                let least = self.word[self.filled - period];
                symbol = if self.left[least as usize] > 0 {
                    least
                } else {
                    self.next[end as usize]
                };
                while symbol < least {
                    symbol = self.next[symbol as usize];
                }
            }
            descend = symbol != end && self.place(symbol);
        }
    }

    /// Backs up to the shortest prefix that is found dead, if any is, so that the next step goes
    /// past it. Returns how long to wait for the next stall.
    #[cold]
    #[inline(never)]
    pub fn stall(&mut self, control: &Control) -> Result<usize> {
        control.check()?;
        let Some(dead) = self.dead_prefix(control)? else {
            return Ok(self.patience);
        };
        while self.filled > dead {
            self.unplace();
        }
        Ok(self.patience.div_ceil(IMPATIENCE))
    }

    /// The length of the shortest prefix above the floor that is seen to start no word.
    ///
    /// Only Lyndon words are tested. The other prefixes repeat one, so they form single chains, and
    /// whatever branches off a chain is a Lyndon word again.
    fn dead_prefix(&self, control: &Control) -> Result<Option<usize>> {
        let mut left = self.left.clone();
        let mut dead = None;
        let mut counted = self.filled;
        let mut length = self.prefixes[self.filled].period as usize;
        while length > self.floor {
            control.check()?;
            for &symbol in &self.word[length..counted] {
                left[symbol as usize] += 1;
            }
            counted = length;
            let prefix = &self.word[..length];
            let palindrome = self.prefixes[length].palindrome as usize;
            let is_alive = starts_necklace(prefix, &left, self.lyndon)
                && (!self.bracelet || can_match_reversal(&prefix[palindrome..], &left));
            if is_alive {
                break;
            }
            dead = Some(length);
            length = self.prefixes[length - 1].period as usize;
        }
        Ok(dead)
    }

    #[inline(always)]
    fn is_at_horizon(&self) -> bool {
        let places = self.word.len() - self.filled;
        let most_places = if self.left[0] == 0 {
            self.horizon.places
        } else {
            self.horizon.places_with_zero
        };
        if places > most_places {
            return false;
        }
        let mut most_orders = self.horizon.orders;
        for &count in &self.left {
            most_orders *= FACTORIALS[count as usize];
        }
        FACTORIALS[places] <= most_orders
    }

    #[inline]
    pub fn set_horizon(&mut self, horizon: Horizon) {
        self.horizon = horizon;
    }

    /// The symbols left, if the search stands at an unfinished prefix.
    #[inline]
    pub fn unfinished(&self) -> Option<&[u32]> {
        if self.is_settled() {
            None
        } else {
            Some(&self.left)
        }
    }

    /// Visits the words that complete the unfinished prefix, and comes back to it. For bracelets it
    /// visits all the necklaces. After an error the search is of no further use.
    pub fn complete(&mut self, control: &Control, mut visit: impl FnMut(&[u32])) -> Result<()> {
        let floor = std::mem::replace(&mut self.floor, self.filled);
        let horizon = std::mem::take(&mut self.horizon);
        let bracelet = std::mem::take(&mut self.bracelet);
        let mut descend = true;
        while self.search(descend, control)?.is_some() {
            visit(&self.word);
            descend = false;
        }
        self.floor = floor;
        self.horizon = horizon;
        self.bracelet = bracelet;
        Ok(())
    }
}
