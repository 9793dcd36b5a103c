//! The images of a word under rotation, reversal and renaming.

use std::cmp::Ordering;

use super::rules::{Letter, Rules};
use crate::base::control::Control;
use crate::base::error::Result;

const UNSEEN: Letter = Letter::MAX;

/// Gives each letter, when it is first met, the least name of its group that is still free.
#[derive(Clone)]
pub struct Renaming {
    /// For each letter: the least letter of its group, and the next one. A letter in no group is
    /// alone in its own.
    leader: Vec<Letter>,
    pub successor: Vec<Letter>,
    names: Vec<Letter>,
    /// For each group, by its leader: the least name that is free.
    free: Vec<Letter>,
    is_trivial: bool,
}

impl Renaming {
    pub fn new(rules: &Rules) -> Self {
        let letters = rules.letters.len();
        let mut leader: Vec<Letter> = (0..letters as Letter).collect();
        let mut successor = vec![UNSEEN; letters];
        for group in &rules.groups {
            for &letter in group {
                leader[letter as usize] = group[0];
            }
            for pair in group.windows(2) {
                successor[pair[0] as usize] = pair[1];
            }
        }
        Self {
            leader,
            successor,
            names: vec![UNSEEN; letters],
            free: vec![0; letters],
            is_trivial: rules.groups.is_empty(),
        }
    }

    /// The least renaming of some letters.
    #[inline(always)]
    fn apply(&mut self, letters: impl Iterator<Item = Letter>) -> impl Iterator<Item = Letter> {
        for (letter, (name, free)) in (0..).zip(self.names.iter_mut().zip(&mut self.free)) {
            *name = UNSEEN;
            *free = letter;
        }
        letters.map(|letter| {
            let name = &mut self.names[letter as usize];
            if *name == UNSEEN {
                let free = &mut self.free[self.leader[letter as usize] as usize];
                *name = *free;
                *free = self.successor[*name as usize];
            }
            *name
        })
    }

    /// Compares the least renaming of some letters with the start of a word that is at least as
    /// long.
    #[inline]
    pub fn compare(&mut self, letters: impl Iterator<Item = Letter>, word: &[Letter]) -> Ordering {
        if self.is_trivial {
            first_difference(letters, word)
        } else {
            first_difference(self.apply(letters), word)
        }
    }
}

#[inline(always)]
fn first_difference(letters: impl Iterator<Item = Letter>, word: &[Letter]) -> Ordering {
    letters
        .zip(word)
        .map(|(a, b)| a.cmp(b))
        .find(|order| order.is_ne())
        .unwrap_or(Ordering::Equal)
}

#[inline(always)]
pub fn rotated(word: &[Letter], start: usize) -> impl Iterator<Item = Letter> {
    word[start..].iter().chain(&word[..start]).copied()
}

/// The word read backwards from a place, around the cycle.
#[inline(always)]
pub fn reversed(word: &[Letter], start: usize) -> impl Iterator<Item = Letter> {
    word[..=start]
        .iter()
        .rev()
        .chain(word[start + 1..].iter().rev())
        .copied()
}

/// The representative of a word: its least image that keeps the columns, if any does.
pub fn least_image(rules: &Rules, word: &[Letter], control: &Control) -> Result<Vec<Letter>> {
    let mut renaming = Renaming::new(rules);
    let mut least = None;
    // The word may have been read in any rotation, so all of them are tried, not just those that
    // keep the columns.
    let starts = if rules.necklace.is_some() {
        word.len()
    } else {
        1
    };
    for start in 0..starts {
        control.check()?;
        if fits_columns(rules, rotated(word, start)) {
            keep_least(&mut least, &mut renaming, || rotated(word, start));
        }
        if rules.mirror.is_some() && fits_columns(rules, reversed(word, start)) {
            keep_least(&mut least, &mut renaming, || reversed(word, start));
        }
    }
    Ok(least.unwrap_or_else(|| word.to_vec()))
}

/// Puts the least renaming of an image in `least`, unless that holds a word no greater. Most images
/// lose in a few letters, so they are compared before they are written out.
fn keep_least<I: Iterator<Item = Letter>>(
    least: &mut Option<Vec<Letter>>,
    renaming: &mut Renaming,
    image: impl Fn() -> I,
) {
    if let Some(least) = least
        && renaming.compare(image(), least).is_ge()
    {
        return;
    }
    *least = Some(renaming.apply(image()).collect());
}

fn fits_columns(rules: &Rules, word: impl Iterator<Item = Letter>) -> bool {
    if !rules.has_columns() {
        return true;
    }
    let mut left = rules.columns.clone();
    for (place, letter) in word.enumerate() {
        if let Some(numbers) = &mut left[letter as usize] {
            let number = &mut numbers[place % rules.width];
            if *number == 0 {
                return false;
            }
            *number -= 1;
        }
    }
    left.iter().flatten().flatten().all(|&number| number == 0)
}
