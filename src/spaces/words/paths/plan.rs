//! Burnside's sum for the words of some lengths: its passes, what they cost, and their total.
//!
//! A closed walk judges a word as if it were repeated without end. That is right for every word
//! but those of one letter, whose one run is as long as the word; they are put right at the end.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::graph::{Movement, check_nodes};
use super::ledger::{Ledger, likenesses};
use super::pass::Pass;
use super::table::PathTable;
use super::twist::{Twist, check_number};
use crate::base::constructor::Necklace;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::Size;
use crate::math::numbers::{divisors, factorial, moebius, natural, totient};
use crate::spaces::content::Share;
use crate::spaces::words::automaton::{Automaton, DEAD};
use crate::spaces::words::rules::{Letter, Rules};

/// Rough seconds to follow an arrow, to add 64 bits, and to look up amounts and each of their
/// counters. They choose a method and word a refusal.
const ARROW_SECONDS: f64 = 4e-9;
const LIMB_SECONDS: f64 = 7e-10;
const LOOKUP_SECONDS: f64 = 4e-8;
const COUNTER_SECONDS: f64 = 4e-9;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Count,
    /// Every layer is kept, and Lyndon words are planned as necklaces.
    Tables,
}

/// Symmetries that fix equally many words.
pub struct SymmetryKind {
    movement: Movement,
    twist: Twist,
    /// Their number, or for reflections, that over half the length.
    weight: BigInt,
    /// Those of the plan that the movement fits; not empty.
    lengths: Vec<Size>,
}

impl SymmetryKind {
    pub fn weight_at(&self, length: Size) -> BigInt {
        match self.movement {
            Movement::Line | Movement::Turn { .. } => self.weight.clone(),
            Movement::Mirror { axis: 1 } => &self.weight * length,
            Movement::Mirror { .. } => &self.weight * (length / 2),
        }
    }

    fn longest(&self) -> Size {
        self.lengths[self.lengths.len() - 1]
    }
}

pub struct PathPlan {
    pub(super) rules: Arc<Rules>,
    necklace: Option<Necklace>,
    automaton: Automaton,
    /// The lengths that may have words, ascending.
    lengths: Vec<Size>,
    /// None for an atom that is no letter.
    by: Vec<Option<Letter>>,
    likenesses: Vec<Letter>,
    pub(super) kinds: Vec<SymmetryKind>,
    pub seconds: f64,
    pub bytes: f64,
}

impl PathPlan {
    /// Builds no table. The rules have no columns, and their patterns go around a cycle.
    pub fn new(
        rules: &Arc<Rules>,
        sizes: RangeInclusive<Size>,
        by: &[Option<Letter>],
        purpose: Purpose,
        control: &Control,
    ) -> Result<Self> {
        let fitting = rules.lengths_of_content();
        let lengths: Vec<Size> = sizes
            .filter(|&size| fitting.contains(&size.into()) && rules.allows_length(size))
            .collect();
        let longest = lengths.last().copied().unwrap_or(0);
        let mut plan = Self {
            rules: Arc::clone(rules),
            necklace: match (rules.necklace, purpose) {
                (Some(Necklace::Aperiodic), Purpose::Tables) => Some(Necklace::Plain),
                (necklace, _) => necklace,
            },
            automaton: Automaton::new(rules, longest, control)?,
            lengths,
            by: by.to_vec(),
            likenesses: likenesses(rules, by, longest),
            kinds: Vec::new(),
            seconds: 0.0,
            bytes: 0.0,
        };
        plan.add_kinds(longest, control)?;
        plan.weigh(purpose, control)?;
        Ok(plan)
    }

