//! The rules compiled for one length: the tables that every search of that length reads.

use std::sync::Arc;

use super::automaton::Automaton;
use super::lookahead::Lookahead;
use super::quota::{Allowance, Quota};
use super::rules::Rules;
use crate::base::control::{Control, FastPath};
use crate::base::error::Result;

/// What all the searches for one length share.
pub struct Problem {
    pub rules: Arc<Rules>,
    pub length: usize,
    /// Whether it is plain without a search that there is no word.
    pub is_void: bool,
    /// Whether anything but rotations and renamings rules words out.
    pub is_constrained: bool,
    pub longest_factor: usize,
    pub automaton: Automaton,
    pub quotas: Vec<Quota>,
    /// Only if the content has bounds.
    pub allowance: Option<Allowance>,
    pub lookaheads: Vec<Lookahead>,
}

impl Problem {
    pub fn new(rules: &Arc<Rules>, length: usize, control: &Control) -> Result<Self> {
        let automaton = Automaton::new(rules, length as u32, control)?;
        let quotas = quotas(rules, length);
        let allowance = Allowance::new(&rules.bounds, length as u32);
        let lookaheads =
            if rules.has_patterns() && quotas.is_some() && control.allows(FastPath::Lookahead) {
                lookaheads(rules, &automaton, length, control)?
            } else {
                Vec::new()
            };
        Ok(Self {
            rules: Arc::clone(rules),
            length,
            is_void: quotas.is_none() || allowance.is_none() || !rules.allows_length(length as u32),
            is_constrained: rules.has_constraints() || rules.mirror.is_some(),
            longest_factor: rules.factors.iter().map(Vec::len).max().unwrap_or(0),
            automaton,
            quotas: quotas.unwrap_or_default(),
            allowance: allowance.filter(|_| rules.has_bounds()),
            lookaheads,
        })
    }
}

/// Those of the columns and of the content; none if one of them cannot be met.
fn quotas(rules: &Rules, length: usize) -> Option<Vec<Quota>> {
    let mut quotas = Vec::new();
    for (demands, width) in [(&rules.columns, rules.width), (&rules.content, 1)] {
        if demands.iter().any(Option::is_some) {
            quotas.push(Quota::new(demands, width, length)?);
        }
    }
    Some(quotas)
}

/// One for each letter that has numbers, or else one for the automaton alone.
fn lookaheads(
    rules: &Rules,
    automaton: &Automaton,
    length: usize,
    control: &Control,
) -> Result<Vec<Lookahead>> {
    let mut lookaheads = Vec::new();
    for (letter, (columns, content)) in (0..).zip(rules.columns.iter().zip(&rules.content)) {
        // The columns tell more, but their table may be too large.
        for demands in [columns, content].into_iter().flatten() {
            if let Some(lookahead) =
                Lookahead::new(automaton, length, Some(letter), demands, control)?
            {
                lookaheads.push(lookahead);
                break;
            }
        }
    }
    if lookaheads.is_empty()
        && let Some(lookahead) = Lookahead::new(automaton, length, None, &[0], control)?
    {
        lookaheads.push(lookahead);
    }
    Ok(lookaheads)
}
