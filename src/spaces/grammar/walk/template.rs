//! The table of a labelled state on stand-ins, and its copies on real labels.

use std::sync::Arc;

use super::relabel::{Digits, relabel};
use crate::spaces::table::Table;

pub struct LabelTemplate {
    table: Table,
    /// Each with its digits. A copy that no frame holds is written over, so they stay few.
    copies: Vec<(Digits, Arc<Table>)>,
}

impl LabelTemplate {
    pub fn new(table: Table) -> Self {
        Self {
            table,
            copies: Vec::new(),
        }
    }

    #[inline]
    pub fn with_digits(&mut self, digits: Digits) -> &Arc<Table> {
        if let Some(same) = self.copies.iter().position(|(own, _)| *own == digits) {
            return &self.copies[same].1;
        }
        let free = self
            .copies
            .iter()
            .position(|(_, copy)| Arc::strong_count(copy) == 1);
        let place = free.unwrap_or_else(|| {
            self.copies.push((digits, Arc::new(self.table.clone())));
            self.copies.len() - 1
        });
        let (own, copy) = &mut self.copies[place];
        *own = digits;
        relabel(
            self.table.layout().0,
            Arc::make_mut(copy).text_mut(),
            self.table.bytes(),
            &digits,
        );
        copy
    }
}
