//! Finds where notes start, and which parts of the image make up each.

use std::sync::Arc;

use memchr::memmem::Finder;
use parapara_core::{Result, Source, limits};

use super::State;
use super::carve_rule::{CARVE_RULES, CarveRule, Verdict};
use super::medium::Medium;
use crate::fat::{Disk, Runs};
use crate::storage::Blob;

/// How much is searched at once: little enough to stay in the processor's cache between reading and searching.
const BLOCK: u64 = 256 << 10;
/// How far beyond a note's stated length to look. If a fragmented note is read as one piece, its sizes come from the
/// wrong bytes, and the length may be short by nearly the whole note. A console's notes stay near 1 MB.
const SLACK: u64 = 2 << 20;
/// The size of a 3DS note's signature, which is larger than a DSi note's.
const MAX_SIGNATURE_BYTES: u64 = 256;

/// One guess at which bytes make up a note, with the verdict on those bytes.
pub(super) struct Reading {
    pub runs: Runs,
    pub verdict: Verdict,
}

pub(super) struct Image {
    pub medium: Arc<Medium<Blob>>,
    pub blob: Blob,
    pub disk: Disk,
}

impl Image {
    pub fn new(source: Blob) -> Self {
        let medium = Arc::new(Medium::new(source));
        let blob = Blob::over(medium.clone());
        Self { disk: Disk::read(&blob), medium, blob }
    }

    /// Calls `hit` for each magic number at any offset, and `searched` after each block.
    pub fn scan(
        &self,
        mut hit: impl FnMut(&'static CarveRule, u64) -> Result<()>,
        searched: impl Fn(u64) -> Result<()>,
    ) -> Result<()> {
        let finders: Vec<_> = CARVE_RULES.iter().map(|rule| (rule, Finder::new(rule.magic))).collect();
        let overlap = CARVE_RULES.iter().map(|rule| rule.magic.len() as u64).max().unwrap_or(0).next_multiple_of(512);
        let mut buffer = vec![0; (BLOCK + overlap) as usize];
        for start in (0..self.blob.size()).step_by(BLOCK as usize) {
            let block = &mut buffer[..(self.blob.size() - start).min(BLOCK + overlap) as usize];
            self.blob.read_at(start, block)?;
            for (rule, finder) in &finders {
                let mut offsets = finder.find_iter(block).map(|at| at as u64).take_while(|&at| at < BLOCK);
                offsets.try_for_each(|at| hit(rule, start + at))?;
            }
            searched(self.blob.size().min(start + BLOCK))?;
        }
        Ok(())
    }

    pub fn starts_with(&self, offset: u64, magic: &[u8]) -> bool {
        self.blob.read_range(offset..offset + magic.len() as u64, "").is_ok_and(|found| found == magic)
    }

    pub fn gather(&self, runs: &Runs) -> Result<Blob> {
        self.blob.gather(runs.ranges(), "note")
    }

    pub fn judge(&self, rule: &CarveRule, runs: Runs, is_whole_file: bool) -> Option<Reading> {
        let blob = self.gather(&runs).ok()?;
        let mut verdict = (rule.judge)(&blob.bytes(limits::NOTE_BYTES).ok()?, is_whole_file);
        if verdict.state != State::Intact && runs.ranges().any(|run| self.medium.failed_in(&run)) {
            verdict.state = verdict.state.max(State::Partial);
            verdict.remarks.push("some of its sectors could not be read".into());
        }
        Some(Reading { runs, verdict })
    }

    /// The best reading of the note at `offset`. It tries the table's chain if that survives, then the following free
    /// clusters, and then one contiguous piece. `size` is the size in the note's folder entry, if it has one.
    pub fn best_at(&self, rule: &CarveRule, offset: u64, size: Option<u64>) -> Option<Reading> {
        let end = self.blob.size();
        let reach = (rule.length)(&self.blob.slice(offset..end, "note").ok()?)? + SLACK;
        let volumes = self.disk.volumes.iter();
        let chains = volumes.clone().filter_map(|volume| volume.chain_from(&self.blob, offset, reach));
        let free = volumes.filter_map(|volume| volume.free_clusters_from(offset, reach));
        let (mut tried, mut best) = (Vec::new(), None::<Reading>);
        for layout in chains.chain(free).chain([Runs::from_iter(std::iter::once(offset..end))]) {
            let Some(length) = (rule.length)(&self.gather(&layout.first(reach, end)).ok()?) else { continue };
            let runs = layout.first(length, end);
            if tried.contains(&runs) {
                continue;
            }
            tried.push(runs.clone());
            // Some programs save notes without room for a signature. If the folder entry's size falls short by no more
            // than that, the note ends where the entry says.
            let is_whole_file =
                size.is_some_and(|size| (1..=MAX_SIGNATURE_BYTES).contains(&length.saturating_sub(size)));
            let runs = if is_whole_file { runs.first(size?, end) } else { runs };
            let reading = self.judge(rule, runs, is_whole_file);
            best = best.into_iter().chain(reading).min_by_key(|reading| reading.verdict.state);
            if best.as_ref().is_some_and(|best| best.verdict.state == State::Intact) {
                break;
            }
        }
        best
    }
}
