//! The files that a run reads, which none of its results may replace.

use std::collections::HashMap;
use std::fs::{File, Metadata};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use parapara_core::phrase;
use parapara_core::wording::Setting;
use parapara_core::{Error, Result};

use super::{FileId, Stamp, file_behind};

type Test = Box<dyn Fn(&Path) -> bool + Send + Sync>;

/// Every writer takes one of these, so no command can leave the check out.
#[derive(Default)]
pub(crate) struct Sources {
    files: Mutex<HashMap<FileId, PathBuf>>,
    /// Knows the inputs that are too many to list.
    others: Option<Test>,
    /// The file of which the result is a new version, and how it was when it was read.
    original: Mutex<Option<(PathBuf, Metadata)>>,
}

fn locked<T>(value: &Mutex<T>) -> MutexGuard<'_, T> {
    value.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Sources {
    /// Every file for which `is_input` holds counts too.
    pub fn including(is_input: impl Fn(&Path) -> bool + Send + Sync + 'static) -> Self {
        Self { others: Some(Box::new(is_input)), ..Self::default() }
    }

    /// Adds files and members. A folder stands for nothing: add the files that are read from it.
    pub fn add(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) {
        for path in paths {
            if let Some((id, file)) = file_behind(path.as_ref()).and_then(|file| Some((FileId::of(file)?, file))) {
                locked(&self.files).entry(id).or_insert_with(|| file.into());
            }
        }
    }

    /// The result is a new version of the input `path`, and so may replace it, but not a container round it. `as_read`
    /// is the state of the file that is open, if one is.
    pub fn renew(&self, path: &Path, as_read: Option<Metadata>) {
        self.add([path]);
        let file = file_behind(path).filter(|&file| file == path || path == Path::new("-"));
        *locked(&self.original) =
            file.and_then(|file| Some((file.canonicalize().ok()?, as_read.or_else(|| file.metadata().ok())?)));
    }

    /// The input that `path` is, if it is one.
    pub fn find(&self, path: &Path) -> Option<PathBuf> {
        let listed = locked(&self.files).get(&FileId::of(path)?).cloned();
        listed.or_else(|| self.others.as_ref().is_some_and(|is_input| is_input(path)).then(|| path.into()))
    }

    /// Fails if a result may not replace `path`.
    pub fn refuse(&self, path: &Path) -> Result<()> {
        let is_original = || locked(&self.original).as_ref().is_some_and(|(own, _)| FileId::same(own, path));
        match self.find(path) {
            Some(input) if !is_original() => {
                let error = Error::request(format!("the output would replace the input {}", input.display()));
                Err(error.advising(phrase!("choose another name with {}", Setting::Output)))
            }
            _ => Ok(()),
        }
    }

    /// Fails if `path` is the original and has changed since it was read, because that change would be lost. Other
    /// runs wait until the lock that is given back is dropped.
    pub(super) fn hold_original(&self, path: &Path) -> Result<Option<File>> {
        let Some((_, as_read)) = locked(&self.original).clone().filter(|(own, _)| own == path) else { return Ok(None) };
        // Opening it for writing would make an overlay file system copy it. On Windows a lock would stop the rename.
        let lock = File::open(path).ok().filter(|file| cfg!(unix) && file.lock().is_ok());
        if Stamp::of(&path.metadata()?) != Stamp::of(&as_read) {
            let problem = format!("{} was changed by another program meanwhile, and is left so", path.display());
            return Err(Error::request(problem).advising("run the command again"));
        }
        Ok(lock)
    }
}
