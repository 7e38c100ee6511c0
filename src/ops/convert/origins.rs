//! The record of a game's results that a run leaves in its output folder, by which `import` finds what was edited.
//!
//! It is lines of JSON, one for each result, and a later line about a file overrules an earlier one. `docs/import.md` has
//! the keys.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use parapara_core::{Error, Result, Within, limits};
use serde::{Deserialize, Serialize};

use crate::model::{PairingEntry, Part, Provenance, Workspace};
use crate::storage::{Blob, locked};
use crate::text::{json, relative, slashed};

pub(crate) const NAME: &str = ".parapara-origins";
const VERSION: u32 = 1;
/// For fewer results, converting them again is quick, and a folder need hold nothing but them.
const MIN_RESULTS: usize = 100;
/// Lines are held back until there are this many bytes of them.
const HELD_BYTES: usize = 1 << 16;

/// One result. Its paths start at the record's folder.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Record {
    version: u32,
    pub files: Vec<RecordedFile>,
    /// `None` if it cannot be imported.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub from: Option<Source>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct RecordedFile {
    pub path: String,
    pub size: u64,
    /// Only for a file that can be imported.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub crc32: Option<u32>,
    /// The cell, the wave or the texture that it shows.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub number: Option<usize>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Source {
    /// The ROM around it, or else the file on disk.
    pub file: String,
    /// Its path in that.
    pub member: String,
    /// Its paths start at the folder of the member.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub drawn_with: Option<PairingEntry>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_shared: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_complete: bool,
}

impl Record {
    /// For a result whose `files` lie under `folder`, and have these contents.
    pub fn new(workspace: &Workspace, folder: &Path, from: &Provenance<'_>, files: &[(&Path, Blob)]) -> Result<Self> {
        let way = |path: &Path, start: &Path| {
            slashed(&relative(&workspace.files.absolute(path), &workspace.files.absolute(start)))
        };
        let recorded = |(path, content): &(&Path, Blob)| {
            let number = match from.origin.map(|origin| origin.part) {
                Some(Part::Number(number)) => Some(number),
                Some(Part::NumberedFiles) => crate::model::number_in(path),
                Some(Part::Whole) | None => None,
            };
            let crc32 = from.origin.map(|_| content.crc32()).transpose()?;
            Ok(RecordedFile { path: way(path, folder), size: content.size(), crc32, number })
        };
        let source = from.origin.map(|origin| {
            let (site, own_folder) = (from.file.site(), from.input.parent().unwrap_or(Path::new("")));
            let file = site.rom.unwrap_or(from.file.outermost_writable().0.path());
            let drawn_with =
                origin.paired.as_ref().map(|paired| PairingEntry::of(paired, |path| way(path, own_folder)));
            Source {
                file: way(file, folder),
                member: way(&from.input.join(&origin.member), file),
                drawn_with,
                is_shared: origin.is_shared,
                is_complete: origin.is_complete,
            }
        });
        Ok(Self { version: VERSION, files: files.iter().map(recorded).collect::<Result<_>>()?, from: source })
    }

    /// All that the record `path` holds. A line that is cut short, as by a run that was killed, is left out.
    pub fn read_all(workspace: &Workspace, path: &Path) -> Result<Vec<Self>> {
        let blob = workspace.files.open(path).within(path.display())?;
        let bytes = blob.bytes(limits::PATCH_BYTES).within(path.display())?;
        let records: Vec<Self> =
            bytes.split(|&byte| byte == b'\n').filter_map(|line| serde_json::from_slice(line).ok()).collect();
        match records.iter().find(|record| record.version != VERSION) {
            Some(other) => {
                Err(Error::unsupported("it is from another version of parapara").expected(VERSION, other.version))
                    .within(path.display())
            }
            None => Ok(records),
        }
    }
}

#[derive(Default)]
struct Held {
    lines: String,
    /// How many results can be imported.
    count: usize,
    failure: Option<Error>,
}

pub(super) struct Recorder<'a> {
    workspace: &'a Workspace,
    folder: PathBuf,
    /// Whether the folder or one above it has a record already, or the run has pairings.
    is_kept: bool,
    held: Mutex<Held>,
}

impl<'a> Recorder<'a> {
    pub fn new(workspace: &'a Workspace, folder: &Path) -> Self {
        let has_record =
            workspace.files.absolute(folder).ancestors().any(|above| workspace.files.is_file(&above.join(NAME)));
        Self {
            workspace,
            folder: folder.into(),
            is_kept: has_record || workspace.pairings.is_some(),
            held: Mutex::default(),
        }
    }

    /// Records a result whose files have just been written.
    pub fn add(&self, from: &Provenance<'_>, paths: &[PathBuf]) {
        if !from.file.format().kind().is_asset() || paths.contains(&self.folder) {
            return;
        }
        let files: Result<Vec<_>> = paths.iter().map(|path| Ok((&**path, self.workspace.files.open(path)?))).collect();
        // A result that is missing from the record is compared with the game instead.
        let Ok(record) = files.and_then(|files| Record::new(self.workspace, &self.folder, from, &files)) else {
            return;
        };
        let (line, mut held) = (json::compact(&record), locked(&self.held));
        held.lines.extend([&*line, "\n"]);
        held.count += usize::from(record.from.is_some());
        if held.lines.len() > HELD_BYTES && self.is_wanted(&held) {
            self.write(&mut held);
        }
    }

    fn is_wanted(&self, held: &Held) -> bool {
        held.count >= if self.is_kept { 1 } else { MIN_RESULTS }
    }

    fn write(&self, held: &mut Held) {
        let (path, lines) = (self.folder.join(NAME), std::mem::take(&mut held.lines));
        let size = self.workspace.files.status(&path).ok().map(|status| status.size);
        if !lines.is_empty() && self.is_wanted(held) {
            let mut extend = |end: &[u8]| {
                [if end.last().is_none_or(|&last| last == b'\n') { "" } else { "\n" }, &lines].concat().into_bytes()
            };
            let written = self.workspace.destination.append(&path, size.unwrap_or(0).saturating_sub(1), &mut extend);
            held.failure = held.failure.take().or(written.err());
        }
    }

    /// Writes the rest. If any of it could not be written, it gives the record's path and a warning.
    pub fn finish(&self) -> Option<(PathBuf, Error)> {
        let held = &mut locked(&self.held);
        self.write(held);
        Some((self.folder.join(NAME), held.failure.take()?.advising("importing this folder will be slower")))
    }
}
