//! What a running query may use, and how it is watched and stopped from outside.
//!
//! Each job has a file; [`Control`] carries them all through a query.

mod cancel;
mod cgroup;
mod fast_path;
mod memory;
mod progress;
mod threads;
mod ulimit;
mod warnings;

use std::sync::Arc;
use std::time::{Duration, Instant};

pub use self::cancel::CancelHandle;
pub(crate) use self::fast_path::FastPath;
use self::fast_path::SwitchedOff;
pub(crate) use self::progress::{Progress, Task};
#[cfg(all(unix, feature = "cli"))]
pub(crate) use self::ulimit::allocations_can_fail;
pub(crate) use self::warnings::Listener;
use crate::base::error::{Error, Result};
use crate::base::limits;

/// The most memory that optional work may take.
const OPTIONAL_MEMORY: u64 = 32 << 20;

#[derive(Clone, Debug)]
pub(crate) struct Control {
    pub threads: Option<usize>,
    pub max_memory: Option<u64>,
    pub progress: Arc<Progress>,
    /// Whether anybody looks at the progress.
    pub is_watched: bool,
    pub listener: Listener,
    /// Set when the user asks to stop.
    pub cancel: CancelHandle,
    /// For a worker: set when nobody waits for its results any more.
    abandoned: Option<CancelHandle>,
    /// For work that is optional: when to give it up.
    deadline: Option<Instant>,
    /// Whether a seek resumes a listing, and so must walk where it cannot count.
    is_resuming: bool,
    /// Whether a seek starts a shard.
    is_sharding: bool,
    switched_off: SwitchedOff,
}

impl Default for Control {
    fn default() -> Self {
        Self {
            threads: None,
            max_memory: None,
            progress: Arc::default(),
            is_watched: false,
            listener: Listener::default(),
            cancel: CancelHandle::default(),
            abandoned: None,
            deadline: None,
            is_resuming: false,
            is_sharding: false,
            switched_off: SwitchedOff::by_environment(),
        }
    }
}

impl Control {
    pub fn allows(&self, path: FastPath) -> bool {
        !self.switched_off.contains(path)
    }

    /// The amount from which a shortcut is taken: `usual`, or `least` in an eager test. It is never
    /// reached if the shortcut is switched off.
    pub fn threshold(&self, path: FastPath, usual: u32, least: u32) -> u32 {
        match (self.allows(path), fast_path::is_eager()) {
            (false, _) => u32::MAX,
            (true, false) => usual,
            (true, true) => least,
        }
    }

    pub fn threads(&self) -> usize {
        threads::count(self.threads)
    }

    /// Fails once the user has asked to stop.
    #[inline]
    pub fn check(&self) -> Result<()> {
        let is_late = self
            .deadline
            .is_some_and(|deadline| Instant::now() > deadline);
        let is_abandoned = self
            .abandoned
            .as_ref()
            .is_some_and(CancelHandle::is_cancelled);
        if is_late || is_abandoned || self.cancel.is_cancelled() {
            Err(Error::interrupted())
        } else {
            Ok(())
        }
    }

    /// A control for optional work, which fails rather than take longer than this or much memory.
    /// It shows no progress and no warning.
    pub fn briefly(&self, time: Duration) -> Self {
        let max_memory = Some(self.max_memory.unwrap_or(u64::MAX).min(OPTIONAL_MEMORY));
        Self {
            threads: Some(1),
            max_memory,
            progress: Arc::default(),
            listener: Listener::default(),
            deadline: Some(Instant::now() + time),
            ..self.clone()
        }
    }

    /// A control for a thread that works until it is `abandoned`. It shows no progress.
    pub fn for_worker(&self, abandoned: &CancelHandle) -> Self {
        Self {
            abandoned: Some(abandoned.clone()),
            progress: Arc::default(),
            ..self.clone()
        }
    }

    /// A control for the seek that resumes a listing.
    pub fn resuming(&self) -> Self {
        Self {
            is_resuming: true,
            ..self.clone()
        }
    }

    /// The most objects that a seek may walk over, where `usual` is the limit on other seeks.
    pub fn longest_walk(&self, usual: u64) -> u64 {
        if self.is_resuming {
            limits::RESUMED_WALK
        } else {
            usual
        }
    }

    /// A control for a query that is one shard of a listing.
    pub fn sharding(&self) -> Self {
        Self {
            is_sharding: true,
            ..self.clone()
        }
    }

    /// As [`Self::longest_walk`], for walks that a shard must be able to take too.
    pub fn longest_walk_of_shard(&self, usual: u64) -> u64 {
        if self.is_sharding {
            limits::RESUMED_WALK
        } else {
            self.longest_walk(usual)
        }
    }

    /// Fails if `task` would take more than the allowed memory.
    #[inline]
    pub fn reserve(&self, bytes: f64, task: &str) -> Result<()> {
        memory::reserve(self.max_memory, bytes, task)
    }

    /// Shows progress until the returned value is dropped.
    pub fn task(&self, total: u64, writing: bool) -> Task<'_> {
        self.progress.begin(total, writing)
    }

    pub fn advance(&self, steps: u64) {
        self.progress.advance(steps);
    }

    /// Maps `items` in order, on threads if the caller finds the work `large` enough to pay for them.
    pub fn map<T: Sync, U: Send>(
        &self,
        items: &[T],
        large: bool,
        f: impl Fn(&T) -> Result<U> + Sync,
    ) -> Result<Vec<U>> {
        let threads = if large {
            self.threads().min(items.len())
        } else {
            1
        };
        threads::map(items, threads, |item| {
            self.check()?;
            f(item)
        })
    }
}
