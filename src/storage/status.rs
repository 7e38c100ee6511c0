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
    #[cfg_attr(not(unix), allow(dead_code, reason = "only Unix tells a device by its status"))]
    Device,
}

/// The kind, size and times of a file. Two statuses differ if the file was changed or replaced in between.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct FileStatus {
    pub kind: FileKind,
    pub size: u64,
    /// The device and inode numbers, or zeros where the system has none. They tell a file from its replacement.
    pub serial: (u64, u64),
    /// The modification time, which a program can set to any date.
    pub modified: Option<SystemTime>,
    /// When the file last changed in any way (Unix's `ctime`), whatever modification time it was given.
    pub changed: Option<SystemTime>,
}

/// The identity of a file, which is the same for every path and link that leads to it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum FileId {
    Serial((u64, u64)),
    Path(PathBuf),
}
