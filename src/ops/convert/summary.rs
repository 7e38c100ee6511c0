//! The count of what a run did.

use std::collections::BTreeMap;
use std::fmt;

use crate::model::{Doubt, Event};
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
    /// How many inputs gave pictures that may be wrong, for each reason.
    pub doubts: BTreeMap<Doubt, usize>,
}

impl Summary {
    pub(super) fn count(&mut self, event: &Event<'_>) {
        match event {
            Event::Wrote { .. } => self.written += 1,
            Event::Joined { .. } => self.joined += 1,
            Event::Skipped { .. } => self.skipped += 1,
            Event::Outdated { .. } => self.outdated += 1,
            Event::Failed { .. } => self.failed += 1,
            Event::PassedOver { what, .. } => *self.passed_over.entry(what).or_default() += 1,
            Event::Doubted { doubt, .. } => *self.doubts.entry(*doubt).or_default() += 1,
            Event::Started { .. }
            | Event::Paired { .. }
            | Event::Chose { .. }
            | Event::Warning { .. }
            | Event::NoEffect { .. }
            | Event::Finished { .. } => {}
        }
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
