//! The graph whose paths are the words that one symmetry fixes.
//!
//! A path takes one opening arrow from node 0, then a step for each free letter of the word, and
//! one closing arrow back to node 0.

use crate::base::error::{Error, Result};
use crate::spaces::words::automaton::{Automaton, DEAD};
use crate::spaces::words::rules::Letter;

/// How the places of a word are moved.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Movement {
    /// Not at all, in a sequence. A node is a state.
    Line,
    /// The word is so many blocks, each the renaming of the one before. A node is the state before
    /// the first block, and the state now.
    Turn { blocks: u32 },
    /// The second half is the first one, reversed and renamed, with so many letters on the axis
    /// between them. A node is the state now, and the state at the mirror image of this place.
    Mirror { axis: u32 },
}

impl Movement {
    /// The places of the word that one step fills.
    pub fn stride(self) -> u32 {
        match self {
            Self::Line => 1,
            Self::Turn { blocks } => blocks,
            Self::Mirror { .. } => 2,
        }
    }

    /// The places that no step fills.
    pub fn axis(self) -> u32 {
        match self {
            Self::Line | Self::Turn { .. } => 0,
            Self::Mirror { axis } => axis,
        }
    }

    /// The steps that make a word of this length, if any do.
    pub fn steps(self, length: u32) -> Option<u32> {
        let filled = length.checked_sub(self.axis())?;
        filled
            .is_multiple_of(self.stride())
            .then(|| filled / self.stride())
    }

    pub fn nodes(self, states: usize) -> f64 {
        (states as f64).powi(if self == Self::Line { 1 } else { 2 })
    }

    /// The whole word, from the letters along a path.
    pub fn unfold(self, mut word: Vec<Letter>, renaming: &[Letter]) -> Vec<Letter> {
        let letters = word.len();
        match self {
            Self::Line => {}
            Self::Turn { blocks } => {
                for earlier in 0..letters * (blocks as usize - 1) {
                    word.push(renaming[word[earlier] as usize]);
                }
            }
            Self::Mirror { axis } => {
                for earlier in (usize::from(axis > 0)..letters - usize::from(axis > 1)).rev() {
                    word.push(renaming[word[earlier] as usize]);
                }
            }
        }
        word
    }
}

/// The arrows that read one letter, or none, as pairs of nodes in ascending order.
pub struct Arrows {
    pub letter: Option<Letter>,
    pub pairs: Vec<(u32, u32)>,
}

impl Arrows {
    fn new(letter: Option<Letter>, pairs: impl Iterator<Item = (u32, u32)>) -> Self {
        let mut pairs: Vec<_> = pairs
            .filter(|&(from, to)| from != DEAD && to != DEAD)
            .collect();
        pairs.sort_unstable();
        Self { letter, pairs }
    }

    pub fn targets(&self, node: u32) -> impl Iterator<Item = u32> {
        let first = self.pairs.partition_point(|&(from, _)| from < node);
        self.pairs[first..]
            .iter()
            .map_while(move |&(from, to)| (from == node).then_some(to))
    }
}

/// Each list of arrows is in the order of its letters.
pub struct PathGraph {
    pub openings: Vec<Arrows>,
    pub steps: Vec<Arrows>,
    pub closings: Vec<Arrows>,
}

/// Nodes are numbered in 32 bits.
pub fn check_nodes(nodes: f64) -> Result<()> {
    if nodes < f64::from(DEAD) {
        return Ok(());
    }
    Err(Error::limit(format!(
        "the table of these words would have {nodes:.1e} columns, past the limit of {DEAD}"
    ))
    .help("use shorter runs and factors"))
}

/// What a renaming that the rules respect does to each state.
fn renamed_states(automaton: &Automaton, renaming: &[Letter]) -> Vec<u32> {
    let mut images = vec![0; automaton.states()];
    for state in 0..automaton.states() {
        for (letter, &image) in (0..).zip(renaming) {
            let next = automaton.next(state as u32, letter);
            if next != DEAD {
                images[next as usize] = automaton.next(images[state], image);
            }
        }
    }
    images
}

