//! Files in memory. A folder exists as long as a file lies in it.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};
use std::ops::Bound;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::SystemTime;

use parapara_core::limits::{self, Limit};
use parapara_core::{Error, ErrorKind, Result, Source, Within};

use super::blob::Blob;
use super::destination::{
    Destination, Existing, FileSet, Policy, ScratchFolder, StagedFolder, WriteFile, WriteStream, plain_name,
};
use super::folder::{Folder, FolderEntry, without_dots};
use super::locked::locked;
use super::sources::Sources;
use super::status::{FileId, FileKind, FileStatus};

/// A file system in memory. Clones share their files.
#[derive(Clone, Default)]
pub(crate) struct Memory(Arc<Shared>);

// Each change is made in one step under a lock, so a panic leaves none half done.
impl RefUnwindSafe for Shared {}

#[derive(Default)]
struct Shared {
    /// The files by absolute path, each with its serial number.
    files: Mutex<BTreeMap<PathBuf, (u64, Blob)>>,
    next_serial: AtomicU64,
    /// Held while new files are checked and then inserted, so that no other thread takes their names in between.
    publishing: Mutex<()>,
    locked_folders: Mutex<Vec<PathBuf>>,
    folder_unlocked: Condvar,
}

fn key(path: &Path) -> PathBuf {
    without_dots(&Path::new("/").join(path))
}

fn failure(kind: io::ErrorKind, problem: impl Into<String>) -> Error {
    Error::new(ErrorKind::Io(kind), problem.into())
}

/// The files at any depth in `folder`. Their paths sort directly after the folder's own, so they form one range.
fn below<'a, T>(files: &'a BTreeMap<PathBuf, T>, folder: &'a Path) -> impl Iterator<Item = &'a PathBuf> {
    let later = files.range::<Path, _>((Bound::Excluded(folder), Bound::Unbounded));
    later.map(|(path, _)| path).take_while(move |path| path.starts_with(folder))
}

/// Files in memory have no times, so `convert` always compares an existing result byte for byte.
fn status_of(kind: FileKind, size: u64, serial: u64) -> FileStatus {
    FileStatus { kind, size, serial: (0, serial), modified: None, changed: None }
}

/// Whether `path` ends in `/` or `/.`, as only a folder's path can.
fn ends_as_a_folder(path: &Path) -> bool {
    let text = path.to_string_lossy();
    text.strip_suffix('.').unwrap_or(&text).ends_with(std::path::is_separator)
}

fn written(write: WriteFile<'_>) -> Result<Blob> {
    let mut bytes = Cursor::new(Vec::new());
    write(&mut bytes).map(|()| bytes.into_inner().into())
}

impl Memory {
    /// Adds or replaces a file, with no checks.
    pub fn insert(&self, path: &Path, content: Blob) {
        locked(&self.0.files).insert(key(path), (self.0.next_serial.fetch_add(1, Ordering::Relaxed), content));
    }

    /// Adds `files`, except those that are to be skipped, and gives the number added. If any is refused, none is added.
    fn publish(&self, files: Vec<(PathBuf, Existing, Blob)>, sources: &Sources) -> Result<usize> {
        let (_turn, mut allowed) = (locked(&self.0.publishing), Vec::new());
        for (path, existing, content) in files {
            let refused = |kind, problem: String| {
                Err(failure(kind, problem)).within(format_args!("cannot write {}", path.display()))
            };
            if ends_as_a_folder(&path) {
                return refused(io::ErrorKind::IsADirectory, "the name of a folder, where a file's is needed".into());
            }
            if let Some(file) = path.ancestors().skip(1).find(|folder| (self as &dyn Folder).is_file(folder)) {
                return refused(io::ErrorKind::NotADirectory, format!("{} is a file, not a folder", file.display()));
            }
            if (Policy { existing, sources }).allows(&path)? {
                sources.require_unchanged(&key(&path))?;
                allowed.push((path, content));
            }
        }
        let count = allowed.len();
        allowed.into_iter().for_each(|(path, content)| self.insert(&path, content));
        Ok(count)
    }
}

impl Folder for Memory {
    fn status(&self, path: &Path) -> Result<FileStatus> {
        let (files, path) = (locked(&self.0.files), key(path));
        let (kind, size, serial) = match files.get(&path) {
            Some((serial, content)) => (FileKind::File, content.size(), *serial),
            None if path.parent().is_none() || below(&files, &path).next().is_some() => (FileKind::Folder, 0, 0),
            None => return Err(failure(io::ErrorKind::NotFound, "no such file or folder")),
        };
        Ok(status_of(kind, size, serial))
    }

    fn id(&self, path: &Path) -> Option<FileId> {
        self.canonical(path).ok().map(FileId::Path)
    }

    fn list(&self, path: &Path) -> Result<Vec<FolderEntry>> {
        if self.status(path)?.kind != FileKind::Folder {
            return Err(failure(io::ErrorKind::NotADirectory, "a file, where a folder is needed"));
        }
        let (files, folder) = (locked(&self.0.files), key(path));
        let entry = |path: &PathBuf| {
            let mut parts = path.strip_prefix(&folder).ok()?.iter();
            let name = parts.next()?.to_owned();
            Some(FolderEntry { name, kind: if parts.next().is_some() { FileKind::Folder } else { FileKind::File } })
        };
        let mut entries: Vec<_> = below(&files, &folder).filter_map(entry).collect();
        entries.dedup_by(|one, other| one.name == other.name);
        Ok(entries)
    }

