//! What each family provides: its counts, its ranks and its steps.
//!
//! An object is a word of letters `L`, which number the items from 0.

use std::ops::RangeInclusive;

use num_bigint::BigUint;

use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::base::text::Notation;
use crate::spaces::space::Random;
use crate::spaces::spelling::Spell;

/// What the clause `order` may name.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Lex,
    Periodic,
    Gray,
}

/// The objects of one size, from some place on.
pub trait Steps<L = u32>: Send {
    fn word(&self) -> &[L];

    /// Goes to the next object, and returns the first place that changed. A long step also gives
    /// none once the control fails, so the end is believed only after a check.
    fn step(&mut self, control: &Control) -> Option<usize>;
}

/// One family in one order. It is asked only about its possible sizes.
pub trait FamilyOrder<L = u32>: Send + Sync {
    fn counts(&self, sizes: RangeInclusive<Size>, control: &Control) -> Result<Vec<BigUint>>;

    /// Needs no count.
    fn has_objects(&self, _size: Size, _control: &Control) -> Result<bool> {
        Ok(true)
    }

    /// The objects from this rank on, which some object has. Rank 0 needs no count.
    fn unrank(&self, size: Size, rank: BigUint, control: &Control) -> Result<Box<dyn Steps<L>>>;

    /// Why a word of the family's items is no member, and at which place if one is to blame.
    fn objection(&self, _word: &[L]) -> Option<(Option<usize>, String)> {
        None
    }

    /// The word is a member.
    fn rank(&self, word: &[L], control: &Control) -> Result<BigUint>;

    /// A uniform object, if there is a quicker way to one than to unrank. Whether one is found must
    /// say nothing of which.
    fn guess(
        &self,
        _size: Size,
        _random: &mut Random,
        _control: &Control,
    ) -> Result<Option<Vec<L>>> {
        Ok(None)
    }
}

/// A way to draw from all the sizes of a family at once, with no count of each.
pub trait WholeDraws<L = u32>: Send {
    fn draw(&mut self, random: &mut Random, control: &Control) -> Result<Vec<L>>;
}

/// An order together with the text of its words: all that a cursor or a drawer needs.
pub trait Stepped: Send + Sync + 'static {
    type Letter: Copy + Into<u64>;
    type Speller: Spell<Self::Letter> + Send;

    fn order(&self) -> &dyn FamilyOrder<Self::Letter>;

    fn is_possible(&self, size: Size) -> bool;

    /// None unless these sizes hold the whole family, and it has such a way.
    fn whole_draws(
        &self,
        _sizes: &RangeInclusive<Size>,
        _control: &Control,
    ) -> Result<Option<Box<dyn WholeDraws<Self::Letter>>>> {
        Ok(None)
    }

    fn speller(&self, notation: &Notation, ending: &[u8]) -> Self::Speller;

    fn has_objects(&self, size: Size, control: &Control) -> Result<bool> {
        Ok(self.is_possible(size) && self.order().has_objects(size, control)?)
    }
}
