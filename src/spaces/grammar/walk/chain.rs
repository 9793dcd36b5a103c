//! Long stretches of an object that leave no choice, as one step.
//!
//! A path of a million nodes is millions of states that are each met once. They are followed in a
//! library of their own, which is emptied as it goes; only the text around the next choice is kept.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::library::{Library, Step, StepKind};
use super::walker::Walker;
use crate::base::error::Result;
use crate::base::limits::{self, Size};
use crate::language::spec::Production;
use crate::spaces::grammar::plan::{ANY_SIZE, Key, LongShape, Plan, SMALL, Split, StateId};

struct ForcedStretch {
    scratch: Library,
    /// The state that the texts stand around.
    inner: StateId,
    before: Vec<u8>,
    /// It grows at its front, so it is kept backwards.
    after: Vec<u8>,
    /// Of the short states with one object.
    texts: FxHashMap<StateId, Vec<u8>>,
    /// Where each shape was last met: its size, and the lengths of the two texts. None if the grammar
    /// has a `Restrict` or a `FreeTree`, under which a text that fits around one size may not fit around another.
    met: Option<FxHashMap<LongShape, (Size, usize, usize)>>,
}

/// Whether a state is long and has just one alternative. It has few objects, so that was cheap to find.
fn is_forced(plan: &mut Plan, state: StateId) -> Result<bool> {
    Ok(plan.is_long(state)
        && !plan.grammar.labelled
        && !matches!(plan.key(state), Key::Run { .. } | Key::Group { .. })
        && plan.capped(state)? <= SMALL
        && plan.alternative(state, 1)?.is_none())
}

impl ForcedStretch {
    /// The text of a state that is shorter than another and has one object.
    fn only_text(&mut self, state: StateId, longer: StateId) -> Result<Option<&[u8]>> {
        let plan = &mut self.scratch.plan;
        let is_shorter = plan.key(state).grade() < plan.key(longer).grade();
        if !is_shorter
            || plan.is_long(state)
            || matches!(plan.key(longer), Key::Group { .. })
            || plan.capped(state)? > 1
        {
            return Ok(None);
        }
        if !self.texts.contains_key(&state) {
            let mut walker = Walker::default();
            walker.seek(&mut self.scratch, state, BigUint::ZERO, b"")?;
            self.texts.insert(state, walker.line.text().to_vec());
        }
        Ok(self.texts.get(&state).map(Vec::as_slice))
    }

    /// If the shape in hand has been met before, goes round that loop for as long as it can.
    ///
    /// The texts since then can stand around any smaller objects of the shape. Where those are as many
    /// as the objects in hand, they give all of them, in their order.
    fn repeat(&mut self) -> Result<()> {
        let plan = &mut self.scratch.plan;
        let Some(met) = &mut self.met else {
            return Ok(());
        };
        let key = plan.key(self.inner);
        if !matches!(
            key,
            Key::Class { .. }
                | Key::Items { .. }
                | Key::Factors {
                    largest: ANY_SIZE,
                    ..
                }
        ) {
            // What stands in a set depends on the sizes of its neighbours.
            met.clear();
            return Ok(());
        }
        let Some(shape) = plan.long_shape(self.inner) else {
            return Ok(());
        };
        let (mut size, ends) = (key.grade().size(), (self.before.len(), self.after.len()));
        let Some((earlier, before, after)) = met.insert(shape, (size, ends.0, ends.1)) else {
            return Ok(());
        };
        let (period, objects) = (earlier - size, plan.capped(self.inner)?);
        let fits = |text: &Vec<u8>| text.len() <= limits::OBJECT_BYTES;
        while objects <= SMALL
            && size > period
            && plan.known_capped(shape, size - period) == Some(objects)
            && fits(&self.before)
            && fits(&self.after)
        {
            self.before.extend_from_within(before..ends.0);
            self.after.extend_from_within(after..ends.1);
            size -= period;
        }
        if size < key.grade().size() {
            met.clear();
            self.inner = plan.of_shape(shape, size)?;
        }
        Ok(())
    }

    /// Goes one state further in; false if it cannot.
    fn advance(&mut self) -> Result<bool> {
        if !is_forced(&mut self.scratch.plan, self.inner)? {
            return Ok(false);
        }
        let Some(alternative) = self.scratch.plan.alternative(self.inner, 0)? else {
            return Ok(false);
        };
        let step = self.scratch.step_of(self.inner, alternative)?;
        let (inner, before, after) = match step.action {
            StepKind::Enter { closing } => (
                step.head,
                Vec::new(),
                self.scratch.text(closing).text().to_vec(),
            ),
            StepKind::Pair => {
                if let Some(head) = self.only_text(step.head, step.tail)? {
                    (step.tail, head.to_vec(), Vec::new())
                } else if let Some(tail) = self.only_text(step.tail, step.head)? {
                    (step.head, Vec::new(), tail.to_vec())
                } else {
                    return Ok(false);
                }
            }
            StepKind::End | StepKind::Arrange(_) | StepKind::Fill => return Ok(false),
        };
        self.before.extend(self.scratch.text(step.text).text());
        self.before.extend(before);
        self.after.extend(after.into_iter().rev());
        self.inner = inner;
        self.repeat()?;
        if self.before.len() + self.after.len() > limits::OBJECT_BYTES {
            return Err(limits::object_too_long());
        }
        Ok(true)
    }
}

impl Library {
    /// An empty library, and a state of this one in it.
    fn emptied_with(&self, state: StateId) -> (Self, StateId) {
        let mut plan = self.plan.emptied();
        let state = plan.adopt(&self.plan, state);
        (Self::new(plan, self.notation.clone(), 1), state)
    }

    /// The one step of a state, carried on to the next choice; none if the state is short or has a
    /// choice itself.
    pub(super) fn long_step(&mut self, state: StateId) -> Result<Option<Step>> {
        if !is_forced(&mut self.plan, state)? {
            return Ok(None);
        }
        let grammar = &self.plan.grammar;
        let may_repeat = !grammar.ids().any(|id| {
            matches!(
                grammar.production(id),
                Production::Restrict(..) | Production::FreeTree(_)
            )
        });
        let (scratch, inner) = self.emptied_with(state);
        let mut stretch = ForcedStretch {
            scratch,
            inner,
            before: Vec::new(),
            after: Vec::new(),
            texts: FxHashMap::default(),
            met: may_repeat.then(FxHashMap::default),
        };
        if !stretch.advance()? {
            return Ok(None);
        }
        while stretch.advance()? {
            if stretch.scratch.plan.is_full() {
                (stretch.scratch, stretch.inner) = stretch.scratch.emptied_with(stretch.inner);
                stretch.texts.clear();
            }
        }
        let inner = self.plan.adopt(&stretch.scratch.plan, stretch.inner);
        self.look(inner)?;
        stretch.after.reverse();
        Ok(Some(Step {
            text: self.intern(&stretch.before),
            action: StepKind::Enter {
                closing: self.intern(&stretch.after),
            },
            head: inner,
            tail: inner,
            head_labels: 0,
            split: Split::default(),
        }))
    }
}