    fn add_kinds(&mut self, longest: Size, control: &Control) -> Result<()> {
        let Some(necklace) = self.necklace else {
            let identity = [(Twist::identity(&self.rules), BigInt::ONE)];
            return self.add(Movement::Line, self.lengths.clone(), identity);
        };
        let shortest = self.lengths.first().copied().unwrap_or(1);
        for blocks in 1..=longest {
            let lengths: Vec<Size> = (shortest.next_multiple_of(blocks)..=longest)
                .step_by(blocks as usize)
                .filter(|length| self.lengths.binary_search(length).is_ok())
                .collect();
            if !lengths.is_empty() {
                let twists = self.twists_of_turn(necklace, blocks, control)?;
                self.add(Movement::Turn { blocks }, lengths, twists)?;
            }
        }
        if necklace == Necklace::Reversible {
            let twists = Twist::all(&self.rules, 2, control)?;
            for movement in [0, 1, 2].map(|axis| Movement::Mirror { axis }) {
                let mut lengths = self.lengths.clone();
                lengths.retain(|&length| movement.steps(length).is_some());
                let weighed = twists.iter().cloned();
                self.add(
                    movement,
                    lengths,
                    weighed.map(|(twist, ways)| (twist, ways.into())),
                )?;
            }
        }
        Ok(())
    }

    /// Lyndon words are the Möbius inverse of the necklaces whose words repeat so many times, and
    /// each of those is a sum over the rotations of the repeated word.
    fn twists_of_turn(
        &self,
        necklace: Necklace,
        blocks: u32,
        control: &Control,
    ) -> Result<BTreeMap<Twist, BigInt>> {
        control.check()?;
        let repetitions = match necklace {
            Necklace::Aperiodic => divisors(blocks),
            Necklace::Plain | Necklace::Reversible => vec![1],
        };
        let mut weights: BTreeMap<Twist, BigInt> = BTreeMap::new();
        for repeats in repetitions {
            let order = blocks / repeats;
            let rotations = moebius(repeats) * i64::from(repeats) * totient(order);
            for (twist, renamings) in Twist::all(&self.rules, order, control)? {
                *weights.entry(twist).or_default() += BigInt::from(renamings) * rotations;
            }
        }
        Ok(weights)
    }

    fn add(
        &mut self,
        movement: Movement,
        lengths: Vec<Size>,
        twists: impl IntoIterator<Item = (Twist, BigInt)>,
    ) -> Result<()> {
        for (twist, weight) in twists {
            if !lengths.is_empty() && !weight.is_zero() {
                self.kinds.push(SymmetryKind {
                    movement,
                    twist,
                    weight,
                    lengths: lengths.clone(),
                });
            }
        }
        check_number(self.kinds.len())
    }

    fn ledger(&self, kind: &SymmetryKind, cycles: &[Vec<Letter>], control: &Control) -> Ledger {
        let longest = self.lengths[self.lengths.len() - 1];
        debug_assert!(kind.longest() <= longest);
        Ledger::new(
            &self.rules,
            cycles,
            &self.likenesses,
            &self.by,
            longest,
            control,
        )
    }

    fn weigh(&mut self, purpose: Purpose, control: &Control) -> Result<()> {
        let (mut seconds, mut tables, mut results) = (0.0, 0.0f64, 0.0f64);
        for kind in &self.kinds {
            control.check()?;
            let cycles = kind.twist.cycles(&self.rules);
            let ledger = self.ledger(kind, &cycles, control);
            let steps = kind.movement.steps(kind.longest()).unwrap_or(0);
            let (widest, all) = ledger.extent(steps + kind.movement.axis(), kind.movement.stride());
            let letters = cycles.iter().map(Vec::len).sum::<usize>().max(1) as f64;
            let counters = ledger.counters() as f64;
            let nodes = kind.movement.nodes(self.automaton.states());
            let limbs = f64::from(steps) * letters.log2() / 64.0;
            let arrow = ARROW_SECONDS + LIMB_SECONDS * limbs / 2.0;
            seconds +=
                all * letters * (nodes * arrow + LOOKUP_SECONDS + COUNTER_SECONDS * counters);
            let row = |limbs: f64| nodes * (48.0 + 8.0 * limbs) + 96.0 + 4.0 * counters;
            check_nodes(nodes)?;
            let graph = nodes * (8.0 * letters + 4.0 * counters);
            tables = match purpose {
                Purpose::Count => tables.max(graph + 2.0 * widest * row(limbs)),
                Purpose::Tables => tables + graph + all * row(limbs / 2.0),
            };
            let shares = if self.by.is_empty() { 1.0 } else { widest };
            results = results.max(kind.lengths.len() as f64 * shares * (96.0 + 4.0 * limbs));
        }
        (self.seconds, self.bytes) = (seconds, tables + results);
        Ok(())
    }

