//! The answer to `asymptotic`.

use std::fmt;

use super::law::Growth;
use crate::series::equations::Dialect;

/// How the number a(n) of objects grows with their size n. It may depend on the residue of n.
#[derive(Clone, Debug, PartialEq)]
pub struct Asymptotic {
    terms: Vec<Option<Growth>>,
}

impl Asymptotic {
    /// With the shortest period.
    pub(super) fn new(mut terms: Vec<Option<Growth>>) -> Self {
        let repeats_after = |&period: &usize| {
            terms.len().is_multiple_of(period) && terms[period..] == terms[..terms.len() - period]
        };
        terms.truncate((1..terms.len()).find(repeats_after).unwrap_or(terms.len()));
        Self { terms }
    }

    /// The number of residues that have formulas of their own.
    pub fn period(&self) -> u32 {
        self.terms.len() as u32
    }

    /// The formula for the sizes with the residue of this one; none if the large ones have no objects.
    pub fn growth(&self, size: u32) -> Option<&Growth> {
        self.terms[size as usize % self.terms.len()].as_ref()
    }

    /// What the verb `asymptotic` prints, without the last line break.
    pub fn to_text(&self, dialect: Dialect) -> String {
        let period = self.period();
        let formula = |residue| {
            self.growth(residue)
                .map_or("0".to_owned(), |growth| growth.to_text(dialect))
        };
        let line = |residue: u32| {
            let relation = match (self.growth(residue), dialect) {
                (None, _) => "=",
                (Some(_), Dialect::Latex) => "\\sim",
                (Some(_), _) => "~",
            };
            let formula = formula(residue);
            match dialect {
                Dialect::Latex if period == 1 => format!("a(n) {relation} {formula}"),
                Dialect::Latex => {
                    format!("a(n) &{relation} {formula} && (n \\equiv {residue} \\bmod {period})")
                }
                _ if period > 1 => {
                    format!("a(n) {relation} {formula}  for n mod {period} = {residue}")
                }
                _ if self.growth(0).is_none() => "a(n) = 0  for large n".to_owned(),
                _ => format!("a(n) ~ {formula}"),
            }
        };
        let lines = || (0..period).map(line).collect::<Vec<_>>();
        match dialect {
            Dialect::Json => {
                serde_json::json!({ "terms": (0..period).map(formula).collect::<Vec<_>>() })
                    .to_string()
            }
            Dialect::Maple if period == 1 => formula(0) + ";",
            Dialect::Maple => {
                let case = |residue| format!("irem(n, {period}) = {residue}, {}", formula(residue));
                format!(
                    "piecewise({});",
                    (0..period).map(case).collect::<Vec<_>>().join(",\n ")
                )
            }
            Dialect::Latex if period > 1 => format!(
                "\\begin{{aligned}}\n{}\n\\end{{aligned}}",
                lines().join(" \\\\\n")
            ),
            Dialect::Text | Dialect::Latex => lines().join("\n"),
        }
    }
}

impl fmt::Display for Asymptotic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(Dialect::Text))
    }
}
