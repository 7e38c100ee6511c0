//! Which file a path leads to, and whether that has changed.

use std::fs::Metadata;
use std::path::Path;
use std::time::SystemTime;

/// The same for every spelling of a file, and through every link.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct FileId(#[cfg(unix)] (u64, u64), #[cfg(not(unix))] std::path::PathBuf);

impl FileId {
    #[cfg(unix)]
    pub fn of(path: &Path) -> Option<Self> {
        path.metadata().ok().map(|found| Self(inode(&found)))
    }

    #[cfg(not(unix))]
    pub fn of(path: &Path) -> Option<Self> {
        path.canonicalize().ok().map(Self)
    }

    /// Whether both exist, and are one file or folder.
    pub fn same(one: &Path, other: &Path) -> bool {
        Self::of(one).is_some_and(|id| Some(id) == Self::of(other))
    }
}

#[cfg(unix)]
fn inode(file: &Metadata) -> (u64, u64) {
    use std::os::unix::fs::MetadataExt;
    (file.dev(), file.ino())
}

#[cfg(not(unix))]
fn inode(_: &Metadata) -> (u64, u64) {
    (0, 0)
}

/// The file that `path` names, or for a member the file of its outermost container.
pub(crate) fn file_behind(path: &Path) -> Option<&Path> {
    let path = if cfg!(unix) && path == Path::new("-") { Path::new("/dev/stdin") } else { path };
    let (file, found) = path.ancestors().find_map(|file| Some((file, file.metadata().ok()?)))?;
    (!found.is_dir()).then_some(file)
}

/// When the file last changed in any way, whatever date it was given. Windows has only the time of its making.
#[cfg(unix)]
pub(crate) fn touched(file: &Metadata) -> Option<SystemTime> {
    use std::os::unix::fs::MetadataExt;
    SystemTime::UNIX_EPOCH
        .checked_add(std::time::Duration::new(file.ctime().try_into().ok()?, file.ctime_nsec() as u32))
}

#[cfg(not(unix))]
pub(crate) fn touched(file: &Metadata) -> Option<SystemTime> {
    file.created().ok()
}

/// Differs once a file has been changed or replaced.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Stamp((u64, u64), u64, [Option<SystemTime>; 2]);

impl Stamp {
    /// Of a file, or for a member of its container's.
    pub fn at(path: &Path) -> Option<Self> {
        file_behind(path)?.metadata().ok().map(|file| Self::of(&file))
    }

    pub(super) fn of(file: &Metadata) -> Self {
        Self(inode(file), file.len(), [file.modified().ok(), touched(file)])
    }
}
