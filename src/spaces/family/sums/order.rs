//! The counts, ranks and draws of a family under `sum`.

use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, PoisonError};

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::arrangements::SumArrangement;
use super::decide::{decide_arrangement, decide_selection};
use super::gaussian::Gaussian;
use super::linked::LinkedSelection;
use super::selections::SumSelection;
use super::table::SumTable;
use super::window::Addends;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::{self, Size};
use crate::math::numbers::{factorial, falls_in, small_uniform_below};
use crate::math::subsets::random_arrangement;
use crate::spaces::family::order::{FamilyOrder, Steps};
use crate::spaces::family::permutation::all_items;
use crate::spaces::space::Random;

/// Rough seconds to add one entry of a table to another, and each 64 bits of it.
const ENTRY_SECONDS: f64 = 1e-8;
const LIMB_SECONDS: f64 = 1e-9;
/// The most items that one draw picks in vain before it takes a rank instead. Speed only.
const MOST_PICKS: f64 = 2e7;

pub struct Sums {
    addends: Arc<Addends>,
    is_arranged: bool,
    counts: Mutex<FxHashMap<Size, BigUint>>,
    /// With every letter in it, for the last size that was ranked.
    table: Mutex<Option<(Size, SumTable)>>,
}

impl Sums {
    /// The items are distinct and ascending, and the content has the copies of each.
    pub fn new(
        items: &[i64],
        content: Vec<u32>,
        wanted: &RangeInclusive<i64>,
        is_arranged: bool,
    ) -> Self {
        Self {
            addends: Arc::new(Addends::new(items, content, wanted)),
            is_arranged,
            counts: Mutex::default(),
            table: Mutex::default(),
        }
    }

    /// The greatest size at which the least items do not pass the sum.
    pub fn greatest_size(&self) -> Size {
        let addends = &self.addends;
        let mut sum = 0;
        let fitting = all_items(&addends.content).take_while(|&letter| {
            sum += addends.item(letter);
            sum <= addends.wanted.high
        });
        fitting.count() as Size
    }

    /// Fails if so many passes over a table would take too much memory or time.
    fn check_table(&self, entries: f64, passes: f64, size: Size, control: &Control) -> Result<()> {
        let items = self.addends.items() as f64;
        let mut bits = f64::from(size) * items.max(2.0).log2();
        if !self.is_arranged {
            bits = bits.min(items);
        }
        control.reserve(entries * (80.0 + bits / 8.0), "the table of these sums")?;
        let seconds = entries * passes * (ENTRY_SECONDS + LIMB_SECONDS * bits / 64.0);
        if seconds <= limits::COUNT_SECONDS {
            return Ok(());
        }
        let days = seconds / limits::COUNT_SECONDS;
        Err(Error::limit(format!(
            "the table of these sums would take about {days:.1e} days, past the limit of one day"
        ))
        .help("use fewer items, or a smaller size or sum"))
    }

    fn gaussian(&self, sizes: RangeInclusive<Size>, control: &Control) -> Result<Gaussian> {
        let (items, last) = (self.addends.items(), *sizes.end());
        let terms = sizes.map(|size| Gaussian::terms(items, size, self.addends.window(size)));
        let terms = terms.max().unwrap_or(1);
        self.check_table(terms as f64, last.into(), last, control)?;
        Ok(Gaussian::new(items, terms))
    }

    /// There is room for so many copies of the table.
    fn filled_table(
        &self,
        sizes: RangeInclusive<Size>,
        copies: f64,
        control: &Control,
    ) -> Result<SumTable> {
        let addends = &self.addends;
        let mut table = SumTable::empty(addends, sizes.clone(), self.is_arranged);
        let entries = copies * table.most_entries(addends);
        self.check_table(entries, addends.items() as f64, *sizes.end(), control)?;
        let _task = control.task(addends.content.len() as u64, false);
        for (letter, &copies) in addends.content.iter().enumerate() {
            table.add(letter, copies, control)?;
            control.advance(1);
        }
        Ok(table)
    }

    /// A table of one size for a rank to use up.
    fn table_for_rank(&self, size: Size, control: &Control) -> Result<SumTable> {
        let mut kept = self.table.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, table)) = kept.as_ref().filter(|(own, _)| *own == size) {
            return Ok(table.clone());
        }
        *kept = None;
        let table = self.filled_table(size..=size, 3.0, control)?;
        Ok(kept.insert((size, table)).1.clone())
    }

    fn has_gaussian_ranks(&self) -> bool {
        !self.is_arranged && self.addends.are_evenly_spaced()
    }

    /// Chooses the letters of a member in turn. `take` is told how many members go on with a letter
    /// at a place.
    fn decide(
        &self,
        size: Size,
        control: &Control,
        take: impl FnMut(usize, u32, BigUint) -> bool,
    ) -> Result<Vec<u32>> {
        let table = self.table_for_rank(size, control)?;
        if self.is_arranged {
            decide_arrangement(&self.addends, size as usize, table, control, take)
        } else {
            decide_selection(&self.addends, size as usize, table, control, take)
        }
    }

    /// One try at a uniform arrangement of distinct items. If the window is narrow, the last item is
    /// worked out from a sum in it, which each arrangement is equally likely to meet.
    fn try_arrangement(&self, size: Size, random: &mut Random) -> Option<Vec<u32>> {
        let (values, window) = (&self.addends.values, self.addends.window(size));
        let width = (window.high - window.low + 1) as u64;
        let picked = size - u32::from(width < values.len() as u64);
        let letters = random_arrangement(values.len() as u64, picked, random);
        let word: Vec<u32> = letters.into_iter().map(|letter| letter as u32).collect();
        let rest = window.less(word.iter().map(|&letter| values[letter as usize]).sum());
        if picked == size {
            return rest.contains(0).then_some(word);
        }
        let value = rest.low + small_uniform_below(width, random) as i64;
        let last = values.binary_search(&value).ok()? as u32;
        (!word.contains(&last)).then(|| [word, vec![last]].concat())
    }
}

