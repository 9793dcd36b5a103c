//! The stack of frames: going down to an object, and on to the next.

use std::sync::Arc;

use num_bigint::BigUint;
use num_integer::Integer;

use super::around::{Around, SweepWork};
use super::cycle::CycleFrame;
use super::goal::{Cell, Goal, NOTHING};
use super::library::{Library, StateKind, Step, StepKind};
use super::orbit::OrbitFrame;
use super::set::{ComponentWalk, GroupFrame};
use super::subst;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::text::{Line, Padded};
use crate::math::numbers::{binomial, saturate};
use crate::math::subsets::{next_subset, unrank_subset};
use crate::spaces::grammar::plan::{SMALL, StateId};
use crate::spaces::grammar::rank;
use crate::spaces::table::Table;

/// What is left to write becomes one table once it has been written this often. Speed only.
const VISITS_TO_FUSE: u32 = 3;

#[derive(Clone)]
pub(super) enum FrameKind {
    Choice {
        state: StateId,
        offset: u32,
        index: usize,
    },
    /// A choice of the labels for the head of this step.
    Split {
        step: Step,
        offset: u32,
    },
    Entry {
        table: Arc<Table>,
        index: usize,
    },
    Group(Box<GroupFrame<Walker>>),
    Cycle(Box<CycleFrame>),
    Orbit(Box<OrbitFrame>),
    /// Puts back the text from before the slots were filled.
    Filled(Vec<u8>),
    /// Takes away the labels of an outer object.
    Scope(usize),
}

impl FrameKind {
    /// If its next steps only go down a table: where that text starts unless the frame does, the table,
    /// and the entry.
    #[inline(always)]
    pub fn entry(&mut self, separator: usize) -> Option<(Option<usize>, &Arc<Table>, &mut usize)> {
        match self {
            Self::Entry { table, index } => Some((None, table, index)),
            Self::Group(group) => group
                .last_entry(separator)
                .map(|(start, table, index)| (Some(start), table, index)),
            _ => None,
        }
    }
}

#[derive(Clone)]
pub(super) struct Frame {
    pub node: FrameKind,
    pub start: usize,
    pub rest: u32,
    cells: usize,
    /// Whether a choice after this frame is at its last alternative, and so has given up its own
    /// frame.
    pub hides_choice: bool,
    /// For a table or a group: the work done when it last stepped, unless it has been swept or sought since.
    pub began: Option<SweepWork>,
}

/// A labelled leaf in the line.
#[derive(Clone, Copy)]
pub(super) struct Written {
    pub state: StateId,
    pub offset: u32,
    pub start: usize,
    pub end: usize,
}

/// The ranks of the goals in hand during a seek, the next one last.
type Ranks<'a> = Option<&'a mut Vec<BigUint>>;

/// Finished frames, kept for their buffers, so that a walk soon stops allocating.
#[derive(Default)]
#[allow(clippy::vec_box, reason = "the boxes move into frames as they are")]
struct Spares {
    cycles: Vec<Box<CycleFrame>>,
    orbits: Vec<Box<OrbitFrame>>,
    groups: Vec<Box<GroupFrame<Walker>>>,
    texts: Vec<Vec<u8>>,
}

impl Clone for Spares {
    fn clone(&self) -> Self {
        Self::default()
    }
}

#[derive(Clone, Default)]
pub struct Walker {
    pub(super) line: Line,
    pub(super) frames: Vec<Frame>,
    pub(super) cells: Vec<Cell>,
    /// Invariant: the labels of each goal not yet begun are side by side and ascending.
    pub(super) labels: Vec<u32>,
    /// The labelled leaves in the line that no table wrote, from left to right.
    pub(super) leaves: Vec<Written>,
    /// Whether the line holds an object.
    pub(super) is_alive: bool,
    /// Whether that object has gone to a sink.
    pub(super) is_sent: bool,
    pub(super) work: SweepWork,
    /// While it is filling, its objects come before those of the frames.
    pub(super) around: Around,
    spares: Spares,
}

pub(super) enum Advance {
    Object,
    End,
    /// The last frame is a table that deserves a hole.
    Hole,
}

