//! A batch whose results are handed to the caller one by one, instead of being written to a folder.
//!
//! Finding the tasks is separate from doing them, so that the caller decides how the work is spread over its cores.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use parapara_core::{Error, Result};

use super::ledger::Ledger;
use super::note_names::NoteNames;
use super::options::Options;
use super::{join, only, outcome, single};
use crate::model::{
    Content, Conversion, Delivery, EarlierResultTest, Event, Found, Input, Inputs, Kind, Place, Provenance, Recipient,
    Run, RunState, Workspace, WriteNth,
};
use crate::ops::card::RecordMaker;
use crate::ops::convert::Only;
use crate::storage::{Blob, Cancel, WriteFile};

/// Results are named as if they went into this folder. No such folder exists, so nothing can clash with them.
const NOWHERE: &str = "/.parapara-export";

pub(crate) struct Export {
    workspace: Workspace,
    options: Options,
    conversion: Conversion,
    /// Whether notes are handed over as they are stored, instead of being converted.
    copies_notes: bool,
    state: RunState,
}

/// One thing that the walk found, with its results' name.
pub(crate) struct ExportTask {
    pub found: Found,
    warning: Option<Error>,
}

/// An input as [`Export::tasks`] named it, to be opened again by another process.
#[cfg(feature = "worker")]
pub(crate) struct NamedInput {
    pub path: PathBuf,
    pub stem: PathBuf,
    pub is_named: bool,
}

/// One of `count` shares of an input's results. Together the shares have each result once.
#[derive(Clone, Copy)]
pub(crate) struct Share {
    pub index: u32,
    pub count: u32,
}

impl Share {
    pub const ALL: Self = Self { index: 0, count: 1 };

    fn has(self, result: &Path) -> bool {
        crc32fast::hash(result.as_os_str().as_encoded_bytes()) % self.count.max(1) == self.index
    }
}

pub(crate) struct ExportedFile {
    /// Its path among the results. Two inputs may rarely give the same one.
    pub name: PathBuf,
    pub date: Option<SystemTime>,
    pub content: Blob,
}

/// The caller's side of an export.
#[derive(Clone, Copy)]
pub(crate) struct Receiver<'a> {
    pub take: &'a (dyn Fn(ExportedFile) -> Result<()> + Sync),
    pub report: &'a (dyn Fn(Event<'_>) + Sync),
    /// Fails for a companion that must not be used.
    pub allow: &'a (dyn Fn(&Path) -> Result<()> + Sync),
    pub cancel: Cancel<'a>,
}

impl Export {
    /// `options.salvage` applies only to the notes that a check finds damaged.
    pub fn new(workspace: &Workspace, options: Options, copies_notes: bool) -> Result<Self> {
        let mut conversion = options.resolve(workspace, None)?;
        conversion.note.salvage_if_damaged = std::mem::take(&mut conversion.note.salvage);
        Ok(Self { workspace: workspace.clone(), options, conversion, copies_notes, state: RunState::default() })
    }

    /// What a walk goes through for `paths`.
    pub fn inputs(&self, paths: &[PathBuf]) -> Inputs {
        Inputs { recursive: self.options.batch(None).only != Some(Only::Notes), ..Inputs::new(paths) }
    }

    /// The tasks, in an order that is the same on every call. A file that `is_allowed` refuses is passed over.
    pub fn tasks<F: Fn(&Path) -> bool + Send>(
        &self,
        paths: &[PathBuf],
        is_allowed: F,
    ) -> impl Iterator<Item = ExportTask> + Send + use<F> {
        let batch = self.options.batch(self.conversion.to);
        let (only, takes_unreadable) = (batch.only, batch.salvage || self.copies_notes);
        let (mut names, mut recorder) = (NoteNames::new(&batch, Ledger::default()), RecordMaker::default());
        let walk = self.workspace.walk_around(&self.inputs(paths), None, Some(EarlierResultTest::never()));
        walk.map(move |found| {
            let mut warning = None;
            let found = match only::apply(only, found) {
                found if !is_allowed(found.path()) => Found::PassedOver(found.path().into(), "outside link"),
                Found::Input(mut input) if input.format().kind() == Kind::Note => {
                    let record = recorder.record(&input).map(Some);
                    let record = if takes_unreadable { Ok(record.ok().flatten()) } else { record };
                    match record.and_then(|record| names.apply(&mut input, record, |said| warning = Some(said))) {
                        Ok(true) => Found::Input(input),
                        Ok(false) => Found::PassedOver(input.path().into(), "duplicate"),
                        Err(error) => Found::Failed(input.path().into(), error),
                    }
                }
                other => other,
            };
            ExportTask { found, warning }
        })
    }

