//! Sequences: 1/(1 − A), or the powers of A that a condition allows.
//!
//! Cost: a few products for each run of allowed lengths, up to the end of the first period.

use super::compile::{Compiler, Components};
use super::program::{ONE, Series, ZERO};
use crate::base::constructor::Symmetry;
use crate::base::error::Result;
use crate::language::card::Card;
use crate::language::spec::INFINITE;

impl Compiler<'_> {
    pub fn sequences(&mut self, components: Components, card: Card) -> Result<Series> {
        if card.is_empty() {
            return Ok(ZERO);
        }
        if !card.is_bounded() && !card.has_holes() {
            let all = self.all_sequences(components);
            return Ok(self.times_once(all, components, card.min));
        }
        let most = self.most_components(components).min(card.max);
        match self.grammar.conditions.periodicity(card) {
            Some((from, period)) if from.saturating_add(period) <= most => {
                let tail = self.periodic_sequences(components, card.after(from), period)?;
                self.sequences_below(components, card, from, tail)
            }
            _ => self.sequences_below(components, card, most.saturating_add(1), ZERO),
        }
    }

    /// A series times the sequences. With no upper bound, that is the X with X = (the shortest) + A·X,
    /// which needs no product with all the sequences.
    pub fn before_sequences(
        &mut self,
        first: Series,
        components: Components,
        card: Card,
    ) -> Result<Series> {
        if card.is_bounded() || card.has_holes() {
            let sequences = self.sequences(components, card)?;
            return Ok(self.program.product(first, sequences));
        }
        let shortest = self.times_unless_zero(first, components, card.min);
        if let Some(&all) = self.prefixed.get(&(shortest, components.series)) {
            return Ok(all);
        }
        let all = self
            .program
            .declare(self.program.range(shortest).0, INFINITE);
        let longer = self.times_unless_zero(all, components, 1);
        self.program.define(all, &[shortest, longer]);
        self.prefixed.insert((shortest, components.series), all);
        Ok(all)
    }

    fn all_sequences(&mut self, components: Components) -> Series {
        let key = (Symmetry::Ordered, components.series);
        if let Some(&all) = self.unbounded.get(&key) {
            return all;
        }
        let all = self.program.declare(0, INFINITE);
        let non_empty = self.times_once(all, components, 1);
        self.program.define(all, &[ONE, non_empty]);
        self.unbounded.insert(key, all);
        all
    }

    /// The X with X = (the first period) + A^period·X.
    fn periodic_sequences(
        &mut self,
        components: Components,
        card: Card,
        period: u32,
    ) -> Result<Series> {
        let first = self.sequences_below(components, card, period, ZERO)?;
        let all = self.program.declare(self.program.range(first).0, INFINITE);
        if all != ZERO {
            let later = self.times_once(all, components, period);
            self.program.define(all, &[first, later]);
        }
        Ok(all)
    }

    /// The allowed powers below `end`, and A^`end`·`tail`, by Horner's rule over the runs.
    fn sequences_below(
        &mut self,
        components: Components,
        card: Card,
        end: u32,
        tail: Series,
    ) -> Result<Series> {
        let Some(last) = end.checked_sub(1) else {
            return Ok(tail);
        };
        let runs: Vec<_> = self.grammar.conditions.runs(card, last).collect();
        let (mut sum, mut start) = (tail, end);
        for run in runs.into_iter().rev() {
            let own = self.geometric(components, run.end() - run.start() + 1);
            let later = self.times_unless_zero(sum, components, start - run.start());
            (sum, start) = (self.program.sum([own, later]), *run.start());
            self.make_room(0)?;
        }
        Ok(self.times_unless_zero(sum, components, start))
    }

    fn times_unless_zero(
        &mut self,
        series: Series,
        components: Components,
        exponent: u32,
    ) -> Series {
        if series == ZERO {
            ZERO
        } else {
            self.times_once(series, components, exponent)
        }
    }

    /// 1 + A + ⋯ with so many terms, in O(log `terms`) products.
    fn geometric(&mut self, components: Components, terms: u32) -> Series {
        if terms == 1 {
            return ONE;
        }
        let (first, rest) = if terms % 2 == 1 {
            let shorter = self.geometric(components, terms - 1);
            (ONE, self.times_once(shorter, components, 1))
        } else {
            let half = self.geometric(components, terms / 2);
            (half, self.times_once(half, components, terms / 2))
        };
        self.program.sum([first, rest])
    }
}
