//! The text of a word of small integers, rewritten only from the first letter that changed.

use super::table::Table;
use crate::base::constructor::Constructor;
use crate::base::text::{Line, Notation, Padded};
use crate::base::token::Token;

pub trait Spell<L> {
    /// The text of a word that agrees with the last one before the place `changed`.
    fn spell(&mut self, word: &[L], changed: usize) -> Padded<'_>;
}

pub struct Spelling {
    /// For each letter: its text at the start of a word, and its text later on.
    pieces: Table,
    /// The end of a word, and all of the empty word.
    endings: Table,
    line: Line,
    offsets: Vec<usize>,
}

impl Spelling {
    /// `letters` gives the tokens of each letter, first as they start a word and then as they follow another letter.
    pub fn new(
        notation: &Notation,
        letters: impl Iterator<Item = [Vec<Token>; 2]>,
        [closing, empty]: [&[Token]; 2],
        ending: &[u8],
    ) -> Self {
        let text = |tokens: &[Token], follows: bool| {
            let mut text = Vec::new();
            notation.continue_object(tokens.iter().copied(), follows, &mut text);
            text
        };
        let (mut pieces, mut endings) = (Table::default(), Table::default());
        for [first, later] in letters {
            pieces.push(&text(&first, false));
            pieces.push(&text(&later, true));
        }
        for tokens in [closing, empty] {
            endings.push(&[&text(tokens, false), ending].concat());
        }
        Self {
            pieces,
            endings,
            line: Line::default(),
            offsets: vec![0],
        }
    }

    /// For words that are one collection of these leaves.
    pub fn flat(
        notation: &Notation,
        kind: Constructor,
        letters: impl Iterator<Item = Token>,
        ending: &[u8],
    ) -> Self {
        let (open, close) = (Token::Open(kind), Token::Close(kind));
        Self::new(
            notation,
            letters.map(|letter| [vec![open, letter], vec![letter]]),
            [&[close], &[open, close]],
            ending,
        )
    }

    /// As [`Spell::spell`], for the start of a word, without its end.
    #[inline]
    pub fn spell_start(&mut self, start: &[u32], changed: usize) -> Padded<'_> {
        self.offsets.resize(start.len() + 1, 0);
        self.line.set_len(self.offsets[changed]);
        for (place, &letter) in start.iter().enumerate().skip(changed) {
            self.line.push(
                self.pieces
                    .entry(2 * letter as usize + usize::from(place > 0)),
            );
            self.offsets[place + 1] = self.line.len();
        }
        self.line.whole()
    }

    /// Writes what follows the start of a word, which is not empty.
    pub fn write_rest(&self, rest: &[u32], line: &mut Line) {
        for &letter in rest {
            line.push(self.pieces.entry(2 * letter as usize + 1));
        }
        line.push(self.endings.entry(0));
    }
}

impl Spell<u32> for Spelling {
    #[inline]
    fn spell(&mut self, word: &[u32], changed: usize) -> Padded<'_> {
        self.spell_start(word, changed);
        self.line.push(self.endings.entry(word.is_empty().into()));
        self.line.whole()
    }
}
