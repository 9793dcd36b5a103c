//! Polynomials in the marks over any ring, for `content` and `by`: sparse, sorted, and cut off at the grading's limit.
//!
//! A coefficient is kept even when it is zero, so that the same ones come out in the same order modulo every prime.

use num_bigint::BigUint;

use super::ring::{Pairing, Ring};
use crate::base::limits::Size;
use crate::language::spec::{Grade, Grading};

type Polynomial<E> = Vec<(Grade, E)>;

/// A search for a monomial tries so many in a row before it halves. Speed only.
const NEIGHBOURS: usize = 4;

pub struct Marked<'a, R> {
    pub base: R,
    pub grading: &'a Grading,
}

/// One pass of additions to a polynomial, mostly by ascending monomials. New monomials wait apart,
/// since to insert each would cost the length of the polynomial.
struct Additions<'a, E> {
    sum: &'a mut Polynomial<E>,
    next: usize,
    fresh: Polynomial<E>,
}

impl<'a, E: Default> Additions<'a, E> {
    fn to(sum: &'a mut Polynomial<E>) -> Self {
        Self {
            sum,
            next: 0,
            fresh: Vec::new(),
        }
    }

    #[inline(always)]
    fn coefficient(&mut self, marks: Grade) -> &mut E {
        let mut ahead = self.sum[self.next..].iter().take(NEIGHBOURS);
        let found = match ahead.position(|(other, _)| *other == marks) {
            Some(offset) => Ok(self.next + offset),
            None => self.sum.binary_search_by_key(&marks, |(other, _)| *other),
        };
        match found {
            Ok(place) => {
                self.next = place + 1;
                &mut self.sum[place].1
            }
            Err(place) => {
                self.next = place;
                self.fresh_coefficient(marks)
            }
        }
    }

    /// Marks that saturate may come again, and out of order.
    fn fresh_coefficient(&mut self, marks: Grade) -> &mut E {
        let found = match self.fresh.last() {
            Some((last, _)) if *last >= marks => {
                self.fresh.binary_search_by_key(&marks, |(other, _)| *other)
            }
            _ => Err(self.fresh.len()),
        };
        let place = found.unwrap_or_else(|place| {
            self.fresh.insert(place, (marks, E::default()));
            place
        });
        &mut self.fresh[place].1
    }

    fn finish(mut self) {
        if self.sum.is_empty() {
            *self.sum = self.fresh;
        } else if !self.fresh.is_empty() {
            // Two ascending runs, which the sort merges in one pass.
            self.sum.append(&mut self.fresh);
            self.sum.sort_by_key(|(marks, _)| *marks);
        }
    }
}

fn mapped<E>(polynomial: &Polynomial<E>, change: impl Fn(&E) -> E) -> Polynomial<E> {
    let changed = |(marks, coefficient): &(Grade, E)| (*marks, change(coefficient));
    polynomial.iter().map(changed).collect()
}

impl<R: Ring> Ring for Marked<'_, R> {
    type Element = Polynomial<R::Element>;
    type Far = ();

    fn monomial(&self, grade: Grade) -> Self::Element {
        vec![(grade.marks(), self.base.monomial(grade))]
    }

    fn add(&mut self, sum: &mut Self::Element, term: &Self::Element, factor: i64, dilation: u32) {
        let mut additions = Additions::to(sum);
        for (marks, addend) in term {
            let marks = if dilation == 1 {
                Some(*marks)
            } else {
                self.grading.multiple(*marks, dilation)
            };
            if let Some(marks) = marks {
                self.base
                    .add(additions.coefficient(marks), addend, factor, 1);
            }
        }
        additions.finish();
    }

    fn add_product(
        &mut self,
        sum: &mut Self::Element,
        a: &Self::Element,
        b: &Self::Element,
        pairing: Pairing,
    ) {
        let (shorter, longer) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        for (a_marks, a) in shorter {
            let mut additions = Additions::to(sum);
            for (b_marks, b) in longer {
                if let Some(marks) = self.grading.sum(*a_marks, *b_marks) {
                    self.base
                        .add_product(additions.coefficient(marks), a, b, pairing);
                }
            }
            additions.finish();
        }
    }

    fn divide(&self, term: &Self::Element, divisor: u32) -> Self::Element {
        mapped(term, |coefficient| self.base.divide(coefficient, divisor))
    }

    fn unorder(&self, term: &Self::Element, components: u32) -> Self::Element {
        mapped(term, |coefficient| {
            self.base.unorder(coefficient, components)
        })
    }

    fn integer(&self, count: &BigUint) -> Self::Element {
        vec![(Grade::ZERO, self.base.integer(count))]
    }

    fn count(&self, term: &Self::Element, size: Size) -> Self::Element {
        mapped(term, |coefficient| self.base.count(coefficient, size))
    }
}
