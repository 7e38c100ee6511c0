//! Where the results of one input go. A format says what it makes; this decides the name, and whether to make it.

mod storing;

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Once};
use std::time::{SystemTime, UNIX_EPOCH};

use parapara_core::wording::{Phrase, Setting};
use parapara_core::{Error, ErrorKind, Result, Within};
use rayon::prelude::*;

use super::claims::Claims;
use super::flags::UsedFlags;
use super::overlap::Overlap;
use super::{Event, Options, Target, extensions};
use crate::Input;
use crate::output::{self, Existing, Sources};
use crate::text::alternatives;

#[derive(Debug, Clone, Copy)]
pub(super) enum Place<'a> {
    StandardOutput,
    /// The very file or folder that was asked for.
    Exact(&'a Path),
    /// A folder in which results are named after their input.
    Inside(&'a Path),
}

/// What all deliveries of a run share.
pub(super) struct Run<'a> {
    pub place: Place<'a>,
    pub existing: Existing,
    pub is_batch: bool,
    /// Whether the inputs are more than one file, which may be a container.
    pub has_several_files: bool,
    pub one_file: bool,
    /// The files that were named.
    pub sources: &'a Arc<Sources>,
    pub overlap: &'a Arc<Overlap>,
    pub claims: &'a Claims,
    /// Whether copies of one note get one name, as they do from a template.
    pub shares_names: bool,
    /// Done once it has been said that a note without sound gives a silent sound file.
    pub silent: &'a Once,
    pub used_flags: &'a UsedFlags,
    pub report: &'a (dyn Fn(Event<'_>) + Sync),
}

impl Run<'_> {
    fn warn_of_output(&self, output: &Path, warning: Option<Error>) {
        warning.inspect(|warning| (self.report)(Event::Warning { input: output, warning }));
    }

    /// Takes the name that the user chose for that of a folder, and says so if it looks like a file's.
    pub fn as_folder(&self, output: &Path) -> PathBuf {
        self.warn_of_output(output, extensions::folder_named_as_a_file(output));
        output.to_owned()
    }
}

#[derive(Clone)]
pub(crate) struct Delivery<'a> {
    input: &'a Input,
    run: &'a Run<'a>,
    /// What tells this result from others of the same input, such as `.layer1`.
    tags: String,
    date: Option<SystemTime>,
    /// For one of many results of an input: its path without an extension.
    part: Option<PathBuf>,
    companions: Vec<PathBuf>,
}

impl<'a> Delivery<'a> {
    pub(super) fn new(input: &'a Input, run: &'a Run<'a>) -> Self {
        Self { input, run, tags: String::new(), date: None, part: None, companions: Vec::new() }
    }

    /// Results get `date` as their file time.
    pub fn dated(&self, date: Option<SystemTime>) -> Self {
        Self { date, ..self.clone() }
    }

    /// Results depend on these other files too, and must not replace them.
    pub fn made_with(&self, companions: Vec<PathBuf>) -> Self {
        Self { companions, ..self.clone() }
    }

    /// The date in Unix seconds, for a format that states one inside.
    pub fn creation_time(&self, options: &Options) -> Option<i64> {
        let since_epoch = self.date.filter(|_| !options.no_tags)?.duration_since(UNIX_EPOCH).ok()?;
        Some(since_epoch.as_secs() as i64)
    }

    /// Says that these flags count for this input and format, whether or not they were given.
    pub fn uses(&self, flags: &[Setting]) {
        self.run.used_flags.add(flags);
    }

    /// Results get `tag` before their extension, so that a run with other choices does not take them for its own.
    pub fn tagged(&self, tag: impl Display) -> Self {
        Self { tags: format!("{}.{tag}", self.tags), ..self.clone() }
    }

    /// Says which other files the result is made with, if any.
    pub fn chose(&self, companions: &str) {
        if !companions.is_empty() {
            (self.run.report)(Event::Chose { input: self.input.path(), companions });
        }
    }

    pub fn warn(&self, warning: &Error) {
        (self.run.report)(Event::Warning { input: self.input.path(), warning });
    }

