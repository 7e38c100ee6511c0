//! A result of several files, which appear only when all are written.

use std::fs::{self, File};
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use parapara_core::{Error, Result};
use walkdir::WalkDir;

use super::file::fill;
use super::publish::{Move, publish, publish_folder};
use super::unfinished::{Unfinished, uninterrupted};
use super::{Policy, Sink, failed_at, nearest_folder};

pub(crate) struct StagedFolder {
    path: PathBuf,
    stage: Unfinished,
    date: Option<SystemTime>,
}

impl StagedFolder {
    /// Its files get `date` as their time.
    pub fn new(path: &Path, date: Option<SystemTime>) -> Result<Self> {
        if path.exists() && !path.is_dir() {
            return Err(Error::request(format!("cannot make the folder {}: a file has that name", path.display())));
        }
        let stage = Unfinished::folder(if path.is_dir() { path } else { nearest_folder(path) });
        Ok(Self { path: path.into(), stage: stage.map_err(Error::from).map_err(failed_at(path))?, date })
    }

    /// Where the files are until they are committed.
    pub fn stage(&self) -> &Path {
        self.stage.path()
    }

    /// Adds a file. Its name may have folders in it, but cannot lead outside.
    pub fn file(&self, name: impl AsRef<Path>, write: impl FnOnce(&mut dyn Sink) -> Result<()>) -> Result<()> {
        let name = name.as_ref();
        if !name.components().all(|component| matches!(component, Component::Normal(_))) {
            return Err(Error::malformed(format!("the name {} leads outside its folder", name.display())));
        }
        let staged = self.stage.path().join(name);
        let create = || {
            let in_new_folder =
                |_| fs::create_dir_all(staged.with_file_name("")).and_then(|()| File::create_new(&staged));
            Ok(File::create_new(&staged).or_else(in_new_folder)?)
        };
        let written = uninterrupted(create).and_then(|file| fill(file, self.date, write));
        written.map(drop).map_err(failed_at(&self.path.join(name)))
    }

    /// Gives the folder its name, or moves all of its files into the one that exists, or changes nothing.
    pub fn commit(self, policy: Policy<'_>) -> Result<()> {
        if !self.path.exists() && publish_folder(self.stage.path(), &self.path)? {
            return Ok(());
        }
        let mut moves = Vec::new();
        for entry in WalkDir::new(self.stage.path()).sort_by_file_name() {
            let entry = entry.map_err(std::io::Error::from)?;
            if !entry.file_type().is_dir() {
                let target = self.path.join(entry.path().strip_prefix(self.stage.path()).unwrap_or(entry.path()));
                moves.push(Move { staged: entry.into_path(), target, existing: policy.existing });
            }
        }
        publish(moves, policy.sources, false).map(drop)
    }
}
