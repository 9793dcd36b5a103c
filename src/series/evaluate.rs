//! Runs a program of series operations over a coefficient ring, term by term.

use std::borrow::Cow;

use super::program::{Op, Operation, Outer, Program, Weights};
use super::ring::Ring;
use super::terms::Terms;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::{Size, deep};

/// The divisors of each size in turn, with φ and μ, from a sieve.
#[derive(Default)]
struct Divisors {
    prime_factor: Vec<u32>,
    of: usize,
    list: Vec<(usize, i64, i64)>,
}

impl Divisors {
    fn of(&mut self, n: usize, last: usize) -> &[(usize, i64, i64)] {
        if self.prime_factor.is_empty() {
            self.prime_factor = (0..=last as u32).collect();
            for prime in 2..=last.isqrt() {
                if self.prime_factor[prime] == prime as u32 {
                    for multiple in (prime * prime..=last).step_by(prime) {
                        self.prime_factor[multiple] = prime as u32;
                    }
                }
            }
        }
        if std::mem::replace(&mut self.of, n) != n {
            self.list.clear();
            self.list.push((1, 1, 1));
            let mut rest = n;
            while rest > 1 {
                let (prime, coprime) = (self.prime_factor[rest] as usize, self.list.len());
                let mut power = 1;
                while rest.is_multiple_of(prime) {
                    (rest, power) = (rest / prime, power * prime);
                    for index in 0..coprime {
                        let (divisor, totient, moebius) = self.list[index];
                        let totient = totient * (power - power / prime) as i64;
                        self.list.push((
                            divisor * power,
                            totient,
                            if power == prime { -moebius } else { 0 },
                        ));
                    }
                }
            }
        }
        &self.list
    }
}

/// Receives each term of each target that is not known to be zero.
pub type Recipient<'a, R> = dyn FnMut(&R, u32, Size, &<R as Ring>::Element) + 'a;

struct Evaluation<'a, R: Ring> {
    ring: &'a mut R,
    program: &'a Program,
    control: &'a Control,
    last: usize,
    series: Vec<Terms<R::Element>>,
    far: Vec<R::Far>,
    preludes: Vec<Vec<R::Element>>,
    divisors: Divisors,
}

pub fn run<R: Ring>(
    program: &Program,
    ring: &mut R,
    control: &Control,
    emit: &mut Recipient<R>,
) -> Result<()> {
    let mut preludes = Vec::new();
    for prelude in &program.preludes {
        let mut terms = vec![R::Element::default(); prelude.last as usize + 1];
        deep(|| {
            run(prelude, ring, control, &mut |_, _, size, term| {
                terms[size as usize] = term.clone()
            })
        })?;
        preludes.push(terms);
    }
    let empty = |(node, &kept): (&Operation, &u32)| Terms::new(node.valuation, kept);
    let mut evaluation = Evaluation {
        ring,
        program,
        control,
        last: program.last as usize,
        series: program.nodes.iter().zip(&program.kept).map(empty).collect(),
        far: program.nodes.iter().map(|_| R::Far::default()).collect(),
        preludes,
        divisors: Divisors::default(),
    };
    for size in 0..=program.last {
        for &id in &program.orders[usize::from(size > 0)] {
            let node = &program.nodes[id as usize];
            if (node.valuation..=node.degree).contains(&size) {
                control.check()?;
                let term = evaluation.term(id as usize, &node.op, size as usize)?;
                evaluation.series[id as usize].push(term);
            }
        }
        for (target, &id) in (0..).zip(&program.targets) {
            if let Some(term) = evaluation.series[id as usize].get(size as usize) {
                emit(evaluation.ring, target, size, term);
            }
        }
        // The counter is shared between threads, so it is not touched for every term.
        if size % 16 == 15 {
            control.advance(16);
        }
    }
    Ok(())
}

impl<R: Ring> Evaluation<'_, R> {
    #[inline]
    fn term(&mut self, id: usize, op: &Op, n: usize) -> Result<R::Element> {
        let (ring, mut sum) = (&mut *self.ring, R::Element::default());
        let terms = |series: u32| &self.series[series as usize];
        match *op {
            Op::Monomial(grade) => sum = ring.monomial(grade),
            Op::Sum(ref addends) if matches!(addends[..], [(_, 1)]) => {
                sum = terms(addends[0].0).get(n).cloned().unwrap_or_default();
            }
            Op::Sum(ref addends) => {
                for &(series, factor) in addends {
                    if let Some(term) = terms(series).get(n) {
                        ring.add(&mut sum, term, factor, 1);
                    }
                }
            }
            Op::ShortProduct(a, b) => sum = ring.convolve(terms(a), terms(b), n, self.control)?,
            Op::Product(a, b) => {
                let factors = [terms(a), terms(b)];
                sum = ring.product(&mut self.far[id], factors, (n, self.last), self.control)?;
            }
            Op::Point(series) => {
                if let Some(term) = terms(series).get(n) {
                    ring.add(&mut sum, term, n as i64, 1);
                }
            }
            Op::Unpoint(series) => {
                if let Some(term) = terms(series).get(n) {
                    sum = ring.divide(term, n as u32);
                }
            }
            Op::Divide(series, divisor) => {
                if let Some(term) = terms(series).get(n) {
                    sum = ring.divide(term, divisor);
                }
            }
            Op::Unorder(series, components) => {
                if let Some(term) = terms(series).get(n) {
                    sum = ring.unorder(term, components);
                }
            }
            Op::Known(table) => sum = ring.integer(&self.program.tables[table][n]),
            Op::Dilate(series, factor) => {
                if n.is_multiple_of(factor as usize)
                    && let Some(term) = terms(series).get(n / factor as usize)
                {
                    ring.add(&mut sum, term, 1, factor);
                }
            }
            Op::Keep(series, mask) => {
                if self.program.masks[mask][n]
                    && let Some(term) = terms(series).get(n)
                {
                    sum = term.clone();
                }
            }
            Op::DivisorSum(series, weights, repeats, power) => {
                for &(k, totient, moebius) in self.divisors.of(n, self.last) {
                    let weight = match weights {
                        Weights::One => 1,
                        Weights::Alternating => 2 * (k % 2) as i64 - 1,
                        Weights::Totient => totient,
                        Weights::Moebius => moebius,
                    };
                    if repeats.contains(k as u32)
                        && let Some(term) = terms(series).get(n / k)
                    {
                        // The rings take only small factors.
                        let mut scaled = Cow::Borrowed(term);
                        for _ in 0..power {
                            let mut next = R::Element::default();
                            ring.add(&mut next, &scaled, k as i64, 1);
                            scaled = Cow::Owned(next);
                        }
                        ring.add(&mut sum, &scaled, weight, k as u32);
                    }
                }
            }
            Op::Compose { outer, ref powers } => {
                sum = ring.compose(powers.iter().filter_map(|&(slots, power)| {
                    let coefficient = match outer {
                        Outer::Online(outer) => terms(outer).get(slots as usize),
                        Outer::Prelude(prelude) => self.preludes[prelude].get(slots as usize),
                    };
                    Some((slots, coefficient?, terms(power).get(n)?))
                }));
            }
        }
        Ok(sum)
    }
}