    fn open(&self, path: &Path) -> Result<Blob> {
        self.status(path)?;
        let file = locked(&self.0.files).get(&key(path)).cloned();
        let content = file.map(|(serial, content)| {
            let status = status_of(FileKind::File, content.size(), serial);
            content.with_status(status)
        });
        content.ok_or_else(|| failure(io::ErrorKind::IsADirectory, "a folder, where a file is needed"))
    }

    fn stream(&self, path: &Path) -> Result<Box<dyn Read + Send>> {
        Ok(Box::new(self.open(path)?.into_reader()))
    }

    fn rooted(&self, path: &Path) -> PathBuf {
        key(path)
    }

    fn canonical(&self, path: &Path) -> Result<PathBuf> {
        self.status(path).map(|_| key(path))
    }
}

impl Destination for Memory {
    fn file(&self, path: &Path, policy: Policy<'_>, _: Option<SystemTime>, write: WriteFile<'_>) -> Result<bool> {
        Ok(policy.allows(path)?
            && self.publish(vec![(path.into(), policy.existing, written(write)?)], policy.sources)? == 1)
    }

    fn file_set<'a>(&'a self, sources: &'a Sources, _: Option<SystemTime>) -> Box<dyn FileSet + 'a> {
        Box::new(PendingSet { memory: self, sources, files: Vec::new() })
    }

    fn folder(&self, path: &Path, _: Option<SystemTime>) -> Result<Box<dyn StagedFolder + '_>> {
        Ok(Box::new(PendingFolder { memory: self, path: path.into(), files: Mutex::default() }))
    }

    fn stream(&self, _: Option<&Path>, _: WriteStream<'_>) -> Result<()> {
        Err(Error::request("files in memory have no standard output"))
    }

    fn spool(&self, write: WriteFile<'_>) -> Result<Blob> {
        written(write)
    }

    fn scratch_folder(&self) -> Result<Box<dyn ScratchFolder>> {
        // Walks skip names that start with `.parapara-`, so scratch files are never taken for inputs.
        let path = key(format!(".parapara-{}", self.0.next_serial.fetch_add(1, Ordering::Relaxed)).as_ref());
        Ok(Box::new(Scratch { memory: self.clone(), path }))
    }

    fn cache_limit(&self) -> Limit {
        limits::CACHED_BYTES_IN_MEMORY
    }

    fn remove(&self, path: &Path) -> Result<()> {
        self.open(path).map(|_| drop(locked(&self.0.files).remove(&key(path))))
    }

    fn append(&self, path: &Path, offset: u64, extend: &mut dyn FnMut(&[u8]) -> Vec<u8>) -> Result<()> {
        let _turn = locked(&self.0.publishing);
        let old = self.open(path).unwrap_or_else(|_| Vec::new().into());
        let more = extend(&old.read_range(offset..old.size(), "file")?);
        self.insert(path, [&old.head(usize::MAX)?, &more[..]].concat().into());
        Ok(())
    }

    fn lock(&self, folder: &Path) -> Result<Box<dyn Send>> {
        let path = key(folder);
        let free = self.0.folder_unlocked.wait_while(locked(&self.0.locked_folders), |all| all.contains(&path));
        free.unwrap_or_else(PoisonError::into_inner).push(path.clone());
        Ok(Box::new(Lock { memory: self.clone(), path }))
    }
}

struct PendingSet<'a> {
    memory: &'a Memory,
    sources: &'a Sources,
    files: Vec<(PathBuf, Existing, Blob)>,
}

impl FileSet for PendingSet<'_> {
    fn add(&mut self, path: &Path, existing: Existing, write: WriteFile<'_>) -> Result<()> {
        if (Policy { existing, sources: self.sources }).allows(path)? {
            self.files.push((path.into(), existing, written(write)?));
        }
        Ok(())
    }

    fn commit(self: Box<Self>) -> Result<()> {
        self.memory.publish(self.files, self.sources).map(drop)
    }
}

struct PendingFolder<'a> {
    memory: &'a Memory,
    path: PathBuf,
    files: Mutex<BTreeMap<PathBuf, Blob>>,
}

impl StagedFolder for PendingFolder<'_> {
    fn file(&self, name: &Path, write: WriteFile<'_>) -> Result<()> {
        self.copy(name, &written(write)?)
    }

    fn copy(&self, name: &Path, content: &Blob) -> Result<()> {
        match locked(&self.files).insert(plain_name(name)?.into(), content.clone()) {
            None => Ok(()),
            Some(_) => Err(failure(io::ErrorKind::AlreadyExists, format!("{} is written twice", name.display()))),
        }
    }

    fn has(&self, name: &Path) -> bool {
        locked(&self.files).contains_key(name)
    }

    fn discard(&self, name: &Path) -> Result<()> {
        locked(&self.files).retain(|path, _| !path.starts_with(name));
        Ok(())
    }

    fn commit(self: Box<Self>, policy: Policy<'_>) -> Result<()> {
        let files = std::mem::take(&mut *locked(&self.files)).into_iter();
        let placed = files.map(|(name, content)| (self.path.join(name), policy.existing, content));
        self.memory.publish(placed.collect(), policy.sources).map(drop)
    }
}

struct Scratch {
    memory: Memory,
    path: PathBuf,
}

impl ScratchFolder for Scratch {
    fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        locked(&self.memory.0.files).retain(|path, _| !path.starts_with(&self.path));
    }
}

struct Lock {
    memory: Memory,
    path: PathBuf,
}

impl Drop for Lock {
    fn drop(&mut self) {
        locked(&self.memory.0.locked_folders).retain(|path| *path != self.path);
        self.memory.0.folder_unlocked.notify_all();
    }
}
