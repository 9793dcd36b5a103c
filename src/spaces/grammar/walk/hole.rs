//! Sweeping a table that is not the last frame.
//!
//! What follows an entry does the same for every entry, even where it rearranges the line. So it is
//! run once with a hole in the entry's place, and each of its lines is then copied around each entry.

use std::sync::Arc;

use super::library::Library;
use super::marks::{HOLE, NEW, REPEAT, SLOT};
use super::walker::Walker;
use crate::base::error::Result;

impl Walker {
    /// The last frame is a table whose entry in hand has had all of its objects. This hands those of
    /// its later entries to [`Self::around`], unless they have marks, and leaves the frame at its last.
    pub(super) fn open_hole(&mut self, library: &mut Library) -> Result<()> {
        let floor = self.frames.len();
        let frame = &mut self.frames[floor - 1];
        let Some((start, table, index)) = frame.node.entry(library.text(library.separator).len)
        else {
            return Ok(());
        };
        let entries = *index + 1..table.len();
        let (bytes, starts, _) = table.layout();
        // Marks tell what follows how to arrange the line.
        if memchr::memchr3(
            NEW,
            REPEAT,
            SLOT,
            &bytes[starts[entries.start] as usize..table.bytes()],
        )
        .is_some()
        {
            return Ok(());
        }
        *index = table.len() - 1;
        let (table, rest) = (Arc::clone(table), frame.rest);
        self.line.set_len(start.unwrap_or(frame.start));
        self.line.push_bytes(&[HOLE]);
        self.around.halves.clear();
        let mut has_line =
            self.descend(library, None, rest, None)? || self.advance_above(library, floor)?;
        while has_line {
            let hole =
                memchr::memchr(HOLE, self.line.text()).expect("an entry stands once in its object");
            self.around.halves.push_parts([self.line.part(0, hole)]);
            self.around
                .halves
                .push_parts([self.line.part(hole + 1, self.line.len())]);
            has_line = self.advance_above(library, floor)?;
        }
        self.around.start(table, entries);
        Ok(())
    }
}
