//! Exact algebra over the integers: polynomials, their quotients, and linear relations.

mod factor;
mod fraction;
pub mod modulo;
mod polynomial;
mod relation;
mod root;

pub use factor::{Factors, square_free_parts};
pub use fraction::{Fraction, lowest_terms};
pub use polynomial::Poly;
pub use relation::first_relation;
pub use root::LeastRoot;
