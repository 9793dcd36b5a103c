//! The clauses on words, resolved to letters: what a search must obey.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::base::constructor::{Constructor, Necklace};
use crate::base::error::{Error, Result, shorten};
use crate::base::limits::Size;
use crate::base::object::Object;
use crate::base::token::{AtomId, Token, Vocabulary};
use crate::language::card::{Card, Conditions};
use crate::language::syntax::Name;
use crate::spaces::content::Content;

/// The place of an atom in the union.
pub type Letter = u32;

/// For each letter, its number in each column, if it has one. A content is the case of one column.
pub type Demands = Vec<Option<Vec<u32>>>;

#[derive(Clone)]
pub struct Rules {
    pub kind: Constructor,
    /// None for a sequence.
    pub necklace: Option<Necklace>,
    /// What the length must meet: the collection's condition, and those of the `Restrict`s around it.
    pub lengths: Vec<Card>,
    pub conditions: Arc<Conditions>,
    pub letters: Vec<AtomId>,
    pub vocabulary: Arc<Vocabulary>,
    /// Whether words are written as their length.
    pub is_number: bool,
    /// Whether the content asks for an atom that the class does not use.
    pub is_void: bool,
    /// The sets of interchangeable letters, each ascending.
    pub groups: Vec<Vec<Letter>>,
    pub runs: Vec<RangeInclusive<u32>>,
    /// None holds another.
    pub factors: Vec<Vec<Letter>>,
    /// The exact amounts of the content, and for each letter the range that it allows.
    pub content: Demands,
    pub bounds: Vec<RangeInclusive<u32>>,
    pub columns: Demands,
    pub width: usize,
    /// Whether runs and factors go around the cycle.
    pub wraps: bool,
    /// The rotations by multiples of this keep the columns.
    pub step: usize,
    /// For bracelets: the reversals that start at this place, modulo `step`, keep the columns.
    pub mirror: Option<usize>,
}

pub(super) const ANY_RUN: RangeInclusive<u32> = 1..=u32::MAX;

pub(super) fn exchanged(word: &[Letter], a: Letter, b: Letter) -> Vec<Letter> {
    let image = |&letter: &Letter| match letter {
        _ if letter == a => b,
        _ if letter == b => a,
        _ => letter,
    };
    word.iter().map(image).collect()
}

impl Rules {
    pub fn name(&self, letter: Letter) -> &str {
        &self.vocabulary.atoms[self.letters[letter as usize] as usize].name
    }

    pub(super) fn spell(&self, word: impl Iterator<Item = Letter>) -> String {
        word.map(|letter| self.name(letter))
            .collect::<Vec<_>>()
            .join(" ")
    }

    pub(super) fn find(&self, name: &str) -> Option<Letter> {
        (0..self.letters.len() as Letter).find(|&letter| self.name(letter) == name)
    }

    pub(super) fn letter(&self, name: &Name) -> Result<Letter> {
        self.find(&name.value).ok_or_else(|| self.unknown(name))
    }

    pub(super) fn unknown(&self, name: &Name) -> Error {
        let all = 0..self.letters.len() as Letter;
        let advice = format!("the atoms are {}", shorten(&self.spell(all.clone())));
        let candidates = all
            .map(|letter| self.name(letter))
            .filter(|name| name.len() > 1);
        let message = format!("{} is not an atom of these words", name.span.excerpt());
        Error::input(message)
            .at(&name.span, "unknown here")
            .suggest(&name.value, candidates, advice)
    }

    pub fn letter_of(&self, atom: AtomId) -> Option<Letter> {
        let place = self.letters.iter().position(|&letter| letter == atom);
        place.map(|place| place as Letter)
    }

    /// The letters of an object of the underlying class.
    pub fn word_of(&self, object: &Object) -> Vec<Letter> {
        let mut word = Vec::new();
        for token in object.tokens() {
            match token {
                Token::Run(_, length) => word.resize(word.len() + length as usize, 0),
                Token::Atom(atom) => word.extend(self.letter_of(atom)),
                _ => {}
            }
        }
        word
    }

    pub fn restricts_runs(&self, letter: usize) -> bool {
        self.runs[letter] != ANY_RUN
    }

    /// Whether the class has words of this length.
    pub fn allows_length(&self, length: u32) -> bool {
        self.lengths
            .iter()
            .all(|&card| self.conditions.allows(card, length))
    }

