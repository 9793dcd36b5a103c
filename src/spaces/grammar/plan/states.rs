//! Making states. Each maker rules out what cannot exist, and writes equal sub-problems alike so
//! that they share their counts and tables.

use super::key::{ANY_SIZE, EMPTY, Key, Lead, StateId};
use super::store::Plan;
use crate::base::constructor::{Constructor, Container, Symmetry};
use crate::base::control::FastPath;
use crate::base::error::Result;
use crate::base::limits::{Size, deep};
use crate::language::card::Card;
use crate::language::spec::{ClassId, Grade, Production};

/// A largest size, unless no part of this grade could exceed it.
fn mattering(largest: Size, grade: Grade) -> Size {
    if largest < grade.size() {
        largest
    } else {
        ANY_SIZE
    }
}

impl Plan {
    /// The class of the components of a collection, or of the fillers of a substitution.
    pub fn component(&self, class: ClassId) -> ClassId {
        match *self.grammar.production(class) {
            Production::Collection(_, component, _)
            | Production::Subst {
                inner: component, ..
            } => component,
            _ => unreachable!("only collections and substitutions have components"),
        }
    }

    pub fn container(&self, class: ClassId) -> Container {
        match *self.grammar.production(class) {
            Production::Collection(kind, ..) => kind,
            _ => Constructor::Prod.into(),
        }
    }

    /// Whether a cyclic class is listed as a set: up to two components make just one cycle.
    fn is_like_set(&self, class: ClassId) -> bool {
        let Production::Collection(kind, _, card) = *self.grammar.production(class) else {
            return false;
        };
        match kind.symmetry() {
            Symmetry::Ordered | Symmetry::Permuted => false,
            Symmetry::Unordered(_) => true,
            Symmetry::Cyclic(_) => card.max <= 2,
        }
    }

    /// Whether the groups of a class hold no component twice.
    pub fn is_distinct(&self, class: ClassId) -> bool {
        self.is_like_set(class) && !self.container(class).symmetry().allows_repetition()
    }

    /// The state of the components in a head, and their number.
    pub fn members(&self, head: StateId) -> (StateId, u32) {
        if let Key::Group {
            component, times, ..
        } = self.key(head)
        {
            (component, times)
        } else {
            (head, 1)
        }
    }

    /// The grades of this size that fit in `whole` and that an object of the class might have, descending.
    pub fn parts(&self, class: ClassId, whole: Grade, size: Size) -> Vec<Grade> {
        if self.grammar.facts(class).allows(size) {
            self.any_parts(class, whole, size)
        } else {
            Vec::new()
        }
    }

    /// The same for a part of such an object, whatever sizes the class allows.
    pub fn any_parts(&self, class: ClassId, whole: Grade, size: Size) -> Vec<Grade> {
        match self.mark_bounds.get(class.index()) {
            Some(bounds) => self.grading.parts(whole, size, bounds),
            None => vec![Grade::of_size(size)],
        }
    }

    /// The objects of a class that have this grade.
    pub fn class(&mut self, class: ClassId, grade: Grade) -> Result<StateId> {
        if !self.grammar.facts(class).allows(grade.size()) || self.grading.unmarked(grade).is_none()
        {
            return Ok(EMPTY);
        }
        let state = match *self.grammar.production(class) {
            Production::Epsilon | Production::Atom(_) | Production::Slot
                if self.leaf_grade(class) != Some(grade) =>
            {
                EMPTY
            }
            Production::Restrict(_, sizes) if !self.grammar.allows(sizes, grade.size()) => EMPTY,
            Production::Restrict(inner, _) => return deep(|| self.class(inner, grade)),
            Production::Product(_) => self.factors(class, 0, grade, ANY_SIZE),
            Production::Collection(..) => self.collection(class, grade)?,
            Production::Epsilon
            | Production::Atom(_)
            | Production::Slot
            | Production::Union(_)
            | Production::FreeTree(_)
            | Production::Subst { .. } => self.intern(Key::Class { class, grade }),
        };
        self.states[state as usize].whole = Some(class);
        Ok(state)
    }

