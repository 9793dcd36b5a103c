//! A place in the listing of a class.

use num_bigint::BigUint;

use super::class::ClassSpace;
use super::walk::{Library, Walker};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::spaces::cursor::{Cursor, Destination, Emit, Setting};
use crate::spaces::parts::PartCounter;
use crate::spaces::sink::Sink;

/// With so many places, one multiset may have too many orbits for a seek to walk them. Speed only.
const PLACES_FOR_PARTS: u32 = 12;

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

    fn has_parts(&self) -> bool {
        let grammar = self.space.grammar();
        grammar.is_permuted(grammar.root)
            && grammar
                .group(grammar.root)
                .is_some_and(|group| group.places >= PLACES_FOR_PARTS)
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
