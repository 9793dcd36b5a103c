//! A closed form as a formula. Where it can be written in several ways, the shortest is taken.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::Rational64;
use num_traits::{One, Signed};

use super::form::{ClosedForm, Kernel, Kernels};
use crate::math::exact::{Factors, Fraction, Poly};
use crate::math::real::LambertBranch;
use crate::series::equations::{Dialect, Formula, Function, function, integer};

/// Factors may take so many characters more than the sum that they make.
const FACTORS_WORTH: usize = 6;
/// A longer polynomial is not searched for factors.
const LONGEST_FACTORED: usize = 1500;

pub fn length(formula: &Formula) -> usize {
    formula.text(Dialect::Text).len()
}

/// A polynomial in z ascends; one in n descends.
fn polynomial(polynomial: &Poly, variable: &'static str) -> Formula {
    let term = |(power, coefficient): (usize, &BigInt)| {
        (
            coefficient.clone(),
            Formula::Variable(variable).pow(integer(power)),
        )
    };
    match variable {
        "z" => Formula::combination(polynomial.terms().map(term)),
        _ => Formula::combination(polynomial.terms().rev().map(term)),
    }
}

/// A polynomial that is not zero, as an integer and formulas that it is the product of.
pub fn product_of_factors(
    whole: &Poly,
    variable: &'static str,
    prefers_factors: bool,
) -> (BigInt, Vec<Formula>) {
    let oriented = |content: BigInt, powers: Vec<(Poly, usize)>| {
        let (mut content, mut formulas) = (content, Vec::new());
        for (mut factor, times) in powers.into_iter().filter(|(factor, _)| factor.degree() > 0) {
            if variable != "z" && factor.coefficients()[factor.degree()].is_negative() {
                (factor, content) = (-&factor, if times % 2 == 1 { -content } else { content });
            }
            formulas.push(polynomial(&factor, variable).pow(integer(times)));
        }
        (content, formulas)
    };
    let lowest = whole.terms().next().map_or(0, |(power, _)| power);
    let rest = Poly::new(whole.primitive().coefficients()[lowest..].to_vec());
    let plain = oriented(
        whole.content(),
        vec![(Poly::monomial(1, lowest), 1), (rest, 1)],
    );
    let mut ways = vec![(plain, if prefers_factors { FACTORS_WORTH } else { 0 })];
    for keeps_binomials in [true, false]
        .into_iter()
        .filter(|_| whole.degree() <= LONGEST_FACTORED)
    {
        let Factors { content, powers } = Factors::new(whole, keeps_binomials && variable == "z");
        ways.push((oriented(content, powers), 0));
    }
    let cost = |((_, factors), penalty): &((BigInt, Vec<Formula>), usize)| {
        length(&product(factors.clone())) + penalty
    };
    let best = ways.into_iter().min_by_key(cost);
    best.map(|(way, _)| way).unwrap_or_default()
}

pub fn product(factors: impl IntoIterator<Item = Formula>) -> Formula {
    factors
        .into_iter()
        .fold(integer(1u32), |product, factor| product * factor)
}

fn kernel(kernel: &Kernel, power: Rational64) -> Formula {
    let base = match kernel {
        Kernel::Unknown => Formula::Variable("y"),
        Kernel::Exp(exponent) => function(Function::Exp, typeset(exponent)),
        Kernel::Log(inner) => function(Function::Log, typeset(&inner.pow(-Rational64::one()))),
        Kernel::Lambert(inner, LambertBranch::Principal) => {
            function(Function::LambertW, typeset(inner))
        }
        Kernel::Lambert(inner, LambertBranch::Lower) => {
            function(Function::LowerLambertW, typeset(inner))
        }
        Kernel::Group(inner) => typeset(inner),
    };
    if power == Rational64::new(1, 2) {
        return function(Function::Sqrt, base);
    }
    base.pow(integer(power.numer().unsigned_abs()) / integer(power.denom().unsigned_abs()))
}

