//! Series that enter a circuit by their exact coefficients.
//!
//! Where A converges at x < 1, the terms of A(x²), A(x³), … fall like x^(n/2) at least. So Pólya's
//! operators are exp and log of A, beside a table that is analytic further out.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::base::constructor::{Constructor, Container, Necklace, Repeats, Symmetry};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::language::card::Card;
use crate::language::spec::{ClassId, Grammar};
use crate::math::numbers::factorial;
use crate::series::{Request, Target};

/// The weight of the k-th power of the components.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Weighting {
    Sequence,
    /// 1/k.
    Cycle,
    /// 1/k!.
    Set,
}

impl Weighting {
    pub fn divisor(self, components: u32) -> BigInt {
        match self {
            Self::Sequence => BigInt::ONE,
            Self::Cycle => components.max(1).into(),
            Self::Set => factorial(components).into(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Listed {
    Polynomial(Vec<BigRational>),
    /// An unlabelled class, at a point that is at least a square.
    Class(ClassId),
    /// Σ ±A(zᵏ)/k over the k ≥ 2 with a residue.
    SetRepeats {
        component: ClassId,
        repeats: Repeats,
        residue: u32,
        period: u32,
    },
    /// What the rotations other than the identity add to a class of cycles, or to the cycles
    /// of a class of bracelets.
    CycleRepeats(ClassId),
    /// The weights of the numbers that a condition allows, where it never repeats.
    Sieve(Card, Weighting),
}

impl Listed {
    /// Whether it converges outside the unit disc too.
    pub fn is_entire(&self) -> bool {
        matches!(self, Self::Polynomial(_) | Self::Sieve(_, Weighting::Set))
    }

    /// A numerator and a denominator for each power up to the last, or for all of a polynomial.
    pub fn coefficients(
        &self,
        grammar: &Grammar,
        last: Size,
        control: &Control,
    ) -> Result<Vec<[BigInt; 2]>> {
        let counts = |target, last| -> Result<Vec<BigInt>> {
            Ok(Request::plain_terms(grammar, target, last, control)?
                .into_iter()
                .map(BigInt::from)
                .collect())
        };
        let over_size = |numerators: Vec<BigInt>| {
            (0u32..)
                .zip(numerators)
                .map(|(size, numerator)| [numerator, size.max(1).into()])
                .collect()
        };
        Ok(match *self {
            Self::Polynomial(ref all) => all
                .iter()
                .map(|term| [term.numer().clone(), term.denom().clone()])
                .collect(),
            Self::Class(class) => counts(Target::Class(class), last)?
                .into_iter()
                .map(|count| [count, BigInt::ONE])
                .collect(),
            Self::SetRepeats {
                component,
                repeats,
                residue,
                period,
            } => {
                let mut pointed = vec![BigInt::ZERO; last as usize + 1];
                for (size, count) in (0..)
                    .zip(counts(Target::Class(component), last / 2)?)
                    .skip(1)
                {
                    let atoms = count * size;
                    for times in (2..=last / size).filter(|times| times % period == residue) {
                        match repeats {
                            Repeats::Forbidden if times % 2 == 0 => {
                                pointed[(size * times) as usize] -= &atoms
                            }
                            Repeats::Forbidden | Repeats::Allowed => {
                                pointed[(size * times) as usize] += &atoms
                            }
                        }
                    }
                }
                over_size(pointed)
            }
            Self::CycleRepeats(class) => {
                let cycles = match grammar.collection(class) {
                    (kind, component, card)
                        if kind.symmetry() == Symmetry::Cyclic(Necklace::Reversible) =>
                    {
                        Target::Collection(Container::from(Constructor::Cycle), component, card)
                    }
                    _ => Target::Class(class),
                };
                let both = counts(cycles, last)?
                    .into_iter()
                    .zip(counts(Target::PointedWords(class), last)?);
                over_size(
                    (0u32..)
                        .zip(both)
                        .map(|(size, (cycles, words))| cycles * size - words)
                        .collect(),
                )
            }
            Self::Sieve(card, weighting) => {
                let mut weights = vec![[BigInt::ZERO, BigInt::ONE]; last as usize + 1];
                for components in grammar.conditions.members(card, last) {
                    control.check()?;
                    weights[components as usize] = [BigInt::ONE, weighting.divisor(components)];
                }
                weights
            }
        })
    }
}