impl ComponentWalk for Walker {
    fn at_rank(library: &mut Library, state: StateId, rank: BigUint) -> Result<Self> {
        let mut walker = Self::default();
        walker.seek(library, state, rank, b"")?;
        Ok(walker)
    }

    fn step(&mut self, library: &mut Library) -> Result<bool> {
        self.advance(library)
    }

    fn text(&self) -> Padded<'_> {
        self.line.whole()
    }
}

impl Walker {
    /// Goes to the object of this rank in a state. Each object's text gets `ending` after it.
    pub fn seek(
        &mut self,
        library: &mut Library,
        state: StateId,
        rank: BigUint,
        ending: &[u8],
    ) -> Result<()> {
        let size = if library.plan.grammar.labelled {
            library.plan.key(state).grade().size()
        } else {
            0
        };
        self.reset(1..=size);
        if library.plan.capped(state)? == 0 {
            return Ok(());
        }
        let rest = if ending.is_empty() {
            NOTHING
        } else {
            self.cell(Goal::Text(library.intern(ending)), NOTHING, library)
        };
        let is_first = rank == BigUint::ZERO;
        let mut ranks = vec![rank];
        let ranks = if is_first { None } else { Some(&mut ranks) };
        let goal = Some(Goal::State(state, 0));
        self.is_alive = self.descend(library, goal, rest, ranks)? || self.advance(library)?;
        Ok(())
    }

    /// The text of the next object to be sent.
    pub fn upcoming(&mut self, library: &mut Library) -> Result<Option<&[u8]>> {
        if self.around.is_filling() {
            return Ok(self.around.upcoming());
        }
        Ok(self.settle(library)?.then(|| self.line.text()))
    }

    /// Steps past an object that has been sent, and tells whether there is another.
    #[inline]
    pub(super) fn settle(&mut self, library: &mut Library) -> Result<bool> {
        if std::mem::take(&mut self.is_sent) {
            // A step that fails leaves half an object, so the walk ends there.
            self.is_alive = false;
            self.is_alive = self.advance(library)?;
        }
        Ok(self.is_alive)
    }

    fn reset(&mut self, labels: impl IntoIterator<Item = u32>) {
        self.line.set_len(0);
        self.frames.clear();
        self.cells.clear();
        self.leaves.clear();
        self.labels.clear();
        self.labels.extend(labels);
        self.around.stop();
        self.is_alive = false;
        self.is_sent = false;
    }

    /// Goes to the first object of a state without using the state's own table, which is being
    /// made.
    pub(super) fn open(
        &mut self,
        library: &mut Library,
        state: StateId,
        labels: &[u32],
    ) -> Result<()> {
        self.reset(labels.iter().copied());
        let (goal, rest) = self.expand(library, state, 0, NOTHING, &mut None)?;
        self.is_alive = self.descend(library, goal, rest, None)? || self.advance(library)?;
        Ok(())
    }

    #[inline]
    fn cell(&mut self, goal: Goal, next: u32, library: &Library) -> u32 {
        let own = match goal {
            Goal::State(state, _) => library.small_count(state),
            Goal::Text(_) => 1,
            Goal::Arrange(..) | Goal::Fill(_) => 0,
        };
        let ways = own * self.cells.get(next as usize).map_or(1, |next| next.ways);
        self.cells.push(Cell {
            goal,
            next,
            ways: if ways <= SMALL { ways } else { 0 },
            visits: 0,
            fused: None,
        });
        self.cells.len() as u32 - 1
    }

    #[inline]
    fn push(&mut self, node: FrameKind, start: usize, rest: u32) {
        self.frames.push(Frame {
            node,
            start,
            rest,
            cells: self.cells.len(),
            hides_choice: false,
            began: None,
        });
    }

    /// Forgets the leaves that the line no longer holds, now that it is cut here.
    #[inline]
    fn drop_leaves(&mut self, cut: usize) {
        while self.leaves.pop_if(|leaf| leaf.end > cut).is_some() {}
    }

    #[inline]
    fn hide_choice(&mut self) {
        if let Some(frame) = self.frames.last_mut() {
            frame.hides_choice = true;
        }
    }

