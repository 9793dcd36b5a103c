//! A listing on several threads, in the order of one.
//!
//! The caller's thread lists alone at first, so a small job starts no other. Then the rest is cut into parts, which the
//! workers take in rotation and send back through short queues; so memory stays bounded behind a slow reader. A part is a
//! block of ranks, or for words a prefix of the search.
//!
//! A worker reaches its next block by a seek if that is quick, and else by walking over the blocks between, which is always
//! possible. So a listing never fails, and hardly slows, because ranks are dear.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, SyncSender, channel, sync_channel};
use std::time::{Duration, Instant};

use num_bigint::BigUint;

use super::Gather;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::iter::Visit;
use crate::limits::Size;
use crate::space::{Cursor, Space};

/// All these are for speed only. A batch ends at this many bytes, which fit a near cache, or after this long.
const BATCH_BYTES: usize = 256 << 10;
const BATCH_TIME: Duration = Duration::from_millis(2);
/// A block of ranks is as long as this many batches, if the memory for all the workers allows it.
const BATCHES_IN_A_BLOCK: usize = 8;
const QUEUED_BYTES: usize = 32 << 20;
/// A listing that has run this long gets threads.
const ALONE_TIME: Duration = Duration::from_millis(3);
/// Seeks may take this long at first, and after that this share of the time.
const FIRST_SEEK_TIME: Duration = Duration::from_millis(20);
const SEEK_SHARE: f64 = 0.3;

/// Some objects of one size: up to `limit`, from the rank `start` on.
pub struct Slice {
    pub size: Size,
    pub start: BigUint,
    pub limit: u64,
}

/// Finds how many objects make a batch.
#[derive(Clone, Copy)]
struct Pace {
    objects: u64,
    bytes: usize,
}

impl Pace {
    fn gather<G: Gather>(
        &mut self,
        gather: &G,
        cursor: &mut Cursor,
        left: u64,
        batch: &mut G::Batch,
    ) -> Result<(u64, bool)> {
        let (asked, started) = (self.objects.min(left), Instant::now());
        let (objects, bytes) = gather.gather(cursor, asked, batch)?;
        if objects == self.objects {
            let load = (bytes as f64 / self.bytes as f64).max(started.elapsed().div_duration_f64(BATCH_TIME));
            self.objects = (objects as f64 / load.clamp(0.25, 2.0)).ceil() as u64;
        }
        Ok((objects, objects < asked))
    }
}

struct Message<B> {
    batch: B,
    objects: u64,
    /// On the first batch of a block, its first object; on the last, the object after it. These must meet.
    opens: Option<Option<Vec<u8>>>,
    closes: Option<Option<Vec<u8>>>,
}

/// What is left for the workers.
#[derive(Clone, Copy)]
enum Rest {
    /// Blocks of this length, from so many objects into the slice.
    Blocks {
        done: u64,
        length: u64,
    },
    Parts {
        first: u64,
    },
}

struct Job<'a, G> {
    space: &'a Space,
    slice: &'a Slice,
    gather: &'a G,
    threads: usize,
    rest: Rest,
    pace: Pace,
}

/// Gives the batches of a slice to `consume` in order, each with its number of objects.
pub fn run<G: Gather>(
    space: &Space,
    slice: &Slice,
    gather: &G,
    control: &Control,
    consume: &mut dyn FnMut(&mut G::Batch, u64) -> Result<()>,
) -> Result<()> {
    let (style, ending) = gather.style();
    let mut cursor = Cursor::new(space, style, ending, control, 1);
    let is_by_parts = cursor.has_parts() && slice.start == BigUint::ZERO && slice.limit == u64::MAX;
    if !is_by_parts {
        cursor.seek(slice.size, &slice.start)?;
    }
    let (mut pace, mut batch) = (Pace { objects: 1, bytes: BATCH_BYTES }, G::Batch::default());
    let (mut done, mut part, mut is_at_end, started) = (0, 0, is_by_parts, Instant::now());
    let mut threads = None;
    loop {
        let can_share = if is_by_parts { is_at_end } else { done > 16 && (slice.limit - done) / done > 1 };
        if can_share && started.elapsed() > ALONE_TIME && *threads.get_or_insert_with(|| control.threads()) > 1 {
            break;
        }
        if is_at_end && !cursor.enter_part(slice.size, part)? {
            return Ok(());
        }
        part += u64::from(is_at_end);
        let objects;
        (objects, is_at_end) = pace.gather(gather, &mut cursor, slice.limit - done, &mut batch)?;
        consume(&mut batch, objects)?;
        done += objects;
        if done == slice.limit || (is_at_end && !is_by_parts) {
            return Ok(());
        }
    }
    let (threads, following) = (threads.unwrap_or(1), cursor.fingerprint());
    let batches = (QUEUED_BYTES / BATCH_BYTES / threads / 2).clamp(1, BATCHES_IN_A_BLOCK);
    let rest = if is_by_parts {
        Rest::Parts { first: part }
    } else {
        Rest::Blocks { done, length: pace.objects * batches as u64 }
    };
    drop((cursor, batch));
    Job { space, slice, gather, threads, rest, pace }.share(2 * batches, following, control, consume)
}

