//! The names of the results of one input.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use parapara_core::{Error, Result};

use super::recipient::several_files;
use super::run::{Place, Run};
use crate::model::{Input, extensions};

#[derive(Clone)]
pub(super) struct Naming<'a> {
    input: &'a Input,
    run: &'a Run<'a>,
    /// The text before the extension that tells this result from others of the same input, such as `.layer1`.
    pub tags: String,
    /// If the result is one of many parts of its input, the path of the result without an extension.
    part: Option<PathBuf>,
}

impl<'a> Naming<'a> {
    pub fn new(input: &'a Input, run: &'a Run<'a>) -> Self {
        Self { input, run, tags: String::new(), part: None }
    }

    pub fn tagged(&self, tag: impl Display) -> Self {
        Self { tags: format!("{}.{tag}", self.tags), ..self.clone() }
    }

    pub fn of_part(&self, stem: PathBuf) -> Self {
        Self { part: Some(stem), ..Self::new(self.input, self.run) }
    }

    pub fn is_part(&self) -> bool {
        self.part.is_some()
    }

    /// Whether the output was named as one file with this extension, or can only be one file.
    pub fn asks_for_one_file(&self, extension: &str) -> bool {
        match self.run.place {
            Place::StandardOutput | Place::Caller => true,
            Place::Exact(path) => path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension)),
            Place::Inside(_) => false,
        }
    }

    /// The folder of a result that is made of the files `names`.
    pub fn folder_path(&self, names: &[String]) -> Result<PathBuf> {
        match &self.part {
            Some(part) => Ok(self.named(part.clone(), "")),
            None => self.own_folder(names.iter().map(Path::new)),
        }
    }

    /// The folder for many results, which are named after `stems`.
    pub fn folder_of_parts<'p>(&self, stems: impl Iterator<Item = &'p Path>) -> Result<PathBuf> {
        self.part.clone().map_or_else(|| self.own_folder(stems), Ok)
    }

    /// The path of a result that is one file; `None` if it goes to standard output or back to the caller. A path that
    /// the user chose is refused if its extension is that of a format that is never written, and gets a warning if it
    /// is that of another of our formats.
    pub fn file_path(&self, extension: &str) -> Result<Option<PathBuf>> {
        if let (None, Place::Exact(path)) = (&self.part, self.run.place) {
            extensions::refuse_unwritten(self.run.workspace, path, Some(extension))?;
            self.run.warn_of_output(path, extensions::mismatch(self.run.workspace, path, extension));
        }
        let ending = format!(".{extension}");
        Ok(match (&self.part, self.run.place) {
            (Some(part), _) => Some(self.named(part.clone(), &ending)),
            (_, Place::StandardOutput | Place::Caller) => None,
            (_, Place::Exact(path)) if !self.run.workspace.files.names_a_folder(path) => Some(path.to_owned()),
            (_, Place::Exact(folder) | Place::Inside(folder)) => Some(self.named_inside(folder, &ending)),
        })
    }

    /// The folder for a result that is several files, whose names in that folder are `parts`.
    fn own_folder<'p>(&self, parts: impl Iterator<Item = &'p Path>) -> Result<PathBuf> {
        match self.run.place {
            Place::Caller => Err(several_files()),
            Place::StandardOutput => Err(Error::request("several files cannot go to standard output")),
            Place::Exact(path) => {
                self.run.check_folder_name(path);
                Ok(path.into())
            }
            Place::Inside(folder) if self.run.shares_names => Ok(self.named_inside(folder, "")),
            Place::Inside(folder) => Ok(self.input.folder_for(self.named_inside(folder, ""), parts)),
        }
    }

    fn named_inside(&self, folder: &Path, ending: &str) -> PathBuf {
        self.named(folder.join(&self.input.stem), ending)
    }

    fn named(&self, stem: PathBuf, ending: &str) -> PathBuf {
        let mut path = stem.into_os_string();
        path.push(&self.tags);
        path.push(ending);
        path.into()
    }
}
