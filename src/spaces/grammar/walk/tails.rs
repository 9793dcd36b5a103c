//! Tables of the ends of necklaces, so that the search stops some places short and the rest is
//! copying.
//!
//! There is a table for each multiset of symbols left. Without symbol 0 it holds every order of
//! them, and is put together from the tables with one symbol fewer. With symbol 0 it comes from the
//! search, and lasts while the word starts alike. All the constants here are for speed only.

use rustc_hash::FxHashMap;

use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::text::Padded;
use crate::math::arrangements::Walk;
use crate::math::necklace::{Horizon, LONGEST_TAIL, Necklaces, Packing, TailMirror};
use crate::spaces::sink::Sink;
use crate::spaces::table::Table;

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
    tables: [FxHashMap<u128, Tail>; 2],
    spares: Vec<Tail>,
    /// For bracelets, whose tables are sifted for each prefix.
    packing: Option<Packing>,
    /// Room for the entries that pass.
    kept: Vec<u32>,
}

#[derive(Clone, Default)]
struct Tail {
    texts: Table,
    /// For bracelets: each entry in the mirror, and the places at which any of them ties.
    mirrors: Vec<TailMirror>,
    ties: u32,
}

impl Tails {
    /// Prepares for the necklaces of a content whose texts have at most `widest` bytes; with no
    /// content, for no tails.
    pub fn reset(&mut self, content: &[u32], widest: usize, is_bracelet: bool) {
        self.clear(0);
        self.clear(1);
        let length = content.iter().sum::<u32>() as usize;
        self.horizon = Horizon::default();
        self.packing = is_bracelet.then(|| Packing::new(content.len()));
        if length < 6 || content.len() * KEY_BITS > u128::BITS as usize {
            return;
        }
        let occurrences = content.iter().flat_map(|&multiplicity| 1..=multiplicity);
        let necklaces = (1..)
            .zip(occurrences)
            .fold(1.0 / length as f64, |words, (place, nth)| {
                words * f64::from(place) / f64::from(nth)
            });
        let places = if necklaces < FEWEST_NECKLACES {
            0
        } else {
            (LONGEST_ENTRY / widest.max(1))
                .min(LONGEST_TAIL)
                .min(self.packing.map_or(usize::MAX, Packing::longest_tail))
        };
        // A table with symbol 0 needs as many places again between the start of the word and its
        // own, to be used again.
        self.horizon = Horizon {
            places,
            places_with_zero: places.min(length / 3).min(12),
            orders: necklaces.sqrt().min(MOST_ENTRIES),
        };
    }

    fn clear(&mut self, kind: usize) {
        if !self.tables[kind].is_empty() {
            self.spares
                .extend(self.tables[kind].drain().map(|(_, table)| table));
        }
    }

    /// Where the search may stop, if at most so many more necklaces are wanted.
    #[inline]
    pub fn horizon(&self, wanted: u64) -> Horizon {
        Horizon {
            orders: self.horizon.orders.min(wanted as f64),
            ..self.horizon
        }
    }

    /// Notes that the word has changed from this place on.
    #[inline]
    pub fn note_change(&mut self, place: usize) {
        if place < self.horizon.places_with_zero {
            self.clear(1);
        }
    }

    fn spare(&mut self) -> Tail {
        let mut tail = self.spares.pop().unwrap_or_default();
        tail.texts.clear();
        tail.mirrors.clear();
        tail.ties = 0;
        tail
    }

    /// Sends each completion of the unfinished word between two texts, and returns their number.
    #[inline]
    pub fn send<'a>(
        &mut self,
        necklaces: &mut Necklaces,
        piece: &impl Fn(usize) -> Padded<'a>,
        [before, after]: [Padded; 2],
        sink: &mut impl Sink,
        control: &Control,
    ) -> Result<u64> {
        let (packing, mut kept) = (self.packing, std::mem::take(&mut self.kept));
        let Tail {
            texts,
            mirrors,
            ties,
        } = self.completions(necklaces, piece, control)?;
        let Some(packing) = packing else {
            sink.block(before, texts, 0..texts.len(), after);
            return Ok(texts.len() as u64);
        };
        let (prefix, unfilled) = necklaces.word().split_at(necklaces.filled());
        packing.sift(
            prefix,
            necklaces.palindrome(),
            mirrors,
            (unfilled.len(), *ties),
            &mut kept,
        );
        sink.picked(before, texts, &kept, after);
        self.kept = kept;
        Ok(self.kept.len() as u64)
    }

    #[inline]
    fn completions<'a>(
        &mut self,
        necklaces: &mut Necklaces,
        piece: &impl Fn(usize) -> Padded<'a>,
        control: &Control,
    ) -> Result<&Tail> {
        let left = necklaces.unfinished().unwrap_or_default();
        let filled = necklaces.filled();
        let kind = usize::from(left[0] > 0);
        let key = left
            .iter()
            .rev()
            .fold(0, |key, &count| key << KEY_BITS | u128::from(count));
        if !self.tables[kind].contains_key(&key) {
            if self.tables[kind].len() >= MOST_TABLES {
                self.clear(kind);
            }
            if kind == 0 {
                self.add_orders(key, piece);
            } else {
                let mut tail = self.spare();
                necklaces.complete(control, |word| {
                    if let Some(packing) = self.packing {
                        let Some(mirror) = packing.tail(word, filled) else {
                            return;
                        };
                        tail.mirrors.push(mirror);
                        tail.ties |= mirror.ties();
                    }
                    tail.texts
                        .push_parts(word[filled..].iter().map(|&symbol| piece(symbol as usize)));
                })?;
                self.tables[kind].insert(key, tail);
            }
        }
        Ok(&self.tables[kind][&key])
    }

    /// Makes the table of all the orders of some symbols.
    fn add_orders<'a>(&mut self, key: u128, piece: &impl Fn(usize) -> Padded<'a>) {
        let mut tail = self.spare();
        if key == 0 {
            tail.texts.push(b"");
            tail.mirrors.push(TailMirror::default());
        }
        for shift in (0..u128::BITS - key.leading_zeros())
            .step_by(KEY_BITS)
            .filter(|shift| !(key >> shift).is_multiple_of(1 << KEY_BITS))
        {
            let (symbol, rest) = (shift / KEY_BITS as u32, key - (1 << shift));
            if !self.tables[0].contains_key(&rest) {
                self.add_orders(rest, piece);
            }
            let rests = &self.tables[0][&rest];
            tail.texts.block(
                piece(symbol as usize),
                &rests.texts,
                0..rests.texts.len(),
                Padded::EMPTY,
            );
            if let Some(packing) = self.packing {
                tail.mirrors.extend(
                    rests
                        .mirrors
                        .iter()
                        .map(|&rest| packing.extended(symbol, rest)),
                );
            }
        }
        self.tables[0].insert(key, tail);
    }
}
