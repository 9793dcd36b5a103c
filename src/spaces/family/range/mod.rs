//! A few of very many integers: `Combination(n)` and `Permutation(n)` with no table of items.
//!
//! Letter i is the item i + 1. Costs grow with the size, and only with the digits of n.

mod orders;
mod space;
mod spelling;

pub use space::RangeFamily;
