//! Counting words, and the choice between the paths and the search.

use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::burnside;
use super::forecast::{self, PREFIX_SECONDS};
use super::language::Words;
use super::paths::{PathPlan, Purpose};
use super::rules::{Letter, Rules};
use crate::base::control::{Control, FastPath};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::{self, Size};
use crate::spaces::content::Share;

/// A plan that takes less is followed without a look at the search. Speed only.
const QUICK_SECONDS: f64 = 0.5;

impl Words {
    /// A plan, unless it is past a limit. The rules do not need the search.
    pub(super) fn plan(
        &self,
        sizes: RangeInclusive<Size>,
        by: &[Option<Letter>],
        purpose: Purpose,
        control: &Control,
    ) -> Result<PathPlan> {
        let plan = PathPlan::new(&self.rules, sizes, by, purpose, control)?;
        control.reserve(plan.bytes, "the table of these words")?;
        if plan.seconds > limits::COUNT_SECONDS {
            return Err(Error::limit(format!(
                "the table of these words would take about {:.1e} days, past the limit of one day",
                plan.seconds / limits::COUNT_SECONDS
            ))
            .help("ask for a smaller size, or give fewer atoms a content"));
        }
        Ok(plan)
    }

    /// About the prefixes that the searches for some sizes go through, or any number past `most`.
    pub(super) fn prefixes(
        &self,
        sizes: RangeInclusive<Size>,
        most: f64,
        control: &Control,
    ) -> Result<f64> {
        let mut prefixes = 0.0;
        for size in sizes.rev() {
            prefixes += forecast::prefixes(&self.length(size, control)?.problem, control)?;
            if prefixes > most {
                break;
            }
        }
        Ok(prefixes)
    }

    /// The plan to follow; none if the search is needed, or is the quicker.
    pub(super) fn route(
        &self,
        sizes: RangeInclusive<Size>,
        by: &[Option<Letter>],
        purpose: Purpose,
        control: &Control,
    ) -> Result<Option<PathPlan>> {
        if self.rules.needs_search() || !control.allows(FastPath::Paths) {
            return Ok(None);
        }
        let plan = self.plan(sizes.clone(), by, purpose, control);
        let seconds = match &plan {
            Ok(plan) => plan.seconds,
            Err(refusal) if refusal.kind() == ErrorKind::Limit => limits::COUNT_SECONDS,
            Err(_) => return plan.map(Some),
        };
        // A forecast takes the square of the length.
        if seconds < QUICK_SECONDS || *sizes.end() > limits::WORD_LENGTH {
            return plan.map(Some);
        }
        let most = seconds / PREFIX_SECONDS;
        if self.prefixes(sizes, most, control)? > most {
            return plan.map(Some);
        }
        if control.listener.is_there() {
            self.fallback_note.call_once(|| {
                let note = Error::warning("these words are searched, since their table is larger");
                let help = "the answer is the same, but verify has no independent count";
                control.listener.warn(note.help(help));
            });
        }
        Ok(None)
    }

    pub fn counts(&self, sizes: RangeInclusive<Size>, control: &Control) -> Result<Vec<BigUint>> {
        if !self.rules.has_constraints() {
            return sizes
                .map(|size| burnside::count(&self.rules, size, control))
                .collect();
        }
        let Some(plan) = self.route(sizes.clone(), &[], Purpose::Count, control)? else {
            return sizes
                .map(|size| self.count_by_search(size, control))
                .collect();
        };
        let mut counts = vec![BigUint::ZERO; sizes.clone().count()];
        for share in plan.shares(control)? {
            counts[(share.size - sizes.start()) as usize] = share.count;
        }
        Ok(counts)
    }

    pub fn count(&self, size: Size, control: &Control) -> Result<BigUint> {
        Ok(self.counts(size..=size, control)?.swap_remove(0))
    }

    fn count_by_search(&self, size: Size, control: &Control) -> Result<BigUint> {
        if !self.rules.allows_length(size) {
            return Ok(BigUint::ZERO);
        }
        Ok(self.length(size, control)?.survey(control)?.into())
    }

    /// The non-zero counts by the amounts of some letters, which are in no swap. `candidates` gives
    /// every size and amounts that may have words.
    pub fn distribution(
        &self,
        by: &[Option<Letter>],
        sizes: RangeInclusive<Size>,
        candidates: impl FnOnce() -> Result<Vec<Share>>,
        control: &Control,
    ) -> Result<Vec<Share>> {
        if let Some(plan) = self.route(sizes, by, Purpose::Count, control)? {
            return plan.shares(control);
        }
        let mut shares = candidates()?;
        for share in &mut shares {
            let mut rules = Rules::clone(&self.rules);
            for (letter, &amount) in by.iter().zip(&share.amounts) {
                if let &Some(letter) = letter {
                    rules.content[letter as usize] = Some(vec![amount]);
                    rules.bounds[letter as usize] = amount..=amount;
                }
            }
            share.count = Self::new(rules).count_by_search(share.size, control)?;
        }
        shares.retain(|share| share.count > BigUint::ZERO);
        Ok(shares)
    }
}
