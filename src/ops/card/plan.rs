//! Changes to a card, all worked out before the first is made.

use std::collections::BTreeSet;
use std::fmt;
use std::io::ErrorKind::NotFound;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::limits::LIST_BYTES;
use parapara_core::{Error, ErrorKind, Result, Within};
use parapara_flipnote::card::{Entry, List, ListKind};

use crate::model::Workspace;
use crate::storage::{Existing, FileKind, FileStatus, writing};

/// One file that a [`Plan`] writes.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are named for what they hold")]
pub enum Step {
    /// A note is copied to the card.
    Note { from: PathBuf, to: PathBuf },
    /// A list is written, after the one that it replaces has been copied to `backup`.
    List { path: PathBuf, added: usize, removed: usize, backup: Option<PathBuf> },
}

/// The changes that an operation would make to a card. Nothing is written until [`Plan::apply`], so dropping a plan is
/// a dry run.
#[derive(Debug, Default)]
pub struct Plan {
    steps: Vec<Step>,
    pub(super) warnings: Vec<Error>,
    request: Option<Request>,
}

/// What a plan was made from, so that the plan can be worked out again once the card is locked.
struct Request {
    workspace: Workspace,
    /// The app folders to lock while the plan is applied.
    apps: Vec<PathBuf>,
    fill: Box<Fill>,
}

type Fill = dyn Fn(&mut Changes) -> Result<()> + Send + Sync + UnwindSafe + RefUnwindSafe;

impl fmt::Debug for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.apps.fmt(f)
    }
}

/// The steps of a plan while they are being worked out, each with the bytes that it writes.
pub(super) struct Changes {
    pub workspace: Workspace,
    steps: Vec<(Step, Arc<[u8]>)>,
    pub warnings: Vec<Error>,
}

/// A list as it was found.
pub(super) struct OldList {
    path: PathBuf,
    kind: ListKind,
    bytes: Option<Vec<u8>>,
    pub entries: Vec<Entry>,
    /// Whether the list exists and has the right checksum.
    pub is_sound: bool,
}

impl OldList {
    pub fn exists(&self) -> bool {
        self.bytes.is_some()
    }
}

impl Plan {
    /// The steps, in their order. There are none if all is as it should be.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter()
    }

    /// Whatever is wrong but does not stop the work.
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }

    /// Carries out all steps or none, and then calls `done` for each. A note is on the card before a list names it.
    ///
    /// It waits for other runs that are changing the card, and keeps what they have changed since the plan was made, so
    /// the steps can differ from [`Plan::steps`].
    pub fn apply(self, done: impl FnMut(&Step)) -> Result<()> {
        let Some(request) = self.request.filter(|_| !self.steps.is_empty()) else { return Ok(()) };
        let Workspace { files, destination, .. } = &request.workspace;
        // Folders are always locked in sorted order, so that two runs cannot deadlock.
        let folders: BTreeSet<_> = request.apps.iter().map(|app| files.resolved(app)).collect();
        let locks: Vec<_> = folders.iter().map(|folder| destination.lock(folder)).collect::<Result<_>>()?;
        let changes = request.changes()?;
        changes.write()?;
        drop(locks);
        changes.steps.iter().map(|(step, _)| step).for_each(done);
        Ok(())
    }

    /// The plan that `fill` makes for the folders `apps`.
    pub(super) fn new(
        workspace: &Workspace,
        apps: Vec<PathBuf>,
        fill: impl Fn(&mut Changes) -> Result<()> + Send + Sync + UnwindSafe + RefUnwindSafe + 'static,
    ) -> Result<Self> {
        let request = Request { workspace: workspace.clone(), apps, fill: Box::new(fill) };
        let Changes { steps, warnings, .. } = request.changes()?;
        Ok(Self { steps: steps.into_iter().map(|(step, _)| step).collect(), warnings, request: Some(request) })
    }
}

impl Request {
    fn changes(&self) -> Result<Changes> {
        let mut changes = Changes { workspace: self.workspace.clone(), steps: Vec::new(), warnings: Vec::new() };
        (self.fill)(&mut changes).map(|()| changes)
    }
}

