//! The number of objects of a state.
//!
//! Each state has a count that stops at a small cap. It is cheap, as it ends as soon as the cap is
//! reached, and it is all that a walk needs. Exact counts are computed only for ranks.

use num_bigint::BigUint;

use super::key::{ANY_SIZE, Alternative, Key, Lead, Split, StateId};
use super::store::{Plan, STATE_BYTES};
use crate::base::constructor::Constructor;
use crate::base::control::FastPath;
use crate::base::error::Result;
use crate::base::limits::{Size, deep};
use crate::language::card::Card;
use crate::language::spec::{ClassId, Grade, INFINITE, Production};
use crate::math::numbers::{binomial, choose, multichoose};
use crate::series::{Target, collections_of_atoms};

/// From this size on, the rest of a product or sequence is counted by its own series. Speed only.
const SERIES_FROM: Size = 200;

/// From this size on, the rest of a set is counted by a table. Speed only.
const BAG_TABLE_FROM: Size = 40;

impl Plan {
    /// The number of objects, or the cap if there are more.
    pub fn capped(&mut self, state: StateId) -> Result<u32> {
        if let Some(count) = self.states[state as usize].capped {
            return Ok(count);
        }
        let count = match self.long_shape(state) {
            Some(shape) => self.capped_of_long(state, shape)?,
            None => self.capped_anew(state)?,
        };
        Ok(*self.states[state as usize].capped.insert(count))
    }

    pub(super) fn capped_anew(&mut self, state: StateId) -> Result<u32> {
        let cap = u64::from(self.cap);
        let (mut count, mut index) = (0, 0);
        if let Key::Group {
            class,
            component,
            times,
            ..
        } = self.key(state)
        {
            let (objects, times) = (
                u64::from(deep(|| self.capped(component))?),
                u64::from(times),
            );
            count = capped_binomial(
                if self.is_distinct(class) {
                    objects
                } else {
                    objects + times - 1
                },
                times,
                cap,
            );
        }
        while count < cap {
            count += match self.alternative(state, index)? {
                None => break,
                Some(alternative) => deep(|| self.capped_alternative(state, alternative))?,
            };
            index += 1;
        }
        Ok(count.min(cap) as u32)
    }

    pub(super) fn capped_alternative(
        &mut self,
        state: StateId,
        alternative: Alternative,
    ) -> Result<u64> {
        let cap = u64::from(self.cap);
        let (first, second, ways) = match alternative {
            Alternative::End => return Ok(1),
            Alternative::Skip(other) | Alternative::Branch(_, other) => {
                return Ok(self.capped(other)?.into());
            }
            Alternative::Arrange { blocks, bag } => {
                return Ok(u64::from(self.capped(blocks)?) * self.capped_arrangements(blocks, bag)?);
            }
            Alternative::Item { head, tail } => (head, tail, self.split(state, head)),
            Alternative::Fill { outer, fillers } => (outer, fillers, Split::default()),
        };
        let pairs = (u64::from(self.capped(first)?) * u64::from(self.capped(second)?)).min(cap);
        Ok(pairs * capped_binomial(ways.among.into(), ways.chosen.into(), cap))
    }

    /// The exact number of objects.
    pub fn count(&mut self, state: StateId) -> Result<BigUint> {
        let capped = self.capped(state)?;
        if capped < self.cap {
            return Ok(capped.into());
        }
        if let Some(count) = &self.states[state as usize].exact {
            return Ok(count.clone());
        }
        let count = deep(|| self.count_anew(state))?;
        self.bytes += count.bits() as f64 / 8.0;
        Ok(self.states[state as usize].exact.insert(count).clone())
    }

    fn count_anew(&mut self, state: StateId) -> Result<BigUint> {
        let key = self.key(state);
        let grade = key.grade();
        if let Key::Group {
            class,
            component,
            times,
            ..
        } = key
        {
            let objects = self.count(component)?;
            return Ok(if self.is_distinct(class) {
                choose(&objects, times)
            } else {
                multichoose(&objects, times)
            });
        }
        if let Some(target) = self.series_of(state) {
            if let Some(count) = self.count_by_formula(target, grade)? {
                return Ok(count);
            }
            let has_one_way =
                self.alternative(state, 1)?.is_none() && !matches!(key, Key::Class { .. });
            let is_worth_series = grade.size() >= SERIES_FROM || matches!(target, Target::Class(_));
            if grade.size() <= self.counts.last && is_worth_series && !has_one_way {
                return self.counts.get(target, grade, &self.control);
            }
        } else if let Key::Bag {
            class, card, most, ..
        } = key
            && let Some(count) = self.count_of_bag(class, card, [grade.size(), most.size()])?
        {
            return Ok(count);
        }
        let (mut count, mut index) = (BigUint::ZERO, 0);
        while let Some(alternative) = self.alternative(state, index)? {
            count += self.count_alternative(state, alternative)?;
            index += 1;
        }
        Ok(count)
    }

