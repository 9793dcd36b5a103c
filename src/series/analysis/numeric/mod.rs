//! A circuit at a point: its values, its expansions, and its radius of convergence.

mod evaluator;
mod knot;
mod precision;
mod radius;
mod values;

pub use evaluator::Evaluator;
pub use precision::{Precision, check_digits};
pub use radius::{Rim, radius};
