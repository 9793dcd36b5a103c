//! From classes to series: the dispatcher over constructors.
//!
//! Labelled and unlabelled classes share every formula. In the labelled universe no symmetry fixes an object with labels,
//! so A(z^k) for k > 1 keeps only its constant term.

use rustc_hash::FxHashMap;

use super::derivatives::differentiate;
use super::program::{ONE, Program, Progression, Series, Weights, ZERO};
use super::rational::{Operators, is_like_sequence};
use crate::base::constructor::{Container, Repeats, Symmetry};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::{self, Size};
use crate::base::token::AtomId;
use crate::language::card::Card;
use crate::language::spec::{ClassId, Grade, Grading, Grammar, MANY, Production};

/// A series that can be asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Class(ClassId),
    /// A collection that the specification need not mention.
    Collection(Container, ClassId, Card),
    /// The factors of a product from this one on.
    Factors(ClassId, u32),
    /// For a class of cycles: the sequences of as many components, with an atom of the first pointed at.
    PointedWords(ClassId),
    /// The objects of a class, each weighted by a power, up to 2, of its number of an atom or marker.
    /// The targets beside it are of the same class and atom.
    Moment(ClassId, AtomId, u32),
}

/// The components of a collection: a whole class, or a part of one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Components {
    pub series: Series,
    pub class: Option<ClassId>,
}

pub(super) struct Compiler<'a> {
    pub grammar: &'a Grammar,
    pub grading: &'a Grading,
    pub program: Program,
    classes: FxHashMap<ClassId, Series>,
    pending: Vec<ClassId>,
    pub control: &'a Control,
    pub operators: Operators,
    /// A series times a rational class, by the dilation of the class.
    pub applied: FxHashMap<(Series, ClassId, u32), Series>,
    /// All collections of one kind over some components.
    pub unbounded: FxHashMap<(Symmetry, Series), Series>,
    /// A series times all the sequences of some components.
    pub prefixed: FxHashMap<(Series, Series), Series>,
    /// For a period: the sets of two or more components, by the residue of their number.
    pub by_residue: FxHashMap<(Repeats, Series, u32), Vec<Series>>,
    /// The sets of each number of components, as far as they have been needed.
    pub by_cardinality: FxHashMap<(Repeats, Series), Vec<Series>>,
    /// A part of an outer class, with the objects of a series in its slots.
    pub filled: FxHashMap<(ClassId, Series), Series>,
    /// The collections that are targets, by their condition.
    rests: FxHashMap<(Container, ClassId, Card), Series>,
    /// While the targets are compiled, if they are the rests of one collection: the bound of the first.
    pub highest_rest: u32,
}

/// The greatest number of components whose sets a condition may need.
pub(super) fn bound_of(card: Card) -> u32 {
    if card.is_bounded() || card.has_holes() {
        card.max
    } else {
        card.min
    }
}

pub(super) fn compile(
    grammar: &Grammar,
    grading: &Grading,
    targets: &[Target],
    last: Size,
    control: &Control,
) -> Result<Program> {
    // No number of marks is cut off.
    let marked = match targets.first() {
        Some(&Target::Moment(_, atom, _)) => {
            Some(Grading::new(grammar, vec![(atom, u32::MAX >> 1)])?)
        }
        _ => None,
    };
    let grading = marked.as_ref().unwrap_or(grading);
    let mut compiler = Compiler {
        grammar,
        grading,
        program: Program::new(last),
        classes: FxHashMap::default(),
        pending: Vec::new(),
        control,
        operators: Operators::new(grammar),
        applied: FxHashMap::default(),
        unbounded: FxHashMap::default(),
        prefixed: FxHashMap::default(),
        by_residue: FxHashMap::default(),
        by_cardinality: FxHashMap::default(),
        filled: FxHashMap::default(),
        rests: FxHashMap::default(),
        highest_rest: match targets {
            &[Target::Collection(_, _, card), _, ..] => bound_of(card),
            _ => 0,
        },
    };
    // The shortest rest goes first, so that each of the others is one component more.
    for &target in targets.iter().rev() {
        let series = match target {
            Target::Class(class) | Target::Moment(class, ..) => compiler.class(class),
            Target::PointedWords(class) => {
                let (_, component, card) = grammar.collection(class);
                let components = Components {
                    series: compiler.class(component),
                    class: Some(component),
                };
                let pointed = compiler.program.point(components.series);
                compiler.before_sequences(pointed, components, card.after(1))?
            }
            Target::Collection(kind, component, card) => compiler.rest(kind, component, card)?,
            Target::Factors(product, first) => {
                compiler.product_of(&grammar.production(product).operands()[first as usize..])
            }
        };
        compiler.program.targets.push(series);
        compiler.make_room(0)?;
    }
    compiler.program.targets.reverse();
    compiler.highest_rest = 0;
    while let Some(class) = compiler.pending.pop() {
        let series = compiler
            .definition(class)
            .map_err(|error| error.or_at(&grammar.origin(class).span, "in this class"))?;
        compiler.program.define(compiler.classes[&class], &[series]);
    }
    if let Some(&Target::Moment(_, atom, _)) = targets.first() {
        let derivatives = differentiate(&mut compiler.program, grading, atom)?;
        for (series, target) in compiler.program.targets.iter_mut().zip(targets) {
            if let Target::Moment(_, _, power) = *target {
                *series = derivatives[*series as usize][power as usize];
            }
        }
    }
    compiler.program.schedule()?;
    Ok(compiler.program)
}

