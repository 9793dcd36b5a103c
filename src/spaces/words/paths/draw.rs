//! Uniform words of one length: a symmetry by the number of words that it fixes, and then one of
//! those. Each class of words has equally many such pairs (Dixon and Wilf).

use num_bigint::BigUint;

use super::plan::PathPlan;
use super::table::PathTable;
use crate::base::constructor::Necklace;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::math::necklace::is_periodic;
use crate::math::numbers::{falls_in, natural, uniform_below};
use crate::spaces::space::Random;
use crate::spaces::words::rules::Letter;

enum WordSource {
    /// With the number of symmetries that fix each of its words.
    Fixed(Box<PathTable>, BigUint),
    /// A word of one letter that has no closed walk.
    Constant(Letter),
}

pub struct PathDraws {
    length: Size,
    /// Each with its weight.
    sources: Vec<(WordSource, BigUint)>,
    total: BigUint,
    /// The letters whose words have a closed walk, but are not allowed.
    barred: Vec<bool>,
    is_aperiodic: bool,
}

impl PathDraws {
    /// The plan is for the tables of this length.
    pub fn new(plan: &PathPlan, length: Size, control: &Control) -> Result<Self> {
        let mut sources = Vec::new();
        for kind in &plan.kinds {
            let table = PathTable::new(plan.pass(kind, control), length, control)?;
            let symmetries = natural(kind.weight_at(length));
            let weight = table.words() * &symmetries;
            sources.push((WordSource::Fixed(Box::new(table), symmetries), weight));
        }
        for (letter, is_allowed) in plan.misjudged(length) {
            if is_allowed {
                sources.push((WordSource::Constant(letter), plan.symmetries(length)));
            }
        }
        let rules = &plan.rules;
        let is_barred = |letter| rules.necklace.is_some() && !rules.allows_cycle_of(letter, length);
        Ok(Self {
            length,
            total: sources.iter().map(|(_, weight)| weight).sum(),
            sources,
            barred: (0..rules.letters.len() as Letter).map(is_barred).collect(),
            is_aperiodic: rules.necklace == Some(Necklace::Aperiodic),
        })
    }

    /// Some member of a uniform class of words. There must be one.
    pub fn draw(&self, random: &mut Random, control: &Control) -> Result<Vec<Letter>> {
        loop {
            let mut target = uniform_below(&self.total, random);
            let mut source = 0;
            while !falls_in(&mut target, &self.sources[source].1) {
                source += 1;
            }
            let word = match &self.sources[source].0 {
                WordSource::Fixed(table, symmetries) => {
                    table.unrank(target / symmetries, control)?
                }
                WordSource::Constant(letter) => vec![*letter; self.length as usize],
            };
            let is_barred = word.first().is_some_and(|&first| {
                self.barred[first as usize] && word.iter().all(|&letter| letter == first)
            });
            if !(is_barred || (self.is_aperiodic && is_periodic(&word))) {
                return Ok(word);
            }
            control.check()?;
        }
    }
}
