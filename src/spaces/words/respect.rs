//! Whether the constraints respect the symmetries.
//!
//! The search tests only the least word of each class, so the constraints must hold for all the
//! words of a class or for none. `factor_spans` tells where each of the rules' factors was written.

use super::rules::{Letter, Rules, exchanged};
use crate::base::error::{Error, Result, Span};
use crate::language::expand::Clauses;
use crate::language::syntax::Clause;

/// A clause that a symmetry does not keep, where it stands, and how it fails.
struct Breach<'a> {
    clause: Clause,
    span: &'a Span,
    reason: String,
}

/// Fails unless the constraints treat the letters of a group alike.
pub fn check_swap(
    rules: &Rules,
    group: &[Letter],
    clauses: &Clauses,
    factor_spans: &[&Span],
    swap: &Span,
) -> Result<()> {
    // Exchanges of neighbours generate all the renamings.
    for pair in group.windows(2) {
        let Some(breach) = telling_apart(rules, pair[0], pair[1], clauses, factor_spans) else {
            continue;
        };
        let clause = breach.clause;
        let (a, b) = (rules.name(pair[0]), rules.name(pair[1]));
        let help = format!("treat {a} and {b} alike in {clause}, or take them out of the swap");
        return Err(Error::input(format!("{clause} does not respect the swap"))
            .at(swap, format!("this makes {a} and {b} interchangeable"))
            .at(breach.span, breach.reason)
            .help(help));
    }
    Ok(())
}

/// Fails unless the constraints read the same backwards.
pub fn check_reversal(
    rules: &Rules,
    clauses: &Clauses,
    factor_spans: &[&Span],
    class: &Span,
) -> Result<()> {
    let reverse = |factor: &[Letter]| factor.iter().rev().copied().collect();
    let breach = if let Some(breach) = missing_image(rules, factor_spans, reverse) {
        breach
    } else if let Some(columns) = &clauses.columns
        && rules.mirror.is_none()
    {
        Breach {
            clause: Clause::Columns,
            span: &columns.span,
            reason: "but no reversal keeps these numbers".to_owned(),
        }
    } else {
        return Ok(());
    };
    let clause = breach.clause;
    let message = format!("{clause} does not respect the reversal of a Bracelet");
    Err(Error::input(message)
        .at(class, "this reads the same backwards")
        .at(breach.span, breach.reason)
        .help(format!("make {clause} symmetric, or use Cycle")))
}

/// A clause that treats two letters differently.
fn telling_apart<'a>(
    rules: &Rules,
    a: Letter,
    b: Letter,
    clauses: &'a Clauses,
    factor_spans: &[&'a Span],
) -> Option<Breach<'a>> {
    let (i, j) = (a as usize, b as usize);
    let differing = if rules.runs[i] != rules.runs[j] {
        Some(Clause::Runs)
    } else if rules.columns[i] != rules.columns[j] {
        Some(Clause::Columns)
    } else if rules.bounds[i] != rules.bounds[j] {
        Some(Clause::Content)
    } else {
        None
    };
    if let Some(clause) = differing
        && let Some((clause, span)) = clauses.first_of(&[clause])
    {
        return Some(Breach {
            clause,
            span,
            reason: "but this gives them different numbers".to_owned(),
        });
    }
    missing_image(rules, factor_spans, |factor| exchanged(factor, a, b))
}

/// A factor whose image is not avoided.
fn missing_image<'a>(
    rules: &Rules,
    factor_spans: &[&'a Span],
    image: impl Fn(&[Letter]) -> Vec<Letter>,
) -> Option<Breach<'a>> {
    debug_assert_eq!(rules.factors.len(), factor_spans.len());
    for (factor, span) in rules.factors.iter().zip(factor_spans) {
        let image = image(factor);
        if !rules.factors.contains(&image) {
            let image = rules.spell(image.into_iter());
            return Some(Breach {
                clause: Clause::Avoid,
                span,
                reason: format!("but this is avoided, and {image} is not"),
            });
        }
    }
    None
}
