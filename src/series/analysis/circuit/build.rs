//! From classes to gates. A class gets a gate for each point at which it is needed.

use num_rational::BigRational;
use num_traits::{One, Zero};

use super::gate::{Circuit, Gate, GateId};
use super::table::Listed;
use crate::base::control::Control;
use crate::base::limits::{self, Size, deep};
use crate::language::card::Card;
use crate::language::spec::{ClassId, Grammar, INFINITE, Production};
use crate::math::real::{Attempt, Obstacle};
use crate::series::analysis::generating::coefficients_of;
use crate::series::rational::{Operators, counted};
use crate::series::{Request, Target};

/// A finite class up to this degree is a polynomial, and a condition may have so many exceptions.
pub const LONGEST_POLYNOMIAL: Size = limits::CLOSED_DEGREE as Size;
/// The longest period of a condition that roots of unity pick out.
pub const LONGEST_PERIOD: u32 = 60;
pub const TOO_LARGE: Obstacle = Obstacle::Unsupported("its equations are too large");

pub struct CircuitBuilder<'a> {
    pub grammar: &'a Grammar,
    pub control: &'a Control,
    pub circuit: Circuit,
    operators: Operators,
}

impl Circuit {
    pub fn new(grammar: &Grammar, control: &Control) -> Attempt<Self> {
        Self::of_sum(grammar, &[vec![grammar.root]], control)
    }

    /// For a sum of products of classes.
    pub fn of_sum(
        grammar: &Grammar,
        summands: &[Vec<ClassId>],
        control: &Control,
    ) -> Attempt<Self> {
        let mut builder = CircuitBuilder {
            grammar,
            control,
            circuit: Self::blank(),
            operators: Operators::new(grammar),
        };
        let mut products = Vec::new();
        for factors in summands {
            products.push(builder.product_of(factors, Self::VARIABLE)?);
        }
        let mut circuit = builder.circuit;
        circuit.root = circuit.sum(products);
        circuit.undo_logarithms();
        circuit.tie_knots();
        circuit.solve_linear_knots()?;
        Ok(circuit)
    }

    /// A labelled set of cycles is a sequence.
    fn undo_logarithms(&mut self) {
        for (class, body) in self.bodies.clone() {
            let Gate::Exp(mut operand) = self.gates[body] else {
                continue;
            };
            for _ in 0..self.bodies.len() {
                let Some(&inner) = self.bodies.get(&operand) else {
                    break;
                };
                operand = inner;
            }
            if let Gate::Log(components) = self.gates[operand] {
                let sequences = self.push(Gate::Geometric(components));
                self.bodies.insert(class, sequences);
            }
        }
    }
}

