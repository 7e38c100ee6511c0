//! What is known of a file without reading it.

use std::path::PathBuf;
use std::time::SystemTime;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum FileKind {
    File,
    Folder,
    /// A symbolic link that was not followed, or that leads nowhere.
    Link,
    /// A pipe, a terminal or the like, which is written to and never replaced.
    Stream,
    /// A whole card or disk.
    Device,
}

/// What a path leads to. It differs once a file has been changed or replaced.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct FileStatus {
    pub kind: FileKind,
    pub size: u64,
    /// Tells a file from the one that it replaced, where the system can.
    pub serial: (u64, u64),
    /// The date that the file was given.
    pub modified: Option<SystemTime>,
    /// When it last changed in any way, whatever date it was given.
    pub changed: Option<SystemTime>,
}

/// The same for every spelling of a file's path, and through every link.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum FileId {
    Serial((u64, u64)),
    Path(PathBuf),
}