impl Changes {
    fn write(&self) -> Result<()> {
        let sources = self.workspace.sources();
        sources.add(
            self.steps
                .iter()
                .filter_map(|step| if let (Step::Note { from, .. }, _) = step { Some(from) } else { None }),
        );
        let mut set = self.workspace.destination.file_set(&sources, None);
        set.flush_each();
        for (step, bytes) in &self.steps {
            match step {
                Step::Note { to: path, .. } | Step::List { path, backup: None, .. } => {
                    set.add(path, Existing::Refuse, writing(bytes))?;
                }
                Step::List { path, backup: Some(backup), .. } => {
                    let old = self.workspace.read(path)?;
                    if !self.holds(backup, &old) {
                        set.add(backup, Existing::Refuse, writing(&old))?;
                    }
                    set.add(path, Existing::Replace, writing(bytes))?;
                }
            }
        }
        set.commit()
    }

    /// Notes must be planned before the lists that name them.
    pub(super) fn copy_note(&mut self, from: PathBuf, to: PathBuf, bytes: Arc<[u8]>) {
        self.steps.push((Step::Note { from, to }, bytes));
    }

    /// Reads what can be read of a list, and warns if it is damaged.
    pub(super) fn read_list(&mut self, path: PathBuf, kind: ListKind) -> Result<OldList> {
        let bytes = match self.workspace.files.own_status(&path) {
            Err(error) if error.kind() == ErrorKind::Io(NotFound) => None,
            Ok(found) if found.kind != FileKind::File => {
                return Err(Error::request("not a plain file")).within(path.display());
            }
            _ => Some(
                self.workspace
                    .files
                    .open(&path)
                    .and_then(|blob| Ok(blob.bytes(LIST_BYTES)?.into_owned()))
                    .within(path.display())?,
            ),
        };
        let list = bytes.as_deref().and_then(|bytes| List::parse(bytes).ok());
        let is_sound = list.as_ref().is_some_and(|list| list.wrong_checksum.is_none());
        if bytes.is_some() && !is_sound {
            self.warnings.push(Error::malformed("the list is damaged").within(path.display()));
        }
        Ok(OldList { path, kind, bytes, entries: list.map(|list| list.entries).unwrap_or_default(), is_sound })
    }

    /// Plans to write a list with `entries`. Nothing is planned if the list is undamaged and has them already, or if it
    /// is absent and would be empty.
    pub(super) fn write_list(&mut self, old: OldList, entries: Vec<Entry>) -> Result<()> {
        if entries == old.entries && (old.is_sound || !old.exists()) {
            return Ok(());
        }
        // Renaming over a read-only list would succeed silently, although someone has protected the list on purpose.
        if self.workspace.destination.is_read_only(&old.path) {
            let error =
                Error::request("the list is read-only, so nothing is changed").advising("make it writable first");
            return Err(error).within(old.path.display());
        }
        let missing_from = |all: &[Entry], other: &[Entry]| all.iter().filter(|entry| !other.contains(entry)).count();
        let added = missing_from(&entries, &old.entries);
        let removed = (old.entries.len() + added).saturating_sub(entries.len());
        let mut list = List::new(old.kind);
        list.entries = entries;
        let bytes = list.to_bytes().within(old.path.display())?;
        let backup = old.bytes.as_deref().map(|bytes| self.backup_name(&old.path, bytes));
        self.steps.push((Step::List { path: old.path, added, removed, backup }, bytes.into()));
        Ok(())
    }

    /// The name for the backup of a list: `.bak`, `.2.bak` and so on. No backup replaces another, so the console's own
    /// list is never lost. A backup that already holds `content`, as after an interrupted run, is reused.
    fn backup_name(&self, path: &Path, content: &[u8]) -> PathBuf {
        let mut names = (1..).map(|number| {
            let mut name = path.as_os_str().to_owned();
            name.push(if number == 1 { ".bak".into() } else { format!(".{number}.bak") });
            PathBuf::from(name)
        });
        names.find(|name| !self.workspace.files.is_taken(name) || self.holds(name, content)).unwrap_or_default()
    }

    fn holds(&self, path: &Path, content: &[u8]) -> bool {
        let could_be = |found: FileStatus| found.kind == FileKind::File && found.size == content.len() as u64;
        self.workspace.files.own_status(path).is_ok_and(could_be)
            && self.workspace.read(path).is_ok_and(|found| found == content)
    }
}
