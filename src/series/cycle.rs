//! Cycles, Lyndon words and bracelets.
//!
//! A pointed cycle is a sequence with a pointed first component, repeated d times: θC = Σ φ(d)·(θA·Seq(A))(z^d), with μ
//! for Lyndon words. Pointing loses the objects of size 0, which come from the cycle index directly.

use super::compile::{Compiler, Components};
use super::program::{Progression, Series, Weights};
use crate::base::constructor::Necklace;
use crate::base::error::Result;
use crate::language::card::Card;
use crate::math::necklace::rotation_weight;
use crate::math::numbers::divisors;

impl Compiler<'_> {
    pub fn necklaces(
        &mut self,
        kind: Necklace,
        components: Components,
        card: Card,
    ) -> Result<Series> {
        match kind {
            Necklace::Plain | Necklace::Aperiodic => self.cycles(kind, components, card),
            Necklace::Reversible => self.bracelets(components, card),
        }
    }

    fn cycles(&mut self, kind: Necklace, components: Components, mut card: Card) -> Result<Series> {
        let conditions = &self.grammar.conditions;
        let pointed = self.program.point(components.series);
        let most = self.most_components(components).min(card.max);
        let periodicity = conditions
            .periodicity(card)
            .filter(|&(from, period)| period == 1 || from.saturating_add(period) <= most);
        if periodicity.is_none() {
            card = card.within(0, most);
        }
        let pointed_words = |this: &mut Self, repeats: u32| {
            this.before_sequences(pointed, components, card.divided(repeats).after(1))
        };
        // From some number of repeats on, which words may be repeated depends only on its residue.
        let first_periodic =
            periodicity.map_or(card.max.saturating_add(1), |(from, _)| from.max(1));
        let most_repeats = if self.grammar.labelled {
            1
        } else {
            self.program.last
        };
        let mut terms = Vec::new();
        for repeats in 1..first_periodic.min(most_repeats + 1) {
            let words = pointed_words(self, repeats)?;
            terms.push((
                self.repeated(words, repeats),
                rotation_weight(kind, repeats),
            ));
            self.make_room(0)?;
        }
        if let Some((_, step)) = periodicity {
            let weights = match kind {
                Necklace::Aperiodic => Weights::Moebius,
                Necklace::Plain | Necklace::Reversible => Weights::Totient,
            };
            for from in
                (first_periodic..first_periodic + step).take_while(|&from| from <= most_repeats)
            {
                let words = pointed_words(self, from)?;
                terms.push((
                    self.all_repeats(words, weights, Progression { from, step }),
                    1,
                ));
            }
        }
        let sum = self.program.combine(terms);
        let mut parts = vec![self.program.unpoint(sum)];
        if self.program.range(components.series).0 == 0 {
            let null = self.program.window(components.series, 0, 0);
            self.make_room(u64::from(card.max - card.min) * 8)?;
            for length in conditions.members(card, card.max) {
                parts.push(self.cycles_of_length(kind, null, length));
                self.make_room(0)?;
            }
        }
        Ok(self.program.sum(parts))
    }

    fn cycles_of_length(&mut self, kind: Necklace, components: Series, length: u32) -> Series {
        let fixed = |repeats: u32| {
            let words = self.program.power(components, length / repeats);
            (
                self.repeated(words, repeats),
                rotation_weight(kind, repeats),
            )
        };
        let terms: Vec<(Series, i64)> = divisors(length).into_iter().map(fixed).collect();
        let sum = self.program.combine(terms);
        self.program.divide(sum, length)
    }

    /// Half of the cycles and of the symmetric ones. An axis meets no component, one or two, and mirrors the others.
    fn bracelets(&mut self, components: Components, card: Card) -> Result<Series> {
        let mut terms = vec![(self.cycles(Necklace::Plain, components, card)?, 2)];
        for (on_axis, weight) in [(0, 1), (1, 2), (2, 1)] {
            let halves = self.sequences(components, card.after(on_axis).divided(2))?;
            let mirrored = self.repeated(halves, 2);
            terms.push((self.times_once(mirrored, components, on_axis), weight));
        }
        let sum = self.program.combine(terms);
        Ok(self.program.divide(sum, 4))
    }
}