impl CircuitBuilder<'_> {
    pub fn make_room(&self) -> Attempt<()> {
        self.control.check()?;
        if self.circuit.gates.len() > limits::ANALYSED_GATES {
            Err(TOO_LARGE)
        } else {
            Ok(())
        }
    }

    pub fn class(&mut self, class: ClassId, point: GateId) -> Attempt<GateId> {
        match self.grammar.production(class) {
            _ if self.grammar.facts(class).has_no_size() => return Ok(Circuit::ZERO),
            _ if self.grammar.facts(class).valuation == 1
                && self.grammar.production(class).operands().is_empty() =>
            {
                return Ok(point);
            }
            Production::Epsilon | Production::Atom(_) | Production::Slot => {
                return Ok(Circuit::ONE);
            }
            _ => {}
        }
        let (id, is_new) = self.circuit.gates.insert_full(Gate::Class { class, point });
        if is_new {
            self.make_room()?;
            let body = deep(|| self.body(class, point))?;
            self.circuit.bodies.insert(id, body);
        }
        Ok(id)
    }

    /// The coefficients of a class up to a size.
    fn first_terms(&self, class: ClassId, last: Size) -> Attempt<Vec<BigRational>> {
        if last > LONGEST_POLYNOMIAL {
            return Err(TOO_LARGE);
        }
        let counts = Request::plain_terms(self.grammar, Target::Class(class), last, self.control)?;
        Ok(coefficients_of(counts, self.grammar.labelled))
    }

    pub fn polynomial(&mut self, mut coefficients: Vec<BigRational>, point: GateId) -> GateId {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        match &coefficients[..] {
            [] => Circuit::ZERO,
            [_] => self
                .circuit
                .combination(vec![(Circuit::ONE, coefficients.remove(0))]),
            [constant, slope] => self.circuit.combination(vec![
                (Circuit::ONE, constant.clone()),
                (point, slope.clone()),
            ]),
            _ => self
                .circuit
                .push(Gate::Table(Listed::Polynomial(coefficients), point)),
        }
    }

    fn product_of(&mut self, factors: &[ClassId], point: GateId) -> Attempt<GateId> {
        let mut product = Circuit::ONE;
        for (factor, times) in counted(factors) {
            let factor = self.class(factor, point)?;
            let power = self.circuit.power(factor, times);
            product = self.circuit.product(product, power);
        }
        Ok(product)
    }

    fn body(&mut self, class: ClassId, point: GateId) -> Attempt<GateId> {
        let (grammar, degree) = (self.grammar, self.grammar.facts(class).degree);
        let is_plain = matches!(
            grammar.production(class),
            Production::Union(_) | Production::Product(_)
        );
        if degree != INFINITE && (!is_plain || self.operators.is_recursive[class.index()]) {
            let terms = self.first_terms(class, degree)?;
            return Ok(self.polynomial(terms, point));
        }
        match *grammar.production(class) {
            Production::Union(ref branches) => {
                let mut terms = Vec::new();
                for (branch, times) in counted(branches) {
                    terms.push((
                        self.class(branch, point)?,
                        BigRational::from_integer(times.into()),
                    ));
                }
                Ok(self.circuit.combination(terms))
            }
            Production::Product(ref factors) => self.product_of(factors, point),
            Production::Collection(..) => self.collection(class, point),
            Production::Restrict(inner, sizes) => self.restriction(class, inner, sizes, point),
            Production::Subst { outer, .. } if !self.operators.is_above(class, outer) => {
                Err(Obstacle::Unsupported(
                    "it is substituted into itself, which makes its counts fluctuate",
                ))
            }
            Production::Subst { inner, .. }
                if grammar.labelled && grammar.facts(inner).is_nullable() =>
            {
                Err(Obstacle::Unsupported(
                    "it substitutes labelled objects of size 0",
                ))
            }
            Production::Subst { inner, outer } => {
                let filler = self.class(inner, point)?;
                self.class(outer, filler)
            }
            Production::FreeTree(_) => {
                let classes = grammar.tree_classes(class);
                let (rooted, halves) = (
                    self.class(classes.rooted, point)?,
                    self.class(classes.halves, point)?,
                );
                let planted = self.class(classes.planted, point)?;
                let (arcs, one) = (self.circuit.power(planted, 2), BigRational::one());
                Ok(self.circuit.combination(vec![
                    (rooted, one.clone()),
                    (halves, one.clone()),
                    (arcs, -one),
                ]))
            }
            Production::Epsilon | Production::Atom(_) | Production::Slot => {
                self.class(class, point)
            }
        }
    }

    fn restriction(
        &mut self,
        class: ClassId,
        inner: ClassId,
        sizes: Card,
        point: GateId,
    ) -> Attempt<GateId> {
        let Some((from, period)) = self.grammar.conditions.periodicity(sizes) else {
            return self.sieved_atoms(inner, sizes, point);
        };
        if period > 1 && !self.operators.is_above(class, inner) {
            return Err(Obstacle::Unsupported(
                "a periodic Restrict stands inside its recursion",
            ));
        }
        let mut exceptions = self.first_terms(inner, from)?;
        for (size, term) in (0..).zip(&mut exceptions) {
            *term *= self.exception(sizes, size);
        }
        let exceptions = self.polynomial(exceptions, point);
        let sections = self.sections(sizes, |this, turn, order| {
            let root = this.circuit.root_of_unity(turn, order);
            let turned = this.circuit.product(root, point);
            this.class(inner, turned)
        })?;
        Ok(self.circuit.sum([sections, exceptions]))
    }

    /// Whether a periodic condition allows a number, less whether its pattern does.
    pub fn exception(&self, card: Card, number: u32) -> BigRational {
        let (from, period) = self.grammar.conditions.periodicity(card).unwrap_or((0, 1));
        let [own, later] = [number, number + from.next_multiple_of(period)]
            .map(|number| i32::from(self.grammar.allows(card, number)));
        BigRational::from_integer((own - later).into())
    }

    /// The terms of f(u) at u = 1 whose power of u fits the pattern of a periodic condition.
    /// `turned` gives f at a root of unity, by its turn and order.
    pub fn sections(
        &mut self,
        card: Card,
        mut turned: impl FnMut(&mut Self, u32, u32) -> Attempt<GateId>,
    ) -> Attempt<GateId> {
        let (from, period) = self.grammar.conditions.periodicity(card).unwrap_or((0, 1));
        if period > LONGEST_PERIOD {
            return Err(TOO_LARGE);
        }
        let share = BigRational::new(1.into(), period.into());
        let mut terms = Vec::new();
        for turn in 0..period {
            let value = turned(self, turn, period)?;
            for number in (from..from + period).filter(|&number| self.grammar.allows(card, number))
            {
                let root = self
                    .circuit
                    .root_of_unity((period - number % period) * turn, period);
                terms.push((self.circuit.product(root, value), share.clone()));
            }
        }
        Ok(self.circuit.combination(terms))
    }
}
