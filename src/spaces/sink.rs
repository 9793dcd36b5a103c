//! Where objects go: one at a time, or a block that differs in one table entry.

use std::ops::Range;

use super::table::Table;
use crate::base::text::{Line, Padded, SLACK};

pub trait Sink {
    fn one(&mut self, line: Padded);

    /// The objects `prefix`, entry, `suffix`, for each of the entries.
    fn block(&mut self, prefix: Padded, table: &Table, entries: Range<usize>, suffix: Padded);

    /// The same for some of the entries, in any order.
    fn picked(&mut self, prefix: Padded, table: &Table, entries: &[u32], suffix: Padded) {
        for &index in entries {
            self.joined([prefix, table.entry(index as usize), suffix]);
        }
    }

    /// One object, in parts.
    fn joined(&mut self, parts: [Padded; 3]);
}

/// The texts of objects, one after another.
#[derive(Default)]
pub struct Lines {
    pub text: Line,
    /// What stands between two entries of a block: one object's suffix and the next one's prefix.
    gap: Line,
    vectors: pulp::Arch,
}

/// The widest gap that is copied in a move of fixed width.
const WIDEST_GAP: usize = 256;

impl Sink for Lines {
    #[inline(always)]
    fn one(&mut self, line: Padded) {
        self.text.push(line);
    }

    #[inline(always)]
    fn joined(&mut self, parts: [Padded; 3]) {
        let mut end = self.text.len();
        let bytes = self.text.room(parts[0].len + parts[1].len + parts[2].len);
        for part in parts {
            part.copy_to(&mut bytes[end..]);
            end += part.len;
        }
        self.text.set_len(end);
    }

    #[inline]
    fn block(&mut self, prefix: Padded, table: &Table, entries: Range<usize>, suffix: Padded) {
        let starts = &table.layout().1[entries.start..=entries.end];
        self.copy(
            prefix,
            table,
            starts.windows(2).map(|pair| [pair[0], pair[1]]),
            suffix,
        );
    }

    #[inline]
    fn picked(&mut self, prefix: Padded, table: &Table, entries: &[u32], suffix: Padded) {
        let (_, starts, _) = table.layout();
        let bounds = |&index: &u32| [starts[index as usize], starts[index as usize + 1]];
        self.copy(prefix, table, entries.iter().map(bounds), suffix);
    }
}

/// Where each of some entries starts and ends in its table's text.
trait EntryBounds: ExactSizeIterator<Item = [u32; 2]> {}

impl<I: ExactSizeIterator<Item = [u32; 2]>> EntryBounds for I {}

impl Lines {
    #[inline(always)]
    fn copy(&mut self, prefix: Padded, table: &Table, entries: impl EntryBounds, suffix: Padded) {
        let (bytes, _, widest) = table.layout();
        let gap_len = suffix.len + prefix.len;
        if entries.len() < 4 || gap_len > WIDEST_GAP || widest > SLACK {
            for [start, end] in entries {
                let entry = Padded {
                    bytes: &bytes[start as usize..],
                    len: (end - start) as usize,
                };
                self.joined([prefix, entry, suffix]);
            }
            return;
        }
        self.gap.set_len(0);
        self.gap.push(suffix);
        self.gap.push(prefix);
        self.text.push(prefix);
        let end = self.text.len();
        let out = &mut self
            .text
            .room(entries.len() * (widest + gap_len) + WIDEST_GAP)[end..];
        let gap = self.gap.whole();
        let written = self.vectors.dispatch(BlockCopy {
            out,
            bytes,
            entries,
            gap,
            widest,
        });
        self.text.set_len(end + written - prefix.len);
    }
}

/// The copying of one block, which is compiled for each width of vector.
struct BlockCopy<'a, I> {
    out: &'a mut [u8],
    bytes: &'a [u8],
    entries: I,
    gap: Padded<'a>,
    widest: usize,
}

impl<I: EntryBounds> pulp::WithSimd for BlockCopy<'_, I> {
    type Output = usize;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> usize {
        let Self {
            out,
            bytes,
            entries,
            gap,
            widest,
        } = self;
        match widest {
            0..=32 => copy_entries::<32>(out, bytes, entries, gap),
            33..=64 => copy_entries::<64>(out, bytes, entries, gap),
            _ => copy_entries::<SLACK>(out, bytes, entries, gap),
        }
    }
}

