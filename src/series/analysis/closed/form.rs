//! Closed forms: sums of rational functions times powers of exponentials, logarithms and roots.
//!
//! A product of sums is kept as it is, as a person would keep it. Once it is expanded, equal forms
//! of the usual kinds are equal as data, and a form that is zero as data is always zero.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::{BigRational, Rational64};
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::math::exact::{Fraction, Poly, square_free_parts};
use crate::math::real::{LambertBranch, Real, lambert_w};

/// Square factors of an integer under a root are looked for up to this.
const LARGEST_SQUARE_FACTOR: u32 = 1000;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kernel {
    /// What an equation is solved for.
    Unknown,
    /// It stands once in a term, to the power 1.
    Exp(ClosedForm),
    /// log(1/f).
    Log(ClosedForm),
    Lambert(ClosedForm, LambertBranch),
    /// A sum, or anything under a root. The power of a rational function is between 0 and 1.
    Group(ClosedForm),
}

pub type Kernels = BTreeMap<Kernel, Rational64>;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ClosedForm(pub BTreeMap<Kernels, Fraction>);

impl From<Fraction> for ClosedForm {
    fn from(fraction: Fraction) -> Self {
        Self(BTreeMap::from_iter(
            (!fraction.is_zero()).then(|| (Kernels::new(), fraction)),
        ))
    }
}

impl From<Kernel> for ClosedForm {
    fn from(kernel: Kernel) -> Self {
        Self::term(Poly::one().into(), [(kernel, Rational64::one())])
    }
}

impl Kernel {
    pub fn argument(&self) -> Option<&ClosedForm> {
        match self {
            Self::Unknown => None,
            Self::Exp(form) | Self::Log(form) | Self::Lambert(form, _) | Self::Group(form) => {
                Some(form)
            }
        }
    }

    pub fn has_unknown(&self) -> bool {
        self.argument().is_none_or(ClosedForm::has_unknown)
    }
}

impl ClosedForm {
    pub fn integer(value: i64) -> Self {
        Fraction::from(Poly::monomial(value, 0)).into()
    }

    pub fn constant(value: &BigRational) -> Self {
        Fraction::constant(value).into()
    }

    /// A product, in which a kernel may stand more than once.
    pub fn term(
        mut coefficient: Fraction,
        factors: impl IntoIterator<Item = (Kernel, Rational64)>,
    ) -> Self {
        let (mut kernels, mut exponent) = (Kernels::new(), Self::default());
        for (kernel, power) in factors {
            match kernel {
                Kernel::Exp(own) => {
                    exponent = exponent.plus(&own.times(&Self::constant(&wide(power))))
                }
                other => *kernels.entry(other).or_default() += power,
            }
        }
        for (kernel, power) in &mut kernels {
            if let Kernel::Group(group) = kernel
                && let Some(fraction) = group.as_fraction()
            {
                coefficient = &coefficient * &fraction.pow(power.floor().to_integer());
                *power -= power.floor();
            }
        }
        kernels.retain(|_, power| !power.is_zero());
        if !exponent.0.is_empty() {
            kernels.insert(Kernel::Exp(exponent), Rational64::one());
        }
        match kernels.first_key_value() {
            _ if coefficient.is_zero() => Self::default(),
            Some((Kernel::Group(sum), power))
                if kernels.len() == 1 && power.is_one() && coefficient.degree() == 0 =>
            {
                sum.scaled(&coefficient)
            }
            _ => Self(BTreeMap::from([(kernels, coefficient)])),
        }
    }

    pub fn as_fraction(&self) -> Option<Fraction> {
        match self.0.last_key_value() {
            None => Some(Poly::default().into()),
            Some((kernels, coefficient)) => kernels.is_empty().then(|| coefficient.clone()),
        }
    }

    pub fn has_unknown(&self) -> bool {
        self.0
            .keys()
            .flat_map(Kernels::keys)
            .any(Kernel::has_unknown)
    }

    /// About the number of symbols in it.
    pub fn weight(&self) -> usize {
        let inner = self
            .0
            .keys()
            .flat_map(Kernels::keys)
            .map(|kernel| 1 + kernel.argument().map_or(0, Self::weight));
        inner
            .chain(self.0.values().map(|coefficient| 1 + coefficient.degree()))
            .sum()
    }

