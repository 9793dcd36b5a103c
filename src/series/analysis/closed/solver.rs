//! The closed form of each gate of a circuit.

use num_bigint::BigInt;
use num_rational::Rational64;
use num_traits::One;
use rustc_hash::{FxHashMap, FxHashSet};

use super::equation::candidate_roots;
use super::form::{ClosedForm, Kernel};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::{CLOSED_DEGREE, deep};
use crate::language::spec::Grammar;
use crate::math::exact::{Fraction, Poly};
use crate::math::real::{Attempt, Germ, Obstacle, Real};
use crate::series::analysis::circuit::{Circuit, Gate, GateId, Knot, Listed, NEVER_REPEATS};
use crate::series::analysis::generating::{Generating, largest_constant};
use crate::series::analysis::numeric::{Evaluator, Precision};
use crate::series::analysis::rational::{Rationals, too_high_a_degree};

/// So many classes of a knot are tried as its one unknown.
const MOST_UNKNOWNS: usize = 24;
/// A form is compared with a series at a point 2^−k, with k a multiple of this.
const POINT_BITS: i32 = 8;
/// The bits in which they have to agree.
pub const AGREED_BITS: f64 = 150.0;

const IMPLICIT: Obstacle =
    Obstacle::Unsupported("its recursion is neither algebraic nor solved by LambertW");
const TOO_LONG: Obstacle = Obstacle::Unsupported("its formula would be too long");

/// A generating function, as a rational function if it is seen to be one.
pub enum Reduced<'a> {
    Rational(Fraction),
    Class(&'a Grammar),
}

pub struct Solver<'a> {
    pub grammar: &'a Grammar,
    pub circuit: Circuit,
    pub rationals: Rationals<'a>,
    pub control: &'a Control,
}

/// The forms that are known so far, and the gates that are being worked on.
#[derive(Clone, Default)]
struct Worksheet {
    forms: FxHashMap<GateId, ClosedForm>,
    open: FxHashSet<GateId>,
}

impl Generating {
    pub(in crate::series::analysis) fn reduced(&self, control: &Control) -> Result<Reduced<'_>> {
        let grammar = match self {
            Self::Rational(function) => return Ok(Reduced::Rational(function.clone())),
            Self::Class(grammar) => grammar,
        };
        if let Some(function) = Rationals::new(grammar).fraction(grammar.root, control)? {
            return Ok(Reduced::Rational(function));
        }
        let form = Solver::new(grammar, control).and_then(|solver| {
            match solver.has_only_rational_gates() {
                true => solver.closed_form(),
                false => Err(IMPLICIT),
            }
        });
        match form.map(|form| form.as_fraction()) {
            Ok(Some(function)) => Ok(Reduced::Rational(function)),
            Err(Obstacle::Stopped(error)) => Err(error),
            Ok(None) | Err(_) => Ok(Reduced::Class(grammar)),
        }
    }
}

impl<'a> Solver<'a> {
    pub fn new(grammar: &'a Grammar, control: &'a Control) -> Attempt<Self> {
        Ok(Self {
            grammar,
            circuit: Circuit::new(grammar, control)?,
            rationals: Rationals::new(grammar),
            control,
        })
    }

    /// Fails for a class that is rational, and so would have been solved but for its degree.
    pub fn refuse_high_degrees(grammar: &Grammar) -> Result<()> {
        Rationals::new(grammar)
            .heights(grammar.root)
            .map_or(Ok(()), |_| Err(too_high_a_degree()))
    }

    /// Whether a series at z², z³, … or a condition that never repeats stands in the circuit.
    pub fn has_endless_tables(&self) -> bool {
        let is_endless = |(id, gate): (GateId, &Gate)| {
            matches!(gate, Gate::Table(listed, _) if !matches!(listed, Listed::Polynomial(_)))
                && !self.is_rational_leaf(id)
        };
        self.circuit.live().any(is_endless)
    }

    fn has_only_rational_gates(&self) -> bool {
        let is_rational = |(_, gate): (_, &Gate)| match gate {
            Gate::Exp(_) | Gate::Log(_) | Gate::Root { .. } => false,
            Gate::Table(listed, _) => matches!(listed, Listed::Polynomial(_)),
            _ => true,
        };
        self.circuit
            .knots
            .iter()
            .all(|knot| knot.unknowns.is_empty())
            && self.circuit.live().all(is_rational)
    }

    pub fn closed_form(&self) -> Attempt<ClosedForm> {
        self.form(self.circuit.root, &mut Worksheet::default())
    }

    /// A point well inside the disc of convergence, with the value of every gate there.
    pub fn test_point(&self) -> Attempt<(Real, Evaluator<'_>)> {
        let constant = largest_constant(self.grammar).min(400);
        let bits = Precision::new(100, constant).bits() + 4 * POINT_BITS as u32 * constant;
        let mut evaluator = Evaluator::new(&self.circuit, self.grammar, bits, self.control);
        let mut z = Real::small(1, bits).shifted(-POINT_BITS / 2);
        while !evaluator.converges_at(&z)? {
            z = z.shifted(-POINT_BITS);
        }
        let z = z.shifted(-POINT_BITS);
        evaluator.at(Germ::around(z.clone().into(), 0))?;
        Ok((z, evaluator))
    }

    /// The candidate that has the value of a gate.
    pub fn choose(&self, candidates: Vec<ClosedForm>, gate: GateId) -> Attempt<Option<ClosedForm>> {
        let (z, evaluator) = self.test_point()?;
        let wanted = evaluator.values[gate].plain.coefficient(0.0).re;
        let is_near =
            |value: Real| (value - &wanted).magnitude() < wanted.magnitude() - AGREED_BITS;
        Ok(candidates
            .into_iter()
            .find(|form| form.at(&z).is_some_and(is_near)))
    }

