//! Partitions and their kin at the unit circle, by Meinardus's method.
//!
//! With aₙ kinds of part of size n and D(s) = Σ aₙ·n⁻ˢ, the logarithm of Π(1 − zⁿ)^−aₙ at z = e^−t
//! is the sum of the residues of Γ(s)·ζ(s + 1)·D(s)·t⁻ˢ. Here aₙ is a polynomial for each residue
//! of n, or marks the squares, but for a few n, whose factors are taken one by one.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Zero;

use crate::base::constructor::{Repeats, Symmetry};
use crate::base::control::Control;
use crate::base::limits::{Size, deep};
use crate::language::card::Card;
use crate::language::spec::{ClassId, Grammar, INFINITE, Production};
use crate::math::exact::{Fraction, Poly, square_free_parts};
use crate::math::integer_set::SQUARE;
use crate::math::real::{
    Attempt, Behaviour, Complex, Germ, Obstacle, Real, Surge, Wave, hurwitz, hurwitz_slope,
};
use crate::series::analysis::rational::Rationals;
use crate::series::rational::{Operators, is_like_sequence};
use crate::series::{Request, Target};

/// The longest period of the parts, and the most sizes at which they may break their rule.
const LONGEST_PERIOD: usize = 120;
const MOST_EXCEPTIONS: Size = 3000;
/// The most sums, products and sets in one class.
const MOST_PIECES: u32 = 500;

enum PartRule {
    /// For each residue, the coefficients of a polynomial in n.
    Periodic(Vec<Vec<BigRational>>),
    Squares,
}

pub struct EulerProduct {
    rule: PartRule,
    /// A size, and how many more parts it has than the rule gives.
    exceptions: Vec<(u32, BigRational)>,
    repeats: Repeats,
    /// Whether each residue of the number of parts is allowed, from some number on.
    numbers: Vec<bool>,
}

/// A class that is made of such products and of rational classes that grow no faster than a power.
pub enum EulerShape {
    Rational(Fraction),
    Sets(EulerProduct),
    Sum(Vec<EulerShape>),
    Product(Vec<EulerShape>),
}

/// The period and the highest order of the poles, if all are roots of unity.
fn unit_poles(function: &Fraction) -> Option<(usize, usize)> {
    let parts = square_free_parts(&function.denominator);
    let roots = parts.iter().fold(Poly::one(), |all, part| part * &all);
    let holds_roots = |&period: &usize| {
        (&Poly::one() - &Poly::monomial(1, period))
            .divided(&roots)
            .is_some()
    };
    Some(((1..=LONGEST_PERIOD).find(holds_roots)?, parts.len()))
}

/// The polynomial through some points, by Newton's differences.
fn interpolate(points: &[usize], mut values: Vec<BigRational>) -> Vec<BigRational> {
    for round in 1..points.len() {
        for index in (round..points.len()).rev() {
            values[index] = (&values[index] - &values[index - 1])
                / BigInt::from(points[index] - points[index - round]);
        }
    }
    for (start, &point) in points.iter().enumerate().rev() {
        for index in start..points.len() - 1 {
            let higher = &values[index + 1] * BigInt::from(point);
            values[index] -= higher;
        }
    }
    values
}

impl PartRule {
    /// The rule of some components, and a size from which it holds.
    fn new(
        grammar: &Grammar,
        rationals: &Rationals,
        component: ClassId,
        control: &Control,
    ) -> Attempt<Option<(Self, Size)>> {
        let Some(function) = rationals.fraction(component, control)? else {
            return Ok(start_of_squares(grammar, component).map(|start| (Self::Squares, start)));
        };
        let Some((period, order @ 1..)) = unit_poles(&function) else {
            return Ok(None);
        };
        let start = (function.numerator.degree() + 1).next_multiple_of(period);
        let terms = function.terms(start + period * order, control)?;
        let polynomial = |residue: usize| {
            let points: Vec<usize> = (0..order)
                .map(|index| start + residue + index * period)
                .collect();
            interpolate(
                &points,
                points.iter().map(|&point| terms[point].clone()).collect(),
            )
        };
        Ok(Some((
            Self::Periodic((0..period).map(polynomial).collect()),
            start as Size,
        )))
    }

    fn parts_of_size(&self, size: u32) -> BigRational {
        match self {
            Self::Squares => BigInt::from(u8::from(size.isqrt().pow(2) == size)).into(),
            Self::Periodic(polynomials) => {
                let terms = polynomials[size as usize % polynomials.len()].iter().rev();
                terms.fold(BigRational::zero(), |sum, term| {
                    sum * BigInt::from(size) + term
                })
            }
        }
    }

    /// All the sizes of parts are the first of these, modulo the second.
    fn lattice(&self) -> (u64, u64) {
        let Self::Periodic(polynomials) = self else {
            return (0, 1);
        };
        let mut used = (0..)
            .zip(polynomials)
            .filter(|(_, terms)| !terms.iter().all(Zero::is_zero))
            .map(|(residue, _)| residue);
        let first: u64 = used.next().unwrap_or(0);
        (
            first,
            used.fold(polynomials.len() as u64, |step, residue| {
                step.gcd(&(residue - first))
            }),
        )
    }