    /// The same for the root of a free tree or its set of branches, none of which is above a size.
    pub fn within(&mut self, class: ClassId, grade: Grade, largest: Size) -> Result<StateId> {
        match *self.grammar.production(class) {
            _ if largest >= grade.size() => self.class(class, grade),
            _ if !self.grammar.facts(class).allows(grade.size())
                || self.grading.unmarked(grade).is_none() =>
            {
                Ok(EMPTY)
            }
            Production::Product(_) => Ok(self.factors(class, 0, grade, largest)),
            _ => {
                let (_, _, card) = self.grammar.collection(class);
                self.sets(class, card, grade, largest, Lead::First)
            }
        }
    }

    fn leaf_grade(&self, class: ClassId) -> Option<Grade> {
        let marks = match *self.grammar.production(class) {
            Production::Atom(atom) => self.grading.marks_of(atom)?,
            _ => Grade::ZERO,
        };
        Some(Grade::of_size(self.grammar.facts(class).valuation) + marks)
    }

    fn collection(&mut self, class: ClassId, grade: Grade) -> Result<StateId> {
        let (kind, component, card) = self.grammar.collection(class);
        let is_of_atoms = matches!(self.grammar.production(component), Production::Atom(atom) if !self.grammar.is_marker(*atom));
        let has_one_object = match kind.symmetry() {
            Symmetry::Unordered(_) => true,
            Symmetry::Ordered | Symmetry::Cyclic(_) | Symmetry::Permuted => !self.grammar.labelled,
        };
        let is_run = is_of_atoms && has_one_object && self.control.allows(FastPath::Runs);
        if is_run || self.grammar.is_number(class) {
            let atom = self
                .leaf_grade(component)
                .filter(|&atom| self.grading.quotient(grade, atom) == grade.size());
            let exists = self.grammar.allows(card, grade.size())
                && atom.map_or(Grade::ZERO, |atom| atom.times(grade.size())) == grade;
            return Ok(if exists {
                self.intern(Key::Run { class, grade })
            } else {
                EMPTY
            });
        }
        Ok(match kind.symmetry() {
            Symmetry::Ordered => self.items(class, card, grade, Lead::First),
            Symmetry::Cyclic(_) if !self.is_like_set(class) => {
                self.intern(Key::Class { class, grade })
            }
            Symmetry::Permuted => self.intern(Key::Class { class, grade }),
            Symmetry::Unordered(_) | Symmetry::Cyclic(_) => {
                self.sets(class, card, grade, ANY_SIZE, Lead::First)?
            }
        })
    }

    /// The least and greatest size of the factors from `index` on.
    pub(super) fn suffix(&mut self, class: ClassId, index: u32) -> (Size, Size) {
        let sizes = self.suffixes.entry(class).or_insert_with(|| {
            let mut sizes = vec![(0, 0)];
            for factor in self
                .grammar
                .production(class)
                .operands()
                .into_iter()
                .rev()
                .map(|factor| self.grammar.facts(factor))
            {
                let (least, most): (Size, Size) = sizes[sizes.len() - 1];
                sizes.push((
                    least.saturating_add(factor.valuation),
                    most.saturating_add(factor.degree),
                ));
            }
            sizes
        });
        sizes[sizes.len() - 1 - index as usize]
    }

    pub(super) fn factors(
        &mut self,
        class: ClassId,
        index: u32,
        grade: Grade,
        largest: Size,
    ) -> StateId {
        let (least, most) = self.suffix(class, index);
        if (least..=most).contains(&grade.size()) {
            self.intern(Key::Factors {
                class,
                index,
                grade,
                largest: mattering(largest, grade),
            })
        } else {
            EMPTY
        }
    }

    /// The part of a bound that can matter, for components of at most the size `largest`; none if it cannot be met.
    pub fn narrowed(
        &self,
        class: ClassId,
        mut card: Card,
        grade: Grade,
        largest: Size,
    ) -> Option<Card> {
        let (facts, size) = (self.grammar.facts(self.component(class)), grade.size());
        let largest = largest.min(facts.degree);
        // Components of size 0 come with an upper bound, or else are distinct.
        let most = size.checked_div(facts.valuation);
        if card.has_holes() {
            let conditions = &self.grammar.conditions;
            let most = most.unwrap_or(if card.is_bounded() {
                card.max
            } else {
                size + facts.nulls
            });
            conditions.first(card, size.div_ceil(largest.max(1))..=most)?;
            card = conditions.tightened(card, most)?;
        }
        if card.is_empty()
            || card.min.saturating_mul(facts.valuation) > size
            || card.max.saturating_mul(largest) < size
        {
            return None;
        }
        let min = if card.min == 1 && grade != Grade::ZERO {
            0
        } else {
            card.min
        };
        let is_free = most.is_some_and(|most| card.max >= most);
        Some(card.with_ends(min, if is_free { Card::UNBOUNDED } else { card.max }))
    }

