//! The period of the powers of z in each gate, which says where else on its circle a singularity stands.
//!
//! A period here may be a multiple of the true one, which only adds places to look at. So the
//! first counts of each class are enough.

use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::gate::{Circuit, Gate, GateId};
use super::table::Listed;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::{Size, deep};
use crate::language::spec::{ClassId, Grading, Grammar};
use crate::series::{Request, Target};

/// The powers `first` + `step`·k.
#[derive(Clone, Copy)]
struct Lattice {
    first: u64,
    step: u64,
}

const EVERY_POWER: Lattice = Lattice { first: 0, step: 1 };
/// Larger numbers are as good as this one, which is past every limit.
const FARTHEST: u64 = 1 << 30;

impl Lattice {
    fn single(first: u64) -> Self {
        Self { first, step: 0 }
    }

    fn or(self, other: Self) -> Self {
        Self {
            first: self.first.min(other.first),
            step: self
                .step
                .gcd(&other.step)
                .gcd(&self.first.abs_diff(other.first)),
        }
    }

    fn at(self, point: Self) -> Self {
        Self {
            first: (self.first * point.first).min(FARTHEST),
            step: (self.step * point.first).gcd(&point.step).min(FARTHEST),
        }
    }
}

pub struct Lattices<'a> {
    circuit: &'a Circuit,
    classes: FxHashMap<ClassId, Lattice>,
    gates: FxHashMap<GateId, Lattice>,
}

impl<'a> Lattices<'a> {
    pub fn new(
        circuit: &'a Circuit,
        grammar: &Grammar,
        last: Size,
        control: &Control,
    ) -> Result<Self> {
        let mut ids = Vec::new();
        for gate in &circuit.gates {
            if let Gate::Class { class, .. } = *gate {
                ids.push(class);
            }
        }
        let targets: Vec<Target> = ids.iter().map(|&class| Target::Class(class)).collect();
        let request = Request {
            grammar,
            grading: &Grading::default(),
            targets: &targets,
            sizes: 0..=last,
            keep: &|_| true,
            control,
        };
        let mut classes: FxHashMap<ClassId, Lattice> = FxHashMap::default();
        for term in request.run()? {
            let own = Lattice::single(term.grade.size().into());
            classes
                .entry(ids[term.target as usize])
                .and_modify(|all| *all = all.or(own))
                .or_insert(own);
        }
        Ok(Self {
            circuit,
            classes,
            gates: FxHashMap::default(),
        })
    }

    /// The order of the roots of unity under which a gate keeps its modulus, or is fixed if it is one power.
    pub fn period(&mut self, id: GateId) -> u64 {
        match self.of(id) {
            Lattice { first, step: 0 } => first.max(1),
            Lattice { step, .. } => step,
        }
    }

    fn of(&mut self, id: GateId) -> Lattice {
        if let Some(&known) = self.gates.get(&id) {
            return known;
        }
        let circuit = self.circuit;
        let lattice = deep(|| match circuit.gates[id] {
            Gate::Variable => Lattice::single(1),
            Gate::Constant(_) | Gate::Root { .. } => Lattice::single(0),
            Gate::Sum(ref terms) => terms
                .iter()
                .map(|&(term, _)| self.of(term))
                .reduce(Lattice::or)
                .unwrap_or(EVERY_POWER),
            Gate::Product(a, b) => {
                let (a, b) = (self.of(a), self.of(b));
                Lattice {
                    first: (a.first + b.first).min(FARTHEST),
                    step: a.step.gcd(&b.step),
                }
            }
            Gate::Class { class, point } | Gate::Table(Listed::Class(class), point) => {
                let own = self.classes.get(&class).copied().unwrap_or(EVERY_POWER);
                own.at(self.of(point))
            }
            Gate::Table(Listed::SetRepeats { component, .. }, point) => {
                let own = self.classes.get(&component).copied().unwrap_or(EVERY_POWER);
                EVERY_POWER.at(own.at(self.of(point)))
            }
            Gate::Geometric(a) | Gate::Log(a) | Gate::Exp(a) | Gate::Table(_, a) => {
                EVERY_POWER.at(self.of(a))
            }
        });
        self.gates.insert(id, lattice);
        lattice
    }
}
