//! The series that an analysis is about.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::base::constructor::{Repeats, Symmetry};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::{self, Size};
use crate::language::spec::{ClassId, Grammar, INFINITE, Production};
use crate::math::exact::{Fraction, lowest_terms};
use crate::math::graph::components;
use crate::series::{Request, Target};

pub enum Generating {
    Class(Arc<Grammar>),
    /// An ordinary generating function.
    Rational(Fraction),
}

impl Generating {
    pub(super) fn is_labelled(&self) -> bool {
        matches!(self, Self::Class(grammar) if grammar.labelled)
    }

    /// Of every size up to the last.
    pub(super) fn counts(&self, last: Size, control: &Control) -> Result<Vec<BigInt>> {
        Ok(match self {
            Self::Class(grammar) => {
                let counts =
                    Request::plain_terms(grammar, Target::Class(grammar.root), last, control)?;
                counts.into_iter().map(BigInt::from).collect()
            }
            Self::Rational(fraction) => {
                let terms = fraction.terms(last as usize + 1, control)?;
                terms.iter().map(BigRational::to_integer).collect()
            }
        })
    }

    /// The coefficients of the series up to the last size.
    pub(super) fn coefficients(&self, last: Size, control: &Control) -> Result<Vec<BigRational>> {
        Ok(coefficients_of(
            self.counts(last, control)?,
            self.is_labelled(),
        ))
    }
}

pub fn coefficients_of(counts: Vec<impl Into<BigInt>>, is_labelled: bool) -> Vec<BigRational> {
    let (mut coefficients, mut labellings) = (Vec::new(), BigInt::ONE);
    for (size, count) in counts.into_iter().enumerate() {
        if is_labelled {
            labellings *= size.max(1);
            coefficients.push(lowest_terms(&count.into(), &labellings));
        } else {
            coefficients.push(count.into().into());
        }
    }
    coefficients
}

/// About the largest size at which a power or a bound of the specification first shows. The counts
/// below it may say nothing of those above, and a difference as small as z to that power may matter.
pub fn largest_constant(grammar: &Grammar) -> Size {
    let mut onsets: Vec<Size> = grammar
        .ids()
        .map(|class| grammar.facts(class).valuation)
        .collect();
    let mut largest = 1;
    for part in components(
        grammar.len(),
        grammar.edges(|class| grammar.production(class).operands()),
    ) {
        // Within a recursion, each class stands for its least size.
        let own: Vec<Size> = part
            .iter()
            .map(|&class| onset(grammar, ClassId(class), &onsets))
            .collect();
        let most = own.into_iter().max().unwrap_or(0);
        for class in part {
            onsets[class as usize] = most;
        }
        largest = largest.max(most);
    }
    largest
}

fn onset(grammar: &Grammar, class: ClassId, onsets: &[Size]) -> Size {
    let threshold = |card| match grammar.conditions.periodicity(card) {
        Some((from, period)) => u64::from(from) + u64::from(period),
        None if card.is_bounded() => u64::from(card.max) + 1,
        None => card.min.into(),
    };
    let (facts, production) = (grammar.facts(class), grammar.production(class));
    let of = |operand: ClassId| {
        if grammar.facts(operand).has_no_size() {
            0
        } else {
            u64::from(onsets[operand.index()])
        }
    };
    let operands = production.operands().into_iter().map(of);
    let onset = match *production {
        _ if facts.has_no_size() => 0,
        _ if facts.degree != INFINITE => facts.degree.into(),
        Production::Product(_) => operands.sum(),
        Production::Collection(kind, component, card) => {
            let (number, unit) = (
                threshold(card).min(limits::SIZE.into()),
                u64::from(grammar.facts(component).valuation.clamp(1, limits::SIZE)),
            );
            // Distinct components may have a size each.
            let is_distinct =
                kind.symmetry() == Symmetry::Unordered(Repeats::Forbidden) && !grammar.labelled;
            let least = if is_distinct {
                number * number / 2 * unit.max(of(component).min(limits::SIZE.into()))
            } else {
                (number.max(1) - 1) * unit
            };
            least
                + u64::from(card.min.clamp(1, limits::SIZE)) * of(component).saturating_sub(unit)
                + unit
        }
        Production::Restrict(inner, sizes) => threshold(sizes).max(of(inner)),
        Production::Subst { inner, outer } => of(inner).max(1) * of(outer).max(1),
        _ => operands.max().unwrap_or(0),
    };
    onset.min(limits::SIZE.into()) as Size
}