    /// The lengths that the bounds of the content leave.
    pub fn lengths_of_content(&self) -> RangeInclusive<u64> {
        let least = self.bounds.iter().map(|range| u64::from(*range.start()));
        let most = self.bounds.iter().map(|range| u64::from(*range.end()));
        least.sum()..=most.sum()
    }

    /// Whether runs and factors allow the cycle that has one letter so many times.
    pub fn allows_cycle_of(&self, letter: Letter, length: u32) -> bool {
        let is_power = |factor: &Vec<Letter>| factor.iter().all(|&other| other == letter);
        self.runs[letter as usize].contains(&length) && !self.factors.iter().any(is_power)
    }

    /// Whether exchanging two letters changes no content, run or factor.
    pub fn are_alike(&self, a: Letter, b: Letter) -> bool {
        let (i, j) = (a as usize, b as usize);
        let is_avoided = |factor: &Vec<Letter>| {
            let image = exchanged(factor, a, b);
            image == *factor || self.factors.contains(&image)
        };
        self.bounds[i] == self.bounds[j]
            && self.runs[i] == self.runs[j]
            && self.factors.iter().all(is_avoided)
    }

    pub fn has_columns(&self) -> bool {
        self.columns.iter().any(Option::is_some)
    }

    pub fn has_content(&self) -> bool {
        self.has_bounds() || self.content.iter().any(Option::is_some)
    }

    /// Whether the words are no paths of the automaton. Columns are too much to carry along, and with
    /// `nowrap` the patterns hold for one rotation alone.
    pub fn needs_search(&self) -> bool {
        self.has_columns() || (self.necklace.is_some() && !self.wraps && self.has_patterns())
    }

    /// Whether an atom is interchangeable with another.
    pub fn is_swapped(&self, atom: AtomId) -> bool {
        let mut swapped = self.groups.iter().flatten();
        swapped.any(|&letter| self.letters[letter as usize] == atom)
    }

    pub fn has_patterns(&self) -> bool {
        !self.factors.is_empty()
            || (0..self.letters.len()).any(|letter| self.restricts_runs(letter))
    }

    pub fn has_constraints(&self) -> bool {
        self.has_patterns() || self.has_content() || self.has_columns()
    }

    /// Whether the content bounds some letter without fixing its amount.
    pub fn has_bounds(&self) -> bool {
        let is_bound = |range: &RangeInclusive<u32>| {
            *range != Content::ANY_AMOUNT && range.start() != range.end()
        };
        self.bounds.iter().any(is_bound)
    }

    /// Whether these are all the words of the class with its content, only in another order.
    pub fn keeps_all(&self) -> bool {
        self.groups.is_empty() && !self.has_patterns() && !self.has_columns()
    }

    /// Whether the columns ask for the same once each is moved to its image.
    pub(super) fn keeps_columns(&self, image: impl Fn(usize) -> usize) -> bool {
        self.columns.iter().flatten().all(|numbers| {
            (0..self.width).all(|column| numbers[image(column) % self.width] == numbers[column])
        })
    }

    /// The atoms that the clause puts in each column.
    pub(super) fn heights(&self) -> Vec<u64> {
        let mut heights = vec![0; self.width];
        for numbers in self.columns.iter().flatten() {
            for (height, &number) in heights.iter_mut().zip(numbers) {
                *height += u64::from(number);
            }
        }
        heights
    }

    pub(super) fn names_all_columns(&self) -> bool {
        self.columns.iter().all(Option::is_some)
    }

    /// The size, if the columns fix it.
    pub fn fixed_size(&self) -> Option<Size> {
        if !self.names_all_columns() {
            return None;
        }
        let size: u64 = self.heights().iter().sum();
        Some(Size::try_from(size).unwrap_or(Size::MAX))
    }

    /// Why the columns cannot be filled at this size, if they cannot.
    pub fn columns_misfit(&self, size: Size) -> Option<String> {
        let width = self.width;
        let rows = u64::from(size) / width as u64;
        let tallest = self.heights().into_iter().max().unwrap_or(0);
        if let Some(fixed) = self.fixed_size()
            && fixed != size
        {
            Some(format!("{tallest} rows of {width} make size {fixed}"))
        } else if !(size as usize).is_multiple_of(width) {
            Some(format!("{size} atoms do not fill rows of {width}"))
        } else if tallest > rows {
            Some(format!(
                "a column needs {tallest} rows, and there are {rows}"
            ))
        } else {
            None
        }
    }
}
