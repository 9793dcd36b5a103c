//! Gates, and the knots in which they depend on each other.

use indexmap::IndexSet;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::table::Listed;
use crate::base::limits::deep;
use crate::language::spec::ClassId;
use crate::math::graph::components;

pub type GateId = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    Variable,
    Constant(BigRational),
    /// exp(2πi·turn/order), which is not real.
    Root {
        turn: u32,
        order: u32,
    },
    Sum(Vec<(GateId, BigRational)>),
    Product(GateId, GateId),
    /// 1/(1 − a).
    Geometric(GateId),
    /// log(1/(1 − a)).
    Log(GateId),
    Exp(GateId),
    /// A series that is known by its coefficients, at a point.
    Table(Listed, GateId),
    /// The series of a class at a point. Every circle of gates passes through one of these.
    Class {
        class: ClassId,
        point: GateId,
    },
}

/// A strongly connected set of gates, or one gate.
pub struct Knot {
    /// Gates that cut every circle.
    pub unknowns: Vec<GateId>,
    /// The other gates, each after its operands.
    pub inner: Vec<GateId>,
    /// The gates outside that these read.
    pub inputs: Vec<GateId>,
}

pub struct Circuit {
    pub gates: IndexSet<Gate, FxBuildHasher>,
    /// What each class is equal to.
    pub bodies: FxHashMap<GateId, GateId>,
    pub root: GateId,
    /// Those that the root needs, each after its inputs. No knot is linear.
    pub knots: Vec<Knot>,
}

impl Knot {
    pub fn gates(&self) -> impl Iterator<Item = GateId> {
        self.unknowns.iter().chain(&self.inner).copied()
    }
}

impl Circuit {
    pub const VARIABLE: GateId = 0;
    pub const ZERO: GateId = 1;
    pub const ONE: GateId = 2;

    pub(super) fn blank() -> Self {
        let gates = [
            Gate::Variable,
            Gate::Constant(BigRational::zero()),
            Gate::Constant(BigRational::one()),
        ];
        Self {
            gates: gates.into_iter().collect(),
            bodies: FxHashMap::default(),
            root: Self::ZERO,
            knots: Vec::new(),
        }
    }

    pub fn operands(&self, id: GateId) -> Vec<GateId> {
        match self.gates[id] {
            Gate::Variable | Gate::Constant(_) | Gate::Root { .. } => Vec::new(),
            Gate::Sum(ref terms) => terms.iter().map(|&(term, _)| term).collect(),
            Gate::Product(a, b) => vec![a, b],
            Gate::Geometric(a) | Gate::Log(a) | Gate::Exp(a) | Gate::Table(_, a) => vec![a],
            Gate::Class { .. } => vec![self.bodies[&id]],
        }
    }

