//! Words as the paths of their automaton: counts, ranks and draws in polynomial time.
//!
//! A sequence is a path from the start to an accepting state. Cycles are counted by Burnside's
//! lemma, and the words that one symmetry fixes are the paths of a graph on pairs of states. One
//! such graph is a *pass*. Beside its node, a path carries the amounts of the letters that the
//! content speaks of.

mod draw;
mod graph;
mod ledger;
mod pass;
mod plan;
mod table;
mod twist;

pub use draw::PathDraws;
pub use plan::{PathPlan, Purpose};
pub use table::PathTable;
