//! `verify`: a walk through the objects, held against their count.

use std::io::Write;

use num_bigint::BigUint;

use crate::base::error::{Error, Result, write_failed};
use crate::language::expand::Spread;
use crate::output::{Tally, ordered};
use crate::session::door::Session;
use crate::session::notice::Notice;
use crate::session::prepare::Prepared;
use crate::spaces::Effort;

impl Prepared {
    pub(super) fn verify(&self, session: &Session, out: &mut dyn Write) -> Result<()> {
        let control = &self.control_of(session);
        if self.space.effort(*self.range().end()) == Effort::Search {
            let warning = Error::warning("verify has no independent count of these words")
                .at(
                    &self.query.span,
                    "under columns and nowrap, the count comes from the same search as the walk",
                )
                .help(
                    "ok means only that the search agrees with itself; `model` gives the query to \
                     another solver",
                );
            session.tell(Notice::Warning(warning));
        }
        let interval = self.interval(control)?;
        let counts = self.space.counts(self.range(), control)?;
        let _task = control.task(self.expected(&interval, control), false);
        self.each_slice(&interval, control, |slice| {
            let mut tally = 0;
            ordered::run(&self.space, slice, &Tally, control, &mut |(), objects| {
                control.advance(objects);
                tally += objects;
                Ok(())
            })?;
            let size = slice.size;
            let count = &counts[(size - self.range().start()) as usize];
            let expected = (count.max(&slice.start) - &slice.start).min(slice.limit.into());
            if expected != tally.into() {
                return Err(Error::internal(format_args!(
                    "size {size} has {tally} objects when walked, but {expected} when counted"
                )));
            }
            // Nobody asked for the empty sizes of a finite class.
            if self.spread() != Spread::Whole || *count > BigUint::ZERO {
                writeln!(out, "{size} {tally} ok").map_err(write_failed)?;
            }
            Ok(tally)
        })
    }
}
