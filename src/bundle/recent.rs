//! Indexes that are kept for the next time that their bundle is opened.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};

use parapara_core::Result;

use super::index::Index;
use crate::storage::{FileStatus, locked};

type SharedIndex = Arc<OnceLock<Result<Arc<Index>>>>;

/// The indexes of the last few bundles, by path and by the status of the file that holds them. Without these, opening
/// each of an archive's members by its path would list all the others each time.
#[derive(Default)]
pub(crate) struct RecentIndexes(Mutex<VecDeque<((PathBuf, FileStatus), SharedIndex)>>);

impl RecentIndexes {
    const MAX_BUNDLES: usize = 4;

    pub fn entry(&self, key: (PathBuf, FileStatus)) -> SharedIndex {
        let mut recent = locked(&self.0);
        let known = recent.iter().position(|(own, _)| *own == key).and_then(|at| recent.remove(at));
        let (key, index) = known.unwrap_or((key, Arc::default()));
        recent.truncate(Self::MAX_BUNDLES - 1);
        recent.push_front((key, index.clone()));
        index
    }
}
