//! The results that a page has asked for, kept on disk while a player seeks in them.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use parapara_core::{Result, limits};

use super::Gate;
use crate::input::Blob;

const MOST_RESULTS: usize = 4096;
const RENDERS_AT_ONCE: usize = 4;

pub(super) struct Cache {
    folder: PathBuf,
    /// Each result's key, file and size; the one that was used last comes last.
    kept: Mutex<VecDeque<(String, PathBuf, u64)>>,
    made: AtomicU64,
    renders: Gate,
}

impl Cache {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, kept: Mutex::default(), made: AtomicU64::new(0), renders: Gate::new(RENDERS_AT_ONCE) }
    }

    /// The result for `key`, which `make` writes to a path with this extension if it is not there.
    pub fn get(&self, key: String, extension: &str, make: impl FnOnce(&Path) -> Result<()>) -> Result<Blob> {
        let kept = || self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        let find = || {
            let mut kept = kept();
            let entry = kept.iter().rposition(|(known, ..)| *known == key).and_then(|at| kept.remove(at))?;
            let blob = Blob::open(&entry.1).ok()?;
            kept.push_back(entry);
            Some(blob)
        };
        if let Some(blob) = find() {
            return Ok(blob);
        }
        let _pass = self.renders.enter();
        let path = self.folder.join(format!("{}.{extension}", self.made.fetch_add(1, Ordering::Relaxed)));
        make(&path)?;
        let (blob, mut kept) = (Blob::open(&path)?, kept());
        kept.push_back((key, path, blob.size()));
        while kept.len() > MOST_RESULTS
            || (kept.len() > 1 && kept.iter().map(|(.., size)| size).sum::<u64>() > limits::CACHED_BYTES.most)
        {
            // One that cannot be removed now goes with the folder.
            let _ = kept.pop_front().map(|(_, path, _)| fs::remove_file(path));
        }
        Ok(blob)
    }
}
