//! Real and complex numbers in any precision, and expansions of functions at a point.

mod behaviour;
mod complex;
mod decimal;
mod germ;
mod number;
mod special;

pub use behaviour::{Behaviour, Surge, TOO_FAST, Wave};
pub use complex::Complex;
pub use decimal::{Decimal, simple_fraction};
pub use germ::{Attempt, Germ, GermTerm, Obstacle, SAME_POWER};
pub use number::{DOUBLE, Real, from_dashu, to_dashu};
pub use special::{LambertBranch, hurwitz, hurwitz_slope, lambert_w, reciprocal_gamma};
