//! Which completions of an unfinished word are bracelets (Karim, Sawada, Alamgir and Husnine).
//!
//! The search has compared the prefix with each of its reversals. Two kinds are left. One starts at
//! a symbol 0 of the tail: the tail alone shows whether it is below the word, above it, or tied so
//! far, and then the prefix alone decides. The other starts at the end of the prefix's longest
//! palindrome, and goes on at the end of the word: it reads the tail backwards. So a completion costs
//! one test of bits and one comparison of integers, and only an exact tie needs the whole word.

use std::cmp::Ordering;

/// How a word compares with its reversal.
#[inline(always)]
pub(super) fn against_reversal(word: &[u32]) -> Ordering {
    let half = word.len() / 2;
    word[..half].iter().cmp(word.iter().rev().take(half))
}

/// What a tail shows by itself.
#[derive(Clone, Copy, Default)]
pub struct TailMirror {
    /// Its symbols, the last one highest.
    backwards: u64,
    /// The places from which it reads backwards as the word starts.
    ties: u32,
}

/// How the tails of one content are packed.
#[derive(Clone, Copy)]
pub struct Packing {
    bits: u32,
}

impl Packing {
    pub fn new(symbols: usize) -> Self {
        Self {
            bits: symbols.next_power_of_two().ilog2().max(1),
        }
    }

    pub fn longest_tail(self) -> usize {
        ((u64::BITS - 1) / self.bits) as usize
    }

    fn pack<'a>(self, symbols: impl Iterator<Item = &'a u32>) -> u64 {
        symbols.fold(0, |packed, &symbol| packed << self.bits | u64::from(symbol))
    }

    /// A tail with no symbol 0, after one more such symbol.
    pub fn extended(self, first: u32, rest: TailMirror) -> TailMirror {
        TailMirror {
            backwards: rest.backwards << self.bits | u64::from(first),
            ties: 0,
        }
    }

    /// The tail of a necklace from a place on; none if it ends no bracelet that starts alike.
    pub fn tail(self, word: &[u32], first: usize) -> Option<TailMirror> {
        let mut ties = 0;
        for (place, _) in word[first..]
            .iter()
            .enumerate()
            .filter(|(_, symbol)| **symbol == 0)
        {
            match word[first..=first + place]
                .iter()
                .rev()
                .cmp(&word[..=place])
            {
                Ordering::Less => return None,
                Ordering::Equal => ties |= 1 << place,
                Ordering::Greater => {}
            }
        }
        Some(TailMirror {
            backwards: self.pack(word[first..].iter().rev()),
            ties,
        })
    }

    /// Puts in `kept` the places of the tails that complete a prefix to a bracelet. They are so long,
    /// and tie only at the places in `ties`; the prefix has a longest palindrome that ends in symbol 0.
    #[inline]
    pub fn sift(
        self,
        prefix: &[u32],
        palindrome: usize,
        tails: &[TailMirror],
        (length, ties): (usize, u32),
        kept: &mut Vec<u32>,
    ) {
        let (mut losing, mut undecided) = (0u32, 0u32);
        let mut places = ties;
        while places != 0 {
            let place = places.trailing_zeros();
            match against_reversal(&prefix[place as usize + 1..]) {
                Ordering::Greater => losing |= 1 << place,
                Ordering::Equal => undecided |= 1 << place,
                Ordering::Less => {}
            }
            places &= places - 1;
        }
        // With a short prefix, only the first symbols of the reversal have something to meet.
        let met = length.min(prefix.len() - palindrome);
        let bar = self.pack(prefix[palindrome..palindrome + met].iter());
        let unmet = (length - met) as u32 * self.bits;
        kept.resize(tails.len(), 0);
        let mut count = 0;
        for (index, tail) in (0..).zip(tails) {
            let backwards = tail.backwards >> unmet;
            let mut is_kept = (tail.ties & losing == 0) & (backwards >= bar);
            if (tail.ties & undecided != 0) | (backwards == bar) {
                is_kept = tail.ties & losing == 0
                    && self.is_bracelet(prefix, palindrome, *tail, length, undecided);
            }
            kept[count] = index;
            count += usize::from(is_kept);
        }
        kept.truncate(count);
    }

    /// The last test, on the whole word. A tie at a place in `palindromes` makes a longer palindrome.
    #[cold]
    fn is_bracelet(
        self,
        prefix: &[u32],
        palindrome: usize,
        tail: TailMirror,
        length: usize,
        palindromes: u32,
    ) -> bool {
        let longer = (tail.ties & palindromes).checked_ilog2();
        let start = longer.map_or(palindrome, |place| prefix.len() + place as usize + 1);
        let symbol = |place: usize| match place.checked_sub(prefix.len()) {
            None => prefix[place],
            Some(place) => {
                (tail.backwards >> (place as u32 * self.bits)) as u32 & ((1 << self.bits) - 1)
            }
        };
        let rest = (start..prefix.len() + length).map(symbol);
        rest.clone().le(rest.rev())
    }
}

impl TailMirror {
    pub fn ties(self) -> u32 {
        self.ties
    }
}
