//! Polynomials in the marks by their values at all the N-th roots of unity, modulo primes.
//!
//! A product then costs N, where the sparse polynomials cost their two lengths multiplied. The
//! marks become powers of one variable u, each above the degree of those before. Raising the marks
//! to a power permutes the roots. All this is arithmetic modulo uᴺ − 1, so only the terms that are
//! asked for need a degree below N.

use num_bigint::BigUint;

use super::degrees::{Degrees, MOST_MARKS, MarkAmounts, amounts_of};
use super::evaluate;
use super::program::Program;
use super::request::{Coefficient, Request};
use super::residues::Residues;
use super::ring::{Pairing, Ring, near_pairs};
use super::terms::Terms;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::language::spec::{Grade, Grading};
use crate::math::lanes::{Lanes, Moduli, TWO_ADICITY, vectorised};
use crate::math::ntt::Transform;
use crate::math::relaxed::FarProduct;

/// Where each monomial stands among the powers of u.
pub struct PointLayout {
    pub points: usize,
    /// For each mark, the amounts that it may have.
    radices: MarkAmounts,
}

impl PointLayout {
    /// None if it would take more than so many points. Cost: a quadratic run of the program.
    pub fn new(request: &Request, program: &Program, most_points: f64) -> Result<Option<Self>> {
        let grading = request.grading;
        if grading.amounts(grading.limit).count() > MOST_MARKS {
            return Ok(None);
        }
        let mut radices = [1u64; MOST_MARKS];
        evaluate::run(
            program,
            &mut Degrees(grading),
            request.control,
            &mut |_, _, size, term| {
                if let Some(degrees) = term.filter(|_| request.sizes.contains(&size)) {
                    for (radix, degree) in radices.iter_mut().zip(degrees) {
                        *radix = degree.saturating_add(1).max(*radix);
                    }
                }
            },
        )?;
        let monomials: f64 = radices.iter().map(|&radix| radix as f64).product();
        if monomials > f64::from(1 << TWO_ADICITY) {
            return Ok(None);
        }
        let points = (monomials as usize).next_power_of_two().max(2);
        Ok((points as f64 <= most_points).then_some(Self { points, radices }))
    }

    fn power_of(&self, amounts: MarkAmounts) -> usize {
        let digits = amounts.iter().zip(self.radices).rev();
        let power = digits.fold(0, |power, (amount, radix)| {
            (power * radix + amount) % self.points as u64
        });
        power as usize
    }

    /// The marks of each power that the grading keeps.
    fn monomials(&self, grading: &Grading) -> Vec<(usize, Grade)> {
        let marks_at = |mut power: u64| {
            let mut marks = Grade::ZERO;
            for ((atom, _), radix) in grading.amounts(grading.limit).zip(self.radices) {
                let amount = (power % radix) as u32;
                power /= radix;
                if amount > 0 {
                    marks =
                        grading.sum(marks, grading.multiple(grading.marks_of(atom)?, amount)?)?;
                }
            }
            Some(marks)
        };
        let powers = 0..self.radices.iter().product();
        powers
            .filter_map(|power| Some((power as usize, marks_at(power)?)))
            .collect()
    }
}

struct Points<'a> {
    base: Residues,
    layout: &'a PointLayout,
    grading: &'a Grading,
    transform: Transform,
}

impl Points<'_> {
    /// The transform leaves its values in bit-reversed order, and this undoes itself.
    fn reversed(&self, place: usize) -> usize {
        place.reverse_bits() >> (usize::BITS - self.layout.points.ilog2())
    }

    fn scaled(&self, term: &[Lanes], factor: Lanes) -> Vec<Lanes> {
        let mut scaled = term.to_vec();
        vectorised!(self.transform.moduli, |field| {
            for value in &mut scaled {
                *value = field.reduce(field.mul(*value, factor));
            }
        });
        scaled
    }
}

