//! Necklaces, Lyndon words and bracelets of fixed content, over plain integers.
//!
//! A content gives the multiplicities of the symbols `0..`, ascending. A necklace is written as its
//! least rotation (a bracelet as the least of its rotations and reversals), and those of one
//! content come in lexicographic order.

mod block_table;
mod blocks;
mod count;
mod dictionary;
mod distinct;
mod feasible;
mod mirror;
mod rank;
mod rotation;
mod sawada;

pub use count::rotation_weight;
pub use dictionary::NecklaceDictionary;
pub use mirror::{Packing, TailMirror};
use num_bigint::BigUint;
pub use rotation::is_periodic;
pub use sawada::{Horizon, LONGEST_TAIL, Necklaces};

use self::rotation::{least_reading, period};
use super::arrangements::{Arrangements, Motion, Others, Pool};
use super::numbers::divisors;
use crate::base::constructor::Necklace;
use crate::base::control::Control;
use crate::base::error::Result;

impl Necklace {
    /// The number of necklaces made of the pools alone.
    pub fn count_of(self, pools: &[Pool]) -> BigUint {
        count::count_with(self, pools, None)
    }

    /// The kinds of symmetry that can fix a word whose length, or total size, is `whole`.
    ///
    /// To draw is to pick one by its weight times the words that it fixes, then one of those
    /// words, and to start again if that has no canonical form.
    pub fn motions(self, whole: u32) -> Vec<Motion> {
        let mut motions = Vec::new();
        for repeats in divisors(whole) {
            motions.push(Motion::Rotation { repeats });
        }
        if self == Self::Reversible {
            for on_axis in 0..=2 {
                motions.push(Motion::Reflection { on_axis });
            }
        }
        motions
    }
}

impl Arrangements for Necklace {
    type Walk = Necklaces;

    fn count(
        &self,
        pools: &[Pool],
        others: Option<&mut dyn Others>,
        _: &Control,
    ) -> Result<BigUint> {
        Ok(count::count_with(*self, pools, others))
    }

    fn arranges_every_content(&self) -> bool {
        *self != Self::Aperiodic
    }

    #[inline]
    fn seek(
        &self,
        walk: &mut Necklaces,
        content: &[u32],
        rank: BigUint,
        control: &Control,
    ) -> Result<bool> {
        debug_assert!(content.is_sorted());
        if rank == BigUint::ZERO {
            return walk.start(*self, content, control);
        }
        *walk = rank::unrank(*self, content, rank, control)?;
        Ok(true)
    }

    fn rank(&self, content: &[u32], word: &[u32], control: &Control) -> Result<BigUint> {
        debug_assert!(content.is_sorted());
        rank::rank(*self, content, word, control)
    }

    fn canonical(&self, word: &[u32]) -> Result<Option<Vec<usize>>> {
        let reading = least_reading(word, *self == Self::Reversible);
        if *self == Self::Aperiodic {
            let least: Vec<u32> = reading.iter().map(|&place| word[place]).collect();
            if period(&least) < least.len() {
                return Ok(None);
            }
        }
        Ok(Some(reading))
    }
}

#[cfg(test)]
mod tests;
