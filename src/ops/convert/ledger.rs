//! A file in the output folder that records which note was given which templated name, so that later and parallel runs
//! choose the same names.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use parapara_core::{Result, Source, Within};

use crate::model::Workspace;

const NAME: &str = ".parapara-names";

/// The default ledger has no file, for results that go into no folder.
#[derive(Default)]
pub(super) struct Ledger {
    workspace: Option<Workspace>,
    path: PathBuf,
    /// For each name in lower case, the hash of the note that has it.
    owners: HashMap<String, String>,
    /// How many bytes of the file have been read into `owners`.
    read: u64,
}

impl Ledger {
    pub fn new(workspace: &Workspace, folder: &Path) -> Self {
        Self { workspace: Some(workspace.clone()), path: folder.join(NAME), owners: HashMap::new(), read: 0 }
    }

    /// Reserves a name for the note with `hash`: `stem` if that is free or already this note's, and otherwise `stem`
    /// with the hash appended.
    pub fn claim(&mut self, mut stem: PathBuf, hash: &str) -> Result<PathBuf> {
        while !self.try_claim(&stem, hash).within(self.path.display())? {
            stem.as_mut_os_string().push(format!("_{hash}"));
        }
        Ok(stem)
    }

    /// Whether some note has this name.
    pub fn has(&mut self, stem: &Path) -> bool {
        let Some(file) = self.workspace.as_ref().map(|workspace| workspace.files.open(&self.path)) else {
            return false;
        };
        let Ok(added) = file.and_then(|file| file.read_range(self.read..file.size(), "names")) else { return false };
        // Another run may be in the middle of a line.
        self.take_in(&added[..added.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1)]);
        self.owners.contains_key(&key(stem))
    }

    fn take_in(&mut self, added: &[u8]) {
        self.read += added.len() as u64;
        for (owner, name) in String::from_utf8_lossy(added).lines().filter_map(|line| line.split_once(' ')) {
            self.owners.entry(name.into()).or_insert_with(|| owner.into());
        }
    }

    fn try_claim(&mut self, stem: &Path, hash: &str) -> Result<bool> {
        let key = key(stem);
        if let Some(workspace) = self.workspace.clone().filter(|_| !self.owners.contains_key(&key)) {
            workspace.destination.append(&self.path.clone(), self.read, &mut |added| {
                self.take_in(added);
                // An interrupted run may have left half a line.
                let start = if added.last().is_some_and(|&last| last != b'\n') { "\n" } else { "" };
                if self.owners.contains_key(&key) { Vec::new() } else { format!("{start}{hash} {key}\n").into() }
            })?;
        }
        Ok(self.owners.entry(key).or_insert_with(|| hash.into()) == hash)
    }
}

fn key(stem: &Path) -> String {
    stem.to_string_lossy().to_lowercase().replace(['\\', '\n'], "/")
}
