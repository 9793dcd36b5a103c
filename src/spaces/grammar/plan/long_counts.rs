//! What a plan remembers of its long states, apart from the states themselves.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::control::{Control, FastPath};
use crate::base::limits::Size;
use crate::language::spec::ClassId;

/// States from this size on are watched. Speed only.
const LONG: Size = 4000;

/// A state but for its size.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum LongShape {
    Whole(ClassId),
    /// The rest of a sequence with no condition left.
    Rest(ClassId),
}

#[derive(Clone, Default)]
pub(super) struct LongCounts {
    /// For each shape and size.
    pub capped: Arc<FxHashMap<LongShape, Vec<Option<u32>>>>,
    /// The counts of each shape that are under way.
    pub open: FxHashMap<LongShape, u32>,
    pub is_bottom_up: bool,
    /// The least size that is watched.
    pub from: Size,
}

impl LongCounts {
    pub fn new(is_plain: bool, control: &Control) -> Self {
        let from = control.threshold(FastPath::Chains, LONG, 2);
        Self {
            from: if is_plain { from } else { Size::MAX },
            ..Self::default()
        }
    }
}
