//! Files that belong together, and so appear only when all are written.

use std::fs::File;
use std::path::Path;
use std::time::SystemTime;

use parapara_core::Result;

use super::file::fill;
use super::publish::{Move, publish};
use super::unfinished::{Unfinished, uninterrupted};
use super::{Existing, Policy, Sink, Sources, failed_at, nearest_folder};

pub(crate) struct FileSet<'a> {
    sources: &'a Sources,
    /// The time that its files get.
    pub date: Option<SystemTime>,
    /// Whether each file is on the disk before the next gets its name, so that pulling a card out keeps their order.
    pub flushed: bool,
    stage: Option<Unfinished>,
    moves: Vec<Move>,
}

impl<'a> FileSet<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        Self { sources, date: None, flushed: false, stage: None, moves: Vec::new() }
    }

    pub fn add(
        &mut self,
        path: &Path,
        existing: Existing,
        write: impl FnOnce(&mut dyn Sink) -> Result<()>,
    ) -> Result<()> {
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

    /// Gives the files their names, in the order in which they were added.
    pub fn commit(self) -> Result<()> {
        publish(self.moves, self.sources, self.flushed).map(drop)
    }
}
