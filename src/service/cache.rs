//! The results that a page has asked for, kept while a player seeks in them.

use std::collections::{HashMap, VecDeque};
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, Weak};

use parapara_core::{Error, Result, limits};

use super::semaphore::Semaphore;
use crate::model::Workspace;
use crate::storage::{Blob, Cancel, Existing, Policy, Sink, locked};

/// What is known of a result besides its bytes.
#[derive(Clone, Default)]
pub(super) struct Remarks {
    /// The tags that its name has, such as `.SEQ_TITLE`.
    pub tags: String,
    pub warnings: Vec<Error>,
}

/// Sounds take far longer than pictures, so they wait in a line of their own.
#[derive(Clone, Copy)]
pub(super) enum Lane {
    Sound,
    Other,
}

struct Kept {
    key: String,
    file: PathBuf,
    size: u64,
    remarks: Remarks,
}

pub(super) struct Cache {
    workspace: Workspace,
    folder: PathBuf,
    /// The most recently used is last.
    kept: Mutex<VecDeque<Kept>>,
    /// A turn for each result that is being made, so that a second request for it waits instead of rendering again. The
    /// page starts a render on hover, and asks again on a click.
    making: Mutex<HashMap<String, Weak<Semaphore>>>,
    made: AtomicU64,
    lanes: [Semaphore; 2],
}

impl Cache {
    pub fn new(workspace: &Workspace, folder: PathBuf) -> Self {
        let (kept, making, made) = Default::default();
        let lanes = [(); 2].map(|()| Semaphore::new(limits::RENDERS_AT_ONCE.most as usize));
        Self { workspace: workspace.clone(), folder, kept, making, made, lanes }
    }

    fn turn_for(&self, key: &str) -> Arc<Semaphore> {
        let mut making = locked(&self.making);
        making.retain(|_, turn| turn.strong_count() > 0);
        let turn = making.get(key).and_then(Weak::upgrade).unwrap_or_else(|| Arc::new(Semaphore::new(1)));
        making.insert(key.into(), Arc::downgrade(&turn));
        turn
    }

    fn find(&self, key: &str) -> Option<(Blob, Remarks)> {
        let mut kept = locked(&self.kept);
        let entry = kept.iter().rposition(|entry| entry.key == key).and_then(|at| kept.remove(at))?;
        let found = (self.workspace.files.open(&entry.file).ok()?, entry.remarks.clone());
        kept.push_back(entry);
        Some(found)
    }

    /// The result for `key`, which `make` writes if it is not there.
    pub fn get(
        &self,
        key: String,
        lane: Lane,
        cancel: Cancel<'_>,
        make: impl FnOnce(&mut dyn Sink) -> Result<Remarks>,
    ) -> Result<(Blob, Remarks)> {
        let Workspace { files, destination, .. } = &self.workspace;
        let turn = self.turn_for(&key);
        let _turn = turn.acquire(cancel)?;
        if let Some(found) = self.find(&key) {
            return Ok(found);
        }
        let _permit = self.lanes[lane as usize].acquire(cancel)?;
        cancel.check()?;
        let (file, mut remarks) =
            (self.folder.join(self.made.fetch_add(1, Ordering::Relaxed).to_string()), Remarks::default());
        let policy = Policy { existing: Existing::Refuse, sources: &self.workspace.sources() };
        let write = |out: &mut dyn Sink| make(&mut cancel.watching(out)).map(|made| remarks = made);
        destination.file(&file, policy, None, Box::new(write))?;
        let (blob, mut kept) = (files.open(&file)?, locked(&self.kept));
        kept.push_back(Kept { key, file, size: blob.size(), remarks: remarks.clone() });
        while kept.len() > limits::CACHED_RESULTS.most as usize
            || (kept.len() > 1 && kept.iter().map(|entry| entry.size).sum::<u64>() > destination.cache_limit().most)
        {
            // A file that cannot be removed now is removed later with the whole folder.
            let _ = kept.pop_front().map(|entry| destination.remove(&entry.file));
        }
        Ok((blob, remarks))
    }
}

#[test]
fn requests_at_once_share_one_render() {
    let renders = AtomicU64::new(0);
    let (cache, start) = (Cache::new(&Workspace::in_memory(), "results".into()), std::sync::Barrier::new(4));
    let make = |out: &mut dyn Sink| {
        renders.fetch_add(1, Ordering::Relaxed);
        std::thread::sleep(std::time::Duration::from_millis(50));
        out.write_all(b"video")?;
        Ok(Remarks::default())
    };
    let ask = || {
        start.wait();
        assert_eq!(cache.get("key".into(), Lane::Other, Cancel::NEVER, make).unwrap().0.size(), 5);
    };
    std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(ask))));
    assert_eq!(renders.into_inner(), 1);
}
