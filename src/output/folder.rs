//! A result of several files, which appear only when all are written.

use std::fs::{self, File};
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use parapara_core::{Error, Result};
use walkdir::WalkDir;

use super::file::{fill, rename};
use super::unfinished::Unfinished;
use super::{Existing, Sink, create_parent, failed_at, nearest_folder, taken};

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
        let attempt = || {
            let file =
                File::create_new(&staged).or_else(|_| create_parent(&staged).and_then(|()| File::create_new(&staged)));
            fill(file?, self.date, write).map(drop)
        };
        attempt().map_err(failed_at(&self.path.join(name)))
    }

    /// Gives the folder its name, or moves the files into it if it exists.
    pub fn commit(self, existing: Existing) -> Result<()> {
        if !self.path.exists()
            && create_parent(&self.path).and_then(|()| fs::rename(self.stage.path(), &self.path)).is_ok()
        {
            return Ok(());
        }
        let mut moves = Vec::new();
        for entry in WalkDir::new(self.stage.path()).sort_by_file_name() {
            let entry = entry.map_err(std::io::Error::from)?;
            if !entry.file_type().is_dir() {
                let target = self.path.join(entry.path().strip_prefix(self.stage.path()).unwrap_or(entry.path()));
                if existing == Existing::Refuse && target.symlink_metadata().is_ok() {
                    return Err(taken(&target));
                }
                moves.push((entry.into_path(), target));
            }
        }
        for (staged, target) in moves {
            let moved = create_parent(&target).and_then(|()| rename(&staged, &target, existing == Existing::Replace));
            moved.map_err(Error::from).map_err(failed_at(&target))?;
        }
        Ok(())
    }
}
