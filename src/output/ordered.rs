//! A listing on several threads, in the order of one.
//!
//! The caller's thread lists alone at first, so a small job starts no other. Then the rest is cut into parts, and each
//! thread takes the next one that is free. Their batches wait in a [`Queue`] of bounded size, from which the caller's thread
//! passes them on between its own. A part is a block of ranks, or for words a prefix of the search.
//!
//! A thread reaches its next block by a seek if that is quick, and else by walking over the blocks between, which is always
//! possible. Walking costs about as much as printing, so while seeks are dear from the start, one thread prints alone.

use std::cell::LazyCell;
use std::sync::Arc;
use std::time::{Duration, Instant};

use num_bigint::BigUint;

use super::gather::Gather;
use super::pace::Pace;
use super::queue::{Queue, Turn};
pub use super::slice::Slice;
use super::worker::{Division, Worker};
use crate::base::control::{CancelHandle, Control};
use crate::base::error::{Error, Result};
use crate::spaces::Space;

/// A listing that has run this long gets threads. Speed only.
const ALONE_TIME: Duration = Duration::from_millis(2);
/// Blocks are cut only after more objects than this have shown the pace. Speed only.
const OBJECTS_ALONE: u64 = 16;
/// The memory for the batches of all threads.
const QUEUED_BYTES: usize = 24 << 20;

type Consume<'a, B> = dyn FnMut(&mut B, u64) -> Result<()> + 'a;

/// Gives the batches of a slice to `consume` in order, each with its number of objects.
pub fn run<G: Gather>(
    space: &Arc<dyn Space>,
    slice: &Slice,
    gather: &G,
    control: &Control,
    consume: &mut Consume<G::Batch>,
) -> Result<()> {
    let mut own = Worker::new(space, slice, gather, control, Pace::default(), 1);
    let mut batch = G::Batch::default();
    let Some((rest, threads)) = begin_alone(&mut own, slice, &mut batch, consume)? else {
        return Ok(());
    };
    let abandoned = CancelHandle::default();
    let worker_control = control.for_worker(&abandoned);
    let pace = own.pace;
    let queue = Queue::new((QUEUED_BYTES / pace.bytes).max(threads), batch);
    std::thread::scope(|scope| {
        // If a caller's function panics on any thread, the others must not wait for it.
        let _closing = queue.closing(&abandoned);
        for _ in 1..threads {
            let help = || {
                let mut closing = queue.closing(&abandoned);
                let mut worker = Worker::new(space, slice, gather, &worker_control, pace, threads);
                let mut part = None;
                while let Turn::Work(number, batch) = queue.turn(part, false) {
                    part = work(&mut worker, rest, number, batch, &queue);
                }
                closing.disarm();
            };
            // The work goes on with the threads that the system will give.
            if std::thread::Builder::new()
                .spawn_scoped(scope, help)
                .is_err()
            {
                break;
            }
        }
        lead(own, rest, &queue, consume)
    })
}

/// Lists until threads would pay. Returns what is left and their number, or none at the end.
fn begin_alone<G: Gather>(
    own: &mut Worker<G>,
    slice: &Slice,
    batch: &mut G::Batch,
    consume: &mut Consume<G::Batch>,
) -> Result<Option<(Division, usize)>> {
    let control = own.control;
    let is_by_parts =
        own.cursor.has_parts(slice.size) && slice.start == BigUint::ZERO && slice.limit == u64::MAX;
    if !is_by_parts {
        own.go_to_start()?;
    }
    // Finding the number of cores reads files, which a small job is spared.
    let threads = LazyCell::new(|| control.threads());
    let started = Instant::now();
    let mut done = 0;
    let mut next_part = 0;
    let mut is_between_parts = is_by_parts;
    loop {
        let may_share = || started.elapsed() > ALONE_TIME && *threads > 1;
        if is_between_parts {
            if may_share() {
                return Ok(Some((Division::Parts { first: next_part }, *threads)));
            }
            if !own.cursor.enter_part(slice.size, next_part)? {
                return Ok(None);
            }
            next_part += 1;
        } else if !is_by_parts {
            let is_much_left = done > OBJECTS_ALONE && (slice.limit - done) / done > 1;
            if is_much_left && may_share() && (G::IS_DEAR || own.do_seeks_pay(done)) {
                let blocks = own.blocks_from(done, QUEUED_BYTES / *threads / 2);
                return Ok(Some((blocks, *threads)));
            }
        }
        let (objects, has_run_out) = own.fill(slice.limit - done, batch)?;
        consume(batch, objects)?;
        done += objects;
        if done == slice.limit || (has_run_out && !is_by_parts) {
            return Ok(None);
        }
        is_between_parts = has_run_out;
    }
}

/// Fills one batch of a part, and returns the part if it has more.
fn work<G: Gather>(
    worker: &mut Worker<G>,
    rest: Division,
    part: u64,
    batch: G::Batch,
    queue: &Queue<G::Batch>,
) -> Option<u64> {
    let message = worker.next_message(rest, part, batch);
    let unfinished = match &message {
        Ok(message) if message.closes.is_none() => Some(part),
        _ => None,
    };
    queue.deliver(part, message);
    unfinished
}

/// Passes on what is ready, and works while nothing is.
fn lead<G: Gather>(
    mut own: Worker<G>,
    rest: Division,
    queue: &Queue<G::Batch>,
    consume: &mut Consume<G::Batch>,
) -> Result<()> {
    let mut following = own.cursor.fingerprint()?;
    let mut part = None;
    loop {
        match queue.turn(part, true) {
            Turn::Work(number, batch) => part = work(&mut own, rest, number, batch, queue),
            Turn::PassOn(message) => {
                let mut message = message?;
                if message.opens.is_some_and(|first| first != following) {
                    return Err(Error::internal(
                        "a seek and a walk disagree on the object at one rank",
                    ));
                }
                own.control.check()?;
                consume(&mut message.batch, message.objects)?;
                if message.is_last {
                    return Ok(());
                }
                if let Some(next) = message.closes {
                    following = next;
                }
                queue.recycle(message.batch);
            }
            Turn::Stop => return Err(Error::internal("a thread of the listing has stopped")),
        }
    }
}
