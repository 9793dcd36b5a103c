//! The combinations and permutations of integers whose sum lies in a window, in lexicographic order.
//!
//! Counts and ranks come from a table by number and sum, or for evenly spaced items from a Gaussian
//! binomial. The listing needs neither: it asks only whether a sum can still be reached.

mod arrangements;
mod decide;
mod gaussian;
mod linked;
mod offer;
mod order;
mod reach;
mod selections;
mod table;
mod triples;
mod window;

pub use order::Sums;
