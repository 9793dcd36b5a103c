//! The radius of convergence of a circuit.
//!
//! A search in doubles finds the first knot to fail. What makes it fail is smooth in z: an operand
//! less 1, or the gap at a fold. So the secant method on that gives the radius to any precision.

use super::evaluator::{Evaluator, UNLOCATED};
use crate::math::real::{Attempt, DOUBLE, Germ, Obstacle, Real};
use crate::series::analysis::circuit::{Gate, GateId, Knot};

/// The bits that the search in doubles settles.
const ROUGH_BITS: u32 = 34;
/// And the most that one in big floats does.
const FINE_BITS: u32 = 200;
/// The precision of a search between those two.
const MIDDLE_BITS: u32 = 256;
/// A search is given up after so many products times bits, which take about a second, for each so many gates.
const SEARCH_PRODUCTS: u64 = 200_000_000;
const SMALL_CIRCUIT: usize = 1000;
const MOST_SECANTS: u32 = 60;
/// The search gives up at 2 to this power, and at its inverse.
const FARTHEST_BITS: i32 = 900;

/// Where a series stops converging.
#[derive(Clone)]
pub enum Rim {
    Nowhere,
    /// A pole, a logarithm or a fold.
    Singularity(Real),
    /// The point of a table has come to 1.
    Boundary(Real),
}

/// Two points with the radius between them, and the place of the knot that fails.
struct Straddle {
    ends: [Real; 2],
    culprit: usize,
}

