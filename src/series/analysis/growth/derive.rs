//! Chooses the route to an asymptotic formula, and follows it.

use std::cmp::Ordering;

use indexmap::IndexMap;
use num_integer::Integer;

use super::asymptotic::Asymptotic;
use super::check::is_borne_out;
use super::euler::EulerShape;
use super::law::{Growth, Law};
use super::poles::{LONGEST_PERIOD, Poles, TOO_PERIODIC};
use super::residues::{ClassProduct, summands, summands_by_residue};
use super::saddle::saddle;
use super::transfer::{for_residue, is_singular, transfer};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::language::spec::{Grammar, INFINITE};
use crate::math::real::{Attempt, Behaviour, Complex, Germ, Obstacle, Real, Wave};
use crate::series::analysis::circuit::{Circuit, Lattices};
use crate::series::analysis::closed::Reduced;
use crate::series::analysis::generating::{Generating, largest_constant};
use crate::series::analysis::numeric::{Evaluator, Precision, Rim, check_digits, radius};

/// The powers of t up to which z is expanded, each tried where too much cancels in the one before.
/// A circuit costs about the fourth power of this.
const ORDERS: [f64; 4] = [2.0, 3.0, 5.0, 8.0];
const ORDERS_FOR_PARTITIONS: [f64; 4] = [2.0, 5.0, 16.0, 64.0];
/// The most points of the circle at which a circuit is expanded.
const MOST_POINTS: u64 = 360;
const LAST_FOR_GROWTH: u32 = 500;

/// The sizes past the largest constant whose counts show how fast they grow.
const SIZES_FOR_GROWTH: u32 = 64;

struct Deriver<'a> {
    grammar: &'a Grammar,
    /// The part of the class that is analysed.
    summands: Vec<ClassProduct>,
    digits: u32,
    precision: Precision,
    control: &'a Control,
}

/// What the dominant singularities say of the sizes with one residue.
#[derive(PartialEq)]
enum Finding {
    Law(Option<Growth>),
    /// Nothing, and only these summands have such sizes.
    Smaller(Vec<ClassProduct>),
}

/// z = radius·ω·e^−t, or ω/t if there is no radius.
fn variable(radius: Option<&Real>, root: &Complex, order: f64) -> Attempt<Germ> {
    let one = root.re.like(1);
    let Some(radius) = radius else {
        return Ok(Germ::monomial(root.clone(), -one).sifted());
    };
    let step = Germ::monomial((-&one).into(), one)
        .sifted()
        .truncated(order);
    Ok(step.exp()?.scaled(&root.scaled(radius)))
}

/// The wave that outgrows the rest of a behaviour on the positive axis.
fn largest_wave(behaviour: &Behaviour) -> Option<&Wave> {
    let growing = behaviour
        .waves
        .iter()
        .filter(|wave| wave.surge.trend() == Some(Ordering::Greater));
    growing.max_by(|a, b| a.surge.compare(&b.surge).unwrap_or(Ordering::Equal))
}

fn roots_of_unity(order: u64, bits: u32) -> Attempt<Vec<Complex>> {
    if order > MOST_POINTS {
        return Err(TOO_PERIODIC);
    }
    Ok((0..order)
        .map(|turn| Complex::root_of_unity(turn, order as u32, bits))
        .collect())
}

/// The first answer that does not fail for want of terms.
fn with_enough_terms<T>(orders: [f64; 4], attempt: impl FnMut(f64) -> Attempt<T>) -> Attempt<T> {
    let outcome = orders
        .into_iter()
        .map(attempt)
        .find(|outcome| !matches!(outcome, Err(Obstacle::Imprecise)));
    outcome.unwrap_or(Err(Obstacle::Unsupported(
        "its dominant singularities cancel for some sizes",
    )))
}

