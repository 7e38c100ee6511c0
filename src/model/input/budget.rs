//! A bound on all that comes out of one archive, so that a small file cannot stand for endless work.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use parapara_core::Result;
use parapara_core::limits::{self, Limit};

use crate::model::Format;

/// The least that a member is charged, because even an empty file takes up room on a disk.
const MIN_COST: u64 = 1024;

#[derive(Debug)]
pub(super) struct Budget {
    /// The limits on bytes and on the number of members. `spent` has the same order.
    limits: [Limit; 2],
    spent: [AtomicU64; 2],
    /// The budget of the bundle that this archive lies in, which is charged too.
    outer: Option<Arc<Budget>>,
}

impl Budget {
    /// The budget for all that comes out of a file of `size` bytes.
    pub fn new(format: Format, size: u64, outer: Option<Arc<Self>>) -> Arc<Self> {
        let bytes =
            if format.is_ordinary_archive() { limits::bundled_bytes(size) } else { limits::unpacked_bytes(size) };
        Arc::new(Self { limits: [bytes, limits::unpacked_members(size)], spent: Default::default(), outer })
    }

    /// Charges for one more member, of `bytes`.
    pub fn spend(&self, bytes: u64) -> Result<()> {
        self.add([bytes.max(MIN_COST), 1])
    }

    /// Charges for the decompressed content of a member that has already been counted.
    pub fn spend_on_content(&self, bytes: u64) -> Result<()> {
        self.add([bytes.max(MIN_COST), 0])
    }

    fn add(&self, costs: [u64; 2]) -> Result<()> {
        let spend = |kind: usize| self.spent[kind].fetch_add(costs[kind], Ordering::Relaxed) + costs[kind];
        (0..2).try_for_each(|kind| self.limits[kind].check(spend(kind)))?;
        self.outer.iter().try_for_each(|outer| outer.add(costs))
    }

    /// Fails if members of these `sizes`, each met `times` times, could never fit the budget. This refuses an archive
    /// bomb before any work is done on it.
    pub fn check_ahead(&self, sizes: impl ExactSizeIterator<Item = u64>, times: u64) -> Result<()> {
        let (count, bytes) = (sizes.len() as u64, sizes.map(|size| size.max(MIN_COST)).sum::<u64>());
        let costs = [bytes, count].map(|cost| cost.saturating_mul(times));
        let fits = (0..2).try_for_each(|kind| self.limits[kind].check(costs[kind]));
        if fits.is_err() && times > 1 {
            // Every other copy would fail in the same way, so the budget is used up to stop the walk.
            self.spent[1].store(self.limits[1].most + 1, Ordering::Relaxed);
        }
        fits
    }

    pub fn is_spent(&self) -> bool {
        self.spent.iter().zip(self.limits).any(|(spent, limit)| spent.load(Ordering::Relaxed) > limit.most)
            || self.outer.as_ref().is_some_and(|outer| outer.is_spent())
    }
}
