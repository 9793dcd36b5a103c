//! The words under some rules, and what is kept of them between one question and the next.

use std::sync::{Arc, Mutex, Once, PoisonError};

use rustc_hash::FxHashMap;

use super::paths::PathTable;
use super::rules::{Letter, Rules};
use super::survey::WordsOfSize;
use super::symmetry;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::{self, Size};
use crate::base::object::Object;
use crate::base::token::Token;

pub struct Words {
    pub rules: Arc<Rules>,
    lengths: Mutex<FxHashMap<Size, Arc<WordsOfSize>>>,
    /// For sequences: the table of the last length that was ranked.
    pub(super) table: Mutex<Option<Arc<PathTable>>>,
    /// The user is told once that the search stands in for a table.
    pub(super) fallback_note: Once,
}

impl Words {
    pub fn new(rules: Rules) -> Self {
        Self {
            rules: Arc::new(rules),
            lengths: Mutex::default(),
            table: Mutex::default(),
            fallback_note: Once::new(),
        }
    }

    /// The search for one length.
    pub fn length(&self, size: Size, control: &Control) -> Result<Arc<WordsOfSize>> {
        if size > limits::WORD_LENGTH && self.rules.necklace.is_some() {
            return Err(Error::limit(format!(
                "a search on words of size {size} is past the limit of {}",
                limits::WORD_LENGTH
            ))
            .help("ask for a smaller size"));
        }
        let mut lengths = self.lengths.lock().unwrap_or_else(PoisonError::into_inner);
        if !lengths.contains_key(&size) {
            let length = WordsOfSize::new(&self.rules, size, control)?;
            lengths.retain(|_, length| length.is_surveyed());
            lengths.insert(size, Arc::new(length));
        }
        Ok(Arc::clone(&lengths[&size]))
    }

    /// The letters of an object of the underlying class, in the form that represents it.
    pub fn representative(&self, object: &Object, control: &Control) -> Result<Vec<Letter>> {
        symmetry::least_image(&self.rules, &self.rules.word_of(object), control)
    }

    pub fn object(&self, word: &[Letter]) -> Object {
        let rules = &self.rules;
        let kind = rules.kind;
        if rules.is_number {
            return Object::from_tokens([Token::Run(kind, word.len() as u32)], &rules.vocabulary);
        }
        let atoms = word
            .iter()
            .map(|&letter| Token::Atom(rules.letters[letter as usize]));
        Object::from_tokens(
            [Token::Open(kind)]
                .into_iter()
                .chain(atoms)
                .chain([Token::Close(kind)]),
            &rules.vocabulary,
        )
    }
}
