//! The gates of collections: powers of the components, and cycle indices.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::build::{CircuitBuilder, LONGEST_POLYNOMIAL, TOO_LARGE};
use super::gate::{Circuit, Gate, GateId};
use super::table::{Listed, Weighting};
use crate::base::constructor::{Necklace, Repeats, Symmetry};
use crate::language::card::Card;
use crate::language::spec::{ClassId, INFINITE, MANY, Production};
use crate::math::necklace::rotation_weight;
use crate::math::numbers::divisors;
use crate::math::real::{Attempt, Obstacle};
use crate::series::rational::is_like_sequence;

pub const NEVER_REPEATS: Obstacle = Obstacle::Unsupported("one of its conditions never repeats");

fn ratio(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

/// The components of a collection, at a point.
#[derive(Clone, Copy)]
struct Placed {
    class: ClassId,
    point: GateId,
    value: GateId,
}

impl CircuitBuilder<'_> {
    pub fn collection(&mut self, class: ClassId, point: GateId) -> Attempt<GateId> {
        let (kind, component, card) = self.grammar.collection(class);
        let nulls = self.grammar.facts(component).nulls;
        let filling = Placed {
            class: component,
            point,
            value: self.class(component, point)?,
        };
        if nulls >= MANY || (card.is_bounded() && card.max > LONGEST_POLYNOMIAL) {
            return Err(TOO_LARGE);
        }
        let is_rigid = self.grammar.labelled && nulls == 0;
        match kind.symmetry() {
            _ if is_like_sequence(self.grammar, kind, component) => {
                self.powers(filling.value, card, Weighting::Sequence)
            }
            Symmetry::Ordered => self.powers(filling.value, card, Weighting::Sequence),
            Symmetry::Unordered(_) if is_rigid => self.powers(filling.value, card, Weighting::Set),
            Symmetry::Unordered(repeats) => self.sets(filling, repeats, card),
            Symmetry::Cyclic(Necklace::Reversible) => {
                let mut terms = vec![(self.cycles(class, filling, Necklace::Plain)?, ratio(1, 2))];
                let doubled = self.repeated(filling, 2)?;
                for (on_axis, share) in [(0, 4), (1, 2), (2, 4)] {
                    let mirrored =
                        self.powers(doubled, card.after(on_axis).divided(2), Weighting::Sequence)?;
                    let axis = self.circuit.power(filling.value, on_axis);
                    terms.push((self.circuit.product(axis, mirrored), ratio(1, share)));
                }
                Ok(self.circuit.combination(terms))
            }
            Symmetry::Cyclic(necklace) => self.cycles(class, filling, necklace),
            Symmetry::Permuted => self.orbits(class, filling),
        }
    }

    /// A `Restrict` that never repeats, on a collection of one atom.
    pub fn sieved_atoms(&mut self, inner: ClassId, sizes: Card, point: GateId) -> Attempt<GateId> {
        let Production::Collection(kind, component, card) = *self.grammar.production(inner) else {
            return Err(NEVER_REPEATS);
        };
        let is_one_atom = self
            .grammar
            .alphabet(component)
            .is_some_and(|letters| letters.len() == 1);
        let weighting = match kind.symmetry() {
            _ if !is_one_atom || card.has_holes() => return Err(NEVER_REPEATS),
            _ if is_like_sequence(self.grammar, kind, component) => Weighting::Sequence,
            Symmetry::Unordered(_) if self.grammar.labelled => Weighting::Set,
            Symmetry::Cyclic(Necklace::Plain) => Weighting::Cycle,
            _ => return Err(NEVER_REPEATS),
        };
        self.powers(point, sizes.within(card.min, card.max), weighting)
    }

    /// The components that a cycle of this length fixes: A(zᵏ), or with labels its constant term.
    fn repeated(&mut self, filling: Placed, times: u32) -> Attempt<GateId> {
        let facts = self.grammar.facts(filling.class);
        if times == 1 {
            return Ok(filling.value);
        }
        if self.grammar.labelled {
            return Ok(self.circuit.integer(facts.nulls));
        }
        let point = self.circuit.power(filling.point, times);
        if facts.degree == INFINITE {
            Ok(self
                .circuit
                .push(Gate::Table(Listed::Class(filling.class), point)))
        } else {
            self.class(filling.class, point)
        }
    }

    /// Σ weight(k)·aᵏ over the k that a condition allows.
    fn powers(&mut self, a: GateId, card: Card, weighting: Weighting) -> Attempt<GateId> {
        let conditions = &self.grammar.conditions;
        let (last, periodicity) = match conditions.periodicity(card) {
            _ if card.is_empty() => return Ok(Circuit::ZERO),
            _ if card.is_bounded() => (card.max, None),
            Some((from, period)) => (from + period - 1, Some((from, period))),
            None => {
                return Ok(self
                    .circuit
                    .push(Gate::Table(Listed::Sieve(card, weighting), a)));
            }
        };
        if last > LONGEST_POLYNOMIAL {
            return Err(TOO_LARGE);
        }
        let mut terms = Vec::new();
        for count in 0..=last {
            let mut weight = ratio(u8::from(self.grammar.allows(card, count)), 1);
            if periodicity.is_some() && weighting != Weighting::Sequence {
                // The logarithm has no constant term to take away.
                weight = if count == 0 && weighting == Weighting::Cycle {
                    ratio(0, 1)
                } else {
                    self.exception(card, count)
                };
            }
            if !weight.is_zero() {
                terms.push((
                    count,
                    self.circuit.power(a, count),
                    weight / weighting.divisor(count),
                ));
            }
        }
        let is_repeated = |count: u32| {
            weighting == Weighting::Sequence && periodicity.is_some_and(|(from, _)| count >= from)
        };
        let [once, repeated] = [false, true].map(|wanted| {
            let some = terms
                .iter()
                .filter(|(count, ..)| is_repeated(*count) == wanted);
            self.circuit.combination(
                some.map(|(_, power, weight)| (*power, weight.clone()))
                    .collect(),
            )
        });
        let endless = match (periodicity, weighting) {
            (None, _) => Circuit::ZERO,
            (Some((_, period)), Weighting::Sequence) => {
                let step = self.circuit.power(a, period);
                let steps = self.circuit.push(Gate::Geometric(step));
                self.circuit.product(repeated, steps)
            }
            (Some(_), Weighting::Cycle | Weighting::Set) => {
                self.sections(card, |this, turn, order| {
                    let root = this.circuit.root_of_unity(turn, order);
                    let turned = this.circuit.product(root, a);
                    Ok(this.circuit.push(if weighting == Weighting::Set {
                        Gate::Exp(turned)
                    } else {
                        Gate::Log(turned)
                    }))
                })?
            }
        };
        Ok(self.circuit.sum([once, endless]))
    }

    /// The sets of each number of components up to the last: k·Sₖ = Σ ±A(zⁱ)·Sₖ₋ᵢ.
    fn sets_by_number(
        &mut self,
        filling: Placed,
        repeats: Repeats,
        last: u32,
    ) -> Attempt<Vec<GateId>> {
        let mut sets = vec![Circuit::ONE];
        for count in 1..=last {
            let mut terms = Vec::new();
            for times in 1..=count {
                let repeated = self.repeated(filling, times)?;
                let sign = if repeats == Repeats::Forbidden && times % 2 == 0 {
                    -1
                } else {
                    1
                };
                terms.push((
                    self.circuit
                        .product(repeated, sets[(count - times) as usize]),
                    ratio(sign, count),
                ));
            }
            sets.push(self.circuit.combination(terms));
            self.make_room()?;
        }
        Ok(sets)
    }

    fn sets(&mut self, filling: Placed, repeats: Repeats, card: Card) -> Attempt<GateId> {
        if card.is_bounded() {
            let sets = self.sets_by_number(filling, repeats, card.max)?;
            let allowed = self.grammar.conditions.members(card, card.max);
            return Ok(self.circuit.sum(allowed.map(|count| sets[count as usize])));
        }
        let (from, _) = self
            .grammar
            .conditions
            .periodicity(card)
            .ok_or(NEVER_REPEATS)?;
        let nulls = self.grammar.facts(filling.class).nulls;
        let mut terms = Vec::new();
        for (count, sets) in
            (0..).zip(self.sets_by_number(filling, repeats, from.saturating_sub(1))?)
        {
            terms.push((sets, self.exception(card, count)));
        }
        let positive = self.circuit.combination(vec![
            (filling.value, ratio(1, 1)),
            (Circuit::ONE, -ratio(nulls, 1)),
        ]);
        let sections = self.sections(card, |this, turn, period| {
            let root = this.circuit.root_of_unity(turn, period);
            let mut exponent = vec![this.circuit.product(root, positive)];
            for residue in (0..period).filter(|_| !this.grammar.labelled) {
                let table = Listed::SetRepeats {
                    component: filling.class,
                    repeats,
                    residue,
                    period,
                };
                let table = this.circuit.push(Gate::Table(table, filling.point));
                let root = this.circuit.root_of_unity(turn * residue, period);
                exponent.push(this.circuit.product(root, table));
            }
            let exponent = this.circuit.sum(exponent);
            let sets = this.circuit.push(Gate::Exp(exponent));
            // Only a `PowerSet` has components of size 0 here, and each is in or out.
            let choice = this.circuit.sum([Circuit::ONE, root]);
            let choices = this.circuit.power(choice, nulls);
            Ok(this.circuit.product(choices, sets))
        })?;
        terms.push((sections, ratio(1, 1)));
        Ok(self.circuit.combination(terms))
    }

    fn cycles(&mut self, class: ClassId, filling: Placed, necklace: Necklace) -> Attempt<GateId> {
        let (_, _, card) = self.grammar.collection(class);
        if !card.is_bounded() {
            let unrepeated = self.powers(filling.value, card, Weighting::Cycle)?;
            if self.grammar.labelled {
                return Ok(unrepeated);
            }
            let repeated = self
                .circuit
                .push(Gate::Table(Listed::CycleRepeats(class), filling.point));
            return Ok(self.circuit.sum([unrepeated, repeated]));
        }
        let mut terms = Vec::new();
        for length in self.grammar.conditions.members(card, card.max) {
            for times in divisors(length) {
                let repeated = self.repeated(filling, times)?;
                terms.push((
                    self.circuit.power(repeated, length / times),
                    ratio(rotation_weight(necklace, times), length),
                ));
            }
            self.make_room()?;
        }
        Ok(self.circuit.combination(terms))
    }

    fn orbits(&mut self, class: ClassId, filling: Placed) -> Attempt<GateId> {
        let group = self.grammar.group(class).expect("an orbit has a group");
        let mut terms = Vec::new();
        for (cycles, elements) in group.index(self.control)?.merged() {
            let mut fixed = Circuit::ONE;
            for &(length, count) in cycles.iter().rev() {
                let repeated = self.repeated(filling, length)?;
                let power = self.circuit.power(repeated, count);
                fixed = self.circuit.product(fixed, power);
            }
            terms.push((fixed, ratio(elements, group.order.clone())));
            self.make_room()?;
        }
        Ok(self.circuit.combination(terms))
    }
}
