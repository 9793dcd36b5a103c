//! The mean and the variance of the number of an atom or marker, without its distribution.

use std::ops::RangeInclusive;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::Zero;

use super::compile::Target;
use super::request::Request;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::base::token::AtomId;
use crate::language::spec::{Grading, Grammar};
use crate::math::exact::lowest_terms;

/// How often an atom or marker occurs in a uniform object of one size.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Moments {
    /// The size of the objects.
    pub size: u32,
    /// The mean number of occurrences.
    pub mean: BigRational,
    /// Their variance.
    pub variance: BigRational,
}

impl Moments {
    /// From the sums of the powers 0, 1 and 2 over the objects; none if there are no objects.
    pub(crate) fn of_sums(size: Size, sums: [BigUint; 3]) -> Option<Self> {
        let [count, first, second] = sums.map(BigInt::from);
        if count.is_zero() {
            return None;
        }
        let mean = lowest_terms(&first, &count);
        // The count is a multiple of the mean's denominator.
        let spread = second * mean.denom() - first * mean.numer();
        let variance = lowest_terms(&spread, &(count * mean.denom()));
        Some(Self {
            size,
            mean,
            variance,
        })
    }
}

/// For each size that has objects.
pub fn moments(
    grammar: &Grammar,
    atom: AtomId,
    sizes: RangeInclusive<Size>,
    control: &Control,
) -> Result<Vec<Moments>> {
    let request = Request {
        grammar,
        grading: &Grading::default(),
        targets: &[0, 1, 2].map(|power| Target::Moment(grammar.root, atom, power)),
        sizes: sizes.clone(),
        keep: &|_| true,
        control,
    };
    let mut sums: Vec<(Size, [BigUint; 3])> = sizes
        .clone()
        .map(|size| (size, Default::default()))
        .collect();
    for term in request.run()? {
        sums[(term.grade.size() - sizes.start()) as usize].1[term.target as usize] = term.count;
    }
    let all = control.map(&sums, sums.len() > 100, |(size, sums)| {
        control.check()?;
        Ok(Moments::of_sums(*size, sums.clone()))
    })?;
    Ok(all.into_iter().flatten().collect())
}