impl<G: Gather> Job<'_, G> {
    fn share(
        &self,
        queue: usize,
        mut following: Option<Vec<u8>>,
        control: &Control,
        consume: &mut dyn FnMut(&mut G::Batch, u64) -> Result<()>,
    ) -> Result<()> {
        let abandoned = Arc::new(AtomicBool::new(false));
        let mut worker_control = control.clone();
        (worker_control.abandoned, worker_control.progress) = (Some(Arc::clone(&abandoned)), Arc::default());
        std::thread::scope(|scope| {
            let mut workers = Vec::new();
            let mut write = || {
                for index in 0..self.threads {
                    let ((results, inbox), (used, spares), control) = (sync_channel(queue), channel(), &worker_control);
                    let work =
                        move || self.work(index, control, &results, &spares).or_else(|error| results.send(Err(error)));
                    std::thread::Builder::new()
                        .spawn_scoped(scope, work)
                        .map_err(|cause| Error::io("start a thread", &cause).help("use fewer --threads"))?;
                    workers.push((inbox, used));
                }
                for (inbox, used) in workers.iter().cycle() {
                    loop {
                        // A worker hangs up when there is no part left for it.
                        let Ok(message) = inbox.recv() else { return Ok(()) };
                        let Message { mut batch, objects, opens, closes } = message?;
                        if opens.is_some_and(|first| first != following) {
                            return Err(Error::internal("a seek and a walk disagree on the object at one rank"));
                        }
                        control.check()?;
                        consume(&mut batch, objects)?;
                        let _ = used.send(batch);
                        if let Some(next) = closes {
                            following = next;
                            break;
                        }
                    }
                }
                Ok(())
            };
            let outcome = write();
            abandoned.store(true, Relaxed);
            drop(workers);
            outcome
        })
    }

    fn work(
        &self,
        index: usize,
        control: &Control,
        results: &SyncSender<Result<Message<G::Batch>>>,
        spares: &Receiver<G::Batch>,
    ) -> Result<()> {
        let (style, ending) = self.gather.style();
        let (mut cursor, mut pace) = (Cursor::new(self.space, style, ending, control, self.threads), self.pace);
        let mut traveller =
            Traveller { position: None, started: Instant::now(), spent: Duration::ZERO, needed: Duration::ZERO };
        for part in (index as u64..).step_by(self.threads) {
            let mut left = match self.rest {
                Rest::Parts { first } if cursor.enter_part(self.slice.size, first + part)? => u64::MAX,
                Rest::Blocks { done, length } if done + part * length < self.slice.limit => {
                    let offset = done + part * length;
                    traveller.go(&mut cursor, self.slice, offset, control)?;
                    traveller.position = Some(offset + length);
                    length.min(self.slice.limit - offset)
                }
                _ => break,
            };
            let (mut opens, mut is_at_end) = (Some(cursor.fingerprint()), false);
            while left > 0 && !is_at_end {
                let (mut batch, objects);
                batch = spares.try_recv().unwrap_or_default();
                (objects, is_at_end) = pace.gather(self.gather, &mut cursor, left, &mut batch)?;
                left -= objects;
                let closes = (left == 0 || is_at_end).then(|| cursor.fingerprint());
                if results.send(Ok(Message { batch, objects, opens: opens.take(), closes })).is_err() {
                    return Ok(());
                }
            }
            if is_at_end && matches!(self.rest, Rest::Blocks { .. }) {
                break;
            }
        }
        Ok(())
    }
}

/// Takes a worker's cursor to its blocks, and keeps an account of the time spent on seeks.
struct Traveller {
    /// How many objects into the slice the cursor is.
    position: Option<u64>,
    started: Instant,
    spent: Duration,
    /// The least time that is worth giving to the next seek.
    needed: Duration,
}

impl Traveller {
    fn go(&mut self, cursor: &mut Cursor, slice: &Slice, offset: u64, control: &Control) -> Result<()> {
        let credit = (FIRST_SEEK_TIME + self.started.elapsed().mul_f64(SEEK_SHARE)).saturating_sub(self.spent);
        if credit > self.needed {
            let began = Instant::now();
            let has_arrived = cursor.seek_under(slice.size, &(&slice.start + offset), &control.briefly(credit)).is_ok();
            self.spent += began.elapsed();
            self.needed = if has_arrived { began.elapsed() } else { 2 * began.elapsed().max(self.needed) };
            if has_arrived {
                return Ok(());
            }
        }
        if self.position.is_none() {
            cursor.seek(slice.size, &slice.start)?;
        }
        let (mut left, mut sink) = (offset - self.position.unwrap_or(0), Visit::new(|_| {}));
        while left > 0 {
            let step = left.min(1 << 14);
            left = if cursor.emit(step, &mut sink)? < step { 0 } else { left - step };
        }
        Ok(())
    }
}
