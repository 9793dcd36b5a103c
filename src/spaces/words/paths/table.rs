//! The number of ways to finish each path of one length, which ranks and unranks the paths.

use num_bigint::BigUint;
use num_traits::Zero;

use super::pass::{Landing, Pass, PathLayer};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::Size;
use crate::math::numbers::falls_in;
use crate::spaces::words::rules::Letter;

pub struct PathTable {
    pass: Pass,
    length: Size,
    /// Before each stage, and after the last. Every node has its number, so that amounts may be
    /// sorted by any exchanges.
    endings: Vec<PathLayer>,
}

impl PathTable {
    pub fn new(pass: Pass, length: Size, control: &Control) -> Result<Self> {
        let stages = pass.stages(length);
        let _task = control.task(2 * stages.len() as u64, false);
        let mut landing = Landing::default();
        let mut endings = vec![pass.source()];
        for (before, &stage) in stages.iter().enumerate() {
            let mut next = PathLayer::default();
            for amounts in endings[before].keys() {
                control.check()?;
                for arrows in stage.arrows {
                    if pass.land(amounts, stage, arrows, &mut landing)
                        && !next.contains_key(&landing.amounts)
                    {
                        next.insert(landing.amounts.clone(), Vec::new());
                    }
                }
            }
            endings.push(next);
            control.advance(1);
        }
        for ends in endings[stages.len()].values_mut() {
            ends.push(BigUint::ONE);
        }
        for (before, &stage) in stages.iter().enumerate().rev() {
            let (earlier, later) = endings.split_at_mut(before + 1);
            for (amounts, ways) in &mut earlier[before] {
                *ways = vec![BigUint::ZERO; if before == 0 { 1 } else { pass.nodes }];
                for arrows in stage.arrows {
                    control.check()?;
                    if !pass.land(amounts, stage, arrows, &mut landing) {
                        continue;
                    }
                    let next = &later[0][&landing.amounts];
                    for &(from, to) in &arrows.pairs {
                        ways[from as usize] += &next[pass.cell(&landing, to)];
                    }
                }
            }
            control.advance(1);
        }
        Ok(Self {
            pass,
            length,
            endings,
        })
    }

    pub fn length(&self) -> Size {
        self.length
    }

    pub fn words(&self) -> &BigUint {
        &self.endings[0][0][0]
    }

    /// Builds a word. At each stage `choose` is told the letters so far, and each next one in turn
    /// with the number of words that go on so, until it takes one. None if it takes none.
    fn decide(
        &self,
        control: &Control,
        mut choose: impl FnMut(usize, Option<Letter>, &BigUint) -> bool,
    ) -> Result<Option<Vec<Letter>>> {
        let pass = &self.pass;
        let (mut amounts, mut node) = (pass.ledger.start(), 0);
        let mut landing = Landing::default();
        let mut word = Vec::new();
        'stages: for (stage, later) in pass.stages(self.length).into_iter().zip(&self.endings[1..])
        {
            control.check()?;
            for arrows in stage.arrows {
                if !pass.land(&amounts, stage, arrows, &mut landing) {
                    continue;
                }
                let endings = &later[&landing.amounts];
                for target in arrows.targets(node) {
                    let words = &endings[pass.cell(&landing, target)];
                    if !words.is_zero() && choose(word.len(), arrows.letter, words) {
                        pass.take(&mut amounts, stage, arrows);
                        node = target;
                        word.extend(arrows.letter);
                        continue 'stages;
                    }
                }
            }
            return Ok(None);
        }
        Ok(Some(pass.movement.unfold(word, &pass.renaming)))
    }

    /// The word at a rank below their number. Sequences come in dictionary order.
    pub fn unrank(&self, mut rank: BigUint, control: &Control) -> Result<Vec<Letter>> {
        let word = self.decide(control, |_, _, words| falls_in(&mut rank, words))?;
        word.ok_or_else(|| Error::internal("a rank below the count has no word"))
    }

    /// The rank of a sequence; none if the rules forbid it.
    pub fn rank(&self, word: &[Letter], control: &Control) -> Result<Option<BigUint>> {
        let mut rank = BigUint::ZERO;
        let found = self.decide(control, |place, letter, words| {
            let is_own = letter.is_none_or(|letter| letter == word[place]);
            if !is_own {
                rank += words;
            }
            is_own
        })?;
        Ok(found.map(|_| rank))
    }
}