    /// Whether each gate is one of these, or is read by one in any number of steps.
    pub fn cone(&self, mut pending: Vec<GateId>) -> Vec<bool> {
        let mut is_inside = vec![false; self.gates.len()];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_inside[id], true) {
                pending.extend(self.operands(id));
            }
        }
        is_inside
    }

    /// The gates that the root needs.
    pub fn live(&self) -> impl Iterator<Item = (GateId, &Gate)> {
        self.knots
            .iter()
            .flat_map(Knot::gates)
            .map(|id| (id, &self.gates[id]))
    }

    /// A multiple of the order of each root of unity that a condition has brought in.
    pub fn turns(&self) -> u64 {
        let minus_one = Gate::Constant(-BigRational::one());
        let order = |(_, gate): (_, &Gate)| match *gate {
            Gate::Root { order, .. } => order.into(),
            _ if *gate == minus_one => 2,
            _ => 1,
        };
        self.live()
            .map(order)
            .fold(1, |all: u64, order| all.lcm(&order).min(1 << 32))
    }

    pub(super) fn push(&mut self, gate: Gate) -> GateId {
        self.gates.insert_full(gate).0
    }

    pub(super) fn integer(&mut self, value: u32) -> GateId {
        self.push(Gate::Constant(BigInt::from(value).into()))
    }

    pub(super) fn root_of_unity(&mut self, turn: u32, order: u32) -> GateId {
        let common = turn.gcd(&order);
        match (turn % order / common, order / common) {
            (0, _) => Self::ONE,
            (_, 2) => self.push(Gate::Constant(-BigRational::one())),
            (turn, order) => self.push(Gate::Root { turn, order }),
        }
    }

    pub(super) fn combination(&mut self, mut terms: Vec<(GateId, BigRational)>) -> GateId {
        terms.sort_by_key(|(term, _)| *term);
        let mut merged = Vec::new();
        for equal in terms.chunk_by(|a, b| a.0 == b.0) {
            let factor: BigRational = equal.iter().map(|(_, factor)| factor).sum();
            if equal[0].0 != Self::ZERO && !factor.is_zero() {
                merged.push((equal[0].0, factor));
            }
        }
        match &merged[..] {
            [] => Self::ZERO,
            [(only, factor)] if factor.is_one() => *only,
            _ => self.push(Gate::Sum(merged)),
        }
    }

    pub(super) fn sum(&mut self, terms: impl IntoIterator<Item = GateId>) -> GateId {
        self.combination(
            terms
                .into_iter()
                .map(|term| (term, BigRational::one()))
                .collect(),
        )
    }

    pub(super) fn product(&mut self, a: GateId, b: GateId) -> GateId {
        match (a.min(b), a.max(b)) {
            _ if a == Self::ZERO || b == Self::ZERO => Self::ZERO,
            (Self::ONE, other) | (other, Self::ONE) => other,
            (a, b) => self.push(Gate::Product(a, b)),
        }
    }

    pub(super) fn power(&mut self, base: GateId, exponent: u32) -> GateId {
        let mut power = Self::ONE;
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = self.product(power, power);
            if exponent >> bit & 1 == 1 {
                power = self.product(power, base);
            }
        }
        power
    }

    pub(super) fn tie_knots(&mut self) {
        let is_live = self.cone(vec![self.root]);
        let mut edges = Vec::new();
        for id in (0..self.gates.len()).filter(|&id| is_live[id]) {
            edges.extend(
                self.operands(id)
                    .into_iter()
                    .map(|operand| (id as u32, operand as u32)),
            );
        }
        let parts = components(self.gates.len(), edges)
            .into_iter()
            .filter(|part| is_live[part[0] as usize]);
        self.knots = parts
            .map(|part| self.knot(part.into_iter().map(|id| id as GateId).collect()))
            .collect();
    }

    fn knot(&self, mut members: Vec<GateId>) -> Knot {
        members.sort_unstable();
        let is_inside = |id: &GateId| members.binary_search(id).is_ok();
        let mut inputs: Vec<GateId> = members
            .iter()
            .flat_map(|&id| self.operands(id))
            .filter(|id| !is_inside(id))
            .collect();
        inputs.sort_unstable();
        inputs.dedup();

        let mut unknowns = Vec::new();
        let (mut open, mut done) = (FxHashSet::default(), Vec::new());
        self.visit(
            members[0],
            &is_inside,
            (&mut open, &mut FxHashSet::default()),
            &mut unknowns,
            &mut done,
        );
        unknowns.sort_unstable();
        unknowns.dedup();
        done.retain(|id| unknowns.binary_search(id).is_err());
        Knot {
            unknowns,
            inner: done,
            inputs,
        }
    }

    /// A search in depth, which notes the gates that close circles, and the order in which gates are done.
    fn visit(
        &self,
        id: GateId,
        is_inside: &impl Fn(&GateId) -> bool,
        (open, seen): (&mut FxHashSet<GateId>, &mut FxHashSet<GateId>),
        closing: &mut Vec<GateId>,
        done: &mut Vec<GateId>,
    ) {
        if open.contains(&id) {
            closing.push(id);
        }
        if !seen.insert(id) {
            return;
        }
        open.insert(id);
        for operand in self.operands(id).into_iter().filter(is_inside) {
            deep(|| self.visit(operand, is_inside, (open, seen), closing, done));
        }
        open.remove(&id);
        done.push(id);
    }
}
