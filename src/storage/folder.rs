//! A tree of files that can be listed and opened.

use std::ffi::OsString;
use std::io::Read;
use std::path::{Component, Path, PathBuf};

use parapara_core::Result;

use super::blob::Blob;
use super::status::{FileId, FileKind, FileStatus};

#[derive(Debug, Clone)]
pub(crate) struct FolderEntry {
    pub name: OsString,
    /// Of the entry itself, and not of what a link points to.
    pub kind: FileKind,
}

/// The files that a run can read. A relative path starts at the current folder, and `-` is standard input.
pub(crate) trait Folder: Send + Sync {
    /// Follows links.
    fn status(&self, path: &Path) -> Result<FileStatus>;

    /// Of a link itself, if `path` is one.
    fn own_status(&self, path: &Path) -> Result<FileStatus> {
        self.status(path)
    }

    fn id(&self, path: &Path) -> Option<FileId>;

    /// In no particular order.
    fn list(&self, path: &Path) -> Result<Vec<FolderEntry>>;

    fn open(&self, path: &Path) -> Result<Blob>;

    /// Opens an ordinary file without holding on to it, for callers who need more than a process may hold open.
    fn open_lazily(&self, path: &Path) -> Result<Blob> {
        self.open(path)
    }

    /// Reads from start to end, which lets work begin while a pipe is still being filled.
    fn stream(&self, path: &Path) -> Result<Box<dyn Read + Send>>;

    /// `path` from the root, with any `..` still in it.
    fn rooted(&self, path: &Path) -> PathBuf;

    /// The path of an existing file from the root, with every link followed.
    fn canonical(&self, path: &Path) -> Result<PathBuf>;

    /// The path that stands for standard input, if there is one.
    fn standard_input(&self) -> Option<&'static Path> {
        None
    }
}

impl dyn Folder + '_ {
    pub fn kind(&self, path: &Path) -> Option<FileKind> {
        self.status(path).ok().map(|status| status.kind)
    }

    pub fn exists(&self, path: &Path) -> bool {
        self.kind(path).is_some()
    }

    pub fn is_file(&self, path: &Path) -> bool {
        self.kind(path) == Some(FileKind::File)
    }

    pub fn is_folder(&self, path: &Path) -> bool {
        self.kind(path) == Some(FileKind::Folder)
    }

    pub fn is_stream(&self, path: &Path) -> bool {
        self.kind(path) == Some(FileKind::Stream)
    }

    pub fn is_link(&self, path: &Path) -> bool {
        self.own_status(path).is_ok_and(|status| status.kind == FileKind::Link)
    }

    /// Whether anything has this name, even a link that leads nowhere.
    pub fn is_taken(&self, path: &Path) -> bool {
        self.own_status(path).is_ok()
    }

    /// Whether `path` is a folder, or ends in a slash as if it were.
    pub fn names_a_folder(&self, path: &Path) -> bool {
        self.is_folder(path) || path.to_string_lossy().ends_with(std::path::is_separator)
    }

    /// Whether both exist, and are one file or folder.
    pub fn is_same(&self, one: &Path, other: &Path) -> bool {
        self.id(one).is_some_and(|id| Some(id) == self.id(other))
    }

    /// The names in a folder; none if it cannot be listed.
    pub fn names_in(&self, path: &Path) -> impl ExactSizeIterator<Item = OsString> + use<> {
        self.list(path).unwrap_or_default().into_iter().map(|entry| entry.name)
    }

    /// The file that `path` names, or for a member the file of its outermost container.
    pub fn file_behind<'a>(&self, path: &'a Path) -> Option<&'a Path> {
        let path = self.standard_input().filter(|_| path == Path::new("-")).unwrap_or(path);
        let (file, kind) = path.ancestors().find_map(|file| Some((file, self.kind(file)?)))?;
        (kind != FileKind::Folder).then_some(file)
    }

    /// `path` from the root, with no `.` or `..` in it.
    pub fn absolute(&self, path: &Path) -> PathBuf {
        without_dots(&self.rooted(path))
    }

    /// As [`absolute`](Self::absolute), with the links followed in as much of it as exists.
    pub fn resolved(&self, path: &Path) -> PathBuf {
        let path = Path::new(".").join(path);
        let real = |start: &Path| Some(self.canonical(start).ok()?.join(path.strip_prefix(start).ok()?));
        self.absolute(&path.ancestors().find_map(real).unwrap_or_else(|| path.clone()))
    }
}

pub(super) fn without_dots(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => drop(clean.pop()),
            Component::CurDir => {}
            other => clean.push(other),
        }
    }
    clean
}