    /// Says that the result is silence. In a batch, most notes could be silent, so only the first is named.
    pub fn warn_of_silence(&self) {
        let others = if self.run.is_batch { "; others like it are not named" } else { "" };
        let warning = Error::request(format!("the note has no sound, so the result is silence{others}"));
        self.run.silent.call_once(|| self.warn(&warning));
    }

    /// The input lacks what was asked for. That is a failure if it is the only input.
    pub fn nothing(&self, what: &'static str, problem: impl Into<Phrase>) -> Result<()> {
        self.pass_over(what, Error::request(problem))
    }

    /// As [`Delivery::nothing`], with an error that may have hints.
    pub fn pass_over(&self, what: &'static str, error: Error) -> Result<()> {
        if !self.run.is_batch {
            return Err(error);
        }
        (self.run.report)(Event::PassedOver { input: self.input.path(), what });
        Ok(())
    }

    /// As [`Delivery::nothing`], for a `target` that is not among the formats that suit the input.
    pub fn cannot_become(&self, target: Target, is_possible: impl Fn(Target) -> bool) -> Result<()> {
        let title = self.input.format().title();
        let possible = alternatives(Target::all().filter(|&target| is_possible(target)).map(Target::name));
        self.nothing(title, format!("a {title} becomes {possible}, and not {target}"))
    }

    /// Whether the output was named as one file with this extension, or can only be one file.
    pub fn asks_for_one_file(&self, extension: &str) -> bool {
        match self.run.place {
            Place::StandardOutput => true,
            Place::Exact(path) => path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension)),
            Place::Inside(_) => false,
        }
    }

    /// Many results that are made apart, on all cores, as in a batch: each is named by its `stem` in one folder, is
    /// skipped if it exists, and does not stop the others if it fails.
    pub fn parts<T: Sync>(
        &self,
        parts: &[T],
        stem: impl Fn(&T) -> &Path + Sync,
        deliver: impl Fn(&T, &Delivery<'_>) -> Result<()> + Sync,
    ) -> Result<()> {
        let folder = self.part.clone().map_or_else(|| self.own_folder(parts.iter().map(&stem)), Ok)?;
        if folder.is_file() {
            return Err(Error::request(format!("cannot make the folder {}: a file has that name", folder.display())));
        }
        let existing = if self.run.existing == Existing::Replace { Existing::Replace } else { Existing::Skip };
        let run = &Run { existing, is_batch: true, ..*self.run };
        parts.par_iter().try_for_each(|part| {
            let delivery = Delivery { part: Some(folder.join(stem(part))), run, tags: String::new(), ..self.clone() };
            match deliver(part, &delivery).within(stem(part).display()) {
                Err(error) if !matches!(error.kind(), ErrorKind::Io(_)) => {
                    (run.report)(Event::Failed { input: self.input.path(), error: &error });
                    Ok(())
                }
                result => result,
            }
        })
    }

    /// Where a result that is one file goes; `None` for standard output. A name that the user chose must not promise
    /// another format.
    fn file_path(&self, extension: &str) -> Result<Option<PathBuf>> {
        if let (None, Place::Exact(path)) = (&self.part, self.run.place) {
            extensions::refuse_unwritten(path, Some(extension))?;
            self.run.warn_of_output(path, extensions::mismatch(path, extension));
        }
        let ending = format!(".{extension}");
        Ok(match (&self.part, self.run.place) {
            (Some(part), _) => Some(self.named(part.clone(), &ending)),
            (_, Place::StandardOutput) => None,
            (_, Place::Exact(path)) if !output::names_a_folder(path) => Some(path.to_owned()),
            (_, Place::Exact(folder) | Place::Inside(folder)) => Some(self.named_inside(folder, &ending)),
        })
    }

    /// Where results go that are several files, named after `parts`.
    fn own_folder<'p>(&self, parts: impl Iterator<Item = &'p Path>) -> Result<PathBuf> {
        match self.run.place {
            _ if self.run.one_file => Err(several()),
            Place::StandardOutput => Err(Error::request("several files cannot go to standard output")),
            Place::Exact(path) => Ok(self.run.as_folder(path)),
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

fn several() -> Error {
    Error::request("that would be several files; choose one cell, animation, frame, song or wave")
}