impl FamilyOrder for Sums {
    fn counts(&self, sizes: RangeInclusive<Size>, control: &Control) -> Result<Vec<BigUint>> {
        let mut known = self.counts.lock().unwrap_or_else(PoisonError::into_inner);
        let addends = &self.addends;
        if sizes.clone().any(|size| !known.contains_key(&size)) {
            if addends.are_evenly_spaced() {
                let mut gaussian = self.gaussian(sizes.clone(), control)?;
                for size in sizes.clone() {
                    let mut count =
                        gaussian.count(0, size as usize, addends.window(size), control)?;
                    if self.is_arranged && count > BigUint::ZERO {
                        count *= factorial(size);
                    }
                    known.insert(size, count);
                }
            } else {
                let table = self.filled_table(sizes.clone(), 1.0, control)?;
                for size in sizes.clone() {
                    known.insert(size, table.count(size as usize, addends.window(size)));
                }
            }
        }
        Ok(sizes.map(|size| known[&size].clone()).collect())
    }

    fn has_objects(&self, size: Size, control: &Control) -> Result<bool> {
        if self.addends.window(size).is_empty() {
            return Ok(false);
        }
        let first = SumSelection::first(&self.addends, size, control);
        control.check()?;
        Ok(first.is_some())
    }

    fn unrank(&self, size: Size, mut rank: BigUint, control: &Control) -> Result<Box<dyn Steps>> {
        let addends = &self.addends;
        if self.is_arranged {
            let pools = 4.0 * f64::from(size) * addends.items() as f64;
            control.reserve(pools, "listing these permutations")?;
        }
        let word = if rank == BigUint::ZERO {
            None
        } else if self.has_gaussian_ranks() {
            let mut gaussian = self.gaussian(size..=size, control)?;
            Some(gaussian.unrank(size, rank, addends.window(size), control)?)
        } else {
            Some(self.decide(size, control, |_, _, count| falls_in(&mut rank, &count))?)
        };
        let steps: Option<Box<dyn Steps>> = match (word, self.is_arranged) {
            (None, true) => {
                SumArrangement::first(addends, size, control).map(|first| Box::new(first) as _)
            }
            (None, false) => SumSelection::first(addends, size, control)
                .map(|first| LinkedSelection::or_plain(first, control)),
            (Some(word), true) => Some(Box::new(SumArrangement::at(addends, word, control))),
            (Some(word), false) => Some(LinkedSelection::or_plain(
                SumSelection::at(addends, word),
                control,
            )),
        };
        control.check()?;
        steps.ok_or_else(|| Error::internal("a size with members has no first"))
    }

    fn objection(&self, word: &[u32]) -> Option<(Option<usize>, String)> {
        let sum = word.iter().map(|&letter| self.addends.item(letter)).sum();
        (!self.addends.wanted.contains(sum)).then(|| (None, format!("its sum is {sum}")))
    }

    fn rank(&self, word: &[u32], control: &Control) -> Result<BigUint> {
        let size = word.len() as Size;
        if self.has_gaussian_ranks() {
            return self.gaussian(size..=size, control)?.rank(
                word,
                self.addends.window(size),
                control,
            );
        }
        let mut rank = BigUint::ZERO;
        self.decide(size, control, |place, letter, count| {
            if letter < word[place] {
                rank += count;
            }
            letter == word[place]
        })?;
        Ok(rank)
    }

    /// It tries for about as long as a rank would take.
    fn guess(
        &self,
        size: Size,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Vec<u32>>> {
        let addends = &self.addends;
        if size == 0 || !addends.are_distinct() {
            return Ok(None);
        }
        let window = addends.window(size);
        let entries = match self.has_gaussian_ranks() {
            true => Gaussian::terms(addends.items(), size, window) as f64,
            false => SumTable::empty(addends, size..=size, self.is_arranged).most_entries(addends),
        };
        let picks = (entries * addends.items() as f64 / 4.0).min(MOST_PICKS);
        for _ in 0..=picks as u64 / u64::from(size) {
            control.check()?;
            if let Some(mut word) = self.try_arrangement(size, random) {
                if !self.is_arranged {
                    word.sort_unstable();
                }
                return Ok(Some(word));
            }
        }
        Ok(None)
    }
}