impl Compiler<'_> {
    pub fn class(&mut self, class: ClassId) -> Series {
        if let Some(&series) = self.classes.get(&class) {
            return series;
        }
        let facts = self.grammar.facts(class);
        let series = self.program.declare(facts.valuation, facts.degree);
        if series != ZERO {
            self.pending.push(class);
        }
        self.classes.insert(class, series);
        series
    }

    /// Fails if the program, with so many operations more, is too long or too large, or if the user
    /// has asked to stop.
    pub fn make_room(&self, operations: u64) -> Result<()> {
        if self.program.nodes.len() as u64 + operations > limits::OPERATIONS as u64 {
            return Err(Error::limit(format!(
                "counting needs more series than the limit of {}",
                limits::OPERATIONS
            ))
            .help("use a smaller card bound or a smaller size"));
        }
        self.control.check()?;
        self.control
            .reserve(self.program.bytes(operations), "preparing this count")
    }

    /// The grade of a class that is one atom, slot, marker or empty object; `Some(None)` if the content forbids it.
    pub fn leaf(&self, class: ClassId) -> Option<Option<Grade>> {
        let size = Grade::of_size(self.grammar.facts(class).valuation);
        match *self.grammar.production(class) {
            Production::Epsilon | Production::Slot => Some(Some(size)),
            Production::Atom(atom) => Some(self.grading.marks_of(atom).map(|marks| size + marks)),
            _ => None,
        }
    }

    fn definition(&mut self, class: ClassId) -> Result<Series> {
        self.make_room(0)?;
        Ok(match self.grammar.production(class) {
            Production::Union(branches) => {
                let branches: Vec<Series> =
                    branches.iter().map(|&branch| self.class(branch)).collect();
                self.program.sum(branches)
            }
            Production::Product(factors) => self.product_of(factors),
            Production::Collection(..) => {
                let (kind, component, card) = self.grammar.collection(class);
                self.collection(
                    kind,
                    component,
                    card,
                    self.operators.is_above(class, component),
                )?
            }
            Production::Restrict(inner, sizes) => {
                let series = self.class(*inner);
                self.with_sizes(series, *sizes, 1)
            }
            Production::Subst { inner, outer } => self.substitution(class, *inner, *outer)?,
            Production::FreeTree(_) => self.free_trees(class),
            Production::Epsilon | Production::Atom(_) | Production::Slot => {
                self.times(ONE, class, 1)
            }
        })
    }

    /// The terms whose size is `unit` times a number that the card allows.
    fn with_sizes(&mut self, series: Series, card: Card, unit: Size) -> Series {
        if !card.has_holes() {
            return self.program.window(
                series,
                card.min.saturating_mul(unit),
                card.max.saturating_mul(unit),
            );
        }
        let counts = self
            .grammar
            .conditions
            .members(card, self.program.last / unit);
        self.program.keep(series, counts.map(|count| count * unit))
    }

    /// The most components that an object up to the last size can have.
    pub fn most_components(&self, components: Components) -> u32 {
        let (valuation, _) = self.program.range(components.series);
        self.program
            .last
            .checked_div(valuation)
            .unwrap_or(Card::UNBOUNDED)
    }

    /// A collection that is a target. A sequence, or a labelled set, is a first component and a
    /// shorter rest.
    fn rest(&mut self, kind: Container, component: ClassId, card: Card) -> Result<Series> {
        let is_ordered = kind.symmetry() == Symmetry::Ordered;
        let is_labelled_set =
            self.grammar.labelled && matches!(kind.symmetry(), Symmetry::Unordered(_));
        let shorter = self.rests.get(&(kind, component, card.after(1))).copied();
        let series = match shorter.filter(|_| !self.grammar.facts(component).is_nullable()) {
            Some(shorter) if is_ordered || is_labelled_set => {
                let components = Components {
                    series: self.class(component),
                    class: Some(component),
                };
                let non_empty = if is_ordered {
                    self.times_repeated(shorter, components, 1)
                } else {
                    let pointed = self.program.point(components.series);
                    let product = self.program.product(pointed, shorter);
                    self.program.unpoint(product)
                };
                self.program.sum([
                    non_empty,
                    if self.grammar.allows(card, 0) {
                        ONE
                    } else {
                        ZERO
                    },
                ])
            }
            _ => self.collection(kind, component, card, true)?,
        };
        self.rests.insert((kind, component, card), series);
        Ok(series)
    }

    /// A collection `is_above` its components if they do not rest on it.
    fn collection(
        &mut self,
        kind: Container,
        component: ClassId,
        card: Card,
        is_above: bool,
    ) -> Result<Series> {
        let facts = self.grammar.facts(component);
        let most = self
            .program
            .last
            .checked_div(facts.valuation)
            .unwrap_or(card.max);
        if facts.valuation == 0 && card.has_holes() && card.is_bounded() {
            self.make_room(card.max.into())?;
        }
        let searched = if facts.valuation == 0 && !card.is_bounded() {
            self.program.last + facts.nulls
        } else {
            most
        };
        let Some(mut card) = self.grammar.conditions.tightened(card, searched) else {
            return Ok(ZERO);
        };
        let series = if card.max > 0 {
            self.class(component)
        } else {
            ZERO
        };
        if series == ZERO {
            return Ok(if card.min == 0 { ONE } else { ZERO });
        }
        let components = Components {
            series,
            class: Some(component),
        };
        // Where all components have one size, a condition on their number is one on the size. The
        // class must not be recursive, since the series without the condition may rest on itself.
        let has_one_size = facts.valuation == facts.degree
            && facts.valuation > 0
            && kind.symmetry() != Symmetry::Permuted;
        if has_one_size && !self.operators.is_recursive[component.index()] {
            let all =
                self.allowed_collections(kind, components, Card::at_least(card.min.min(1)))?;
            return Ok(self.with_sizes(all, card, facts.valuation));
        }
        // A bound that only says that the objects run out is as good as none, and much dearer.
        let takes_all = kind.symmetry() == Symmetry::Unordered(Repeats::Forbidden)
            && !self.grammar.labelled
            && !self.operators.is_recursive[component.index()]
            && facts.total < MANY
            && card.max >= facts.total
            && !card.has_holes();
        if facts.valuation > 0
            && (card.max >= most || takes_all)
            && card.max > 1
            && kind.symmetry() != Symmetry::Permuted
        {
            card.max = Card::UNBOUNDED;
        }
        if let Symmetry::Unordered(repeats) = kind.symmetry()
            && is_above
            && facts.valuation > 0
            && !is_like_sequence(self.grammar, kind, component)
            && let Some(sets) = self.sets_in_advance(kind, repeats, component, card)?
        {
            return Ok(sets);
        }
        self.allowed_collections(kind, components, card)
    }

    fn allowed_collections(
        &mut self,
        kind: Container,
        components: Components,
        card: Card,
    ) -> Result<Series> {
        let component = components
            .class
            .expect("a collection's components are a whole class");
        self.collections_like(kind, component, components, card)
    }

    /// The collections of some components, which have as many objects of size 0 as the class `component`.
    pub fn collections_like(
        &mut self,
        kind: Container,
        component: ClassId,
        components: Components,
        card: Card,
    ) -> Result<Series> {
        let symmetry = if is_like_sequence(self.grammar, kind, component) {
            Symmetry::Ordered
        } else {
            kind.symmetry()
        };
        match symmetry {
            Symmetry::Ordered => self.sequences(components, card),
            Symmetry::Unordered(repeats) => self.sets(
                repeats,
                components,
                card,
                self.grammar.facts(component).nulls,
            ),
            Symmetry::Cyclic(necklace) => self.necklaces(necklace, components, card),
            Symmetry::Permuted => {
                let group = self.grammar.group_of(kind).expect("an orbit has a group");
                self.orbits(group, components, self.grammar.facts(component).nulls)
            }
        }
    }

    /// The objects that a symmetry with cycles of this length fixes: A(z^k).
    pub fn repeated(&mut self, series: Series, times: u32) -> Series {
        let fixed = if self.grammar.labelled && times > 1 {
            self.program.window(series, 0, 0)
        } else {
            series
        };
        self.program.dilate(fixed, times)
    }

    /// Σ weight(k)·[`Self::repeated`] over some k, for a series with no constant term.
    pub fn all_repeats(
        &mut self,
        series: Series,
        weights: Weights,
        repeats: Progression,
    ) -> Series {
        match (self.grammar.labelled, repeats.from) {
            (true, 1) => series,
            (true, _) => ZERO,
            (false, _) => self.program.divisor_sum(series, weights, repeats),
        }
    }
}
