//! A place in the listing of words.

use std::sync::Arc;

use num_bigint::BigUint;

use super::language::Words;
use super::search::Search;
use super::survey::WordsOfSize;
use super::tails::WordTails;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::base::text::Line;
use crate::base::token::Token;
use crate::spaces::cursor::{Cursor, Destination, Emit, Setting};
use crate::spaces::sink::Sink;
use crate::spaces::spelling::{Spell, Spelling};

/// A part of a listing should hold no more words than this, so that threads do not wait for the
/// writer. Speed only.
const WORDS_IN_A_PART: u64 = 200_000;
const PART_LETTERS: usize = 200;

pub struct WordCursor {
    words: Arc<Words>,
    setting: Setting,
    spelling: Spelling,
    search: Option<Search>,
    tails: Option<WordTails>,
    /// Whether the spelling holds the word before the next.
    is_spelt: bool,
    /// A search that stops at each part, their depth, and the number of parts that it has given.
    scout: Option<(Search, usize, u64)>,
}

impl WordCursor {
    pub fn new(words: &Arc<Words>, setting: Setting) -> Self {
        let letters = words.rules.letters.iter().map(|&atom| Token::Atom(atom));
        Self {
            spelling: Spelling::flat(&setting.notation, words.rules.kind, letters, setting.ending),
            words: Arc::clone(words),
            setting,
            search: None,
            tails: None,
            is_spelt: false,
            scout: None,
        }
    }

    fn start(&mut self, search: Option<Search>) {
        self.is_spelt = false;
        self.search = search;
        let Some(search) = &self.search else {
            return;
        };
        let problem = search.problem();
        if self
            .tails
            .as_ref()
            .is_none_or(|tails| tails.length != problem.length)
        {
            self.tails = WordTails::new(problem, &self.setting.control);
        }
        if let Some(tails) = &mut self.tails {
            tails.restart(search);
        }
    }
}

fn depth_of_parts(length: &WordsOfSize, control: &Control) -> Result<usize> {
    let (problem, depth) = (&length.problem, length.cut(control)?.0);
    let rules = &problem.rules;
    // Under a content or columns, most deeper prefixes could have next to no words.
    if rules.has_columns() || rules.has_content() {
        return Ok(depth);
    }
    let free = problem
        .automaton
        .longest_with(WORDS_IN_A_PART, PART_LETTERS);
    Ok(depth.max(problem.length.saturating_sub(free)))
}

impl Cursor for WordCursor {
    fn seek(&mut self, size: Size, rank: &BigUint, control: &Control) -> Result<()> {
        self.start(self.words.seek(size, rank, control)?);
        Ok(())
    }

    fn has_parts(&self, _: Size) -> bool {
        !self.words.has_quick_ranks()
    }

    fn enter_part(&mut self, size: Size, part: u64) -> Result<bool> {
        let control = &self.setting.control;
        let length = self.words.length(size, control)?;
        self.scout
            .take_if(|(scout, _, given)| *given > part || scout.word().len() != size as usize);
        let (scout, depth, given) = match &mut self.scout {
            Some(scout) => scout,
            none => none.insert((
                Search::new(&length.problem),
                depth_of_parts(&length, control)?,
                0,
            )),
        };
        let depth = *depth;
        while *given <= part {
            if !scout.next_prefix(depth, control)? {
                return Ok(false);
            }
            *given += 1;
        }
        let search = Search::within(&length.problem, &scout.word()[..depth]);
        self.start(Some(search));
        Ok(true)
    }

    fn fingerprint(&mut self) -> Result<Option<Vec<u8>>> {
        Ok(None)
    }

    fn send(&mut self, limit: u64, destination: Destination) -> Result<u64> {
        destination.fill(self, limit)
    }

    fn setting(&self) -> &Setting {
        &self.setting
    }
}

impl Emit for WordCursor {
    fn emit(&mut self, limit: u64, sink: &mut impl Sink) -> Result<u64> {
        let Some(search) = &mut self.search else {
            return Ok(0);
        };
        if let Some(tails) = &mut self.tails {
            return tails.emit(
                search,
                &mut self.spelling,
                limit,
                sink,
                &self.setting.control,
            );
        }
        for sent in 0..limit {
            let Some(changed) = search.next_word(&self.setting.control)? else {
                return Ok(sent);
            };
            if self.words.rules.is_number {
                let number = Token::Run(self.words.rules.kind, search.word().len() as u32);
                let mut line = Line::default();
                line.push_bytes(&self.setting.notation.text(number));
                line.push_bytes(self.setting.ending);
                sink.one(line.whole());
            } else {
                let changed = if self.is_spelt { changed } else { 0 };
                self.is_spelt = true;
                sink.one(self.spelling.spell(search.word(), changed));
            }
        }
        Ok(limit)
    }
}
