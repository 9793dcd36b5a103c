//! The solution of a knot y = H(y), as germs.
//!
//! Newton's iteration from 0 converges to the values of the series wherever those converge (Pivoteau,
//! Salvy and Soria, "Algorithms for combinatorial structures"). With the last unknown held at y, the
//! others stay regular, so the knot is one equation y = h(y). It ends at a fold, where h′(y) = 1,
//! and there y goes like a square root.

use super::evaluator::Evaluator;
use crate::math::real::{Attempt, Behaviour, Complex, Germ, Obstacle, Real, SAME_POWER};
use crate::series::analysis::circuit::{Circuit, Knot};

/// Once 1 − h′ is below this, Newton's iteration only halves its error, and the fold is looked for.
const NEAR_FOLD: f64 = 1e-3;
const MOST_STEPS: u32 = 150;

/// I − H′, factored without pivoting. Inside the disc of convergence its pivots have positive real parts.
struct Linearised(Vec<Vec<Complex>>);

impl Linearised {
    fn new(mut rows: Vec<Vec<Complex>>) -> Attempt<Self> {
        for pivot in 0..rows.len() {
            let (above, below) = rows.split_at_mut(pivot + 1);
            let own = &above[pivot];
            if !Complex::from(own[pivot].re.clone()).is_positive() {
                return Err(Obstacle::Diverges);
            }
            for row in below.iter_mut().filter(|row| !row[pivot].is_zero()) {
                row[pivot] = &row[pivot] / &own[pivot];
                for column in pivot + 1..own.len() {
                    row[column] = &row[column] - &(&row[pivot] * &own[column]);
                }
            }
        }
        Ok(Self(rows))
    }

    fn solve(&self, mut sides: Vec<Germ>) -> Vec<Germ> {
        for (index, row) in self.0.iter().enumerate() {
            for earlier in 0..index {
                sides[index] = &sides[index] - &sides[earlier].scaled(&row[earlier]);
            }
        }
        for (index, row) in self.0.iter().enumerate().rev() {
            for later in index + 1..row.len() {
                sides[index] = &sides[index] - &sides[later].scaled(&row[later]);
            }
            sides[index] = sides[index].scaled(&row[index].inverse());
        }
        sides
    }
}

/// Where h′ = 1.
struct FoldPoint {
    unknowns: Vec<Complex>,
    /// h(y) − y, which is 0 at the singularity and positive beyond.
    gap: Complex,
    /// h″/2.
    curvature: Complex,
    /// For all the unknowns but the last.
    others: Linearised,
}

enum Reached {
    Regular(Vec<Complex>, Linearised),
    Fold(FoldPoint),
}

fn constants(values: &[Complex], order: f64) -> Vec<Germ> {
    values
        .iter()
        .map(|value| Germ::constant(value.clone()).truncated(order))
        .collect()
}

