//! The minimal polynomial of an algebraic series: guessed modulo primes, and then proved.
//!
//! By Bézout's theorem the series lies on a curve of degree at most D, the product of the degrees of
//! its equations. A polynomial of degree e that does not vanish on that curve meets it at most D·e
//! times. So one that vanishes on the series past z^(D·e) vanishes on it altogether.

use dashu_int::{IBig, UBig};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;

use super::solver::Solver;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::{Size, deep};
use crate::math::exact::modulo::{residue_of_fraction, subtract_multiple};
use crate::math::exact::{Poly, first_relation};
use crate::series::analysis::circuit::{Gate, GateId, Listed};
use crate::series::analysis::generating::Generating;
use crate::series::analysis::rational::Heights;

/// The terms beyond the number of unknown coefficients.
const SPARE_TERMS: usize = 10;
const HIGHEST_DEGREE: usize = 40;
/// The most terms that a proof may take.
const LONGEST_PROOF: f64 = 2500.0;

/// How long a search goes on.
#[derive(Clone, Copy, PartialEq)]
pub enum Diligence {
    /// Some milliseconds.
    Quick,
    /// About a second.
    Thorough,
}

/// The coefficient of each power of y, as a polynomial in z.
#[derive(Clone, Debug, PartialEq)]
pub struct MinimalPolynomial(pub Vec<Poly>);

impl Solver<'_> {
    /// The D of the proof, if the circuit is algebraic.
    pub fn curve_degree(&self) -> Option<f64> {
        let unknowns: Vec<GateId> = self
            .circuit
            .knots
            .iter()
            .flat_map(|knot| knot.unknowns.clone())
            .collect();
        let mut known = unknowns
            .iter()
            .map(|&id| (id, Heights::of_polynomial(1.0)))
            .collect();
        let of_equation = |side: Heights| side.above.max(side.below + 1.0);
        let mut degree = of_equation(self.heights(self.circuit.root, &mut known)?);
        for unknown in unknowns {
            degree *= of_equation(self.own_heights(unknown, &mut known)?);
        }
        Some(degree)
    }

    /// As a rational function of z and the unknowns.
    fn heights(&self, id: GateId, known: &mut FxHashMap<GateId, Heights>) -> Option<Heights> {
        if let Some(&heights) = known.get(&id) {
            return Some(heights);
        }
        let heights = deep(|| self.own_heights(id, known))?;
        known.insert(id, heights);
        Some(heights)
    }

    fn own_heights(&self, id: GateId, known: &mut FxHashMap<GateId, Heights>) -> Option<Heights> {
        Some(match self.circuit.gates[id] {
            Gate::Variable => Heights::of_polynomial(1.0),
            Gate::Constant(_) | Gate::Root { .. } => Heights::default(),
            Gate::Sum(ref terms) => terms
                .iter()
                .try_fold(Heights::default(), |sum, &(term, _)| {
                    Some(sum.plus(self.heights(term, known)?))
                })?,
            Gate::Product(a, b) => self.heights(a, known)?.times(self.heights(b, known)?),
            Gate::Geometric(a) => self.heights(a, known)?.geometric(),
            Gate::Table(Listed::Polynomial(ref all), point) => self
                .heights(point, known)?
                .in_polynomial(all.len() as f64 - 1.0),
            Gate::Class { class, point } | Gate::Table(Listed::Class(class), point)
                if self.is_rational_leaf(id) =>
            {
                let (own, point) = (self.rationals.heights(class)?, self.heights(point, known)?);
                match point.below == 0.0 {
                    true => Heights {
                        above: own.above * point.above,
                        below: own.below * point.above,
                    },
                    false => Heights::both(own.most() * point.most()),
                }
            }
            Gate::Class { .. } => self.heights(self.circuit.bodies[&id], known)?,
            Gate::Log(_) | Gate::Exp(_) | Gate::Table(..) => return None,
        })
    }
}

/// The series zⁱ·yʲ, by j and then by i, so that the first relation is the minimal one.
fn monomials(terms: &[BigRational], degree: usize, width: usize, prime: u64) -> Vec<Vec<u32>> {
    let series: Vec<u32> = terms
        .iter()
        .map(|term| residue_of_fraction(term, prime) as u32)
        .collect();
    let (mut power, mut columns) = (vec![0; terms.len()], Vec::new());
    power[0] = 1;
    for _ in 0..=degree {
        columns.extend(
            (0..width).map(|shift| [&vec![0; shift], &power[..terms.len() - shift]].concat()),
        );
        let mut next = vec![0; terms.len()];
        for (shift, &factor) in power.iter().enumerate() {
            subtract_multiple(
                &mut next[shift..],
                &series,
                prime - u64::from(factor),
                prime,
            );
        }
        power = next;
    }
    columns
}

