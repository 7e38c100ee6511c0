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
    /// The kind of the entry itself: a link is `Link`, whatever it points to.
    pub kind: FileKind,
}

/// The files that a run can read. A relative path starts at the current folder, and `-` is standard input.
pub(crate) trait Folder: Send + Sync {
    /// The status of what `path` leads to, after following links.
    fn status(&self, path: &Path) -> Result<FileStatus>;

    /// Like `status`, but for a link gives the status of the link itself.
    fn own_status(&self, path: &Path) -> Result<FileStatus> {
        self.status(path)
    }

    fn id(&self, path: &Path) -> Option<FileId>;

    /// The entries of a folder, in no particular order.
    fn list(&self, path: &Path) -> Result<Vec<FolderEntry>>;

    fn open(&self, path: &Path) -> Result<Blob>;

    /// Opens an ordinary file without keeping a handle to it, for callers that need more files than a process may have
    /// open at once.
    fn open_lazily(&self, path: &Path) -> Result<Blob> {
        self.open(path)
    }

    /// Opens a file to be read once from start to end, which lets work begin while a pipe is still being filled.
    fn stream(&self, path: &Path) -> Result<Box<dyn Read + Send>>;

    /// `path` as an absolute path, which may still contain `..`.
    fn rooted(&self, path: &Path) -> PathBuf;

    /// The absolute path of an existing file, with every link followed.
    fn canonical(&self, path: &Path) -> Result<PathBuf>;

    /// The path that stands for standard input, such as `/dev/stdin`, if the system has one.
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

    /// Whether both paths exist, and lead to the same file or folder.
    pub fn is_same(&self, one: &Path, other: &Path) -> bool {
        self.id(one).is_some_and(|id| Some(id) == self.id(other))
    }

    /// The names in a folder; none if it cannot be listed.
    pub fn names_in(&self, path: &Path) -> impl ExactSizeIterator<Item = OsString> + use<> {
        self.list(path).unwrap_or_default().into_iter().map(|entry| entry.name)
    }

    /// The real file that holds the bytes of `path`: the file itself, or for a member its outermost container. `None`
    /// for a folder, and for a missing file in a folder.
    pub fn file_behind<'a>(&self, path: &'a Path) -> Option<&'a Path> {
        let path = self.standard_input().filter(|_| path == Path::new("-")).unwrap_or(path);
        let (file, kind) = path.ancestors().find_map(|file| Some((file, self.kind(file)?)))?;
        (kind != FileKind::Folder).then_some(file)
    }

    /// `path` as an absolute path with no `.` or `..`. Links are not followed.
    pub fn absolute(&self, path: &Path) -> PathBuf {
        without_dots(&self.rooted(path))
    }

    /// Like `absolute`, but follows the links in the part of `path` that exists.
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