    fn scaled(&self, factor: &Fraction) -> Self {
        Self(
            self.0
                .iter()
                .map(|(kernels, coefficient)| (kernels.clone(), coefficient * factor))
                .collect(),
        )
    }

    pub fn plus(&self, other: &Self) -> Self {
        let mut sum = self.0.clone();
        for (kernels, addend) in &other.0 {
            let coefficient = sum
                .remove(kernels)
                .map_or(addend.clone(), |own| &own + addend);
            if !coefficient.is_zero() {
                sum.insert(kernels.clone(), coefficient);
            }
        }
        Self(sum)
    }

    pub fn negated(&self) -> Self {
        self.scaled(&Poly::monomial(-1, 0).into())
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    /// As one term. A sum becomes a kernel.
    fn as_term(&self) -> (Fraction, Kernels) {
        match self.0.first_key_value() {
            None => (Poly::default().into(), Kernels::new()),
            Some((kernels, coefficient)) if self.0.len() == 1 => {
                (coefficient.clone(), kernels.clone())
            }
            Some(_) => (
                Poly::one().into(),
                Kernels::from([(Kernel::Group(self.clone()), Rational64::one())]),
            ),
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        let ((a, own), (b, others)) = (self.as_term(), other.as_term());
        Self::term(&a * &b, own.into_iter().chain(others))
    }

    /// The form is positive near 0 unless the power is whole, and not zero if that is negative.
    pub fn pow(&self, power: Rational64) -> Self {
        if !power.is_integer() {
            return match self.as_fraction() {
                Some(fraction) if fraction.numerator.degree() == 0 && fraction.degree() > 0 => {
                    Self::from(fraction.pow(-1)).pow(-power)
                }
                _ => Self::term(Poly::one().into(), [(Kernel::Group(self.clone()), power)]),
            };
        }
        let (coefficient, kernels) = self.as_term();
        Self::term(
            coefficient.pow(power.to_integer()),
            kernels
                .into_iter()
                .map(|(kernel, own)| (kernel, own * power)),
        )
    }

    pub fn over(&self, other: &Self) -> Self {
        self.times(&other.pow(-Rational64::one()))
    }

    /// A square root, of either sign, with the squares taken out.
    pub fn square_root(&self) -> Self {
        let Some(Fraction {
            numerator,
            denominator,
        }) = self.as_fraction().filter(|fraction| !fraction.is_zero())
        else {
            return self.pow(Rational64::new(1, 2));
        };
        let whole = &numerator * &denominator;
        let (mut outside, mut inside, mut content) = (Poly::one(), Poly::one(), whole.content());
        for (times, part) in (1..).zip(square_free_parts(&whole)) {
            (outside, inside) = (
                &outside * &part.pow(times / 2),
                &inside * &part.pow(times % 2),
            );
        }
        let small = (2..=LARGEST_SQUARE_FACTOR).map(BigInt::from);
        for factor in [content.abs().sqrt()]
            .into_iter()
            .chain(small)
            .filter(|factor| !factor.is_one())
        {
            while (&content % (&factor * &factor)).is_zero() {
                (content, outside) = (content / (&factor * &factor), outside.scaled(&factor));
            }
        }
        let inside = Self::from(Fraction::from(inside.scaled(&content)));
        let root =
            (inside != Self::integer(1)).then(|| (Kernel::Group(inside), Rational64::new(1, 2)));
        Self::term(Fraction::new(&outside, &denominator), root)
    }

    pub fn exp(&self) -> Self {
        let (mut rest, mut powers) = (self.clone(), Self::integer(1));
        for (kernels, coefficient) in &self.0 {
            if let (1, Some((Kernel::Log(inner), power))) =
                (kernels.len(), kernels.first_key_value())
                && power.is_one()
                && let Some(times) = coefficient.as_constant().and_then(|times| narrow(&times))
            {
                rest.0.remove(kernels);
                powers = powers.times(&inner.pow(-times));
            }
        }
        powers.times(&Kernel::Exp(rest).into())
    }

    /// log(1/f), for an f that is 1 at 0.
    pub fn log_of_inverse(&self) -> Self {
        let (coefficient, kernels) = self.as_term();
        match kernels
            .first_key_value()
            .filter(|_| kernels.len() == 1 && coefficient == Poly::one().into())
        {
            _ if *self == Self::integer(1) => Self::default(),
            Some((Kernel::Exp(exponent), _)) => exponent.negated(),
            _ => Kernel::Log(self.clone()).into(),
        }
    }

    /// With the positive powers of the chosen sums multiplied out; none if it grows past a weight.
    pub fn expanded(&self, chooses: &impl Fn(&Self) -> bool, most: usize) -> Option<Self> {
        let mut sum = Self::default();
        for (kernels, coefficient) in &self.0 {
            let is_open = |(kernel, power): &(&Kernel, &Rational64)| matches!(kernel, Kernel::Group(group) if **power >= Rational64::one() && chooses(group));
            let mut term = Self(BTreeMap::from([(kernels.clone(), coefficient.clone())]));
            if let Some((kernel @ Kernel::Group(group), power)) = kernels.iter().find(is_open) {
                let mut rest = kernels.clone();
                rest.insert(kernel.clone(), power.fract());
                term = Self::term(coefficient.clone(), rest).expanded(chooses, most)?;
                let group = group.expanded(chooses, most)?;
                for _ in 0..power.to_integer() {
                    term = term.distributed(&group).expanded(chooses, most)?;
                }
            }
            sum = sum.plus(&term);
        }
        (sum.weight() <= most).then_some(sum)
    }

    /// The product, term by term.
    pub fn distributed(&self, other: &Self) -> Self {
        let mut sum = Self::default();
        for (own, a) in &self.0 {
            for (others, b) in &other.0 {
                sum = sum.plus(&Self::term(
                    a * b,
                    own.clone().into_iter().chain(others.clone()),
                ));
            }
        }
        sum
    }

    /// The derivative, if it keeps the same kernels: then the form obeys a linear differential equation.
    pub fn derivative(&self) -> Option<Self> {
        let mut sum = Self::default();
        for (kernels, coefficient) in &self.0 {
            sum = sum.plus(&Self::term(coefficient.derivative(), kernels.clone()));
            for (kernel, &power) in kernels {
                let inner = kernel.argument()?.as_fraction()?;
                let (slope, mut lower) = (
                    &inner.derivative() * &Fraction::constant(&wide(power)),
                    kernels.clone(),
                );
                let factor = match kernel {
                    Kernel::Exp(_) => slope,
                    Kernel::Group(_) => &slope * &inner.pow(-1),
                    Kernel::Log(_) if power.is_integer() && power.is_positive() => {
                        lower.insert(kernel.clone(), power - 1);
                        &(&slope * &inner.pow(-1)) * &Poly::monomial(-1, 0).into()
                    }
                    Kernel::Log(_) | Kernel::Lambert(..) | Kernel::Unknown => return None,
                };
                sum = sum.plus(&Self::term(coefficient * &factor, lower));
            }
        }
        Some(sum)
    }

    /// The value, if it is real there.
    pub fn at(&self, z: &Real) -> Option<Real> {
        let mut sum = z.like(0);
        for (
            kernels,
            Fraction {
                numerator,
                denominator,
            },
        ) in &self.0
        {
            let mut term = numerator.at_real(z) / denominator.at_real(z);
            for (kernel, power) in kernels {
                let inner = kernel.argument()?.at(z)?;
                let value = match kernel {
                    Kernel::Exp(_) => inner.exp(),
                    Kernel::Log(_) if !inner.is_negative() => -inner.ln(),
                    Kernel::Lambert(_, branch) => lambert_w(&inner, *branch)?,
                    Kernel::Group(_) => inner,
                    Kernel::Log(_) | Kernel::Unknown => return None,
                };
                term = term
                    * match power.is_integer() {
                        true => value.powi(power.to_integer()),
                        false if value.is_negative() => return None,
                        false => value.pow(&Real::fraction(&wide(*power), z.bits())),
                    };
            }
            sum = sum + term;
        }
        Some(sum)
    }
}

fn wide(power: Rational64) -> BigRational {
    BigRational::new((*power.numer()).into(), (*power.denom()).into())
}

/// A power that is small enough to be worked with.
fn narrow(value: &BigRational) -> Option<Rational64> {
    Some(Rational64::new(
        value.numer().to_i8()?.into(),
        value.denom().to_i16()?.into(),
    ))
}