impl MinimalPolynomial {
    /// Of a series on a curve of at most this degree.
    pub fn new(
        series: &Generating,
        curve_degree: f64,
        diligence: Diligence,
        control: &Control,
    ) -> Result<Option<Self>> {
        let lengths: &[usize] = if diligence == Diligence::Quick {
            &[30, 80]
        } else {
            &[30, 80, 200, 450]
        };
        for &length in lengths {
            let terms = series.coefficients((length + SPARE_TERMS) as Size, control)?;
            for degree in 1..=HIGHEST_DEGREE
                .min(curve_degree as usize)
                .min(length / 2 - 1)
            {
                let width = length / (degree + 1);
                // A higher degree with as many powers of z covers this one.
                if degree > 8
                    && width == length / (degree + 2)
                    && degree < HIGHEST_DEGREE.min(curve_degree as usize)
                {
                    continue;
                }
                let Some(weights) =
                    first_relation(|prime| monomials(&terms, degree, width, prime), control)?
                else {
                    continue;
                };
                let sign = weights
                    .chunks(width)
                    .last()
                    .map(|top| Poly::new(top.to_vec()).content().signum())
                    .unwrap_or_default();
                let candidate = Self(
                    weights
                        .chunks(width)
                        .map(|row| Poly::new(row.to_vec()).scaled(&sign))
                        .collect(),
                );
                let total = candidate
                    .0
                    .iter()
                    .enumerate()
                    .map(|(power, row)| power + row.degree())
                    .max()
                    .unwrap_or(0);
                let proof = curve_degree * total as f64;
                if proof <= LONGEST_PROOF
                    && candidate
                        .vanishes_on(&series.coefficients(proof as Size, control)?, control)?
                {
                    return Ok(Some(candidate));
                }
                // The same false relation would come again.
                break;
            }
        }
        Ok(None)
    }

    /// The degrees in y and in z.
    pub fn degrees(&self) -> (usize, usize) {
        (
            self.0.len() - 1,
            self.0.iter().map(Poly::degree).max().unwrap_or(0),
        )
    }

    /// As far as the terms go. With a multiple of z for z, the series has integer terms.
    fn vanishes_on(&self, terms: &[BigRational], control: &Control) -> Result<bool> {
        let mut scale = BigInt::ONE;
        for (power, term) in (0..).zip(terms).skip(1) {
            let left = term.denom()
                / term
                    .denom()
                    .gcd(&scale.modpow(&BigInt::from(power), term.denom()));
            scale *= left;
        }
        let scales: Vec<BigInt> =
            std::iter::successors(Some(BigInt::ONE), |last| Some(last * &scale))
                .take(terms.len())
                .collect();
        let series: Vec<BigInt> = terms
            .iter()
            .zip(&scales)
            .map(|(term, scale)| scale / term.denom() * term.numer())
            .collect();
        let mut value = vec![BigInt::ZERO; terms.len()];
        for row in self.0.iter().rev() {
            control.check()?;
            value = series_product(&value, &series);
            for ((sum, coefficient), scale) in value.iter_mut().zip(row.coefficients()).zip(&scales)
            {
                *sum += coefficient * scale;
            }
        }
        Ok(value.iter().all(Zero::is_zero))
    }
}

/// As many terms as each has, by one product of long integers (Kronecker).
fn series_product(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    let longest = |terms: &[BigInt]| terms.iter().map(BigInt::bits).max().unwrap_or(0) as usize;
    let bytes = (longest(a) + longest(b) + 40) / 8;
    let packed = |terms: &[BigInt]| {
        let mut halves = [vec![0; bytes * terms.len()], vec![0; bytes * terms.len()]];
        for (place, term) in terms.iter().enumerate() {
            let digits = term.magnitude().to_bytes_le();
            halves[usize::from(term.is_negative())][place * bytes..][..digits.len()]
                .copy_from_slice(&digits);
        }
        IBig::from(UBig::from_le_bytes(&halves[0])) - UBig::from_le_bytes(&halves[1])
    };
    let mut digits = (packed(a) * packed(b)).to_le_bytes().into_vec();
    let filler = if digits.last().is_some_and(|&last| last >= 128) {
        u8::MAX
    } else {
        0
    };
    digits.resize(bytes * a.len(), filler);
    // A negative term has borrowed 1 from the next.
    let (mut product, mut borrowed) = (Vec::new(), 0u8);
    for chunk in digits.chunks(bytes) {
        let term = BigInt::from_signed_bytes_le(chunk);
        let next = u8::from(term.is_negative());
        product.push(term + std::mem::replace(&mut borrowed, next));
    }
    product
}