impl Deriver<'_> {
    /// From the behaviour at the radius times each root of unity.
    fn assemble(
        &self,
        behaviours: &[Behaviour],
        roots: &[Complex],
        radius: Option<&Real>,
    ) -> Attempt<Vec<Finding>> {
        let (largest, mut germs) = (largest_wave(&behaviours[0]), Vec::new());
        for (turn, behaviour) in (0..).zip(behaviours) {
            let is_as_large = |wave: &&Wave| {
                largest.is_some_and(|largest| {
                    wave.surge.compare(&largest.surge) == Some(Ordering::Equal)
                })
            };
            match largest {
                Some(_) => germs.extend(
                    behaviour
                        .waves
                        .iter()
                        .find(is_as_large)
                        .map(|wave| (turn, wave.amplitude.clone())),
                ),
                None if behaviour.waves.is_empty() => {
                    germs.push((turn, behaviour.plain.part(is_singular)))
                }
                None => return Err(Obstacle::Imprecise),
            }
        }
        let mut findings = Vec::new();
        let by_residue = summands_by_residue(
            self.grammar,
            &self.summands,
            roots.len() as u32,
            self.control,
        )?;
        for (residue, summands) in by_residue.into_iter().enumerate() {
            let germ = for_residue(&germs, roots, residue);
            let law = match (largest, radius) {
                _ if summands.is_empty() => None,
                _ if germ.terms.is_empty() && summands.len() < self.summands.len() => {
                    findings.push(Finding::Smaller(summands));
                    continue;
                }
                (Some(wave), _) => Some(saddle(&wave.surge, &germ, radius)?),
                (None, Some(radius)) => Some(transfer(&germ, radius)?),
                (None, None) => return Err(Obstacle::Imprecise),
            };
            let is_over_factorial = self.grammar.labelled && radius.is_some();
            let finish = |law: Law| {
                Law {
                    has_factorial: law.has_factorial || is_over_factorial,
                    ..law
                }
                .rounded(self.digits)
            };
            findings.push(Finding::Law(law.map(finish)));
        }
        Ok(findings)
    }

    fn of_partitions(&self, shape: &EulerShape, bits: u32) -> Attempt<Vec<Finding>> {
        let (roots, one) = (roots_of_unity(shape.period(), bits)?, Real::small(1, bits));
        with_enough_terms(ORDERS_FOR_PARTITIONS, |order| {
            let mut behaviours = Vec::new();
            for (turn, root) in (0..).zip(&roots) {
                behaviours.push(shape.near(
                    &variable(Some(&one), root, order)?,
                    (turn, shape.period()),
                    self.control,
                )?);
            }
            self.assemble(&behaviours, &roots, Some(&one))
        })
    }

    fn of_circuit(
        &self,
        circuit: &Circuit,
        lattices: &mut Lattices,
        bits: u32,
    ) -> Attempt<Vec<Finding>> {
        let mut evaluator = Evaluator::new(circuit, self.grammar, bits, self.control);
        let radius = match radius(&mut evaluator)? {
            Rim::Nowhere => None,
            Rim::Singularity(radius) => Some(radius),
            Rim::Boundary(_) => {
                return Err(Obstacle::Unsupported(
                    "its series cannot be continued past its circle of convergence",
                ));
            }
        };
        with_enough_terms(ORDERS, |order| {
            let mut behaviours =
                vec![evaluator.at(variable(radius.as_ref(), &Complex::small(1, bits), order)?)?];
            let mut period = 1;
            for &gate in &evaluator.critical {
                period = period
                    .lcm(&lattices.period(gate))
                    .min(LONGEST_PERIOD as u64);
            }
            if let Some(wave) = largest_wave(&behaviours[0])
                .filter(|wave| radius.is_none() && wave.surge.tower.is_none())
            {
                period = -wave.surge.polar.valuation().round() as u64;
            }
            let roots = roots_of_unity(period * circuit.turns(), bits)?;
            for root in &roots[1..] {
                behaviours.push(evaluator.at(variable(radius.as_ref(), root, order)?)?);
            }
            self.assemble(&behaviours, &roots, radius.as_ref())
        })
    }

    fn findings(&self) -> Attempt<Vec<Finding>> {
        if let Some(shape) = EulerShape::new(self.grammar, &self.summands, self.control)? {
            return Precision::new(self.digits, 1).settle(|bits| self.of_partitions(&shape, bits));
        }
        if self.precision.is_short() {
            return Err(Obstacle::Unsupported(
                "its powers or bounds are so large that two singularities might pass for one",
            ));
        }
        let circuit = Circuit::of_sum(self.grammar, &self.summands, self.control)?;
        let last = 2 * largest_constant(self.grammar) + SIZES_FOR_GROWTH;
        let mut lattices = Lattices::new(&circuit, self.grammar, last, self.control)?;
        self.precision
            .settle(|bits| self.of_circuit(&circuit, &mut lattices, bits))
    }

    fn derive(&self) -> Attempt<Asymptotic> {
        let (findings, mut smaller) = (self.findings()?, IndexMap::new());
        let mut period = findings.len();
        for finding in &findings {
            if let Finding::Smaller(summands) = finding
                && !smaller.contains_key(summands)
            {
                let formula = Deriver {
                    summands: summands.clone(),
                    ..*self
                }
                .derive()?;
                period = period.lcm(&(formula.period() as usize));
                smaller.insert(summands, formula);
            }
            if period > LONGEST_PERIOD {
                return Err(TOO_PERIODIC);
            }
        }
        let term = |residue: usize| match &findings[residue % findings.len()] {
            Finding::Law(growth) => growth.clone(),
            Finding::Smaller(summands) => smaller[summands].growth(residue as u32).cloned(),
        };
        Ok(Asymptotic::new((0..period).map(term).collect()))
    }
}

