//! Gray orders: within a size, each object differs from the last by the least possible change.

mod plain_changes;
mod reflected;
mod revolving_door;
mod space;

pub use plain_changes::PlainChanges;
pub use revolving_door::RevolvingDoor;
pub use space::GrayWordSpace;
