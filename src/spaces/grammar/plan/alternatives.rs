//! The alternatives of each kind of state, in order. This file *is* the order of every listing: ranks rest on it.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::key::{ANY_SIZE, Alternative, EMPTY, Key, Lead, StateId};
use super::store::{Plan, Position};
use crate::base::constructor::{Necklace, Symmetry};
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::language::card::Card;
use crate::language::spec::{ClassId, Grade, Production};

/// The candidates of one step, which may be empty; none once the steps are used up.
type Candidates = Result<Option<Vec<Alternative>>>;

impl Plan {
    /// The next non-empty alternative. After an error the position is still right, so the plan stays usable.
    pub(super) fn next_alternative(
        &mut self,
        key: Key,
        position: &mut Position,
    ) -> Result<Option<Alternative>> {
        loop {
            while let Some(&candidate) = position.waiting.last() {
                let has_objects = self.has_objects(candidate)?;
                position.waiting.pop();
                if has_objects {
                    position.waiting.shrink_to_fit();
                    return Ok(Some(candidate));
                }
            }
            self.control.check()?;
            let Some(mut waiting) = self.candidates(key, position.step)? else {
                return Ok(None);
            };
            waiting.reverse();
            *position = Position {
                step: position.step + 1,
                waiting,
            };
        }
    }

    fn has_objects(&mut self, candidate: Alternative) -> Result<bool> {
        let mut pair = match candidate {
            Alternative::End => return Ok(true),
            Alternative::Skip(state) | Alternative::Branch(_, state) => [state, state],
            Alternative::Item { head, tail } => [head, tail],
            Alternative::Arrange { blocks, bag } => [blocks, bag],
            Alternative::Fill { outer, fillers } => [outer, fillers],
        };
        // The smaller goes first: if it is empty, the larger may rest on the state in hand.
        pair.sort_by_key(|&state| self.key(state).grade().size());
        Ok(!pair.contains(&EMPTY)
            && self.capped(pair[0])? > 0
            && self.capped(pair[1])? > 0
            && !matches!(candidate, Alternative::Arrange { blocks, bag } if self.capped_arrangements(blocks, bag)? == 0))
    }

    fn candidates(&mut self, key: Key, step: u64) -> Candidates {
        let grammar = Arc::clone(&self.grammar);
        let only_end = |is_there: bool| Ok((step == 0 && is_there).then(|| vec![Alternative::End]));
        match key {
            Key::Empty | Key::Group { .. } => Ok(None),
            Key::Run { .. } => only_end(true),
            Key::Class { class, grade } => match *grammar.production(class) {
                Production::Union(ref branches) => {
                    let Some(&branch) = branches.get(step as usize) else {
                        return Ok(None);
                    };
                    Ok(Some(vec![Alternative::Branch(
                        step as u32,
                        self.class(branch, grade)?,
                    )]))
                }
                Production::Collection(kind, ..) => match kind.symmetry() {
                    Symmetry::Cyclic(necklace) => self.cycles(class, necklace, grade, step),
                    Symmetry::Permuted => self.orbits(class, grade, step),
                    Symmetry::Ordered | Symmetry::Unordered(_) => {
                        unreachable!("sequences and sets have states of their own")
                    }
                },
                // A centroid is a vertex with no branch of half the size, or else an edge between halves.
                Production::FreeTree([rooted, halves]) => {
                    let state = match step {
                        0 => self.within(rooted, grade, (grade.size() - 1) / 2)?,
                        1 => self.within(halves, grade, grade.size() / 2)?,
                        _ => return Ok(None),
                    };
                    Ok(Some(vec![Alternative::Branch(step as u32, state)]))
                }
                Production::Subst { inner, outer } => {
                    self.substitutions(class, [inner, outer], grade, step)
                }
                Production::Epsilon | Production::Atom(_) | Production::Slot => only_end(true),
                Production::Product(_) | Production::Restrict(..) => {
                    unreachable!("these have other kinds of state")
                }
            },
            Key::Factors {
                class,
                index,
                grade,
                largest,
            } => {
                let Production::Product(factors) = grammar.production(class) else {
                    return Ok(None);
                };
                let Some(&factor) = factors.get(index as usize) else {
                    return only_end(grade == Grade::ZERO);
                };
                if largest != ANY_SIZE && index as usize + 1 == factors.len() {
                    let head = self.within(factor, grade, largest)?;
                    let tail = self.factors(class, index + 1, Grade::ZERO, largest);
                    return Ok((step == 0).then(|| vec![Alternative::Item { head, tail }]));
                }
                let (least, most) = self.suffix(class, index + 1);
                self.first_components(factor, grade, least..=most, step, |plan, rest| {
                    Ok(plan.factors(class, index + 1, rest, largest))
                })
            }
            Key::Items { card, grade, .. } if step == 0 => {
                let may_end = grade == Grade::ZERO && grammar.allows(card, 0);
                Ok(Some(if may_end {
                    vec![Alternative::End]
                } else {
                    Vec::new()
                }))
            }
            Key::Items {
                class,
                card,
                grade,
                lead,
            } => {
                let tail =
                    |plan: &mut Self, rest| Ok(plan.items(class, card.after(1), rest, lead.next()));
                self.first_components(
                    self.component(class),
                    grade,
                    self.rest_sizes(class, card, grade.size()),
                    step - 1,
                    tail,
                )
            }
            Key::Blocks {
                class,
                card,
                grade,
                largest,
                lead,
            } => {
                let tail = |plan: &mut Self, rest| {
                    plan.sets(class, card.after(1), rest, largest, lead.next())
                };
                let (least, most) = self.rest_sizes(class, card, grade.size() - 1).into_inner();
                let rest_sizes = least.max(grade.size().saturating_sub(largest))..=most;
                self.first_components(self.component(class), grade, rest_sizes, step, tail)
            }
            Key::Bag {
                class,
                card,
                grade,
                most,
                lead,
            } => self.groups(class, card, [grade, most], lead, step),
        }
    }

