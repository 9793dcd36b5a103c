//! The solutions in closed form of one equation in one unknown.

use std::collections::BTreeMap;

use num_rational::Rational64;
use num_traits::{One, Signed};

use super::form::{ClosedForm, Kernel};
use crate::math::real::LambertBranch;

/// The most symbols in an equation that is worked on, and the most rounds that clear its denominators.
const HEAVIEST: usize = 3000;
const DEEPEST_FRACTION: usize = 8;

/// The one function of the unknown that a term may have beside a power of it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Transcendent {
    Absent,
    /// exp(slope·y).
    Exp(ClosedForm),
    /// log(1/(constant + slope·y)).
    Log([ClosedForm; 2]),
}

/// The coefficient of each function and power of the unknown.
type Collected = BTreeMap<(Transcendent, i64), ClosedForm>;

/// The constant and the slope of a form that is linear in the unknown.
fn linear(form: &ClosedForm) -> Option<[ClosedForm; 2]> {
    let mut terms = collected(&form.expanded(&ClosedForm::has_unknown, HEAVIEST)?)?;
    let parts = [0, 1].map(|power| {
        terms
            .remove(&(Transcendent::Absent, power))
            .unwrap_or_default()
    });
    terms.is_empty().then_some(parts)
}

fn collected(expanded: &ClosedForm) -> Option<Collected> {
    let mut terms = Collected::new();
    for (kernels, coefficient) in &expanded.0 {
        let (mut function, mut degree, mut known) = (Transcendent::Absent, 0, Vec::new());
        for (kernel, &power) in kernels {
            let is_first = power.is_one() && function == Transcendent::Absent;
            match kernel {
                _ if !kernel.has_unknown() => known.push((kernel.clone(), power)),
                Kernel::Unknown if power.is_integer() => degree = power.to_integer(),
                Kernel::Exp(exponent) if is_first => {
                    let [constant, slope] = linear(exponent)?;
                    known.push((Kernel::Exp(constant), power));
                    function = Transcendent::Exp(slope);
                }
                Kernel::Log(inner) if is_first => function = Transcendent::Log(linear(inner)?),
                _ => return None,
            }
        }
        let sum = terms.entry((function, degree)).or_default();
        *sum = sum.plus(&ClosedForm::term(coefficient.clone(), known));
    }
    terms.retain(|_, sum| !sum.0.is_empty());
    Some(terms)
}

/// Multiplied out, with no unknown in a denominator.
fn cleared(equation: &ClosedForm) -> Option<ClosedForm> {
    let mut equation = equation.expanded(&ClosedForm::has_unknown, HEAVIEST)?;
    for _ in 0..DEEPEST_FRACTION {
        let below = equation
            .0
            .keys()
            .flatten()
            .filter(|(kernel, power)| kernel.has_unknown() && power.is_negative());
        let Some((kernel, &power)) = below.min_by_key(|(_, power)| **power) else {
            return Some(equation);
        };
        let mut product = ClosedForm::default();
        for (kernels, coefficient) in &equation.0 {
            product = product.plus(&ClosedForm::term(
                coefficient.clone(),
                kernels
                    .clone()
                    .into_iter()
                    .chain([(kernel.clone(), -power)]),
            ));
        }
        equation = product.expanded(&ClosedForm::has_unknown, HEAVIEST)?;
    }
    None
}

/// The roots of c + b·y + a·y², given in that order.
pub fn quadratic_roots([c, b, a]: [ClosedForm; 3]) -> Vec<ClosedForm> {
    if a.0.is_empty() {
        return Vec::from_iter((!b.0.is_empty()).then(|| c.negated().over(&b)));
    }
    let square = b
        .times(&b)
        .minus(&ClosedForm::integer(4).times(&a.times(&c)));
    let square = square
        .expanded(&|_| true, square.weight())
        .unwrap_or(square);
    let (root, scale) = (
        square.square_root(),
        ClosedForm::integer(-2).times(&a).pow(-Rational64::one()),
    );
    let divided = |sum: ClosedForm| {
        if scale.as_fraction().is_some() {
            sum.distributed(&scale)
        } else {
            sum.times(&scale)
        }
    };
    vec![divided(b.plus(&root)), divided(b.minus(&root))]
}

/// The real roots of a + b·y + c·exp(slope·y), each with the `LambertW` in it. b is not zero.
fn lambert_roots([a, b, c]: [ClosedForm; 3], slope: &ClosedForm) -> [(ClosedForm, ClosedForm); 2] {
    let start = a.negated().over(&b);
    let argument = slope.times(&c).over(&b).times(&slope.times(&start).exp());
    [LambertBranch::Principal, LambertBranch::Lower].map(|branch| {
        let w = ClosedForm::from(Kernel::Lambert(argument.clone(), branch));
        (start.minus(&w.over(slope)), w)
    })
}

/// Forms among which may be the wanted root of an equation, which is a form equal to 0.
pub fn candidate_roots(equation: &ClosedForm) -> Option<Vec<ClosedForm>> {
    let mut terms = collected(&cleared(equation)?)?;
    let lowest = terms.keys().map(|(_, power)| *power).min()?;
    let mut take = |function: &Transcendent, power: i64| {
        terms
            .remove(&(function.clone(), lowest + power))
            .unwrap_or_default()
    };
    let [a, b, square] = [0, 1, 2].map(|power| take(&Transcendent::Absent, power));
    let Some(((function, power), c)) = terms.pop_first() else {
        return Some(quadratic_roots([a, b, square]));
    };
    if !terms.is_empty() || !square.0.is_empty() || power != lowest {
        return None;
    }
    match function {
        Transcendent::Exp(slope) if !b.0.is_empty() && !slope.0.is_empty() => Some(
            lambert_roots([a, b, c], &slope)
                .map(|(root, _)| root)
                .into(),
        ),
        Transcendent::Log([constant, slope]) if !b.0.is_empty() && !slope.0.is_empty() => {
            // With constant + slope·y = exp(v), the equation is a′ − c·v + b′·exp(v) = 0.
            let scale = b.over(&slope);
            let roots = lambert_roots(
                [a.minus(&scale.times(&constant)), c.negated(), scale],
                &ClosedForm::integer(1),
            );
            Some(
                roots
                    .map(|(_, w)| w.times(&c).over(&b).negated().minus(&constant.over(&slope)))
                    .into(),
            )
        }
        Transcendent::Absent | Transcendent::Exp(_) | Transcendent::Log(_) => None,
    }
}