    /// One task for each of `inputs`. Neighbours share their search for companions.
    #[cfg(feature = "worker")]
    pub fn reopen(&self, inputs: Vec<NamedInput>) -> impl Iterator<Item = ExportTask> + use<> {
        let walk = self.workspace.walk(&Inputs::new(inputs.iter().map(|input| &input.path)));
        walk.zip(inputs).map(|(mut found, NamedInput { stem, is_named, .. })| {
            if let Found::Input(input) = &mut found {
                (input.stem, input.is_named) = (stem, is_named);
            }
            ExportTask { found, warning: None }
        })
    }

    /// Does one task. Any number of threads may call this at once.
    pub fn run(&self, task: ExportTask, share: Share, to: Receiver<'_>) {
        self.with_run(share, to, |run| {
            let found = task.reported(to);
            let Some(input) = outcome::input_to_convert(&found, run) else { return };
            let result =
                if self.copies_notes { copy(input, run) } else { single::convert(input, &self.conversion, run) };
            outcome::finish(input.path(), &result, run);
        });
    }

    /// Makes one video of the notes among `tasks`, in their order.
    pub fn join(&self, tasks: impl Iterator<Item = ExportTask> + Send, to: Receiver<'_>) -> Result<()> {
        let found = tasks.take_while(|_| !to.cancel.is_set()).map(|task| task.reported(to));
        self.with_run(Share::ALL, to, |run| join::in_order(found, self.conversion.to, &self.conversion.note, run))
    }

    fn with_run<T>(&self, share: Share, to: Receiver<'_>, work: impl FnOnce(&Run<'_>) -> T) -> T {
        work(&Run {
            workspace: &self.workspace,
            options: &self.conversion.result,
            place: Place::Inside(Path::new(NOWHERE)),
            recipient: &Spooler { workspace: &self.workspace, share, to },
            report: to.report,
            is_batch: true,
            shares_names: self.options.tidy,
            state: &self.state,
        })
    }
}

impl ExportTask {
    /// Reports the warning that came up while the task was named, and gives what was found.
    pub fn reported(self, to: Receiver<'_>) -> Found {
        self.warning.inspect(|warning| (to.report)(Event::Warning { input: self.found.path(), warning }));
        self.found
    }
}

fn copy(input: &Input, run: &Run<'_>) -> Result<()> {
    let saved = RecordMaker::default().record(input).ok().map(|record| record.metadata.modified);
    Delivery::new(input, run).dated(saved).file(input.format().extension(), |out| input.blob.copy_to(out))
}

/// Writes each result to temporary storage, so that only whole files reach the receiver.
struct Spooler<'a> {
    workspace: &'a Workspace,
    share: Share,
    to: Receiver<'a>,
}

impl Spooler<'_> {
    fn hand_over(&self, from: &Provenance<'_>, path: &Path, write: WriteFile<'_>) -> Result<()> {
        let Receiver { take, report, allow, cancel } = self.to;
        cancel.check()?;
        if !self.share.has(path) {
            return Ok(());
        }
        from.companions.iter().try_for_each(|companion| allow(companion))?;
        let content = self.workspace.destination.spool(Box::new(|out| write(&mut cancel.watching(out))))?;
        let output = path.strip_prefix(NOWHERE).unwrap_or(path);
        take(ExportedFile { name: output.into(), date: from.date, content })?;
        report(Event::Wrote { input: from.input, output });
        Ok(())
    }
}

impl Recipient for Spooler<'_> {
    fn file(&self, from: &Provenance<'_>, path: Option<&Path>, content: Content<'_>) -> Result<()> {
        self.hand_over(from, path.unwrap_or(Path::new(NOWHERE)), Box::new(|out| content.write(out)))
    }

    fn files(&self, from: &Provenance<'_>, paths: &[PathBuf], write: &mut WriteNth<'_>) -> Result<()> {
        paths.iter().enumerate().try_for_each(|(at, path)| self.hand_over(from, path, Box::new(|out| write(at, out))))
    }

    fn folder(&self, from: &Provenance<'_>, path: &Path, names: &[String], write: &mut WriteNth<'_>) -> Result<()> {
        self.files(from, &names.iter().map(|name| path.join(name)).collect::<Vec<_>>(), write)
    }
}
