//! Finding any of some factors in a word that is read letter by letter (Aho and Corasick).
//!
//! Cost: the letters of all the factors, times those of the alphabet.

use std::collections::VecDeque;

use super::rules::Letter;

/// A state is the longest end of the word that starts a factor; state 0 is the empty one.
pub struct FactorMatcher {
    letters: usize,
    transitions: Vec<u32>,
    is_factor: Vec<bool>,
}

impl FactorMatcher {
    /// No factor may hold another, so only a whole factor ends in one.
    pub fn new(factors: &[Vec<Letter>], letters: usize) -> Self {
        let mut transitions = vec![0; letters];
        let mut is_factor = vec![false];
        for factor in factors {
            let mut state = 0;
            for &letter in factor {
                let cell = state * letters + letter as usize;
                if transitions[cell] == 0 {
                    transitions[cell] = is_factor.len() as u32;
                    transitions.resize(transitions.len() + letters, 0);
                    is_factor.push(false);
                }
                state = transitions[cell] as usize;
            }
            is_factor[state] = true;
        }
        // Shorter states come first, each with its longest proper end that is a state.
        let first_letters = transitions[..letters].iter().filter(|&&state| state != 0);
        let mut pending: VecDeque<(u32, u32)> = first_letters.map(|&state| (state, 0)).collect();
        while let Some((state, end)) = pending.pop_front() {
            for letter in 0..letters {
                let from_end = transitions[end as usize * letters + letter];
                match &mut transitions[state as usize * letters + letter] {
                    missing @ 0 => *missing = from_end,
                    longer => pending.push_back((*longer, from_end)),
                }
            }
        }
        Self {
            letters,
            transitions,
            is_factor,
        }
    }

    /// None if the letter completes a factor.
    pub fn next(&self, state: u32, letter: Letter) -> Option<u32> {
        let next = self.transitions[state as usize * self.letters + letter as usize];
        (!self.is_factor[next as usize]).then_some(next)
    }
}