    fn form(&self, id: GateId, sheet: &mut Worksheet) -> Attempt<ClosedForm> {
        if let Some(known) = sheet.forms.get(&id) {
            return Ok(known.clone());
        }
        self.control.check()?;
        let is_own =
            |knot: &&Knot| !knot.unknowns.is_empty() && knot.gates().any(|gate| gate == id);
        let is_cut = |knot: &&Knot| knot.gates().any(|gate| sheet.forms.contains_key(&gate));
        if let Some(knot) = self
            .circuit
            .knots
            .iter()
            .find(is_own)
            .filter(|knot| !is_cut(knot))
        {
            self.solve(knot, id, sheet)?;
            return self.form(id, sheet);
        }
        if !sheet.open.insert(id) {
            return Err(IMPLICIT);
        }
        let form = deep(|| self.gate(id, sheet))?;
        if form.weight() > CLOSED_DEGREE {
            return Err(TOO_LONG);
        }
        sheet.open.remove(&id);
        sheet.forms.insert(id, form.clone());
        Ok(form)
    }

    fn gate(&self, id: GateId, sheet: &mut Worksheet) -> Attempt<ClosedForm> {
        let one = ClosedForm::integer(1);
        Ok(match self.circuit.gates[id] {
            Gate::Variable => Fraction::from(Poly::monomial(1, 1)).into(),
            Gate::Constant(ref value) => ClosedForm::constant(value),
            Gate::Root { .. } => {
                return Err(Obstacle::Unsupported(
                    "one of its conditions has a period above 2, which needs complex numbers",
                ));
            }
            Gate::Sum(ref terms) => {
                let mut sum = ClosedForm::default();
                for (term, factor) in terms {
                    sum = sum.plus(
                        &self
                            .form(*term, sheet)?
                            .times(&ClosedForm::constant(factor)),
                    );
                }
                sum
            }
            Gate::Product(a, b) => self.form(a, sheet)?.times(&self.form(b, sheet)?),
            Gate::Geometric(a) => one.minus(&self.form(a, sheet)?).pow(-Rational64::one()),
            Gate::Log(a) => one.minus(&self.form(a, sheet)?).log_of_inverse(),
            Gate::Exp(a) => self.form(a, sheet)?.exp(),
            Gate::Table(Listed::Polynomial(ref all), point) => {
                composed(&Fraction::of_coefficients(all), &self.form(point, sheet)?)?
            }
            Gate::Table(Listed::Sieve(..), _) => return Err(NEVER_REPEATS),
            Gate::Class { class, point } | Gate::Table(Listed::Class(class), point)
                if self.is_rational_leaf(id) =>
            {
                let function = self
                    .rationals
                    .fraction(class, self.control)?
                    .ok_or(TOO_LONG)?;
                composed(&function, &self.form(point, sheet)?)?
            }
            Gate::Class { .. } => self.form(self.circuit.bodies[&id], sheet)?,
            Gate::Table(..) => {
                return Err(Obstacle::Unsupported(
                    "its unlabelled symmetries bring in a series at z^2, z^3 and so on",
                ));
            }
        })
    }

    /// Whether a gate is a rational class whose function is better had from its counts.
    pub fn is_rational_leaf(&self, id: GateId) -> bool {
        match self.circuit.gates[id] {
            Gate::Class { class, .. } | Gate::Table(Listed::Class(class), _) => self
                .rationals
                .heights(class)
                .is_some_and(|heights| heights.most() <= CLOSED_DEGREE as f64),
            _ => false,
        }
    }

    /// Finds the form of one class of a knot, from which the others follow.
    fn solve(&self, knot: &Knot, wanted: GateId, sheet: &mut Worksheet) -> Attempt<()> {
        for &input in &knot.inputs {
            self.form(input, sheet)?;
        }
        let others = knot
            .gates()
            .filter(|&id| id != wanted && self.circuit.bodies.contains_key(&id));
        for unknown in [wanted].into_iter().chain(others).take(MOST_UNKNOWNS) {
            let mut trial = sheet.clone();
            trial.forms.insert(unknown, Kernel::Unknown.into());
            let image = match self.gate(unknown, &mut trial) {
                Err(Obstacle::Unsupported(_)) => continue,
                image => image?,
            };
            if let Some(candidates) = candidate_roots(&image.minus(&Kernel::Unknown.into()))
                && let Some(form) = self.choose(candidates, unknown)?
            {
                sheet.forms.insert(unknown, form);
                return Ok(());
            }
        }
        Err(IMPLICIT)
    }
}

fn composed(function: &Fraction, inner: &ClosedForm) -> Attempt<ClosedForm> {
    if function.degree() * inner.weight() > 2 * CLOSED_DEGREE {
        return Err(TOO_LONG);
    }
    if let Some(inner) = inner.as_fraction() {
        return Ok(if inner == Poly::monomial(1, 1).into() {
            function.clone()
        } else {
            function.at(&inner)
        }
        .into());
    }
    let [above, below] = [&function.numerator, &function.denominator].map(|polynomial| {
        let term = |(power, coefficient): (usize, &BigInt)| {
            inner
                .pow((power as i64).into())
                .times(&ClosedForm::constant(&coefficient.clone().into()))
        };
        polynomial
            .terms()
            .map(term)
            .fold(ClosedForm::default(), |sum, term| sum.plus(&term))
    });
    Ok(above.over(&below))
}
