//! The one order of objects, which listing, ranking and drawing all follow; `docs/order.md` states
//! it for users.
//!
//! A *state* is a sub-problem, such as "the multisets of this grade whose components are at most
//! that". Its objects are its *alternatives* in turn, and an alternative is most often a first
//! component and a state for the rest, with the rest changing fastest. States and alternatives are
//! made on demand, and only the non-empty ones are kept.

mod alternatives;
mod bags;
mod count;
mod cycle;
mod even;
mod fixed;
mod key;
mod locate;
mod long;
mod long_counts;
mod series;
mod sizes;
mod states;
mod store;
#[cfg(test)]
mod tests;

pub use key::{ANY_SIZE, Alternative, EMPTY, Key, Lead, Split, StateId};
pub use long_counts::LongShape;
pub use series::Counts;
pub use store::{Plan, SMALL};
#[cfg(test)]
pub use tests::plan_for;