impl Ring for Points<'_> {
    /// Empty for zero.
    type Element = Vec<Lanes>;
    /// For each point.
    type Far = Vec<FarProduct>;

    fn monomial(&self, grade: Grade) -> Vec<Lanes> {
        let mut values = vec![Lanes::ZERO; self.layout.points];
        values[self.layout.power_of(amounts_of(self.grading, grade))] = Lanes::ONE;
        self.transform.forward(&mut values);
        self.scaled(&values, Lanes::ONE)
    }

    fn add(&mut self, sum: &mut Vec<Lanes>, term: &Vec<Lanes>, factor: i64, dilation: u32) {
        if term.is_empty() {
            return;
        }
        let (points, factor) = (self.layout.points, Lanes::splat(factor as f64));
        sum.resize(points, Lanes::ZERO);
        vectorised!(self.transform.moduli, |field| {
            for (place, sum) in sum.iter_mut().enumerate() {
                let source = match dilation {
                    1 => place,
                    _ => self.reversed((self.reversed(place) * dilation as usize) & (points - 1)),
                };
                *sum = field.reduce(field.add(*sum, field.mul(term[source], factor)));
            }
        });
    }

    fn add_product(&mut self, sum: &mut Vec<Lanes>, a: &Vec<Lanes>, b: &Vec<Lanes>, _: Pairing) {
        if !a.is_empty() && !b.is_empty() {
            sum.resize(self.layout.points, Lanes::ZERO);
            self.transform.accumulate(sum, a, b);
        }
    }

    fn divide(&self, term: &Vec<Lanes>, divisor: u32) -> Vec<Lanes> {
        self.scaled(term, self.base.divide(&Lanes::ONE, divisor))
    }

    fn unorder(&self, term: &Vec<Lanes>, components: u32) -> Vec<Lanes> {
        self.scaled(term, self.base.unorder(&Lanes::ONE, components))
    }

    fn integer(&self, count: &BigUint) -> Vec<Lanes> {
        vec![self.base.integer(count); self.layout.points]
    }

    fn count(&self, term: &Vec<Lanes>, size: Size) -> Vec<Lanes> {
        self.scaled(term, self.base.count(&Lanes::ONE, size))
    }

    /// A relaxed product at each point. Pair by pair, every term would stream both series through the cache.
    fn product(
        &mut self,
        far: &mut Vec<FarProduct>,
        [a, b]: [&Terms<Vec<Lanes>>; 2],
        (n, last): (usize, usize),
        control: &Control,
    ) -> Result<Vec<Lanes>> {
        far.resize_with(self.layout.points, FarProduct::default);
        let mut sum = Vec::with_capacity(far.len());
        for (point, far) in far.iter_mut().enumerate() {
            control.check()?;
            let term = |side: usize, size: usize| {
                let value = [a, b][side].get(size).and_then(|values| values.get(point));
                value.copied().unwrap_or_default()
            };
            sum.push(far.term(&self.base.transform, (n, last), std::ptr::eq(a, b), term));
        }
        let mut sum = self.scaled(&sum, Lanes::ONE);
        for i in near_pairs(a, b, n).into_iter().flatten() {
            if let Some((a, b)) = a.get(i).zip(b.get(n - i)) {
                self.add_product(
                    &mut sum,
                    a,
                    b,
                    Pairing::Split {
                        whole: n as Size,
                        part: i as Size,
                    },
                );
            }
        }
        Ok(sum)
    }
}

impl Request<'_> {
    /// As [`Self::collect`], for one batch of primes. Where marks saturate, a grade may come several times.
    pub(super) fn collect_at_points(
        &self,
        program: &Program,
        layout: &PointLayout,
        moduli: Moduli,
        wanted: impl Fn(u32, Size) -> bool,
    ) -> Result<Vec<Coefficient<Lanes>>> {
        let mut ring = Points {
            base: Residues::new(moduli, program, self.grammar.labelled),
            layout,
            grading: self.grading,
            transform: Transform::new(moduli, layout.points),
        };
        let monomials = layout.monomials(self.grading);
        let mut terms = Vec::new();
        evaluate::run(
            program,
            &mut ring,
            self.control,
            &mut |ring, target, size, values| {
                if values.is_empty() || !self.sizes.contains(&size) || !wanted(target, size) {
                    return;
                }
                let mut coefficients = ring.count(values, size);
                ring.transform.inverse(&mut coefficients);
                for &(power, marks) in &monomials {
                    let grade = Grade::of_size(size) + marks;
                    if self.grading.unmarked(grade).is_some() && (self.keep)(grade) {
                        let count = moduli.product(coefficients[power], Lanes::ONE);
                        terms.push(Coefficient {
                            target,
                            grade,
                            count,
                        });
                    }
                }
            },
        )?;
        Ok(terms)
    }
}
