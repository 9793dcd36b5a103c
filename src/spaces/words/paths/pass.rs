//! The paths of one symmetry: the moves from each amounts, and their count from left to right.
//!
//! Cost: for each step and each amounts, an addition for each arrow.

use indexmap::IndexMap;
use num_bigint::BigUint;
use num_traits::Zero;
use rustc_hash::FxBuildHasher;

use super::graph::{Arrows, Movement, PathGraph, renamed_nodes};
use super::ledger::Ledger;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::spaces::words::automaton::Automaton;
use crate::spaces::words::rules::Letter;

/// For each amounts, a number of paths for each node.
pub type PathLayer = IndexMap<Vec<u32>, Vec<BigUint>, FxBuildHasher>;

pub struct Pass {
    pub movement: Movement,
    pub renaming: Vec<Letter>,
    pub ledger: Ledger,
    graph: PathGraph,
    pub nodes: usize,
    /// For each exchange of the ledger, the image of each node.
    exchanges: Vec<Vec<u32>>,
}

/// The arrows that a path may take next.
#[derive(Clone, Copy)]
pub struct PathStage<'a> {
    pub arrows: &'a [Arrows],
    /// The places that a letter here fills, and the most that come after them.
    places: u32,
    spare: u32,
    /// The nodes that the arrows lead to.
    pub width: usize,
}

/// Where the arrows of one letter lead, once the amounts are sorted.
#[derive(Default)]
pub struct Landing {
    pub amounts: Vec<u32>,
    exchanges: Vec<usize>,
}

impl Pass {
    pub fn new(
        automaton: &Automaton,
        movement: Movement,
        cycles: &[Vec<Letter>],
        ledger: Ledger,
    ) -> Self {
        let mut renaming: Vec<Letter> = (0..automaton.letters as Letter).collect();
        for cycle in cycles {
            for (place, &letter) in cycle.iter().enumerate() {
                renaming[letter as usize] = cycle[(place + 1) % cycle.len()];
            }
        }
        let mut letters = cycles.concat();
        letters.sort_unstable();
        let on_nodes = |exchange: Option<Vec<Letter>>| {
            exchange.map_or(Vec::new(), |images| {
                renamed_nodes(automaton, movement, &images)
            })
        };
        Self {
            graph: PathGraph::new(automaton, movement, &letters, &renaming),
            nodes: movement.nodes(automaton.states()) as usize,
            exchanges: ledger.exchanges().map(on_nodes).collect(),
            movement,
            renaming,
            ledger,
        }
    }

    fn filled_after(&self, steps: u32) -> u32 {
        self.movement.axis().min(1) + steps * self.movement.stride()
    }

    fn opening(&self, longest: Size) -> PathStage<'_> {
        PathStage {
            arrows: &self.graph.openings,
            places: 1,
            spare: longest - self.filled_after(0),
            width: self.nodes,
        }
    }

    /// Steps are counted from 1.
    fn step(&self, step: u32, longest: Size) -> PathStage<'_> {
        PathStage {
            arrows: &self.graph.steps,
            places: self.movement.stride(),
            spare: longest - self.filled_after(step),
            width: self.nodes,
        }
    }

    fn closing(&self) -> PathStage<'_> {
        PathStage {
            arrows: &self.graph.closings,
            places: 1,
            spare: 0,
            width: 1,
        }
    }

    /// All the stages of the paths for one length, which the movement fits.
    pub fn stages(&self, length: Size) -> Vec<PathStage<'_>> {
        let steps = self.movement.steps(length).unwrap_or(0);
        let mut stages = vec![self.opening(length)];
        stages.extend((1..=steps).map(|step| self.step(step, length)));
        stages.push(self.closing());
        stages
    }

    /// Adds the letter of some arrows to the amounts; false if the bounds forbid it.
    pub fn take(&self, amounts: &mut [u32], stage: PathStage, arrows: &Arrows) -> bool {
        match arrows.letter {
            Some(letter) => self.ledger.take(amounts, letter, stage.places, stage.spare),
            None => self.ledger.owed(amounts) <= u64::from(stage.spare),
        }
    }

    /// Finds where some arrows lead from these amounts; false if the bounds forbid them.
    pub fn land(
        &self,
        amounts: &[u32],
        stage: PathStage,
        arrows: &Arrows,
        at: &mut Landing,
    ) -> bool {
        amounts.clone_into(&mut at.amounts);
        let is_allowed = self.take(&mut at.amounts, stage, arrows);
        if is_allowed {
            self.ledger.sort(&mut at.amounts, &mut at.exchanges);
        }
        is_allowed
    }

    /// The cell of the sorted amounts that stands for a node of the amounts as they were.
    #[inline]
    pub fn cell(&self, landing: &Landing, node: u32) -> usize {
        let exchange = |node: usize, &place: &usize| self.exchanges[place][node] as usize;
        landing.exchanges.iter().fold(node as usize, exchange)
    }

    /// The layer before the opening.
    pub fn source(&self) -> PathLayer {
        PathLayer::from_iter([(self.ledger.start(), vec![BigUint::ONE])])
    }

    fn advance(&self, layer: &PathLayer, stage: PathStage, control: &Control) -> Result<PathLayer> {
        let mut next = PathLayer::default();
        let mut landing = Landing::default();
        for (amounts, paths) in layer {
            for arrows in stage.arrows {
                control.check()?;
                if !self.land(amounts, stage, arrows, &mut landing) {
                    continue;
                }
                let mut row = next.get_index_of(&landing.amounts);
                for &(from, to) in &arrows.pairs {
                    let paths = &paths[from as usize];
                    if paths.is_zero() {
                        continue;
                    }
                    let row = *row.get_or_insert_with(|| {
                        let empty = vec![BigUint::ZERO; stage.width];
                        next.insert_full(landing.amounts.clone(), empty).0
                    });
                    next[row][self.cell(&landing, to)] += paths;
                }
            }
        }
        Ok(next)
    }

    /// Tells `visit` the number of words for each of some ascending lengths, which the movement
    /// fits, and each amounts.
    pub fn count(
        &self,
        lengths: &[Size],
        control: &Control,
        mut visit: impl FnMut(Size, &[u32], &BigUint),
    ) -> Result<()> {
        let Some(&longest) = lengths.last() else {
            return Ok(());
        };
        let mut layer = self.advance(&self.source(), self.opening(longest), control)?;
        let mut taken = 0;
        for &length in lengths {
            while Some(taken) < self.movement.steps(length) {
                taken += 1;
                layer = self.advance(&layer, self.step(taken, longest), control)?;
                control.advance(1);
            }
            for (amounts, words) in self.advance(&layer, self.closing(), control)? {
                visit(length, &amounts, &words[0]);
            }
        }
        Ok(())
    }
}
