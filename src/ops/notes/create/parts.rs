//! Writes a new note, or all parts of a split one or none.

use std::cell::RefCell;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, phrase};
use parapara_flipnote::{AnyDraft, Track};

use crate::model::{Writer, is_about};
use crate::ops::notes::{Music, Settings};
use crate::storage::{FileSet, writing};

pub(super) struct PartWriter<'a> {
    writer: &'a Writer<'a>,
    settings: &'a Settings,
    /// The name of the result, without an extension, where the output gives none.
    stem: OsString,
    warn: &'a dyn Fn(&Error),
    warned: RefCell<Vec<Error>>,
    staged: Option<Box<dyn FileSet + 'a>>,
    paths: Vec<PathBuf>,
}

impl<'a> PartWriter<'a> {
    pub fn new(writer: &'a Writer<'a>, settings: &'a Settings, stem: OsString, warn: &'a dyn Fn(&Error)) -> Self {
        Self { writer, settings, stem, warn, warned: RefCell::default(), staged: None, paths: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.paths.is_empty()
    }

    /// Stages one of several parts.
    pub fn add(&mut self, part: &impl AnyDraft) -> Result<()> {
        if self.goes_to_a_pipe() {
            return Err(Error::request("the note has several parts, which cannot go to a pipe; name a file"));
        }
        let (folder, name) = self.place_of(self.paths.len() + 1, part);
        let (path, bytes) = (folder.join(name), self.bytes_of(part)?);
        let staged = self.staged.get_or_insert_with(|| self.writer.file_set());
        staged.add(&path, self.writer.output.existing(), writing(&bytes))?;
        self.paths.push(path);
        Ok(())
    }

    /// Writes the last part, which may be the only one, and gives the paths of all.
    pub fn finish<D: AnyDraft>(&mut self, last: &D) -> Result<Vec<PathBuf>> {
        if self.is_empty() {
            let name = || self.default_name(last, &format!(".{}", D::EXTENSION));
            return Ok(vec![self.writer.write(name, |out| Ok(out.write_all(&self.bytes_of(last)?)?))?]);
        }
        self.add(last)?;
        self.staged.take().map_or(Ok(()), FileSet::commit)?;
        Ok(self.paths.clone())
    }

    fn default_name(&self, draft: &impl AnyDraft, ending: &str) -> OsString {
        let after_input = || [&*self.stem, ending.as_ref()].into_iter().collect();
        self.settings.name_on_disk(draft).map_or_else(after_input, OsString::from)
    }

    fn bytes_of(&self, draft: &impl AnyDraft) -> Result<Vec<u8>> {
        let warn_once = |warning: &Error| {
            if !self.warned.borrow().contains(warning) {
                (self.warn)(warning);
                self.warned.borrow_mut().push(warning.clone());
            }
        };
        self.settings.finish.bytes_advising(draft, |limit| self.advise(limit), &warn_once)
    }

    /// Adds a hint to the error for an exceeded limit. Frames and effects are checked as they are added, so the limit
    /// can only be the length of the music or the console's memory meter.
    fn advise(&self, limit: Error) -> Error {
        if is_about(&limit, Track::Bgm) {
            let music = if self.settings.music == Music::Own {
                phrase!("{} leaves the music out", Setting::NoAudio)
            } else {
                phrase!("a shorter {} fits in one", Setting::Audio)
            };
            return limit.advising(phrase!(
                "{} takes a part, {} makes several notes, and {}",
                Setting::Duration,
                Setting::Split,
                music
            ));
        }
        limit.advising(phrase!("add {} to make it fit, or {} to make several notes", Setting::AutoFit, Setting::Split))
    }

    /// The folder and the name of the part with this `number`.
    fn place_of<D: AnyDraft>(&self, number: usize, part: &D) -> (&'a Path, OsString) {
        let ending = format!("-{number:03}.{}", D::EXTENSION);
        let (folder, name) = match self.writer.output.path.as_deref() {
            Some(file) if !self.writer.workspace.files.names_a_folder(file) => {
                (file.parent(), [file.file_stem().unwrap_or_default(), ending.as_ref()].into_iter().collect())
            }
            folder => (folder, self.default_name(part, &ending)),
        };
        (folder.unwrap_or(Path::new("")), name)
    }

    fn goes_to_a_pipe(&self) -> bool {
        self.writer.output.is_standard_output()
            || self.writer.output.path.as_deref().is_some_and(|path| self.writer.workspace.files.is_stream(path))
    }

    /// Warns of files left by an earlier split into more parts, which would look like further parts of this note.
    pub fn warn_of_leftovers(&self, last: &impl AnyDraft, written: &[PathBuf]) {
        let places = (self.paths.len() + 1..).map(|number| self.place_of(number, last));
        // A file that is named for a console has no part number, so the search would find the last part itself.
        let is_left = |path: &PathBuf| {
            !self.goes_to_a_pipe() && self.writer.workspace.files.is_file(path) && !written.contains(path)
        };
        for path in places.map(|(folder, name)| folder.join(name)).take_while(is_left) {
            let problem = Error::request("this older file is named like a part, but is none of this note");
            (self.warn)(&problem.advising("delete or rename it").within(path.display()));
        }
    }
}