    /// The polar part of the logarithm, D(0) and D′(0).
    fn dirichlet(
        &self,
        repeats: Repeats,
        bits: u32,
        control: &Control,
    ) -> Attempt<(Germ, Real, Real)> {
        let one = Real::small(1, bits);
        // A pole of D at s, with Γ(s) times its residue.
        let pole = |halves: i64, weight: Real| {
            let power = one.like(-halves) / 2;
            let share = if repeats == Repeats::Allowed {
                one.clone()
            } else {
                &one - one.like(2).pow(&power)
            };
            Germ::monomial((weight * hurwitz(halves + 2, &one) * share).into(), power)
        };
        let Self::Periodic(polynomials) = self else {
            let pi = Real::pi(bits);
            return Ok((pole(1, pi.sqrt() / 2), &one / -2, -(pi * 2).ln()));
        };
        let period = polynomials.len() as i64;
        let (mut polar, mut value, mut slope, mut factorial) =
            (Germ::zero(bits), one.like(0), one.like(0), one.clone());
        for degree in 0..polynomials[0].len() {
            factorial = factorial * degree.max(1) as i64;
            let total: BigRational = polynomials.iter().map(|terms| &terms[degree]).sum();
            polar = &polar
                + &pole(
                    2 * degree as i64 + 2,
                    Real::fraction(&total, bits) * &factorial / period,
                );
            for (residue, terms) in (0..)
                .zip(polynomials)
                .filter(|(_, terms)| !terms[degree].is_zero())
            {
                control.check()?;
                let least = if residue == 0 { period } else { residue };
                let x = one.like(least) / period;
                let weight =
                    Real::fraction(&terms[degree], bits) * one.like(period).powi(degree as i64);
                value = value + &weight * hurwitz(-2 * degree as i64, &x);
                if repeats == Repeats::Allowed {
                    slope = slope + weight * hurwitz_slope(degree as u32, [least, period], bits);
                }
            }
        }
        let slope = slope - &value * one.like(period).ln();
        Ok((polar, value, slope))
    }
}

/// For one object of each size that a condition allows: from which size on those are the squares.
fn start_of_squares(grammar: &Grammar, class: ClassId) -> Option<Size> {
    let inner = grammar.unrestricted(class);
    let Production::Collection(kind, atom, own) = *grammar.production(inner) else {
        return None;
    };
    let card = match *grammar.production(class) {
        Production::Restrict(next, sizes)
            if next == inner && !own.has_holes() && !own.is_bounded() =>
        {
            sizes.within(own.min, own.max)
        }
        Production::Collection(..) => own,
        _ => return None,
    };
    let (set, shift) = grammar.conditions.set_of(card);
    let (range, pattern) = set.stretches().last()?;
    let is_one_atom = grammar.alphabet(atom)?.len() == 1 && is_like_sequence(grammar, kind, atom);
    (is_one_atom && shift == 0 && pattern == [SQUARE]).then_some(*range.start())
}

impl EulerProduct {
    fn new(
        grammar: &Grammar,
        rationals: &Rationals,
        (repeats, component, card): (Repeats, ClassId, Card),
        control: &Control,
    ) -> Attempt<Option<Self>> {
        let Some((from, period)) = grammar
            .conditions
            .periodicity(card)
            .filter(|&(_, period)| period as usize <= LONGEST_PERIOD)
        else {
            return Ok(None);
        };
        let Some((rule, start @ ..=MOST_EXCEPTIONS)) =
            PartRule::new(grammar, rationals, component, control)?
        else {
            return Ok(None);
        };
        let mut exceptions = Vec::new();
        for (size, count) in (0..).zip(Request::plain_terms(
            grammar,
            Target::Class(component),
            start,
            control,
        )?) {
            let by_rule = if size == 0 {
                BigRational::zero()
            } else {
                rule.parts_of_size(size)
            };
            exceptions.push((size, -by_rule + BigInt::from(count)));
        }
        exceptions.retain(|(_, more)| !more.is_zero());
        let numbers = (0..period)
            .map(|residue| grammar.allows(card, from.next_multiple_of(period) + residue))
            .collect();
        Ok(Some(Self {
            rule,
            exceptions,
            repeats,
            numbers,
        }))
    }