    /// The sets of a size with no component above another, if a table has their number. Fails if
    /// neither it nor their states would fit in memory.
    fn count_of_bag(
        &mut self,
        class: ClassId,
        card: Card,
        sizes @ [size, largest]: [Size; 2],
    ) -> Result<Option<BigUint>> {
        let component = self.component(class);
        let facts = *self.grammar.facts(component);
        let tabled =
            self.control
                .threshold(FastPath::Cardinality, BAG_TABLE_FROM, 1)..=self.counts.last;
        let is_plain = self.grading.is_plain() && !facts.is_nullable() && !card.has_holes();
        if !card.is_bounded() && facts.degree == INFINITE {
            let cells = f64::from(size) * f64::from(largest.min(size / 2));
            let bytes = if is_plain { 40.0 } else { STATE_BYTES / 2.0 };
            self.control
                .reserve(cells * bytes, "ranking sets of this size")?;
        }
        if !is_plain || !tabled.contains(&size) {
            Ok(None)
        } else if card == Card::ANY {
            self.counts
                .bags(component, self.is_distinct(class), sizes, &self.control)
                .map(Some)
        } else {
            self.even_bags(class, card, sizes)
        }
    }

    /// The series that has the count of a state as a coefficient, if there is one.
    fn series_of(&self, state: StateId) -> Option<Target> {
        if let Some(class) = self.states[state as usize].whole {
            return Some(Target::Class(class));
        }
        match self.key(state) {
            Key::Items { class, card, .. } => Some(Target::Collection(
                Constructor::Seq.into(),
                self.component(class),
                card,
            )),
            Key::Blocks {
                class,
                card,
                lead,
                largest: ANY_SIZE,
                ..
            } if lead != Lead::Marked => Some(Target::Collection(
                self.container(class),
                self.component(class),
                card,
            )),
            Key::Factors {
                class,
                index,
                largest: ANY_SIZE,
                ..
            } => Some(Target::Factors(class, index)),
            _ => None,
        }
    }

    /// The count of a collection of atoms.
    fn count_by_formula(&self, target: Target, grade: Grade) -> Result<Option<BigUint>> {
        let (kind, component, card) = match target {
            _ if !self.control.allows(FastPath::Formulas) => return Ok(None),
            Target::Class(class)
                if matches!(self.grammar.production(class), Production::Collection(..)) =>
            {
                self.grammar.collection(class)
            }
            Target::Collection(kind, component, card) => (kind, component, card),
            Target::Class(_)
            | Target::Factors(..)
            | Target::PointedWords(_)
            | Target::Moment(..) => return Ok(None),
        };
        let Some(alphabet) = self.grammar.alphabet(component) else {
            return Ok(None);
        };
        collections_of_atoms(
            (kind, &alphabet, card),
            &self.grammar,
            &self.grading,
            grade,
            &self.control,
        )
        .map(Some)
    }

    pub fn count_alternative(
        &mut self,
        state: StateId,
        alternative: Alternative,
    ) -> Result<BigUint> {
        Ok(match alternative {
            Alternative::End => BigUint::ONE,
            Alternative::Skip(other) | Alternative::Branch(_, other) => self.count(other)?,
            Alternative::Item { head, tail } => {
                let Split { among, chosen, .. } = self.split(state, head);
                let pairs = self.count(head)? * self.count(tail)?;
                if among == 0 {
                    pairs
                } else {
                    pairs * binomial(among, chosen)
                }
            }
            Alternative::Arrange { blocks, bag } => {
                self.count(blocks)? * self.arrangements(&self.labelled_pools(blocks), bag)?
            }
            Alternative::Fill { outer, fillers } => self.count(outer)? * self.count(fillers)?,
        })
    }
}

/// C(n, k), or `cap` if it is larger.
fn capped_binomial(n: u64, k: u64, cap: u64) -> u64 {
    let Some(rest) = n.checked_sub(k) else {
        return 0;
    };
    let factors = (0..k.min(rest)).try_fold(1, |product, i| {
        Some(product * (n - i) / (i + 1)).filter(|&product| product < cap)
    });
    factors.unwrap_or(cap)
}
