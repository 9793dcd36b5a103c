//! A few far terms of a rational class, or of the cycles of one, with no table of those before.
//!
//! A program of sums and of products with polynomials is a linear system, whose size bounds the
//! degree of its solution. So its first terms prove its rational function.

use num_bigint::BigInt;

use super::compile::{Target, compile};
use super::program::{Op, Program};
use super::rational::Operators;
use super::request::{Coefficient, Request};
use crate::base::constructor::{Necklace, Symmetry};
use crate::base::control::{Control, FastPath};
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::language::card::Card;
use crate::language::spec::{ClassId, Grade, Production};
use crate::math::necklace::rotation_weight;
use crate::math::numbers::{divisors, natural};
use crate::math::rational::{RationalFunction, combination, dilated, pointed, product};
use crate::math::recurrence::rational_function;

/// A size is far if it is so many times the number of sizes asked for. Speed only, as is the next.
const FAR: u32 = 2000;
/// The greatest order of a recurrence that is looked for.
const HIGHEST_ORDER: u64 = 1000;

/// A bound on the order of the recurrence that the terms of every series obey, if the program is
/// linear. By Cramer's rule, the shifts add up to the degree of the denominator; polynomials, and
/// terms that are cut off, add only to the numerator.
fn order_of(program: &Program) -> Option<u64> {
    let is_finite = |degree: Size| degree < program.last;
    let (mut shifts, mut longest) = (0, 0);
    for (node, _) in program.live() {
        match node.op {
            _ if is_finite(node.degree) => longest = longest.max(node.degree),
            Op::Sum(_) if node.degree == Size::MAX => longest = longest.max(node.valuation),
            Op::ShortProduct(short, _) if node.degree == Size::MAX => {
                shifts += u64::from(program.range(short).1)
            }
            _ => return None,
        }
    }
    Some(2 * shifts + u64::from(longest) + 1)
}

/// What the cycles of a rational class A are made of.
struct RationalCycles {
    necklace: Necklace,
    /// θA/(1 − A).
    pointed_words: RationalFunction,
    /// (1 + A)²/(1 − A(z²)), for bracelets.
    mirrored: RationalFunction,
}

impl RationalCycles {
    fn new(necklace: Necklace, components: &RationalFunction) -> Self {
        let (p, q) = (&components.numerator, &components.denominator);
        let (less, more) = (combination(q, -1, p), combination(q, 1, p));
        Self {
            necklace,
            pointed_words: RationalFunction {
                numerator: combination(&product(&pointed(p), q), -1, &product(p, &pointed(q))),
                denominator: product(q, &less),
            },
            mirrored: RationalFunction {
                numerator: product(&product(&more, &more), &dilated(q)),
                denominator: product(&product(q, q), &dilated(&less)),
            },
        }
    }

    fn term(&self, size: Size, control: &Control) -> Result<BigInt> {
        let mut pointed = BigInt::ZERO;
        for repeats in divisors(size) {
            pointed += self.pointed_words.term(size / repeats, control)?
                * rotation_weight(self.necklace, repeats);
        }
        Ok(match self.necklace {
            Necklace::Plain | Necklace::Aperiodic => pointed / size,
            Necklace::Reversible => (pointed / size * 2 + self.mirrored.term(size, control)?) / 4,
        })
    }
}

impl Request<'_> {
    /// The counts, if they are a few far ones that a rational function gives.
    pub(super) fn run_far(&self) -> Result<Option<Vec<Coefficient>>> {
        let (grammar, control) = (self.grammar, self.control);
        let &[Target::Class(class)] = self.targets else {
            return Ok(None);
        };
        let distance = self.sizes.start() / (self.sizes.end() - self.sizes.start() + 1);
        if grammar.labelled
            || !self.grading.is_plain()
            || distance < control.threshold(FastPath::Far, FAR, 1)
        {
            return Ok(None);
        }
        if let Production::Collection(kind, component, card) = *grammar.production(class)
            && let Symmetry::Cyclic(necklace) = kind.symmetry()
            && card == Card::at_least(1)
            && let Some(components) = self.rational_function(component)?
        {
            let cycles = RationalCycles::new(necklace, &components);
            return self.each_term(|size| cycles.term(size, control)).map(Some);
        }
        match self.rational_function(class)? {
            Some(function) => self
                .each_term(|size| function.term(size, control))
                .map(Some),
            None => Ok(None),
        }
    }

    /// One that agrees with the series of a class up to the last size.
    fn rational_function(&self, class: ClassId) -> Result<Option<RationalFunction>> {
        let (grammar, control, last) = (self.grammar, self.control, *self.sizes.end());
        if !Operators::new(grammar).is_rational(class) {
            return Ok(None);
        }
        let program = compile(
            grammar,
            self.grading,
            &[Target::Class(class)],
            last,
            control,
        )?;
        let Some(order) =
            order_of(&program).filter(|&order| order <= HIGHEST_ORDER && 2 * order <= last.into())
        else {
            return Ok(None);
        };
        let terms =
            Request::plain_terms(grammar, Target::Class(class), 2 * order as Size, control)?;
        rational_function(terms, control).map(Some)
    }

    fn each_term(&self, term: impl Fn(Size) -> Result<BigInt>) -> Result<Vec<Coefficient>> {
        let mut terms = Vec::new();
        for grade in self
            .sizes
            .clone()
            .map(Grade::of_size)
            .filter(|&grade| (self.keep)(grade))
        {
            terms.push(Coefficient {
                target: 0,
                grade,
                count: natural(term(grade.size())?),
            });
        }
        Ok(terms)
    }
}
