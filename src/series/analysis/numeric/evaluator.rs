//! The behaviour of each gate, as z behaves in a given way.

use rustc_hash::FxHashMap;

use crate::base::control::Control;
use crate::base::limits::Size;
use crate::language::spec::Grammar;
use crate::math::real::{Attempt, Behaviour, Complex, Germ, Obstacle, Real};
use crate::series::analysis::circuit::{Circuit, Gate, GateId, Listed};
use crate::series::analysis::generating::largest_constant;

/// A point that needs more terms of a table is as good as on the unit circle.
const LONGEST_TABLE: f64 = 60_000.0;

pub const UNLOCATED: Obstacle = Obstacle::Unsupported(
    "its singularity is too near to another, or is of a kind that polya cannot locate",
);

pub struct Evaluator<'a> {
    pub circuit: &'a Circuit,
    pub grammar: &'a Grammar,
    pub control: &'a Control,
    pub bits: u32,
    pub values: Vec<Behaviour>,
    /// The operands that have come to 1, and an unknown of each knot that has come to its fold.
    pub critical: Vec<GateId>,
    /// The products that it may still spend.
    pub allowance: u64,
    tables: FxHashMap<&'a Listed, Vec<Real>>,
    largest_constant: Size,
}

impl<'a> Evaluator<'a> {
    pub fn new(
        circuit: &'a Circuit,
        grammar: &'a Grammar,
        bits: u32,
        control: &'a Control,
    ) -> Self {
        Self {
            circuit,
            grammar,
            control,
            bits,
            values: vec![Germ::zero(bits).into(); circuit.gates.len()],
            critical: Vec::new(),
            allowance: u64::MAX,
            tables: FxHashMap::default(),
            largest_constant: largest_constant(grammar),
        }
    }

    pub fn start(&mut self, z: Germ) {
        self.values[Circuit::VARIABLE] = z.into();
        self.critical.clear();
    }

    /// From the present values of its operands.
    pub fn gate(&mut self, id: GateId) -> Attempt<Behaviour> {
        self.spend(1)?;
        let (bits, circuit) = (self.bits, self.circuit);
        let germ = match circuit.gates[id] {
            Gate::Variable => return Ok(self.values[id].clone()),
            Gate::Class { .. } => return Ok(self.values[circuit.bodies[&id]].clone()),
            Gate::Constant(ref value) => Germ::constant(Real::fraction(value, bits).into()),
            Gate::Root { turn, order } => {
                Germ::constant(Complex::root_of_unity(turn.into(), order, bits))
            }
            Gate::Sum(ref terms) => {
                let mut sum = Behaviour::from(self.zero());
                for (term, factor) in terms {
                    sum.add_scaled(&self.values[*term], &Real::fraction(factor, bits).into());
                }
                return Ok(sum);
            }
            Gate::Product(a, b) => return self.values[a].times(&self.values[b]),
            Gate::Exp(a) => return self.values[a].exp(),
            Gate::Geometric(a) => self.distance_to_one(a)?.inverse()?,
            Gate::Log(a) => &self.zero() - &self.distance_to_one(a)?.ln()?,
            Gate::Table(ref listed, point) => return self.table(listed, point),
        };
        Ok(germ.into())
    }

    fn spend(&mut self, products: usize) -> Attempt<()> {
        self.allowance = self
            .allowance
            .checked_sub(products as u64)
            .ok_or(UNLOCATED)?;
        Ok(self.control.check()?)
    }

    /// It is sifted if z is.
    pub fn zero(&self) -> Germ {
        Germ {
            is_sifted: self.values[Circuit::VARIABLE].plain.is_sifted,
            ..Germ::zero(self.bits)
        }
    }

    /// 1 − a, where |a| is at most 1.
    fn distance_to_one(&mut self, id: GateId) -> Attempt<Germ> {
        let a = self.values[id].tame()?;
        let room = Complex::from(-a.limit()?.0.modulus() + 1);
        let is_on_circle = self.zero().is_sifted && Germ::is_noise(&room, 0.0);
        let is_inside = room.re > room.re.like(0);
        if !is_on_circle && !is_inside {
            return Err(Obstacle::Diverges);
        }
        let distance = &(&self.zero() + &Germ::small(1, self.bits)) - a;
        if is_on_circle {
            self.critical.push(id);
        }
        Ok(distance)
    }

    /// The coefficients that matter at a point of this modulus, for so many derivatives.
    fn coefficients(
        &mut self,
        listed: &'a Listed,
        modulus: &Real,
        derivatives: usize,
    ) -> Attempt<&[Real]> {
        let (x, bits) = (
            modulus.to_f64(),
            f64::from(self.bits) + 24.0 + 12.0 * derivatives as f64,
        );
        let needed = match listed {
            Listed::Polynomial(all) => all.len() as f64,
            _ if listed.is_entire() => 8.0 * x + bits / 2.0,
            _ if x < 1.0 => {
                2.0 * bits / -x.log2() + 2.0 * f64::from(self.largest_constant) + derivatives as f64
            }
            _ => f64::INFINITY,
        };
        if needed > LONGEST_TABLE || needed.is_nan() {
            return Err(Obstacle::Diverges);
        }
        self.spend(needed as usize * derivatives.max(1))?;
        let table = self.tables.entry(listed).or_default();
        if table.len() < needed as usize {
            let last = (needed as usize + 8).max(table.len() * 3 / 2);
            let exact = listed.coefficients(self.grammar, last as Size, self.control)?;
            let real = |integer| Real::integer(integer, self.bits);
            *table = exact
                .iter()
                .map(|[above, below]| real(above) / real(below))
                .collect();
        }
        Ok(&table[..needed as usize])
    }

    fn table(&mut self, listed: &'a Listed, point: GateId) -> Attempt<Behaviour> {
        let (at, control) = (self.values[point].clone(), self.control);
        let zero = self.zero();
        if let Listed::Polynomial(_) = listed {
            let (mut sum, one) = (Behaviour::from(zero), Germ::small(1, self.bits).into());
            for coefficient in self
                .coefficients(listed, &Real::small(0, at.plain.bits), 0)?
                .iter()
                .rev()
            {
                control.check()?;
                sum = sum.times(&at)?;
                sum.add_scaled(&one, &coefficient.clone().into());
            }
            return Ok(sum);
        }
        let (x, step) = at.tame()?.limit()?;
        let mut taylor = vec![Complex::small(0, self.bits); step.terms_needed()?];
        for coefficient in self
            .coefficients(listed, &x.modulus(), taylor.len())?
            .iter()
            .rev()
        {
            control.check()?;
            for order in (1..taylor.len()).rev() {
                taylor[order] = &(&taylor[order] * &x) + &taylor[order - 1];
            }
            taylor[0] = &(&taylor[0] * &x) + &coefficient.clone().into();
        }
        Ok((&zero + &step.horner(taylor.into_iter()))
            .truncated(step.order)
            .into())
    }
}
