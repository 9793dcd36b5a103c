//! A class with an exact content, or with none.

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;

use super::compiled::Compiled;
use super::plan::{EMPTY, Plan, StateId};
use crate::base::constructor::Symmetry;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::base::token::AtomId;
use crate::language::spec::{Grade, Grading, Grammar};
use crate::series::collections_of_atoms;
use crate::spaces::content::Content;

/// A collection of atoms is counted by formula if its sizes are so many times their number. Speed only.
const FAR_FORMULA: Size = 500;

#[derive(Clone)]
pub struct ClassSpace {
    pub(super) compiled: Arc<Compiled>,
    pub(super) content: Content,
    pub(super) grading: Arc<Grading>,
}

impl ClassSpace {
    /// `amounts` are those that the content asks for.
    pub fn new(
        compiled: &Arc<Compiled>,
        amounts: Vec<(AtomId, u32)>,
        content: Content,
    ) -> Result<Self> {
        let grading = Arc::new(Grading::new(&compiled.grammar, amounts)?);
        Ok(Self {
            compiled: Arc::clone(compiled),
            content,
            grading,
        })
    }

    pub(super) fn grammar(&self) -> &Arc<Grammar> {
        &self.compiled.grammar
    }

    /// The number of atoms in the content, if it names every atom of the class.
    pub(super) fn fixed_size(&self) -> Option<u64> {
        let sizes = self.compiled.sizes_under(&self.content);
        (!self.grading.is_plain() && sizes.start() == sizes.end()).then(|| *sizes.start())
    }

    pub(super) fn counts_by_size(
        &self,
        sizes: RangeInclusive<Size>,
        control: &Control,
    ) -> Result<Vec<BigUint>> {
        let mut counts = vec![BigUint::ZERO; sizes.clone().count()];
        if self.content.is_void {
            return Ok(counts);
        }
        let atoms = self.compiled.as_atoms(control);
        // A series shares its work between sizes, and keeps its terms.
        let is_far = sizes.start() / counts.len() as Size >= FAR_FORMULA;
        let has_formula = is_far
            && atoms
                .as_ref()
                .is_some_and(|(kind, ..)| kind.symmetry() != Symmetry::Permuted);
        if self.grading.is_plain() && !has_formula {
            return self.compiled.counts(sizes, control);
        }
        if let Some((kind, alphabet, card)) = atoms {
            for (size, count) in sizes.zip(&mut counts) {
                control.check()?;
                *count = collections_of_atoms(
                    (kind, &alphabet, card),
                    self.grammar(),
                    &self.grading,
                    self.grade(size),
                    control,
                )?;
            }
            return Ok(counts);
        }
        let first = *sizes.start();
        let last = self
            .fixed_size()
            .unwrap_or(u64::MAX)
            .clamp(first.into(), (*sizes.end()).into()) as Size;
        let has_content = |grade: Grade| grade.marks() == self.grading.limit;
        for term in self
            .compiled
            .terms(&self.grading, first..=last, &has_content, control)?
        {
            counts[(term.grade.size() - first) as usize] = term.count;
        }
        Ok(counts)
    }

    pub(super) fn grade(&self, size: Size) -> Grade {
        Grade::of_size(size) + self.grading.limit
    }

    /// A plan for objects up to this size.
    pub(super) fn plan(&self, last: Size, control: &Control) -> Plan {
        self.compiled.plan(&self.grading, last, control)
    }

    /// The state of all the objects of a size.
    pub(super) fn state(&self, plan: &mut Plan, size: Size) -> Result<StateId> {
        if self.content.is_void {
            Ok(EMPTY)
        } else {
            plan.class(self.grammar().root, self.grade(size))
        }
    }
}