impl Evaluator<'_> {
    /// The behaviour of the root.
    pub fn at(&mut self, z: Germ) -> Attempt<Behaviour> {
        self.start(z);
        for knot in &self.circuit.knots {
            self.knot(knot)?;
        }
        Ok(self.values[self.circuit.root].clone())
    }

    pub fn knot(&mut self, knot: &Knot) -> Attempt<()> {
        if knot.unknowns.is_empty() {
            self.values[knot.inner[0]] = self.gate(knot.inner[0])?;
            return Ok(());
        }
        let (is_sifted, mut order, mut step) =
            (self.zero().is_sifted, f64::INFINITY, f64::INFINITY);
        for &input in &knot.inputs {
            let (_, change) = self.values[input].tame()?.limit()?;
            (order, step) = (order.min(change.order), step.min(change.valuation()));
        }
        let mut unknowns = match self.frozen(knot, |this| {
            this.approach(knot, |fold| is_sifted && fold.is_reached())
        })? {
            Reached::Regular(values, slopes) => {
                let mut unknowns = constants(&values, order);
                self.refine(knot, &mut unknowns, &slopes, order / step)?;
                unknowns
            }
            Reached::Fold(fold) => self.at_fold(knot, &fold, order, step)?,
        };
        for unknown in &mut unknowns {
            unknown.is_sifted = is_sifted;
        }
        self.sweep(knot, &unknowns).map(drop)
    }

    /// h(y) − y at the fold, for inputs near the singularity.
    pub fn gap(&mut self, knot: &Knot) -> Attempt<Real> {
        match self.frozen(knot, |this| this.approach(knot, |_| true))? {
            Reached::Fold(fold) => Ok(fold.gap.re),
            Reached::Regular(..) => Err(Obstacle::Imprecise),
        }
    }

    /// Runs with each input at its limit, and with no sifting.
    fn frozen<T>(&mut self, knot: &Knot, run: impl FnOnce(&mut Self) -> Attempt<T>) -> Attempt<T> {
        let mut saved = Vec::new();
        for input in knot.inputs.iter().copied().chain([Circuit::VARIABLE]) {
            let limit = Germ::constant(self.values[input].plain.coefficient(0.0));
            saved.push((
                input,
                std::mem::replace(&mut self.values[input], limit.into()),
            ));
        }
        let outcome = run(self);
        for (input, value) in saved.into_iter().rev() {
            self.values[input] = value;
        }
        outcome
    }

    /// H(y) − y.
    fn sweep(&mut self, knot: &Knot, unknowns: &[Germ]) -> Attempt<Vec<Germ>> {
        for (&id, value) in knot.unknowns.iter().zip(unknowns) {
            self.values[id] = value.clone().into();
        }
        for &id in &knot.inner {
            self.values[id] = self.gate(id)?;
        }
        let mut residuals = Vec::new();
        for (&id, value) in knot.unknowns.iter().zip(unknowns) {
            residuals.push(self.gate(id)?.tame()? - value);
        }
        Ok(residuals)
    }

    /// One step of Newton's iteration on the first `free` unknowns. It says whether they had already settled.
    fn newton_step(
        &mut self,
        knot: &Knot,
        values: &mut [Complex],
        free: usize,
    ) -> Attempt<(Linearised, bool)> {
        let (mut rows, mut residuals) = (vec![Vec::new(); free], Vec::new());
        for moved in 0..free {
            let mut unknowns = constants(values, 1.5);
            unknowns[moved] = Germ::around(values[moved].clone(), 1);
            residuals = self.sweep(knot, &unknowns)?;
            for (row, residual) in rows.iter_mut().zip(&residuals) {
                row.push(-&residual.coefficient(1.0));
            }
        }
        let slopes = Linearised::new(rows)?;
        let mut is_settled = true;
        for (value, step) in values[..free].iter_mut().zip(slopes.solve(residuals)) {
            let step = step.coefficient(0.0);
            *value = &*value + &step;
            is_settled &= self.is_small(&step, value);
        }
        Ok((slopes, is_settled))
    }

    /// Whether the next step of a quadratic iteration would be rounding.
    fn is_small(&self, step: &Complex, value: &Complex) -> bool {
        step.is_zero() || step.magnitude() < value.magnitude().max(-16.0) - f64::from(self.bits / 2)
    }

    /// Newton's iteration on all the unknowns but the last.
    fn settle_others(&mut self, knot: &Knot, values: &mut [Complex]) -> Attempt<Linearised> {
        for _ in 0..MOST_STEPS {
            if self.newton_step(knot, values, values.len() - 1)?.1 {
                return Ok(self.newton_step(knot, values, values.len() - 1)?.0);
            }
        }
        Err(Obstacle::Diverges)
    }

    /// The values of the unknowns, or a fold near them at which the caller wants to stop.
    fn approach(&mut self, knot: &Knot, stops_at: impl Fn(&FoldPoint) -> bool) -> Attempt<Reached> {
        let last = knot.unknowns.len() - 1;
        let mut values = vec![Complex::small(0, self.bits); last + 1];
        let (mut near, mut was_settled) = (NEAR_FOLD, false);
        for _ in 0..MOST_STEPS {
            let (slopes, is_settled) = self.newton_step(knot, &mut values, last + 1)?;
            let pivot = slopes.0[last][last].modulus().to_f64();
            if pivot < near {
                near = pivot * pivot;
                match self.fold(knot, values.clone()) {
                    Ok(fold) if stops_at(&fold) => return Ok(Reached::Fold(fold)),
                    Ok(fold) if fold.gap.is_real() && fold.unknowns[last].is_positive() => {
                        if fold.gap.is_positive() {
                            return Err(Obstacle::Diverges);
                        }
                        // The parabola at the fold gives a start from which the steps are quadratic.
                        let distance = (&fold.gap / &fold.curvature).re.sqrt();
                        if &distance * 8 < fold.unknowns[last].re {
                            values[last] = &fold.unknowns[last] - &distance.into();
                            self.settle_others(knot, &mut values)?;
                            near = 0.0;
                        }
                    }
                    Err(Obstacle::Stopped(error)) => return Err(error.into()),
                    Ok(_) | Err(_) => {}
                }
            }
            if was_settled {
                return Ok(Reached::Regular(values, slopes));
            }
            was_settled = is_settled;
        }
        Err(Obstacle::Diverges)
    }

    /// By Newton's iteration on h′(y) = 1.
    fn fold(&mut self, knot: &Knot, mut values: Vec<Complex>) -> Attempt<FoldPoint> {
        let (last, mut was_settled) = (values.len() - 1, false);
        for _ in 0..MOST_STEPS / 4 {
            let others = self.settle_others(knot, &mut values)?;
            let mut unknowns = constants(&values, 2.5);
            unknowns[last] = Germ::around(values[last].clone(), 2);
            let residual = self
                .refine(knot, &mut unknowns, &others, 2.5)?
                .swap_remove(last);
            let [gap, slope, curvature] = [0.0, 1.0, 2.0].map(|power| residual.coefficient(power));
            if was_settled {
                return Ok(FoldPoint {
                    unknowns: values,
                    gap,
                    curvature,
                    others,
                });
            }
            let step = &slope / &(&curvature + &curvature);
            values[last] = &values[last] - &step;
            was_settled = self.is_small(&step, &values[last]);
        }
        Err(Obstacle::Imprecise)
    }

    /// Solves for the unknowns that `slopes` covers, whose limits are right, and returns what is
    /// left of all the equations. Each round gains the least power in the inputs.
    fn refine(
        &mut self,
        knot: &Knot,
        unknowns: &mut [Germ],
        slopes: &Linearised,
        powers: f64,
    ) -> Attempt<Vec<Germ>> {
        let free = slopes.0.len();
        let rounds = if free > 0 && powers > 1.0 {
            (powers - SAME_POWER) as u32
        } else {
            0
        };
        for _ in 0..rounds {
            let residuals = self.sweep(knot, unknowns)?;
            for (unknown, step) in unknowns[..free].iter_mut().zip(slopes.solve(residuals)) {
                *unknown = &*unknown + &step;
            }
        }
        self.sweep(knot, unknowns)
    }

    /// The expansions at a fold: y = τ + u, where curvature·u² makes up for the change in h.
    fn at_fold(
        &mut self,
        knot: &Knot,
        fold: &FoldPoint,
        order: f64,
        step: f64,
    ) -> Attempt<Vec<Germ>> {
        let last = fold.unknowns.len() - 1;
        let mut unknowns: Vec<Germ> = constants(&fold.unknowns, order)
            .into_iter()
            .map(Germ::sifted)
            .collect();
        let change = self
            .refine(knot, &mut unknowns, &fold.others, order / step)?
            .swap_remove(last);
        let change = change.part(|term| term.key > SAME_POWER);
        let square = change.scaled(&-&fold.curvature.inverse());
        let mut first = square.pow(&(Real::small(1, self.bits) / 2))?;
        let lead = first.terms.first().ok_or(Obstacle::Imprecise)?.clone();
        // The series grows towards the fold.
        if !(&lead.coefficient / &fold.unknowns[last]).re.is_negative() {
            first = &self.zero() - &first;
        }
        first.terms.truncate(1);
        first.order = f64::INFINITY;
        let correction = first
            .scaled(&(&fold.curvature + &fold.curvature))
            .inverse()?;
        unknowns[last] = &unknowns[last] + &first;
        let powers = order / step.min(lead.key);
        for _ in 0..MOST_STEPS {
            let residual = self
                .refine(knot, &mut unknowns, &fold.others, powers)?
                .swap_remove(last);
            let residual = residual.part(|term| term.key > 2.0 * lead.key + SAME_POWER);
            if residual.terms.is_empty() {
                self.critical.push(knot.unknowns[last]);
                return Ok(unknowns
                    .into_iter()
                    .map(|unknown| unknown.truncated(order - lead.key))
                    .collect());
            }
            unknowns[last] = &unknowns[last]
                - &Germ {
                    order,
                    ..&residual * &correction
                };
        }
        Err(Obstacle::Imprecise)
    }
}

impl FoldPoint {
    fn is_reached(&self) -> bool {
        self.unknowns
            .last()
            .is_some_and(|last| Germ::is_noise(&self.gap, last.magnitude()))
    }
}
