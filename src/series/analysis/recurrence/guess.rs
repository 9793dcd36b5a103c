//! Guesses a recurrence, as a linear relation between the sequences nʲ·a(n − i).
//!
//! Small systems go first, and within one size of system the lower orders. The equations start past
//! every size that the specification names, where the counts have settled into their last pattern.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::relation::{Recurrence, residual};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::{self, Size};
use crate::math::exact::modulo::residue;
use crate::math::exact::{Poly, first_relation};
use crate::math::numbers::{log2, natural};
use crate::series::analysis::closed::Diligence;
use crate::series::analysis::generating::Generating;

/// The unknown coefficients of each round.
const UNKNOWNS: [usize; 4] = [12, 50, 130, 280];
const SPARE_EQUATIONS: usize = 8;
/// A guess has to hold on as many terms again as it took, and on these.
const MORE_TERMS: usize = 100;
const MOST_TERMS: usize = 4000;
/// Up to this, every order is tried; beyond, the highest for each degree.
const EVERY_ORDER: usize = 12;

/// The sizes `first` + `step`·k, which hold all the large objects.
#[derive(Clone, Copy)]
struct Occupied {
    first: usize,
    step: usize,
}

impl Occupied {
    fn new(counts: &[BigInt], from: usize) -> Self {
        let mut sizes = (from..counts.len()).filter(|&size| !counts[size].is_zero());
        let first = sizes.next().unwrap_or(from);
        Self {
            first,
            step: sizes
                .fold(0, |step: usize, size| step.gcd(&(size - first)))
                .max(1),
        }
    }
}

fn columns(
    counts: &[BigInt],
    sizes: Occupied,
    [order, degree, equations]: [usize; 3],
    prime: u64,
) -> Vec<Vec<u32>> {
    let size = |index: usize| sizes.first + sizes.step * index;
    let terms: Vec<u32> = (0..order + equations)
        .map(|index| residue(&counts[size(index)], prime) as u32)
        .collect();
    let mut columns: Vec<Vec<u32>> = (0..=order)
        .map(|shift| terms[order - shift..][..equations].to_vec())
        .collect();
    for lower in 0..degree * (order + 1) {
        let times_size =
            |(index, &entry)| (u64::from(entry) * size(order + index) as u64 % prime) as u32;
        columns.push(columns[lower].iter().enumerate().map(times_size).collect());
    }
    columns
}

/// The polynomials of a relation, from the first that is not zero to the last.
fn rows_of(weights: &[BigInt], order: usize, step: usize) -> Vec<Poly> {
    let mut rows = vec![Poly::default(); order * step + 1];
    for shift in 0..=order {
        rows[shift * step] = Poly::new(
            weights
                .iter()
                .skip(shift)
                .step_by(order + 1)
                .cloned()
                .collect(),
        );
    }
    while rows.pop_if(|last| last.is_zero()).is_some() {}
    let unused = rows.iter().take_while(|row| row.is_zero()).count();
    let later = Poly::linear(unused, 1);
    rows[unused..]
        .iter()
        .map(|row| row.at_quotient(&later, &Poly::one(), row.degree()))
        .collect()
}

/// The least size past every root of a polynomial that is a size.
fn past_roots(polynomial: &Poly) -> Option<usize> {
    let (degree, top) = (polynomial.degree(), polynomial.coefficients().last()?);
    // Kioustelidis's bound on the positive roots.
    let opposite = polynomial
        .terms()
        .filter(|(_, term)| term.sign() != top.sign());
    let bounds = opposite.map(|(power, term)| {
        ((log2(term.magnitude()) - log2(top.magnitude())) / (degree - power) as f64).exp2()
    });
    let bound = 2.0 * bounds.fold(0.0, f64::max) + 1.0;
    let lowest = polynomial.terms().next()?.1;
    let is_root = |&size: &usize| {
        (size == 0 || (lowest % size).is_zero()) && polynomial.at(&size.into()).is_zero()
    };
    let last = bound.min(limits::SIZE.into()) as usize;
    (0..=last)
        .rev()
        .find(is_root)
        .map_or(Some(0), |root| Some(root + 1))
}

impl Recurrence {
    /// With the earliest start that some counts allow, if they obey it from a size on.
    pub(super) fn fitted(
        mut rows: Vec<Poly>,
        counts: &[BigInt],
        from: usize,
        control: &Control,
    ) -> Result<Option<Self>> {
        let order = rows.len() - 1;
        let content = rows
            .iter()
            .fold(BigInt::ZERO, |content, row| content.gcd(&row.content()));
        let content = content * rows[0].coefficients()[rows[0].degree()].signum();
        rows = rows.iter().map(|row| row.over(&content)).collect();
        let mut start = counts.len();
        while start > order && residual(&rows, counts, start - 1).is_zero() {
            control.check()?;
            start -= 1;
        }
        let earliest =
            past_roots(&rows[0]).filter(|&earliest| start <= from && earliest <= counts.len());
        Ok(earliest.map(|earliest| Self {
            rows,
            initial: counts[..start.max(earliest)]
                .iter()
                .cloned()
                .map(natural)
                .collect(),
            confirmations: None,
        }))
    }
}

/// `horizon` is a size past those that the specification names.
pub fn guess(
    series: &Generating,
    horizon: usize,
    diligence: Diligence,
    control: &Control,
) -> Result<Option<Recurrence>> {
    if horizon > MOST_TERMS / 4 {
        return Ok(None);
    }
    let sizes = Occupied::new(
        &series.counts((2 * horizon + MORE_TERMS) as Size, control)?,
        horizon,
    );
    for &unknowns in &UNKNOWNS[..if diligence == Diligence::Quick {
        2
    } else {
        UNKNOWNS.len()
    }] {
        let (equations, highest) = (unknowns + SPARE_EQUATIONS, unknowns / 2);
        let last = sizes.first + sizes.step * (highest + equations);
        if last > MOST_TERMS {
            break;
        }
        let counts = series.counts(last as Size, control)?;
        let degree_of = |order: usize| unknowns / (order + 1) - 1;
        for order in (1..highest)
            .filter(|&order| order <= EVERY_ORDER || degree_of(order) > degree_of(order + 1))
        {
            let shape = [order, degree_of(order), equations];
            let Some(weights) =
                first_relation(|prime| columns(&counts, sizes, shape, prime), control)?
            else {
                continue;
            };
            let used = sizes.first + sizes.step * (order + equations);
            let more = series.counts((2 * used + MORE_TERMS) as Size, control)?;
            let rows = rows_of(&weights, order, sizes.step);
            let Some(recurrence) =
                Recurrence::fitted(rows, &more, sizes.first + sizes.step * order, control)?
            else {
                break;
            };
            let confirmations = more[used..].iter().filter(|count| !count.is_zero()).count() as u32;
            return Ok(Some(Recurrence {
                confirmations: Some(confirmations),
                ..recurrence
            }));
        }
    }
    Ok(None)
}