impl Generating {
    pub fn asymptotic(&self, digits: u32, control: &Control) -> Result<Asymptotic> {
        let digits = check_digits(digits)?;
        self.checked_asymptotic(digits, control)
            .map_err(|obstacle| match obstacle {
                Obstacle::Stopped(error) => error,
                Obstacle::Unsupported(_) | Obstacle::Imprecise | Obstacle::Diverges => {
                    self.with_radius(obstacle.refusal("asymptotic formula"), control)
                }
            })
    }

    fn checked_asymptotic(&self, digits: u32, control: &Control) -> Attempt<Asymptotic> {
        if matches!(self, Self::Class(grammar) if grammar.facts(grammar.root).degree != INFINITE) {
            return Ok(Asymptotic::new(vec![None]));
        }
        let grammar = match self.reduced(control)? {
            Reduced::Class(grammar) => grammar,
            Reduced::Rational(function) => {
                // The counts have proved the function, and the rest is exact.
                let poles = Poles::new(function, control)?;
                let finish = |law| {
                    Law {
                        has_factorial: self.is_labelled(),
                        ..law
                    }
                    .rounded(digits)
                };
                return Precision::new(digits, 1)
                    .with_more(poles.telling_bits(control)?)
                    .settle(|bits| Ok(Asymptotic::new(poles.laws(bits, control, finish)?)));
            }
        };
        let constant = largest_constant(grammar);
        let counts = self.counts(constant.min(LAST_FOR_GROWTH) + SIZES_FOR_GROWTH, control)?;
        let bits_per_size = (1..)
            .zip(&counts[1..])
            .map(|(size, count)| count.bits().div_ceil(size))
            .max();
        let precision =
            Precision::new(digits, constant).with_growth(constant, bits_per_size.unwrap_or(0));
        let formula = Deriver {
            grammar,
            summands: summands(grammar),
            digits,
            precision,
            control,
        }
        .derive()?;
        if is_borne_out(&formula, self, constant, control)? {
            return Ok(formula);
        }
        Err(Obstacle::Unsupported(
            "the counts within reach are too far from the formula that it derived to confirm it",
        ))
    }

    /// Adds to a refusal what is known.
    fn with_radius(&self, refusal: Error, control: &Control) -> Error {
        let coefficient = if self.is_labelled() {
            "a(n)/n!"
        } else {
            "a(n)"
        };
        refusal.help(match self.radius(15, control) {
            Ok(Some(radius)) => format!("the radius of convergence is {radius}, so {coefficient} grows like its power -n, up to a slower factor"),
            Ok(None) => format!("the series converges everywhere, so {coefficient} falls faster than any geometric sequence"),
            Err(_) => "count a range of sizes, with format svg for a plot of the growth".to_owned(),
        })
    }
}
