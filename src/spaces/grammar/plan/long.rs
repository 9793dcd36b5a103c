//! The capped counts of classes whose recursion is as deep as their size.
//!
//! From the top down, each size keeps some states and a stretch of stack until the bottom is
//! reached. So once a recursion is seen to be deep, its counts are found from the bottom up, in a
//! second plan that is emptied as it goes. Only the counts are kept.

use std::sync::Arc;

use super::key::{Key, Lead, StateId};
use super::long_counts::LongShape;
use super::store::Plan;
use crate::base::control::FastPath;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::language::card::Card;
use crate::language::spec::Grade;

/// So many long states of one shape inside each other are deep. Speed only.
const DEEP: u32 = 500;
/// A plan that forgets is emptied at so many states, so that it stays in the cache. Speed only.
const SCRATCH_STATES: u32 = 4000;

impl Plan {
    pub fn is_long(&self, state: StateId) -> bool {
        self.key(state).grade().size() >= self.long.from
    }

    #[inline]
    pub fn long_shape(&self, state: StateId) -> Option<LongShape> {
        match (self.states[state as usize].whole, self.key(state)) {
            _ if !self.is_long(state) => None,
            (Some(class), _) => Some(LongShape::Whole(class)),
            (
                None,
                Key::Items {
                    class,
                    card: Card::ANY,
                    lead: Lead::Later,
                    ..
                },
            ) => Some(LongShape::Rest(class)),
            (None, _) => None,
        }
    }

    pub(super) fn capped_of_long(&mut self, state: StateId, shape: LongShape) -> Result<u32> {
        let size = self.key(state).grade().size();
        let depth = self.long.open.get(&shape).copied().unwrap_or(0);
        if !self.long.is_bottom_up && depth >= self.control.threshold(FastPath::Chains, DEEP, 1) {
            self.count_upwards(shape, size)?;
        }
        if let Some(count) = self.known_capped(shape, size) {
            return Ok(count);
        }
        self.long.open.insert(shape, depth + 1);
        let count = self.capped_anew(state);
        self.long.open.insert(shape, depth);
        count
    }

    /// The capped count, if it has been found from the bottom up.
    #[inline]
    pub fn known_capped(&self, shape: LongShape, size: Size) -> Option<u32> {
        *self.long.capped.get(&shape)?.get(size as usize)?
    }

    pub fn of_shape(&mut self, shape: LongShape, size: Size) -> Result<StateId> {
        let grade = Grade::of_size(size);
        match shape {
            LongShape::Whole(class) => self.class(class, grade),
            LongShape::Rest(class) => Ok(self.items(class, Card::ANY, grade, Lead::Later)),
        }
    }

    /// A plan with no states, which knows the counts of long ones.
    pub fn emptied(&self) -> Self {
        let mut plan = Self::new(&self.counts, &self.control);
        plan.long.capped = Arc::clone(&self.long.capped);
        plan
    }

    pub fn is_full(&self) -> bool {
        let most = self.control.threshold(FastPath::Chains, SCRATCH_STATES, 8);
        self.states.len() > most as usize + 4 * self.grammar.len()
    }

    /// The state of this plan that is one of another plan, and no group.
    pub fn adopt(&mut self, other: &Self, state: StateId) -> StateId {
        debug_assert!(!matches!(other.key(state), Key::Group { .. }));
        let own = self.intern(other.key(state));
        let whole = &mut self.states[own as usize].whole;
        *whole = whole.or(other.states[state as usize].whole);
        own
    }

    fn count_upwards(&mut self, shape: LongShape, last: Size) -> Result<()> {
        let mut size = self.long.capped.get(&shape).map_or(0, Vec::len) as Size;
        if size > last {
            return Ok(());
        }
        let mut scratch = self.emptied();
        scratch.long.is_bottom_up = true;
        // The counts of small sizes are kept too, or each emptying would find them again.
        scratch.long.from = 0;
        while size <= last {
            while size <= last && !scratch.is_full() {
                let state = scratch.of_shape(shape, size)?;
                scratch.capped(state)?;
                size += 1;
            }
            // With one owner the table grows in place.
            scratch.long.capped = Arc::default();
            self.keep_counts(&scratch);
            self.check()?;
            scratch.long.capped = Arc::clone(&self.long.capped);
            scratch.forget_states();
        }
        Ok(())
    }

    fn keep_counts(&mut self, scratch: &Self) {
        let kept = Arc::make_mut(&mut self.long.capped);
        for (id, state) in (0..).zip(&scratch.states) {
            if let (Some(shape), Some(count)) = (scratch.long_shape(id), state.capped) {
                let (counts, size) = (
                    kept.entry(shape).or_default(),
                    state.key.grade().size() as usize,
                );
                if counts.len() <= size {
                    self.bytes += ((size + 1 - counts.len()) * size_of::<Option<u32>>()) as f64;
                    counts.resize(size + 1, None);
                }
                counts[size] = Some(count);
            }
        }
    }
}
