//! The amounts of letters that a path carries, and the bounds on them.
//!
//! The letters of one cycle of a renaming occur equally often in a word that it fixes, so they
//! share a counter. Counters that the rules treat alike stand together, and their amounts are kept
//! descending: thirteen letters with four of each have 2,380 such amounts, where all would be 5¹³.

use crate::base::control::{Control, FastPath};
use crate::base::limits::Size;
use crate::spaces::words::rules::{Letter, Rules};

/// Sums in `f64` are exact up to here, and no table of so many cells is ever built.
const COUNTLESS: f64 = 1e15;

struct LetterCounter {
    cycle: Vec<Letter>,
    least: u32,
    /// Past this amount there is no path, or if it `saturates`, no difference.
    top: u32,
    saturates: bool,
    /// Whether the counter before is alike.
    follows_alike: bool,
    /// Whether it may leave 0 only after the counter before: the least renaming of a sequence.
    waits: bool,
}

pub struct Ledger {
    counters: Vec<LetterCounter>,
    /// For each letter, its counter if it has one.
    places: Vec<Option<usize>>,
    has_free_letter: bool,
    sorts: bool,
}

/// For each letter, the least one that it can be exchanged with in all the rules. A letter in a
/// swap keeps to its swap, and one of `by` or with no bound to itself.
pub fn likenesses(rules: &Rules, by: &[Option<Letter>], longest: Size) -> Vec<Letter> {
    let mut likenesses: Vec<Option<Letter>> = vec![None; rules.letters.len()];
    for group in &rules.groups {
        for &letter in group {
            likenesses[letter as usize] = Some(group[0]);
        }
    }
    let mut leaders = Vec::new();
    let mut leader_of = |letter: Letter| {
        if by.contains(&Some(letter)) || !is_bounded(rules, letter, longest) {
            return letter;
        }
        let known = leaders
            .iter()
            .find(|&&other| rules.are_alike(other, letter));
        known.copied().unwrap_or_else(|| {
            leaders.push(letter);
            letter
        })
    };
    (0..)
        .zip(likenesses)
        .map(|(letter, leader)| leader.unwrap_or_else(|| leader_of(letter)))
        .collect()
}

fn is_bounded(rules: &Rules, letter: Letter, longest: Size) -> bool {
    let bounds = &rules.bounds[letter as usize];
    *bounds.start() > 0 || *bounds.end() < longest
}

impl Ledger {
    /// For words up to a length, on the letters of these cycles.
    pub fn new(
        rules: &Rules,
        cycles: &[Vec<Letter>],
        likenesses: &[Letter],
        by: &[Option<Letter>],
        longest: Size,
        control: &Control,
    ) -> Self {
        let kind_of = |cycle: &[Letter]| (likenesses[cycle[0] as usize], cycle.len());
        let mut sorted: Vec<&Vec<Letter>> = cycles.iter().collect();
        sorted.sort_by_key(|cycle| kind_of(cycle));
        let mut counters: Vec<LetterCounter> = Vec::new();
        let mut places = vec![None; rules.letters.len()];
        for cycle in sorted {
            let letter = cycle[0];
            let is_asked = by.contains(&Some(letter));
            let is_ordered =
                rules.necklace.is_none() && rules.is_swapped(rules.letters[letter as usize]);
            if !is_asked && !is_ordered && !is_bounded(rules, letter, longest) {
                continue;
            }
            let (least, most) = rules.bounds[letter as usize].clone().into_inner();
            let saturates = !is_asked && most >= longest;
            let follows_alike = counters
                .last()
                .is_some_and(|before| kind_of(&before.cycle) == kind_of(cycle));
            for &member in cycle {
                places[member as usize] = Some(counters.len());
            }
            counters.push(LetterCounter {
                cycle: cycle.clone(),
                least,
                top: if saturates {
                    least.max(1)
                } else {
                    most.min(longest)
                },
                saturates,
                follows_alike,
                waits: is_ordered && follows_alike,
            });
        }
        Self {
            has_free_letter: counters.len() < cycles.len(),
            counters,
            places,
            sorts: control.allows(FastPath::Alike),
        }
    }

