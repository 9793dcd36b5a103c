//! A place in the listing of least words.

use std::sync::Arc;

use num_bigint::BigUint;

use super::order::LeastWords;
use crate::base::constructor::Constructor;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::base::text::Line;
use crate::base::token::Token;
use crate::math::arrangements::Walk;
use crate::math::group::OrbitSearch;
use crate::spaces::arranger::Arranger;
use crate::spaces::cursor::{Cursor, Destination, Emit, Setting};
use crate::spaces::parts::PartCounter;
use crate::spaces::sink::Sink;

#[derive(Clone, Copy, PartialEq)]
enum WordInHand {
    None,
    Unsent,
    Sent,
}

pub struct LeastWordCursor {
    words: Arc<LeastWords>,
    setting: Setting,
    arranger: Arranger,
    line: Line,
    /// The text of each letter, and what follows the last of a word.
    texts: Vec<Vec<u8>>,
    closing: Vec<u8>,
    in_hand: WordInHand,
    parts: Option<PartCounter>,
}

impl LeastWordCursor {
    pub fn new(words: &Arc<LeastWords>, setting: Setting) -> Self {
        let notation = &setting.notation;
        let texts: Vec<Vec<u8>> = words
            .letters
            .iter()
            .map(|&atom| notation.text(Token::Atom(atom)))
            .collect();
        let closing = [
            &notation.text(Token::Close(Constructor::Orbit)),
            setting.ending,
        ]
        .concat();
        Self {
            words: Arc::clone(words),
            texts,
            setting,
            arranger: Arranger::default(),
            line: Line::default(),
            closing,
            in_hand: WordInHand::None,
            parts: None,
        }
    }

    /// Steps past a word that has been sent, and tells whether there is another.
    fn settle(&mut self) -> Result<bool> {
        if self.in_hand == WordInHand::Sent {
            self.in_hand = WordInHand::None;
            if self
                .arranger
                .step(0, &mut self.line, &self.setting.control)?
            {
                self.line.push_bytes(&self.closing);
                self.in_hand = WordInHand::Unsent;
            }
        }
        Ok(self.in_hand == WordInHand::Unsent)
    }

    fn skip_part(&mut self) -> Result<bool> {
        let exists = self.settle()?;
        if exists {
            self.arranger.search.leave_part();
            self.in_hand = WordInHand::Sent;
        }
        Ok(exists)
    }

    /// Sends words that keep so many places of the word in hand.
    fn emit_keeping(&mut self, kept: usize, limit: u64, sink: &mut impl Sink) -> Result<u64> {
        if self.in_hand == WordInHand::None || limit == 0 {
            return Ok(0);
        }
        let first = u64::from(self.in_hand == WordInHand::Unsent);
        if first == 1 {
            sink.one(self.line.whole());
        }
        self.in_hand = WordInHand::None;
        let later = self.arranger.sweep(
            kept,
            &mut self.line,
            limit - first,
            sink,
            &self.setting.control,
        )?;
        self.in_hand = WordInHand::Sent;
        Ok(first + later)
    }
}

impl Cursor for LeastWordCursor {
    fn seek(&mut self, size: Size, rank: &BigUint, control: &Control) -> Result<()> {
        let (group, mut search) = (&self.words.group, OrbitSearch::default());
        let exists = size == group.places
            && search.start(group, self.words.amounts.iter().copied(), control)?
            && group.walk(&mut search, rank, control)?;
        (self.in_hand, self.parts) = (WordInHand::None, None);
        if exists {
            let notation = &self.setting.notation;
            self.arranger.search = search;
            self.arranger
                .set_letters(notation.separator(), self.texts.iter().map(Vec::as_slice));
            self.line.set_len(0);
            self.line
                .push_bytes(&notation.text(Token::Open(Constructor::Orbit)));
            self.arranger.write(&mut self.line);
            self.line.push_bytes(&self.closing);
            self.in_hand = WordInHand::Unsent;
        }
        Ok(())
    }

    fn has_parts(&self, _: Size) -> bool {
        true
    }

    fn enter_part(&mut self, size: Size, part: u64) -> Result<bool> {
        let mut parts = match self.parts.take().filter(|parts| parts.size == size) {
            Some(parts) => parts,
            None => {
                self.seek(size, &BigUint::ZERO, &self.setting.control.clone())?;
                PartCounter::new(size)
            }
        };
        parts.is_open = parts.reach(part, || self.skip_part())? && self.settle()?;
        Ok(self.parts.insert(parts).is_open)
    }

    fn fingerprint(&mut self) -> Result<Option<Vec<u8>>> {
        let exists = self.settle()?;
        Ok(exists.then(|| {
            self.arranger
                .search
                .word()
                .iter()
                .flat_map(|letter| letter.to_le_bytes())
                .collect()
        }))
    }

    fn send(&mut self, limit: u64, destination: Destination) -> Result<u64> {
        destination.fill(self, limit)
    }

    fn setting(&self) -> &Setting {
        &self.setting
    }
}

impl Emit for LeastWordCursor {
    fn emit(&mut self, limit: u64, sink: &mut impl Sink) -> Result<u64> {
        let kept = match &self.parts {
            None => 0,
            Some(parts) if parts.is_open => self.arranger.search.part_length(),
            Some(_) => return Ok(0),
        };
        let sent = self.emit_keeping(kept, limit, sink)?;
        Ok(self
            .parts
            .as_mut()
            .map_or(sent, |parts| parts.note(sent, limit)))
    }
}
