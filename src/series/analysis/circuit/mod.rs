//! The equations of a class as a circuit of analytic operations.

mod build;
mod collection;
mod gate;
mod lattice;
mod linear;
mod table;

pub use collection::NEVER_REPEATS;
pub use gate::{Circuit, Gate, GateId, Knot};
pub use lattice::Lattices;
pub use table::Listed;
