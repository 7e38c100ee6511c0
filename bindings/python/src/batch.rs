//! `parapara.convert`: many files to a folder, with a report of each result.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use parapara::cli::results::{Line, Lines, Status};
use parapara::convert::{Event, Summary};
use parapara::{Error, Result};
use pyo3::prelude::*;

use crate::arguments::Arguments;
use crate::messages::Command;
use crate::running::{Caller, all_cores};

const CONVERT: Command = Command("convert");

/// A result, how many inputs have been dealt with, and how many there are if that is known yet.
type Report = (Line, u64, Option<u64>);

#[derive(IntoPyObject)]
pub struct Counts {
    written: usize,
    skipped: usize,
    outdated: usize,
    failed: usize,
    passed_over: BTreeMap<&'static str, usize>,
    doubts: BTreeMap<&'static str, usize>,
    stopped: bool,
    text: String,
}

impl From<Summary> for Counts {
    fn from(summary: Summary) -> Self {
        let (text, Summary { written, skipped, outdated, failed, stopped, .. }) = (summary.to_string(), &summary);
        Self {
            written: *written,
            skipped: skipped - outdated,
            outdated: *outdated,
            failed: *failed,
            stopped: *stopped,
            doubts: summary.doubts.iter().map(|(doubt, count)| (doubt.name(), *count)).collect(),
            passed_over: summary.passed_over,
            text,
        }
    }
}

/// Calls `hear` with each failure, and if `hears_all` with every other result too. If the input is one file and no
/// batch, its failure is raised instead.
#[pyfunction]
pub fn convert(
    py: Python<'_>,
    arguments: Arguments,
    threads: Option<usize>,
    hear: Py<PyAny>,
    hears_all: bool,
    are_several: bool,
) -> PyResult<Counts> {
    let tell = |py: Python<'_>, (Line { path, output, status, doubt }, done, total): Report| {
        let error = if let Status::Failed(error) = &status { Some(CONVERT.exception(py, error)?) } else { None };
        let reason = if let Status::PassedOver(reason) = status { Some(reason) } else { None };
        hear.call1(py, (path, output, status.name(), error, reason, doubt.map(|doubt| doubt.name()), done, total))
            .map(drop)
    };
    let work = |caller: &Caller<_, _>| run(arguments, caller, hears_all, are_several);
    CONVERT.run_reporting(py, threads.unwrap_or_else(all_cores), work, tell).map(Counts::from)
}

fn run(arguments: Arguments, caller: &Caller<Summary, Report>, hears_all: bool, are_several: bool) -> Result<Summary> {
    let (call, workspace) = arguments.split();
    let (mut inputs, output, options) = call.convert()?;
    inputs.are_several = are_several;
    let (is_batch, failure, total) = (AtomicBool::new(false), OnceLock::new(), OnceLock::new());
    let (lines, finished) = (Mutex::new(Lines::default()), AtomicU64::new(0));
    let report = |event: Event<'_>| {
        let is_batch = match event {
            Event::Started { is_batch: is } => return is_batch.store(is, Ordering::Relaxed),
            _ => is_batch.load(Ordering::Relaxed),
        };
        match event {
            Event::Warning { input, warning } => caller.warn(&warning.clone().within(input.display())),
            // A game has hundreds, which the summary counts.
            Event::Doubted { input, reason: Some(reason), .. } if !is_batch => {
                caller.warn(&reason.clone().within(input.display()))
            }
            Event::NoEffect { warning } => caller.warn(warning),
            Event::Failed { input, error } if !is_batch => {
                _ = failure.set(error.clone().within(input.display()));
                return;
            }
            _ => {}
        }
        // The lock also keeps the reports in the order of their counts.
        let mut lines = lines.lock().unwrap_or_else(PoisonError::into_inner);
        let done = 1 + finished.fetch_add(u64::from(matches!(event, Event::Finished { .. })), Ordering::Relaxed);
        for mut line in lines.add(event) {
            match &mut line.status {
                Status::Failed(error) => *error = error.clone().within(line.path.display()),
                _ if !hears_all => continue,
                _ => {}
            }
            let total = total.get().copied();
            caller.report((line, done.min(total.unwrap_or(done)), total));
        }
    };
    let has_ended = std::sync::Arc::new(AtomicBool::new(false));
    let is_ended = has_ended.clone();
    let counting = workspace.until(move || is_ended.load(Ordering::Relaxed));
    let summary = std::thread::scope(|scope| {
        // Counting goes on beside the work, so that an archive of millions starts at once.
        let count = || counting.count_to_convert(&inputs, &output, &options).map(|count| total.set(count));
        hears_all.then(|| scope.spawn(count));
        let summary = caller.stopping(&workspace).convert(&inputs, &output, &options, report);
        has_ended.store(true, Ordering::Relaxed);
        summary
    });
    failure.into_inner().map_or(summary, Err::<_, Error>)
}
