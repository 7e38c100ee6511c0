//! The count of what a run did.

use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::path::PathBuf;
use std::sync::Mutex;

use crate::model::{Doubt, Event};
use crate::storage::locked;
use crate::text::counted;

/// What a run did. It displays as one line.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// Results that were written.
    pub written: usize,
    /// Notes that went into a joined video.
    pub joined: usize,
    /// Results that were there already.
    pub skipped: usize,
    /// How many of those are not what their input gives now.
    pub outdated: usize,
    /// Inputs that failed.
    pub failed: usize,
    /// How many files of each sort were passed over.
    pub passed_over: BTreeMap<&'static str, usize>,
    /// How many of those are notes that the filter left out.
    pub left_out: usize,
    /// Whether the run ended early, because the disk was full or the reader of its output had gone.
    pub stopped: bool,
    /// How many of the written results are pictures that may be wrong, for each reason.
    pub doubts: BTreeMap<Doubt, usize>,
}

/// Fills in a [`Summary`].
#[derive(Default)]
pub(super) struct Counter {
    /// How many results each picture that is being drawn has had written. Its doubt is known only after them.
    written: Mutex<HashMap<PathBuf, usize>>,
}

impl Counter {
    /// Gives whether the event is to be reported. A doubt is not if all its results were skipped, since they were not drawn.
    pub fn count(&self, event: &Event<'_>, summary: &mut Summary) -> bool {
        match *event {
            Event::Chose { input, .. } => _ = locked(&self.written).insert(input.into(), 0),
            Event::Finished { input } => _ = locked(&self.written).remove(input),
            Event::Wrote { input, .. } => {
                summary.written += 1;
                locked(&self.written).get_mut(input).into_iter().for_each(|count| *count += 1);
            }
            Event::Doubted { input, doubt, .. } => match locked(&self.written).get(input) {
                Some(0) | None => return false,
                Some(count) => *summary.doubts.entry(doubt).or_default() += count,
            },
            Event::Joined { .. } => summary.joined += 1,
            Event::Skipped { .. } => summary.skipped += 1,
            Event::Outdated { .. } => summary.outdated += 1,
            Event::Failed { .. } => summary.failed += 1,
            Event::PassedOver { what, .. } => *summary.passed_over.entry(what).or_default() += 1,
            Event::Started { .. } | Event::Paired { .. } | Event::Warning { .. } | Event::NoEffect { .. } => {}
        }
        true
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.joined > 0 && self.written > 0 {
            write!(f, "{} joined", counted(self.joined, "note"))?;
        } else {
            write!(f, "{} converted", self.written)?;
        }
        if !self.doubts.is_empty() {
            let sorts: Vec<_> = self.doubts.iter().map(|(doubt, count)| format!("{count} {}", doubt.name())).collect();
            write!(f, " ({})", sorts.join(", "))?;
        }
        let done = self.skipped.saturating_sub(self.outdated);
        for (count, what) in [(done, "already done"), (self.outdated, "out of date"), (self.failed, "failed")] {
            if count > 0 {
                write!(f, ", {count} {what}")?;
            }
        }
        if !self.passed_over.is_empty() {
            let sorts: Vec<_> = self.passed_over.iter().map(|(what, &count)| counted(count, what)).collect();
            write!(f, ", {} passed over ({})", self.passed_over.values().sum::<usize>(), sorts.join(", "))?;
        }
        Ok(())
    }
}
