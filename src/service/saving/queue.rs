//! The results on their way from the threads that make them to the one that downloads them.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};

use parapara_core::{Error, Result};

use crate::ops::convert::ExportedFile;
use crate::storage::{Cancel, locked};

/// The work waits when this many results are ready, so that temporary storage does not grow with a job.
const MAX_WAITING: usize = 16;

#[derive(Default)]
pub(super) struct Queue {
    state: Mutex<State>,
    changed: Condvar,
    /// Whether one side has given up. It is read without the lock, by threads that may be holding that.
    is_abandoned: AtomicBool,
}

#[derive(Default)]
struct State {
    files: VecDeque<ExportedFile>,
    stage: Stage,
    has_reader: bool,
}

#[derive(Default, Clone, Copy, PartialEq, Eq)]
enum Stage {
    #[default]
    Making,
    AllMade,
    AllDownloaded,
}

pub(super) fn broken_off() -> Error {
    Error::request("the download was broken off")
}

impl Queue {
    pub fn push(&self, file: ExportedFile, cancel: Cancel<'_>) -> Result<()> {
        let is_full = |state: &State| state.files.len() >= MAX_WAITING;
        cancel.wait_while(&self.changed, locked(&self.state), is_full)?.files.push_back(file);
        self.changed.notify_all();
        Ok(())
    }

    /// Says that there are no more results, and waits until all have been downloaded.
    pub fn finish(&self, cancel: Cancel<'_>) -> Result<()> {
        self.advance(Stage::AllMade);
        let must_wait = |state: &State| state.stage == Stage::AllMade && !self.is_abandoned();
        let state = cancel.wait_while(&self.changed, locked(&self.state), must_wait)?;
        if state.stage == Stage::AllDownloaded { Ok(()) } else { Err(broken_off()) }
    }

    pub fn abandon(&self) {
        let _state = locked(&self.state);
        self.is_abandoned.store(true, Ordering::Relaxed);
        self.changed.notify_all();
    }

    pub fn is_abandoned(&self) -> bool {
        self.is_abandoned.load(Ordering::Relaxed)
    }

    /// Gives `write` each result as it comes, and an error if the job is abandoned. It can be done only once.
    pub fn drain(
        &self,
        write: impl FnOnce(&mut dyn Iterator<Item = Result<ExportedFile>>) -> Result<()>,
    ) -> Result<()> {
        if std::mem::replace(&mut locked(&self.state).has_reader, true) {
            return Err(Error::request("this job is being downloaded already"));
        }
        let written = write(&mut std::iter::from_fn(|| self.pop()));
        if written.is_ok() {
            self.advance(Stage::AllDownloaded)
        } else {
            self.abandon()
        }
        written
    }

    fn pop(&self) -> Option<Result<ExportedFile>> {
        let must_wait =
            |state: &mut State| state.files.is_empty() && state.stage == Stage::Making && !self.is_abandoned();
        let mut state = self.changed.wait_while(locked(&self.state), must_wait).unwrap_or_else(PoisonError::into_inner);
        self.changed.notify_all();
        if self.is_abandoned() { Some(Err(broken_off())) } else { state.files.pop_front().map(Ok) }
    }

    fn advance(&self, stage: Stage) {
        locked(&self.state).stage = stage;
        self.changed.notify_all();
    }
}
