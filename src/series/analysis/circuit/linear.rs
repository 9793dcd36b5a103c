//! Linear knots, solved by elimination. y = b + a·y becomes b/(1 − a), so poles come from one kind of gate.

use std::collections::BTreeMap;

use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::build::TOO_LARGE;
use super::gate::{Circuit, Gate, GateId, Knot};
use crate::base::limits;
use crate::math::real::Attempt;

/// The factor of each unknown; that of [`Circuit::ONE`] is the constant.
type LinearRow = BTreeMap<GateId, GateId>;

impl Circuit {
    pub(super) fn solve_linear_knots(&mut self) -> Attempt<()> {
        for knot in std::mem::take(&mut self.knots) {
            if let Some((classes, rows)) = self.rows_of(&knot) {
                self.eliminate(&classes, rows)?;
            }
        }
        self.tie_knots();
        Ok(())
    }

    /// The classes of a linear knot, and the equation of each in terms of the others.
    fn rows_of(&mut self, knot: &Knot) -> Option<(Vec<GateId>, Vec<LinearRow>)> {
        knot.unknowns.first()?;
        let mut members: Vec<GateId> = knot.gates().collect();
        members.sort_unstable();
        let mut rows: FxHashMap<GateId, LinearRow> = FxHashMap::default();
        let classes: Vec<GateId> = members
            .iter()
            .copied()
            .filter(|id| self.bodies.contains_key(id))
            .collect();
        rows.extend(
            classes
                .iter()
                .map(|&class| (class, LinearRow::from([(class, Self::ONE)]))),
        );
        // Any other gate is numbered after its operands.
        for &id in &members {
            let row = match self.gates[id].clone() {
                Gate::Class { .. } => continue,
                Gate::Sum(terms) => self.combined_rows(terms, &rows),
                Gate::Product(a, b) => match (rows.get(&a), rows.get(&b)) {
                    (Some(row), None) => self.scaled_row(row, b),
                    (None, Some(row)) => self.scaled_row(row, a),
                    _ => return None,
                },
                _ => return None,
            };
            rows.insert(id, row);
        }
        let equations = classes
            .iter()
            .map(|class| rows[&self.bodies[class]].clone())
            .collect();
        Some((classes, equations))
    }

    fn combined_rows(
        &mut self,
        terms: Vec<(GateId, BigRational)>,
        rows: &FxHashMap<GateId, LinearRow>,
    ) -> LinearRow {
        let mut columns: BTreeMap<GateId, Vec<_>> = BTreeMap::new();
        for (term, factor) in terms {
            for (unknown, entry) in rows
                .get(&term)
                .cloned()
                .unwrap_or(LinearRow::from([(Self::ONE, term)]))
            {
                columns
                    .entry(unknown)
                    .or_default()
                    .push((entry, factor.clone()));
            }
        }
        columns
            .into_iter()
            .map(|(unknown, entries)| (unknown, self.combination(entries)))
            .collect()
    }

    fn scaled_row(&mut self, row: &LinearRow, factor: GateId) -> LinearRow {
        row.iter()
            .map(|(&unknown, &entry)| (unknown, self.product(entry, factor)))
            .collect()
    }

    /// The innermost class goes first, and each is left in terms of those before it.
    fn eliminate(&mut self, classes: &[GateId], mut rows: Vec<LinearRow>) -> Attempt<()> {
        while let Some(mut row) = rows.pop() {
            let class = classes[rows.len()];
            if let Some(own) = row.remove(&class) {
                let loops = self.push(Gate::Geometric(own));
                row = self.scaled_row(&row, loops);
            }
            for earlier in &mut rows {
                let Some(factor) = earlier.remove(&class) else {
                    continue;
                };
                for (unknown, addend) in self.scaled_row(&row, factor) {
                    let entry = earlier.entry(unknown).or_insert(Self::ZERO);
                    *entry = self.sum([*entry, addend]);
                }
            }
            let terms: Vec<GateId> = row
                .into_iter()
                .map(|(unknown, entry)| self.product(unknown, entry))
                .collect();
            let body = self.sum(terms);
            self.bodies.insert(class, body);
            if self.gates.len() > limits::ANALYSED_GATES {
                return Err(TOO_LARGE);
            }
        }
        Ok(())
    }
}
