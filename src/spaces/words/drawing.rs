//! Uniform words under the clauses on words: from the paths, or else by a walk to a random rank.

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::forecast::PREFIX_SECONDS;
use super::language::Words;
use super::paths::{PathDraws, Purpose};
use super::rules::Letter;
use super::symmetry::least_image;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::{self, Size};
use crate::base::object::Object;
use crate::math::numbers::{saturate, uniform_below};
use crate::spaces::space::{Drawer, Random};

/// A walk that takes longer is announced.
const SILENT_SECONDS: f64 = 2.0;
/// The tables of other sizes are dropped once they take this much. Speed only.
const KEPT_BYTES: f64 = 2e8;

pub struct WordDrawer {
    words: Arc<Words>,
    control: Control,
    /// For each size that has been drawn: its tables, or none if it is walked.
    methods: FxHashMap<Size, Option<PathDraws>>,
    bytes: f64,
}

impl WordDrawer {
    pub fn new(words: &Arc<Words>, control: &Control) -> Self {
        Self {
            words: Arc::clone(words),
            control: control.clone(),
            methods: FxHashMap::default(),
            bytes: 0.0,
        }
    }

    /// Refuses a walk that is too long, and announces a long one.
    fn check_walk(&self, sizes: RangeInclusive<Size>) -> Result<()> {
        let most = limits::WORDS_WALKED as f64;
        let prefixes = self.words.prefixes(sizes, most, &self.control)?;
        let help = "under columns and nowrap, a draw walks through all the words: add a constraint \
                    or ask for a smaller size, or take the first few with list";
        if prefixes > most {
            return Err(Error::limit(format!(
                "a uniform draw would search about {prefixes:.0e} steps or more, past the limit of \
                 {most:.0e}"
            ))
            .help(help));
        }
        let seconds = prefixes * PREFIX_SECONDS;
        if seconds > SILENT_SECONDS {
            let note =
                format!("a uniform draw must first search, for about {seconds:.0} s on one core");
            self.control.listener.warn(Error::warning(note).help(help));
        }
        Ok(())
    }

    fn add_method(&mut self, size: Size) -> Result<()> {
        if self.bytes > KEPT_BYTES {
            self.methods.clear();
            self.bytes = 0.0;
        }
        let control = &self.control;
        let mut method = None;
        if let Some(plan) = self
            .words
            .route(size..=size, &[], Purpose::Tables, control)?
        {
            self.bytes += plan.bytes;
            method = Some(PathDraws::new(&plan, size, control)?);
        }
        self.methods.insert(size, method);
        Ok(())
    }

    fn walk(&self, size: Size, random: &mut Random) -> Result<Vec<Letter>> {
        let control = &self.control;
        let length = self.words.length(size, control)?;
        let rank = uniform_below(&length.survey(control)?.into(), random);
        if let Some(mut search) = length.walk_to(saturate(&rank), control)?
            && search.next_word(control)?.is_some()
        {
            return Ok(search.word().to_vec());
        }
        Err(Error::internal("a rank below the count has no word"))
    }
}

impl Drawer for WordDrawer {
    fn prepare(&mut self, sizes: RangeInclusive<Size>) -> Result<()> {
        if self.words.rules.needs_search() {
            self.check_walk(sizes)
        } else {
            // The largest size is the one that a limit would refuse.
            self.add_method(*sizes.end())
        }
    }

    fn has_objects(&mut self, size: Size) -> Result<bool> {
        Ok(self.words.count(size, &self.control)? > BigUint::ZERO)
    }

    fn draw(&mut self, size: Size, random: &mut Random) -> Result<Object> {
        if !self.methods.contains_key(&size) {
            self.add_method(size)?;
        }
        let word = match &self.methods[&size] {
            Some(paths) => {
                let member = paths.draw(random, &self.control)?;
                least_image(&self.words.rules, &member, &self.control)?
            }
            None => self.walk(size, random)?,
        };
        Ok(self.words.object(&word))
    }
}
