//! Asymptotic formulas for the counts.
//!
//! Each route finds how the series behaves at its dominant singularities, or far away if it has
//! none, and turns that into a law for each residue of n (Flajolet and Sedgewick, *Analytic
//! Combinatorics*, chapters IV to VIII).

mod asymptotic;
mod check;
mod derive;
mod euler;
mod law;
mod poles;
mod residues;
mod saddle;
mod transfer;

pub use asymptotic::Asymptotic;
pub use law::Growth;
