//! "This integer is in that set", as a factor of a formula: Iverson's bracket, or Maple's `piecewise`.

use std::ops::RangeInclusive;

use super::formula::Dialect;
use crate::math::integer_set::{EVERY_TYPE, IntegerSet, NEITHER, PRIME, SQUARE, Types};

pub fn indicator(set: &IntegerSet, integer: &str, dialect: Dialect) -> String {
    let wording = Wording { integer, dialect };
    let (mut cases, mut singles) = (Vec::new(), Vec::new());
    for (range, pattern) in set.stretches() {
        if pattern == [EVERY_TYPE] && range.start() == range.end() {
            singles.push(*range.start());
            continue;
        }
        for types in 1..=EVERY_TYPE {
            let residues: Vec<u32> = (0..)
                .zip(pattern)
                .filter(|&(_, &own)| own == types)
                .map(|(residue, _)| residue)
                .collect();
            if residues.is_empty() {
                continue;
            }
            let mut tests = wording.in_range(&range);
            if pattern.len() > 1 {
                tests.push(wording.in_list(&wording.remainder(pattern.len()), &residues));
            }
            tests.extend(wording.of_types(types));
            cases.push(tests.join(wording.word(" and ", " \\land ")));
        }
    }
    if !singles.is_empty() {
        cases.insert(0, wording.in_list(integer, &singles));
    }
    let test = cases.join(wording.word(" or ", " \\lor "));
    match dialect {
        Dialect::Maple => format!("piecewise({test}, 1, 0)"),
        Dialect::Text | Dialect::Json | Dialect::Latex => format!("[{test}]"),
    }
}

struct Wording<'a> {
    integer: &'a str,
    dialect: Dialect,
}

impl Wording<'_> {
    fn word(&self, plain: &'static str, latex: &'static str) -> &'static str {
        if self.dialect == Dialect::Latex {
            latex
        } else {
            plain
        }
    }

    fn in_range(&self, range: &RangeInclusive<u32>) -> Vec<String> {
        let (integer, mut tests) = (self.integer, Vec::new());
        if *range.start() > 0 {
            tests.push(format!(
                "{integer} {} {}",
                self.word(">=", "\\ge"),
                range.start()
            ));
        }
        if *range.end() < u32::MAX {
            tests.push(format!(
                "{integer} {} {}",
                self.word("<=", "\\le"),
                range.end()
            ));
        }
        tests
    }

    fn remainder(&self, period: usize) -> String {
        match self.dialect {
            Dialect::Text | Dialect::Json => format!("{} mod {period}", self.integer),
            Dialect::Latex => format!("{} \\bmod {period}", self.integer),
            Dialect::Maple => format!("irem({}, {period})", self.integer),
        }
    }

    fn in_list(&self, subject: &str, numbers: &[u32]) -> String {
        let list = numbers
            .iter()
            .map(u32::to_string)
            .collect::<Vec<_>>()
            .join(", ");
        match self.dialect {
            _ if numbers.len() == 1 => format!("{subject} = {list}"),
            Dialect::Latex => format!("{subject} \\in \\{{{list}\\}}"),
            Dialect::Text | Dialect::Json | Dialect::Maple => format!("{subject} in {{{list}}}"),
        }
    }

    /// Tests that all hold just for the numbers of these types.
    fn of_types(&self, types: Types) -> Vec<String> {
        let integer = self.integer;
        let is = |bit: Types| match (self.dialect, bit) {
            (Dialect::Maple, PRIME) => format!("isprime({integer})"),
            (Dialect::Maple, _) => format!("issqr({integer})"),
            (Dialect::Text | Dialect::Json, PRIME) => format!("{integer} prime"),
            (Dialect::Text | Dialect::Json, _) => format!("{integer} square"),
            (Dialect::Latex, PRIME) => format!("{integer} \\text{{ prime}}"),
            (Dialect::Latex, _) => format!("{integer} \\text{{ square}}"),
        };
        if types & NEITHER != 0 {
            let missing = [PRIME, SQUARE].into_iter().filter(|bit| types & bit == 0);
            return missing
                .map(|bit| format!("{}{}", self.word("not ", "\\lnot "), is(bit)))
                .collect();
        }
        if types == PRIME | SQUARE {
            return vec![format!(
                "({}{}{})",
                is(PRIME),
                self.word(" or ", " \\lor "),
                is(SQUARE)
            )];
        }
        vec![is(types)]
    }
}
