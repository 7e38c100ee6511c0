//! How far a job has come, and what went wrong on the way.

use std::collections::BTreeMap;
use std::path::Path;

use parapara_core::Error;
use serde::Serialize;

use crate::model::Event;
use crate::service::tree::Tree;

/// The most failures, and the most warnings, that are listed. The rest are only counted.
const MAX_LISTED: usize = 200;

#[derive(Default, Serialize)]
pub(in crate::service) struct Progress {
    /// How many inputs have been dealt with; in a search for deleted notes, how many bytes.
    pub done: u64,
    /// How many there are, once they have been counted.
    pub total: Option<u64>,
    /// How many results are ready.
    pub written: usize,
    joined: usize,
    pub failed: usize,
    warned: usize,
    /// How many files of each sort gave no result.
    passed_over: BTreeMap<&'static str, usize>,
    failures: Vec<Problem>,
    warnings: Vec<Problem>,
}

#[derive(Serialize)]
struct Problem {
    path: Option<String>,
    message: String,
}

impl Progress {
    pub fn count(&mut self, tree: &Tree, event: &Event<'_>) {
        let list = |count: &mut usize, listed: &mut Vec<Problem>, input: &Path, error: &Error| {
            *count += 1;
            if listed.len() < MAX_LISTED {
                listed.push(Problem { path: tree.relative(input), message: tree.worded(error) });
            }
        };
        match *event {
            Event::Finished { .. } => self.done += 1,
            Event::Wrote { .. } => self.written += 1,
            Event::Joined { .. } => self.joined += 1,
            Event::PassedOver { what, .. } => *self.passed_over.entry(what).or_default() += 1,
            Event::Failed { input, error } => list(&mut self.failed, &mut self.failures, input, error),
            Event::Warning { input, warning } | Event::Doubted { input, reason: Some(warning), .. } => {
                list(&mut self.warned, &mut self.warnings, input, warning)
            }
            _ => {}
        }
    }
}
