//! Several components of one grade in a set, as runs of equal components.
//!
//! Invariant: runs are in ascending order of rank, so each multiset has one form. A component is an entry of a table, or
//! else a walker of its own. Each is at most half of the whole, so walkers nest only logarithmically.
//! Cost: constant amortised time per group, plus the text of the runs that changed.

use std::sync::Arc;

use num_bigint::BigUint;

use super::library::Library;
use super::marks::{NEW, REPEAT};
use crate::base::error::Result;
use crate::base::limits::{self, deep};
use crate::base::text::{Line, Padded};
use crate::math::numbers::saturate;
use crate::spaces::grammar::plan::{Key, StateId};
use crate::spaces::grammar::rank::set::unrank_group;
use crate::spaces::table::Table;

/// A walk through the objects of one state, for a component that has no table.
pub trait ComponentWalk: Clone {
    fn at_rank(library: &mut Library, state: StateId, rank: BigUint) -> Result<Self>;

    /// Goes to the next object; false after the last.
    fn step(&mut self, library: &mut Library) -> Result<bool>;

    fn text(&self) -> Padded<'_>;
}

#[derive(Clone)]
enum Member<W> {
    Entry(usize),
    Walk(Box<W>),
}

#[derive(Clone)]
struct Repetition<W> {
    member: Member<W>,
    times: u32,
    /// Where its text starts in the line.
    start: usize,
}

#[derive(Clone, Default)]
pub struct GroupFrame<W> {
    table: Option<Arc<Table>>,
    runs: Vec<Repetition<W>>,
    is_distinct: bool,
    is_marked: bool,
}

impl<W: ComponentWalk> GroupFrame<W> {
    /// Goes to the first group of a state, or to the one of this rank, and writes it. `table` is
    /// that of the components, if they have one.
    pub fn start(
        &mut self,
        library: &mut Library,
        state: StateId,
        table: Option<Arc<Table>>,
        rank: Option<BigUint>,
        line: &mut Line,
    ) -> Result<()> {
        let Key::Group {
            class,
            component,
            times,
            is_marked,
            ..
        } = library.plan.key(state)
        else {
            unreachable!("not a group")
        };
        (self.is_distinct, self.is_marked) = (library.plan.is_distinct(class), is_marked);
        self.table = table;
        self.runs.clear();
        let ranks = match rank.filter(|rank| *rank > BigUint::ZERO) {
            Some(rank) => unrank_group(
                &library.plan.count(component)?,
                times,
                self.is_distinct,
                rank,
            )?,
            None => Vec::new(),
        };
        if ranks.is_empty() {
            let first = self.member(library, component, BigUint::ZERO)?;
            self.extend(library, first, times)?;
        }
        for (rank, times) in ranks {
            let member = self.member(library, component, rank)?;
            self.runs.push(Repetition {
                member,
                times,
                start: 0,
            });
        }
        self.write(library, 0, line)
    }

    fn member(
        &self,
        library: &mut Library,
        component: StateId,
        rank: BigUint,
    ) -> Result<Member<W>> {
        if self.table.is_some() {
            return Ok(Member::Entry(saturate(&rank) as usize));
        }
        let walk = deep(|| W::at_rank(library, component, rank))?;
        Ok(Member::Walk(Box::new(walk)))
    }

    /// Moves a member to its successor; false if it has none with `spare` more after it, as far as that is known.
    fn bump(&self, library: &mut Library, member: &mut Member<W>, spare: u32) -> Result<bool> {
        match member {
            Member::Entry(index) => {
                *index += 1;
                Ok(self
                    .table
                    .as_ref()
                    .is_some_and(|table| *index + (spare as usize) < table.len()))
            }
            Member::Walk(walker) => deep(|| walker.step(library)),
        }
    }

    /// Appends the first way to take so many components from `member` on; false if there is none.
    fn extend(&mut self, library: &mut Library, mut member: Member<W>, times: u32) -> Result<bool> {
        let (runs, length) = if self.is_distinct {
            (times, 1)
        } else {
            (1, times)
        };
        for _ in 1..runs {
            self.runs.push(Repetition {
                member: member.clone(),
                times: 1,
                start: 0,
            });
            if !self.bump(library, &mut member, 0)? {
                return Ok(false);
            }
        }
        self.runs.push(Repetition {
            member,
            times: length,
            start: 0,
        });
        Ok(true)
    }

    /// The last component, if it stands once and is an entry of a table: where its text starts, after
    /// a separator of this length, the table and the entry. The next groups differ in it alone.
    #[inline]
    pub fn last_entry(&mut self, separator: usize) -> Option<(usize, &Arc<Table>, &mut usize)> {
        match (&mut self.runs[..], &self.table) {
            (
                [
                    _,
                    ..,
                    Repetition {
                        member: Member::Entry(index),
                        times: 1,
                        start,
                    },
                ],
                Some(table),
            ) => Some((
                *start + if self.is_marked { 1 } else { separator },
                table,
                index,
            )),
            _ => None,
        }
    }

    /// Goes to the next group and rewrites the line from where it changed; false after the last.
    pub fn step(&mut self, library: &mut Library, line: &mut Line) -> Result<bool> {
        let mut freed = 0;
        while let Some(Repetition {
            mut member,
            times,
            start,
        }) = self.runs.pop()
        {
            let kept = self.runs.len();
            if times > 1 {
                self.runs.push(Repetition {
                    member: member.clone(),
                    times: times - 1,
                    start,
                });
            }
            if self.bump(
                library,
                &mut member,
                if self.is_distinct { freed } else { 0 },
            )? && self.extend(library, member, freed + 1)?
            {
                line.set_len(start);
                self.write(library, kept, line)?;
                return Ok(true);
            }
            self.runs.truncate(kept);
            freed += times;
        }
        Ok(false)
    }

    fn write(&mut self, library: &Library, first: usize, line: &mut Line) -> Result<()> {
        debug_assert!(self.runs.is_sorted_by(|a, b| match (&a.member, &b.member) {
            (Member::Entry(a), Member::Entry(b)) => a < b,
            _ => true,
        }));
        let separator = library.text(library.separator);
        for (place, run) in self.runs.iter_mut().enumerate().skip(first) {
            let text = match (&run.member, &self.table) {
                (Member::Entry(index), Some(table)) => table.entry(*index),
                (Member::Walk(walker), _) => walker.text(),
                (Member::Entry(_), None) => unreachable!("an entry has its table"),
            };
            if (text.len + 1).saturating_mul(run.times as usize) > limits::OBJECT_BYTES {
                return Err(limits::object_too_long());
            }
            run.start = line.len();
            match (place, self.is_marked) {
                (0, _) => {}
                (_, true) => line.push_bytes(&[NEW]),
                (_, false) => line.push(separator),
            }
            line.push(text);
            if run.times > 1 {
                let start = line.len();
                if self.is_marked {
                    line.push_bytes(&[REPEAT]);
                } else {
                    line.push(separator);
                    line.push(text);
                }
                line.repeat_from(start, run.times as usize - 1);
            }
        }
        Ok(())
    }
}
