//! Sweeping a table that is not the last frame.
//!
//! What follows an entry does the same for every entry, even where it rearranges the line. So it is
//! run once with a hole in the entry's place, and each of its lines is then copied around each entry.

use std::sync::Arc;

use super::library::Library;
use super::marks::{FEWEST_ENTRIES, HOLE, NEW, REPEAT, SLOT};
use super::walker::{FrameKind, Walker};
use crate::base::error::{Error, Result};
use crate::spaces::sink::Sink;

impl Walker {
    /// Sends the objects of whole entries, up to `limit`. The last frame is a table whose entry in
    /// hand has had all of its objects, so many, and it is left in the same way.
    pub(super) fn sweep_hole(
        &mut self,
        library: &mut Library,
        lines: u64,
        limit: u64,
        sink: &mut impl Sink,
    ) -> Result<u64> {
        let floor = self.frames.len();
        let frame = &self.frames[floor - 1];
        let FrameKind::Entry { table, index, .. } = &frame.node else {
            return Ok(0);
        };
        let rounds =
            (table.len() - 1 - index).min((limit / lines).try_into().unwrap_or(usize::MAX));
        let (table, entries) = (Arc::clone(table), index + 1..index + 1 + rounds);
        let (bytes, starts, _) = table.layout();
        let text = &bytes[starts[entries.start] as usize..starts[entries.end] as usize];
        // Marks tell what follows how to arrange the line.
        if rounds < FEWEST_ENTRIES || memchr::memchr3(NEW, REPEAT, SLOT, text).is_some() {
            return Ok(0);
        }
        let rest = frame.rest;
        self.line.set_len(frame.start);
        self.line.push_bytes(&[HOLE]);
        // Each line is two entries: before the hole, and after it.
        let mut around = std::mem::take(&mut self.around);
        around.clear();
        let mut has_line =
            self.descend(library, None, rest, None)? || self.advance_above(library, floor)?;
        while has_line {
            let hole =
                memchr::memchr(HOLE, self.line.text()).expect("an entry stands once in its object");
            around.push_parts([self.line.part(0, hole)]);
            around.push_parts([self.line.part(hole + 1, self.line.len())]);
            has_line = self.advance_above(library, floor)?;
        }
        if around.len() as u64 != 2 * lines {
            return Err(Error::internal(
                "two entries of a table have different numbers of objects",
            ));
        }
        if lines == 1 {
            sink.block(around.entry(0), &table, entries, around.entry(1));
        } else {
            for entry in entries {
                for line in (0..around.len()).step_by(2) {
                    sink.joined([
                        around.entry(line),
                        table.entry(entry),
                        around.entry(line + 1),
                    ]);
                }
            }
        }
        self.around = around;
        if let FrameKind::Entry { index, .. } = &mut self.frames[floor - 1].node {
            *index += rounds;
        }
        Ok(rounds as u64 * lines)
    }
}
