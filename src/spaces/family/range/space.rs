//! A family of very many integers, as a space.

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::orders::{RangeArrangements, RangeSubsets};
use super::spelling::NumberSpelling;
use crate::base::constructor::Constructor;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::{self, Size};
use crate::base::text::Notation;
use crate::base::token::{AtomId, Vocabulary};
use crate::language::expand::{Clauses, Sizes, Spread};
use crate::language::syntax::FamilyKind;
use crate::language::syntax::printed::Printed;
use crate::series::equations::Formula;
use crate::spaces::content::Share;
use crate::spaces::cursor::{Cursor, Setting};
use crate::spaces::family::cursor::FamilyCursor;
use crate::spaces::family::drawer::FamilyDrawer;
use crate::spaces::family::gray::RevolvingDoor;
use crate::spaces::family::order::WholeDraws;
use crate::spaces::family::order::{FamilyOrder, Order, Stepped};
use crate::spaces::family::read::{children, integer, misfit};
use crate::spaces::family::whole::AnyCombination;
use crate::spaces::space::{Drawer, Effort, Outline, Space};

pub struct RangeFamily {
    items: u64,
    /// `Set` or `Seq`.
    kind: Constructor,
    order: Box<dyn FamilyOrder<u64>>,
    vocabulary: Arc<Vocabulary>,
}

impl RangeFamily {
    /// The kind is `Combination` or `Permutation`.
    pub fn new(kind: FamilyKind, items: u64, order: Order) -> Self {
        let (kind, order): (_, Box<dyn FamilyOrder<u64>>) = match kind {
            FamilyKind::Combination if order == Order::Gray => {
                (Constructor::Set, Box::new(RevolvingDoor(items)))
            }
            FamilyKind::Combination => (Constructor::Set, Box::new(RangeSubsets(items))),
            _ => (Constructor::Seq, Box::new(RangeArrangements(items))),
        };
        Self {
            items,
            kind,
            order,
            vocabulary: Arc::default(),
        }
    }

    /// The greatest size, or any that is past the limit on sizes.
    fn largest(&self) -> Size {
        self.items.min(u64::from(limits::SIZE) + 1) as Size
    }

    fn is_every_subset(&self, sizes: &RangeInclusive<Size>) -> bool {
        self.kind == Constructor::Set
            && *sizes.start() == 0
            && u64::from(*sizes.end()) >= self.items
    }
}

impl Stepped for RangeFamily {
    type Letter = u64;
    type Speller = NumberSpelling;

    fn order(&self) -> &dyn FamilyOrder<u64> {
        &*self.order
    }

    fn is_possible(&self, size: Size) -> bool {
        size <= self.largest()
    }

    fn whole_draws(
        &self,
        sizes: &RangeInclusive<Size>,
        _: &Control,
    ) -> Result<Option<Box<dyn WholeDraws<u64>>>> {
        let draws = || Box::new(AnyCombination(vec![1; self.items as usize])) as _;
        Ok(self.is_every_subset(sizes).then(draws))
    }

    fn speller(&self, notation: &Notation, ending: &[u8]) -> NumberSpelling {
        NumberSpelling::new(notation, self.kind, ending)
    }
}

impl Space for RangeFamily {
    fn vocabulary(&self) -> &Arc<Vocabulary> {
        &self.vocabulary
    }

    fn sizes(&self, clauses: &Clauses) -> Result<Option<Sizes>> {
        let largest = self.largest();
        let least = if self.kind == Constructor::Seq {
            largest
        } else {
            0
        };
        Ok(match &clauses.size {
            Some(sizes) => Some(sizes.value.clone()),
            None => (largest <= limits::SIZE).then_some(Sizes {
                range: least..=largest,
                spread: Spread::Whole,
            }),
        })
    }

    fn all_sizes(&self, _: &Control) -> Result<Option<RangeInclusive<Size>>> {
        Ok((self.largest() <= limits::SIZE).then(|| self.size_bounds()))
    }

    fn size_bounds(&self) -> RangeInclusive<Size> {
        0..=self.largest()
    }

    fn is_labelled(&self) -> bool {
        false
    }

    fn counts(&self, sizes: RangeInclusive<Size>, control: &Control) -> Result<Vec<BigUint>> {
        let (first, last) = (*sizes.start(), self.largest().min(*sizes.end()));
        let mut counts = Vec::new();
        if first <= last {
            let bits = f64::from(first.midpoint(last)) * (self.items as f64).log2();
            control.reserve(
                f64::from(last - first + 1) * bits / 8.0,
                "counting this family by size",
            )?;
            counts = self.order.counts(first..=last, control)?;
        }
        counts.resize(sizes.count(), BigUint::ZERO);
        Ok(counts)
    }

    fn total(&self, sizes: RangeInclusive<Size>, control: &Control) -> Result<BigUint> {
        if self.is_every_subset(&sizes) {
            return Ok(BigUint::ONE << self.items);
        }
        Ok(self.counts(sizes, control)?.into_iter().sum())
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
        let mut word = Vec::new();
        let mut used = FxHashSet::default();
        for part in children(text, &text.nodes[0], self.kind)? {
            match integer(part).filter(|item| (1..=self.items).contains(item)) {
                None => return Err(misfit(part, "this is not one of the items")),
                Some(item) if !used.insert(item) => {
                    return Err(misfit(part, "this item is used up"));
                }
                Some(item) => word.push(item - 1),
            }
        }
        if self.kind == Constructor::Set {
            word.sort_unstable();
        }
        let size = limits::check_size(word.len() as u64)?;
        Ok((size, self.order.rank(&word, control)?))
    }

    fn drawer(self: Arc<Self>, _: Size, control: &Control) -> Option<Box<dyn Drawer>> {
        let vocabulary = Arc::clone(&self.vocabulary);
        Some(Box::new(FamilyDrawer::new(self, &vocabulary, control)))
    }

    fn equations(&self, prefix: &str, _: bool, _: &Control) -> Result<Vec<(String, Formula)>> {
        let function = Formula::choices(self.items, self.kind == Constructor::Seq);
        Ok(vec![(prefix.to_owned(), function)])
    }

    fn outline(&self) -> Outline<'_> {
        Outline::Items
    }
}