    pub fn start(&self) -> Vec<u32> {
        vec![0; self.counters.len()]
    }

    /// Fills so many places with the cycle of a letter; false if the bounds cannot be met then,
    /// with `spare` places to come.
    pub fn take(&self, amounts: &mut [u32], letter: Letter, places: u32, spare: u32) -> bool {
        if let Some(place) = self.places[letter as usize] {
            let counter = &self.counters[place];
            let amount = amounts[place] + places / counter.cycle.len() as u32;
            if (counter.waits && amounts[place - 1] == 0)
                || (amount > counter.top && !counter.saturates)
            {
                return false;
            }
            amounts[place] = amount.min(counter.top);
        }
        self.owed(amounts) <= u64::from(spare)
    }

    /// The places that the lower bounds still need.
    pub fn owed(&self, amounts: &[u32]) -> u64 {
        let debt = |(counter, &amount): (&LetterCounter, &u32)| {
            u64::from(counter.least.saturating_sub(amount)) * counter.cycle.len() as u64
        };
        self.counters.iter().zip(amounts).map(debt).sum()
    }

    /// The amount of a letter of `by`.
    pub fn amount(&self, amounts: &[u32], letter: Option<Letter>) -> u32 {
        let place = letter.and_then(|letter| self.places[letter as usize]);
        place.map_or(0, |place| amounts[place])
    }

    /// Makes the amounts of alike counters descend, and notes each counter that is exchanged with
    /// the one before it.
    pub fn sort(&self, amounts: &mut [u32], exchanges: &mut Vec<usize>) {
        exchanges.clear();
        for mut place in 1..amounts.len() {
            while self.is_sorted_at(place) && amounts[place] > amounts[place - 1] {
                amounts.swap(place, place - 1);
                exchanges.push(place);
                place -= 1;
            }
        }
    }

    fn is_sorted_at(&self, place: usize) -> bool {
        self.sorts && self.counters[place].follows_alike
    }

    /// For each counter that may be exchanged with the one before it, what that does to each letter.
    pub fn exchanges(&self) -> impl Iterator<Item = Option<Vec<Letter>>> {
        (0..self.counters.len()).map(|place| {
            self.is_sorted_at(place).then(|| {
                let mut images: Vec<Letter> = (0..self.places.len() as Letter).collect();
                let before = &self.counters[place - 1].cycle;
                for (&a, &b) in before.iter().zip(&self.counters[place].cycle) {
                    images.swap(a as usize, b as usize);
                }
                images
            })
        })
    }

    pub fn counters(&self) -> usize {
        self.counters.len()
    }

    /// Bounds on the number of amounts after one step, and after each of so many steps together,
    /// where a step fills so many places.
    pub fn extent(&self, steps: u32, places: u32) -> (f64, f64) {
        // Entry s: the amounts that s steps on counted letters give. Alike counters make a
        // Gaussian binomial, one factor each.
        let mut by_steps = vec![1.0];
        let (mut alike, mut owed) = (0, 0u32);
        for (place, counter) in self.counters.iter().enumerate() {
            let gain = places / counter.cycle.len() as u32;
            let top = counter.top.div_ceil(gain) as usize;
            owed = owed.saturating_add(counter.least / gain);
            alike = if self.is_sorted_at(place) {
                alike + 1
            } else {
                1
            };
            by_steps.resize((by_steps.len() + top).min(steps as usize + 1), 0.0);
            for high in (top + alike..by_steps.len()).rev() {
                by_steps[high] -= by_steps[high - top - alike];
            }
            for high in alike..by_steps.len() {
                by_steps[high] += by_steps[high - alike];
            }
            if by_steps.iter().sum::<f64>() > COUNTLESS {
                return (COUNTLESS, COUNTLESS);
            }
        }
        let all: f64 = by_steps.iter().sum();
        if !self.has_free_letter && self.counters.iter().all(|counter| !counter.saturates) {
            return (by_steps.into_iter().fold(1.0, f64::max), all);
        }
        let layers = |used: u32| f64::from(steps.saturating_sub(used.max(owed)) + 1);
        let cells = (0..).zip(by_steps).map(|(used, ways)| ways * layers(used));
        (all, cells.sum())
    }
}
