//! Tables of the ends of necklaces, so that the search stops some places short and the rest is copying.
//!
//! There is a table for each multiset of symbols left. Without symbol 0 it holds every order of them, and is put together
//! from the tables with one symbol fewer. With symbol 0 it comes from the search, and lasts while the word starts alike.
//! All the constants here are for speed only.

use rustc_hash::FxHashMap;

use super::{Sink, Table};
use crate::necklace::{Horizon, LONGEST_TAIL, Necklaces};
use crate::render::Padded;

/// A table has at most so many entries, each of at most so many bytes.
const MOST_ENTRIES: f64 = 400.0;
const LONGEST_ENTRY: usize = 128;
const MOST_TABLES: usize = 1024;
/// A basis with fewer necklaces than this would not use its tables often enough.
const FEWEST_NECKLACES: f64 = 100.0;
/// A key has five bits for the number of each symbol.
const KEY_BITS: usize = 5;

#[derive(Clone, Default)]
pub struct Tails {
    horizon: Horizon,
    /// The tables without symbol 0, and those with it.
    tables: [FxHashMap<u128, Table>; 2],
    spares: Vec<Table>,
}

impl Tails {
    /// Prepares for the necklaces of a content whose texts have at most `widest` bytes; with no content, for no tails.
    pub fn reset(&mut self, content: &[u32], widest: usize) {
        (0..2).for_each(|kind| self.clear(kind));
        let length = content.iter().sum::<u32>() as usize;
        self.horizon = Horizon::default();
        if length < 6 || content.len() * KEY_BITS > u128::BITS as usize {
            return;
        }
        let occurrences = content.iter().flat_map(|&multiplicity| 1..=multiplicity);
        let necklaces = (1..)
            .zip(occurrences)
            .fold(1.0 / length as f64, |words, (place, nth)| words * f64::from(place) / f64::from(nth));
        let places = if necklaces < FEWEST_NECKLACES { 0 } else { (LONGEST_ENTRY / widest.max(1)).min(LONGEST_TAIL) };
        // A table with symbol 0 needs as many places again between the start of the word and its own, to be used again.
        self.horizon = Horizon {
            places,
            places_with_zero: places.min(length / 3).min(12),
            orders: necklaces.sqrt().min(MOST_ENTRIES),
        };
    }

    fn clear(&mut self, kind: usize) {
        if !self.tables[kind].is_empty() {
            self.spares.extend(self.tables[kind].drain().map(|(_, table)| table));
        }
    }

    /// Where the search may stop, if at most so many more necklaces are wanted.
    #[inline]
    pub fn horizon(&self, wanted: u64) -> Horizon {
        Horizon { orders: self.horizon.orders.min(wanted as f64), ..self.horizon }
    }

    /// Notes that the word has changed from this place on.
    #[inline]
    pub fn note_change(&mut self, place: usize) {
        if place < self.horizon.places_with_zero {
            self.clear(1);
        }
    }

    fn spare(&mut self) -> Table {
        let mut table = self.spares.pop().unwrap_or_default();
        table.clear();
        table
    }

    /// The texts that complete the unfinished word; `piece` gives the text of a symbol.
    #[inline]
    pub fn completions<'a>(&mut self, necklaces: &mut Necklaces, piece: &impl Fn(usize) -> Padded<'a>) -> &Table {
        let (left, filled) = (necklaces.unfinished().unwrap_or_default(), necklaces.filled());
        let (kind, key) =
            (usize::from(left[0] > 0), left.iter().rev().fold(0, |key, &count| key << KEY_BITS | u128::from(count)));
        if !self.tables[kind].contains_key(&key) {
            if self.tables[kind].len() >= MOST_TABLES {
                self.clear(kind);
            }
            if kind == 0 {
                self.add_orders(key, piece);
            } else {
                let mut table = self.spare();
                necklaces
                    .complete(|word| table.push_parts(word[filled..].iter().map(|&symbol| piece(symbol as usize))));
                self.tables[kind].insert(key, table);
            }
        }
        &self.tables[kind][&key]
    }

    /// Makes the table of all the orders of some symbols.
    fn add_orders<'a>(&mut self, key: u128, piece: &impl Fn(usize) -> Padded<'a>) {
        let mut table = self.spare();
        if key == 0 {
            table.push(b"");
        }
        for shift in
            (0..u128::BITS - key.leading_zeros()).step_by(KEY_BITS).filter(|shift| (key >> shift) % (1 << KEY_BITS) > 0)
        {
            let rest = key - (1 << shift);
            if !self.tables[0].contains_key(&rest) {
                self.add_orders(rest, piece);
            }
            let rests = &self.tables[0][&rest];
            table.block(piece(shift as usize / KEY_BITS), rests, 0..rests.len(), Padded::EMPTY);
        }
        self.tables[0].insert(key, table);
    }
}
