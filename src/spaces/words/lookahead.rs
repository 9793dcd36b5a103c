//! Looking ahead: can the automaton still finish the word with exactly the numbers of one letter
//! that are left?
//!
//! The numbers left in the columns are the digits of one code. For each place and state, a bit set
//! holds the codes that some ending uses up; it is built backwards with shifts, before the search.
//! The other letters are taken as free, so each set is a necessary condition, and together they cut
//! off nearly every dead end.

use super::automaton::{Automaton, DEAD};
use super::rules::Letter;
use crate::base::control::Control;
use crate::base::error::Result;

/// The most 64-bit words in the sets of one letter. Speed only: a letter that needs more is not
/// looked at.
const MOST_WORDS: usize = 1 << 20;

pub struct Lookahead {
    /// The letter watched; with none, the automaton alone is.
    pub letter: Option<Letter>,
    /// For each place, what the letter takes off the code there.
    pub strides: Vec<usize>,
    pub first_code: usize,
    states: usize,
    words: usize,
    sets: Vec<u64>,
}

impl Lookahead {
    /// None if the sets would be too large.
    pub fn new(
        automaton: &Automaton,
        length: usize,
        letter: Option<Letter>,
        demands: &[u32],
        control: &Control,
    ) -> Result<Option<Self>> {
        let mut strides = Vec::new();
        let mut codes = 1usize;
        for &demand in demands {
            strides.push(codes);
            codes = codes.saturating_mul(demand as usize + 1);
        }
        let states = automaton.states();
        let words = codes.div_ceil(64);
        if (length + 1).saturating_mul(states).saturating_mul(words) > MOST_WORDS {
            return Ok(None);
        }
        // For each column, the codes that have room for one more there.
        let mut masks = Vec::new();
        for (&demand, &stride) in demands.iter().zip(&strides) {
            control.check()?;
            let mut mask = vec![0u64; words];
            for code in 0..codes {
                if code / stride % (demand as usize + 1) < demand as usize {
                    mask[code / 64] |= 1 << (code % 64);
                }
            }
            masks.push(mask);
        }
        let mut sets = vec![0; (length + 1) * states * words];
        for (state, &accepts) in automaton.accepts.iter().enumerate() {
            sets[(length * states + state) * words] = accepts.into();
        }
        for place in (0..length).rev() {
            control.check()?;
            let (here, after) = sets[place * states * words..].split_at_mut(states * words);
            let column = place % demands.len();
            for (state, set) in here.chunks_mut(words).enumerate() {
                for next_letter in 0..automaton.letters as Letter {
                    let next = automaton.next(state as u32, next_letter);
                    if next == DEAD {
                        continue;
                    }
                    let endings = &after[next as usize * words..][..words];
                    if Some(next_letter) == letter {
                        let with_room = endings
                            .iter()
                            .zip(&masks[column])
                            .map(|(ending, mask)| ending & mask);
                        add_shifted(set, with_room, strides[column]);
                    } else {
                        for (set, ending) in set.iter_mut().zip(endings) {
                            *set |= ending;
                        }
                    }
                }
            }
        }
        let strides = strides.into_iter().cycle().take(length).collect();
        Ok(Some(Self {
            letter,
            strides,
            first_code: codes - 1,
            states,
            words,
            sets,
        }))
    }

    #[inline(always)]
    pub fn allows(&self, place: usize, state: u32, code: usize) -> bool {
        debug_assert!(code <= self.first_code);
        let set = (place * self.states + state as usize) * self.words;
        self.sets[set + code / 64] >> (code % 64) & 1 == 1
    }
}

fn add_shifted(set: &mut [u64], bits: impl Iterator<Item = u64>, shift: usize) {
    let mut carry = 0;
    for (word, bits) in set[shift / 64..].iter_mut().zip(bits) {
        let wide = u128::from(bits) << (shift % 64);
        *word |= wide as u64 | carry;
        carry = (wide >> 64) as u64;
    }
}
