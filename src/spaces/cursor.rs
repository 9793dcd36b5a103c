//! A place in the listing of a space, in one format.

use std::hint::black_box;
use std::sync::Arc;

use num_bigint::BigUint;

use super::sink::{Lines, Sink, Visit};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::Size;
use crate::base::object::Object;
use crate::base::text::{Notation, Style};

/// How a cursor writes, and what it may use.
#[derive(Clone)]
pub struct Setting {
    pub notation: Notation,
    /// What follows each object's text.
    pub ending: &'static [u8],
    pub control: Control,
    /// The cursor is one of so many, which share a budget of memory.
    pub threads: usize,
}

pub trait Cursor: Send {
    /// Goes to a rank, or past the end if no object has it. The control is for this seek alone.
    /// After an error the cursor is where it was, if it was at this size.
    fn seek(&mut self, size: Size, rank: &BigUint, control: &Control) -> Result<()>;

    /// Whether threads should share the listing by parts, since ranks cannot be sought quickly.
    fn has_parts(&self, _size: Size) -> bool {
        false
    }

    /// Goes to a part and stays inside it; false if there are not so many. Parts must be asked for
    /// in ascending order.
    fn enter_part(&mut self, _size: Size, _part: u64) -> Result<bool> {
        Ok(false)
    }

    /// Something that is equal for two cursors at the same place.
    fn fingerprint(&mut self) -> Result<Option<Vec<u8>>>;

    /// Sends up to `limit` objects, and returns how many there were.
    fn send(&mut self, limit: u64, destination: Destination) -> Result<u64>;

    fn setting(&self) -> &Setting;

    /// The next object, from a cursor in [`Style::Code`].
    fn next_object(&mut self) -> Result<Option<Object>> {
        debug_assert_eq!(self.setting().notation.style, Style::Code);
        let mut code = None;
        self.send(
            1,
            Destination::Visit(&mut |text| code = Some(text.to_vec())),
        )?;
        let vocabulary = &self.setting().notation.vocabulary;
        Ok(code.map(|code| Object {
            code,
            vocabulary: Arc::clone(vocabulary),
        }))
    }
}

/// Where a batch of objects goes. It is chosen once a batch, so each inner loop is compiled for
/// its own sink.
pub enum Destination<'a> {
    Lines(&'a mut Lines),
    /// Each object is built and adds one to the number.
    Tally(&'a mut u64),
    Visit(&'a mut dyn FnMut(&[u8])),
}

/// The inner loop of a cursor.
pub(super) trait Emit: Cursor {
    fn emit(&mut self, limit: u64, sink: &mut impl Sink) -> Result<u64>;
}

impl Destination<'_> {
    pub(super) fn fill(self, source: &mut impl Emit, limit: u64) -> Result<u64> {
        source.setting().control.check()?;
        match self {
            Self::Lines(lines) => source.emit(limit, lines),
            Self::Tally(total) => {
                let mut tally = 0;
                // Without the barrier the compiler could drop the objects and add up the sizes of
                // the tables.
                let count = |code: &[u8]| tally += u64::from(!black_box(code.as_ptr()).is_null());
                let sent = source.emit(limit, &mut Visit::new(count));
                *total += tally;
                sent
            }
            Self::Visit(visit) => source.emit(limit, &mut Visit::new(visit)),
        }
    }
}
