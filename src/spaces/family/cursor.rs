//! A place in the listing of a family.

use std::sync::Arc;

use num_bigint::BigUint;

use super::order::{Stepped, Steps};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::base::object::Object;
use crate::base::text::{Line, Notation, Style};
use crate::spaces::cursor::{Cursor, Destination, Emit, Setting};
use crate::spaces::sink::Sink;
use crate::spaces::spelling::Spell;

/// Objects between looks at whether the user wants to stop. A batch is sized by the last one, and
/// its objects may be far dearer.
const OBJECTS_BETWEEN_CHECKS: u64 = 256;

pub struct FamilyCursor<F: Stepped> {
    family: Arc<F>,
    setting: Setting,
    /// If texts are made from whole objects, it gives their code.
    spelling: F::Speller,
    line: Line,
    steps: Option<Box<dyn Steps<F::Letter>>>,
    /// The first place where the object in hand differs from the last one spelt.
    changed: usize,
}

impl<F: Stepped> FamilyCursor<F> {
    pub fn new(family: Arc<F>, setting: Setting) -> Self {
        let spelling = if setting.notation.needs_whole_objects() {
            family.speller(
                &Notation::new(Style::Code, &setting.notation.vocabulary),
                b"",
            )
        } else {
            family.speller(&setting.notation, setting.ending)
        };
        Self {
            family,
            setting,
            spelling,
            line: Line::default(),
            steps: None,
            changed: 0,
        }
    }
}

impl<F: Stepped> Cursor for FamilyCursor<F> {
    fn seek(&mut self, size: Size, rank: &BigUint, control: &Control) -> Result<()> {
        let order = self.family.order();
        let exists = self.family.has_objects(size, control)?
            && (*rank == BigUint::ZERO || *rank < order.counts(size..=size, control)?[0]);
        self.steps = if exists {
            Some(order.unrank(size, rank.clone(), control)?)
        } else {
            None
        };
        self.changed = 0;
        Ok(())
    }

    fn fingerprint(&mut self) -> Result<Option<Vec<u8>>> {
        let Some(steps) = &self.steps else {
            return Ok(None);
        };
        let bytes = steps
            .word()
            .iter()
            .flat_map(|&letter| letter.into().to_le_bytes());
        Ok(Some(bytes.collect()))
    }

    fn send(&mut self, limit: u64, destination: Destination) -> Result<u64> {
        destination.fill(self, limit)
    }

    fn setting(&self) -> &Setting {
        &self.setting
    }
}

impl<F: Stepped> Emit for FamilyCursor<F> {
    fn emit(&mut self, limit: u64, sink: &mut impl Sink) -> Result<u64> {
        let Setting {
            notation,
            ending,
            control,
            ..
        } = &self.setting;
        let needs_whole_objects = notation.needs_whole_objects();
        let mut text = Vec::new();
        for sent in 0..limit {
            if (sent + 1).is_multiple_of(OBJECTS_BETWEEN_CHECKS) {
                control.check()?;
            }
            let Some(steps) = &mut self.steps else {
                return Ok(sent);
            };
            let spelt = self.spelling.spell(steps.word(), self.changed);
            if needs_whole_objects {
                text.clear();
                notation.object(Object::decode(spelt.text()), &mut text);
                self.line.set_len(0);
                self.line.push_bytes(&text);
                self.line.push_bytes(ending);
                sink.one(self.line.whole());
            } else {
                sink.one(spelt);
            }
            match steps.step(control) {
                Some(place) => self.changed = place,
                None => {
                    control.check()?;
                    self.steps = None;
                }
            }
        }
        Ok(limit)
    }
}