/// What a renaming that the rules respect does to each node.
pub fn renamed_nodes(automaton: &Automaton, movement: Movement, renaming: &[Letter]) -> Vec<u32> {
    let images = renamed_states(automaton, renaming);
    if movement == Movement::Line {
        return images;
    }
    let states = images.len() as u32;
    let row = |first: u32| images.iter().map(move |second| first * states + second);
    images.iter().copied().flat_map(row).collect()
}

impl PathGraph {
    /// For the words on some ascending letters that a movement and a renaming fix together.
    pub fn new(
        automaton: &Automaton,
        movement: Movement,
        letters: &[Letter],
        renaming: &[Letter],
    ) -> Self {
        match movement {
            Movement::Line => Self::of_line(automaton, letters),
            Movement::Turn { .. } => Self::of_turn(automaton, letters, renaming),
            Movement::Mirror { axis } => Self::of_mirror(automaton, axis, letters, renaming),
        }
    }

    fn of_line(automaton: &Automaton, letters: &[Letter]) -> Self {
        let states = 0..automaton.states() as u32;
        let step = |&letter: &Letter| {
            let arrow = |state| (state, automaton.next(state, letter));
            Arrows::new(Some(letter), states.clone().map(arrow))
        };
        let ends = states
            .clone()
            .filter(|&state| automaton.accepts[state as usize]);
        Self {
            openings: vec![Arrows::new(None, std::iter::once((0, 0)))],
            steps: letters.iter().map(step).collect(),
            closings: vec![Arrows::new(None, ends.map(|state| (state, 0)))],
        }
    }

    fn of_turn(automaton: &Automaton, letters: &[Letter], renaming: &[Letter]) -> Self {
        let states = 0..automaton.states() as u32;
        let node = |first, now| pair_of(automaton, first, now);
        let step = |&letter: &Letter| {
            let arrow = |(first, now)| (node(first, now), node(first, automaton.next(now, letter)));
            Arrows::new(Some(letter), all_pairs(automaton).map(arrow))
        };
        let starts = states.clone().map(|state| (0, node(state, state)));
        let ends = states
            .zip(renamed_states(automaton, renaming))
            .map(|(first, image)| (node(first, image), 0));
        Self {
            openings: vec![Arrows::new(None, starts)],
            steps: letters.iter().map(step).collect(),
            closings: vec![Arrows::new(None, ends)],
        }
    }

    /// The mirror image is read backwards, so its states are guessed. Only one guess closes.
    fn of_mirror(
        automaton: &Automaton,
        axis: u32,
        letters: &[Letter],
        renaming: &[Letter],
    ) -> Self {
        let states = 0..automaton.states() as u32;
        let node = |now, mirrored| pair_of(automaton, now, mirrored);
        let step = |&letter: &Letter| {
            let arrow = |(now, guess)| {
                let mirrored = automaton.next(guess, renaming[letter as usize]);
                (
                    node(now, mirrored),
                    node(automaton.next(now, letter), guess),
                )
            };
            Arrows::new(Some(letter), all_pairs(automaton).map(arrow))
        };
        let on_axis = |has_letter: bool| -> Vec<Option<Letter>> {
            if !has_letter {
                return vec![None];
            }
            let is_fixed = |&letter: &Letter| renaming[letter as usize] == letter;
            letters.iter().copied().filter(is_fixed).map(Some).collect()
        };
        let across = |state, letter: Option<Letter>| {
            letter.map_or(state, |letter| automaton.next(state, letter))
        };
        let opening = |letter| {
            let arrow = |state| (0, node(across(state, letter), state));
            Arrows::new(letter, states.clone().map(arrow))
        };
        let closing = |letter| {
            let arrow = |state| (node(state, across(state, letter)), 0);
            Arrows::new(letter, states.clone().map(arrow))
        };
        Self {
            openings: on_axis(axis > 0).into_iter().map(opening).collect(),
            steps: letters.iter().map(step).collect(),
            closings: on_axis(axis > 1).into_iter().map(closing).collect(),
        }
    }
}

fn pair_of(automaton: &Automaton, first: u32, second: u32) -> u32 {
    if first == DEAD || second == DEAD {
        DEAD
    } else {
        first * automaton.states() as u32 + second
    }
}

fn all_pairs(automaton: &Automaton) -> impl Iterator<Item = (u32, u32)> {
    let states = automaton.states() as u32;
    (0..states).flat_map(move |first| (0..states).map(move |second| (first, second)))
}
