//! Writes a new note, or all parts of a split one or none.

use std::cell::RefCell;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use parapara_core::{Error, ErrorKind, Result};
use parapara_flipnote::ppm::Draft;

use super::Settings;
use crate::Output;
use crate::output::{StagedFolder, is_stream, names_a_folder};

pub(super) struct Parts<'a> {
    output: &'a Output,
    settings: &'a Settings,
    /// The name of the result, without an extension, where the output gives none.
    stem: OsString,
    warn: &'a dyn Fn(&Error),
    warned: RefCell<Vec<Error>>,
    staged: Option<StagedFolder>,
    paths: Vec<PathBuf>,
}

impl<'a> Parts<'a> {
    pub fn new(output: &'a Output, settings: &'a Settings, stem: OsString, warn: &'a dyn Fn(&Error)) -> Self {
        Self { output, settings, stem, warn, warned: RefCell::default(), staged: None, paths: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.paths.is_empty()
    }

    /// Stages one of several parts.
    pub fn add(&mut self, part: &Draft) -> Result<()> {
        let ending = format!("-{:03}.ppm", self.paths.len() + 1);
        let (folder, name) = match self.output.path.as_deref() {
            Some(path) if self.output.is_standard_output() || is_stream(path) => {
                return Err(Error::request("the note has several parts, which cannot go to a pipe; name a file"));
            }
            Some(file) if !names_a_folder(file) => {
                (file.parent(), [file.file_stem().unwrap_or_default(), ending.as_ref()].into_iter().collect())
            }
            folder => (folder, self.default_name(part, &ending)),
        };
        let folder = folder.unwrap_or(Path::new(""));
        let bytes = self.bytes_of(part)?;
        let staged = match &self.staged {
            Some(staged) => staged,
            None => self.staged.insert(StagedFolder::new(&Path::new(".").join(folder), None)?),
        };
        staged.file(&name, |out| Ok(out.write_all(&bytes)?))?;
        self.paths.push(folder.join(name));
        Ok(())
    }

    /// Writes the last part, which may be the only one, and gives the paths of all.
    pub fn finish(mut self, last: &Draft) -> Result<Vec<PathBuf>> {
        if self.is_empty() {
            let name = || self.default_name(last, ".ppm");
            return Ok(vec![self.output.write(name, |out| Ok(out.write_all(&self.bytes_of(last)?)?))?]);
        }
        self.add(last)?;
        self.staged.map_or(Ok(()), |staged| staged.commit(self.output.existing()).map(drop))?;
        Ok(self.paths)
    }

    fn default_name(&self, draft: &Draft, ending: &str) -> OsString {
        let after_input = || [&*self.stem, ending.as_ref()].into_iter().collect();
        self.settings.name_on_disk(draft).map_or_else(after_input, OsString::from)
    }

    fn bytes_of(&self, draft: &Draft) -> Result<Vec<u8>> {
        let warn_once = |warning: &Error| {
            if !self.warned.borrow().contains(warning) {
                (self.warn)(warning);
                self.warned.borrow_mut().push(warning.clone());
            }
        };
        self.settings.finish.bytes_of(draft, &warn_once).map_err(|error| match error.kind() {
            ErrorKind::OverLimit => Error::over_limit(format!(
                "{error}. --split makes several notes; --dither threshold, --colours black,white and a lower --fps \
                 make the drawings smaller; --no-audio leaves the music out"
            )),
            _ => error,
        })
    }
}
