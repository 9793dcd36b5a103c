//! A finite family, as a space.

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;

use super::cursor::FamilyCursor;
use super::drawer::FamilyDrawer;
use super::items::Family;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::Size;
use crate::base::token::{AtomId, Vocabulary};
use crate::language::expand::{Clauses, Sizes, Spread};
use crate::language::syntax::FamilyKind;
use crate::language::syntax::printed::Printed;
use crate::series::equations::Formula;
use crate::spaces::content::Share;
use crate::spaces::cursor::{Cursor, Setting};
use crate::spaces::space::{Drawer, Effort, Outline, Space};

/// From this many items on, the series of the whole class is quicker than adding up a family by
/// size. Speed only.
const SERIES_FROM: u32 = 100;

impl Space for Family {
    fn vocabulary(&self) -> &Arc<Vocabulary> {
        &self.vocabulary
    }

    fn sizes(&self, clauses: &Clauses) -> Result<Option<Sizes>> {
        Ok(Some(match &clauses.size {
            Some(sizes) => sizes.value.clone(),
            None => Sizes {
                range: self.default_sizes(),
                spread: Spread::Whole,
            },
        }))
    }

    fn all_sizes(&self, _: &Control) -> Result<Option<RangeInclusive<Size>>> {
        Ok(Some(self.possible_sizes()))
    }

    fn size_bounds(&self) -> RangeInclusive<Size> {
        0..=self.items
    }

    fn is_labelled(&self) -> bool {
        false
    }

    fn counts(&self, sizes: RangeInclusive<Size>, control: &Control) -> Result<Vec<BigUint>> {
        self.counts_by_size(sizes, control)
    }

    fn total(&self, sizes: RangeInclusive<Size>, control: &Control) -> Result<BigUint> {
        let is_whole = self.is_covered_by(&sizes);
        let is_large = self.items >= SERIES_FROM;
        match self.kind {
            FamilyKind::Combination if is_whole && self.summed_up_to.is_none() => {
                let mut total = BigUint::ONE;
                for &(_, times) in &self.letters {
                    total *= times + 1;
                }
                Ok(total)
            }
            FamilyKind::Composition if is_whole => Ok(BigUint::ONE << self.items.saturating_sub(1)),
            FamilyKind::Partition | FamilyKind::SetPartition if is_whole && is_large => Ok(self
                .totals(self.items..=self.items, control)?
                .swap_remove(0)),
            _ => Ok(self.counts_by_size(sizes, control)?.into_iter().sum()),
        }
    }

    fn effort(&self, _: Size) -> Effort {
        Effort::Calculation
    }

    fn distribution(
        &self,
        _: &[AtomId],
        _: RangeInclusive<Size>,
        _: &Control,
    ) -> Result<Vec<Share>> {
        Err(Error::internal("a finite family takes no clause by"))
    }

    fn cursor(self: Arc<Self>, setting: Setting) -> Box<dyn Cursor> {
        Box::new(FamilyCursor::new(self, setting))
    }

    fn rank(&self, text: &Printed, control: &Control) -> Result<(Size, BigUint)> {
        self.rank_printed(text, control)
    }

    fn drawer(self: Arc<Self>, _: Size, control: &Control) -> Option<Box<dyn Drawer>> {
        let vocabulary = Arc::clone(&self.vocabulary);
        Some(Box::new(FamilyDrawer::new(self, &vocabulary, control)))
    }

    fn equations(
        &self,
        prefix: &str,
        _: bool,
        control: &Control,
    ) -> Result<Vec<(String, Formula)>> {
        let counts = self.counts_by_size(0..=self.items, control)?;
        Ok(vec![(prefix.to_owned(), Formula::polynomial(counts))])
    }

    fn outline(&self) -> Outline<'_> {
        if self.letters_are_parts() {
            Outline::Parts
        } else {
            Outline::Items
        }
    }
}
