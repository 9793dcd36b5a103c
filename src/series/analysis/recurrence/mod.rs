//! Linear recurrences with polynomial coefficients: guessed from the counts, proved from the
//! equations where they can be, and then used to count.

mod far;
mod guess;
mod proof;
mod relation;

pub use far::far_counts;
pub use relation::Recurrence;
