//! A result of several files, which appear only when all are written.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use parapara_core::{Error, Result};

use super::file::fill;
use super::publish::{Move, publish, publish_folder};
use super::unfinished::{Unfinished, uninterrupted};
use super::{Disk, nearest_folder};
use crate::storage::{Descent, FileKind, Policy, StagedFolder, Visit, WriteFile, failed_at, plain_name};

pub(super) struct FolderOnDisk {
    path: PathBuf,
    stage: Unfinished,
    date: Option<SystemTime>,
}

impl FolderOnDisk {
    /// Its files get `date` as their time.
    pub fn new(path: &Path, date: Option<SystemTime>) -> Result<Self> {
        if path.exists() && !path.is_dir() {
            return Err(Error::request(format!("cannot make the folder {}: a file has that name", path.display())));
        }
        let stage = Unfinished::folder(if path.is_dir() { path } else { nearest_folder(path) });
        Ok(Self { path: path.into(), stage: stage.map_err(Error::from).map_err(failed_at(path))?, date })
    }
}

impl StagedFolder for FolderOnDisk {
    fn file(&self, name: &Path, write: WriteFile<'_>) -> Result<()> {
        let staged = self.stage.path().join(plain_name(name)?);
        let create = || {
            let in_new_folder =
                |_| fs::create_dir_all(staged.with_file_name("")).and_then(|()| File::create_new(&staged));
            Ok(File::create_new(&staged).or_else(in_new_folder)?)
        };
        let written = uninterrupted(create).and_then(|file| fill(file, self.date, write));
        written.map(drop).map_err(failed_at(&self.path.join(name)))
    }

    fn has(&self, name: &Path) -> bool {
        self.stage.path().join(name).exists()
    }

    fn discard(&self, name: &Path) -> Result<()> {
        let staged = self.stage.path().join(plain_name(name)?);
        if staged.exists() { uninterrupted(|| Ok(fs::remove_dir_all(staged)?)) } else { Ok(()) }
    }

    fn commit(self: Box<Self>, policy: Policy<'_>) -> Result<()> {
        if !self.path.exists() && publish_folder(self.stage.path(), &self.path)? {
            return Ok(());
        }
        let mut moves = Vec::new();
        for (staged, visit) in Descent::new(&(Arc::new(Disk) as _), self.stage.path()) {
            match visit {
                Visit::Unreadable(error) => return Err(error),
                Visit::Found(FileKind::Folder) => {}
                _ => {
                    let target = self.path.join(staged.strip_prefix(self.stage.path()).unwrap_or(&staged));
                    moves.push(Move { staged, target, existing: policy.existing });
                }
            }
        }
        publish(moves, policy.sources, false).map(drop)
    }
}
