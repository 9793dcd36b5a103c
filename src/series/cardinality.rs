//! Unlabelled sets with a high bound on their number of components, counted before the program runs.
//!
//! If the components do not rest on the set, their series is known whole. Then each Sₖ and each
//! A(zʲ) is transformed once, and k·Sₖ = Σ ±A(zʲ)·Sₖ₋ⱼ is a sum of pointwise products. Where the
//! components are one of each of some evenly spaced sizes, Sₖ is a Gaussian binomial instead.
//!
//! Cost for a bound k: nk² products of residues, or nk additions.

use num_bigint::BigUint;

use super::compile::{Compiler, Target, bound_of};
use super::estimate::{batches_for, check_seconds};
use super::program::{ONE, Series, ZERO};
use super::request::Request;
use crate::base::constructor::{Container, Repeats};
use crate::base::control::{Control, FastPath};
use crate::base::error::{Error, Result};
use crate::language::card::Card;
use crate::language::spec::ClassId;
use crate::math::crt::Remainders;
use crate::math::gaussian::{evenly_spaced, scale_by_quotient};
use crate::math::lanes::{self, Lanes, Moduli};
use crate::math::ntt::Transform;
use crate::math::numbers::saturate;

/// Below this many components, the program's own recurrence is as quick. Speed only.
const HIGH_BOUND: u32 = 8;
/// Rough seconds for one product of residues that comes from memory.
const POINT_SECONDS: f64 = 3e-9;

/// The sets whose number of components is chosen.
struct ChosenSets<'a> {
    /// By size.
    components: &'a [BigUint],
    is_distinct: bool,
    /// For each number of components from 0, the sum that its sets go to, if any.
    chosen: &'a [Option<usize>],
    sums: usize,
    control: &'a Control,
}

impl Compiler<'_> {
    /// The series of a collection of sets, if this way pays. For the rests of a collection, it leaves
    /// the series of each number of components for the program instead.
    ///
    /// The components have no object of size 0, and do not rest on the collection.
    pub fn sets_in_advance(
        &mut self,
        kind: Container,
        repeats: Repeats,
        component: ClassId,
        card: Card,
    ) -> Result<Option<Series>> {
        let grammar = self.grammar;
        let most = self.program.last / grammar.facts(component).valuation;
        let is_short_period = |(from, period): (u32, u32)| from.max(period) <= HIGH_BOUND;
        let bound = self.highest_rest.max(bound_of(card));
        if grammar.labelled
            || !self.grading.is_plain()
            || bound.min(most) < self.control.threshold(FastPath::Cardinality, HIGH_BOUND, 2)
            || (card.has_holes()
                && grammar
                    .conditions
                    .periodicity(card)
                    .is_some_and(is_short_period))
        {
            return Ok(None);
        }
        let key = (repeats, self.class(component));
        if self
            .by_cardinality
            .get(&key)
            .is_some_and(|known| known.len() as u32 > bound.min(most))
        {
            return Ok(None);
        }
        let components = self.terms_of(Target::Class(component))?;
        let all = self.terms_of(Target::Collection(kind, component, Card::ANY))?;
        let is_distinct = repeats == Repeats::Forbidden;
        let reached = if is_distinct {
            most_distinct(&components)
        } else {
            most
        };
        let sums = |chosen: &[Option<usize>], sums: usize| {
            let sets = ChosenSets {
                components: &components,
                is_distinct,
                chosen,
                sums,
                control: self.control,
            };
            match evenly_spaced(&components) {
                Some(sizes) => sets.of_even_sizes(sizes),
                None => sets.by_transforms(&all),
            }
        };
        if self.highest_rest > 0 {
            let each: Vec<_> = (0..=bound.min(reached) as usize).map(Some).collect();
            let mut known = vec![ONE];
            known.extend(
                sums(&each, each.len())?
                    .into_iter()
                    .skip(1)
                    .map(|terms| self.program.known(terms)),
            );
            known.resize(bound.min(most) as usize + 1, ZERO);
            self.by_cardinality.insert(key, known);
            return Ok(None);
        }
        // If the greatest numbers are allowed, it is the others that are counted.
        let is_complement = grammar.allows(card, reached);
        let is_chosen = |count| grammar.allows(card, count) != is_complement;
        let mut chosen: Vec<_> = (0..=reached)
            .map(|count| is_chosen(count).then_some(0))
            .collect();
        chosen.truncate(chosen.iter().rposition(Option::is_some).unwrap_or(0) + 1);
        let mut terms = sums(&chosen, 1)?.swap_remove(0);
        if is_complement {
            terms = all
                .into_iter()
                .zip(terms)
                .map(|(all, others)| all - others)
                .collect();
        }
        Ok(Some(self.program.known(terms)))
    }

    fn terms_of(&self, target: Target) -> Result<Vec<BigUint>> {
        Request::plain_terms(self.grammar, target, self.program.last, self.control)
    }
}

/// The most distinct components that fit in the last size.
fn most_distinct(components: &[BigUint]) -> u32 {
    let (mut most, mut room) = (0, components.len() - 1);
    for (size, objects) in components.iter().enumerate().skip(1) {
        let taken = saturate(objects).min((room / size) as u64) as usize;
        (most, room) = (most + taken, room - taken * size);
    }
    most as u32
}