    #[inline]
    /// `is_first` tells that all that follows will start at its first object.
    fn enter_table(&mut self, table: &Arc<Table>, index: usize, rest: u32, is_first: bool) {
        if table.len() > 1 {
            self.push(
                FrameKind::Entry {
                    table: Arc::clone(table),
                    index,
                },
                self.line.len(),
                rest,
            );
            if let Some(frame) = self.frames.last_mut() {
                frame.began = is_first.then_some(self.work);
            }
        }
        self.line.push(table.entry(index));
    }

    /// Writes a goal and then the list `rest`, taking first objects or the given ranks. False at a
    /// basis with no cycle.
    pub(super) fn descend(
        &mut self,
        library: &mut Library,
        mut goal: Option<Goal>,
        mut rest: u32,
        mut ranks: Ranks,
    ) -> Result<bool> {
        loop {
            if self.line.len() > limits::OBJECT_BYTES {
                return Err(limits::object_too_long());
            }
            let Some(current) = goal
                .take()
                .or_else(|| self.next_goal(library, &mut rest, ranks.is_none()))
            else {
                return Ok(true);
            };
            match current {
                Goal::Text(text) => self.line.push(library.text(text)),
                Goal::State(state, offset) => match library
                    .table(state, &self.labels[offset as usize..])?
                {
                    Some(table) => {
                        let index =
                            take_rank(&mut ranks).map_or(0, |rank| saturate(&rank) as usize);
                        self.enter_table(table, index, rest, ranks.is_none());
                    }
                    None => (goal, rest) = self.expand(library, state, offset, rest, &mut ranks)?,
                },
                Goal::Arrange(class, start) if library.plan.grammar.is_permuted(class) => {
                    let mut orbit = self.spares.orbits.pop().unwrap_or_default();
                    orbit.start(library, class, &mut self.line, start, take_rank(&mut ranks))?;
                    let held = self.frames.len() as f64 * orbit.bytes() as f64 / 8.0;
                    library
                        .plan
                        .control
                        .reserve(held, "listing these nested orbits")?;
                    self.push(FrameKind::Orbit(orbit), start, rest);
                }
                Goal::Arrange(class, start) => {
                    let mut cycle = self.spares.cycles.pop().unwrap_or_default();
                    let exists = cycle.start(
                        library,
                        class,
                        &mut self.line,
                        start,
                        take_rank(&mut ranks),
                    )?;
                    self.push(FrameKind::Cycle(cycle), start, rest);
                    if !exists {
                        // Any number of bases in a row may have no cycle.
                        library.plan.control.check()?;
                        return Ok(false);
                    }
                }
                Goal::Fill(start) => {
                    let mut unfilled = self.spares.texts.pop().unwrap_or_default();
                    subst::fill(
                        &mut self.line,
                        start,
                        &mut unfilled,
                        library.plan.grammar.labelled,
                    );
                    library.plan.control.reserve(
                        self.frames.len() as f64 * unfilled.len() as f64 / 8.0,
                        "listing this substitution",
                    )?;
                    self.push(FrameKind::Filled(unfilled), start, rest);
                }
            }
        }
    }

    /// Takes the first goal off a list, unless the whole list is one table by now.
    #[inline]
    fn next_goal(&mut self, library: &mut Library, rest: &mut u32, may_fuse: bool) -> Option<Goal> {
        let cell = self.cells.get_mut(*rest as usize)?;
        if cell.ways > 0 && cell.next != NOTHING && may_fuse {
            cell.visits += 1;
            if cell.visits == VISITS_TO_FUSE {
                self.cells[*rest as usize].fused = self.fuse(library, *rest);
            }
            if let Some(table) = self.cells[*rest as usize].fused.clone() {
                self.enter_table(&table, 0, NOTHING, true);
                return None;
            }
        }
        let cell = &self.cells[*rest as usize];
        *rest = cell.next;
        Some(cell.goal)
    }

