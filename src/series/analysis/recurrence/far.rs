//! Large counts from a proved recurrence.
//!
//! A step is a small matrix over a small integer. A block of steps is multiplied out in halves until
//! it is about as long as the counts, and then applied to them with one exact division. Cost: about
//! log² n products of numbers as long as the answer.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::guess::guess;
use super::proof::horizon;
use super::relation::Recurrence;
use crate::base::control::{Control, FastPath};
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::language::spec::{Grammar, INFINITE};
use crate::math::exact::Poly;
use crate::math::numbers::natural;
use crate::math::rational::RationalFunction;
use crate::math::real::{from_dashu, to_dashu};
use crate::series::analysis::closed::{Diligence, Reduced};
use crate::series::analysis::generating::Generating;
use crate::series::analysis::rational::Rationals;
use crate::series::rational::Operators;

/// From these sizes on, a count pays for a quick search for a recurrence, and for a thorough one. Speed only.
const FAR: Size = 3000;
const VERY_FAR: Size = 20_000;
/// Larger specifications are not analysed, and longer recurrences are no quicker than the series. Speed only.
const MOST_CLASSES: usize = 300;
const HIGHEST_ORDER: usize = 60;
const HIGHEST_DEGREE: f64 = 200.0;
/// Shorter blocks are taken step by step. Speed only.
const SHORTEST_BLOCK: usize = 48;
/// The growth of the counts is measured on so many steps.
const TRIAL_STEPS: usize = 1000;

/// A recurrence along the sizes with one residue.
struct Stepper<'a> {
    /// The coefficients of each polynomial, by descending powers.
    rows: Vec<Vec<IBig>>,
    stride: usize,
    /// The size of the next count.
    next: usize,
    /// The latest counts, the last first.
    latest: Vec<IBig>,
    control: &'a Control,
}

/// Some steps: a matrix, and the number that it is divided by.
struct Leap(Vec<Vec<IBig>>, IBig);

fn dot<'a>(row: &[IBig], column: impl Iterator<Item = &'a IBig>) -> IBig {
    row.iter().zip(column).map(|(a, b)| a * b).sum()
}

impl<'a> Stepper<'a> {
    fn new(recurrence: &Recurrence, stride: usize, next: usize, control: &'a Control) -> Self {
        let descending = |row: &Poly| row.coefficients().iter().rev().map(to_dashu).collect();
        let rows: Vec<Vec<IBig>> = recurrence
            .rows
            .iter()
            .step_by(stride)
            .map(descending)
            .collect();
        let earlier = |steps: usize| {
            to_dashu(&BigInt::from(
                recurrence.initial[next - steps * stride].clone(),
            ))
        };
        Self {
            latest: (1..rows.len()).map(earlier).collect(),
            rows,
            stride,
            next,
            control,
        }
    }

    /// The divisor of the step that is so many ahead, and the factors of the counts before it.
    fn factors(&self, ahead: usize) -> (IBig, Vec<IBig>) {
        let size = self.next + ahead * self.stride;
        let mut values = self
            .rows
            .iter()
            .map(|row| row.iter().fold(IBig::ZERO, |sum, term| sum * size + term));
        (-values.next().unwrap_or(IBig::ONE), values.collect())
    }

    fn step(&mut self) -> Result<&IBig> {
        self.control.check()?;
        let (divisor, factors) = self.factors(0);
        let count = dot(&factors, self.latest.iter()) / divisor;
        self.latest.rotate_right(1);
        (self.latest[0], self.next) = (count, self.next + self.stride);
        Ok(&self.latest[0])
    }

    fn leap(&self, steps: Range<usize>) -> Result<Leap> {
        let order = self.latest.len();
        if steps.len() == 1 {
            let (divisor, factors) = self.factors(steps.start);
            let mut matrix = vec![vec![IBig::ZERO; order]; order];
            matrix[0] = factors;
            for row in 1..order {
                matrix[row][row - 1] = divisor.clone();
            }
            return Ok(Leap(matrix, divisor));
        }
        self.control.check()?;
        let middle = steps.start + steps.len() / 2;
        let (first, second) = (
            self.leap(steps.start..middle)?,
            self.leap(middle..steps.end)?,
        );
        let times_first = |row: &Vec<IBig>| {
            (0..order)
                .map(|column| dot(row, first.0.iter().map(|row| &row[column])))
                .collect()
        };
        Ok(Leap(
            second.0.iter().map(times_first).collect(),
            first.1 * second.1,
        ))
    }

    fn bits(&self) -> usize {
        self.latest.iter().map(BitTest::bit_len).max().unwrap_or(0)
    }

