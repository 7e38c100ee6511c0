//! Files that belong together, and so appear only when all are written.

use std::fs::File;
use std::path::Path;
use std::time::SystemTime;

use parapara_core::Result;

use super::file::fill;
use super::nearest_folder;
use super::publish::{Move, publish};
use super::unfinished::{Unfinished, uninterrupted};
use crate::storage::{Existing, FileSet, Policy, Sources, WriteFile, failed_at};

pub(super) struct SetOnDisk<'a> {
    sources: &'a Sources,
    date: Option<SystemTime>,
    flushed: bool,
    stage: Option<Unfinished>,
    moves: Vec<Move>,
}

impl<'a> SetOnDisk<'a> {
    pub fn new(sources: &'a Sources, date: Option<SystemTime>) -> Self {
        Self { sources, date, flushed: false, stage: None, moves: Vec::new() }
    }
}

impl FileSet for SetOnDisk<'_> {
    fn add(&mut self, path: &Path, existing: Existing, write: WriteFile<'_>) -> Result<()> {
        if !(Policy { existing, sources: self.sources }).allows(path)? {
            return Ok(());
        }
        let attempt = || {
            let stage = match &self.stage {
                Some(stage) => stage,
                None => self.stage.insert(Unfinished::folder(nearest_folder(path))?),
            };
            let staged = stage.path().join(self.moves.len().to_string());
            fill(uninterrupted(|| Ok(File::create_new(&staged)?))?, self.date, write).map(|_| staged)
        };
        let staged = attempt().map_err(failed_at(path))?;
        self.moves.push(Move { staged, target: path.into(), existing });
        Ok(())
    }

    fn flush_each(&mut self) {
        self.flushed = true;
    }

    fn commit(self: Box<Self>) -> Result<()> {
        publish(self.moves, self.sources, self.flushed).map(drop)
    }
}
