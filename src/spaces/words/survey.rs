//! The search for one length, cut into parts: their numbers of words, and ranks by walking.

use std::sync::{Arc, OnceLock};

use super::problem::Problem;
use super::rules::{Letter, Rules};
use super::search::Search;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;

/// The search is cut into at least this many parts, if it has them. Speed only.
const PARTS: usize = 200;
/// Words walked before it is clear that a rank is not near the start. Speed only.
pub const QUICK_WALK: u64 = 1 << 12;

/// The words of one length.
pub struct WordsOfSize {
    pub problem: Arc<Problem>,
    /// The depth of the cut, and the prefixes there.
    cut: OnceLock<(usize, Vec<Vec<Letter>>)>,
    /// The number of words in each part.
    survey: OnceLock<Vec<u64>>,
}

impl WordsOfSize {
    pub fn new(rules: &Arc<Rules>, size: Size, control: &Control) -> Result<Self> {
        Ok(Self {
            problem: Arc::new(Problem::new(rules, size as usize, control)?),
            cut: OnceLock::new(),
            survey: OnceLock::new(),
        })
    }

    pub fn is_surveyed(&self) -> bool {
        self.survey.get().is_some()
    }

    /// The prefix of the part that holds a rank, and the rank inside it; none past the end. Before
    /// a survey, the whole search is one part.
    fn locate(&self, mut rank: u64) -> Option<(&[Letter], u64)> {
        let (Some((_, prefixes)), Some(survey)) = (self.cut.get(), self.survey.get()) else {
            return Some((&[], rank));
        };
        for (prefix, &words) in prefixes.iter().zip(survey) {
            if rank < words {
                return Some((prefix, rank));
            }
            rank -= words;
        }
        None
    }

    /// A search whose next word is the first with this prefix, and which goes on past them.
    pub fn search_from(&self, prefix: &[Letter]) -> Search {
        let mut search = Search::within(&self.problem, prefix);
        search.release();
        search
    }

    /// A search whose next word has this rank; none if that is known to be past the end.
    pub fn walk_to(&self, rank: u64, control: &Control) -> Result<Option<Search>> {
        let Some((prefix, mut left)) = self.locate(rank) else {
            return Ok(None);
        };
        let mut search = self.search_from(prefix);
        let _task = (left > QUICK_WALK).then(|| control.task(left, false));
        while left > QUICK_WALK && search.skip(QUICK_WALK, control)? == QUICK_WALK {
            control.advance(QUICK_WALK);
            left -= QUICK_WALK;
        }
        search.skip(left, control)?;
        Ok(Some(search))
    }

    pub fn cut(&self, control: &Control) -> Result<&(usize, Vec<Vec<Letter>>)> {
        if let Some(cut) = self.cut.get() {
            return Ok(cut);
        }
        let mut depth = 0;
        let mut prefixes = vec![Vec::new()];
        while prefixes.len() < PARTS && depth + 1 < self.problem.length.min(PARTS) {
            depth += 1;
            let mut search = Search::new(&self.problem);
            prefixes.clear();
            while search.next_prefix(depth, control)? {
                prefixes.push(search.word()[..depth].to_vec());
            }
        }
        Ok(self.cut.get_or_init(|| (depth, prefixes)))
    }

    /// The numbers of words in the first so many parts.
    fn count_parts(&self, parts: usize, control: &Control) -> Result<Vec<u64>> {
        let prefixes = &self.cut(control)?.1[..parts];
        let _task = control.task(parts as u64, false);
        let is_large =
            self.problem.length as f64 * (self.problem.rules.letters.len() as f64).log2() > 18.0;
        control.map(prefixes, is_large, |prefix| {
            let count = Search::within(&self.problem, prefix).skip(u64::MAX, control)?;
            control.advance(1);
            Ok(count)
        })
    }

    /// Counts every part, so that each later walk stays inside one; returns the total.
    pub fn survey(&self, control: &Control) -> Result<u64> {
        if let Some(survey) = self.survey.get() {
            return Ok(survey.iter().sum());
        }
        let survey = self.count_parts(self.cut(control)?.1.len(), control)?;
        Ok(self.survey.get_or_init(|| survey).iter().sum())
    }

    /// Whether the search finds this word.
    pub fn has(&self, word: &[Letter], control: &Control) -> Result<bool> {
        Ok(Search::within(&self.problem, word).skip(1, control)? == 1)
    }

    /// The place of a word among those with a prefix, if it is below `most`.
    pub fn place_in(
        &self,
        prefix: &[Letter],
        word: &[Letter],
        most: u64,
        control: &Control,
    ) -> Result<Option<u64>> {
        let mut search = Search::within(&self.problem, prefix);
        let mut place = 0;
        while place < most && search.next_word(control)?.is_some() {
            if search.word() == word {
                return Ok(Some(place));
            }
            place += 1;
        }
        Ok(None)
    }

    /// The rank of a word that the search finds. The parts before its own are counted on threads.
    pub fn rank(&self, word: &[Letter], control: &Control) -> Result<Option<u64>> {
        let (depth, prefixes) = self.cut(control)?;
        let part = prefixes.partition_point(|prefix| prefix[..] < word[..*depth]);
        let before: u64 = self.count_parts(part, control)?.iter().sum();
        let inside = self.place_in(&word[..*depth], word, u64::MAX, control)?;
        Ok(inside.map(|inside| before + inside))
    }
}
