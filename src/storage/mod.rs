//! All that the engine knows of the outside: files to read, a place to write, and the computer that it runs on.
//!
//! Each of the three is a trait, implemented in memory here and on disk in `native`. A [`Folder`] and the
//! [`Destination`] that goes with it share their paths, so a file written to the destination can be read from the
//! folder.

mod blob;
mod cancel;
mod descent;
mod destination;
mod folder;
mod host;
mod locked;
mod memory;
mod recent;
mod sources;
mod status;

pub(crate) use blob::Blob;
pub(crate) use cancel::Cancel;
pub(crate) use descent::{Descent, Visit, files_under};
pub(crate) use destination::{
    Destination, Existing, FileSet, Policy, ScratchFolder, Sink, StagedFolder, WriteFile, WriteStream, failed_at,
    plain_name, writing,
};
pub(crate) use folder::{Folder, FolderEntry};
pub(crate) use host::{Ffmpeg, Host, MemoryHost, Recoding, Streams, Video};
pub(crate) use locked::locked;
pub(crate) use memory::Memory;
pub(crate) use recent::Recent;
pub(crate) use sources::Sources;
pub(crate) use status::{FileId, FileKind, FileStatus};
