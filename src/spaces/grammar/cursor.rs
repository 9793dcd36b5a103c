//! A place in the listing of a class.

use std::sync::Arc;

use num_bigint::BigUint;

use super::class::ClassSpace;
use super::walk::{Library, Walker};
use crate::base::constructor::Symmetry;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::language::spec::{Grammar, Production};
use crate::math::group::PermGroup;
use crate::math::numbers::{log2, multichoose};
use crate::spaces::cursor::{Cursor, Destination, Emit, Setting};
use crate::spaces::parts::PartCounter;
use crate::spaces::sink::Sink;

/// With so many places, one multiset may have too many orbits for a seek to walk them. Speed only.
const PLACES_FOR_PARTS: u32 = 12;

/// The same for the necklaces of an average multiset, and the size from which cycles of integers have so many.
const NECKLACES_FOR_PARTS: f64 = 2000.0;
const COMPOSITIONS_FOR_PARTS: Size = 28;

pub struct ClassCursor {
    space: ClassSpace,
    setting: Setting,
    /// It is for one size, and is made at the first seek.
    library: Option<(Size, Library)>,
    walker: Walker,
    parts: Option<PartCounter>,
}

impl ClassCursor {
    pub fn new(space: ClassSpace, setting: Setting) -> Self {
        Self {
            space,
            setting,
            library: None,
            walker: Walker::default(),
            parts: None,
        }
    }
}

impl Drop for ClassCursor {
    fn drop(&mut self) {
        if let Some((_, library)) = self.library.take() {
            self.space.compiled.keep_plan(library.plan);
        }
    }
}

/// Whether the class is cycles, each multiset of which has very many on average. Their ranks are
/// dear, and their multisets are few.
fn has_long_bases(grammar: &Grammar, size: Size) -> bool {
    let Production::Collection(kind, component, card) = *grammar.production(grammar.root) else {
        return false;
    };
    if grammar.labelled || !matches!(kind.symmetry(), Symmetry::Cyclic(_)) {
        return false;
    }
    let Some(letters) = grammar
        .alphabet(component)
        .map(|alphabet| alphabet.len() as u32)
    else {
        return grammar.is_number(component)
            && !card.is_bounded()
            && size >= COMPOSITIONS_FOR_PARTS;
    };
    let cycles = f64::from(size) * f64::from(letters).log2() - f64::from(size).log2();
    size > 0
        && letters > 1
        && cycles - log2(&multichoose(&letters.into(), size)) >= NECKLACES_FOR_PARTS.log2()
}

fn walker_at(
    space: &ClassSpace,
    library: &mut Library,
    size: Size,
    rank: &BigUint,
    ending: &[u8],
) -> Result<Walker> {
    let mut walker = Walker::default();
    let state = space.state(&mut library.plan, size)?;
    if library.plan.has_rank(state, rank)? {
        walker.seek(library, state, rank.clone(), ending)?;
    }
    Ok(walker)
}

impl Cursor for ClassCursor {
    fn seek(&mut self, size: Size, rank: &BigUint, control: &Control) -> Result<()> {
        let setting = &self.setting;
        if self.library.take_if(|(known, _)| *known != size).is_some() {
            self.walker = Walker::default();
        }
        let (_, library) = self.library.get_or_insert_with(|| {
            let plan = self.space.plan(size, control);
            (
                size,
                Library::new(plan, setting.notation.clone(), setting.threads),
            )
        });
        library.plan.control = control.clone();
        let found = walker_at(&self.space, library, size, rank, setting.ending);
        library.plan.control = setting.control.clone();
        self.walker = found?;
        self.parts = None;
        Ok(())
    }

    fn has_parts(&self, size: Size) -> bool {
        let grammar = self.space.grammar();
        let has_many_places = |group: &Arc<PermGroup>| group.places >= PLACES_FOR_PARTS;
        (grammar.is_permuted(grammar.root)
            && grammar.group(grammar.root).is_some_and(has_many_places))
            || has_long_bases(grammar, size)
    }

    fn enter_part(&mut self, size: Size, part: u64) -> Result<bool> {
        if self.parts.as_ref().is_none_or(|parts| parts.size != size) {
            self.seek(size, &BigUint::ZERO, &self.setting.control.clone())?;
        }
        let parts = self.parts.get_or_insert_with(|| PartCounter::new(size));
        let Some((_, library)) = &mut self.library else {
            return Ok(false);
        };
        parts.is_open = parts.reach(part, || self.walker.skip_part(library))?
            && self.walker.upcoming(library)?.is_some();
        Ok(parts.is_open)
    }

    fn fingerprint(&mut self) -> Result<Option<Vec<u8>>> {
        let Some((_, library)) = &mut self.library else {
            return Ok(None);
        };
        Ok(self.walker.upcoming(library)?.map(<[u8]>::to_vec))
    }

    fn send(&mut self, limit: u64, destination: Destination) -> Result<u64> {
        destination.fill(self, limit)
    }

    fn setting(&self) -> &Setting {
        &self.setting
    }
}

impl Emit for ClassCursor {
    fn emit(&mut self, limit: u64, sink: &mut impl Sink) -> Result<u64> {
        match (&mut self.library, &mut self.parts) {
            (Some((_, library)), None) => self.walker.emit(library, limit, sink),
            (Some((_, library)), Some(parts)) if parts.is_open => {
                Ok(parts.note(self.walker.emit_part(library, limit, sink)?, limit))
            }
            _ => Ok(0),
        }
    }
}