    /// At z = ω·e^−t, where ω is a turn of some order. With a weight u on each part, the product is
    /// far smaller unless u·ωⁿ = 1 for every part of the rule, and is then left out.
    fn near(&self, z: &Germ, (turn, order): (u64, u64), control: &Control) -> Attempt<Behaviour> {
        let ((first, step), period, bits) =
            (self.rule.lattice(), self.numbers.len() as u64, z.bits);
        let fits = |&own: &u64| {
            (turn * step).is_multiple_of(order)
                && (own * order + turn * first * period).is_multiple_of(order * period)
        };
        let Some(own) = (0..period).find(fits) else {
            return Ok(Germ::zero(bits).into());
        };
        let root = |turn: u64| Complex::root_of_unity(turn, period as u32, bits);
        let (polar, value, slope) = self.rule.dirichlet(self.repeats, bits, control)?;
        let (sign, mut amplitude) = match self.repeats {
            Repeats::Allowed => (-1, Germ::monomial(slope.exp().into(), -value)),
            Repeats::Forbidden => (1, Germ::constant(value.like(2).pow(&value).into())),
        };
        amplitude = &amplitude * &Germ::small(1, bits).sifted().truncated(1.0);
        for (size, more) in &self.exceptions {
            control.check()?;
            let part = z
                .pow(&Real::small((*size).into(), bits))?
                .scaled(&root(own).scaled(&Real::small(sign, bits)));
            let factor = &Germ::small(1, bits) + &part;
            if factor.terms.is_empty() && *size == 0 {
                return Ok(Germ::zero(bits).into());
            }
            amplitude = &amplitude * &factor.pow(&(Real::fraction(more, bits) * sign))?;
        }
        let mut share = Germ::zero(bits).sifted();
        for residue in (0..period).filter(|&residue| self.numbers[residue as usize]) {
            share = &share
                + &Germ::constant(
                    root(own * (period - residue)).scaled(&(Real::small(1, bits) / period as i64)),
                );
        }
        Ok(Behaviour::of_wave(Wave {
            surge: Surge {
                polar: polar.sifted(),
                tower: None,
            },
            amplitude: &amplitude * &share,
        }))
    }
}

impl EulerShape {
    /// Of a sum of products of classes, if it has this shape and some set in it.
    pub fn new(
        grammar: &Grammar,
        summands: &[Vec<ClassId>],
        control: &Control,
    ) -> Attempt<Option<Self>> {
        if grammar.labelled {
            return Ok(None);
        }
        let (known, mut room) = (
            (grammar, &Rationals::new(grammar), &Operators::new(grammar)),
            MOST_PIECES,
        );
        let mut products = Vec::new();
        for factors in summands {
            let shapes = factors
                .iter()
                .map(|&factor| Self::of(factor, known, &mut room, control));
            match shapes.collect::<Attempt<_>>()? {
                Some(shapes) => products.push(Self::Product(shapes)),
                None => return Ok(None),
            }
        }
        Ok((room < MOST_PIECES).then_some(Self::Sum(products)))
    }

    fn of(
        class: ClassId,
        known: (&Grammar, &Rationals, &Operators),
        room: &mut u32,
        control: &Control,
    ) -> Attempt<Option<Self>> {
        let (grammar, rationals, operators) = known;
        if let Some(function) = rationals.fraction(class, control)? {
            return Ok(unit_poles(&function).map(|_| Self::Rational(function)));
        }
        if operators.is_recursive[class.index()] || *room == 0 {
            return Ok(None);
        }
        *room -= 1;
        let mut all = |operands: &[ClassId]| -> Attempt<Option<Vec<Self>>> {
            operands
                .iter()
                .map(|&operand| deep(|| Self::of(operand, known, room, control)))
                .collect()
        };
        Ok(match *grammar.production(class) {
            Production::Union(ref branches) => all(branches)?.map(Self::Sum),
            Production::Product(ref factors) => all(factors)?.map(Self::Product),
            Production::Collection(kind, component, card) => match kind.symmetry() {
                Symmetry::Unordered(repeats) if grammar.facts(component).degree == INFINITE => {
                    EulerProduct::new(grammar, rationals, (repeats, component, card), control)?
                        .map(Self::Sets)
                }
                Symmetry::Ordered if card == Card::exactly(card.min) && card.min <= MOST_PIECES => {
                    all(&vec![component; card.min as usize])?.map(Self::Product)
                }
                _ => None,
            },
            _ => None,
        })
    }

    /// A multiple of the order of each root of unity at which it may be as large as at 1.
    pub fn period(&self) -> u64 {
        match self {
            Self::Rational(_) => 1,
            Self::Sets(product) => product.rule.lattice().1,
            Self::Sum(all) | Self::Product(all) => all.iter().fold(1, |period: u64, shape| {
                period.lcm(&shape.period()).min(1 << 32)
            }),
        }
    }

    pub fn near(&self, z: &Germ, root: (u64, u64), control: &Control) -> Attempt<Behaviour> {
        match self {
            Self::Rational(function) => Ok(function.near(z)?.into()),
            Self::Sets(product) => product.near(z, root, control),
            Self::Sum(branches) => {
                let mut sum = Behaviour::from(Germ::zero(z.bits));
                for branch in branches {
                    sum.add_scaled(&branch.near(z, root, control)?, &Complex::small(1, z.bits));
                }
                Ok(sum)
            }
            Self::Product(factors) => {
                let one = Behaviour::from(Germ::small(1, z.bits));
                factors
                    .iter()
                    .try_fold(one, |product, factor| -> Result<_, Obstacle> {
                        product.times(&factor.near(z, root, control)?)
                    })
            }
        }
    }
}
