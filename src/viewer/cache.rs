//! The results that a page has asked for, kept on disk while a player seeks in them.

use std::collections::{HashMap, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use parapara_core::{Result, limits};

use super::Gate;
use crate::input::Blob;

pub(super) struct Cache {
    folder: PathBuf,
    /// Each result's key, file and size; the one that was used last comes last.
    kept: Mutex<VecDeque<(String, PathBuf, u64)>>,
    /// A lock for each result that is being made, so that a click joins the render which pointing started.
    making: Mutex<HashMap<String, Weak<Mutex<()>>>>,
    made: AtomicU64,
    renders: Gate,
}

impl Cache {
    pub fn new(folder: PathBuf) -> Self {
        let (kept, making, made) = Default::default();
        Self { folder, kept, making, made, renders: Gate::new(limits::RENDERS_AT_ONCE.most as usize) }
    }

    fn turn_for(&self, key: &str) -> Arc<Mutex<()>> {
        let mut making = self.making.lock().unwrap_or_else(PoisonError::into_inner);
        making.retain(|_, turn| turn.strong_count() > 0);
        let turn = making.get(key).and_then(Weak::upgrade).unwrap_or_default();
        making.insert(key.into(), Arc::downgrade(&turn));
        turn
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
        let turn = self.turn_for(&key);
        let _turn = turn.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(blob) = find() {
            return Ok(blob);
        }
        let _pass = self.renders.enter();
        let path = self.folder.join(format!("{}.{extension}", self.made.fetch_add(1, Ordering::Relaxed)));
        make(&path)?;
        let (blob, mut kept) = (Blob::open(&path)?, kept());
        kept.push_back((key, path, blob.size()));
        while kept.len() > limits::CACHED_RESULTS.most as usize
            || (kept.len() > 1 && kept.iter().map(|(.., size)| size).sum::<u64>() > limits::CACHED_BYTES.most)
        {
            // One that cannot be removed now goes with the folder.
            let _ = kept.pop_front().map(|(_, path, _)| fs::remove_file(path));
        }
        Ok(blob)
    }
}

#[test]
fn requests_at_once_share_one_render() {
    let (folder, renders) = (tempfile::tempdir().unwrap(), AtomicU64::new(0));
    let (cache, start) = (Cache::new(folder.path().into()), std::sync::Barrier::new(4));
    let make = |path: &Path| {
        renders.fetch_add(1, Ordering::Relaxed);
        std::thread::sleep(std::time::Duration::from_millis(50));
        Ok(fs::write(path, "video")?)
    };
    let ask = || {
        start.wait();
        assert_eq!(cache.get("key".into(), "mp4", make).unwrap().size(), 5);
    };
    std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(ask))));
    assert_eq!(renders.into_inner(), 1);
}