    /// The sizes, up to `most`, that the components after the first can have together.
    fn rest_sizes(&self, class: ClassId, card: Card, most: Size) -> RangeInclusive<Size> {
        let (facts, rest) = (self.grammar.facts(self.component(class)), card.after(1));
        rest.min
            .saturating_mul(facts.valuation)
            .max(rest.is_empty().into())..=rest.max.saturating_mul(facts.degree).min(most)
    }

    /// A first component by ascending size, and within a size by descending marks, with the rest that it leaves.
    fn first_components(
        &mut self,
        class: ClassId,
        grade: Grade,
        rest_sizes: RangeInclusive<Size>,
        step: u64,
        tail: impl Fn(&mut Self, Grade) -> Result<StateId>,
    ) -> Candidates {
        let facts = self.grammar.facts(class);
        let size = u64::from(
            facts
                .valuation
                .max(grade.size().saturating_sub(*rest_sizes.end())),
        ) + step;
        if size > facts.degree.into() || size + u64::from(*rest_sizes.start()) > grade.size().into()
        {
            return Ok(None);
        }
        let item = |plan: &mut Self, part: Grade| {
            let tail = tail(plan, grade - part)?;
            Ok(Alternative::Item {
                head: if tail == EMPTY {
                    EMPTY
                } else {
                    plan.class(class, part)?
                },
                tail,
            })
        };
        self.parts(class, grade, size as Size)
            .into_iter()
            .map(|part| item(self, part))
            .collect::<Result<_>>()
            .map(Some)
    }

    /// The components of the largest grade allowed, from as many as fit down to one; then the sets with none.
    fn groups(
        &mut self,
        class: ClassId,
        card: Card,
        [grade, most]: [Grade; 2],
        lead: Lead,
        step: u64,
    ) -> Candidates {
        let component = self.class(self.component(class), most)?;
        let mut fitting = self.grading.quotient(grade, most).min(card.max);
        if self.is_distinct(class) && most.size() == 0 {
            fitting = fitting.min(self.grammar.facts(self.component(class)).nulls);
        } else if self.is_distinct(class) && fitting > 1 && most.size() < grade.size() {
            fitting = fitting.min(self.capped(component)?);
        }
        let Some(times) = u64::from(fitting)
            .checked_sub(step)
            .map(|times| times as u32)
        else {
            return Ok(None);
        };
        let lead_after = if times == 0 { lead } else { lead.next() };
        let tail = self.bag(
            class,
            card.after(times),
            grade - most.times(times),
            most.predecessor(),
            lead_after,
        )?;
        Ok(Some(vec![match times {
            _ if times == 0 || tail == EMPTY => Alternative::Skip(tail),
            1 => Alternative::Item {
                head: component,
                tail,
            },
            _ => {
                let is_marked = lead == Lead::Marked;
                Alternative::Item {
                    head: self.intern(Key::Group {
                        class,
                        component,
                        times,
                        grade: most.times(times),
                        is_marked,
                    }),
                    tail,
                }
            }
        }]))
    }

