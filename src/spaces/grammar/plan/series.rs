//! Exact counts of classes, computed when a rank first needs them and shared between threads.

use std::sync::{Arc, Mutex, PoisonError};

use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

use super::bags::BagTable;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::language::card::Card;
use crate::language::spec::{ClassId, Grade, Grading, Grammar, Production};
use crate::series::{Request, Target, may_pack};

/// One run of the series program serves this many successive rests of a bounded collection or a product. Speed only.
const RESTS_AT_ONCE: u32 = 128;

pub struct Counts {
    pub grammar: Arc<Grammar>,
    pub grading: Arc<Grading>,
    /// The largest size that will be asked for.
    pub last: Size,
    series: Mutex<FxHashMap<Target, FxHashMap<Grade, BigUint>>>,
    /// By the class of the components, and whether they are distinct.
    bags: Mutex<FxHashMap<(ClassId, bool), BagTable>>,
}

impl Counts {
    pub fn new(grammar: &Arc<Grammar>, grading: &Arc<Grading>, last: Size) -> Arc<Self> {
        Arc::new(Self {
            grammar: Arc::clone(grammar),
            grading: Arc::clone(grading),
            last,
            series: Mutex::default(),
            bags: Mutex::default(),
        })
    }

    pub fn get(&self, target: Target, grade: Grade, control: &Control) -> Result<BigUint> {
        let Some(target) = self.simplest(target) else {
            return Ok(BigUint::ZERO);
        };
        let mut series = self.series.lock().unwrap_or_else(PoisonError::into_inner);
        if !series.contains_key(&target) {
            let mut targets = self.companions(target);
            let mut seen = FxHashSet::default();
            targets.retain(|&target| !series.contains_key(&target) && seen.insert(target));
            let (grammar, grading) = (&*self.grammar, &*self.grading);
            let terms = Request {
                grammar,
                grading,
                targets: &targets,
                sizes: 0..=self.last,
                keep: &|_| true,
                control,
            }
            .run()?;
            series.extend(targets.iter().map(|&target| (target, FxHashMap::default())));
            for term in terms {
                series
                    .entry(targets[term.target as usize])
                    .or_default()
                    .insert(term.grade, term.count);
            }
        }
        Ok(series[&target].get(&grade).cloned().unwrap_or_default())
    }

    /// The sets of a size with no component above `largest`. No component has size 0, and there are no marks.
    pub fn bags(
        &self,
        component: ClassId,
        is_distinct: bool,
        [size, largest]: [Size; 2],
        control: &Control,
    ) -> Result<BigUint> {
        let mut bags = self.bags.lock().unwrap_or_else(PoisonError::into_inner);
        let table = bags
            .entry((component, is_distinct))
            .or_insert_with(|| BagTable::new(is_distinct, self.last));
        while table.next_size() <= largest.min(size) {
            let grade = Grade::of_size(table.next_size());
            table.add(
                &self.get(Target::Class(component), grade, control)?,
                control,
            )?;
        }
        Ok(table.get(size as usize, largest as usize).clone())
    }

    /// One target for all the shifts of a condition that agree up to the last size; none if the
    /// condition leaves no object.
    fn simplest(&self, target: Target) -> Option<Target> {
        if let Target::Collection(kind, component, card) = target
            && card.has_holes()
            && let Some(most) = self
                .last
                .checked_div(self.grammar.facts(component).valuation)
        {
            let card = self.grammar.conditions.tightened(card, most)?;
            return Some(Target::Collection(kind, component, card));
        }
        Some(target)
    }

    /// A target, and those that are likely to be asked for after it.
    fn companions(&self, target: Target) -> Vec<Target> {
        match target {
            Target::Class(class) if may_pack(&self.grammar, class) => vec![target],
            Target::Class(_) => self
                .grammar
                .ids()
                .filter(|&class| !may_pack(&self.grammar, class))
                .map(Target::Class)
                .collect(),
            Target::Collection(kind, component, card) => {
                // The slots of a substitution are tried upwards, so exact numbers come in whole blocks.
                let card = match card {
                    _ if card == Card::exactly(card.min) && card.min < self.last => {
                        Card::exactly((card.min | (RESTS_AT_ONCE - 1)).min(self.last))
                    }
                    _ => card,
                };
                let rests = (0..RESTS_AT_ONCE)
                    .map(|taken| card.after(taken))
                    .take_while(|rest| !rest.is_empty());
                rests
                    .filter_map(|rest| self.simplest(Target::Collection(kind, component, rest)))
                    .collect()
            }
            Target::PointedWords(_) | Target::Moment(..) => vec![target],
            Target::Factors(product, first) => {
                let length = if let Production::Product(factors) = self.grammar.production(product)
                {
                    factors.len()
                } else {
                    0
                };
                (first..length as u32)
                    .take(RESTS_AT_ONCE as usize)
                    .map(|index| Target::Factors(product, index))
                    .collect()
            }
        }
    }
}
