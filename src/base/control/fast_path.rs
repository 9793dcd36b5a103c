//! The shortcuts that can be switched off, so that tests can compare results with and without.

use std::sync::LazyLock;

/// A shortcut that never changes a result. `POLYA_OFF=tables,fusion` switches some off.
#[derive(Clone, Copy)]
pub(crate) enum FastPath {
    /// Small sub-problems of a listing are written out once.
    Tables,
    /// All that follows a choice is joined into one table.
    Fusion,
    /// A collection of one atom is a leaf.
    Runs,
    /// The last symbols of necklaces, words and sums come from tables.
    Tails,
    /// Words are pruned by what each atom can still do.
    Lookahead,
    /// Words are counted, ranked and drawn without the search.
    Paths,
    /// Letters that the rules treat alike share the cells of a table.
    Alike,
    /// Collections of atoms are counted by formula.
    Formulas,
    Vectors,
    /// Counting with big integers; off, every count is modular.
    Plain,
    /// Counting modulo primes; off, every count uses big integers.
    Modular,
}

/// In the order of the variants.
const NAMES: [&str; 11] = [
    "tables",
    "fusion",
    "runs",
    "tails",
    "lookahead",
    "paths",
    "alike",
    "formulas",
    "vectors",
    "plain",
    "modular",
];

/// A set of fast paths that are switched off.
#[derive(Clone, Copy, Debug)]
pub(super) struct SwitchedOff(u32);

impl SwitchedOff {
    pub fn by_environment() -> Self {
        static CHOSEN: LazyLock<SwitchedOff> =
            LazyLock::new(|| SwitchedOff::named(&std::env::var("POLYA_OFF").unwrap_or_default()));
        *CHOSEN
    }

    fn named(names: &str) -> Self {
        let mut mask = 0;
        for name in names.split(',') {
            if let Some(place) = NAMES.iter().position(|known| *known == name.trim()) {
                mask |= 1 << place;
            }
        }
        Self(mask)
    }

    pub fn contains(self, path: FastPath) -> bool {
        self.0 & (1 << path as u32) != 0
    }
}
