//! The answer to `recurrence`.

use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, Zero};

use crate::base::limits::Size;
use crate::math::exact::Poly;
use crate::series::analysis::closed::{product, product_of_factors};
use crate::series::equations::{Dialect, Formula, integer};

/// Σᵢ pᵢ(n)·a(n − i) = 0 for the numbers a(n) of objects, from some size on. There p₀(n) is never 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Recurrence {
    pub(super) rows: Vec<Poly>,
    pub(super) initial: Vec<BigUint>,
    /// Present for a guess.
    pub(super) confirmations: Option<u32>,
}

/// What a recurrence leaves at a size.
pub fn residual(rows: &[Poly], counts: &[BigInt], size: usize) -> BigInt {
    let n = BigInt::from(size);
    let terms = rows.iter().zip(counts[..=size].iter().rev());
    terms
        .filter(|(row, count)| !row.is_zero() && !count.is_zero())
        .map(|(row, count)| row.at(&n) * count)
        .sum()
}

impl Recurrence {
    /// For each i, the coefficients of pᵢ by ascending powers of n.
    pub fn coefficients(&self) -> Vec<Vec<BigInt>> {
        let row = |row: &Poly| {
            if row.is_zero() {
                vec![BigInt::ZERO]
            } else {
                row.coefficients().to_vec()
            }
        };
        self.rows.iter().map(row).collect()
    }

    /// The size from which it holds.
    pub fn start(&self) -> Size {
        self.initial.len() as Size
    }

    /// The counts of all the sizes before that.
    pub fn initial_terms(&self) -> &[BigUint] {
        &self.initial
    }

    /// Whether it follows from the specification.
    pub fn is_proved(&self) -> bool {
        self.confirmations.is_none()
    }

    /// For a guess, the number of counts that obey it beside those from which it was found.
    pub fn confirmations(&self) -> Option<u32> {
        self.confirmations
    }

    fn equation(&self, dialect: Dialect) -> String {
        let term = |shift: usize| {
            let (content, factors) = product_of_factors(&self.rows[shift], "n", true);
            let count = Formula::Series(
                "a".to_owned(),
                Box::new(Formula::Variable("n") - integer(shift)),
            );
            let scale = integer(content.magnitude().clone());
            let product = product([scale].into_iter().chain(factors).chain([count]));
            (
                BigInt::from(if content.is_negative() == (shift == 0) {
                    -1
                } else {
                    1
                }),
                product,
            )
        };
        let earlier = (1..self.rows.len())
            .filter(|&shift| !self.rows[shift].is_zero())
            .map(term);
        format!(
            "{} = {}",
            Formula::combination([term(0)]).text(dialect),
            Formula::combination(earlier).text(dialect)
        )
    }

    /// What the verb `recurrence` prints, without the last line break.
    pub fn to_text(&self, dialect: Dialect) -> String {
        let (equation, start) = (self.equation(dialect), self.start());
        let initial = self
            .initial
            .iter()
            .enumerate()
            .map(|(size, count)| format!("a({size}) = {count}"));
        let status = match self.confirmations {
            None => "proved".to_owned(),
            Some(terms) => format!("guessed, and confirmed by {terms} further terms"),
        };
        let joined = |first: String, last: &[String], separator: &str| {
            let all: Vec<String> = [first]
                .into_iter()
                .chain(last.iter().cloned())
                .filter(|part| !part.is_empty())
                .collect();
            all.join(separator)
        };
        let initial: Vec<String> = initial.collect();
        match dialect {
            Dialect::Text => joined(
                format!("{equation}  for n >= {start}"),
                &[initial.join(", "), status],
                "\n",
            ),
            Dialect::Maple => format!(
                "{{{}}}; # for n >= {start}; {status}",
                joined(equation, &initial, ", ")
            ),
            Dialect::Latex => format!(
                "{} \\quad \\text{{({status})}}",
                joined(
                    format!("{equation} \\quad (n \\ge {start})"),
                    &initial,
                    ", \\; "
                )
            ),
            Dialect::Json => {
                let strings =
                    |row: &Vec<BigInt>| row.iter().map(BigInt::to_string).collect::<Vec<_>>();
                let mut object = serde_json::json!({
                    "coefficients": self.coefficients().iter().map(strings).collect::<Vec<_>>(),
                    "from": start,
                    "initial": self.initial.iter().map(BigUint::to_string).collect::<Vec<_>>(),
                    "proved": self.is_proved(),
                });
                if let Some(terms) = self.confirmations {
                    object["confirmed"] = terms.into();
                }
                object.to_string()
            }
        }
    }
}

impl fmt::Display for Recurrence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(Dialect::Text))
    }
}
