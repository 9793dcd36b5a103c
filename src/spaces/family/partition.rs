//! Partitions of an integer into so many parts, in Tymofiyeva's order: lexicographic when read from
//! the smallest part up.
//!
//! They are also the shapes of set partitions, so ranks can weigh each shape by the set partitions
//! that have it.
//! Cost of a rank: a table of about n·k numbers for k parts, and one for each distinct part if
//! weighed.

use std::ops::RangeInclusive;
use std::sync::{Mutex, PoisonError};

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::order::{FamilyOrder, Steps};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::{Size, deep};
use crate::math::numbers::{binomial, factorial, falling, falls_in};

pub struct Shapes {
    pub total: u32,
    is_weighed: bool,
    /// By the least part allowed, the total, and the number of parts.
    known: Mutex<FxHashMap<[u32; 3], BigUint>>,
}

/// Descending; letter i is the part i + 1.
pub struct Shape(pub Vec<u32>);

struct ShapeCounts<'a> {
    is_weighed: bool,
    known: &'a mut FxHashMap<[u32; 3], BigUint>,
    control: &'a Control,
}

impl ShapeCounts<'_> {
    /// The partitions of `total` into `parts` parts of at least `least` each.
    fn count(&mut self, least: u32, total: u32, parts: u32) -> Result<BigUint> {
        let Some(spare) = total.checked_sub(least.saturating_mul(parts)) else {
            return Ok(BigUint::ZERO);
        };
        match parts {
            0 if total > 0 => return Ok(BigUint::ZERO),
            0 | 1 => return Ok(BigUint::ONE),
            _ => {}
        }
        let key = if self.is_weighed {
            [least, total, parts]
        } else {
            [1, spare + parts, parts]
        };
        if let Some(count) = self.known.get(&key) {
            return Ok(count.clone());
        }
        self.control.check()?;
        let [least, total, parts] = key;
        let count = deep(|| -> Result<BigUint> {
            let without_one = self.count(least, total - least, parts - 1)?;
            if self.is_weighed {
                // The last element is in a block of the least size, or it can leave its block.
                let leaving = self.count(least, total - 1, parts)?;
                Ok(without_one * binomial(total - 1, least - 1) + leaving * parts)
            } else {
                Ok(without_one + self.count(2, total, parts)?)
            }
        })?;
        // A deep recursion does its arithmetic on the way back.
        self.control.check()?;
        self.control.reserve(
            self.known.len() as f64 * (64.0 + count.bits() as f64 / 8.0),
            "ranking in this family",
        )?;
        Ok(self.known.entry(key).or_insert(count).clone())
    }
}

impl Shapes {
    pub fn new(total: u32, is_weighed: bool) -> Self {
        Self {
            total,
            is_weighed,
            known: Mutex::default(),
        }
    }

    /// Chooses a shape from its smallest parts up. `take` is told a part, its repeats, and the
    /// objects that go on so.
    fn decide(
        &self,
        mut parts: Size,
        control: &Control,
        mut take: impl FnMut(u32, u32, BigUint) -> bool,
    ) -> Result<Shape> {
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        let mut table = ShapeCounts {
            is_weighed: self.is_weighed,
            known: &mut known,
            control,
        };
        let mut word = Vec::new();
        let mut total = self.total;
        let mut weight = BigUint::ONE;
        for part in 1..=self.total {
            for repeats in (1..=parts.min(total / part)).rev() {
                control.check()?;
                let rests = table.count(part + 1, total - part * repeats, parts - repeats)?;
                if rests == BigUint::ZERO {
                    continue;
                }
                let with = if self.is_weighed {
                    let symmetries = factorial(part).pow(repeats) * factorial(repeats);
                    &weight * falling(total, part * repeats) / symmetries
                } else {
                    BigUint::ONE
                };
                if take(part, repeats, &with * rests) {
                    word.resize(word.len() + repeats as usize, part - 1);
                    total -= part * repeats;
                    parts -= repeats;
                    weight = with;
                    break;
                }
            }
        }
        debug_assert_eq!((total, parts), (0, 0));
        word.reverse();
        Ok(Shape(word))
    }

    /// The shape of the object of this rank; `rank` becomes its rank among those of that shape.
    pub fn shape_at(&self, parts: Size, rank: &mut BigUint, control: &Control) -> Result<Shape> {
        if *rank > BigUint::ZERO {
            return self.decide(parts, control, |_, _, count| falls_in(rank, &count));
        }
        let mut word = vec![0; parts as usize];
        if let Some(largest) = word.first_mut() {
            *largest = self.total - parts;
        }
        Ok(Shape(word))
    }
}

impl FamilyOrder for Shapes {
    fn counts(&self, sizes: RangeInclusive<Size>, control: &Control) -> Result<Vec<BigUint>> {
        // After round k, entry m counts the objects with k parts and a total of k + m.
        let mut row = vec![BigUint::ZERO; (self.total - sizes.start()) as usize + 1];
        row[0] = BigUint::ONE;
        let mut counts = Vec::new();
        if *sizes.start() == 0 {
            counts.push(BigUint::ONE);
        }
        let _task = control.task((*sizes.end()).into(), false);
        for parts in 1..=*sizes.end() {
            control.check()?;
            control.advance(1);
            row.truncate((self.total - parts) as usize + 1);
            if self.is_weighed {
                for spare in 1..row.len() {
                    // These numbers are long: one round may take seconds.
                    control.check()?;
                    let (smaller, here) = row.split_at_mut(spare);
                    here[0] += &smaller[spare - 1] * parts;
                }
            } else {
                for spare in parts as usize..row.len() {
                    let (smaller, here) = row.split_at_mut(spare);
                    here[0] += &smaller[spare - parts as usize];
                }
            }
            if sizes.contains(&parts) {
                counts.push(row[row.len() - 1].clone());
            }
        }
        Ok(counts)
    }

    fn unrank(&self, size: Size, mut rank: BigUint, control: &Control) -> Result<Box<dyn Steps>> {
        Ok(Box::new(self.shape_at(size, &mut rank, control)?))
    }

    fn rank(&self, word: &[u32], control: &Control) -> Result<BigUint> {
        let mut rank = BigUint::ZERO;
        self.decide(word.len() as Size, control, |part, repeats, count| {
            let is_ours =
                word.iter().filter(|&&letter| letter + 1 == part).count() == repeats as usize;
            if !is_ours {
                rank += count;
            }
            is_ours
        })?;
        Ok(rank)
    }
}

impl Steps for Shape {
    fn word(&self) -> &[u32] {
        &self.0
    }

    /// Raises the first part that can take a unit from the largest, levels those between, and gives
    /// the largest the rest.
    fn step(&mut self, _: &Control) -> Option<usize> {
        let (largest, others) = self.0.split_first_mut()?;
        let place = others.iter().position(|&part| part + 2 <= *largest)?;
        let raised = others[place] + 1;
        let levelled = &mut others[..=place];
        *largest = *largest + levelled.iter().sum::<u32>() - raised * levelled.len() as u32;
        debug_assert!(*largest >= raised);
        levelled.fill(raised);
        Some(0)
    }
}
