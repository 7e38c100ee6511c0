//! A bound on all that comes out of one archive, so that a small file cannot stand for endless work.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use parapara_core::Result;
use parapara_core::limits::{self, Limit};

/// What even an empty member costs, as a file on a disk does.
const LEAST_COST: u64 = 1024;

#[derive(Debug)]
pub(super) struct Budget {
    limit: Limit,
    spent: AtomicU64,
}

impl Budget {
    pub fn for_size(size: u64) -> Arc<Self> {
        Arc::new(Self { limit: limits::unpacked_bytes(size), spent: AtomicU64::new(0) })
    }

    pub fn spend(&self, bytes: u64) -> Result<()> {
        let cost = bytes.max(LEAST_COST);
        self.limit.check(self.spent.fetch_add(cost, Ordering::Relaxed) + cost)
    }

    /// Refuses members that could never fit, before any work is done on them.
    pub fn foresee(&self, sizes: impl Iterator<Item = u64>) -> Result<()> {
        self.limit.check(sizes.map(|size| size.max(LEAST_COST)).sum())
    }

    pub fn is_spent(&self) -> bool {
        self.spent.load(Ordering::Relaxed) > self.limit.most
    }
}
