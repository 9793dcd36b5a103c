//! Results on their way out: listings on threads, tables of counts, pictures and MiniZinc models.

mod gather;
pub mod model;
pub mod ordered;
pub mod picture;
mod queue;
pub mod table;
mod worker;

pub use gather::{Fold, Gather, Print, Tally};