    /// Begins an object of a state; returns the next goal and the list after it.
    #[inline]
    fn expand(
        &mut self,
        library: &mut Library,
        state: StateId,
        offset: u32,
        rest: u32,
        ranks: &mut Ranks,
    ) -> Result<(Option<Goal>, u32)> {
        debug_assert!(
            self.labels[offset as usize..]
                .iter()
                .take(library.labels(state) as usize)
                .is_sorted()
        );
        let rank = take_rank(ranks);
        match library.shape(state)? {
            StateKind::Leaf => {
                let start = self.line.len();
                if library.write_leaf(state, &self.labels[offset as usize..], &mut self.line) {
                    self.drop_leaves(start);
                    self.leaves.push(Written {
                        state,
                        offset,
                        start,
                        end: self.line.len(),
                    });
                }
            }
            StateKind::Group => {
                let start = self.line.len();
                let mut group = self.spares.groups.pop().unwrap_or_default();
                let table = library.table_of_members(library.plan.members(state).0)?;
                group.start(library, state, table, rank, &mut self.line)?;
                if library.small_count(state) == 1 {
                    self.spares.groups.push(group)
                } else {
                    self.push(FrameKind::Group(group), start, rest)
                }
            }
            StateKind::Choice => {
                let mut rank = rank.unwrap_or_default();
                let index = if ranks.is_some() {
                    library.plan.locate(state, &mut rank)?.0
                } else {
                    0
                };
                let Some((step, is_last)) = library.step(state, index)? else {
                    unreachable!("the state is not empty")
                };
                if !is_last {
                    self.push(
                        FrameKind::Choice {
                            state,
                            offset,
                            index,
                        },
                        self.line.len(),
                        rest,
                    );
                } else if index > 0 {
                    self.hide_choice();
                }
                if let Some(ranks) = ranks {
                    self.share_rank(library, step, offset, rank, ranks)?;
                }
                return Ok(self.take_step(library, step, offset, rest));
            }
        }
        Ok((None, rest))
    }

    /// Splits the rank within a step into the ranks of its goals, and picks the labels.
    fn share_rank(
        &mut self,
        library: &mut Library,
        step: Step,
        offset: u32,
        mut rank: BigUint,
        ranks: &mut Vec<BigUint>,
    ) -> Result<()> {
        let plan = &mut library.plan;
        match step.action {
            StepKind::End => {}
            StepKind::Enter { .. } => ranks.push(rank),
            StepKind::Pair | StepKind::Fill => {
                ranks.push(plan.take_digit(&mut rank, step.tail)?);
                ranks.push(plan.take_digit(&mut rank, step.head)?);
                if rank > BigUint::ZERO {
                    debug_assert!(rank < binomial(step.split.among, step.split.chosen));
                    unrank_subset(
                        step.labels(&mut self.labels, offset),
                        step.split.chosen as usize,
                        rank,
                        &plan.control,
                    )?;
                }
            }
            StepKind::Arrange(_) => {
                let (pools, mut blocks) = (plan.labelled_pools(step.head), BigUint::ZERO);
                if !pools.is_empty() {
                    (blocks, rank) = rank.div_rem(&plan.arrangements(&pools, step.tail)?);
                }
                let basis = rank::cycle::unrank_basis(plan, pools, step.tail, &mut rank)?;
                ranks.extend([rank, rank::rank_heads(plan, step.tail, &basis)?, blocks]);
            }
        }
        Ok(())
    }

    #[inline]
    fn take_step(
        &mut self,
        library: &Library,
        step: Step,
        offset: u32,
        rest: u32,
    ) -> (Option<Goal>, u32) {
        if 0 < step.split.chosen && step.split.chosen < step.split.among {
            self.push(FrameKind::Split { step, offset }, self.line.len(), rest);
        }
        self.write_step(library, step, offset, rest)
    }

    #[inline(always)]
    fn write_step(
        &mut self,
        library: &Library,
        step: Step,
        offset: u32,
        mut rest: u32,
    ) -> (Option<Goal>, u32) {
        let start = self.line.len();
        self.drop_leaves(start);
        self.line.push(library.text(step.text));
        let (mut head_offset, mut tail_offset) = (offset, offset + step.head_labels);
        match step.action {
            StepKind::End => return (None, rest),
            StepKind::Enter { closing } => {
                let rest = if closing.is_empty() {
                    rest
                } else {
                    self.cell(Goal::Text(closing), rest, library)
                };
                return (Some(Goal::State(step.head, offset)), rest);
            }
            StepKind::Pair => {}
            StepKind::Arrange(class) => {
                rest = self.cell(Goal::Arrange(class, start), rest, library)
            }
            StepKind::Fill => {
                // The outer object has labels of its own: one for each filler.
                (head_offset, tail_offset) = (self.labels.len() as u32, offset);
                self.push(FrameKind::Scope(self.labels.len()), start, rest);
                self.labels.extend(0..step.head_labels);
                rest = self.cell(Goal::Fill(start), rest, library);
            }
        }
        (
            Some(Goal::State(step.head, head_offset)),
            self.cell(Goal::State(step.tail, tail_offset), rest, library),
        )
    }

