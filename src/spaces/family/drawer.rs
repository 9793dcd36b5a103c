//! Uniform members of a family: by the order's own guess, or else at a random rank.

use std::collections::hash_map::Entry;
use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::order::{Stepped, WholeDraws};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::base::object::Object;
use crate::base::text::{Notation, Style};
use crate::base::token::Vocabulary;
use crate::math::numbers::uniform_below;
use crate::spaces::space::{Drawer, Random};
use crate::spaces::spelling::Spell;

pub struct FamilyDrawer<F: Stepped> {
    family: Arc<F>,
    vocabulary: Arc<Vocabulary>,
    /// It gives the code of objects.
    spelling: F::Speller,
    counts: FxHashMap<Size, BigUint>,
    whole: Option<Box<dyn WholeDraws<F::Letter>>>,
    control: Control,
}

impl<F: Stepped> FamilyDrawer<F> {
    pub fn new(family: Arc<F>, vocabulary: &Arc<Vocabulary>, control: &Control) -> Self {
        Self {
            spelling: family.speller(&Notation::new(Style::Code, vocabulary), b""),
            family,
            vocabulary: Arc::clone(vocabulary),
            counts: FxHashMap::default(),
            whole: None,
            control: control.clone(),
        }
    }

    fn word(&mut self, size: Size, random: &mut Random) -> Result<Vec<F::Letter>> {
        let (order, control) = (self.family.order(), &self.control);
        if let Some(whole) = &mut self.whole {
            return whole.draw(random, control);
        }
        if let Some(word) = order.guess(size, random, control)? {
            return Ok(word);
        }
        let count = match self.counts.entry(size) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(order.counts(size..=size, control)?.swap_remove(0)),
        };
        let rank = uniform_below(count, random);
        Ok(order.unrank(size, rank, control)?.word().to_vec())
    }
}

impl<F: Stepped> Drawer for FamilyDrawer<F> {
    fn prepare(&mut self, sizes: RangeInclusive<Size>) -> Result<()> {
        self.whole = self.family.whole_draws(&sizes, &self.control)?;
        Ok(())
    }

    fn chooses_sizes(&self) -> bool {
        self.whole.is_some()
    }

    fn has_objects(&mut self, size: Size) -> Result<bool> {
        self.family.has_objects(size, &self.control)
    }

    fn draw(&mut self, size: Size, random: &mut Random) -> Result<Object> {
        self.control.check()?;
        let word = self.word(size, random)?;
        Ok(Object {
            code: self.spelling.spell(&word, 0).text().to_vec(),
            vocabulary: Arc::clone(&self.vocabulary),
        })
    }
}
