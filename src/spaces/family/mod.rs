//! The finite families. Each object is a word of small integers, and each family has a successor,
//! a rank and an unrank.
//!
//! A family's size is its number of parts or chosen items. Its order is Tymofiyeva's ("Using
//! Periodicity Properties to Generate Combinatorial Configurations"), except that permutations are
//! lexicographic unless hers is asked for.

mod choose;
mod combination;
mod cursor;
mod derangement;
mod drawer;
mod gray;
mod items;
mod order;
mod partition;
mod periodic;
mod permutation;
mod range;
mod read;
mod rooks;
mod set_partition;
mod space;
mod sums;
mod whole;

pub use choose::{family, no_gray_order, no_sum};
pub use gray::GrayWordSpace;
pub use order::Order;
