//! Finding the notes whose headers can be read, but whose frames or sound are damaged.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use parapara_core::limits::NOTE_BYTES;
use parapara_core::{Error, Result, Severity};
use parapara_flipnote::{Note, Signature};
use serde::Serialize;

use super::request::Request;
use super::tree::Tree;
use crate::model::{CheckOptions, Report};
use crate::ops::inspect;
use crate::storage::{FileStatus, locked};

#[derive(Default)]
pub(super) struct DamageChecker(Mutex<HashMap<PathBuf, Checked>>);

/// The status that a note's file had when it was checked, and the damage that was found.
type Checked = (Option<FileStatus>, Option<Error>);

#[derive(Serialize)]
pub(super) struct DamagedNotes {
    damaged: Vec<DamagedNote>,
}

#[derive(Serialize)]
struct DamagedNote {
    path: String,
    damage: String,
}

/// The first fault of `report` that is more than a warning.
pub(super) fn first_damage(report: &Report) -> Option<&Error> {
    report.faults.iter().find(|fault| fault.severity != Severity::Warning).map(|fault| &fault.error)
}

impl DamageChecker {
    /// Checks the notes that `request` names. It uses one core, which leaves the others to what the user is waiting for.
    pub fn check(&self, tree: &Tree, request: &mut Request<'_>) -> Result<DamagedNotes> {
        let mut damaged = Vec::new();
        for name in request.names()? {
            request.cancel.check()?;
            let found = self.damage_of(tree, &tree.resolve(&name)?);
            damaged.extend(found.map(|error| DamagedNote { path: name, damage: tree.worded(&error) }));
        }
        Ok(DamagedNotes { damaged })
    }

    fn damage_of(&self, tree: &Tree, path: &Path) -> Option<Error> {
        let status = tree.status(path);
        if let Some((_, known)) = locked(&self.0).get(path).filter(|(then, _)| *then == status) {
            return known.clone();
        }
        let damage = examine(tree, path).unwrap_or_else(Some);
        if status.is_some() {
            locked(&self.0).insert(path.into(), (status, damage.clone()));
        }
        damage
    }
}

fn examine(tree: &Tree, path: &Path) -> Result<Option<Error>> {
    let input = tree.workspace.open(path)?;
    // The console's signature proves that a note is as it was saved, in a fraction of the time that decoding takes.
    if Note::parse(&input.blob.bytes(NOTE_BYTES)?).is_ok_and(|note| note.signature(None) == Signature::Valid) {
        return Ok(None);
    }
    Ok(first_damage(&inspect::check(&input, &CheckOptions::default())?).cloned())
}
