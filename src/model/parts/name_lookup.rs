//! Finds the files that a manifest names, even if another system has changed their letter case or slashes.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use parapara_core::{Error, Result};

use crate::storage::Folder;

/// A cache of folder listings, from each name in lower case to the real name. A folder is listed when a name is first
/// missing from it, and only once, since thousands may be missing.
#[derive(Default)]
pub(super) struct NameLookup(Mutex<HashMap<PathBuf, HashMap<String, OsString>>>);

impl NameLookup {
    /// Finds `name` in `folder`, with either slash and in any letter case. A manifest may come from a stranger, so a
    /// name or a link that leads outside the folder is refused.
    pub fn locate(&self, files: &dyn Folder, folder: &Path, name: &str) -> Result<PathBuf> {
        let outside = || Error::malformed(format!("{name:?} leads outside the folder"));
        if name.starts_with(['/', '\\']) || name.split(['/', '\\']).any(|part| part == ".." || part.contains(':')) {
            return Err(outside());
        }
        let mut path = folder.to_owned();
        for part in name.split(['/', '\\']) {
            let found = if files.exists(&path.join(part)) { None } else { self.in_other_case(files, &path, part) };
            path.push(found.unwrap_or_else(|| part.into()));
            if files.is_link(&path) && !files.canonical(&path)?.starts_with(files.canonical(folder)?) {
                return Err(outside());
            }
        }
        Ok(path)
    }

    fn in_other_case(&self, files: &dyn Folder, folder: &Path, name: &str) -> Option<OsString> {
        let list = || files.names_in(folder).map(|name| (name.to_string_lossy().to_lowercase(), name)).collect();
        let mut folders = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        folders.entry(folder.into()).or_insert_with(list).get(&name.to_lowercase()).cloned()
    }
}
