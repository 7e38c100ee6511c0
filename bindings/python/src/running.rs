//! Running the engine on threads of its own, while the calling thread stays free for Ctrl-C, warnings and callbacks.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use parapara::{Error, Workspace};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::messages::Command;

/// How long the calling thread waits before it lets Python handle signals.
const SIGNAL_PAUSE: Duration = Duration::from_millis(50);
/// How far the work may run ahead of a slow callback.
const MAX_WAITING_MESSAGES: usize = 64;
const MAX_IDLE_POOLS: usize = 32;

/// Threads that one call has to itself. With one pool for all calls, a thread that holds a file's lock could pick up the
/// work of a call that waits for it, and a callback could not call the engine.
struct Threads {
    pool: ThreadPool,
    /// The threads do not exist in a forked child, where work that was sent to them would wait for ever.
    process: u32,
}

/// It is locked only with the GIL held, so never at the moment of a fork.
static IDLE: Mutex<Vec<Threads>> = Mutex::new(Vec::new());
static CALLS: AtomicUsize = AtomicUsize::new(0);

impl Threads {
    fn take(_: Python<'_>, count: usize) -> PyResult<Self> {
        let (mut idle, process) = (IDLE.lock().unwrap_or_else(PoisonError::into_inner), std::process::id());
        idle.extract_if(.., |threads| threads.process != process).for_each(std::mem::forget);
        if let Some(at) = idle.iter().rposition(|threads| threads.pool.current_num_threads() == count) {
            return Ok(idle.remove(at));
        }
        let pool = ThreadPoolBuilder::new().num_threads(count).build();
        Ok(Self { pool: pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?, process })
    }

    fn put_back(self, _: Python<'_>) {
        let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
        if idle.len() < MAX_IDLE_POOLS {
            idle.push(self);
        }
    }
}

/// One thread for each core, or as many as `RAYON_NUM_THREADS` says, which the program obeys too.
pub fn all_cores() -> usize {
    static CORES: std::sync::LazyLock<usize> = std::sync::LazyLock::new(|| {
        let stated = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
        stated.filter(|&count| count > 0).unwrap_or_else(|| std::thread::available_parallelism().map_or(1, Into::into))
    });
    *CORES
}

enum Message<T, R> {
    /// The work waits until the sender is dropped, so that a warning which is raised stops it in time.
    Warning {
        warning: Error,
        _heard: SyncSender<()>,
    },
    Report(R),
    Ended(parapara::Result<T>),
}

impl<T, R> Message<T, R> {
    fn into_report(self) -> Option<R> {
        if let Self::Report(report) = self { Some(report) } else { None }
    }
}

/// The work's end of the line to the calling thread.
pub struct Caller<T, R = ()> {
    messages: SyncSender<Message<T, R>>,
    is_stopped: Arc<AtomicBool>,
}

impl<T, R> Caller<T, R> {
    pub fn warn(&self, warning: &Error) {
        let (heard, waiting) = mpsc::sync_channel(0);
        self.send(Message::Warning { warning: warning.clone(), _heard: heard });
        let _ = waiting.recv();
    }

    pub fn report(&self, report: R) {
        self.send(Message::Report(report));
    }

    fn send(&self, message: Message<T, R>) {
        // The calling thread listens until the work has ended.
        let _ = self.messages.send(message);
    }

    /// `workspace`, in which long operations stop after Ctrl-C or an exception in a callback.
    pub fn stopping(&self, workspace: &Workspace) -> Workspace {
        let is_stopped = self.is_stopped.clone();
        workspace.until(move || is_stopped.load(Ordering::Relaxed))
    }
}

impl Command {
    /// Runs `work` without the GIL. It gets all cores, unless the script is already using threads of its own.
    pub fn run<T: Send>(
        self,
        py: Python<'_>,
        work: impl FnOnce(&Caller<T>) -> parapara::Result<T> + Send,
    ) -> PyResult<T> {
        let threads = if CALLS.load(Ordering::Relaxed) == 0 { all_cores() } else { 1 };
        self.run_reporting(py, threads, work, |_, ()| Ok(()))
    }

    /// As [`Command::run`], and calls `hear` on this thread with each report. An exception stops the work, and is raised
    /// once that has tidied up.
    pub fn run_reporting<T: Send, R: Send>(
        self,
        py: Python<'_>,
        threads: usize,
        work: impl FnOnce(&Caller<T, R>) -> parapara::Result<T> + Send,
        mut hear: impl FnMut(Python<'_>, R) -> PyResult<()> + Send,
    ) -> PyResult<T> {
        let (threads, (messages, inbox)) = (Threads::take(py, threads)?, mpsc::sync_channel(MAX_WAITING_MESSAGES));
        let is_stopped = Arc::new(AtomicBool::new(false));
        let caller = Caller { messages, is_stopped: is_stopped.clone() };
        let mut listen = move || {
            let mut raised = None;
            loop {
                let mut message = match inbox.recv_timeout(SIGNAL_PAUSE) {
                    Ok(Message::Ended(result)) => return raised.map_or(Ok(result), Err),
                    Err(RecvTimeoutError::Disconnected) => return Err(PyRuntimeError::new_err("the work panicked")),
                    other => other.ok(),
                };
                if raised.is_none() {
                    raised = Python::attach(|py| {
                        py.check_signals()?;
                        match &mut message {
                            Some(Message::Warning { warning, .. }) => self.warn(py, warning),
                            other => {
                                other.take().and_then(Message::into_report).map_or(Ok(()), |report| hear(py, report))
                            }
                        }
                    })
                    .err();
                    is_stopped.store(raised.is_some(), Ordering::Relaxed);
                }
            }
        };
        CALLS.fetch_add(1, Ordering::Relaxed);
        let ended = py.detach(|| {
            threads.pool.in_place_scope(|scope| {
                scope.spawn(move |_| caller.send(Message::Ended(work(&caller))));
                listen()
            })
        });
        CALLS.fetch_sub(1, Ordering::Relaxed);
        threads.put_back(py);
        ended?.map_err(|error| self.error(py, &error))
    }
}
