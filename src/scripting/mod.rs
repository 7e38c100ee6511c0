//! What a script needs besides the operations: files that stay open and take edits, and work that can be stopped.
//! `bindings/python` is its only user, and it may change in any release.

#![allow(missing_docs, reason = "it is not part of the library's reference")]

mod document;
mod item;

use std::path::PathBuf;
use std::sync::Arc;

pub use document::{Document, Replaced};
pub use item::Item;

use crate::model::Workspace;
use crate::storage::Memory;

impl Workspace {
    /// The same workspace, in which long operations fail or end early once `is_stopped` gives true.
    #[doc(hidden)]
    pub fn until(&self, is_stopped: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { is_stopped: Some(Arc::new(is_stopped)), ..self.clone() }
    }

    /// The same workspace, in which `files` can be read too. Each must lie in a folder, which hides any real one of its name.
    #[doc(hidden)]
    pub fn lending(&self, files: Vec<(PathBuf, Vec<u8>)>) -> Self {
        let (mut folders, memory) = (Vec::new(), Memory::default());
        for (path, bytes) in files {
            let path = self.files.absolute(&path);
            memory.insert(&path, bytes.into());
            folders.extend(path.parent().map(PathBuf::from));
        }
        folders.dedup();
        self.overlaid(folders, memory)
    }
}
