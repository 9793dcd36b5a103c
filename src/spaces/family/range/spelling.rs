//! The text of a word whose letters are too many for a table of their texts.

use crate::base::constructor::Constructor;
use crate::base::text::{Line, Notation, Padded};
use crate::base::token::Token;
use crate::spaces::spelling::Spell;

pub struct NumberSpelling {
    notation: Notation,
    opening: Vec<u8>,
    /// The end of a word, and all of the empty word.
    endings: [Vec<u8>; 2],
    line: Line,
    offsets: Vec<usize>,
    digits: Vec<u8>,
}

impl NumberSpelling {
    pub fn new(notation: &Notation, kind: Constructor, ending: &[u8]) -> Self {
        let (open, close) = (Token::Open(kind), Token::Close(kind));
        let ended = |tokens: &[Token]| {
            let mut text = Vec::new();
            notation.continue_object(tokens.iter().copied(), false, &mut text);
            text.extend(ending);
            text
        };
        Self {
            notation: notation.clone(),
            opening: notation.text(open),
            endings: [ended(&[close]), ended(&[open, close])],
            line: Line::default(),
            offsets: vec![0],
            digits: Vec::new(),
        }
    }
}

impl Spell<u64> for NumberSpelling {
    fn spell(&mut self, word: &[u64], changed: usize) -> Padded<'_> {
        self.offsets.resize(word.len() + 1, 0);
        self.line.set_len(self.offsets[changed]);
        for (place, &letter) in word.iter().enumerate().skip(changed) {
            self.digits.clear();
            self.digits.extend(match place {
                0 => &self.opening,
                _ => self.notation.separator(),
            });
            self.notation
                .token(Token::Number(letter + 1), &mut self.digits);
            self.line.push_bytes(&self.digits);
            self.offsets[place + 1] = self.line.len();
        }
        self.line
            .push_bytes(&self.endings[usize::from(word.is_empty())]);
        self.line.whole()
    }
}
