//! The radius and the values of a generating function, for callers.

use num_rational::BigRational;

use super::evaluator::Evaluator;
use super::precision::{Precision, check_digits};
use super::radius::{Rim, radius};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::language::spec::Grammar;
use crate::math::exact::{Fraction, LeastRoot, Poly};
use crate::math::real::{Attempt, Complex, DOUBLE, Decimal, Germ, Obstacle, Real};
use crate::series::analysis::circuit::Circuit;
use crate::series::analysis::closed::Reduced;
use crate::series::analysis::generating::{Generating, largest_constant};

/// Values past 2 to this power, or below its inverse, are not written out.
const LARGEST_MAGNITUDE: f64 = 1e6;

impl Obstacle {
    /// Why polya has no `answer`, such as "value".
    pub fn refusal(self, answer: &str) -> Error {
        let reason = match self {
            Self::Stopped(error) => return error,
            Self::Unsupported(reason) => reason,
            Self::Imprecise => "too much cancels in its expansion",
            Self::Diverges => "its series does not converge there, or too slowly",
        };
        Error::input(format!(
            "polya has no {answer} for this class, because {reason}"
        ))
    }
}

impl Fraction {
    /// The least pole of a series with no negative coefficient.
    fn radius(&self, bits: u32, control: &Control) -> Result<Option<Real>> {
        let [_, roots, _] = self.denominator.cancel(&self.denominator.derivative());
        if roots.degree() == 0 {
            return Ok(None);
        }
        let wide = bits.max(2 * DOUBLE) + roots.height() as u32;
        Ok(Some(
            LeastRoot::new(&roots, control)?
                .value(&roots, wide, control)?
                .with_bits(bits),
        ))
    }

    pub(in crate::series::analysis) fn near(&self, z: &Germ) -> Attempt<Germ> {
        let at = |polynomial: &Poly| {
            z.horner(
                polynomial
                    .coefficients()
                    .iter()
                    .map(|coefficient| Real::integer(coefficient, z.bits).into()),
            )
        };
        Ok(&at(&self.numerator) * &at(&self.denominator).inverse()?)
    }
}

/// A generating function in the form in which it is evaluated.
enum Evaluable<'a> {
    Rational(Fraction),
    Circuit(Circuit, &'a Grammar),
}

impl Evaluable<'_> {
    fn radius(&self, bits: u32, control: &Control) -> Attempt<Option<Real>> {
        Ok(match self {
            Self::Rational(fraction) => fraction.radius(bits, control)?,
            Self::Circuit(circuit, grammar) => {
                match radius(&mut Evaluator::new(circuit, grammar, bits, control))? {
                    Rim::Nowhere => None,
                    Rim::Singularity(radius) | Rim::Boundary(radius) => Some(radius),
                }
            }
        })
    }

    fn values(&self, x: Real, derivatives: u32, control: &Control) -> Attempt<Vec<Real>> {
        let (bits, z) = (
            x.bits(),
            Germ::around(Complex::from(x.clone()), derivatives),
        );
        let germ = match self {
            Self::Rational(fraction)
                if self
                    .radius(bits, control)?
                    .is_none_or(|radius| x.abs() < radius) =>
            {
                fraction.near(&z)?
            }
            Self::Rational(_) => return Err(Obstacle::Diverges),
            Self::Circuit(circuit, grammar) => {
                let mut evaluator = Evaluator::new(circuit, grammar, bits, control);
                if !evaluator.converges_at(&x.abs())? {
                    return Err(Obstacle::Diverges);
                }
                evaluator.at(z)?.plain
            }
        };
        let (mut values, mut factorial) = (Vec::new(), x.like(1));
        for order in 0..=derivatives {
            factorial = factorial * i64::from(order.max(1));
            values.push(germ.coefficient(order.into()).re * &factorial);
        }
        let is_tame = |value: &Real| value.is_zero() || value.magnitude().abs() < LARGEST_MAGNITUDE;
        if values.iter().all(is_tame) {
            Ok(values)
        } else {
            Err(Obstacle::Unsupported("the value is too large or too small"))
        }
    }
}

impl Generating {
    fn evaluable(&self, control: &Control) -> Attempt<Evaluable<'_>> {
        Ok(match self.reduced(control)? {
            Reduced::Rational(fraction) => Evaluable::Rational(fraction),
            Reduced::Class(grammar) => Evaluable::Circuit(Circuit::new(grammar, control)?, grammar),
        })
    }

    fn precision(&self, digits: u32) -> Result<Precision> {
        let constant = if let Self::Class(grammar) = self {
            largest_constant(grammar)
        } else {
            1
        };
        Ok(Precision::new(check_digits(digits)?, constant))
    }

    /// None if the series converges everywhere.
    pub fn radius(&self, digits: u32, control: &Control) -> Result<Option<Decimal>> {
        let precision = self.precision(digits)?;
        let radius = self.evaluable(control).and_then(|function| {
            precision.settle(|bits| {
                Ok(function
                    .radius(bits, control)?
                    .map(|radius| Decimal::new(&radius, digits)))
            })
        });
        radius.map_err(|obstacle| obstacle.refusal("radius of convergence"))
    }

    /// The value and so many derivatives.
    pub fn values(
        &self,
        x: &BigRational,
        derivatives: u32,
        digits: u32,
        control: &Control,
    ) -> Result<Vec<Decimal>> {
        let precision = self.precision(digits)?;
        self.with_values(derivatives, control, |function| {
            precision.settle(|bits| {
                let values = function.values(Real::fraction(x, bits), derivatives, control)?;
                Ok(values
                    .iter()
                    .map(|value| Decimal::new(value, digits))
                    .collect())
            })
        })
    }

    pub fn values_in_doubles(
        &self,
        x: f64,
        derivatives: u32,
        control: &Control,
    ) -> Result<Vec<f64>> {
        self.with_values(derivatives, control, |function| {
            Ok(function
                .values(Real::Double(x), derivatives, control)?
                .iter()
                .map(Real::to_f64)
                .collect())
        })
    }

    fn with_values<T>(
        &self,
        derivatives: u32,
        control: &Control,
        run: impl FnOnce(Evaluable) -> Attempt<T>,
    ) -> Result<T> {
        if derivatives > limits::DERIVATIVES {
            let message = format!(
                "{derivatives} derivatives are past the limit of {}",
                limits::DERIVATIVES
            );
            return Err(Error::limit(message).help("ask for fewer"));
        }
        let refusal = |obstacle: Obstacle| {
            obstacle
                .refusal("value")
                .help("choose a point well inside the radius of convergence")
        };
        self.evaluable(control).and_then(run).map_err(refusal)
    }
}