    pub(super) fn pass(&self, kind: &SymmetryKind, control: &Control) -> Pass {
        let cycles = kind.twist.cycles(&self.rules);
        let ledger = self.ledger(kind, &cycles, control);
        Pass::new(&self.automaton, kind.movement, &cycles, ledger)
    }

    /// The number of symmetries that Burnside's sum is divided by.
    pub(super) fn symmetries(&self, length: Size) -> BigUint {
        let motions = match self.necklace {
            None => return BigUint::ONE,
            Some(Necklace::Plain | Necklace::Aperiodic) => length,
            Some(Necklace::Reversible) => 2 * length,
        };
        let renamings = self.rules.groups.iter();
        renamings
            .map(|group| factorial(group.len() as u32))
            .product::<BigUint>()
            * motions
    }

    /// The words of one letter that the closed walks get wrong, one for each swap: the letter, and
    /// whether its word is allowed.
    pub(super) fn misjudged(&self, length: Size) -> Vec<(Letter, bool)> {
        let rules = &self.rules;
        if self.necklace.is_none() || (self.necklace == Some(Necklace::Aperiodic) && length > 1) {
            return Vec::new();
        }
        let needed = *rules.lengths_of_content().start();
        let mut misjudged = Vec::new();
        for (letter, bounds) in (0..).zip(&rules.bounds) {
            let is_renamed = rules
                .groups
                .iter()
                .any(|group| group[1..].contains(&letter));
            let meets_content = bounds.contains(&length) && u64::from(*bounds.start()) == needed;
            let is_allowed = rules.allows_cycle_of(letter, length);
            if !is_renamed && meets_content && is_allowed != self.has_loop(letter) {
                misjudged.push((letter, is_allowed));
            }
        }
        misjudged
    }

    /// Whether the automaton reads one letter without end.
    fn has_loop(&self, letter: Letter) -> bool {
        let mut state = 0;
        loop {
            match self.automaton.next(state, letter) {
                DEAD => return false,
                next if next == state => return true,
                next => state = next,
            }
        }
    }

    /// The non-zero counts for each length and each amounts of `by`, in ascending order.
    pub fn shares(&self, control: &Control) -> Result<Vec<Share>> {
        let steps = |kind: &SymmetryKind| kind.movement.steps(kind.longest()).map(u64::from);
        let _task = control.task(self.kinds.iter().filter_map(steps).sum(), false);
        let mut sums: BTreeMap<(Size, Vec<u32>), BigInt> = BTreeMap::new();
        for kind in &self.kinds {
            let pass = self.pass(kind, control);
            pass.count(&kind.lengths, control, |length, amounts, words| {
                let asked = self
                    .by
                    .iter()
                    .map(|&letter| pass.ledger.amount(amounts, letter));
                *sums.entry((length, asked.collect())).or_default() +=
                    kind.weight_at(length) * BigInt::from(words.clone());
            })?;
        }
        for &length in &self.lengths {
            control.check()?;
            for (letter, is_allowed) in self.misjudged(length) {
                let asked = self
                    .by
                    .iter()
                    .map(|&other| length * u32::from(other == Some(letter)));
                let orbit = BigInt::from(self.symmetries(length));
                *sums.entry((length, asked.collect())).or_default() +=
                    if is_allowed { orbit } else { -orbit };
            }
        }
        let mut shares = Vec::new();
        for ((size, amounts), sum) in sums {
            if !sum.is_zero() {
                let count = natural(sum) / self.symmetries(size);
                shares.push(Share {
                    size,
                    amounts,
                    count,
                });
            }
        }
        Ok(shares)
    }

    /// The table of the sequences of the plan's one length; none if it is plain that there are none.
    pub fn sequences(&self, control: &Control) -> Result<Option<PathTable>> {
        match &self.kinds[..] {
            [] => Ok(None),
            [line] => PathTable::new(self.pass(line, control), line.longest(), control).map(Some),
            _ => Err(Error::internal("cycles have no single table")),
        }
    }
}
