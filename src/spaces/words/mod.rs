//! Words under symmetry and constraints, after Flener and Pearson, "Solving Necklace Constraint
//! Problems".
//!
//! Each class of words under rotation, reversal and renaming is given by its least member, and
//! these come in lexicographic order. One depth-first search lists them. Counts, ranks and draws
//! come from [`paths`] where they can; else from the search, cut at a fixed depth into *parts*.

mod automaton;
mod burnside;
mod counting;
mod cursor;
mod drawing;
mod factors;
mod forecast;
mod language;
mod lookahead;
mod paths;
mod problem;
mod quota;
mod ranking;
mod read;
mod respect;
mod rules;
mod search;
mod series;
mod space;
mod stack;
mod survey;
mod symmetry;
mod tails;

pub use read::{letters_of, word_symmetry};
pub use rules::{Letter, Rules};
pub use space::WordSpace;
