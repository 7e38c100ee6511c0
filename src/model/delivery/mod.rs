//! How a handler hands over what it makes of one input. [`Naming`] chooses the paths, and the run's [`Recipient`]
//! decides whether to write them.

mod event;
mod naming;
mod recipient;
mod run;

use std::fmt::Display;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use parapara_core::wording::{Phrase, Setting};
use parapara_core::{Error, ErrorKind, Result, Within, phrase};
use parapara_flipnote::Timestamp;
use rayon::prelude::*;

use crate::model::{Doubt, Input, Origin, Part, ResultOptions, Workspace};
use crate::storage::Sink;
pub use event::Event;
use naming::Naming;
pub(crate) use recipient::{Content, Provenance, Recipient, WriteNth};
pub(crate) use run::{Place, Run, RunState};

/// What a handler is given to write the results of one input, and to report warnings about it.
#[derive(Clone)]
pub(crate) struct Delivery<'a> {
    input: &'a Input,
    run: &'a Run<'a>,
    naming: Naming<'a>,
    date: Option<SystemTime>,
    companions: Vec<PathBuf>,
    origin: Option<Origin>,
}

impl<'a> Delivery<'a> {
    pub fn new(input: &'a Input, run: &'a Run<'a>) -> Self {
        Self { input, run, naming: Naming::new(input, run), date: None, companions: Vec::new(), origin: None }
    }