    /// Until the next count is of at least this size.
    fn advance(&mut self, size: usize) -> Result<()> {
        while self.next < size {
            let (left, (divisor, factors)) =
                ((size - self.next).div_ceil(self.stride), self.factors(0));
            if self.bits() == 0 {
                self.next += left * self.stride;
                break;
            }
            let step_bits = factors
                .iter()
                .chain([&divisor])
                .map(BitTest::bit_len)
                .max()
                .unwrap_or(0)
                + 1;
            let steps = (self.bits() / step_bits / self.latest.len()).min(left);
            if steps < SHORTEST_BLOCK {
                self.step()?;
                continue;
            }
            let Leap(matrix, divisor) = self.leap(0..steps)?;
            self.latest = self.control.map(&matrix, true, |row| {
                Ok(dot(row, self.latest.iter()) / &divisor)
            })?;
            self.next += steps * self.stride;
            self.control.advance((steps * self.stride) as u64);
        }
        Ok(())
    }
}

fn proved_recurrence(
    grammar: &Arc<Grammar>,
    diligence: Diligence,
    control: &Control,
) -> Result<Option<Recurrence>> {
    let series = Generating::Class(Arc::clone(grammar));
    if let Reduced::Rational(function) = series.reduced(control)? {
        return (function.degree() <= HIGHEST_ORDER)
            .then(|| series.of_rational(&function, control))
            .transpose();
    }
    let Some(ground) = series.ground(grammar, diligence, control)? else {
        return Ok(None);
    };
    match guess(&series, horizon(grammar), diligence, control)? {
        Some(recurrence) if series.proves(&ground, &recurrence, control)? => Ok(Some(recurrence)),
        _ => Ok(None),
    }
}

/// One count of a rational class whose series takes long products, as that of an `Orbit` does. The
/// series of any other takes linear time.
fn far_rational_count(
    grammar: &Grammar,
    sizes: RangeInclusive<Size>,
    control: &Control,
) -> Result<Option<Vec<BigUint>>> {
    let (rationals, size) = (Rationals::new(grammar), *sizes.end());
    let is_low = rationals
        .heights(grammar.root)
        .is_some_and(|heights| heights.most() <= HIGHEST_DEGREE);
    let is_alone =
        *sizes.start() == size && size >= control.threshold(FastPath::Recurrences, VERY_FAR, 4);
    if !is_low || !is_alone || Operators::new(grammar).is_rational(grammar.root) {
        return Ok(None);
    }
    let Some(fraction) = rationals.fraction(grammar.root, control)? else {
        return Ok(None);
    };
    let function = RationalFunction {
        numerator: fraction.numerator.coefficients().to_vec(),
        denominator: fraction.denominator.coefficients().to_vec(),
    };
    Ok(Some(vec![natural(function.term(size, control)?)]))
}

/// The counts, if the sizes are large and a proved recurrence gives them.
pub fn far_counts(
    grammar: &Arc<Grammar>,
    sizes: RangeInclusive<Size>,
    control: &Control,
) -> Result<Option<Vec<BigUint>>> {
    let (first, last) = (*sizes.start() as usize, *sizes.end() as usize);
    let is_far = *sizes.end() >= control.threshold(FastPath::Recurrences, FAR, 4);
    let is_small = || grammar.len() <= MOST_CLASSES && horizon(grammar) <= MOST_CLASSES;

    if !is_far || grammar.facts(grammar.root).degree != INFINITE || !is_small() {
        return Ok(None);
    }
    if Rationals::new(grammar).heights(grammar.root).is_some() {
        return far_rational_count(grammar, sizes, control);
    }
    let diligence = if *sizes.end() < VERY_FAR {
        Diligence::Quick
    } else {
        Diligence::Thorough
    };
    let Some(recurrence) = proved_recurrence(grammar, diligence, control)?
        .filter(|recurrence| recurrence.rows.len() > 1)
    else {
        return Ok(None);
    };
    let used = recurrence
        .rows
        .iter()
        .enumerate()
        .filter(|(_, row)| !row.is_zero());
    let (stride, start) = (
        used.fold(0, |stride: usize, (shift, _)| stride.gcd(&shift)),
        recurrence.initial.len(),
    );
    let mut counts: Vec<BigUint> = (first..=last)
        .map(|size| recurrence.initial.get(size).cloned().unwrap_or_default())
        .collect();
    let _task = control.task(last as u64, false);
    for next in start..start + stride {
        let mut stepper = Stepper::new(&recurrence, stride, next, control);
        let wanted = next + first.saturating_sub(next).next_multiple_of(stride);
        if wanted > last {
            continue;
        }
        let mut trial = Stepper::new(&recurrence, stride, next, control);
        trial.advance(last.min(next + TRIAL_STEPS * stride))?;
        let bytes = trial.bits() as f64 / 8.0 * last as f64 / trial.next as f64;
        control.reserve(
            bytes * (counts.len() as f64 / 2.0 + 8.0 * stepper.latest.len() as f64),
            &format!("counting to size {last}"),
        )?;
        stepper.advance(wanted)?;
        for size in (wanted..=last).step_by(stride) {
            counts[size - first] = natural(from_dashu(stepper.step()?));
            control.advance(1);
        }
    }
    Ok(Some(counts))
}
