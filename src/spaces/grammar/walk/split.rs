//! Sharing out labels between two leaves, as bits.
//!
//! A set of labels is one word, and its text is a few entries of a table that has every subset of
//! each eight labels.

use super::library::{Library, Step};
use super::walker::{Walker, Written};
use crate::base::text::{Line, Padded};
use crate::spaces::sink::Sink;
use crate::spaces::table::Table;

/// With fewer labels to share, the table of subsets does not pay. Speed only.
const FEWEST_LABELS: u32 = 8;

fn bits_of(labels: &[u32]) -> u64 {
    labels.iter().fold(0, |bits, label| bits | 1 << label)
}

fn labels_of(mut bits: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let label = (bits != 0).then(|| bits.trailing_zeros());
        bits &= bits.wrapping_sub(1);
        label
    })
}

/// The next subset of `all` with as many labels, in lexicographic order.
#[inline(always)]
fn next_bits(chosen: u64, all: u64) -> Option<u64> {
    let below_greatest_unused = (1 << (all & !chosen).checked_ilog2()?) - 1;
    let moved = 1u64 << (chosen & below_greatest_unused).checked_ilog2()?;
    let (mut next, mut later) = (chosen & (moved - 1), all & !(2 * moved - 1));
    let mut to_place = chosen & !(moved - 1);
    while to_place != 0 {
        next |= later & later.wrapping_neg();
        later &= later - 1;
        to_place &= to_place - 1;
    }
    Some(next)
}

/// Writes some labels, each after a separator but the first.
#[inline(always)]
fn write_labels(subsets: &Table, bits: u64, mut skipped: usize, line: &mut Line) {
    for eight in bits.trailing_zeros() / 8..=bits.ilog2() / 8 {
        let Padded { bytes, len } =
            subsets.entry((256 * eight + u32::from((bits >> (8 * eight)) as u8)) as usize);
        line.push(Padded {
            bytes: &bytes[skipped..],
            len: len - skipped,
        });
        skipped = 0;
    }
}

impl Library {
    /// Makes the texts of the subsets of an atom's labels, up to one that it has been written with.
    fn add_label_subsets(&mut self, atom: usize, largest: u32) {
        self.label_subsets
            .resize_with(self.labelled_atoms.len(), Table::default);
        let (subsets, texts) = (&mut self.label_subsets[atom], &self.labelled_atoms[atom].1);
        for entry in subsets.len()..256 * (largest as usize / 8 + 1) {
            let labels = labels_of((entry as u64 % 256) << (entry / 256 * 8));
            subsets.push_parts(labels.map(|label| texts.entry(label as usize)));
        }
    }
}

impl Walker {
    /// Sends up to `limit` of the later choices of a step whose head and tail have one leaf each,
    /// and stays at the last one sent. None if the labels are too few or too large.
    pub(super) fn sweep_two_leaves(
        &mut self,
        library: &mut Library,
        (step, offset): (Step, u32),
        [head, tail]: [Written; 2],
        limit: u64,
        sink: &mut impl Sink,
    ) -> Option<u64> {
        let (fixed, shared) =
            self.labels[offset as usize..].split_at_mut(step.split.fixed as usize);
        let shared = &mut shared[..step.split.among as usize];
        let largest = shared.iter().copied().max()?;
        if step.split.among < FEWEST_LABELS
            || largest >= u64::BITS
            || library.labels(head.state) != step.head_labels
        {
            return None;
        }
        let leaf_of = |written: Written| Some(library.looks[written.state as usize].as_ref()?.leaf);
        let leaves = [leaf_of(head)?, leaf_of(tail)?];
        for leaf in leaves {
            library.add_labels(leaf.atom, largest | 7);
            library.add_label_subsets(leaf.atom, largest);
        }
        let (fixed, all) = (bits_of(fixed), bits_of(shared));
        let mut chosen = bits_of(&shared[..step.split.chosen as usize]);
        let mut line = std::mem::replace(&mut library.scratch, Line::NONE);
        let length = |text| library.text(text).len;
        let start = head.start + length(leaves[0].opening);
        let between = self.line.part(
            head.end - length(leaves[0].closing),
            tail.start + length(leaves[1].opening),
        );
        let after = self
            .line
            .part(tail.end - length(leaves[1].closing), self.line.len());
        let [first, second] = leaves.map(|leaf| &library.label_subsets[leaf.atom]);
        let separator = length(library.separator);
        line.set_len(0);
        line.push(self.line.part(0, start));
        let mut sent = 0;
        while sent < limit
            && let Some(next) = next_bits(chosen, all)
        {
            chosen = next;
            line.set_len(start);
            write_labels(first, fixed | chosen, separator, &mut line);
            line.push(between);
            write_labels(second, all & !chosen, separator, &mut line);
            line.push(after);
            sink.one(line.whole());
            sent += 1;
        }
        library.scratch = line;
        for (place, label) in shared
            .iter_mut()
            .zip(labels_of(chosen).chain(labels_of(all & !chosen)))
        {
            *place = label;
        }
        Some(sent)
    }
}
