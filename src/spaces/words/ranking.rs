//! From a word to its rank and back: by counting where the rules allow it, and else by walking.

use std::sync::{Arc, PoisonError};

use num_bigint::BigUint;

use super::forecast::PREFIX_SECONDS;
use super::language::Words;
use super::paths::{PathTable, Purpose};
use super::rules::Letter;
use super::search::Search;
use super::survey::QUICK_WALK;
use crate::base::constructor::Necklace;
use crate::base::control::{Control, FastPath};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::{self, Size};
use crate::math::necklace::NecklaceDictionary;
use crate::math::numbers::{multinomial, saturate};
use crate::math::subsets::{rank_permutation, unrank_permutation};

/// Words walked for a rank before the search is cut into parts. Speed only.
const EARLY_WORDS: u64 = QUICK_WALK << 8;

/// A way to rank the words of one length without walking them.
enum WordRanker {
    Sequences(Arc<PathTable>),
    /// All the sequences of this content.
    Shuffles(Vec<u32>),
    /// With their number.
    Necklaces(NecklaceDictionary, BigUint),
}

impl WordRanker {
    fn rank(&self, word: &[Letter], control: &Control) -> Result<Option<BigUint>> {
        match self {
            Self::Sequences(table) => table.rank(word, control),
            Self::Shuffles(_) => rank_permutation(word, control).map(Some),
            Self::Necklaces(dictionary, total) => dictionary.rank(word, total, control).map(Some),
        }
    }

    /// None past the end.
    fn unrank(&self, rank: &BigUint, control: &Control) -> Result<Option<Vec<Letter>>> {
        Ok(Some(match self {
            Self::Sequences(table) if rank < table.words() => {
                table.unrank(rank.clone(), control)?
            }
            Self::Shuffles(content) if *rank < multinomial(content.iter().copied()) => {
                unrank_permutation(content, rank.clone(), control)?
            }
            Self::Necklaces(dictionary, total) if rank < total => {
                dictionary.unrank(rank, total, control)?
            }
            _ => return Ok(None),
        }))
    }
}

fn check_walk(words: &BigUint, control: &Control) -> Result<()> {
    let most = control.longest_walk(limits::WORDS_WALKED);
    if saturate(words) <= most {
        return Ok(());
    }
    let message = format!("this would walk more words than the limit of {most}");
    let help = "these ranks are found by walking; those of a Seq without columns are quick, as are \
                those of a Cycle or Lyndon under order lex alone, and all without a clause on words";
    Err(Error::limit(message).help(help))
}

impl Words {
    /// Whether every rank is found by a table that grows only with the length.
    pub fn has_quick_ranks(&self) -> bool {
        let rules = &self.rules;
        rules.necklace.is_none() && !rules.needs_search() && !rules.has_content()
    }

    /// None if ranks are found by walking. A walk of so many words is the other choice, if that is
    /// known.
    fn ranker(
        &self,
        size: Size,
        walk: Option<u64>,
        control: &Control,
    ) -> Result<Option<WordRanker>> {
        let rules = &self.rules;
        if rules.needs_search() || !rules.allows_length(size) || !control.allows(FastPath::Paths) {
            return Ok(None);
        }
        let is_plain = rules.keeps_all() && !rules.has_constraints();
        match rules.necklace {
            Some(kind @ (Necklace::Plain | Necklace::Aperiodic)) if is_plain => {
                let dictionary = NecklaceDictionary {
                    kind,
                    letters: rules.letters.len() as u32,
                    length: size as usize,
                };
                let total = self.count(size, control)?;
                return Ok(Some(WordRanker::Necklaces(dictionary, total)));
            }
            Some(_) => return Ok(None),
            None => {}
        }
        if rules.keeps_all() && rules.lengths_of_content() == (size.into()..=size.into()) {
            let content = rules.bounds.iter().map(|range| *range.start());
            return Ok(Some(WordRanker::Shuffles(content.collect())));
        }
        Ok(self.table(size, walk, control)?.map(WordRanker::Sequences))
    }

    fn table(
        &self,
        size: Size,
        walk: Option<u64>,
        control: &Control,
    ) -> Result<Option<Arc<PathTable>>> {
        let mut kept = self.table.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(table) = kept.as_ref().filter(|table| table.length() == size) {
            return Ok(Some(Arc::clone(table)));
        }
        let walk = walk.filter(|&words| words <= control.longest_walk(limits::WORDS_WALKED));
        let plan = match walk {
            None => self.route(size..=size, &[], Purpose::Tables, control)?,
            Some(words) => match self.plan(size..=size, &[], Purpose::Tables, control) {
                Ok(plan) => (plan.seconds < words as f64 * PREFIX_SECONDS).then_some(plan),
                Err(refusal) if refusal.kind() == ErrorKind::Limit => None,
                Err(error) => return Err(error),
            },
        };
        let Some(plan) = plan else {
            return Ok(None);
        };
        *kept = None;
        *kept = plan.sequences(control)?.map(Arc::new);
        Ok(kept.clone())
    }

    /// A search whose next word has this rank; none if that is known to be past the end.
    pub fn seek(&self, size: Size, rank: &BigUint, control: &Control) -> Result<Option<Search>> {
        let length = self.length(size, control)?;
        let words = saturate(rank);
        if length.problem.is_void {
            return Ok(None);
        }
        // The first necklaces are walked in less time than their dictionary takes.
        let is_near = self.rules.necklace.is_some() && words < u64::from(size).pow(3) / 64;
        if words > 0
            && !is_near
            && let Some(ranker) = self.ranker(size, Some(words), control)?
        {
            let word = ranker.unrank(rank, control)?;
            return Ok(word.map(|word| length.search_from(&word)));
        }
        check_walk(rank, control)?;
        length.walk_to(words, control)
    }

    /// Fails if there are too many words to walk, where that is known without a walk.
    fn check_survey(&self, size: Size, control: &Control) -> Result<()> {
        if self.rules.needs_search() {
            return Ok(());
        }
        check_walk(&self.count(size, control)?, control)
    }

    /// Makes the table, or counts every part so that each later seek walks only one.
    pub fn prepare_seeks(&self, size: Size, control: &Control) -> Result<()> {
        if self.ranker(size, None, control)?.is_none() {
            self.check_survey(size, control)?;
            self.length(size, control)?.survey(control)?;
        }
        Ok(())
    }

    /// The rank of a representative; none if the clauses rule it out.
    pub fn rank(&self, word: &[Letter], control: &Control) -> Result<Option<BigUint>> {
        let size = word.len() as Size;
        let length = self.length(size, control)?;
        if !length.has(word, control)? {
            return Ok(None);
        }
        let refusal = match self.ranker(size, None, control) {
            Ok(Some(ranker)) => return ranker.rank(word, control),
            Ok(None) => None,
            Err(refusal) if refusal.kind() == ErrorKind::Limit => Some(refusal),
            Err(error) => return Err(error),
        };
        if let Some(early) = length.place_in(&[], word, EARLY_WORDS, control)? {
            return Ok(Some(early.into()));
        }
        if let Some(refusal) = refusal {
            return Err(refusal);
        }
        self.check_survey(size, control)?;
        Ok(length.rank(word, control)?.map(BigUint::from))
    }
}
