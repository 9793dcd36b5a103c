//! The least words as a space. They are the objects of their class, so that counts them.

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;

use super::cursor::LeastWordCursor;
use super::order::LeastWords;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::Size;
use crate::base::object::Object;
use crate::base::token::{AtomId, Vocabulary};
use crate::language::expand::{Clauses, Sizes};
use crate::language::syntax::printed::Printed;
use crate::math::group::PermGroup;
use crate::series::analysis::Generating;
use crate::series::equations::Formula;
use crate::spaces::content::{Content, Share};
use crate::spaces::cursor::{Cursor, Setting};
use crate::spaces::grammar::Compiled;
use crate::spaces::space::{Drawer, Effort, Outline, Respelt, Space};

pub struct LeastWordSpace {
    words: Arc<LeastWords>,
    class: Arc<dyn Space>,
    compiled: Arc<Compiled>,
    content: Content,
}

impl LeastWordSpace {
    pub fn new(
        group: &Arc<PermGroup>,
        letters: Vec<AtomId>,
        class: Arc<dyn Space>,
        compiled: &Arc<Compiled>,
        content: Content,
    ) -> Self {
        let is_void = content.rules_out_words_of(&letters);
        let amount = |&letter| {
            if is_void {
                (0, 0)
            } else {
                content.range_of(letter).into_inner()
            }
        };
        let words = LeastWords {
            group: Arc::clone(group),
            amounts: letters.iter().map(amount).collect(),
            letters,
        };
        Self {
            words: Arc::new(words),
            class,
            compiled: Arc::clone(compiled),
            content,
        }
    }
}

impl Space for LeastWordSpace {
    fn vocabulary(&self) -> &Arc<Vocabulary> {
        self.class.vocabulary()
    }

    fn sizes(&self, clauses: &Clauses) -> Result<Option<Sizes>> {
        self.class.sizes(clauses)
    }

    fn all_sizes(&self, control: &Control) -> Result<Option<RangeInclusive<Size>>> {
        self.class.all_sizes(control)
    }

    fn size_bounds(&self) -> RangeInclusive<Size> {
        self.class.size_bounds()
    }

    fn is_labelled(&self) -> bool {
        false
    }

    fn counts(&self, sizes: RangeInclusive<Size>, control: &Control) -> Result<Vec<BigUint>> {
        self.class.counts(sizes, control)
    }

    fn effort(&self, size: Size) -> Effort {
        self.class.effort(size)
    }

    fn distribution(
        &self,
        by: &[AtomId],
        sizes: RangeInclusive<Size>,
        control: &Control,
    ) -> Result<Vec<Share>> {
        self.class.distribution(by, sizes, control)
    }

    fn cursor(self: Arc<Self>, setting: Setting) -> Box<dyn Cursor> {
        Box::new(LeastWordCursor::new(&self.words, setting))
    }

    fn rank(&self, text: &Printed, control: &Control) -> Result<(Size, BigUint)> {
        let word = self
            .words
            .word_of(&self.compiled.read(text, &self.content)?, control)?;
        let LeastWords { group, amounts, .. } = &*self.words;
        let total = || self.class.count(group.places, control);
        Ok((
            group.places,
            group.rank_by_walk(amounts, &word, total, control)?,
        ))
    }

    fn drawer(self: Arc<Self>, last: Size, control: &Control) -> Option<Box<dyn Drawer>> {
        let class = Arc::clone(&self.class).drawer(last, control)?;
        let control = control.clone();
        let respell = move |object: &Object| {
            let word = self.words.word_of(object, &control)?;
            Ok(Object::from_tokens(
                self.words.tokens(&word),
                &object.vocabulary,
            ))
        };
        Some(Box::new(Respelt { class, respell }))
    }

    fn equations(&self, _: &str, _: bool, _: &Control) -> Result<Vec<(String, Formula)>> {
        Err(Error::internal("gf takes no order"))
    }

    fn generating(&self, control: &Control) -> Result<Generating> {
        self.class.generating(control)
    }

    fn outline(&self) -> Outline<'_> {
        self.class.outline()
    }
}
