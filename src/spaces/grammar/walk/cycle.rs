//! A cycle node: the necklaces of one basis multiset, by Sawada's algorithm.
//!
//! The basis is first written like a set, with marks for separators. Its distinct components become
//! the symbols, by ascending multiplicity. All the necklaces of a basis have texts of one length,
//! so each is patched into the last in place, and what follows the cycle in the line is not
//! touched. After the last necklace the basis is put back.

use num_bigint::BigUint;

use super::library::{Library, Text};
use super::marks::{NEW, REPEAT, components};
use super::tails::Tails;
use crate::base::constructor::{Necklace, Symmetry};
use crate::base::control::{Control, FastPath};
use crate::base::error::Result;
use crate::base::text::{Line, Padded};
use crate::language::spec::ClassId;
use crate::math::arrangements::{Arrangements, Walk};
use crate::math::necklace::{Horizon, Necklaces};
use crate::spaces::sink::Sink;

/// Longer texts are not kept beside the line while the cycle is still, or nested cycles would take
/// quadratic memory.
const KEPT_BYTES: usize = 4096;
/// The most bytes that a copy spoils after its text.
const SPILL: usize = 32;
/// So many unfinished words in a row with no completion are a stall of the search. Speed only.
const BARREN_WORDS: u32 = 16;

/// The necklaces of a part that threads share have at most so many endings. Speed only.
const ORDERS_IN_A_PART: f64 = 3e5;

/// A distinct component. Its text in `pieces` starts with a separator.
#[derive(Clone, Copy)]
struct Symbol {
    start: usize,
    len: usize,
    multiplicity: u32,
    place_in_basis: u32,
}

#[derive(Clone, Default)]
pub struct CycleFrame {
    necklaces: Necklaces,
    symbols: Vec<Symbol>,
    content: Vec<u32>,
    pieces: Line,
    is_parked: bool,
    separator_len: usize,
    /// Where the piece of each place starts in the line, for the places that were filled when it
    /// was last written.
    offsets: Vec<usize>,
    filled: usize,
    /// Where the cycle starts, where its last piece ends, and where it ends.
    bounds: [usize; 3],
    exists: bool,
    tails: Tails,
    brackets: Option<(ClassId, [Text; 2])>,
}

impl CycleFrame {
    /// Replaces the basis from `start` on by its first necklace, or the one of this rank; false if
    /// it has none.
    pub fn start(
        &mut self,
        library: &mut Library,
        class: ClassId,
        line: &mut Line,
        start: usize,
        rank: Option<BigUint>,
    ) -> Result<bool> {
        let known = self.brackets.filter(|&(known, _)| known == class);
        let (_, [opening, closing]) = *self
            .brackets
            .insert(known.unwrap_or_else(|| (class, library.brackets(class))));
        let necklace = match library.plan.container(class).symmetry() {
            Symmetry::Cyclic(necklace) => necklace,
            Symmetry::Ordered | Symmetry::Unordered(_) | Symmetry::Permuted => {
                unreachable!("this is no cycle")
            }
        };
        self.read_basis(line, start, library.text(library.separator));
        let rank = rank.unwrap_or_default();
        let control = &library.plan.control;
        self.exists = necklace.seek(&mut self.necklaces, &self.content, rank, control)?;
        let may_use_tails = library.plan.control.allows(FastPath::Tails);
        let widest = self
            .symbols
            .iter()
            .map(|symbol| symbol.len)
            .max()
            .unwrap_or(0);
        self.tails.reset(
            if may_use_tails { &self.content } else { &[] },
            widest,
            necklace == Necklace::Reversible,
        );
        self.is_parked = false;
        self.bounds = [start; 3];

        if self.exists {
            line.set_len(start);
            line.push(library.text(opening));
            self.offsets.clear();
            for (place, &symbol) in self.necklaces.word().iter().enumerate() {
                let skipped = if place == 0 { self.separator_len } else { 0 };
                let Symbol { start, len, .. } = self.symbols[symbol as usize];
                self.offsets.push(line.len());
                line.push(self.pieces.part(start + skipped, start + len));
            }
            self.offsets.push(line.len());
            let last_piece_end = line.len();
            line.push(library.text(closing));
            self.bounds = [start, last_piece_end, line.len()];
            self.filled = self.necklaces.filled();
            if self.pieces.len() > KEPT_BYTES {
                self.pieces = Line::default();
                self.is_parked = true;
            }
        }
        Ok(self.exists)
    }

    fn read_basis(&mut self, line: &Line, start: usize, separator: Padded) {
        self.separator_len = separator.len;
        self.symbols.clear();
        self.pieces.set_len(0);
        for (text, multiplicity) in components(line.text(), start) {
            self.symbols.push(Symbol {
                start: self.pieces.len(),
                len: separator.len + text.len(),
                multiplicity,
                place_in_basis: self.symbols.len() as u32,
            });
            self.pieces.push(separator);
            self.pieces.push(line.part(text.start, text.end));
        }
        self.symbols.sort_by_key(|symbol| symbol.multiplicity);
        self.content.clear();
        self.content
            .extend(self.symbols.iter().map(|symbol| symbol.multiplicity));
    }