impl Evaluator<'_> {
    /// The gate that a knot needs inside the unit disc, if it is one gate with such a need.
    fn bounded_operand(&self, knot: &Knot) -> Option<GateId> {
        match self.circuit.gates[*knot.inner.first().filter(|_| knot.unknowns.is_empty())?] {
            Gate::Geometric(a) | Gate::Log(a) => Some(a),
            Gate::Table(ref listed, point) if !listed.is_entire() => Some(point),
            _ => None,
        }
    }

    /// The gates whose values decide whether the circuit converges.
    fn deciding_gates(&self) -> Vec<bool> {
        let mut gates = Vec::new();
        for knot in &self.circuit.knots {
            gates.extend(
                self.bounded_operand(knot)
                    .or(knot.unknowns.first().copied()),
            );
        }
        self.circuit.cone(gates)
    }

    /// The place of the first knot that fails at a point.
    fn first_failure(&mut self, z: &Real, needed: &[bool]) -> Attempt<Option<usize>> {
        self.start(Germ::around(z.clone().into(), 0));
        for (place, knot) in self.circuit.knots.iter().enumerate() {
            let is_inside =
                |operand: GateId| self.values[operand].plain.coefficient(0.0).modulus() < z.like(1);
            if !self.bounded_operand(knot).is_none_or(is_inside) {
                return Ok(Some(place));
            }
            if knot.gates().any(|id| needed[id]) {
                match self.knot(knot) {
                    Err(Obstacle::Diverges) => return Ok(Some(place)),
                    other => other?,
                }
            }
        }
        Ok(None)
    }

    pub fn converges_at(&mut self, z: &Real) -> Attempt<bool> {
        Ok(self.first_failure(z, &self.deciding_gates())?.is_none())
    }

    /// The search comes from below in small steps, since a table means nothing far outside.
    fn straddle(&mut self, settled_bits: u32) -> Attempt<Straddle> {
        let needed = self.deciding_gates();
        let has_tables = self.circuit.live().any(|(id, gate)| {
            needed[id] && matches!(gate, Gate::Table(listed, _) if !listed.is_entire())
        });
        let mut low = Real::small(1, self.bits).shifted(-12);
        while self.first_failure(&low, &needed)?.is_some() {
            low = low.shifted(-32);
            if low.magnitude() < -f64::from(FARTHEST_BITS) {
                return Err(Obstacle::Imprecise);
            }
        }
        let mut high = low.clone();
        while self.first_failure(&high, &needed)?.is_none() {
            low = high;
            high = match has_tables && low.to_f64() > 0.1 && low.to_f64() < 0.999 {
                true => low.sqrt() * low.sqrt().sqrt(),
                false => &low * 2,
            };
            if high.magnitude() > f64::from(FARTHEST_BITS) {
                return Err(Obstacle::Imprecise);
            }
        }
        for _ in 0..settled_bits {
            let middle = (&low + &high) / 2;
            match self.first_failure(&middle, &needed)? {
                Some(_) => high = middle,
                None => low = middle,
            }
        }
        // A step further out, rounding cannot hide the failure of a knot that a later one rests on.
        let beyond = &high * 2 - &low;
        let culprit = self
            .first_failure(&beyond, &needed)?
            .ok_or(Obstacle::Imprecise)?;
        Ok(Straddle {
            ends: [low, high],
            culprit,
        })
    }

    /// By how much a knot has gone past its end, at a point.
    fn excess(&mut self, z: &Real, place: usize, needed: &[bool]) -> Attempt<Real> {
        let knots = &self.circuit.knots;
        self.start(Germ::around(z.clone().into(), 0));
        for knot in knots[..place]
            .iter()
            .filter(|knot| knot.gates().any(|id| needed[id]))
        {
            self.knot(knot)?;
        }
        match self.bounded_operand(&knots[place]) {
            Some(operand) => Ok(self.values[operand].plain.coefficient(0.0).modulus() - 1),
            None => self.gap(&knots[place]),
        }
    }

    fn polish(&mut self, Straddle { ends, culprit }: Straddle) -> Attempt<Rim> {
        let knot = &self.circuit.knots[culprit];
        let needed = self.circuit.cone(knot.inputs.clone());
        let [mut earlier, mut z] = ends.each_ref().map(|end| end.with_bits(self.bits));
        let (mut earlier_excess, start) = (self.excess(&earlier, culprit, &needed)?, z.clone());
        for _ in 0..MOST_SECANTS {
            let excess = self.excess(&z, culprit, &needed)?;
            let step = if excess.is_zero() {
                excess.clone()
            } else {
                &excess * (&z - &earlier) / (&excess - &earlier_excess)
            };
            (earlier, earlier_excess) = (z.clone(), excess);
            z = z - &step;
            if (&z - &start).magnitude() > start.magnitude() - f64::from(ROUGH_BITS / 2) {
                break;
            }
            if step.magnitude() < z.magnitude() - f64::from(self.bits * 3 / 4) {
                // Another knot may fail a little sooner.
                let inside = &z - z.shifted(-(self.bits as i32) / 2);
                let sooner = self.first_failure(&inside, &self.deciding_gates())?;
                match sooner {
                    Some(rival) if rival > culprit => {
                        return self.polish(Straddle {
                            ends,
                            culprit: rival,
                        });
                    }
                    Some(_) => break,
                    None => {}
                }
                let is_table = knot.unknowns.is_empty()
                    && matches!(self.circuit.gates[knot.inner[0]], Gate::Table(..));
                return Ok(if is_table {
                    Rim::Boundary(z)
                } else {
                    Rim::Singularity(z)
                });
            }
        }
        Err(Obstacle::Imprecise)
    }
}

pub fn radius(evaluator: &mut Evaluator) -> Attempt<Rim> {
    let Evaluator {
        circuit,
        grammar,
        control,
        bits,
        ..
    } = *evaluator;
    if !evaluator.deciding_gates().contains(&true) {
        return Ok(Rim::Nowhere);
    }
    // Doubles may overflow, lose too much to cancellation, or take two singularities for one.
    for (search_bits, settled) in [
        (DOUBLE, ROUGH_BITS),
        (bits.min(MIDDLE_BITS), ROUGH_BITS),
        (bits, (bits / 2).min(FINE_BITS)),
    ] {
        let mut searcher = Evaluator::new(circuit, grammar, search_bits, control);
        searcher.allowance = SEARCH_PRODUCTS * circuit.gates.len().div_ceil(SMALL_CIRCUIT) as u64
            / u64::from(search_bits);
        match searcher
            .straddle(settled)
            .and_then(|straddle| evaluator.polish(straddle))
        {
            Err(Obstacle::Stopped(error)) => return Err(error.into()),
            Err(_) => {}
            rim => return rim,
        }
    }
    Err(UNLOCATED)
}
