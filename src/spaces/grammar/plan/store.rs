//! The states of a plan, with what has been found of each.

use std::sync::Arc;

use indexmap::IndexSet;
use num_bigint::BigUint;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::key::{Alternative, EMPTY, Key, Split, StateId};
use super::long_counts::LongCounts;
use super::series::Counts;
use crate::base::constructor::{Repeats, Symmetry};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::{Size, deep};
use crate::language::spec::{ClassId, Grade, Grading, Grammar, MarkBounds, Production};
use crate::math::gaussian::GaussianBinomial;

/// Counts up to this are always known exactly; it is also the most entries in a table of texts.
pub const SMALL: u32 = 1024;
/// Bytes that a state takes with its entry in the index and its first alternatives, roughly.
pub(super) const STATE_BYTES: f64 = 400.0;

pub(super) struct State {
    pub(super) key: Key,
    /// The class, if the state holds all its objects of one grade.
    pub(super) whole: Option<ClassId>,
    pub(super) alternatives: Vec<Alternative>,
    pub(super) cursor: Exploration,
    pub(super) capped: Option<u32>,
    pub(super) exact: Option<BigUint>,
    /// The rank that follows each alternative, as far as a seek has needed it.
    pub(super) ends: Vec<BigUint>,
}

pub struct Plan {
    pub grammar: Arc<Grammar>,
    pub grading: Arc<Grading>,
    pub control: Control,
    pub counts: Arc<Counts>,
    /// It exceeds the number of distinct components that a `PowerSet` can ask for.
    pub(super) cap: u32,
    pub(super) states: Vec<State>,
    pub(super) ids: FxHashMap<Key, StateId>,
    pub(super) mark_bounds: Vec<MarkBounds>,
    /// For each product: the least and greatest size of the factors from each one on.
    pub(super) suffixes: FxHashMap<ClassId, Vec<(Size, Size)>>,
    pub(super) component_sizes: FxHashMap<ClassId, ComponentSizes>,
    pub(super) even_sizes: FxHashMap<ClassId, Option<EvenSizes>>,
    pub(super) words: WordCounts,
    pub(super) fixed: FixedWordCounts,
    pub(super) long: LongCounts,
    pub(super) bytes: f64,
}

impl Plan {
    pub fn new(counts: &Arc<Counts>, control: &Control) -> Self {
        let (grammar, grading) = (Arc::clone(&counts.grammar), Arc::clone(&counts.grading));
        let distinct = grammar
            .ids()
            .filter_map(|id| match *grammar.production(id) {
                Production::Collection(kind, component, _)
                    if kind.symmetry() == Symmetry::Unordered(Repeats::Forbidden) =>
                {
                    Some(counts.last.max(grammar.facts(component).nulls))
                }
                _ => None,
            });
        let mut plan = Self {
            cap: distinct.fold(SMALL, u32::max) + 1,
            mark_bounds: if grading.is_plain() {
                Vec::new()
            } else {
                grading.bounds(&grammar)
            },
            long: LongCounts::new(grading.is_plain(), control),
            grammar,
            grading,
            control: control.clone(),
            counts: Arc::clone(counts),
            states: Vec::new(),
            ids: FxHashMap::default(),
            suffixes: FxHashMap::default(),
            component_sizes: FxHashMap::default(),
            even_sizes: FxHashMap::default(),
            words: WordCounts::default(),
            fixed: FixedWordCounts::default(),
            bytes: 0.0,
        };
        let empty = plan.intern(Key::Empty);
        debug_assert_eq!(empty, EMPTY);
        plan
    }

    pub(super) fn intern(&mut self, key: Key) -> StateId {
        *self.ids.entry(key).or_insert_with(|| {
            self.bytes += STATE_BYTES;
            self.states.push(State {
                key,
                whole: None,
                alternatives: Vec::new(),
                cursor: Exploration::At(Position::default()),
                capped: None,
                exact: None,
                ends: Vec::new(),
            });
            self.states.len() as StateId - 1
        })
    }

    /// Keeps their room. Only for a plan that has no exact counts, and whose states nobody holds.
    pub(super) fn forget_states(&mut self) {
        self.states.clear();
        self.ids.clear();
        self.bytes = 0.0;
        self.intern(Key::Empty);
    }

