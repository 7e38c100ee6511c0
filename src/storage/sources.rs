//! The files that a run reads, which none of its results may replace.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, phrase};

use super::folder::Folder;
use super::locked::locked;
use super::status::{FileId, FileStatus};

type IsInput = Box<dyn Fn(&Path) -> bool + Send + Sync>;

/// The inputs of a run. Every way of writing a result takes a `Sources`, so no command can forget to check that it does
/// not replace an input.
pub(crate) struct Sources {
    files: Arc<dyn Folder>,
    listed: Mutex<HashMap<FileId, PathBuf>>,
    /// A test for further inputs, where they are too many to list, such as all files of a walked folder.
    others: Option<IsInput>,
    /// The inputs that the result may replace, because it is a new version of them, each with the status that it had when
    /// it was read.
    originals: Mutex<HashMap<PathBuf, FileStatus>>,
}

impl Sources {
    /// A set with no inputs yet.
    pub fn new(files: &Arc<dyn Folder>) -> Self {
        Self { files: files.clone(), listed: Mutex::default(), others: None, originals: Mutex::default() }
    }

    /// Also counts every file for which `is_input` holds as an input.
    pub fn including(self, is_input: impl Fn(&Path) -> bool + Send + Sync + 'static) -> Self {
        Self { others: Some(Box::new(is_input)), ..self }
    }

    pub(super) fn files(&self) -> &dyn Folder {
        &*self.files
    }

    /// Adds files as inputs, and for a member its container. A folder is ignored: add the files that are read from it.
    pub fn add(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) {
        for path in paths {
            let file = self.files.file_behind(path.as_ref());
            if let Some((id, file)) = file.and_then(|file| Some((self.files.id(file)?, file))) {
                locked(&self.listed).entry(id).or_insert_with(|| file.into());
            }
        }
    }

    /// Lets the result replace the input `path`, of which it is a new version. If `path` is a member, its container
    /// stays protected. `as_read` is the status that the file had when it was opened; with `None`, its present status
    /// is used.
    pub fn allow_new_version(&self, path: &Path, as_read: Option<FileStatus>) {
        self.add([path]);
        let file = self.files.file_behind(path).filter(|&file| file == path || path == Path::new("-"));
        locked(&self.originals).extend(file.and_then(|file| {
            Some((self.files.canonical(file).ok()?, as_read.or_else(|| self.files.status(file).ok())?))
        }));
    }

    /// If `path` leads to one of the inputs, gives the path under which that input was added.
    pub fn find(&self, path: &Path) -> Option<PathBuf> {
        let listed = locked(&self.listed).get(&self.files.id(path)?).cloned();
        listed.or_else(|| self.others.as_ref().is_some_and(|is_input| is_input(path)).then(|| path.into()))
    }

    /// Fails if a result may not replace `path`.
    pub fn refuse(&self, path: &Path) -> Result<()> {
        let is_original = || locked(&self.originals).keys().any(|own| self.files.is_same(own, path));
        match self.find(path) {
            Some(input) if !is_original() => {
                let error = Error::request(format!("the output would replace the input {}", input.display()));
                Err(error.advising(phrase!("choose another name with {}", Setting::Output)))
            }
            _ => Ok(()),
        }
    }

    /// Whether the result is a new version of the file with this canonical path.
    pub fn is_original(&self, path: &Path) -> bool {
        locked(&self.originals).contains_key(path)
    }

    /// Fails if `path` is the input that the result replaces, and has changed since it was read: that change would be
    /// lost.
    pub fn require_unchanged(&self, path: &Path) -> Result<()> {
        match locked(&self.originals).get(path).cloned() {
            Some(as_read) if self.files.status(path)? != as_read => {
                let problem = format!("{} was changed by another program meanwhile, and is left so", path.display());
                Err(Error::request(problem).advising("run the command again"))
            }
            _ => Ok(()),
        }
    }
}
