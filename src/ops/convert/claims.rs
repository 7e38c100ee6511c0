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
pub(super) struct Claims(Mutex<[HashMap<PathBuf, PathBuf>; 2]>);

impl Claims {
    /// Records that the path `result` belongs to `input`. Fails if it belongs to another input already.
    pub fn take(&self, files: &dyn Folder, result: &Path, input: &Path) -> Result<()> {
        let mut claims = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match claims.iter().find_map(|claims| claims.get(result)) {
            // The same file may be named twice, by different paths.
            Some(owner) if owner == input || is_same(files, owner, input) => {}
            Some(owner) => {
                let problem = format!("its result would be {}, as is that of {}", result.display(), owner.display());
                return Err(Error::request(problem).advising("rename one of them, or convert it by itself"));
            }
            None => {
                if claims[0].len() == MAX_REMEMBERED {
                    claims[1] = std::mem::take(&mut claims[0]);
                }
                claims[0].insert(result.into(), input.into());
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