    pub fn items(&mut self, class: ClassId, card: Card, grade: Grade, lead: Lead) -> StateId {
        self.narrowed(class, card, grade, Size::MAX)
            .map_or(EMPTY, |card| {
                self.intern(Key::Items {
                    class,
                    card,
                    grade,
                    lead,
                })
            })
    }

    /// The end of a collection, if nothing more is needed.
    pub(super) fn end(&mut self, class: ClassId, card: Card, grade: Grade, lead: Lead) -> StateId {
        if grade == Grade::ZERO && self.grammar.allows(card, 0) {
            self.items(class, Card::exactly(0), grade, lead)
        } else {
            EMPTY
        }
    }

    /// The rest of a set, in either universe, with no component above a size.
    pub fn sets(
        &mut self,
        class: ClassId,
        card: Card,
        grade: Grade,
        largest: Size,
        lead: Lead,
    ) -> Result<StateId> {
        let largest = mattering(largest, grade);
        match (self.grammar.labelled, grade.size()) {
            (true, 0) if lead == Lead::Marked => Ok(self.end(class, card, grade, lead)),
            (true, 1..) => {
                let card = self.narrowed(class, card, grade, largest);
                Ok(card.map_or(EMPTY, |card| {
                    self.intern(Key::Blocks {
                        class,
                        card,
                        grade,
                        largest,
                        lead,
                    })
                }))
            }
            _ if largest == ANY_SIZE => self.bag(class, card, grade, Some(Grade::TOP), lead),
            _ => self.bag(
                class,
                card,
                grade,
                Grade::of_size(largest + 1).predecessor(),
                lead,
            ),
        }
    }

    /// The rest of an unlabelled set, whose components are at most `bound`; there are none if it is `None`.
    pub fn bag(
        &mut self,
        class: ClassId,
        card: Card,
        grade: Grade,
        bound: Option<Grade>,
        lead: Lead,
    ) -> Result<StateId> {
        let component = self.component(class);
        let facts = *self.grammar.facts(component);
        let others = card.min.saturating_sub(1);
        let mut least_others = Some(others.saturating_mul(facts.valuation));
        if others > 1 && grade.size() > 0 && self.is_distinct(class) && self.grading.is_plain() {
            least_others = self.least_total(component, others, grade.size())?;
        }
        let room = least_others.and_then(|least| grade.size().checked_sub(least));
        let Some((bound, room)) = bound.zip(room).filter(|_| card.max > 0) else {
            return Ok(self.end(class, card, grade, lead));
        };
        let mut next = Some(room.min(bound.size()).min(facts.degree));
        while let Some(mut size) = next {
            // A component of the whole size may rest on this very state, so it is not counted here.
            if size < grade.size()
                && self.grading.is_plain()
                && self.narrowed(class, card, grade, size).is_some()
            {
                size = self.floor(component, size)?;
                if self.is_distinct(class)
                    && !self.can_fill(component, card.max, size, grade.size())?
                {
                    break;
                }
            }
            let narrowed = self.narrowed(class, card, grade, size);
            let Some(card) = narrowed.filter(|card| card.max > 0 && size >= facts.valuation) else {
                break;
            };
            for most in self.parts(component, grade, size) {
                if most > bound {
                    continue;
                }
                if most < self.grading.least_needed(grade) {
                    return Ok(EMPTY);
                }
                let state = deep(|| self.class(component, most))?;
                if state != EMPTY && (size == grade.size() || self.capped(state)? > 0) {
                    return Ok(self.intern(Key::Bag {
                        class,
                        card,
                        grade,
                        most,
                        lead,
                    }));
                }
            }
            next = size.checked_sub(1);
        }
        Ok(self.end(class, card, grade, lead))
    }
}