    /// Reads the symbols' texts back from the line.
    #[cold]
    fn unpark(&mut self, line: &Line) {
        let separator = self.separator_len;
        let total: usize = self.symbols.iter().map(|symbol| symbol.len).sum();
        for (place, &symbol) in self.necklaces.word().iter().enumerate() {
            let (Symbol { start, len, .. }, end) =
                (self.symbols[symbol as usize], self.offsets[place + 1]);
            let piece = &mut self.pieces.room(total)[start..start + len];
            piece[..separator].fill(b',');
            piece[separator..].copy_from_slice(&line.text()[end - (len - separator)..end]);
        }
        self.pieces.set_len(total);
        self.is_parked = false;
    }

    /// Goes to the next necklace and cuts the line after it; after the last, puts the basis back
    /// and returns false.
    pub fn step(&mut self, line: &mut Line, control: &Control) -> Result<bool> {
        if !self.exists {
            return Ok(false);
        }
        if self.is_parked {
            self.unpark(line);
        }
        self.necklaces.release();
        if let Some(changed) = self.necklaces.step(control)? {
            line.set_len(self.bounds[2]);
            self.patch_prefix(changed, line);
            return Ok(true);
        }
        line.set_len(self.bounds[0]);
        self.symbols
            .sort_unstable_by_key(|symbol| symbol.place_in_basis);
        for symbol in &self.symbols {
            let (start, repeats) = (line.len(), symbol.multiplicity as usize - 1);
            let text = self
                .pieces
                .part(symbol.start + self.separator_len, symbol.start + symbol.len);
            let room = &mut line.room(1 + text.len + repeats)[start..];
            room[0] = NEW;
            text.copy_to(&mut room[1..]);
            room[1 + text.len..][..repeats].fill(REPEAT);
            line.set_len(start + 1 + text.len + repeats);
        }
        Ok(false)
    }

    /// Rewrites the places from `changed` to the last that is filled now or was before; the top
    /// symbols after stay.
    #[inline(always)]
    fn patch(&mut self, changed: usize, line: &mut Line) {
        let word = self.necklaces.word();
        let last = self
            .necklaces
            .filled()
            .max(std::mem::replace(&mut self.filled, self.necklaces.filled()));
        let end = self.bounds[1] - (word.len() - last) * self.symbols[self.symbols.len() - 1].len;
        let (bytes, mut offset) = (line.room(0), self.offsets[changed]);
        let mut after = [0; SPILL];
        after.copy_from_slice(&bytes[end..end + SPILL]);
        for (&symbol, next_offset) in word[changed..last]
            .iter()
            .zip(&mut self.offsets[changed + 1..])
        {
            let Symbol { start, len, .. } = self.symbols[symbol as usize];
            self.pieces
                .part(start, start + len)
                .copy_to(&mut bytes[offset..]);
            offset += len;
            *next_offset = offset;
        }
        bytes[end..end + SPILL].copy_from_slice(&after);
    }

    /// Makes the necklace in hand the start of a part, which lasts until the next [`Self::step`].
    pub fn begin_part(&mut self) {
        self.necklaces.confine(ORDERS_IN_A_PART);
    }

    pub fn skip_part(&mut self) {
        self.begin_part();
        self.necklaces.leave();
    }

    /// Sends the later lines that differ only in this cycle's necklace, up to `limit`; stays at the last sent.
    pub fn sweep(
        &mut self,
        line: &mut Line,
        limit: u64,
        sink: &mut impl Sink,
        control: &Control,
    ) -> Result<u64> {
        if self.is_parked {
            self.unpark(line);
        }
        let mut sent = 0;
        let mut barren = 0;
        while sent < limit {
            self.necklaces.set_horizon(self.tails.horizon(limit - sent));
            let Some(changed) = self.necklaces.step(control)? else {
                break;
            };
            self.patch_prefix(changed, line);
            if self.necklaces.unfinished().is_none() {
                sink.one(line.whole());
                sent += 1;
                continue;
            }
            let completions = self.send_tails(line, sink, control)?;
            sent += completions;
            barren = if completions == 0 { barren + 1 } else { 0 };
            if barren == BARREN_WORDS {
                self.necklaces.stall(control)?;
                barren = 0;
            }
        }
        self.necklaces.set_horizon(Horizon::default());
        Ok(sent)
    }

    /// As [`Self::patch`], where the word may be unfinished. Then the places after the prefix are
    /// left in disorder.
    #[inline(always)]
    fn patch_prefix(&mut self, changed: usize, line: &mut Line) {
        self.tails.note_change(changed);
        if self.necklaces.unfinished().is_none() {
            return self.patch(changed, line);
        }
        let (word, bytes) = (self.necklaces.word(), line.room(0));
        let mut after = [0; SPILL];
        after.copy_from_slice(&bytes[self.bounds[1]..][..SPILL]);
        for place in changed..self.necklaces.filled() {
            let Symbol { start, len, .. } = self.symbols[word[place] as usize];
            self.pieces
                .part(start, start + len)
                .copy_to(&mut bytes[self.offsets[place]..]);
            self.offsets[place + 1] = self.offsets[place] + len;
        }
        bytes[self.bounds[1]..][..SPILL].copy_from_slice(&after);
        self.filled = word.len();
    }

    /// Sends every completion of the unfinished word.
    fn send_tails(&mut self, line: &Line, sink: &mut impl Sink, control: &Control) -> Result<u64> {
        let filled = self.necklaces.filled();
        let piece = |symbol: usize| {
            self.pieces.part(
                self.symbols[symbol].start,
                self.symbols[symbol].start + self.symbols[symbol].len,
            )
        };
        let around = [
            line.part(0, self.offsets[filled]),
            line.part(self.bounds[1], line.len()),
        ];
        self.tails
            .send(&mut self.necklaces, &piece, around, sink, control)
    }
}
