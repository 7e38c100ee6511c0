//! Saves the recovered notes: one file for each distinct note, without replacing any existing file.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use parapara_core::Result;

use super::carve_rule::extension_of;
use super::search::Image;
use super::{Event, Finding, State, Summary};
use crate::fat::Runs;
use crate::model::Workspace;
use crate::storage::{Blob, Existing, Policy};
use crate::text::UniquePaths;

/// How many bytes identify a note. Its first sector has its name, time and sizes, which is enough to tell that a
/// damaged note is a copy of a whole one.
const HEAD: u64 = 512;
/// The length of the name that a DSi gives a note, without its extension.
const DSI_NAME_LENGTH: usize = 24;

pub(super) struct Candidate {
    pub finding: Finding,
    pub runs: Runs,
}

pub(super) struct RecoveredFiles<'a> {
    workspace: &'a Workspace,
    image: &'a Image,
    folder: &'a Path,
    report: &'a dyn Fn(Event<'_>),
    summary: Summary,
    hashes: HashSet<String>,
    whole_heads: HashSet<String>,
    /// The [`name_key`] of each note that has been reported.
    names: HashSet<String>,
    /// The damaged notes, which are saved last, because a whole copy may still turn up.
    damaged: Vec<Candidate>,
}

impl<'a> RecoveredFiles<'a> {
    pub fn new(workspace: &'a Workspace, image: &'a Image, folder: &'a Path, report: &'a dyn Fn(Event<'_>)) -> Self {
        let (hashes, whole_heads, names) = Default::default();
        Self {
            workspace,
            image,
            folder,
            report,
            summary: Summary::default(),
            hashes,
            whole_heads,
            names,
            damaged: Vec::new(),
        }
    }

    pub fn add(&mut self, candidate: Candidate) -> Result<()> {
        if candidate.finding.state >= State::Partial {
            self.damaged.push(candidate);
            return Ok(());
        }
        self.whole_heads.insert(self.head_of(&candidate)?);
        self.keep(candidate)
    }

    pub fn finish(mut self) -> Result<Summary> {
        let mut damaged = std::mem::take(&mut self.damaged);
        damaged.sort_by_key(|candidate| candidate.finding.state);
        for candidate in damaged {
            let is_copy = match candidate.finding.state {
                State::Lost => self.names.contains(&name_key(&candidate.finding.name)),
                _ => self.whole_heads.contains(&self.head_of(&candidate)?),
            };
            if is_copy { self.summary.duplicates += 1 } else { self.keep(candidate)? }
        }
        self.summary.unreadable = self.image.medium.unreadable();
        Ok(self.summary)
    }

    fn head_of(&self, candidate: &Candidate) -> Result<String> {
        self.image.gather(&candidate.runs.first(HEAD, u64::MAX))?.sha256()
    }

    fn keep(&mut self, Candidate { mut finding, runs }: Candidate) -> Result<()> {
        if finding.state != State::Lost {
            let content = Blob::from(self.image.gather(&runs)?.head(usize::MAX)?.into_owned());
            if !self.hashes.insert(content.sha256()?) {
                self.summary.duplicates += 1;
                return Ok(());
            }
            let folder = if finding.state == State::Partial { self.folder.join("partial") } else { self.folder.into() };
            let extension = extension_of(&content.head(HEAD as usize)?);
            let (path, existed) = store(self.workspace, &folder, &format!("{}.{extension}", finding.name), &content)?;
            (finding.path, finding.existed) = (Some(path), existed);
        }
        self.names.insert(name_key(&finding.name));
        self.summary.add(&finding);
        (self.report)(Event::Found(&finding));
        Ok(())
    }
}

/// The key by which names are compared. On a card, the first character of a note's name is a checksum, and differs from
/// the name in the header, so it is dropped. That is safe only for a name of the console's length.
fn name_key(name: &str) -> String {
    name.to_uppercase().chars().skip(usize::from(name.len() == DSI_NAME_LENGTH)).collect()
}

/// Writes `content` under the first free one of `name`, `name (2)` and so on, unless one of the taken names already
/// holds the same bytes. Gives the path, and whether the file was there already.
fn store(workspace: &Workspace, folder: &Path, name: &str, content: &Blob) -> Result<(PathBuf, bool)> {
    let mut paths = UniquePaths::default();
    let (files, policy) = (&workspace.files, Policy { existing: Existing::Skip, sources: &workspace.sources() });
    loop {
        let path = paths.claim(folder, name);
        if !files.is_folder(&path)
            && workspace.destination.file(&path, policy, None, Box::new(|out| content.copy_to(out)))?
        {
            return Ok((path, false));
        }
        if files.is_file(&path) && files.open(&path).and_then(|old| old.has_same_bytes(content)).unwrap_or(false) {
            return Ok((path, true));
        }
    }
}
