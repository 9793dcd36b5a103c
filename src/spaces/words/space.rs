//! A class of words under the clauses on words, as a space.

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;

use super::cursor::WordCursor;
use super::drawing::WordDrawer;
use super::language::Words;
use super::rules::Rules;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::{self, Size};
use crate::base::object::Object;
use crate::base::token::{AtomId, Vocabulary};
use crate::language::expand::{Clauses, Sizes, Spread};
use crate::language::syntax::printed::Printed;
use crate::math::exact::Poly;
use crate::series::analysis::Generating;
use crate::series::equations::{Formula, equations};
use crate::spaces::content::{Content, Share};
use crate::spaces::cursor::{Cursor, Setting};
use crate::spaces::grammar::Compiled;
use crate::spaces::space::{Drawer, Effort, Outline, Respelt, Space, generating_polynomial};

pub struct WordSpace {
    words: Arc<Words>,
    /// The class that the words come from.
    class: Arc<dyn Space>,
    compiled: Arc<Compiled>,
    content: Content,
}

impl WordSpace {
    pub fn new(
        rules: Rules,
        class: Arc<dyn Space>,
        compiled: &Arc<Compiled>,
        content: Content,
    ) -> Self {
        Self {
            words: Arc::new(Words::new(rules)),
            class,
            compiled: Arc::clone(compiled),
            content,
        }
    }

    /// Whether these are the objects of the class, at most in another order.
    fn is_whole_class(&self) -> bool {
        self.words.rules.keeps_all() || self.words.rules.is_void
    }
}

impl Space for WordSpace {
    fn vocabulary(&self) -> &Arc<Vocabulary> {
        self.class.vocabulary()
    }

    fn sizes(&self, clauses: &Clauses) -> Result<Option<Sizes>> {
        let rules = &self.words.rules;
        let sizes = match rules.fixed_size() {
            Some(size) if clauses.size.is_none() => Sizes::one(limits::check_size(size.into())?),
            _ => match self.class.sizes(clauses)? {
                Some(sizes) => sizes,
                None => return Ok(None),
            },
        };
        let size = *sizes.range.start();
        if let Some(columns) = &clauses.columns
            && sizes.spread == Spread::One
            && let Some(reason) = rules.columns_misfit(size)
        {
            let mut error = Error::input(format!("the columns do not add up to size {size}"))
                .at(&columns.span, reason);
            if let Some(asked) = &clauses.size {
                error = error.at(&asked.span, "but this is asked for");
            }
            let help = "correct the size or the numbers; if the columns name every atom, the size \
                        can be left out";
            return Err(error.help(help));
        }
        Ok(Some(sizes))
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
        if self.is_whole_class() {
            return self.class.counts(sizes, control);
        }
        self.words.counts(sizes, control)
    }

    fn effort(&self, _: Size) -> Effort {
        if self.words.rules.needs_search() && !self.is_whole_class() {
            Effort::Search
        } else {
            Effort::Calculation
        }
    }

    fn distribution(
        &self,
        by: &[AtomId],
        sizes: RangeInclusive<Size>,
        control: &Control,
    ) -> Result<Vec<Share>> {
        // The words have no content that the class lacks.
        let of_class = || self.class.distribution(by, sizes.clone(), control);
        if self.is_whole_class() {
            return of_class();
        }
        let letters: Vec<_> = by
            .iter()
            .map(|&atom| self.words.rules.letter_of(atom))
            .collect();
        self.words
            .distribution(&letters, sizes.clone(), of_class, control)
    }

    fn cursor(self: Arc<Self>, setting: Setting) -> Box<dyn Cursor> {
        if self.words.rules.is_void {
            return Arc::clone(&self.class).cursor(setting);
        }
        Box::new(WordCursor::new(&self.words, setting))
    }

    fn prepare_seeks(&self, size: Size, control: &Control) -> Result<()> {
        if self.words.rules.is_void {
            return Ok(());
        }
        self.words.prepare_seeks(size, control)
    }

    fn rank(&self, text: &Printed, control: &Control) -> Result<(Size, BigUint)> {
        let word = self
            .words
            .representative(&self.compiled.read(text, &self.content)?, control)?;
        let Some(rank) = self.words.rank(&word, control)? else {
            return Err(Error::input("the clauses rule this word out")
                .at(&text.nodes[0].span, "it breaks runs, avoid or columns")
                .help("list a few words with the same clauses to see those that are allowed"));
        };
        Ok((word.len() as Size, rank))
    }

    fn drawer(self: Arc<Self>, last: Size, control: &Control) -> Option<Box<dyn Drawer>> {
        if !self.is_whole_class() {
            return Some(Box::new(WordDrawer::new(&self.words, control)));
        }
        let class = Arc::clone(&self.class).drawer(last, control)?;
        let control = control.clone();
        let respell = move |object: &Object| {
            let word = self.words.representative(object, &control)?;
            Ok(self.words.object(&word))
        };
        Some(Box::new(Respelt { class, respell }))
    }

    fn equations(
        &self,
        prefix: &str,
        _: bool,
        control: &Control,
    ) -> Result<Vec<(String, Formula)>> {
        let (name, _) = equations(&self.compiled.grammar, prefix, false).swap_remove(0);
        let function = if self.words.rules.is_void {
            Formula::Integer(BigUint::ZERO)
        } else {
            let function = self.words.rational_function(control)?;
            Formula::polynomial(function.numerator) / Formula::polynomial(function.denominator)
        };
        Ok(vec![(name, function)])
    }

    fn generating(&self, control: &Control) -> Result<Generating> {
        let rules = &self.words.rules;
        if rules.is_void {
            Ok(Generating::Rational(Poly::default().into()))
        } else if rules.is_rational() {
            Ok(Generating::Rational(
                self.words.rational_function(control)?.into(),
            ))
        } else if self.is_whole_class() {
            self.class.generating(control)
        } else {
            generating_polynomial(self, control)
        }
    }

    fn constraints(&self) -> Option<&Rules> {
        Some(&self.words.rules)
    }

    fn outline(&self) -> Outline<'_> {
        let rules = &self.words.rules;
        if rules.has_columns() {
            Outline::Rows(rules.width)
        } else {
            self.class.outline()
        }
    }
}
