//! The files that are dropped on the page, which are kept until the service ends.

use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use parapara_core::{Error, Result, limits};

use super::request::Upload;
use super::tree::Tree;
use crate::model::Workspace;
use crate::storage::{Existing, Policy, Sink};
use crate::text::safe_name;

pub(super) struct DroppedFiles {
    pub tree: Tree,
    count: AtomicU64,
    bytes: AtomicU64,
}

impl DroppedFiles {
    /// The files go into `folder`, which must be unused and need not exist yet.
    pub fn new(workspace: &Workspace, folder: PathBuf) -> Self {
        // Listings leave out names that start with a dot, so this prefix cannot clash with a viewed path.
        Self { tree: Tree::mounted(workspace, folder, ".dropped/"), count: AtomicU64::new(0), bytes: AtomicU64::new(0) }
    }

    /// Stores a dropped file, and gives the path by which the page can name it.
    pub fn add(&self, name: &str, upload: Upload<'_>) -> Result<Option<String>> {
        let size = upload.size.ok_or_else(|| Error::request("a dropped file must state its length"))?;
        limits::DROPPED_FILE_BYTES.check(size)?;
        let within_total = |total: u64| Some(total + size).filter(|&total| total <= limits::DROPPED_BYTES.most);
        if let Err(total) = self.bytes.fetch_update(Relaxed, Relaxed, within_total) {
            limits::DROPPED_BYTES.check(total + size)?;
        }
        let path = self.tree.root.join(self.count.fetch_add(1, Relaxed).to_string()).join(safe_name(name));
        let receive = |out: &mut dyn Sink| match io::copy(&mut upload.bytes.take(size), out)? {
            received if received < size => Err(Error::request("the file did not arrive whole")),
            _ => Ok(()),
        };
        let workspace = &self.tree.workspace;
        let policy = Policy { existing: Existing::Refuse, sources: &workspace.sources() };
        let written = workspace.destination.file(&path, policy, None, Box::new(receive));
        written.inspect_err(|_| _ = self.bytes.fetch_sub(size, Relaxed))?;
        Ok(self.tree.relative(&path))
    }
}
