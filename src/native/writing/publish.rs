//! Gives finished files their real names: all of them, or none.

use std::collections::HashSet;
use std::fs::{self, File};
use std::path::{Component, Path, PathBuf};
use std::time::Duration;
use std::{io, thread};

use parapara_core::{Error, Result};
use rayon::prelude::*;
use tempfile::TempPath;

use super::nearest_folder;
use super::unfinished::{Unfinished, uninterrupted};
use crate::storage::{Existing, Policy, Sources, failed_at};

/// A finished file under a temporary name, and where it belongs.
pub(super) struct Move {
    pub staged: PathBuf,
    pub target: PathBuf,
    pub existing: Existing,
}

/// A move that has been checked.
struct Ready {
    staged: PathBuf,
    /// The path as the user gave it, for messages.
    name: PathBuf,
    /// The path that is written. If `name` is a link that is to be replaced, this is what the link points to.
    target: PathBuf,
    existing: Existing,
    replaces: bool,
}

/// Carries out `moves` in their order, and gives the number that were not skipped. With `flushed`, each file is on the
/// disk before the next is renamed.
pub(super) fn publish(moves: Vec<Move>, sources: &Sources, flushed: bool) -> Result<usize> {
    let (mut ready, mut replaced) = (Vec::new(), HashSet::new());
    for Move { staged, target: name, existing } in moves {
        if !(Policy { existing, sources }).allows(&name)? {
            continue;
        }
        let replaces = existing == Existing::Replace && name.symlink_metadata().is_ok();
        let target = replaces.then(|| name.canonicalize().ok()).flatten().unwrap_or_else(|| name.clone());
        if replaces && !replaced.insert(target.clone()) {
            let problem = format!("{} is linked to another of the results, so one would be lost", name.display());
            return Err(Error::request(problem));
        }
        ready.push(Ready { staged, name, target, existing, replaces });
    }
    let prepare = |file: &Ready| file.prepare(flushed).map_err(|error| failed_at(&file.name)(error.into()));
    ready.par_iter().try_for_each(prepare)?;
    let originals: Vec<_> = ready.iter().map(|file| &*file.target).filter(|path| sources.is_original(path)).collect();
    let _locks = lock_originals(&originals)?;
    originals.iter().try_for_each(|path| sources.require_unchanged(path))?;

    // The last file needs no backup, because nothing can fail after it has been renamed.
    let last = ready.len().saturating_sub(1);
    let backups = ready[..last].iter().find(|file| file.replaces).map(|file| {
        Unfinished::folder(nearest_folder(&file.target)).map_err(|error| failed_at(&file.name)(error.into()))
    });
    let backups = backups.transpose()?;
    uninterrupted(|| {
        let mut journal = Journal::default();
        let placed = ready.iter().enumerate().try_for_each(|(number, file)| {
            let backup =
                backups.as_ref().filter(|_| number < last).map(|folder| folder.path().join(number.to_string()));
            journal.place(file, backup, flushed).map_err(failed_at(&file.name))
        });
        match placed {
            Ok(()) => Ok(journal.files.len()),
            Err(error) => Err(journal.undo(error)),
        }
    })
}

/// Locks the inputs that get a new version, so that no other run replaces one between its last check and the rename.
#[cfg(unix)]
fn lock_originals(paths: &[&Path]) -> Result<Vec<File>> {
    // Opening one for writing would make an overlay file system copy it.
    Ok(paths.iter().filter_map(|path| File::open(path).ok().filter(|file| file.lock().is_ok())).collect())
}

/// On Windows a lock on a file would stop the rename, so their folders are locked, always in the same order.
#[cfg(windows)]
fn lock_originals(paths: &[&Path]) -> Result<Vec<super::FolderLock>> {
    let folders: std::collections::BTreeSet<_> = paths.iter().filter_map(|path| path.parent()).collect();
    folders.into_iter().map(super::FolderLock::take).collect()
}

/// Gives the staged folder the name `path`, and tells whether that worked.
pub(super) fn publish_folder(staged: &Path, path: &Path) -> Result<bool> {
    uninterrupted(|| {
        let mut journal = Journal::default();
        let renamed = journal.create_parent(path).and_then(|()| fs::rename(staged, path));
        Ok(renamed.map_err(|error| journal.undo(error.into())).is_ok())
    })
}

impl Ready {
    fn prepare(&self, flushed: bool) -> io::Result<()> {
        if !self.replaces && !flushed {
            return Ok(());
        }
        let file = File::options().write(true).open(&self.staged)?;
        // The new file gets the permissions of the old one. Errors are ignored, because FAT has none. Windows has only a
        // mark for read-only files, and replaces none of those.
        if cfg!(unix) {
            let _ = self.target.metadata().and_then(|old| file.set_permissions(old.permissions()));
        }
        // The rename destroys the old content, so the new content must be on the disk by then.
        file.sync_all()
    }
}

/// What has been done so far, so that it can be undone.
#[derive(Default)]
struct Journal {
    folders: Vec<PathBuf>,
    /// Each file that was placed, with the backup of its old content if it had any.
    files: Vec<(PathBuf, Option<PathBuf>)>,
}

