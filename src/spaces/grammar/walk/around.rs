//! Lines with a hole, and the entries of a table that are still to be put in it.

use std::ops::Range;
use std::sync::Arc;

use crate::base::text::{Line, Padded};
use crate::spaces::sink::Sink;
use crate::spaces::table::Table;

/// The most bytes in the lines around one entry, and how many lines are copied in the time of one
/// step of the frames. Speed only.
const MOST_BYTES: u64 = 1 << 20;
const LINES_IN_A_STEP: u64 = 12;

/// The objects that have gone to a sink, and the steps of the frames between them.
#[derive(Clone, Copy, Default)]
pub struct SweepWork {
    pub objects: u64,
    pub steps: u64,
}

impl SweepWork {
    #[inline]
    pub fn since(self, earlier: Self) -> Self {
        Self {
            objects: self.objects - earlier.objects,
            steps: self.steps - earlier.steps,
        }
    }

    /// Whether a hole pays for so many more entries, if this was the work of one, in lines of this
    /// length. To make the hole takes a step for each line.
    #[inline]
    pub fn deserves_hole(self, entries: usize, length: usize) -> bool {
        let saved = (self.steps * LINES_IN_A_STEP).saturating_sub(self.objects);
        self.objects > 0
            && self.objects.saturating_mul(length as u64) <= MOST_BYTES
            && saved.saturating_mul(entries as u64) > 2 * LINES_IN_A_STEP * self.objects
    }
}

#[derive(Clone, Default)]
pub struct Around {
    /// Each line is two entries: before the hole, and after it.
    pub halves: Table,
    /// The table, and its entries that have lines to send; none once they are all sent.
    filling: Option<(Arc<Table>, Range<usize>)>,
    /// The next line of the first of those entries.
    line: usize,
    preview: Line,
}

impl Around {
    pub fn start(&mut self, table: Arc<Table>, entries: Range<usize>) {
        self.filling = Some((table, entries));
        self.line = 0;
    }

    pub fn stop(&mut self) {
        self.filling = None;
    }

    #[inline]
    pub fn is_filling(&self) -> bool {
        self.filling.is_some()
    }

    /// The text of the next object.
    pub fn upcoming(&mut self) -> Option<&[u8]> {
        let (table, entries) = self.filling.as_ref()?;
        self.preview.set_len(0);
        for part in parts(&self.halves, self.line, table.entry(entries.start)) {
            self.preview.push(part);
        }
        Some(self.preview.text())
    }

    /// Sends up to `limit` objects, and returns how many there were.
    pub fn send(&mut self, limit: u64, sink: &mut impl Sink) -> u64 {
        let Some((table, entries)) = &mut self.filling else {
            return 0;
        };
        let (lines, limit) = (
            self.halves.len() / 2,
            limit.try_into().unwrap_or(usize::MAX),
        );
        let mut sent = 0;
        if lines == 1 {
            sent = entries.len().min(limit);
            let now = entries.start..entries.start + sent;
            sink.block(self.halves.entry(0), table, now, self.halves.entry(1));
            entries.start += sent;
        }
        while sent < limit && entries.start < entries.end {
            let (entry, now) = (
                table.entry(entries.start),
                (lines - self.line).min(limit - sent),
            );
            for line in self.line..self.line + now {
                sink.joined(parts(&self.halves, line, entry));
            }
            (sent, self.line) = (sent + now, (self.line + now) % lines);
            entries.start += usize::from(self.line == 0);
        }
        if entries.start == entries.end {
            self.filling = None;
        }
        sent as u64
    }
}

#[inline(always)]
fn parts<'a>(halves: &'a Table, line: usize, entry: Padded<'a>) -> [Padded<'a>; 3] {
    [halves.entry(2 * line), entry, halves.entry(2 * line + 1)]
}
