//! The results that a page has asked for, kept while a player seeks in them.

use std::collections::{HashMap, VecDeque};
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use parapara_core::{Result, limits};

use super::semaphore::Semaphore;
use crate::model::Workspace;
use crate::storage::{Blob, Existing, Policy, Sink};

pub(super) struct Cache {
    workspace: Workspace,
    folder: PathBuf,
    /// Each result's key, file and size, with the most recently used last.
    kept: Mutex<VecDeque<(String, PathBuf, u64)>>,
    /// A lock for each result that is being made, so that a second request for it waits instead of rendering again. The
    /// page starts a render on hover, and asks again on a click.
    making: Mutex<HashMap<String, Weak<Mutex<()>>>>,
    made: AtomicU64,
    renders: Semaphore,
}

impl Cache {
    pub fn new(workspace: &Workspace, folder: PathBuf) -> Self {
        let (kept, making, made) = Default::default();
        Self {
            workspace: workspace.clone(),
            folder,
            kept,
            making,
            made,
            renders: Semaphore::new(limits::RENDERS_AT_ONCE.most as usize),
        }
    }

    fn lock_for(&self, key: &str) -> Arc<Mutex<()>> {
        let mut making = self.making.lock().unwrap_or_else(PoisonError::into_inner);
        making.retain(|_, turn| turn.strong_count() > 0);
        let turn = making.get(key).and_then(Weak::upgrade).unwrap_or_default();
        making.insert(key.into(), Arc::downgrade(&turn));
        turn
    }

    /// The result for `key`, which `make` writes if it is not there.
    pub fn get(&self, key: String, make: impl FnOnce(&mut dyn Sink) -> Result<()>) -> Result<Blob> {
        let Workspace { files, destination, .. } = &self.workspace;
        let kept = || self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        let find = || {
            let mut kept = kept();
            let entry = kept.iter().rposition(|(known, ..)| *known == key).and_then(|at| kept.remove(at))?;
            let blob = files.open(&entry.1).ok()?;
            kept.push_back(entry);
            Some(blob)
        };
        let turn = self.lock_for(&key);
        let _turn = turn.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(blob) = find() {
            return Ok(blob);
        }
        let _permit = self.renders.acquire();
        let path = self.folder.join(self.made.fetch_add(1, Ordering::Relaxed).to_string());
        let policy = Policy { existing: Existing::Refuse, sources: &self.workspace.sources() };
        destination.file(&path, policy, None, Box::new(make))?;
        let (blob, mut kept) = (files.open(&path)?, kept());
        kept.push_back((key, path, blob.size()));
        while kept.len() > limits::CACHED_RESULTS.most as usize
            || (kept.len() > 1 && kept.iter().map(|(.., size)| size).sum::<u64>() > limits::CACHED_BYTES.most)
        {
            // A file that cannot be removed now is removed later with the whole folder.
            let _ = kept.pop_front().map(|(_, path, _)| destination.remove(&path));
        }
        Ok(blob)
    }
}

#[test]
fn requests_at_once_share_one_render() {
    let renders = AtomicU64::new(0);
    let (cache, start) = (Cache::new(&Workspace::in_memory(), "results".into()), std::sync::Barrier::new(4));
    let make = |out: &mut dyn Sink| {
        renders.fetch_add(1, Ordering::Relaxed);
        std::thread::sleep(std::time::Duration::from_millis(50));
        Ok(out.write_all(b"video")?)
    };
    let ask = || {
        start.wait();
        assert_eq!(cache.get("key".into(), make).unwrap().size(), 5);
    };
    std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(ask))));
    assert_eq!(renders.into_inner(), 1);
}
