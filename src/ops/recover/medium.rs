//! The image or device: read past its bad sectors, and never written to.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use parapara_core::{Result, Source};

const SECTOR: u64 = 512;

/// A source that gives zeros for sectors that cannot be read. It never asks for such a sector again, which would wear a
/// failing card.
pub(super) struct Medium<S> {
    source: S,
    /// The end of each unreadable stretch, by its start.
    unreadable: Mutex<BTreeMap<u64, u64>>,
}

impl<S: Source> Medium<S> {
    pub fn new(source: S) -> Self {
        Self { source, unreadable: Mutex::default() }
    }

    fn stretches(&self) -> MutexGuard<'_, BTreeMap<u64, u64>> {
        self.unreadable.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn unreadable(&self) -> Vec<Range<u64>> {
        self.stretches().iter().map(|(&start, &end)| start..end).collect()
    }

    pub fn failed_in(&self, range: &Range<u64>) -> bool {
        self.stretches().range(..range.end).next_back().is_some_and(|(_, &end)| end > range.start)
    }

    fn note_failure(&self, sector: Range<u64>) {
        let mut stretches = self.stretches();
        let before = stretches.range(..sector.start).next_back().filter(|(_, end)| **end == sector.start);
        let start = before.map_or(sector.start, |(&start, _)| start);
        let end = stretches.remove(&sector.end).unwrap_or(sector.end);
        stretches.insert(start, end);
    }
}

impl<S: Source> Source for Medium<S> {
    fn size(&self) -> u64 {
        self.source.size()
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        let wanted = offset..offset.saturating_add(buffer.len() as u64);
        self.check_range(&wanted, "data")?;
        if !self.failed_in(&wanted) && self.source.read_at(offset, buffer).is_ok() {
            return Ok(());
        }
        // Some devices can only be read in whole sectors.
        for start in (offset / SECTOR * SECTOR..wanted.end).step_by(SECTOR as usize) {
            let sector = start..self.size().min(start + SECTOR);
            let read = || self.source.read_range(sector.clone(), "").inspect_err(|_| self.note_failure(sector.clone()));
            let bytes = if self.failed_in(&sector) { None } else { read().ok() };
            let bytes = bytes.unwrap_or_else(|| vec![0; SECTOR as usize]);
            let (from, length) = (start.max(offset), (sector.end.min(wanted.end) - start.max(offset)) as usize);
            buffer[(from - offset) as usize..][..length].copy_from_slice(&bytes[(from - start) as usize..][..length]);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Failing;

    impl Source for Failing {
        fn size(&self) -> u64 {
            3000
        }

        fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
            buffer.fill(7);
            let fails = offset < 2048 && offset + buffer.len() as u64 > 1024;
            if fails { Err(std::io::Error::other("bad sector").into()) } else { Ok(()) }
        }
    }

    #[test]
    fn unreadable_sectors_become_zeros_and_are_listed_once() {
        let medium = Medium::new(Failing);
        assert_eq!(medium.read_range(1600..2050, "").unwrap(), [vec![0; 448], vec![7; 2]].concat());
        assert_eq!(medium.read_range(24..3000, "").unwrap(), [vec![7; 1000], vec![0; 1024], vec![7; 952]].concat());
        assert_eq!(medium.unreadable(), [Range { start: 1024, end: 2048 }]);
        assert!(medium.failed_in(&(0..1025)) && !medium.failed_in(&(0..1024)) && !medium.failed_in(&(2048..3000)));
    }
}