impl Journal {
    fn create_parent(&mut self, path: &Path) -> io::Result<()> {
        // On NTFS, such a name would be a hidden part of another file.
        let has_colon = |part| matches!(part, Component::Normal(name) if name.as_encoded_bytes().contains(&b':'));
        if cfg!(windows) && path.components().any(has_colon) {
            return Err(io::Error::new(io::ErrorKind::InvalidFilename, "a name cannot hold a colon on Windows"));
        }
        let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.is_dir();
        let missing: Vec<_> = path.ancestors().skip(1).take_while(is_missing).collect();
        for folder in missing.into_iter().rev() {
            match fs::create_dir(folder) {
                Ok(()) => self.folders.push(folder.into()),
                Err(_) if folder.is_dir() => {}
                Err(_) if folder.is_file() => {
                    let problem = format!("{} is a file, not a folder", folder.display());
                    return Err(io::Error::new(io::ErrorKind::NotADirectory, problem));
                }
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn place(&mut self, file: &Ready, backup: Option<PathBuf>, flushed: bool) -> Result<()> {
        let Ready { staged, target, existing, .. } = file;
        self.create_parent(target)?;
        let backup = backup.filter(|_| file.replaces);
        if let Some(backup) = &backup {
            fs::hard_link(target, backup).or_else(|_| copy(target, backup))?;
        }
        if rename(staged, target, *existing == Existing::Replace)? {
            self.files.push((target.clone(), backup));
        } else if *existing == Existing::Refuse {
            return Err(io::Error::new(io::ErrorKind::AlreadyExists, "another program has just taken the name").into());
        }
        if flushed {
            // Not every system can open or flush a folder.
            let _ = File::open(nearest_folder(target)).and_then(|folder| folder.sync_all());
        }
        Ok(())
    }

    /// Undoes everything in the journal, and gives `error` back with a note of each file that could not be restored.
    fn undo(self, mut error: Error) -> Error {
        for (path, backup) in self.files.iter().rev() {
            let undone = match backup {
                // A disk that is too full to rename may still let a file be written over.
                Some(backup) => rename(backup, path, true).map(drop).or_else(|_| copy(backup, path)),
                None => fs::remove_file(path),
            };
            if let Err(cause) = undone {
                error = error.within(format_args!("{} could not be put back as it was ({cause})", path.display()));
            }
        }
        // A folder that another run has begun to fill is not empty, and so stays.
        self.folders.iter().rev().for_each(|folder| drop(fs::remove_dir(folder)));
        error
    }
}

/// Copies a file with its permissions and its modification time.
fn copy(from: &Path, to: &Path) -> io::Result<()> {
    let (mut source, mut copy) = (File::open(from)?, File::create(to)?);
    io::copy(&mut source, &mut copy)?;
    let old = source.metadata()?;
    // Not every file system keeps these.
    let _ = (old.modified().map(|time| copy.set_modified(time)), copy.set_permissions(old.permissions()));
    copy.sync_all()
}

/// Renames a file. Without `replace`, it gives `false` if another process took the name first.
fn rename(from: &Path, to: &Path, replace: bool) -> io::Result<bool> {
    match rename_on_one_disk(from, to, replace) {
        // A link has led to another disk.
        Err(error) if error.kind() == io::ErrorKind::CrossesDevices => {
            let (nearer, _) = Unfinished::file(nearest_folder(to))?;
            copy(from, nearer.path())?;
            rename_on_one_disk(nearer.path(), to, replace)
        }
        renamed => renamed,
    }
}

fn rename_on_one_disk(from: &Path, to: &Path, replace: bool) -> io::Result<bool> {
    if replace {
        // Windows may refuse while another program is reading the old file.
        let mut pauses = std::iter::repeat_n(Duration::from_millis(20), if cfg!(windows) { 50 } else { 0 });
        loop {
            match (fs::rename(from, to), pauses.next()) {
                (Err(error), Some(pause)) if error.kind() == io::ErrorKind::PermissionDenied => {
                    #[cfg(windows)]
                    crate::native::windows::close_inputs(to);
                    thread::sleep(pause);
                }
                (renamed, _) => return renamed.map(|()| true),
            }
        }
    }
    #[cfg(windows)]
    let [from, to] = &[from, to].map(crate::native::windows::unlimited);
    let mut source = TempPath::try_from_path(from)?;
    source.disable_cleanup(true);
    match source.persist_noclobber(to) {
        Ok(()) => Ok(true),
        Err(_) if to.symlink_metadata().is_ok() => Ok(false),
        // Some file systems of cards and shares have neither an exclusive rename nor hard links.
        Err(_) => fs::rename(from, to).map(|()| true),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_move_that_fails_undoes_those_before_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        ["old", "file", "0", "1", "2"].iter().for_each(|name| fs::write(path(name), name).unwrap());
        let step = |(staged, target)| Move { staged: path(staged), target: path(target), existing: Existing::Replace };
        let moves = [("0", "old"), ("1", "new/inner/a"), ("2", "file/b")].map(step);
        let error =
            publish(moves.into(), &Sources::new(&(std::sync::Arc::new(super::super::Disk) as _)), false).unwrap_err();
        assert!(error.to_string().starts_with("cannot write"), "{error}");
        let left: HashSet<_> = folder.path().read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
        assert_eq!(left, ["old", "file", "2"].map(path).into());
        assert_eq!(fs::read(path("old")).unwrap(), b"old");
    }
}
