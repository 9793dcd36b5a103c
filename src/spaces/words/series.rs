//! The generating function of the sequences under some rules.
//!
//! Their counts obey a recurrence whose order is at most the number of states, with the amounts
//! that each may carry. Twice so many counts fix the function.

use num_bigint::BigUint;
use num_integer::Integer;

use super::automaton::Automaton;
use super::language::Words;
use super::rules::Rules;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::{self, Size};
use crate::math::numbers::{multichoose, readable, saturate};
use crate::math::rational::RationalFunction;
use crate::math::recurrence::rational_function;

impl Rules {
    /// The greatest length, if the content or a condition sets one.
    fn longest(&self) -> Option<Size> {
        let by_content = *self.lengths_of_content().end();
        let by_conditions = self.lengths.iter().map(|card| u64::from(card.max));
        let longest = by_conditions.fold(by_content, u64::min) as Size;
        (longest < Size::MAX).then_some(longest)
    }

    /// From which length on the conditions repeat, and with which period, if they do.
    fn periodicity(&self) -> Option<(u32, BigUint)> {
        let (mut start, mut period) = (0, BigUint::ONE);
        for &card in &self.lengths {
            let (from, own) = self.conditions.periodicity(card)?;
            (start, period) = (start.max(from), period.lcm(&own.into()));
        }
        Some((start, period))
    }

    pub fn is_rational(&self) -> bool {
        self.necklace.is_none() && (self.longest().is_some() || self.periodicity().is_some())
    }

    /// The amounts that matter to what may follow, up to renaming.
    fn amounts_told_apart(&self) -> BigUint {
        let mut amounts = BigUint::ONE;
        for (letter, bounds) in (0..).zip(&self.bounds) {
            let top = match *bounds.end() {
                u32::MAX => *bounds.start(),
                most => most,
            };
            match self.groups.iter().find(|group| group.contains(&letter)) {
                None => amounts *= top + 1,
                Some(group) if group[0] == letter => {
                    amounts *= multichoose(&(top.max(1) + 1).into(), group.len() as u32);
                }
                Some(_) => {}
            }
        }
        amounts
    }
}

impl Words {
    /// The rules are rational.
    pub fn rational_function(&self, control: &Control) -> Result<RationalFunction> {
        let rules = &self.rules;
        if let Some(longest) = rules.longest() {
            let longest = limits::check_size(longest.into())?;
            let numerator = self
                .counts(0..=longest, control)?
                .into_iter()
                .map(Into::into)
                .collect();
            return Ok(RationalFunction {
                numerator,
                denominator: vec![1.into()],
            });
        }
        let (start, period) = rules
            .periodicity()
            .ok_or_else(|| Error::internal("these words have no rational function"))?;
        let states = Automaton::new(rules, u32::MAX, control)?.states();
        let order = rules.amounts_told_apart() * states * period + start;
        if saturate(&order) > limits::WORD_RECURRENCE {
            return Err(Error::limit(format!(
                "this generating function may have degree {}, past the limit of {}",
                readable(&order),
                limits::WORD_RECURRENCE
            ))
            .help("use shorter runs and factors or a smaller content, or count a range of sizes"));
        }
        let terms = self.counts(0..=2 * saturate(&order) as Size, control)?;
        rational_function(terms, control)
    }
}