impl ChosenSets<'_> {
    /// Sₖ is z to its least size, times a Gaussian binomial in z^step.
    fn of_even_sizes(&self, [least, step, sizes]: [usize; 3]) -> Result<Vec<Vec<BigUint>>> {
        let length = self.components.len();
        let _task = self.control.task(self.chosen.len() as u64, false);
        self.control.reserve(
            self.sums as f64 * length as f64 * 64.0,
            &format!("counting to size {}", length - 1),
        )?;
        let mut sums = vec![vec![BigUint::ZERO; length]; self.sums];
        let mut binomial = vec![BigUint::ZERO; length.div_ceil(step)];
        binomial[0] = BigUint::ONE;
        let mut start = 0;
        for (count, &chosen) in self.chosen.iter().enumerate() {
            self.control.check()?;
            self.control.advance(1);
            if count > 0 {
                start += least
                    + if self.is_distinct {
                        step * (count - 1)
                    } else {
                        0
                    };
                let top = if self.is_distinct {
                    sizes + 1 - count
                } else {
                    sizes + count - 1
                };
                binomial.truncate(length.saturating_sub(start).div_ceil(step));
                scale_by_quotient(&mut binomial, top, count);
            }
            if let Some(sum) = chosen {
                for (total, sets) in sums[sum]
                    .iter_mut()
                    .skip(start)
                    .step_by(step)
                    .zip(&binomial)
                {
                    *total += sets;
                }
            }
        }
        Ok(sums)
    }

    /// `all` counts the sets of any number of components, and so bounds these.
    fn by_transforms(&self, all: &[BigUint]) -> Result<Vec<Vec<BigUint>>> {
        let control = self.control;
        let bits = all.iter().map(BigUint::bits).max().unwrap_or(1);
        let batches: Vec<Moduli> = lanes::batches(control.allows(FastPath::Vectors))
            .take(batches_for(bits))
            .collect();
        let (counts, points) = (
            self.chosen.len() as f64,
            (2 * all.len()).next_power_of_two() as f64,
        );
        let threads = control.threads().min(batches.len()) as f64;
        let last = all.len() as u32 - 1;
        control.reserve(
            (2.0 * counts * threads + (self.sums * batches.len()) as f64) * points * 64.0,
            &format!("counting to size {last}"),
        )?;
        let seconds = counts * counts / 2.0 * points * batches.len() as f64 * POINT_SECONDS;
        check_seconds(seconds, last)?;
        let _task = control.task((batches.len() * self.chosen.len()) as u64, false);
        let residues = control.map(&batches, seconds > 2e-3, |&moduli| self.residues(moduli))?;
        let remainders = Remainders::new(&batches, control)?;
        let rebuilt = |sum: usize, size: usize| {
            control.check()?;
            let count = remainders.rebuild(residues.iter().map(|batch| batch[sum][size]));
            if count > all[size] {
                return Err(Error::internal(format_args!(
                    "the spare prime rejects the sets of size {size}"
                )));
            }
            Ok(count)
        };
        (0..self.sums)
            .map(|sum| (0..all.len()).map(|size| rebuilt(sum, size)).collect())
            .collect()
    }

    fn residues(&self, moduli: Moduli) -> Result<Vec<Vec<Lanes>>> {
        let length = self.components.len();
        let points = (2 * length - 1).next_power_of_two().max(2);
        let transform = Transform::new(moduli, points);
        let components: Vec<Lanes> = self
            .components
            .iter()
            .map(|count| moduli.residues(count))
            .collect();
        let mut sets = vec![Lanes::ZERO; points];
        sets[0] = Lanes::ONE;
        let mut sums = vec![vec![Lanes::ZERO; length]; self.sums];
        // The transforms of ±A(zʲ) from j = 1, and of Sₖ from k = 0.
        let (mut repeated, mut earlier): (Vec<Vec<Lanes>>, Vec<Vec<Lanes>>) = Default::default();
        for (count, &chosen) in self.chosen.iter().enumerate() {
            if count > 0 {
                let sign = if self.is_distinct && count % 2 == 0 {
                    -1.0
                } else {
                    1.0
                };
                let mut dilated = vec![Lanes::ZERO; points];
                for (term, &objects) in dilated[..length].iter_mut().step_by(count).zip(&components)
                {
                    *term = moduli.product(objects, Lanes::splat(sign));
                }
                transform.forward(&mut dilated);
                repeated.push(dilated);
                transform.forward(&mut sets);
                earlier.push(std::mem::replace(&mut sets, vec![Lanes::ZERO; points]));
                for (dilated, rest) in repeated.iter().zip(earlier.iter().rev()) {
                    self.control.check()?;
                    transform.accumulate(&mut sets, dilated, rest);
                }
                transform.inverse(&mut sets);
                sets[length..].fill(Lanes::ZERO);
                let share = moduli.inverse(Lanes::splat(count as f64));
                sets[..length]
                    .iter_mut()
                    .for_each(|term| *term = moduli.product(*term, share));
            }
            if let Some(sum) = chosen {
                for (total, term) in sums[sum].iter_mut().zip(&sets) {
                    moduli.add_product(total, term, &Lanes::ONE);
                }
            }
            self.control.advance(1);
        }
        Ok(sums)
    }
}
