//! Closed forms of generating functions, and the polynomials that algebraic ones satisfy.

mod algebraic;
mod equation;
mod form;
mod solution;
mod solver;
mod typeset;

pub use algebraic::{Diligence, MinimalPolynomial};
pub use form::ClosedForm;
pub use solution::Solution;
pub use solver::{Reduced, Solver};
pub use typeset::{product, product_of_factors};
