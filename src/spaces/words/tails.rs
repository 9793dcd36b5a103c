//! Listing words a block at a time: the search stops at each *stem*, and the texts of its endings
//! come from a table that many stems share.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::problem::Problem;
use super::search::Search;
use crate::base::control::{Control, FastPath};
use crate::base::error::Result;
use crate::base::text::Padded;
use crate::spaces::sink::Sink;
use crate::spaces::spelling::Spelling;
use crate::spaces::table::Table;

/// The most endings and letters of a tail, and the bytes of all the tables. Speed only.
const MOST_ENDINGS: u64 = 1024;
const LONGEST_TAIL: usize = 24;
const KEPT_BYTES: usize = 4 << 20;

pub struct WordTails {
    /// The lengths of the words, and of their stems.
    pub length: usize,
    depth: usize,
    /// The first is for a stem that a seek has landed in.
    tables: Vec<Table>,
    places: FxHashMap<Vec<u32>, usize>,
    bytes: usize,
    key: Vec<u32>,
    /// The table of the stem in hand, and its entries that are still to be sent.
    block: (usize, Range<usize>),
    /// The first place of the stem that is not spelt.
    changed: usize,
    is_inside_stem: bool,
}

/// The longest tail for which no state has too many endings. A cycle's tables depend on its first
/// letters, so it needs a longer stem to use them often.
fn tail_length(problem: &Problem) -> usize {
    let share = if problem.rules.necklace.is_some() {
        3
    } else {
        2
    };
    problem
        .automaton
        .longest_with(MOST_ENDINGS, LONGEST_TAIL.min(problem.length / share))
}

impl WordTails {
    /// None where the endings depend on the whole stem, or are too many.
    pub fn new(problem: &Problem, control: &Control) -> Option<Self> {
        let rules = &problem.rules;
        let probes = rules.necklace.is_some() && !rules.groups.is_empty();
        let depends_on_all = probes || rules.mirror.is_some() || rules.has_columns();
        if depends_on_all || rules.is_number || !control.allows(FastPath::Tails) {
            return None;
        }
        let tail = tail_length(problem);
        (tail > 0).then(|| Self {
            length: problem.length,
            depth: problem.length - tail,
            tables: vec![Table::default()],
            places: FxHashMap::default(),
            bytes: 0,
            key: Vec::new(),
            block: (0, 0..0),
            changed: 0,
            is_inside_stem: false,
        })
    }

    /// Starts on a new search.
    pub fn restart(&mut self, search: &Search) {
        self.block = (0, 0..0);
        self.changed = 0;
        self.is_inside_stem = search.is_past(self.depth);
    }

    fn endings(
        &self,
        search: &mut Search,
        spelling: &Spelling,
        control: &Control,
    ) -> Result<Table> {
        let mut table = Table::default();
        search.finish_stem(self.depth, control, |rest| {
            table.push_written(|line| spelling.write_rest(rest, line));
        })?;
        Ok(table)
    }

    /// Goes to the next stem and returns its table; none at the end.
    fn next_table(
        &mut self,
        search: &mut Search,
        spelling: &Spelling,
        control: &Control,
    ) -> Result<Option<usize>> {
        if std::mem::take(&mut self.is_inside_stem) {
            self.tables[0] = self.endings(search, spelling, control)?;
            return Ok(Some(0));
        }
        let Some(changed) = search.next_stem(self.depth, control)? else {
            return Ok(None);
        };
        self.changed = self.changed.min(changed);
        search.describe_stem(&mut self.key);
        if let Some(&place) = self.places.get(&self.key) {
            return Ok(Some(place));
        }
        if self.bytes > KEPT_BYTES {
            self.tables.truncate(1);
            self.places.clear();
            self.bytes = 0;
        }
        let mut table = self.endings(search, spelling, control)?;
        self.bytes += table.shrink() + 4 * self.key.len();
        self.places.insert(self.key.clone(), self.tables.len());
        self.tables.push(table);
        Ok(Some(self.tables.len() - 1))
    }

    /// Sends up to `limit` words, and returns how many there were.
    pub fn emit(
        &mut self,
        search: &mut Search,
        spelling: &mut Spelling,
        limit: u64,
        sink: &mut impl Sink,
        control: &Control,
    ) -> Result<u64> {
        let mut sent = 0;
        while sent < limit {
            let (table, entries) = &mut self.block;
            if entries.start == entries.end {
                match self.next_table(search, spelling, control)? {
                    Some(table) => self.block = (table, 0..self.tables[table].len()),
                    None => break,
                }
                continue;
            }
            let now = (limit - sent).min(entries.len() as u64) as usize;
            let stem = spelling.spell_start(&search.word()[..self.depth], self.changed);
            let first = entries.start;
            sink.block(
                stem,
                &self.tables[*table],
                first..first + now,
                Padded::EMPTY,
            );
            self.changed = self.depth;
            entries.start += now;
            sent += now as u64;
        }
        Ok(sent)
    }
}
