//! Telling the user something while a query runs, before the wait that it explains.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::base::error::Error;

/// Who hears a warning; by default, nobody.
#[derive(Clone, Default)]
pub(crate) struct Listener(Option<Arc<dyn Fn(Error) + Send + Sync + RefUnwindSafe>>);

impl Listener {
    pub fn new(hear: impl Fn(Error) + Send + Sync + RefUnwindSafe + 'static) -> Self {
        Self(Some(Arc::new(hear)))
    }

    pub fn is_there(&self) -> bool {
        self.0.is_some()
    }

    pub fn warn(&self, warning: Error) {
        if let Some(hear) = &self.0 {
            hear(warning);
        }
    }
}

impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Listener").finish_non_exhaustive()
    }
}