    pub fn key(&self, state: StateId) -> Key {
        self.states[state as usize].key
    }

    /// The memory that the plan holds, roughly.
    pub fn bytes(&self) -> f64 {
        self.bytes
    }

    /// Fails if the user has asked to stop, or the plan has outgrown the memory.
    pub(super) fn check(&self) -> Result<()> {
        self.control.check()?;
        self.control
            .reserve(self.bytes, "ordering the objects of this size")
    }

    /// The non-empty alternative at this place.
    pub fn alternative(&mut self, state: StateId, index: usize) -> Result<Option<Alternative>> {
        while self.states[state as usize].alternatives.len() <= index && !self.is_complete(state) {
            self.check()?;
            let Exploration::At(mut position) =
                std::mem::replace(&mut self.states[state as usize].cursor, Exploration::Busy)
            else {
                return Err(Error::internal(
                    "the objects of one size depend on themselves",
                ));
            };
            let found = deep(|| self.next_alternative(self.key(state), &mut position));
            let state = &mut self.states[state as usize];
            state.cursor = if matches!(found, Ok(None)) {
                Exploration::Done
            } else {
                Exploration::At(position)
            };
            state.alternatives.extend(found?);
            self.bytes += 1.5 * size_of::<Alternative>() as f64;
        }
        Ok(self.states[state as usize].alternatives.get(index).copied())
    }

    /// Whether all the alternatives of a state have been found.
    pub fn is_complete(&self, state: StateId) -> bool {
        matches!(self.states[state as usize].cursor, Exploration::Done)
    }

    pub fn split(&self, state: StateId, head: StateId) -> Split {
        let (key, taken) = (self.key(state), self.key(head).grade().size());
        if !self.grammar.labelled || key.grade().size() == 0 {
            return Split::default();
        }
        // The first component of a set or a cycle holds the least label.
        let fixed = u32::from(matches!(key, Key::Blocks { .. } | Key::Class { .. }));
        Split {
            fixed,
            among: key.grade().size() - fixed,
            chosen: taken - fixed,
        }
    }
}

#[derive(Default)]
pub(super) struct ComponentSizes {
    /// For a size, the greatest one up to it that has objects, or 0.
    pub(super) floors: FxHashMap<Size, Size>,
    /// Entry s is the number of all the objects of sizes 1 to s, and their size together, as far as
    /// it was needed.
    pub(super) masses: Vec<(u64, u64)>,
}

/// Components that are one of each of so many evenly spaced sizes.
pub(super) struct EvenSizes {
    pub least: usize,
    pub step: usize,
    pub sizes: usize,
    /// For the upper bounds on their number, and for the lower ones, which each change little from one count to the next.
    pub binomials: [GaussianBinomial; 2],
}

/// How far the search for a state's alternatives has come.
pub enum Exploration {
    At(Position),
    Busy,
    Done,
}

#[derive(Default)]
pub struct Position {
    pub(super) step: u64,
    /// The candidates of the step before that are not tried yet, the next one last.
    pub(super) waiting: Vec<Alternative>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum WordLength {
    /// Words of exactly so many components.
    Exactly(u32),
    /// Words of any length, mixed with so many pooled places.
    Around(u32),
}

/// Numbers of words, by the class of their components, the bound on them, their length and their grade.
pub(super) type WordCounts = FxHashMap<(ClassId, Grade, WordLength, Grade), BigUint>;

/// A list of cycles: a place in [`FixedWordCounts::lists`], or none for the empty list.
pub type CycleList = Option<usize>;

#[derive(Default)]
pub(super) struct FixedWordCounts {
    /// The length of a list's first cycle, and the rest of it.
    pub(super) lists: IndexSet<(u32, CycleList), FxBuildHasher>,
    /// By the class of the components, the bound on them, the cycles and the grade.
    pub(super) words: FxHashMap<(ClassId, Grade, usize, Grade), BigUint>,
    /// For the orbits of a class and a grade: the words that each term of the index fixes, times its
    /// elements, as far as draws have needed them.
    pub(super) weights: FxHashMap<(ClassId, Grade), Vec<BigUint>>,
}