/// A term, with its sign apart.
fn term(coefficient: &Fraction, kernels: &Kernels) -> Formula {
    let (mut coefficient, mut sides) = (coefficient.clone(), [Vec::new(), Vec::new()]);
    for (own, &(mut power)) in kernels {
        // The root of a factor of the denominator goes there.
        if let Kernel::Group(inner) = own
            && let Some(inner) = inner
                .as_fraction()
                .filter(|inner| inner.numerator.degree() > 0)
        {
            while coefficient
                .denominator
                .divided(&inner.numerator.primitive())
                .is_some()
            {
                (coefficient, power) = (&coefficient * &inner, power - 1);
            }
        }
        sides[usize::from(power.is_negative())].push(kernel(own, power.abs()));
    }
    if kernels.is_empty() && coefficient.denominator == Poly::one() {
        let mut sum = polynomial(&coefficient.numerator, "z");
        if let Formula::Sum(parts) = &mut sum {
            let first = parts.iter().position(|(is_subtracted, _)| !is_subtracted);
            parts.rotate_left(first.unwrap_or(0));
        }
        let (content, factors) = product_of_factors(&coefficient.numerator, "z", false);
        let factored = Formula::combination([(content, product(factors))]);
        return if length(&factored) < length(&sum) {
            factored
        } else {
            sum
        };
    }
    let (content, above) = product_of_factors(&coefficient.numerator, "z", false);
    let (scale, below) = product_of_factors(&coefficient.denominator, "z", true);
    let [over, under] = sides;
    let (mut above, mut is_negative) = ([above, over].concat(), content.is_negative());
    // A difference takes the sign in.
    for factor in &mut above {
        if let Formula::Sum(parts) = factor
            && is_negative
            && let Some(first) = parts.iter().position(|(is_subtracted, _)| *is_subtracted)
        {
            parts.rotate_left(first);
            (*factor, is_negative) = (integer(0u32) - factor.clone(), false);
        }
    }
    let whole = |content: &BigInt, factors: Vec<Formula>| {
        product(
            [integer(content.magnitude().clone())]
                .into_iter()
                .chain(factors),
        )
    };
    let quotient = whole(&content, above) / whole(&scale, [below, under].concat());
    integer(0u32).joined(is_negative, quotient)
}

/// Term by term, starting with one that is added.
fn sum(form: &ClosedForm) -> Formula {
    let terms = form
        .0
        .iter()
        .map(|(kernels, coefficient)| term(coefficient, kernels));
    let mut terms: Vec<Formula> = terms.collect();
    let is_subtracted = |term: &Formula| matches!(term, Formula::Sum(parts) if parts[0].0);
    if let Some(first) = terms.iter().position(|term| !is_subtracted(term)) {
        terms.rotate_left(first);
    }
    terms
        .into_iter()
        .fold(integer(0u32), |sum, term| sum + term)
}

/// With the greatest rational function that divides every term taken out.
fn over_common_denominator(form: &ClosedForm) -> Formula {
    let (mut above, mut below) = (Poly::default(), Poly::one());
    for Fraction {
        numerator,
        denominator,
    } in form.0.values()
    {
        let content = above.content().gcd(&numerator.content());
        above = above.cancel(numerator)[0].scaled(&content);
        below = &below * &Fraction::new(denominator, &below).numerator;
    }
    let common = Fraction::new(&above, &below);
    let rest = form.distributed(&common.pow(-1).into());
    if common == Poly::one().into() {
        return sum(form);
    }
    let way = |common: &Fraction, rest: ClosedForm| {
        term(
            common,
            &Kernels::from([(Kernel::Group(rest), Rational64::one())]),
        )
    };
    let opposite = &common * &Poly::monomial(-1, 0).into();
    std::cmp::min_by_key(
        way(&common, rest.clone()),
        way(&opposite, rest.negated()),
        length,
    )
}

pub fn typeset(form: &ClosedForm) -> Formula {
    match form.0.len() {
        0 | 1 => sum(form),
        _ => std::cmp::min_by_key(over_common_denominator(form), sum(form), length),
    }
}
