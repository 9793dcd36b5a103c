//! Words under symmetry and constraints, after Flener and Pearson, "Solving Necklace Constraint
//! Problems".
//!
//! Each class of words under rotation, reversal and renaming is given by its least member, and
//! these come in lexicographic order. One depth-first search finds them; threads, ranks and shards
//! cut it at a fixed depth, into *parts*.

mod automaton;
mod burnside;
mod cursor;
mod factors;
mod lookahead;
mod problem;
mod quota;
mod read;
mod respect;
mod rules;
mod search;
mod space;
mod stack;
mod survey;
mod symmetry;

pub use read::{letters_of, word_symmetry};
pub use rules::{Letter, Rules};
pub use space::WordSpace;
