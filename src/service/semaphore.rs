//! A counting semaphore, which limits how many threads do something at once.

use std::sync::{Condvar, Mutex};

use parapara_core::Result;

use crate::storage::{Cancel, locked};

pub(crate) struct Semaphore {
    free: Mutex<usize>,
    freed: Condvar,
}

pub(crate) struct Permit<'a>(&'a Semaphore);

impl Semaphore {
    pub fn new(count: usize) -> Self {
        Self { free: Mutex::new(count), freed: Condvar::new() }
    }

    /// Waits for a turn. It fails only if the work is cancelled meanwhile.
    pub fn acquire(&self, cancel: Cancel<'_>) -> Result<Permit<'_>> {
        *cancel.wait_while(&self.freed, locked(&self.free), |free| *free == 0)? -= 1;
        Ok(Permit(self))
    }
}

impl Drop for Permit<'_> {
    fn drop(&mut self) {
        *locked(&self.0.free) += 1;
        self.0.freed.notify_one();
    }
}
