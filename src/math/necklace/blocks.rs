//! Counting the necklaces of a content that are not below a given word.
//!
//! For a Lyndon word λ, let w be λ repeated without end. The necklaces from w on number (1/n) Σ
//! φ(d)·W(content/d), where W counts the words whose every rotation, repeated, is at least w. Apart
//! from the rotations of λ's powers, such a word is a cycle of blocks, each a prefix w[..j]
//! followed by a letter above w[j].
//!
//! Cost: polynomial if the rarest symbol is rare, or if the symbols are few; else exponential, so
//! the caller gives an allowance of steps.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;

use super::block_table::{BlockPrefix, BlockTable, fits};
use super::count::rotation_weight;
use super::rotation::period;
use crate::base::constructor::Necklace;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::deep;
use crate::math::numbers::{divisors, multinomial, natural};

/// Steps between looks at whether the user wants to stop.
const STEPS_BETWEEN_CHECKS: u64 = 64;

/// The sum, over multisets of non-empty prefixes, of the words whose blocks start with them.
struct PrefixSum<'a> {
    /// By descending bar.
    prefixes: &'a [BlockPrefix],
    length: usize,
    chosen: Vec<usize>,
    sum: BigUint,
    deadline: u64,
}

impl PrefixSum<'_> {
    /// Adds ℓ·(L−1)!·Π(lettersᵢ − i) / (Π rest!·Π repeats!), where the L letters of `rest` each end
    /// a block.
    fn add_term(&mut self, rest: &[u32]) {
        let mut words = BigUint::from(self.length);
        let mut symmetries = BigUint::from(rest.iter().sum::<u32>());
        let mut repeats = 0u32;
        for (taken, &index) in self.chosen.iter().enumerate() {
            let letters: u32 = rest[self.prefixes[index].bar + 1..].iter().sum();
            words *= letters.saturating_sub(taken as u32);
            repeats = if taken > 0 && self.chosen[taken - 1] == index {
                repeats + 1
            } else {
                1
            };
            symmetries *= repeats;
        }
        if !words.is_zero() {
            self.sum += words * multinomial(rest.iter().copied()) / symmetries;
        }
    }
}

pub struct Counter<'a> {
    kind: Necklace,
    content: &'a [u32],
    control: &'a Control,
    /// The steps spent so far.
    pub steps: u64,
    /// Whether the table is affordable. Then no count fails, and none spends steps.
    has_table: bool,
}

impl<'a> Counter<'a> {
    /// A table is used if it surely takes at most so many steps for one count.
    pub fn new(kind: Necklace, content: &'a [u32], table_steps: u64, control: &'a Control) -> Self {
        debug_assert!(kind != Necklace::Reversible);
        let table = BlockTable::new(content);
        let has_table = table.steps(content.iter().sum::<u32>() as usize) <= table_steps
            && control.reserve(table.bytes(), "").is_ok();
        Self {
            kind,
            content,
            control,
            steps: 0,
            has_table,
        }
    }

    /// The number of necklaces that are not below the prenecklace; none if that would take the
    /// steps past the allowance.
    pub fn necklaces_from(
        &mut self,
        prenecklace: &[u32],
        allowance: u64,
    ) -> Result<Option<BigUint>> {
        let lyndon = &prenecklace[..period(prenecklace)];
        let common = self
            .content
            .iter()
            .fold(0, |common, multiplicity| multiplicity.gcd(&common));
        let mut sum = BigInt::ZERO;
        for d in divisors(common) {
            let content = self
                .content
                .iter()
                .map(|multiplicity| multiplicity / d)
                .collect();
            let Some(words) = self.words_from(lyndon, content, allowance)? else {
                return Ok(None);
            };
            sum += BigInt::from(words) * rotation_weight(self.kind, d);
        }
        Ok(Some(natural(sum) / self.content.iter().sum::<u32>()))
    }

    /// W of the module's formula.
    fn words_from(
        &mut self,
        lyndon: &[u32],
        mut content: Vec<u32>,
        allowance: u64,
    ) -> Result<Option<BigUint>> {
        let length = content.iter().sum::<u32>() as usize;
        let mut prefixes = Vec::new();
        let mut used = vec![0; content.len()];
        let mut is_power = length.is_multiple_of(lyndon.len());
        for place in 0..length {
            self.control.check()?;
            let bar = lyndon[place % lyndon.len()] as usize;
            if place > 0 && bar + 1 < content.len() {
                prefixes.push(BlockPrefix {
                    length: place,
                    bar,
                    content: used.clone(),
                });
            }
            used[bar] += 1;
            if used[bar] > content[bar] {
                is_power = false;
                break;
            }
        }
        let powers = if is_power { lyndon.len() } else { 0 };
        let (table, spent) = (BlockTable::new(&content), self.steps);
        // The sum over prefixes often ends early, so it is tried first, for a part of the table's time.
        let deadline = if self.has_table {
            spent + table.steps(prefixes.len()) / 8
        } else {
            allowance
        };
        prefixes.sort_by_key(|prefix| std::cmp::Reverse(prefix.bar));

        let mut search = PrefixSum {
            prefixes: &prefixes,
            length,
            chosen: Vec::new(),
            sum: BigUint::ZERO,
            deadline,
        };
        let is_done = self.sum_over_prefixes(&mut search, &mut content)?;
        if self.has_table {
            self.steps = spent;
        }
        Ok(match (is_done, self.has_table) {
            (true, _) => Some(search.sum + powers),
            (false, true) => Some(table.cycles(&prefixes, self.control)? + powers),
            (false, false) => None,
        })
    }

    /// Extends the chosen multiset of prefixes in every way that uses up symbol 0; false if the
    /// deadline passes.
    fn sum_over_prefixes(&mut self, search: &mut PrefixSum, rest: &mut [u32]) -> Result<bool> {
        self.steps += 1;
        if self.steps > search.deadline {
            return Ok(false);
        }
        if rest[0] == 0 || self.steps.is_multiple_of(STEPS_BETWEEN_CHECKS) {
            self.control.check()?;
        }
        if rest[0] == 0 {
            self.steps += 4 + rest.len() as u64;
            search.add_term(rest);
            return Ok(true);
        }
        for index in search.chosen.last().copied().unwrap_or(0)..search.prefixes.len() {
            let prefix = &search.prefixes[index];
            if fits(&prefix.content, rest) {
                for (rest, used) in rest.iter_mut().zip(&prefix.content) {
                    *rest -= used;
                }
                search.chosen.push(index);
                // Each chosen prefix needs a last letter of its own, and none has a lower bar than
                // this one.
                let can_end =
                    rest[prefix.bar + 1..].iter().sum::<u32>() as usize >= search.chosen.len();
                if can_end && !deep(|| self.sum_over_prefixes(search, rest))? {
                    return Ok(false);
                }
                search.chosen.pop();
                for (rest, used) in rest.iter_mut().zip(&prefix.content) {
                    *rest += used;
                }
            }
        }
        Ok(true)
    }
}
