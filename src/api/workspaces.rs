//! The workspaces on disk and in memory, and the shortcuts on `Format`, `Input` and `Inputs` that need no workspace as
//! an argument.

use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use parapara_core::{Error, Result};

use crate::formats::REGISTRY;
use crate::model::{Format, Found, Input, Inputs, Workspace};
use crate::storage::{Memory, MemoryHost};

#[cfg(any(unix, windows))]
mod platform {
    use super::*;
    use crate::native::{Computer, Disk};
    use crate::storage::Host;

    pub const CLOCK: MemoryHost = MemoryHost { now: || Computer.now(), zone: || Computer.zone() };

    pub fn on_disk() -> Workspace {
        Workspace::new(Arc::new(Disk), Arc::new(Disk), Arc::new(Computer), &REGISTRY)
    }
}

/// WebAssembly has neither a disk nor a clock.
#[cfg(not(any(unix, windows)))]
mod platform {
    use super::*;

    pub const CLOCK: MemoryHost = MemoryHost { now: || std::time::UNIX_EPOCH, zone: || jiff::tz::TimeZone::UTC };

    pub fn on_disk() -> Workspace {
        Workspace::in_memory()
    }
}

impl Workspace {
    /// The computer's file system, clock and FFmpeg. On a target that has no file system, it is empty.
    pub fn on_disk() -> Self {
        platform::on_disk()
    }

    /// A new, empty tree of files in memory. Whatever needs FFmpeg fails as unsupported there. On a target that has no
    /// clock, a new note must be given its date.
    pub fn in_memory() -> Self {
        let memory = Arc::new(Memory::default());
        Self::new(memory.clone(), memory, Arc::new(platform::CLOCK), &REGISTRY)
    }
}

impl Format {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Self> {
        REGISTRY.all()
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        REGISTRY.named(text)
    }
}

impl Input {
    /// [`Workspace::open`] on the disk.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Workspace::on_disk().open(path)
    }

    /// [`Workspace::open_as`] on the disk.
    pub fn open_as(path: impl AsRef<Path>, format: Format) -> Result<Self> {
        Workspace::on_disk().open_as(path, format)
    }

    /// Opens a file that is held in memory, with no others beside it. Its `name` is used in messages and for the names
    /// of results, and tells the format of raw data.
    pub fn from_bytes(name: impl AsRef<Path>, bytes: impl Into<Vec<u8>>) -> Result<Self> {
        Self::alone(&Workspace::in_memory(), name.as_ref(), bytes.into().into())
    }
}

impl Inputs {
    /// [`Workspace::walk`] on the disk.
    pub fn walk(&self) -> impl Iterator<Item = Found> + Send + use<> {
        Workspace::on_disk().walk(self)
    }
}
