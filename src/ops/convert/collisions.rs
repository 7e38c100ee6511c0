//! Catches two inputs of one batch whose results would have the same path. Naming avoids most such collisions, but
//! cannot foresee all.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use parapara_core::{Error, Result};

use crate::storage::Folder;

/// How many results each of the two maps holds. Inputs whose results collide lie close together in a walk, so older
/// results can be forgotten, and memory does not grow with a collection.
const MAX_REMEMBERED: usize = 4096;

/// The input that each recent result path belongs to. When the first map is full, it replaces the second and starts
/// afresh.
#[derive(Default)]
pub(super) struct CollisionCheck(Mutex<[HashMap<PathBuf, PathBuf>; 2]>);

impl CollisionCheck {
    /// Records that the path `result` belongs to `input`. Fails if it belongs to another input already.
    pub fn claim(&self, files: &dyn Folder, result: &Path, input: &Path) -> Result<()> {
        let mut owners = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match owners.iter().find_map(|owners| owners.get(result)) {
            // The same file may be named twice, by different paths.
            Some(owner) if owner == input || is_same(files, owner, input) => {}
            Some(owner) => {
                let problem = format!("its result would be {}, as is that of {}", result.display(), owner.display());
                return Err(Error::request(problem).advising("rename one of them, or convert it by itself"));
            }
            None => {
                if owners[0].len() == MAX_REMEMBERED {
                    owners[1] = std::mem::take(&mut owners[0]);
                }
                owners[0].insert(result.into(), input.into());
            }
        }
        Ok(())
    }
}

fn is_same(files: &dyn Folder, one: &Path, other: &Path) -> bool {
    files
        .file_behind(one)
        .zip(files.file_behind(other))
        .is_some_and(|(file, its)| files.is_same(file, its) && one.strip_prefix(file) == other.strip_prefix(its))
}
