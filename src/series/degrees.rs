//! How many of each mark a term can have: a program run with "greatest" for sums and "sum" for
//! products.

use num_bigint::BigUint;

use super::ring::{Pairing, Ring};
use crate::base::limits::Size;
use crate::language::spec::{Grade, Grading};

pub const MOST_MARKS: usize = 3;

/// For each mark of a grading; the rest are 0.
pub type MarkAmounts = [u64; MOST_MARKS];

pub fn amounts_of(grading: &Grading, grade: Grade) -> MarkAmounts {
    let mut amounts = MarkAmounts::default();
    for (own, (_, amount)) in amounts.iter_mut().zip(grading.amounts(grade)) {
        *own = amount.into();
    }
    amounts
}

pub struct Degrees<'a>(pub &'a Grading);

fn raise(greatest: &mut Option<MarkAmounts>, amount: impl Fn(usize) -> u64) {
    for (mark, greatest) in greatest.get_or_insert_default().iter_mut().enumerate() {
        *greatest = amount(mark).max(*greatest);
    }
}

impl Ring for Degrees<'_> {
    /// None for a term that is surely zero.
    type Element = Option<MarkAmounts>;
    type Far = ();

    fn monomial(&self, grade: Grade) -> Self::Element {
        Some(amounts_of(self.0, grade))
    }

    fn add(&mut self, sum: &mut Self::Element, term: &Self::Element, _: i64, dilation: u32) {
        if let Some(term) = term {
            raise(sum, |mark| term[mark].saturating_mul(dilation.into()));
        }
    }

    fn add_product(
        &mut self,
        sum: &mut Self::Element,
        a: &Self::Element,
        b: &Self::Element,
        _: Pairing,
    ) {
        if let (Some(a), Some(b)) = (a, b) {
            raise(sum, |mark| a[mark].saturating_add(b[mark]));
        }
    }

    fn divide(&self, term: &Self::Element, _: u32) -> Self::Element {
        *term
    }

    fn unorder(&self, term: &Self::Element, _: u32) -> Self::Element {
        *term
    }

    fn integer(&self, _: &BigUint) -> Self::Element {
        Some(MarkAmounts::default())
    }

    fn count(&self, term: &Self::Element, _: Size) -> Self::Element {
        *term
    }
}