    /// Goes to the next object; false after the last.
    fn advance(&mut self, library: &mut Library) -> Result<bool> {
        self.advance_above(library, 0)
    }

    /// The same, with no step of the first so many frames.
    pub(super) fn advance_above(&mut self, library: &mut Library, floor: usize) -> Result<bool> {
        Ok(matches!(
            self.advance_until(library, floor, false)?,
            Advance::Object
        ))
    }

    /// The same, or if it `may_pause`, only up to a table that deserves a sweep.
    pub(super) fn advance_until(
        &mut self,
        library: &mut Library,
        floor: usize,
        may_pause: bool,
    ) -> Result<Advance> {
        let length = self.line.len();
        while let Some(frame) = self.frames[floor..].last_mut() {
            let (start, rest) = (frame.start, frame.rest);
            self.cells.truncate(frame.cells);
            frame.hides_choice = false;
            if may_pause
                && matches!(frame.node, FrameKind::Entry { .. } | FrameKind::Group(_))
                && let Some(began) = frame.began.replace(self.work)
                && let Some((_, table, index)) =
                    frame.node.entry(library.text(library.separator).len)
                && self
                    .work
                    .since(began)
                    .deserves_hole(table.len() - 1 - *index, length)
            {
                frame.began = None;
                return Ok(Advance::Hole);
            }
            if !may_pause {
                frame.began = None;
            }
            let next = match &mut frame.node {
                FrameKind::Entry { table, index } => {
                    *index += 1;
                    if *index < table.len() {
                        self.line.set_len(start);
                        self.line.push(table.entry(*index));
                        Some((None, rest))
                    } else {
                        None
                    }
                }
                FrameKind::Choice {
                    state,
                    offset,
                    index,
                } => {
                    *index += 1;
                    let offset = *offset;
                    if let Some((step, is_last)) = library.step(*state, *index)? {
                        if is_last {
                            self.frames.pop();
                            self.hide_choice();
                        }
                        self.line.set_len(start);
                        Some(self.take_step(library, step, offset, rest))
                    } else {
                        None
                    }
                }
                &mut FrameKind::Split { step, offset } => {
                    self.line.set_len(start);
                    let labels = step.labels(&mut self.labels, offset);
                    if next_subset(labels, step.split.chosen as usize) {
                        Some(self.write_step(library, step, offset, rest))
                    } else {
                        None
                    }
                }
                FrameKind::Group(group) => {
                    group.step(library, &mut self.line)?.then_some((None, rest))
                }
                FrameKind::Cycle(cycle) => cycle
                    .step(&mut self.line, &library.plan.control)?
                    .then_some((None, rest)),
                FrameKind::Orbit(orbit) => orbit
                    .step(&mut self.line, &library.plan.control)?
                    .then_some((None, rest)),
                FrameKind::Filled(unfilled) => {
                    self.line.set_len(start);
                    self.line.push_bytes(unfilled);
                    None
                }
                FrameKind::Scope(labels) => {
                    self.labels.truncate(*labels);
                    None
                }
            };
            match next {
                Some((goal, rest)) if self.descend(library, goal, rest, None)? => {
                    return Ok(Advance::Object);
                }
                Some(_) => {}
                None => match self.frames.pop().map(|frame| frame.node) {
                    Some(FrameKind::Cycle(cycle)) => self.spares.cycles.push(cycle),
                    Some(FrameKind::Orbit(orbit)) => self.spares.orbits.push(orbit),
                    Some(FrameKind::Group(group)) => self.spares.groups.push(group),
                    Some(FrameKind::Filled(text)) => self.spares.texts.push(text),
                    _ => {}
                },
            }
        }
        Ok(Advance::End)
    }
}

#[inline]
fn take_rank(ranks: &mut Ranks) -> Option<BigUint> {
    ranks.as_mut().and_then(|ranks| ranks.pop())
}