    /// The workspace in which to open the files that the options name, such as a palette.
    pub fn workspace(&self) -> &'a Workspace {
        self.run.workspace
    }

    pub fn options(&self) -> &'a ResultOptions {
        self.run.options
    }

    /// A delivery whose results get the console's time `saved` as their file time.
    pub fn dated(&self, saved: Option<Timestamp>) -> Self {
        Self { date: saved.and_then(|saved| self.workspace().host.moment(saved)), ..self.clone() }
    }

    /// A delivery whose results also depend on the files `companions`, and must not replace them.
    pub fn made_with(&self, companions: Vec<PathBuf>) -> Self {
        Self { companions, ..self.clone() }
    }

    /// A delivery whose results can be edited and imported, or with `None` cannot.
    pub fn of(&self, origin: Option<Origin>) -> Self {
        Self { origin, ..self.clone() }
    }

    /// A delivery for one part of what this one's results show.
    pub fn of_part(&self, part: Part) -> Self {
        self.of(self.origin.clone().map(|origin| Origin { part, ..origin }))
    }

    /// The results' date in Unix seconds, for a format that stores a date inside the file. `None` if tags are turned
    /// off.
    pub fn creation_time(&self) -> Option<i64> {
        let since_epoch = self.date.filter(|_| !self.options().no_tags)?.duration_since(UNIX_EPOCH).ok()?;
        Some(since_epoch.as_secs() as i64)
    }

    /// Records that `settings` apply to this input and target, whether or not the user gave them. A setting that was
    /// given and that no input uses gets a warning at the end of the run.
    pub fn uses(&self, settings: &[Setting]) {
        self.run.state.mark_as_used(settings);
    }

    /// A delivery whose results get `tag` before their extension, as in `a.layer1.png`. A run with other settings then
    /// does not mistake them for its own results.
    pub fn tagged(&self, tag: impl Display) -> Self {
        Self { naming: self.naming.tagged(tag), ..self.clone() }
    }

    /// Reports which other files the result is made with. `companions` describes them in words, and may be empty.
    pub fn chose(&self, companions: &str) {
        let companions = if companions.is_empty() { "no other file" } else { companions };
        (self.run.report)(Event::Chose { input: self.input.path(), companions });
    }

    /// Reports that the input's pictures may be wrong, and why unless a warning has said so.
    pub fn doubt(&self, doubt: Doubt, reason: Option<&Error>) {
        (self.run.report)(Event::Doubted { input: self.input.path(), doubt, reason });
    }

    pub fn warn(&self, warning: &Error) {
        (self.run.report)(Event::Warning { input: self.input.path(), warning });
    }

    /// Warns that the result is silence. In a batch most notes could be silent, so only the first gets the warning.
    pub fn warn_of_silence(&self) {
        let others = if self.is_in_batch() { "; others like it are not named" } else { "" };
        let warning = Error::request(format!("the note has no sound, so the result is silence{others}"));
        self.run.state.silent_note.call_once(|| self.warn(&warning));
    }

    /// Reports that the input lacks what was asked for. A batch passes over the input, and counts it under the noun
    /// `what`. Otherwise the conversion fails with `problem`.
    pub fn nothing(&self, what: &'static str, problem: impl Into<Phrase>) -> Result<()> {
        self.pass_over(what, Error::request(problem))
    }

    /// As [`Delivery::nothing`], with an error that may have hints.
    pub fn pass_over(&self, what: &'static str, error: Error) -> Result<()> {
        if !self.is_in_batch() {
            return Err(error);
        }
        (self.run.report)(Event::PassedOver { input: self.input.path(), what });
        Ok(())
    }

    /// Whether the output was named as one file with this extension, or can only be one file.
    pub fn asks_for_one_file(&self, extension: &str) -> bool {
        self.naming.asks_for_one_file(extension)
    }

    /// Whether the result goes to a stream or back to the caller, where no other file can lie beside it.
    pub fn is_one_stream(&self) -> bool {
        match self.run.place {
            Place::StandardOutput | Place::Caller => true,
            Place::Exact(path) => self.workspace().files.is_stream(path),
            Place::Inside(_) => false,
        }
    }

    /// Delivers a result that is one file, written from start to end.
    pub fn file(&self, extension: &str, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        self.one_file(extension, Content::Forward(Box::new(write)))
    }

    /// Delivers a result that is one file, whose writer needs to seek.
    pub fn seekable_file(&self, extension: &str, write: impl FnOnce(&mut dyn Sink) -> Result<()>) -> Result<()> {
        self.one_file(extension, Content::Seeking(Box::new(write)))
    }

    /// Delivers a file and a text file beside it, with the two `extensions`. `text` is given the name of the first
    /// file, so that the text can refer to it.
    pub fn file_with_sidecar(
        &self,
        extensions: [&str; 2],
        write: impl Fn(&mut dyn Write) -> Result<()>,
        text: impl FnOnce(&str) -> Result<String>,
    ) -> Result<()> {
        let path = self.naming.file_path(extensions[0])?.filter(|path| !self.workspace().files.is_stream(path));
        let path = path.ok_or_else(|| Error::request("two files cannot go to one stream"))?;
        let sidecar = path.with_extension(extensions[1]);
        if sidecar == path {
            return Err(Error::request(phrase!(
                "{} names the .{}, and not the file beside it",
                Setting::Output,
                extensions[0]
            )));
        }
        let text = text(&path.file_name().unwrap_or_default().to_string_lossy())?;
        self.run.recipient.files(&self.provenance(), &[path, sidecar], &mut |index, out| {
            if index == 0 { write(out) } else { Ok(out.write_all(text.as_bytes())?) }
        })
    }

    /// Delivers a folder of files with these `names`. `write` writes the file that has a given index in `names`.
    pub fn folder(&self, names: &[String], mut write: impl FnMut(usize, &mut dyn Sink) -> Result<()>) -> Result<()> {
        self.run.recipient.folder(&self.provenance(), &self.naming.folder_path(names)?, names, &mut write)
    }

    /// Delivers many independent results of one input, such as the songs of an archive, on all cores. Each goes into
    /// one shared folder, under the name that `stem` gives. As in a batch, a result that exists is skipped, and one
    /// that fails does not stop the others.
    pub fn parts<T: Sync>(
        &self,
        parts: &[T],
        stem: impl Fn(&T) -> &Path + Sync,
        deliver: impl Fn(&T, &Delivery<'_>) -> Result<()> + Sync,
    ) -> Result<()> {
        self.parts_in(&self.folder_of_parts(parts.iter().map(&stem))?, parts, stem, deliver)
    }

    /// The folder that [`Delivery::parts`] would use for parts with these `stems`.
    pub fn folder_of_parts<'p>(&self, stems: impl Iterator<Item = &'p Path>) -> Result<PathBuf> {
        self.naming.folder_of_parts(stems)
    }

    /// As [`Delivery::parts`], for some of the parts that `folder` is for.
    pub fn parts_in<T: Sync>(
        &self,
        folder: &Path,
        parts: &[T],
        stem: impl Fn(&T) -> &Path + Sync,
        deliver: impl Fn(&T, &Delivery<'_>) -> Result<()> + Sync,
    ) -> Result<()> {
        if self.workspace().files.is_file(folder) {
            return Err(Error::request(format!("cannot make the folder {}: a file has that name", folder.display())));
        }
        parts.par_iter().try_for_each(|part| {
            let delivery = Self { naming: self.naming.of_part(folder.join(stem(part))), ..self.clone() };
            match deliver(part, &delivery).within(stem(part).display()) {
                Err(error) if !matches!(error.kind(), ErrorKind::Io(_)) => {
                    (self.run.report)(Event::Failed { input: self.input.path(), error: &error });
                    Ok(())
                }
                result => result,
            }
        })
    }

    fn one_file(&self, extension: &str, content: Content<'_>) -> Result<()> {
        self.run.recipient.file(&self.provenance(), self.naming.file_path(extension)?.as_deref(), content)
    }

    pub fn is_in_batch(&self) -> bool {
        self.run.is_batch || self.naming.is_part()
    }

    fn provenance(&self) -> Provenance<'_> {
        Provenance {
            input: self.input.path(),
            file: self.input,
            origin: self.origin.as_ref(),
            companions: &self.companions,
            date: self.date,
            is_part: self.naming.is_part(),
            tags: &self.naming.tags,
        }
    }
}
