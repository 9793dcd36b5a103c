//! Finds a recurrence, and proves it where the series is rational, algebraic, or made of
//! exponentials, logarithms and powers of rational functions.
//!
//! With θ = z·d/dz, a recurrence says that Σ zⁱ·pᵢ(θ + i) turns the series into a polynomial.

use num_bigint::BigInt;
use num_traits::Zero;

use super::guess::guess;
use super::relation::{Recurrence, residual};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::{CLOSED_DEGREE, Size};
use crate::language::spec::{Grammar, Production};
use crate::math::exact::{Fraction, Poly};
use crate::math::real::Obstacle;
use crate::series::analysis::closed::{ClosedForm, Diligence, MinimalPolynomial, Reduced, Solver};
use crate::series::analysis::generating::{Generating, largest_constant};

/// The most terms that a proof may take.
const LONGEST_PROOF: usize = 5000;
/// Sizes past the constants of a specification at which a recurrence may still fail.
const SETTLING: usize = 12;

/// Why a series is known to obey some recurrence.
pub enum Ground {
    /// An expanded closed form whose derivatives have its kernels.
    Closed(ClosedForm),
    Algebraic(MinimalPolynomial),
}

impl Generating {
    pub fn recurrence(&self, control: &Control) -> Result<Recurrence> {
        let grammar = match self.reduced(control)? {
            Reduced::Rational(function) => return self.of_rational(&function, control),
            Reduced::Class(grammar) => grammar,
        };
        Solver::refuse_high_degrees(grammar)?;
        // Such tables all but rule a recurrence out.
        let is_likely =
            Solver::new(grammar, control).is_ok_and(|solver| !solver.has_endless_tables());
        let diligence = if is_likely {
            Diligence::Thorough
        } else {
            Diligence::Quick
        };
        let Some(mut recurrence) = guess(self, horizon(grammar), diligence, control)? else {
            return Err(Error::input("polya finds no linear recurrence with polynomial coefficients for this class")
                .help("there may be none, as for partitions and most unlabelled trees; gf and asymptotic may still answer"));
        };
        if let Some(ground) = self.ground(grammar, Diligence::Thorough, control)?
            && self.proves(&ground, &recurrence, control)?
        {
            recurrence.confirmations = None;
        }
        Ok(recurrence)
    }

    /// The denominator gives it.
    pub(super) fn of_rational(&self, function: &Fraction, control: &Control) -> Result<Recurrence> {
        let (mut rows, mut labellings) = (Vec::new(), Poly::one());
        for (shift, coefficient) in (0i64..).zip(function.denominator.coefficients()) {
            control.check()?;
            rows.push(labellings.scaled(coefficient));
            if self.is_labelled() {
                labellings = &labellings * &Poly::linear(-shift, 1);
            }
        }
        let start = function
            .denominator
            .degree()
            .max(function.numerator.degree() + 1);
        let counts = self.counts((start + SETTLING) as Size, control)?;
        Recurrence::fitted(rows, &counts, start, control)?
            .ok_or_else(|| Error::internal("a rational function disagrees with the counts"))
    }

    pub(super) fn ground(
        &self,
        grammar: &Grammar,
        diligence: Diligence,
        control: &Control,
    ) -> Result<Option<Ground>> {
        let solver = match Solver::new(grammar, control) {
            Ok(solver) => solver,
            Err(Obstacle::Stopped(error)) => return Err(error),
            Err(_) => return Ok(None),
        };
        if let Some(degree) = solver.curve_degree() {
            return Ok(
                MinimalPolynomial::new(self, degree, diligence, control)?.map(Ground::Algebraic)
            );
        }
        match solver.closed_form() {
            Ok(form) => Ok(form
                .expanded(&|_| true, CLOSED_DEGREE)
                .filter(|form| form.derivative().is_some())
                .map(Ground::Closed)),
            Err(Obstacle::Stopped(error)) => Err(error),
            Err(_) => Ok(None),
        }
    }

    pub(super) fn proves(
        &self,
        ground: &Ground,
        recurrence: &Recurrence,
        control: &Control,
    ) -> Result<bool> {
        let (order, start) = (recurrence.rows.len() - 1, recurrence.start() as usize);
        // The recurrence of the coefficients, with n − i for n in row i.
        let mut rows = Vec::new();
        for (shift, row) in recurrence.rows.iter().enumerate() {
            let row = row.at_quotient(&Poly::linear(shift, 1), &Poly::one(), row.degree());
            rows.push(if self.is_labelled() {
                &row * &Poly::falling(order - shift)
            } else {
                row
            });
        }
        let derivatives = rows.iter().map(Poly::degree).max().unwrap_or(0);
        match ground {
            Ground::Closed(form) => Ok(applied(&rows, derivatives, form, control)?.is_some_and(
                |image| {
                    image.is_zero()
                        || (image.denominator.degree() == 0 && image.numerator.degree() < start)
                },
            )),
            Ground::Algebraic(polynomial) => {
                // What is left is N(z, y)/P_y^(2k − 1) for k derivatives. Unless N is 0 on the curve,
                // it vanishes at 0 to no higher order than the degree of its resultant with P.
                let ((in_y, in_z), times) = (polynomial.degrees(), 2 * derivatives.max(1) - 1);
                let last = in_y * (times * in_z + start) + in_z * (times * in_y + 1);
                if last > LONGEST_PROOF {
                    return Ok(false);
                }
                let counts = self.counts(last as Size, control)?;
                Ok((start..=last).all(|size| residual(&recurrence.rows, &counts, size).is_zero()))
            }
        }
    }
}

/// Σ zⁱ·rowᵢ(θ) of a form, if that is a rational function.
fn applied(
    rows: &[Poly],
    derivatives: usize,
    form: &ClosedForm,
    control: &Control,
) -> Result<Option<Fraction>> {
    let times =
        |form: &ClosedForm, polynomial: Poly| form.distributed(&Fraction::from(polynomial).into());
    let (mut sum, mut pointed) = (ClosedForm::default(), form.clone());
    for power in 0..=derivatives {
        control.check()?;
        let column = rows.iter().map(|row| {
            row.coefficients()
                .get(power)
                .cloned()
                .unwrap_or(BigInt::ZERO)
        });
        sum = sum.plus(&times(&pointed, Poly::new(column.collect())));
        let Some(derivative) = pointed.derivative() else {
            return Ok(None);
        };
        pointed = times(&derivative, Poly::monomial(1, 1));
    }
    Ok(sum.as_fraction())
}

/// A size from which the counts keep to one pattern. A chain of definitions, such as a bound on the
/// height, hides its end about as long as it is.
pub fn horizon(grammar: &Grammar) -> usize {
    let never_repeats = |class| match *grammar.production(class) {
        Production::Collection(_, _, card) | Production::Restrict(_, card) => {
            !card.is_bounded() && grammar.conditions.periodicity(card).is_none()
        }
        _ => false,
    };
    if grammar.ids().any(never_repeats) {
        return usize::MAX;
    }
    largest_constant(grammar) as usize + grammar.len() + SETTLING
}
