//! Stopping work whose result is no longer wanted.

use std::io::{self, Seek, SeekFrom, Write};
use std::sync::{Condvar, MutexGuard, PoisonError};
use std::time::Duration;

use parapara_core::{Error, ErrorKind, Result};

use super::destination::Sink;

/// How often a waiting thread asks whether it should give up.
const POLL: Duration = Duration::from_millis(20);
/// Asking may cost a system call, so a writer asks only after this many bytes.
const BYTES_BETWEEN_CHECKS: usize = 16 << 10;

/// A function that tells whether the work should stop.
#[derive(Clone, Copy)]
pub(crate) struct Cancel<'a>(pub &'a (dyn Fn() -> bool + Sync));

impl<'a> Cancel<'a> {
    pub const NEVER: Self = Self(&|| false);

    pub fn is_set(self) -> bool {
        self.0()
    }

    /// Fails if the work should stop. The error is that of a closed pipe, which a batch does not report as a failure.
    pub fn check(self) -> Result<()> {
        if self.is_set() { Err(Error::new(ErrorKind::Io(io::ErrorKind::BrokenPipe), "cancelled")) } else { Ok(()) }
    }

    /// Like [`Condvar::wait_while`], but fails once the work should stop.
    pub fn wait_while<'g, T>(
        self,
        changed: &Condvar,
        mut guard: MutexGuard<'g, T>,
        must_wait: impl Fn(&T) -> bool,
    ) -> Result<MutexGuard<'g, T>> {
        while must_wait(&guard) {
            guard = changed.wait_timeout(guard, POLL).unwrap_or_else(PoisonError::into_inner).0;
            self.check()?;
        }
        Ok(guard)
    }

    /// Runs `write` on an `out` that is [watched](Self::watching), and fails if the work should stop by its end.
    pub fn writing(self, out: &mut dyn Sink, write: impl FnOnce(&mut dyn Sink) -> Result<()>) -> Result<()> {
        self.check()?;
        write(&mut self.watching(out))?;
        self.check()
    }

    /// `out`, but its writes fail once the work should stop. That ends any encoder, with no change to the encoder.
    pub fn watching(self, out: &'a mut dyn Sink) -> impl Sink {
        Watched { out, cancel: self, unchecked: 0 }
    }
}

struct Watched<'a> {
    out: &'a mut dyn Sink,
    cancel: Cancel<'a>,
    /// The bytes written since the last check.
    unchecked: usize,
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unchecked += bytes.len();
        if self.unchecked >= BYTES_BETWEEN_CHECKS {
            self.cancel.check().map_err(|error| io::Error::new(io::ErrorKind::BrokenPipe, error))?;
            self.unchecked = 0;
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

impl Seek for Watched<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.out.seek(to)
    }
}
