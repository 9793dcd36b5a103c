//! The rational functions of unlabelled classes.
//!
//! The specification bounds the degrees, so that twice as many counts prove the function.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::base::constructor::{Container, Symmetry};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::{CLOSED_DEGREE, Size};
use crate::language::card::Card;
use crate::language::spec::{ClassId, Grammar, INFINITE, MANY, Production};
use crate::math::exact::{Fraction, Poly};
use crate::math::graph::components;
use crate::math::recurrence::rational_function;
use crate::series::rational::is_like_sequence;
use crate::series::{Request, Target};

/// Bounds on the degrees of a numerator and a denominator. As doubles they cannot overflow.
#[derive(Clone, Copy, Default)]
pub struct Heights {
    pub above: f64,
    pub below: f64,
}

impl Heights {
    pub fn of_polynomial(degree: f64) -> Self {
        Self {
            above: degree,
            below: 0.0,
        }
    }

    pub fn both(degree: f64) -> Self {
        Self {
            above: degree,
            below: degree,
        }
    }

    pub fn most(self) -> f64 {
        self.above.max(self.below)
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            above: f64::max(self.above + other.below, other.above + self.below),
            below: self.below + other.below,
        }
    }

    pub fn times(self, other: Self) -> Self {
        Self {
            above: self.above + other.above,
            below: self.below + other.below,
        }
    }

    /// Of 1/(1 − a).
    pub fn geometric(self) -> Self {
        Self {
            above: self.below,
            below: self.most(),
        }
    }

    /// Of a polynomial of some degree in this.
    pub fn in_polynomial(self, degree: f64) -> Self {
        Self {
            above: degree * self.most(),
            below: degree * self.below,
        }
    }
}

pub fn too_high_a_degree() -> Error {
    Error::limit(format!(
        "this generating function may have a degree past the limit of {CLOSED_DEGREE}"
    ))
    .help("use smaller powers and card bounds, or count a range of sizes")
}

pub struct Rationals<'a> {
    grammar: &'a Grammar,
    /// Present for each class that is seen to be rational.
    heights: Vec<Option<Heights>>,
    known: RefCell<FxHashMap<ClassId, Fraction>>,
}

impl<'a> Rationals<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut rationals = Self {
            grammar,
            heights: vec![None; grammar.len()],
            known: RefCell::default(),
        };
        if grammar.labelled {
            return rationals;
        }
        for part in components(
            grammar.len(),
            grammar.edges(|id| grammar.production(id).operands()),
        ) {
            let mut members: Vec<ClassId> = part.into_iter().map(ClassId).collect();
            members.sort_unstable();
            let shared = match members[..] {
                [only] => rationals.of_production(only),
                _ => rationals.of_linear_system(&members),
            };
            for member in members {
                let facts = grammar.facts(member);
                rationals.heights[member.index()] = match facts.degree {
                    INFINITE => shared,
                    degree => Some(Heights::of_polynomial(degree.into())),
                };
            }
        }
        rationals
    }

    pub fn heights(&self, class: ClassId) -> Option<Heights> {
        self.heights[class.index()]
    }

    /// The function of a class, if it is seen to be rational and its degree is within the limit.
    pub fn fraction(&self, class: ClassId, control: &Control) -> Result<Option<Fraction>> {
        let Some(heights) = self
            .heights(class)
            .filter(|heights| heights.most() <= CLOSED_DEGREE as f64)
        else {
            return Ok(None);
        };
        if let Some(known) = self.known.borrow().get(&class) {
            return Ok(Some(known.clone()));
        }
        let terms = |last: f64| {
            Request::plain_terms(self.grammar, Target::Class(class), last as Size, control)
        };
        let fraction: Fraction = if heights.below == 0.0 {
            Poly::new(terms(heights.above)?.into_iter().map(Into::into).collect()).into()
        } else {
            rational_function(terms(2.0 * heights.most() + 2.0)?, control)?.into()
        };
        self.known.borrow_mut().insert(class, fraction.clone());
        Ok(Some(fraction))
    }

    /// By Cramer's rule, the degrees of the rows add up.
    fn of_linear_system(&self, members: &[ClassId]) -> Option<Heights> {
        let mut total = 0.0;
        for &member in members {
            let production = self.grammar.production(member);
            let (inside, outside): (Vec<ClassId>, _) = production
                .operands()
                .into_iter()
                .partition(|operand| members.binary_search(operand).is_ok());
            match production {
                Production::Union(_) => {}
                Production::Product(_) if inside.len() == 1 => {}
                Production::Collection(_, _, card) if card.max <= 1 => {}
                _ => return None,
            }
            for operand in outside {
                total += self.heights(operand)?.most();
            }
        }
        Some(Heights::both(total))
    }

    fn of_production(&self, class: ClassId) -> Option<Heights> {
        let (mut heights, production) = (Heights::default(), self.grammar.production(class));
        match *production {
            Production::Union(ref branches) => {
                let mut distinct = branches.clone();
                distinct.sort_unstable();
                distinct.dedup();
                for branch in distinct {
                    heights = heights.plus(self.heights(branch)?);
                }
            }
            Production::Product(ref factors) => {
                for &factor in factors {
                    heights = heights.times(self.heights(factor)?);
                }
            }
            Production::Collection(..) => {
                let (kind, component, card) = self.grammar.collection(class);
                heights = self.of_collection(kind, component, card)?;
            }
            Production::Restrict(inner, sizes) => {
                let (from, period) = self.grammar.conditions.periodicity(sizes)?;
                let inner = self.heights(inner)?;
                let below = f64::from(period) * inner.below;
                heights = Heights {
                    above: below + inner.above + f64::from(from) + f64::from(period),
                    below,
                };
            }
            Production::Subst { inner, outer } => {
                heights = Heights::both(self.heights(inner)?.most() * self.heights(outer)?.most());
            }
            Production::FreeTree([rooted, halves]) => {
                let planted = self.heights(self.grammar.tree_classes(class).planted)?;
                heights = self
                    .heights(rooted)?
                    .plus(self.heights(halves)?)
                    .plus(planted.times(planted));
            }
            Production::Epsilon | Production::Atom(_) | Production::Slot => {}
        }
        Some(heights)
    }

    fn of_collection(&self, kind: Container, component: ClassId, card: Card) -> Option<Heights> {
        let (each, facts) = (self.heights(component)?, self.grammar.facts(component));
        let is_sequence = is_like_sequence(self.grammar, kind, component);
        if card.is_bounded() {
            let most = f64::from(card.max);
            // A symmetry has at most most/k cycles of length k, and each brings the denominator at zᵏ.
            let below = if is_sequence { most } else { most * most } * each.below;
            return Some(Heights {
                above: below + most * (each.above - each.below).max(0.0),
                below,
            });
        }
        let (from, period) = self.grammar.conditions.periodicity(card)?;
        let (from, period) = (f64::from(from), f64::from(period));
        match kind.symmetry() {
            _ if is_sequence && card == Card::ANY => Some(each.geometric()),
            _ if is_sequence => Some(Heights {
                above: (from + period - 1.0) * each.most() + each.below,
                below: period * each.most() + from * each.below,
            }),
            Symmetry::Unordered(_) if facts.degree != INFINITE && facts.total < MANY => {
                // A factor 1 − z^(size·period) for each object.
                let below = period * f64::from(facts.total) * each.above;
                Some(Heights {
                    above: below + from * each.above,
                    below,
                })
            }
            Symmetry::Ordered
            | Symmetry::Unordered(_)
            | Symmetry::Cyclic(_)
            | Symmetry::Permuted => None,
        }
    }
}