#[inline(always)]
fn copy_entries<const ENTRY: usize>(
    out: &mut [u8],
    bytes: &[u8],
    entries: impl EntryBounds,
    gap: Padded,
) -> usize {
    match gap.len {
        0..=32 => copy_fixed::<ENTRY, 32>(out, bytes, entries, gap),
        33..=64 => copy_fixed::<ENTRY, 64>(out, bytes, entries, gap),
        65..=96 => copy_fixed::<ENTRY, 96>(out, bytes, entries, gap),
        97..=128 => copy_fixed::<ENTRY, 128>(out, bytes, entries, gap),
        _ => copy_fixed::<ENTRY, WIDEST_GAP>(out, bytes, entries, gap),
    }
}

/// The inner loop of printing. Each copy has a fixed width and runs over; the next one covers the excess.
#[inline(always)]
fn copy_fixed<const ENTRY: usize, const GAP: usize>(
    out: &mut [u8],
    bytes: &[u8],
    entries: impl EntryBounds,
    gap: Padded,
) -> usize {
    let mut between = [0; GAP];
    between.copy_from_slice(&gap.bytes[..GAP]);
    let mut end = 0;
    for pair in entries {
        let start = pair[0] as usize;
        out[end..end + ENTRY].copy_from_slice(&bytes[start..start + ENTRY]);
        end += pair[1] as usize - start;
        out[end..end + GAP].copy_from_slice(&between);
        end += gap.len;
    }
    end
}

/// Builds each object in turn in one buffer, and lends it to a function.
pub struct Visit<F> {
    line: Line,
    visit: F,
}

impl<F: FnMut(&[u8])> Visit<F> {
    pub fn new(visit: F) -> Self {
        Self {
            line: Line::default(),
            visit,
        }
    }
}

impl<F: FnMut(&[u8])> Sink for Visit<F> {
    #[inline(always)]
    fn one(&mut self, line: Padded) {
        (self.visit)(line.text());
    }

    #[inline(always)]
    fn joined(&mut self, parts: [Padded; 3]) {
        self.line.set_len(0);
        for part in parts {
            self.line.push(part);
        }
        (self.visit)(self.line.text());
    }

    #[inline]
    fn block(&mut self, prefix: Padded, table: &Table, entries: Range<usize>, suffix: Padded) {
        let (bytes, starts, widest) = table.layout();
        self.line.set_len(0);
        self.line.push(prefix);
        let line = self.line.room(widest + suffix.len);
        let entries = starts[entries.start..=entries.end].windows(2);
        let entries = entries.map(|pair| Padded {
            bytes: &bytes[pair[0] as usize..],
            len: (pair[1] - pair[0]) as usize,
        });
        if widest <= 32 && suffix.len <= 16 {
            lend_fixed::<32>(line, prefix.len, entries, suffix, &mut self.visit);
        } else if widest <= 64 && suffix.len <= 16 {
            lend_fixed::<64>(line, prefix.len, entries, suffix, &mut self.visit);
        } else if widest <= SLACK && suffix.len <= 16 {
            lend_fixed::<SLACK>(line, prefix.len, entries, suffix, &mut self.visit);
        } else {
            for entry in entries {
                entry.copy_to(&mut line[prefix.len..]);
                suffix.copy_to(&mut line[prefix.len + entry.len..]);
                (self.visit)(&line[..prefix.len + entry.len + suffix.len]);
            }
        }
    }
}

/// The inner loop of walking: each entry and the suffix go after the prefix, in copies of fixed width.
#[inline(always)]
fn lend_fixed<'a, const ENTRY: usize>(
    line: &mut [u8],
    prefix: usize,
    entries: impl Iterator<Item = Padded<'a>>,
    suffix: Padded,
    visit: &mut impl FnMut(&[u8]),
) {
    let mut after = [0; 16];
    after.copy_from_slice(&suffix.bytes[..16]);
    for entry in entries {
        line[prefix..][..ENTRY].copy_from_slice(&entry.bytes[..ENTRY]);
        if suffix.len > 0 {
            line[prefix + entry.len..][..16].copy_from_slice(&after);
        }
        visit(&line[..prefix + entry.len + suffix.len]);
    }
}

impl Sink for Table {
    fn one(&mut self, line: Padded) {
        self.push_parts([line]);
    }

    fn joined(&mut self, parts: [Padded; 3]) {
        self.push_parts(parts);
    }

    fn block(
        &mut self,
        prefix: Padded,
        table: &Table,
        entries: std::ops::Range<usize>,
        suffix: Padded,
    ) {
        for index in entries {
            self.push_parts([prefix, table.entry(index), suffix]);
        }
    }
}