    fn cycles(
        &mut self,
        class: ClassId,
        necklace: Necklace,
        grade: Grade,
        step: u64,
    ) -> Candidates {
        let (_, component, card) = self.grammar.collection(class);
        if self.grammar.labelled && grade.size() > 0 {
            // A labelled cycle starts at its least label; a reversal leaves two ways to go on.
            if necklace == Necklace::Reversible {
                return self.labelled_bases(class, card, grade, step);
            }
            let tail =
                |plan: &mut Self, rest| Ok(plan.items(class, card.after(1), rest, Lead::Later));
            return self.first_components(
                component,
                grade,
                self.rest_sizes(class, card, grade.size() - 1),
                step,
                tail,
            );
        }
        // The first basis of all is one component alone, which needs no arranging.
        let is_apart = self.grammar.allows(card, 1) && !self.grammar.facts(component).is_nullable();
        Ok(match step {
            0 if is_apart => {
                let tail = self.end(class, Card::ANY, Grade::ZERO, Lead::Later);
                Some(vec![Alternative::Item {
                    head: self.class(component, grade)?,
                    tail,
                }])
            }
            0 => Some(Vec::new()),
            1 => {
                let blocks = self.end(class, Card::ANY, Grade::ZERO, Lead::Marked);
                let bound = if is_apart {
                    grade.predecessor()
                } else {
                    Some(grade)
                };
                Some(vec![Alternative::Arrange {
                    blocks,
                    bag: self.bag(class, card, grade, bound, Lead::Marked)?,
                }])
            }
            _ => None,
        })
    }

    fn orbits(&mut self, class: ClassId, grade: Grade, step: u64) -> Candidates {
        let (_, _, card) = self.grammar.collection(class);
        if self.grammar.labelled && grade.size() > 0 {
            return self.labelled_bases(class, card, grade, step);
        }
        if step > 0 {
            return Ok(None);
        }
        Ok(Some(vec![Alternative::Arrange {
            blocks: self.end(class, Card::ANY, Grade::ZERO, Lead::Marked),
            bag: self.bag(class, card, grade, Some(Grade::TOP), Lead::Marked)?,
        }]))
    }

    /// By the number of components that carry labels, and then by the marks that they take.
    fn labelled_bases(
        &mut self,
        class: ClassId,
        card: Card,
        grade: Grade,
        step: u64,
    ) -> Candidates {
        let count = step as u32 + 1;
        if count > grade.size().min(card.max) {
            return Ok(None);
        }
        let arrange = |plan: &mut Self, part: Grade| {
            let bag = plan.bag(
                class,
                card.after(count),
                grade - part,
                Some(Grade::TOP),
                Lead::Marked,
            )?;
            Ok(Alternative::Arrange {
                blocks: plan.sets(class, Card::exactly(count), part, ANY_SIZE, Lead::Marked)?,
                bag,
            })
        };
        self.parts(class, grade, grade.size())
            .into_iter()
            .map(|part| arrange(self, part))
            .collect::<Result<_>>()
            .map(Some)
    }

    /// By the size of the outer object, and then by the markers in it.
    fn substitutions(
        &mut self,
        class: ClassId,
        [inner, outer]: [ClassId; 2],
        grade: Grade,
        step: u64,
    ) -> Candidates {
        let (inner, outer_facts) = (self.grammar.facts(inner), self.grammar.facts(outer));
        let fewest = outer_facts
            .valuation
            .max(grade.size().div_ceil(inner.degree.max(1)));
        let most = outer_facts.degree.min(
            grade
                .size()
                .checked_div(inner.valuation)
                .unwrap_or(Size::MAX),
        );
        let Some(slots) = Size::try_from(u64::from(fewest) + step)
            .ok()
            .filter(|&slots| slots <= most)
        else {
            return Ok(None);
        };
        let fill = |plan: &mut Self, part: Grade| {
            let (card, rest) = (Card::exactly(slots), grade - part.marks());
            let fillers = if plan.grammar.labelled {
                plan.sets(class, card, rest, ANY_SIZE, Lead::Marked)?
            } else {
                plan.items(class, card, rest, Lead::Marked)
            };
            Ok(Alternative::Fill {
                outer: if fillers == EMPTY {
                    EMPTY
                } else {
                    plan.class(outer, part)?
                },
                fillers,
            })
        };
        let markers = self.grading.markers(grade) + Grade::of_size(slots);
        self.parts(outer, markers, slots)
            .into_iter()
            .map(|part| fill(self, part))
            .collect::<Result<_>>()
            .map(Some)
    }
}
